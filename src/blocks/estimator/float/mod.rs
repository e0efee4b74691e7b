//! The EM channel estimator in floating point.
//!
//! Some steps are `#[inline(always)]`, so that a caller can have them compiled for wider vectors.

mod e_step;
pub(crate) mod gradient;
pub(crate) mod walk;

use std::mem::{swap, take};

use num_complex::Complex64;

use super::basis::Basis;
use super::gradient::Recipe;
use crate::air::{Constellation, Modulation};
use crate::blocks::common::GivenChannel;
use crate::blocks::demapper::float::Demapper;
use crate::config::Settings;
use e_step::{gray_qpsk_symbol, softmax};

pub(crate) struct Estimator {
    demapper: Demapper,
    basis: Basis<Complex64>,
    /// In the order sent.
    pub priors: Vec<f64>,
    pub inv_noise: f64,
    pub channel: Vec<Complex64>,
    /// H's change from the frame's middle to its end, and each symbol's 2/σ². Empty where they do not vary.
    pub slope: Vec<Complex64>,
    pub symbol_inv_noises: Vec<f64>,
    /// Each cell's H, from the slope or as given. Empty where it does not vary.
    pub cell_channels: Vec<Complex64>,
    times: Vec<f64>,
    /// H·2/σ² and, for QAM, |H|²·2/σ². For each subcarrier, or for each cell if they vary.
    pub weights: Vec<Complex64>,
    pub energies: Vec<f64>,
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
            slope: Vec::new(),
            symbol_inv_noises: Vec::new(),
            cell_channels: Vec::new(),
            times: Recipe::of(settings).map_or_else(Vec::new, |recipe| recipe.times),
            weights: vec![Complex64::ZERO; size],
            energies: Vec::new(),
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

    /// Makes H and σ² the same for every symbol.
    pub fn hold_still(&mut self) {
        self.slope.clear();
        self.symbol_inv_noises.clear();
        self.cell_channels.clear();
    }

    /// For a reference receiver.
    pub fn take_channel(&mut self, given: &GivenChannel) {
        let scale = self.demapper.constellation.grid_scale();
        let on_the_grid = |values: &[Complex64]| values.iter().map(|h| h / scale).collect();
        (self.channel, self.cell_channels) =
            (on_the_grid(&given.of_subcarriers), on_the_grid(&given.of_cells));
    }

    /// As of the last `weigh`.
    #[inline(always)]
    pub fn channel_of_symbol(&self, n: usize) -> &[Complex64] {
        let size = self.channel.len();
        self.cell_channels.get(n * size..(n + 1) * size).unwrap_or(&self.channel)
    }

    /// Brings the weights up to date.
    #[inline(always)]
    pub fn weigh(&mut self) {
        let size = self.channel.len();
        if !self.slope.is_empty() {
            self.cell_channels.clear();
            for time in &self.times {
                self.cell_channels
                    .extend(self.channel.iter().zip(&self.slope).map(|(h, slope)| h + slope * time));
            }
        }
        let (mut weights, mut energies) = (take(&mut self.weights), take(&mut self.energies));
        weights.clear();
        energies.clear();
        for n in 0..(self.cell_channels.len() / size).max(self.symbol_inv_noises.len()).max(1) {
            let inv_noise = self.symbol_inv_noises.get(n).copied().unwrap_or(self.inv_noise);
            weights.extend(self.channel_of_symbol(n).iter().map(|h| h * inv_noise));
            if self.demapper.constellation.is_qam() {
                energies.extend(self.channel_of_symbol(n).iter().map(|h| h.norm_sqr() * inv_noise));
            }
        }
        (self.weights, self.energies) = (weights, energies);
    }

    /// Takes each subcarrier's own rotation out of H.
    pub fn rotate(&mut self, rotations: impl IntoIterator<Item = usize>) {
        for (m, (channel, rotation)) in self.channel.iter_mut().zip(rotations).enumerate() {
            let phasor = self.demapper.phasors[rotation].conj();
            *channel *= phasor;
            self.slope.get_mut(m).into_iter().for_each(|slope| *slope *= phasor);
        }
    }

    /// Has `project` take the slope in H's place, and then H.
    pub fn project_both(&mut self, mut project: impl FnMut(&mut Self)) {
        if !self.slope.is_empty() {
            swap(&mut self.channel, &mut self.slope);
            project(self);
            swap(&mut self.channel, &mut self.slope);
        }
        project(self);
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
