//! Runs a receiver on simulated frames, and holds what it does against their truth.

use std::ops::Range;

use fearless_simd::dispatch;
use num_complex::Complex64;

use super::Context;
use super::runner::BATCH;
use super::source::Batch;
use super::tally::{Case, Outcome};
use crate::air::noise_variance;
use crate::config::{Gain, Noise, Settings};
use crate::link::Truth;
use crate::receiver::{Decoded, Engine, EngineChoice, LaneEstimates, Watcher};
use crate::simd::Aligned;

/// An engine for frames at `case.snr_db` or below. Tells the user if it must be the slow one.
pub(super) fn engine(settings: &Settings, case: Case, context: Context) -> Engine {
    let receiver = &settings.receiver;
    let is_told_the_truth = receiver.gain == Gain::Fixed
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
    if let Some(what) = &engine.too_wide {
        let notice =
            format!("{what} is too wide for the fast engine's 32-bit lanes; using the slower readable model");
        context.progress.notice(&notice);
    }
    engine
}

/// At one subcarrier, the frames' true real parts and then their imaginary parts.
type Channels = Aligned<[[f64; BATCH]; 2]>;

pub(crate) struct Scorer {
    engine: Engine,
    channels: Vec<Channels>,
}

impl Scorer {
    pub fn new(settings: &Settings, case: Case, context: Context) -> Self {
        let channels = vec![Channels::default(); settings.link.used_subcarriers()];
        Self { engine: engine(settings, case, context), channels }
    }

    pub fn score(&mut self, Batch { frames, truths }: Batch, outcomes: &mut Vec<Outcome>) -> &[Decoded] {
        outcomes.resize_with(frames.len(), Outcome::default);
        for (place, (truth, outcome)) in truths.iter().zip(&mut *outcomes).enumerate() {
            outcome.mse.clear();
            for (Aligned([re, im]), channel) in self.channels.iter_mut().zip(&truth.channel) {
                (re[place], im[place]) = (channel.re, channel.im);
            }
        }
        let decoded =
            self.engine.receive(frames, Some(&mut ErrorLog { truths, channels: &self.channels, outcomes }));
        for (outcome, (truth, decoded)) in outcomes.iter_mut().zip(truths.iter().zip(decoded)) {
            outcome.score(truth, decoded);
        }
        decoded
    }
}

/// Writes each estimate's mean squared error into its frame's outcome.
struct ErrorLog<'a> {
    truths: &'a [Truth],
    channels: &'a [Channels],
    outcomes: &'a mut [Outcome],
}

impl Watcher for ErrorLog<'_> {
    fn see(&mut self, frame: usize, estimate: &[Complex64]) {
        self.outcomes[frame].mse.push(self.truths[frame].error_of(estimate));
    }

    fn see_lanes(&mut self, frames: Range<usize>, estimates: &LaneEstimates) {
        let sums = dispatch!(crate::simd::level(), _ => squared_errors(estimates, self.channels));
        for (outcome, sum) in self.outcomes[frames].iter_mut().zip(sums) {
            outcome.mse.push(sum / self.channels.len() as f64);
        }
    }
}

/// Sums in the order of [`Truth::error_of`], so that the engines agree even on these doubles.
#[inline(always)]
fn squared_errors(estimates: &LaneEstimates, channels: &[Channels]) -> [f64; BATCH] {
    let mut sums = [0.0; BATCH];
    for (Aligned([word_re, word_im]), Aligned([true_re, true_im])) in estimates.words.iter().zip(channels) {
        for (k, sum) in sums.iter_mut().enumerate() {
            let re = f64::from(word_re[k]) * estimates.steps[k] - true_re[k];
            let im = f64::from(word_im[k]) * estimates.steps[k] - true_im[k];
            *sum += re * re + im * im;
        }
    }
    sums
}
