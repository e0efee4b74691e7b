//! What quantisation costs in dB over all frames, failed ones included.
//!
//! The formula is that of `loss`, on the errors of every frame. Failed frames flatten the BER's
//! slope, and that makes the same share of extra errors cost more dB.

use serde::{Deserialize, Serialize};

use super::excess::Excess;
use super::statistics::Estimate;
use super::tally::Errors;

/// The float model runs again with this much more noise, for the slope of its BER.
pub(crate) const SLOPE_STEP_DB: f64 = 0.5;
/// Fewer float errors than this say nothing about a slope.
pub(super) const LEAST_ERRORS: f64 = 30.0;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct TotalErrors {
    pub frames: u64,
    pub float_errors: u64,
    /// The bit-true model's errors beyond the float model's.
    quantisation: Excess,
    /// The float model's with more noise, beyond the same.
    noise: Excess,
}

impl TotalErrors {
    pub fn add(&mut self, fixed: Errors, float: Errors, noisier_float: Errors) {
        self.frames += 1;
        self.float_errors += u64::from(float.count);
        self.quantisation.add(fixed, float);
        self.noise.add(noisier_float, float);
    }

    pub fn merge(&mut self, other: &Self) {
        self.frames += other.frames;
        self.float_errors += other.float_errors;
        self.quantisation.merge(&other.quantisation);
        self.noise.merge(&other.noise);
    }

    /// What `frames` frames would show at the same rates. `failure_errors` is what a failed frame holds.
    pub fn growth(&self, frames: u64, failure_errors: f64) -> Growth {
        let scale = frames as f64 / self.frames as f64;
        let float_errors = scale * self.float_errors as f64;
        let ln_ratio = |extra: f64| {
            let base = float_errors.max(LEAST_ERRORS);
            libm::log((base + extra).max(0.5) / base)
        };
        let by_quantisation = self.quantisation.in_sound_frames(scale)
            + self.quantisation.in_failed_frames(scale, failure_errors);
        // More noise mends a failed frame only by luck, which must not cancel the other frames' slope.
        let failures_by_noise =
            self.noise.in_failed_frames(scale, failure_errors).map(|extra| extra.max(0.0));
        let by_noise = self.noise.in_sound_frames(scale) + failures_by_noise;
        Growth {
            float_errors,
            by_quantisation: by_quantisation.map(ln_ratio),
            by_noise: by_noise.map(ln_ratio),
        }
    }
}

/// How far ln BER rises above the float model's.
#[derive(Debug, Clone, Copy)]
pub(super) struct Growth {
    float_errors: f64,
    by_quantisation: Estimate,
    /// For [`SLOPE_STEP_DB`] more noise.
    by_noise: Estimate,
}

impl Growth {
    /// `None` where the errors are too few to show a slope.
    pub fn loss_db(self) -> Option<Estimate> {
        let shows_a_slope = self.float_errors >= LEAST_ERRORS && self.by_noise.low() > 0.0;
        shows_a_slope.then(|| self.by_quantisation.over(self.by_noise).map(|share| SLOPE_STEP_DB * share))
    }

    /// A lower end that needs no slope, only a limit to it. So a broken receiver shows as broken
    /// even where the float model makes no errors at all.
    pub fn least_loss_db(self) -> Option<f64> {
        let least = self.by_quantisation.low();
        (least > 0.0).then(|| SLOPE_STEP_DB * least / self.by_noise.high().max(f64::MIN_POSITIVE))
    }
}
