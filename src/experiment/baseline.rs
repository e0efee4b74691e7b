//! The float model's errors on some frames, which any number of formats are then paired with.

use std::ops::{ControlFlow, Range};

use super::Context;
use super::engine::{Engine, Source};
use super::loss::{Errors, PairedErrors, SLOPE_STEP_DB};
use super::runner::run_batches;
use super::tally::{Case, Outcome};
use crate::config::Settings;
use crate::receiver::{Algorithm, Model};

/// Some frames at one SNR.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub(crate) struct Segment {
    pub seed: u64,
    pub snr_db: f64,
    pub indices: Range<u64>,
}

impl Segment {
    pub fn frames(&self) -> u64 {
        self.indices.end - self.indices.start
    }

    pub fn case(&self, model: Model) -> Case {
        Case::new(self.snr_db, model, Algorithm::PhaseAware)
    }

    fn errors(&self, settings: &Settings, model: Model, context: Context) -> Vec<Errors> {
        let new_worker = || {
            let (mut source, mut engine) =
                (Source::new(settings, self.seed), Engine::new(settings, self.case(model), context));
            move |indices, outcomes: &mut Vec<Outcome>| {
                _ = engine.score(source.batch(indices, self.snr_db), outcomes)
            }
        };
        let mut errors = Vec::with_capacity(self.frames() as usize);
        run_batches(self.indices.clone(), new_worker, |outcomes| {
            errors.extend(outcomes.iter().map(Outcome::errors));
            context.progress.advance(outcomes.len() as u64);
            ControlFlow::Continue(())
        });
        errors
    }
}

#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub(crate) struct Baseline {
    float: Vec<Errors>,
    noisier: Vec<Errors>,
}

impl Baseline {
    /// Runs each frame twice.
    pub fn measure(settings: &Settings, segment: &Segment, context: Context) -> Self {
        let noisier = Segment { snr_db: segment.snr_db - SLOPE_STEP_DB, ..segment.clone() };
        Self {
            float: segment.errors(settings, Model::Float, context),
            noisier: noisier.errors(settings, Model::Float, context),
        }
    }

    /// Runs the bit-true model on the segment that this baseline was measured on.
    pub fn pair(&self, settings: &Settings, segment: &Segment, context: Context) -> PairedErrors {
        let mut paired = PairedErrors::default();
        for ((fixed, &float), &noisier) in
            segment.errors(settings, Model::Fixed, context).into_iter().zip(&self.float).zip(&self.noisier)
        {
            paired.add(fixed, float, noisier);
        }
        paired
    }
}
