//! Some frames at one SNR, chosen by their indices.

use std::ops::{ControlFlow, Range};

use super::Context;
use super::runner::run_batches;
use super::scorer::{Scorer, engine};
use super::source::Source;
use super::tally::{Case, Errors, Outcome};
use super::total_loss::SLOPE_STEP_DB;
use crate::blocks::common::Algorithm;
use crate::chains::receiver::Model;
use crate::config::Settings;

#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub(crate) struct FrameList {
    pub seed: u64,
    pub snr_db: f64,
    pub indices: Vec<u64>,
}

impl FrameList {
    pub fn new(seed: u64, snr_db: f64, indices: impl IntoIterator<Item = u64>) -> Self {
        Self { seed, snr_db, indices: indices.into_iter().collect() }
    }

    pub fn frames(&self) -> u64 {
        self.indices.len() as u64
    }

    pub fn first(&self, count: usize) -> Self {
        Self::new(self.seed, self.snr_db, self.indices[..count].iter().copied())
    }

    /// The same frames with more noise, for the slope of the error rate.
    pub fn noisier(&self) -> Self {
        Self { snr_db: self.snr_db - SLOPE_STEP_DB, ..self.clone() }
    }

    /// Hands `each` every frame's outcome, in order.
    pub fn outcomes(
        &self,
        settings: &Settings,
        model: Model,
        context: Context,
        mut each: impl FnMut(&Outcome) + Send,
    ) {
        let new_worker = || {
            let mut source = self.source(settings, model, context);
            let mut scorer = Scorer::new(settings, self.case(model), context);
            move |places: Range<u64>, outcomes: &mut Vec<Outcome>| {
                scorer.score(source.batch(self.at(places).iter().copied(), self.snr_db), outcomes);
            }
        };
        run_batches(0..self.frames(), new_worker, |outcomes| {
            outcomes.iter().for_each(&mut each);
            context.progress.advance(outcomes.len() as u64);
            ControlFlow::Continue(())
        });
    }

    /// Quicker than [`FrameList::outcomes`], since it looks only at each frame's end.
    pub fn errors(&self, settings: &Settings, model: Model, context: Context) -> Vec<Errors> {
        let new_worker = || {
            let mut source = self.source(settings, model, context);
            let mut engine = engine(settings, self.case(model), context);
            move |places: Range<u64>, errors: &mut Vec<Errors>| {
                let batch = source.batch(self.at(places).iter().copied(), self.snr_db);
                let ends = batch.truths.iter().zip(engine.receive(batch.frames, None));
                *errors = ends.map(|(truth, decoded)| Errors::of(&settings.link, truth, decoded)).collect();
            }
        };
        let mut all = Vec::with_capacity(self.indices.len());
        run_batches(0..self.frames(), new_worker, |errors| {
            all.extend(errors);
            context.progress.advance(errors.len() as u64);
            ControlFlow::Continue(())
        });
        all
    }

    fn source<'a>(&self, settings: &Settings, model: Model, context: Context<'a>) -> Source<'a> {
        Source::within(settings, self.seed, context).serving(model, Algorithm::PhaseAware)
    }

    pub(super) fn case(&self, model: Model) -> Case {
        Case::new(self.snr_db, model, Algorithm::PhaseAware)
    }

    pub(super) fn at(&self, places: Range<u64>) -> &[u64] {
        &self.indices[places.start as usize..places.end as usize]
    }
}
