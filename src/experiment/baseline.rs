//! The float model's errors on some frames, which any number of formats are then paired with.

use std::ops::{ControlFlow, Range};

use super::Context;
use super::loss::PairedErrors;
use super::runner::run_batches;
use super::scorer::Scorer;
use super::source::Source;
use super::tally::{Case, Errors, Outcome};
use super::total_loss::SLOPE_STEP_DB;
use crate::config::Settings;
use crate::receiver::{Algorithm, Model};

/// Some frames at one SNR.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub(crate) struct Segment {
    pub seed: u64,
    pub snr_db: f64,
    pub indices: Vec<u64>,
}

impl Segment {
    pub fn new(seed: u64, snr_db: f64, indices: impl IntoIterator<Item = u64>) -> Self {
        Self { seed, snr_db, indices: indices.into_iter().collect() }
    }

    pub fn frames(&self) -> u64 {
        self.indices.len() as u64
    }

    /// Hands `each` every frame's outcome and decoded bits, in order.
    pub fn run(
        &self,
        settings: &Settings,
        model: Model,
        context: Context,
        mut each: impl FnMut(&Outcome, &[u8]) + Send,
    ) {
        let new_worker = || {
            let mut source = Source::new(settings, self.seed);
            let mut scorer =
                Scorer::new(settings, Case::new(self.snr_db, model, Algorithm::PhaseAware), context);
            move |places: Range<u64>, (outcomes, bits): &mut (Vec<Outcome>, Vec<u8>)| {
                let frames = source.batch(places.map(|place| self.indices[place as usize]), self.snr_db);
                bits.clear();
                scorer.score(frames, outcomes).iter().for_each(|decoded| bits.extend(&decoded.bits));
            }
        };
        let payload = settings.link.payload_bits();
        run_batches(0..self.frames(), new_worker, |(outcomes, bits)| {
            outcomes.iter().zip(bits.chunks(payload)).for_each(|(outcome, bits)| each(outcome, bits));
            context.progress.advance(outcomes.len() as u64);
            ControlFlow::Continue(())
        });
    }

    pub fn errors(&self, settings: &Settings, model: Model, context: Context) -> Vec<Errors> {
        let mut errors = Vec::with_capacity(self.indices.len());
        self.run(settings, model, context, |outcome, _| errors.push(outcome.errors()));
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
