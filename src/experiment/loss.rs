//! The implementation loss: what quantisation costs in dB.
//!
//! Three receivers see the same frames: bit-true, float, and float with the noise raised by
//! [`SLOPE_STEP_DB`]. The last two give the slope of ln BER, which turns the bit-true model's extra errors
//! into dB. The total loss counts every frame. `loss_db` counts only the frames on which all three channel
//! estimates converged, and so needs far fewer.
//!
//! With packet framing, an error is a lost packet, so the PER takes the BER's place throughout.

use serde::{Deserialize, Serialize};

use super::statistics::{Estimate, Z};
use super::tally::Errors;
use super::total_loss::{Growth, LEAST_ERRORS, SLOPE_STEP_DB, TotalErrors};
use crate::air::{Framing, LinkConfig};

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PairedErrors {
    pub frames: u64,
    /// Frames on which all three estimates converged, which the sums cover.
    pub paired_frames: u64,
    /// In the order bit-true, float, float at the lower SNR.
    pub sums: [u64; 3],
    products: [[u64; 3]; 3],
    pub only_fixed_failed: u64,
    pub only_float_failed: u64,
    /// Covers fewer than `frames` if some shards were written without it.
    #[serde(default)]
    total: TotalErrors,
    /// The bit-true model's frames with any error, and without. Older shards have neither count.
    #[serde(default)]
    packets: [u64; 2],
}

impl PairedErrors {
    pub fn add(&mut self, fixed: Errors, float: Errors, noisier_float: Errors) {
        self.frames += 1;
        self.only_fixed_failed += u64::from(fixed.misconverged && !float.misconverged);
        self.only_float_failed += u64::from(float.misconverged && !fixed.misconverged);
        self.packets[usize::from(fixed.count == 0)] += 1;
        self.total.add(fixed, float, noisier_float);
        let runs = [fixed, float, noisier_float];
        if runs.iter().all(|run| !run.misconverged) {
            let errors = runs.map(|run| u64::from(run.count));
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
        self.total.merge(&other.total);
        self.packets = [0, 1].map(|kind| self.packets[kind] + other.packets[kind]);
        let totals = self.sums.iter_mut().chain(self.products.as_flattened_mut());
        totals
            .zip(other.sums.iter().chain(other.products.as_flattened()))
            .for_each(|(total, more)| *total += more);
    }

    /// Whether the errors of every frame were kept, as a total loss needs.
    pub fn has_totals(&self) -> bool {
        self.frames > 0 && self.total.frames == self.frames
    }

    /// The total loss, with the interval that the same rates would have over `frames` frames.
    /// `None` where there are too few errors to tell.
    pub fn total_loss_db_as_if(&self, frames: u64, link: &LinkConfig) -> Option<Estimate> {
        self.growth(frames, link)?.loss_db()
    }

    /// That interval; or where there is none, as much as is known of its ends.
    pub fn total_loss_bounds_as_if(&self, frames: u64, link: &LinkConfig) -> [f64; 2] {
        self.growth(frames, link).map_or([f64::NEG_INFINITY, f64::INFINITY], Growth::bounds_db)
    }

    fn growth(&self, frames: u64, link: &LinkConfig) -> Option<Growth> {
        self.has_totals().then(|| self.total.growth(frames, misconverged_errors(link)))
    }

    /// On converged frames. `None` where there are too few errors, or too few such frames, to tell.
    pub fn loss_db(&self) -> Option<Estimate> {
        let [fixed, float, noisier] = self.sums.map(|sum| sum as f64);
        if self.paired_frames < 2 || float < LEAST_ERRORS || fixed == 0.0 || noisier <= float {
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
        Some(Estimate::around(value, Z * variance.sqrt()))
    }

    /// The bit-true model's packet error rate, if every frame was counted.
    fn per(&self) -> Option<Estimate> {
        let ([wrong, right], frames) = (self.packets, self.frames as f64);
        (wrong + right == self.frames).then(|| Estimate::of_rate(wrong as f64 / frames, frames))
    }

    /// The bit-true misconvergence rate less the float one, from the frames on which they differ.
    pub fn failure_rise(&self) -> Estimate {
        self.failure_rise_as_if(self.frames)
    }

    /// With the interval that the same rates would have over `frames` frames.
    pub fn failure_rise_as_if(&self, frames: u64) -> Estimate {
        let rate = |count: u64| Estimate::of_rate(count as f64 / self.frames as f64, frames as f64);
        rate(self.only_fixed_failed) - rate(self.only_float_failed)
    }
}

/// About half of a misconverged frame's bits are wrong. With a transparent code, all can be inverted.
/// A packet counts once.
pub(super) fn misconverged_errors(link: &LinkConfig) -> f64 {
    if link.framing == Framing::Packet {
        return 1.0;
    }
    let share = if link.code.is_transparent() { 1.0 } else { 0.5 };
    share * link.payload_bits() as f64
}

/// The fields that state a loss in a result file; `null` where it could not be measured.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub(crate) struct Loss {
    pub total_loss_db: Option<f64>,
    pub total_loss_db_interval: Option<[f64; 2]>,
    /// On converged frames.
    pub loss_db: Option<f64>,
    pub loss_db_interval: Option<[f64; 2]>,
}

impl Loss {
    pub fn new(total: Option<Estimate>, converged: Option<Estimate>) -> Self {
        Self {
            total_loss_db: total.map(|loss| loss.value),
            total_loss_db_interval: total.map(|loss| loss.interval),
            loss_db: converged.map(|loss| loss.value),
            loss_db_interval: converged.map(|loss| loss.interval),
        }
    }

    pub fn total(self) -> Option<Estimate> {
        Some(Estimate { value: self.total_loss_db?, interval: self.total_loss_db_interval? })
    }

    pub fn converged(self) -> Option<Estimate> {
        Some(Estimate { value: self.loss_db?, interval: self.loss_db_interval? })
    }

    /// The largest over some SNRs. The total is unknown if it is at any of them, and each end of its
    /// interval is the largest too. The loss on converged frames is the largest that was measured.
    pub fn worst(losses: impl Iterator<Item = Self> + Clone) -> Self {
        let larger = |a: Estimate, b: Estimate| Estimate {
            value: a.value.max(b.value),
            interval: [a.low().max(b.low()), a.high().max(b.high())],
        };
        let totals: Option<Vec<_>> = losses.clone().map(Self::total).collect();
        let converged = losses.filter_map(Self::converged);
        Self::new(
            totals.and_then(|totals| totals.into_iter().reduce(larger)),
            converged.reduce(|worst, loss| if loss.value > worst.value { loss } else { worst }),
        )
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ErrorRate {
    Ber,
    Per,
}

impl ErrorRate {
    pub fn of(link: &LinkConfig) -> Self {
        if link.framing == Framing::Packet { Self::Per } else { Self::Ber }
    }
}

/// How some formats fare against float at one SNR.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Assessment {
    pub snr_db: f64,
    pub frames: u64,
    /// The error rate that the losses are in dB of, and whose errors are counted.
    pub loss_of: ErrorRate,
    /// The converged frames, which `loss_db` and the two counts of errors are over.
    pub paired_frames: u64,
    pub paired_fixed_errors: u64,
    pub paired_float_errors: u64,
    #[serde(flatten)]
    pub loss: Loss,
    pub failure_rise: f64,
    pub failure_rise_interval: [f64; 2],
    /// The bit-true model's packet error rate.
    pub per: Option<f64>,
    pub per_interval: Option<[f64; 2]>,
}

impl Assessment {
    pub fn new(snr_db: f64, errors: &PairedErrors, link: &LinkConfig) -> Self {
        let rise = errors.failure_rise();
        Self {
            snr_db,
            frames: errors.frames,
            loss_of: ErrorRate::of(link),
            paired_frames: errors.paired_frames,
            paired_fixed_errors: errors.sums[0],
            paired_float_errors: errors.sums[1],
            loss: Loss::new(errors.total_loss_db_as_if(errors.frames, link), errors.loss_db()),
            failure_rise: rise.value,
            failure_rise_interval: rise.interval,
            per: errors.per().map(|per| per.value),
            per_interval: errors.per().map(|per| per.interval),
        }
    }

    pub fn per(&self) -> Option<Estimate> {
        Some(Estimate { value: self.per?, interval: self.per_interval? })
    }
}
