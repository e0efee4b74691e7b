//! The channels that the receiver allows: those of a few whole-sample taps, or of any delays in a span.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::{Arc, Mutex, PoisonError};

use num_complex::Complex64;

use super::kalman;
use crate::config::Settings;
use crate::number::{phasor, unit_root};

/// How far the basis's delays crowd towards the span's ends. This leaks least, at every size.
const CROWDING: f64 = 0.6;

/// Orthogonal columns, one for each tap.
#[derive(Debug, Clone)]
pub(crate) struct Basis<T> {
    /// exp(-j2πk/M) for k below M. With a span of delays, each subcarrier's taps together instead.
    pub values: Vec<T>,
    pub is_dft: bool,
    pub taps: usize,
    /// A tap is the sum of H·conj(its column), times 2 to this power.
    pub analysis_exponent: i32,
    /// H is the sum of the taps times their row, times 2 to this power.
    pub synthesis_exponent: i32,
}

impl Basis<Complex64> {
    pub fn of(settings: &Settings) -> Self {
        let size = settings.link.fft_size;
        let dft = || Self {
            values: (0..size).map(|k| unit_root(k, size).conj()).collect(),
            is_dft: true,
            taps: settings.taps(),
            analysis_exponent: -(size.ilog2() as i32),
            synthesis_exponent: 0,
        };
        SpanBasis::of(settings).map_or_else(dft, |span| span.basis.clone())
    }
}

impl<T: Copy> Basis<T> {
    pub fn map<U>(&self, convert: impl FnMut(T) -> U) -> Basis<U> {
        let Self { is_dft, taps, analysis_exponent, synthesis_exponent, .. } = *self;
        let values = self.values.iter().copied().map(convert).collect();
        Basis { values, is_dft, taps, analysis_exponent, synthesis_exponent }
    }

    /// Of tap `l` on subcarrier `m`.
    #[inline(always)]
    pub fn factor(&self, m: usize, l: usize) -> T {
        self.values[if self.is_dft { (m * l) & (self.values.len() - 1) } else { m * self.taps + l }]
    }

    /// Every factor, a subcarrier's taps together.
    pub fn rows(&self) -> Vec<T> {
        let count = if self.is_dft { self.values.len() * self.taps } else { self.values.len() };
        (0..count).map(|k| self.factor(k / self.taps, k % self.taps)).collect()
    }
}

/// Every value is the same on every platform, since it comes from `libm` and sums in a fixed order.
#[derive(Debug)]
pub(super) struct SpanBasis {
    /// No part of it exceeds 1.
    basis: Basis<Complex64>,
    /// The walk's Kalman gains from the band's lower edge up, a step's taps together.
    pub walk_gains: Vec<Complex64>,
}

impl SpanBasis {
    /// `None` for a receiver with whole-sample taps.
    pub fn of(settings: &Settings) -> Option<Arc<Self>> {
        /// A search builds thousands of receivers on one link.
        static RECENT: Mutex<Vec<(Key, Arc<SpanBasis>)>> = Mutex::new(Vec::new());
        const MOST_KEPT: usize = 4;
        type Key = (usize, Vec<usize>, f64);

        let span = settings.receiver.delay_span?;
        let key = (settings.link.fft_size, settings.link.bins(), span);
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, basis)) = recent.iter().find(|(own, _)| *own == key) {
            return Some(basis.clone());
        }
        let basis = Arc::new(Self::new(settings, span));
        recent.truncate(MOST_KEPT - 1);
        recent.insert(0, (key, basis.clone()));
        Some(basis)
    }

    fn new(settings: &Settings, span: f64) -> Self {
        let (link, taps) = (&settings.link, settings.taps());
        let size = link.used_subcarriers();
        let tones: Vec<_> = link.frequencies().iter().map(|f| f / link.fft_size as f64).collect();
        let columns = if taps == size {
            (0..size).map(|own| (0..size).map(|m| f64::from(m == own).into()).collect()).collect()
        } else {
            let resolved = span * size as f64 / link.fft_size as f64;
            orthonormal(places(taps, resolved).map(|place| response(&tones, place * span)))
        };

        // Powers of two bring the ROM, and the taps of a channel of unit power, to just below 1.
        let peak = columns.iter().flatten().map(|x| x.re.abs().max(x.im.abs())).fold(0.0, f64::max);
        let row_exponent = (-libm::log2(peak)).floor() as i32;
        let tap_exponent = size.next_power_of_two().ilog2().div_ceil(2) as i32;
        let rows_from = |first: usize, exponent: i32| -> Vec<_> {
            let subcarriers = (0..size).map(|step| (first + step) % size);
            let gain = libm::exp2(exponent.into());
            subcarriers.flat_map(|m| columns.iter().map(move |column| column[m] * gain)).collect()
        };

        let mut covariance = covariance(&columns, &tones, span);
        covariance.iter_mut().for_each(|value| *value *= libm::exp2(f64::from(-2 * tap_exponent)));
        Self {
            basis: Basis {
                is_dft: false,
                taps,
                values: rows_from(0, row_exponent),
                analysis_exponent: -row_exponent - tap_exponent,
                synthesis_exponent: tap_exponent - row_exponent,
            },
            walk_gains: kalman::gains(&rows_from(link.lowest_subcarrier(), tap_exponent), covariance),
        }
    }
}

/// H of a single path. `tones` are in cycles a sample.
fn response(tones: &[f64], delay: f64) -> Vec<Complex64> {
    tones.iter().map(|tone| phasor(-tone * delay)).collect()
}

/// From 0 to 1: evenly spaced in the middle, and closer at the ends, where there are no neighbours beyond.
fn places(taps: usize, resolved: f64) -> impl Iterator<Item = f64> {
    let gaps = (taps - 1).max(1) as f64;
    let reach = FRAC_PI_2 * (1.0 - CROWDING * (gaps - resolved) / gaps);
    (0..taps).map(move |tap| {
        let angle = PI * (tap as f64 / gaps - 0.5);
        0.5 + 0.5 * libm::asin(libm::sin(reach) * libm::sin(angle)) / reach
    })
}

fn inner_product(vector: &[Complex64], column: &[Complex64]) -> Complex64 {
    vector.iter().zip(column).map(|(own, other)| own * other.conj()).sum()
}

/// Gram and Schmidt's method. The second pass removes what rounding left of the first.
fn orthonormal(vectors: impl Iterator<Item = Vec<Complex64>>) -> Vec<Vec<Complex64>> {
    let mut columns: Vec<Vec<Complex64>> = Vec::new();
    for mut vector in vectors {
        for column in columns.iter().chain(&columns) {
            let share = inner_product(&vector, column);
            vector.iter_mut().zip(column).for_each(|(own, other)| *own -= share * other);
        }
        let length = inner_product(&vector, &vector).re.sqrt();
        columns.push(vector.iter().map(|part| part / length).collect());
    }
    columns
}

/// Of a channel's share in each column, if it has unit power and any delay of the span is as likely.
fn covariance(columns: &[Vec<Complex64>], tones: &[f64], span: f64) -> Vec<Complex64> {
    let taps = columns.len();
    let paths = 2 * taps;
    let mut covariance = vec![Complex64::ZERO; taps * taps];
    for path in 0..paths {
        let response = response(tones, span * (path as f64 + 0.5) / paths as f64);
        let shares: Vec<_> = columns.iter().map(|column| inner_product(&response, column)).collect();
        for (line, own) in covariance.chunks_mut(taps).zip(&shares) {
            line.iter_mut().zip(&shares).for_each(|(sum, other)| *sum += own * other.conj() / paths as f64);
        }
    }
    covariance
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The share of a single path's power that the projection loses.
    fn leak(settings: &Settings, delay: f64) -> f64 {
        let (link, basis) = (&settings.link, Basis::of(settings));
        let tones: Vec<_> = link.frequencies().iter().map(|f| f / link.fft_size as f64).collect();
        let channel = response(&tones, delay);
        let mut taps = vec![Complex64::ZERO; basis.taps];
        for (row, h) in basis.values.chunks(basis.taps).zip(&channel) {
            taps.iter_mut().zip(row).for_each(|(tap, factor)| *tap += h * factor.conj());
        }
        let gain = libm::exp2((basis.analysis_exponent + basis.synthesis_exponent).into());
        let projected =
            |row: &[Complex64]| row.iter().zip(&taps).map(|(a, b)| a * b).sum::<Complex64>() * gain;
        let errors =
            basis.values.chunks(basis.taps).zip(&channel).map(|(row, h)| (projected(row) - h).norm_sqr());
        errors.sum::<f64>() / channel.len() as f64
    }

    #[test]
    fn a_path_anywhere_in_the_span_leaks_less_than_40_db() {
        let links = [(16, "2"), (16, "8"), (16, "null"), (64, "52"), (256, "200"), (256, "null")];
        for (size, used) in links {
            for span in [0.0, 1e-9, 0.25, 1.0, 3.0, 7.9, 12.0, 24.0, 100.0]
                .into_iter()
                .filter(|&span| 2.0 * span <= f64::from(size))
            {
                let keys = format!(
                    "link.subcarriers={size} link.used_subcarriers={used} receiver.delay_span={span}"
                );
                let settings = Settings::of(&keys);
                for step in 0..=97 {
                    assert!(leak(&settings, span * f64::from(step) / 97.0) < 1e-4, "{keys}, step {step}");
                }
            }
        }
    }

    #[test]
    fn a_path_well_outside_the_span_is_removed() {
        let settings = Settings::of("link.used_subcarriers=200 link.prefix=32");
        assert!(leak(&settings, -6.0) > 0.9 && leak(&settings, 18.0) > 0.9);
    }
}
