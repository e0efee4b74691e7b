//! The EM channel estimator in floating point.
//!
//! Some steps are `#[inline(always)]`, so that a caller can have them compiled for wider vectors.

pub(crate) mod walk;

use num_complex::Complex64;

use super::basis::Basis;
use crate::air::{Constellation, Modulation};
use crate::blocks::demapper::float::{Demapper, gray_qpsk_llrs};
use crate::config::Settings;
use crate::number::{decay, soft_bit};

pub(crate) struct Estimator {
    demapper: Demapper,
    basis: Basis<Complex64>,
    /// In the order sent.
    pub priors: Vec<f64>,
    pub inv_noise: f64,
    pub channel: Vec<Complex64>,
    /// H·2/σ².
    pub weights: Vec<Complex64>,
    pub taps: Vec<Complex64>,
}

impl Estimator {
    pub fn new(settings: &Settings) -> Self {
        let size = settings.link.used_subcarriers();
        Self {
            demapper: Demapper::new(Constellation::new(&settings.link)),
            basis: Basis::of(settings),
            priors: Vec::new(),
            inv_noise: 0.0,
            channel: vec![Complex64::ZERO; size],
            weights: vec![Complex64::ZERO; size],
            taps: vec![Complex64::ZERO; settings.taps()],
        }
    }

    /// Makes the priors of so many cells uniform.
    pub fn reset_priors(&mut self, cells: usize) {
        self.priors.clear();
        self.priors.resize(cells * self.demapper.constellation.bits, 0.0);
    }

    /// H = the mean of Y·conj(the point nearest to Y).
    pub fn start(&mut self, spectrum: &[Complex64]) {
        let share = self.channel.len() as f64 / spectrum.len() as f64;
        self.channel.fill(Complex64::ZERO);
        for symbol in spectrum.chunks_exact(self.channel.len()) {
            for (channel, &y) in self.channel.iter_mut().zip(symbol) {
                *channel += self.demapper.rotated_towards(y, Complex64::ONE) * share;
            }
        }
    }

    /// H = the mean of Y·conj(the expected symbol), projected on the taps.
    pub fn iterate(&mut self, spectrum: &[Complex64]) {
        self.iterate_without_projection(spectrum);
        self.project();
    }

    /// The E-step and the M-step, on each subcarrier alone.
    #[inline(always)]
    pub fn iterate_without_projection(&mut self, spectrum: &[Complex64]) {
        self.weigh();
        let (size, demapper) = (self.channel.len(), &self.demapper);
        let Constellation { modulation, bits, .. } = demapper.constellation;
        self.channel.fill(Complex64::ZERO);
        for (symbol, priors) in spectrum.chunks_exact(size).zip(self.priors.chunks_exact(size * bits)) {
            if modulation == Modulation::GrayQpsk {
                let cells = symbol.iter().zip(&self.weights).zip(priors.as_chunks().0);
                for (sum, ((y, weight), &priors)) in self.channel.iter_mut().zip(cells) {
                    *sum += y * gray_qpsk_symbol(y * weight.conj(), priors).conj();
                }
            } else {
                add_softmax_terms(demapper, symbol, &self.weights, priors, &mut self.channel);
            }
        }
        let share = size as f64 / spectrum.len() as f64;
        self.channel.iter_mut().for_each(|sum| *sum *= share);
    }

    #[inline(always)]
    pub fn weigh(&mut self) {
        for (weight, channel) in self.weights.iter_mut().zip(&self.channel) {
            *weight = channel * self.inv_noise;
        }
    }

    /// Takes each subcarrier's own rotation out of H.
    pub fn rotate(&mut self, rotations: impl IntoIterator<Item = usize>) {
        for (channel, rotation) in self.channel.iter_mut().zip(rotations) {
            *channel *= self.demapper.phasors[rotation].conj();
        }
    }

    /// H's share in each column of the basis, then the sum of those columns.
    pub fn project(&mut self) {
        for (l, tap) in self.taps.iter_mut().enumerate() {
            let terms = self.channel.iter().enumerate().map(|(m, h)| h * self.basis.factor(m, l).conj());
            *tap = terms.sum::<Complex64>() * libm::exp2(self.basis.analysis_exponent.into());
        }
        let gain = libm::exp2(self.basis.synthesis_exponent.into());
        for (m, channel) in self.channel.iter_mut().enumerate() {
            let terms = self.taps.iter().enumerate().map(|(l, tap)| tap * self.basis.factor(m, l));
            *channel = terms.sum::<Complex64>() * gain;
        }
    }
}

/// The expected symbol, whose posterior factorises into two bits. z is Y·conj(H)·2/σ².
#[inline(always)]
fn gray_qpsk_symbol(z: Complex64, priors: [f64; 2]) -> Complex64 {
    let llrs = gray_qpsk_llrs(z);
    let (first, second) = (soft_bit(llrs[0] + priors[0]), soft_bit(llrs[1] + priors[1]));
    Complex64::new(first + second, first - second) * 0.5
}

/// Adds one OFDM symbol's Y·conj(the expected symbol) to each subcarrier's sum.
/// It is never inlined, because wider vectors only slow its short loops.
#[inline(never)]
fn add_softmax_terms(
    demapper: &Demapper,
    symbol: &[Complex64],
    weights: &[Complex64],
    priors: &[f64],
    sums: &mut [Complex64],
) {
    let cells = symbol.iter().zip(weights).zip(priors.chunks_exact(demapper.constellation.bits));
    for (sum, ((y, weight), priors)) in sums.iter_mut().zip(cells) {
        let (weighted_points, total) = softmax(demapper, y * weight.conj(), priors);
        *sum += y * weighted_points.conj() / total;
    }
}

/// The sum of the points, each weighted by its posterior, and the sum of those weights.
#[inline(always)]
fn softmax(demapper: &Demapper, z: Complex64, priors: &[f64]) -> (Complex64, f64) {
    let metrics = &mut [0.0; Constellation::MAX_ORDER][..demapper.points.len()];
    for (point, metric) in metrics.iter_mut().enumerate() {
        *metric = demapper.metric(point, z, priors);
    }
    let best = metrics.iter().copied().fold(f64::MIN, f64::max);
    metrics.iter_mut().for_each(|metric| *metric = decay(best - *metric));
    (demapper.points.iter().zip(&*metrics).map(|(point, share)| point * share).sum(), metrics.iter().sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_factorised_e_step_equals_the_sum_over_points() {
        let demapper = Demapper::new(Constellation::new(&Settings::default().link));
        let wave = |k: usize, rate: f64| Complex64::from_polar(0.3 * k as f64, rate * k as f64);
        for k in 0..32 {
            let (z, priors) = (wave(k, 1.1), [wave(k, 2.3).re, wave(k, 0.7).im]);
            let (weighted_points, total) = softmax(&demapper, z, &priors);
            assert!((gray_qpsk_symbol(z, priors) - weighted_points / total).norm() < 1e-12);
        }
    }
}
