//! The implementation loss in dB over all frames, misconverged ones included.
//!
//! The formula is that of `loss`. Misconverged frames flatten the BER's slope, so the same share of extra
//! errors costs more dB.

use serde::{Deserialize, Serialize};

use super::excess::{Excess, Unseen};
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
    /// The noisier float run's errors beyond the float model's.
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

    /// What `frames` frames would show at the same rates.
    /// `misconverged_errors` is the number of bit errors in a misconverged frame.
    pub fn growth(&self, frames: u64, misconverged_errors: f64) -> Growth {
        let scale = frames as f64 / self.frames as f64;
        let extra = self.quantisation.repeated(scale).in_all_frames(Unseen::either_way(misconverged_errors));
        let slope = Slope {
            frames: self.frames,
            float_errors: self.float_errors,
            noise: self.noise,
            ..Slope::default()
        };
        slope.growth(frames, misconverged_errors).with(scale * self.float_errors as f64, extra)
    }
}

/// How the float model's errors rise with more noise.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Slope {
    pub frames: u64,
    float_errors: u64,
    /// In the frames on which both runs converged.
    converged_float_errors: u64,
    noise: Excess,
}

impl Slope {
    pub fn add(&mut self, float: Errors, noisier_float: Errors) {
        self.frames += 1;
        self.float_errors += u64::from(float.count);
        if !float.misconverged && !noisier_float.misconverged {
            self.converged_float_errors += u64::from(float.count);
        }
        self.noise.add(noisier_float, float);
    }

    pub fn merge(&mut self, other: &Self) {
        self.frames += other.frames;
        self.float_errors += other.float_errors;
        self.converged_float_errors += other.converged_float_errors;
        self.noise.merge(&other.noise);
    }

    pub fn has_enough_errors(&self) -> bool {
        self.float_errors as f64 >= LEAST_ERRORS
    }

    /// The lower half-interval of the slope, as a share of the slope.
    pub fn relative_uncertainty(&self) -> f64 {
        let rise = self.growth(self.frames, 0.0).by_noise;
        if self.has_enough_errors() && rise.value > 0.0 { rise.below() / rise.value } else { f64::INFINITY }
    }

    /// Roughly the half-interval, in dB, of a loss measured on this many converged frames.
    /// It assumes that the added noise disturbs the bits as much as quantisation does.
    pub fn resolution_db(&self, frames: u64) -> f64 {
        let rise = self.noise.repeated(frames as f64 / self.frames as f64).in_converged_frames();
        SLOPE_STEP_DB * rise.above() / rise.value.max(f64::MIN_POSITIVE)
    }

    /// What `frames` frames would show of a bit-true model that equals the float one.
    pub(super) fn growth(&self, frames: u64, misconverged_errors: f64) -> Growth {
        let scale = frames as f64 / self.frames as f64;
        let float_errors = scale * self.float_errors as f64;
        let noise = self.noise.repeated(scale);
        // More noise mends a misconverged frame only by luck, which must not cancel the other frames' slope.
        let in_misconverged_frames =
            noise.in_misconverged_frames(Unseen::either_way(misconverged_errors)).map(|extra| extra.max(0.0));
        Growth::by_noise(float_errors, noise.in_converged_frames() + in_misconverged_frames)
    }

    pub(super) fn growth_on_converged_frames(&self) -> Growth {
        Growth::by_noise(self.converged_float_errors as f64, self.noise.repeated(1.0).in_converged_frames())
    }
}

fn ln_rise(float_errors: f64, extra: Estimate) -> Estimate {
    let base = float_errors.max(LEAST_ERRORS);
    extra.map(|extra| libm::log((base + extra).max(0.5) / base))
}

/// How far ln BER rises above the float model's.
#[derive(Debug, Clone, Copy)]
pub(super) struct Growth {
    /// The smaller of the float error counts that the two rises are relative to.
    float_errors: f64,
    by_quantisation: Estimate,
    /// For [`SLOPE_STEP_DB`] more noise.
    by_noise: Estimate,
}

impl Growth {
    fn by_noise(float_errors: f64, extra: Estimate) -> Self {
        Self {
            float_errors,
            by_quantisation: Estimate::around(0.0, 0.0),
            by_noise: ln_rise(float_errors, extra),
        }
    }

    /// For a bit-true model that makes `extra` errors beyond `float_errors`.
    pub fn with(self, float_errors: f64, extra: Estimate) -> Self {
        Self {
            float_errors: self.float_errors.min(float_errors),
            by_quantisation: ln_rise(float_errors, extra),
            ..self
        }
    }

    pub fn with_exact_slope(self) -> Self {
        Self { by_noise: Estimate::around(self.by_noise.value, 0.0), ..self }
    }

    /// Extends the interval down to the other's lower end.
    pub fn or_as_low_as(mut self, other: Self) -> Self {
        self.by_quantisation.interval[0] = self.by_quantisation.low().min(other.by_quantisation.low());
        self
    }

    /// The loss's interval; or where there is none, as much as is known of its ends.
    pub fn bounds_db(self) -> [f64; 2] {
        match self.loss_db() {
            Some(loss) => loss.interval,
            None => [self.least_loss_db().unwrap_or(f64::NEG_INFINITY), f64::INFINITY],
        }
    }

    /// `None` where the errors are too few to show a slope.
    pub fn loss_db(self) -> Option<Estimate> {
        let shows_a_slope = self.float_errors >= LEAST_ERRORS && self.by_noise.low() > 0.0;
        shows_a_slope.then(|| self.by_quantisation.over(self.by_noise).map(|share| SLOPE_STEP_DB * share))
    }

    /// A lower bound that needs only an upper bound on the slope.
    /// So a broken receiver shows as broken even where the float model makes no errors.
    fn least_loss_db(self) -> Option<f64> {
        let least = self.by_quantisation.low();
        (least > 0.0).then(|| SLOPE_STEP_DB * least / self.by_noise.high().max(f64::MIN_POSITIVE))
    }
}
