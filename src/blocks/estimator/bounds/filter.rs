//! Bounds on the walk's Kalman filter, by affine arithmetic.
//!
//! Once its rotations are chosen, the filter is linear. Each measurement, and what each quantisation adds to
//! its value, is then one more bounded input. Plain intervals would lose the feedback that keeps the taps small.

use num_complex::Complex64;

use crate::blocks::estimator::tables::Tables;
use crate::blocks::estimator::walk::Route;
use crate::config::Settings;
use crate::number::{Format, Overflow, Rounding, Signal, to_complex64};

/// The work grows with the square of both the subcarriers and the taps.
const MOST_PRODUCTS: usize = 1 << 25;

/// The greatest part of each, before it is quantised.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Peaks {
    pub tap: f64,
    pub prediction: f64,
    /// H of the last taps.
    pub result: f64,
}

/// `measurement` is the greatest part of a rotated Z. `miss` bounds a part of the error, from the greatest
/// part of a prediction. `None` if the walk is too long to follow.
pub(super) fn peaks(
    settings: &Settings,
    tables: &Tables,
    measurement: f64,
    miss: impl Fn(f64) -> f64,
) -> Option<Peaks> {
    let (size, count) = (settings.link.used_subcarriers(), settings.taps());
    if size * size * count * (count + 1) > MOST_PRODUCTS {
        return None;
    }
    // Every route takes the rows in the same order.
    let route = Route::all(settings)[0];
    let row = |step: usize| -> Vec<_> {
        let gain = libm::exp2(tables.basis.synthesis_exponent.into());
        (0..count).map(|l| to_complex64(tables.basis.factor(route.row(step), l)) * gain).collect()
    };
    let [tap, prediction, error] =
        [Signal::WalkTap, Signal::WalkPrediction, Signal::WalkError].map(|signal| settings.formats[signal]);

    let mut taps = Taps { shares: Vec::new(), peaks: vec![0.0; count] };
    let mut peaks = Peaks::default();
    for (step, gains) in tables.walk_gains.chunks(count).enumerate() {
        let (row, gains): (_, Vec<_>) = (row(step), gains.iter().copied().map(to_complex64).collect());
        let response = taps.response_peak(&row);
        let predicted = Quantized::new(prediction, response);
        let missed = Quantized::new(error, miss(predicted.peak));
        taps.correct(&row, &gains, measurement + predicted.error + missed.error, missed.peak);
        peaks.prediction = peaks.prediction.max(response);
        peaks.tap = taps.peaks.iter().copied().fold(peaks.tap, f64::max);
        taps.quantize(tap);
    }
    peaks.result = (0..size).map(|step| taps.response_peak(&row(step))).fold(0.0, f64::max);
    peaks.prediction = peaks.prediction.max(peaks.result);
    Some(peaks)
}

/// Bounds on a quantisation's word, and on how far that is from its value.
struct Quantized {
    peak: f64,
    error: f64,
}

impl Quantized {
    fn new(format: Format, peak: f64) -> Self {
        let (step, largest) = (format.step(), format.largest().to_num::<f64>());
        let is_directed = matches!(format.rounding, Rounding::Floor | Rounding::TowardZero);
        let rounding = if is_directed { step } else { step / 2.0 };
        match format.overflow {
            _ if peak <= largest => Self { peak: (peak + rounding).min(largest), error: rounding },
            Overflow::Wrap => Self { peak: largest + step, error: peak + largest + step },
            _ => Self { peak: largest + step, error: rounding.max(peak - largest) },
        }
    }
}

struct Taps {
    /// Each input's share in each tap. An input's parts lie within ±1.
    shares: Vec<Complex64>,
    /// The greatest part of each tap. After an overflow, it says more than the shares do.
    peaks: Vec<f64>,
}

impl Taps {
    fn response_peak(&self, row: &[Complex64]) -> f64 {
        let by_shares = self.shares.chunks(row.len()).map(|input| response(row, input).l1_norm());
        let by_peaks = row.iter().zip(&self.peaks).map(|(factor, peak)| factor.l1_norm() * peak);
        f64::min(by_shares.sum(), by_peaks.sum())
    }

    /// Adds the gains times a new input less the response. That difference is at most `error`.
    fn correct(&mut self, row: &[Complex64], gains: &[Complex64], input: f64, error: f64) {
        for shares in self.shares.chunks_mut(row.len()) {
            let predicted = response(row, shares);
            shares.iter_mut().zip(gains).for_each(|(share, gain)| *share -= gain * predicted);
        }
        self.shares.extend(gains.iter().map(|gain| gain * input));
        for (l, (peak, gain)) in self.peaks.iter_mut().zip(gains).enumerate() {
            let by_shares = self.shares[l..].iter().step_by(row.len()).map(|share| share.l1_norm());
            *peak = f64::min(by_shares.sum(), *peak + gain.l1_norm() * error);
        }
    }

    fn quantize(&mut self, format: Format) {
        let count = self.peaks.len();
        for (own, peak) in self.peaks.iter_mut().enumerate() {
            let word = Quantized::new(format, *peak);
            self.shares.extend((0..count).map(|l| Complex64::from(if l == own { word.error } else { 0.0 })));
            *peak = word.peak;
        }
    }
}

fn response(row: &[Complex64], taps: &[Complex64]) -> Complex64 {
    row.iter().zip(taps).map(|(factor, tap)| factor * tap).sum()
}
