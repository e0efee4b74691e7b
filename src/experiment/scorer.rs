//! Runs a receiver on simulated frames, and holds what it does against their truth.

use num_complex::Complex64;

use super::Context;
use super::source::Batch;
use super::tally::{Case, Outcome};
use crate::air::noise_variance;
use crate::blocks::common::{Schedule, Watcher};
use crate::chains::receiver::{Decoded, Engine, EngineChoice};
use crate::config::{Gain, Noise, Settings};
use crate::link::Truth;

/// An engine for frames at `case.snr_db` or below. Tells the user if it must be the slow one.
pub(super) fn engine(settings: &Settings, case: Case, context: Context) -> Engine {
    let receiver = &settings.receiver;
    let is_told_the_truth = context.recording.is_none()
        && receiver.gain == Gain::Fixed
        && receiver.noise == Noise::Known
        && receiver.noise_error_db == 0.0
        && settings.channel.gain_db == 0.0;
    let choice = EngineChoice {
        model: case.model,
        algorithm: case.algorithm,
        simd: context.simd,
        least_variance: if is_told_the_truth { noise_variance(case.snr_db) } else { 0.0 },
        judges_locks: case.judges_locks,
    };
    let engine = Engine::new(settings, choice);
    if let Some(what) = engine.too_wide() {
        let notice = format!(
            "{what} is too wide for the fast engine's 32-bit lanes; using the slower readable model for that stage"
        );
        context.progress.notice(&notice);
    }
    engine
}

pub(crate) struct Scorer {
    engine: Engine,
    checkpoints: usize,
}

impl Scorer {
    pub fn new(settings: &Settings, case: Case, context: Context) -> Self {
        Self {
            engine: engine(settings, case, context),
            checkpoints: Schedule::new(settings, case.algorithm).checkpoints(),
        }
    }

    pub fn score(&mut self, Batch { frames, truths }: Batch, outcomes: &mut Vec<Outcome>) -> &[Decoded] {
        outcomes.resize_with(frames.len(), Outcome::default);
        outcomes.iter_mut().for_each(|outcome| outcome.mse.clear());
        let decoded = self.engine.receive(frames, Some(&mut ErrorLog { truths, outcomes }));
        for (outcome, (truth, decoded)) in outcomes.iter_mut().zip(truths.iter().zip(decoded)) {
            outcome.score(truth, decoded);
            // A frame that stopped early keeps its estimate, and one that retried ends on its last.
            let last = outcome.mse[outcome.mse.len() - 1];
            outcome.mse.truncate(self.checkpoints - 1);
            outcome.mse.resize(self.checkpoints, last);
        }
        decoded
    }
}

/// Writes each estimate's mean squared error into its frame's outcome.
struct ErrorLog<'a> {
    truths: &'a [Truth],
    outcomes: &'a mut [Outcome],
}

impl Watcher for ErrorLog<'_> {
    fn true_channel(&self, frame: usize) -> &[Complex64] {
        &self.truths[frame].channel
    }

    fn see(&mut self, frame: usize, mean_squared_error: f64) {
        self.outcomes[frame].mse.push(mean_squared_error);
    }
}
