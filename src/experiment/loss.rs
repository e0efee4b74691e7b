//! What quantisation costs in dB.
//!
//! Three receivers see the same frames: the bit-true one, the float one, and the float one with
//! the noise raised by [`SLOPE_STEP_DB`]. The last two give the slope of ln BER, which turns the
//! bit-true model's extra errors into dB. A failed frame holds more errors than a thousand good
//! ones, so frames that any of the three failed are left out, and failures are counted apart.

use serde::{Deserialize, Serialize};

use super::statistics::{Z, wilson};
use super::tally::Outcome;

pub(crate) const SLOPE_STEP_DB: f64 = 0.5;
/// Fewer float errors than this say nothing about a slope.
const LEAST_ERRORS: u64 = 30;

/// A frame's bit errors, or `None` if it failed.
pub(crate) type Errors = Option<u32>;

impl Outcome {
    pub fn errors(&self) -> Errors {
        (!self.failed()).then_some(self.bit_errors as u32)
    }
}

/// A value with its 95% interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Estimate {
    pub value: f64,
    pub interval: [f64; 2],
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PairedErrors {
    pub frames: u64,
    /// Frames that none of the three failed, which the sums cover.
    pub paired_frames: u64,
    /// In the order bit-true, float, float at the lower SNR.
    pub sums: [u64; 3],
    products: [[u64; 3]; 3],
    pub only_fixed_failed: u64,
    pub only_float_failed: u64,
}

impl PairedErrors {
    pub fn add(&mut self, fixed: Errors, float: Errors, noisier_float: Errors) {
        self.frames += 1;
        self.only_fixed_failed += u64::from(fixed.is_none() && float.is_some());
        self.only_float_failed += u64::from(fixed.is_some() && float.is_none());
        if let (Some(a), Some(b), Some(c)) = (fixed, float, noisier_float) {
            let errors = [a, b, c].map(u64::from);
            self.paired_frames += 1;
            for (i, error) in errors.into_iter().enumerate() {
                self.sums[i] += error;
                self.products[i]
                    .iter_mut()
                    .zip(errors)
                    .for_each(|(product, other)| *product += error * other);
            }
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.frames += other.frames;
        self.paired_frames += other.paired_frames;
        self.only_fixed_failed += other.only_fixed_failed;
        self.only_float_failed += other.only_float_failed;
        let totals = self.sums.iter_mut().chain(self.products.as_flattened_mut());
        totals
            .zip(other.sums.iter().chain(other.products.as_flattened()))
            .for_each(|(total, more)| *total += more);
    }

    /// `None` where there are too few errors, or too few frames that did not fail, to tell.
    pub fn loss_db(&self) -> Option<Estimate> {
        let [fixed, float, noisier] = self.sums.map(|sum| sum as f64);
        if self.paired_frames < 2 || self.sums[1] < LEAST_ERRORS || fixed == 0.0 || noisier <= float {
            return None;
        }
        let rise = libm::log(noisier / float);
        let value = SLOPE_STEP_DB * libm::log(fixed / float) / rise;
        // The delta method. The gradient is orthogonal to the sums, so no mean needs removing.
        let gradient =
            [SLOPE_STEP_DB / fixed, (value - SLOPE_STEP_DB) / float, -value / noisier].map(|g| g / rise);
        let terms = (0..9).map(|k| gradient[k / 3] * gradient[k % 3] * self.products[k / 3][k % 3] as f64);
        let n = self.paired_frames as f64;
        // One unseen error keeps the interval open where the models agreed on every frame.
        let variance = terms.sum::<f64>().max(0.0) * n / (n - 1.0) + gradient[0] * gradient[0];
        let half = Z * variance.sqrt();
        Some(Estimate { value, interval: [value - half, value + half] })
    }

    /// The bit-true failure rate less the float one, from the frames on which they differ.
    pub fn failure_rise(&self) -> Estimate {
        self.failure_rise_as_if(self.frames)
    }

    /// With the interval that the same rates would have over `frames` frames.
    pub fn failure_rise_as_if(&self, frames: u64) -> Estimate {
        let n = frames as f64;
        let [more, fewer] =
            [self.only_fixed_failed, self.only_float_failed].map(|count| count as f64 / self.frames as f64);
        let ([more_low, more_high], [fewer_low, fewer_high]) = (wilson(more, n), wilson(fewer, n));
        // Newcombe's way of joining two Wilson intervals.
        let below = libm::hypot(more - more_low, fewer_high - fewer);
        let above = libm::hypot(more_high - more, fewer - fewer_low);
        Estimate { value: more - fewer, interval: [more - fewer - below, more - fewer + above] }
    }
}

/// The fields that state a loss in a result file; `null` where it could not be measured.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub(crate) struct Loss {
    pub loss_db: Option<f64>,
    pub loss_db_interval: Option<[f64; 2]>,
}

impl Loss {
    /// The largest of those that were measured.
    pub fn worst(losses: impl IntoIterator<Item = Self>) -> Self {
        losses
            .into_iter()
            .fold(Self::default(), |worst, loss| if loss.loss_db > worst.loss_db { loss } else { worst })
    }
}

impl From<&PairedErrors> for Loss {
    fn from(errors: &PairedErrors) -> Self {
        let loss = errors.loss_db();
        Self { loss_db: loss.map(|l| l.value), loss_db_interval: loss.map(|l| l.interval) }
    }
}

/// How some formats fare against float at one SNR.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Assessment {
    pub snr_db: f64,
    pub frames: u64,
    /// The frames that the loss, and the two counts of errors, are over.
    pub paired_frames: u64,
    pub paired_fixed_errors: u64,
    pub paired_float_errors: u64,
    #[serde(flatten)]
    pub loss: Loss,
    pub failure_rise: f64,
    pub failure_rise_interval: [f64; 2],
}

impl Assessment {
    pub fn new(snr_db: f64, errors: &PairedErrors) -> Self {
        let rise = errors.failure_rise();
        Self {
            snr_db,
            frames: errors.frames,
            paired_frames: errors.paired_frames,
            paired_fixed_errors: errors.sums[0],
            paired_float_errors: errors.sums[1],
            loss: errors.into(),
            failure_rise: rise.value,
            failure_rise_interval: rise.interval,
        }
    }

    /// All that can be asked where there are too few errors for a loss.
    pub fn errors_look_alike(&self) -> bool {
        self.paired_frames > 0 && self.paired_fixed_errors <= 2 * self.paired_float_errors + 10
    }
}
