//! The EM channel estimator.

use fearless_simd::{Level, dispatch};
use num_complex::Complex64;

use crate::accel::float::gray_qpsk::{self, EStep};
use crate::accel::float::math::decay;
use crate::accel::float::projection::Projection;
use crate::air::{Constellation, Modulation};
use crate::blocks::demapper::float::Demapper;
use crate::config::Settings;

pub(crate) struct Estimator {
    level: Level,
    symbols: Demapper,
    projection: Projection,
    /// For Gray QPSK. The other constellations read the spectrum as it is, and `priors`.
    factorised: Option<EStep>,
    priors: Vec<f64>,
    pub inv_noise: f64,
    pub channel: Vec<Complex64>,
    /// H·2/σ².
    pub weights: Vec<Complex64>,
    pub taps: Vec<Complex64>,
}

impl Estimator {
    pub fn new(settings: &Settings) -> Self {
        let size = settings.link.used_subcarriers();
        let (level, constellation) = (crate::simd::level(), Constellation::new(&settings.link));
        Self {
            level,
            symbols: Demapper::new(constellation),
            factorised: (constellation.modulation == Modulation::GrayQpsk).then(|| EStep::new(level, size)),
            priors: Vec::new(),
            projection: Projection::new(settings),
            inv_noise: 0.0,
            channel: vec![Complex64::ZERO; size],
            weights: vec![Complex64::ZERO; size],
            taps: vec![Complex64::ZERO; settings.taps()],
        }
    }

    /// Must come before iterations on a new spectrum, unless `start` does. It makes the priors uniform.
    pub fn load(&mut self, spectrum: &[Complex64]) {
        self.priors.clear();
        match &mut self.factorised {
            Some(e_step) => e_step.load(spectrum),
            None => self.priors.resize(spectrum.len() * self.symbols.constellation.bits, 0.0),
        }
    }

    /// H = the mean of Y·conj(the point nearest to Y).
    pub fn start(&mut self, spectrum: &[Complex64]) {
        self.load(spectrum);
        let size = self.channel.len();
        let share = size as f64 / spectrum.len() as f64;
        self.channel.fill(Complex64::ZERO);
        for symbol in spectrum.chunks_exact(size) {
            if self.symbols.points.len() == 4 {
                dispatch!(self.level, _ => gray_qpsk::add_turned(symbol, share, &mut self.channel));
                continue;
            }
            for (channel, y) in self.channel.iter_mut().zip(symbol) {
                let turned = |point: usize| y * self.symbols.points[point].conj();
                *channel +=
                    turned(self.symbols.constellation.best_rotation(|point| turned(point).re)) * share;
            }
        }
    }

    pub fn take_priors(&mut self, priors: &[f64]) {
        match &mut self.factorised {
            Some(e_step) => e_step.take_priors(priors),
            None => self.priors.copy_from_slice(priors),
        }
    }

    pub fn weigh(&mut self) {
        for (weight, channel) in self.weights.iter_mut().zip(&self.channel) {
            *weight = channel * self.inv_noise;
        }
    }

    /// H = the mean of Y·conj(the expected symbol), projected on the taps.
    pub fn iterate(&mut self, spectrum: &[Complex64]) {
        self.sum_over_symbols(spectrum);
        let symbols = spectrum.len() / self.channel.len();
        self.projection.run(&mut self.channel, symbols, &mut self.taps);
    }

    /// The same on each subcarrier alone, while the priors are uniform.
    pub fn iterate_without_projection(&mut self, spectrum: &[Complex64]) {
        if self.factorised.is_some() {
            self.weigh();
            dispatch!(self.level, simd => gray_qpsk::sum_for_the_walks(simd, spectrum, &self.weights, &mut self.channel));
        } else {
            self.sum_over_symbols(spectrum);
        }
        let share = self.channel.len() as f64 / spectrum.len() as f64;
        self.channel.iter_mut().for_each(|sum| *sum *= share);
    }

    /// Leaves N times the M-step's estimate in `channel`.
    fn sum_over_symbols(&mut self, spectrum: &[Complex64]) {
        self.weigh();
        let (size, constellation) = (self.channel.len(), self.symbols.constellation);
        if let Some(e_step) = &self.factorised {
            return e_step.sum(&self.weights, &mut self.channel);
        }
        let priors = std::mem::take(&mut self.priors);
        self.channel.fill(Complex64::ZERO);
        for (symbol, priors) in
            spectrum.chunks_exact(size).zip(priors.chunks_exact(size * constellation.bits))
        {
            self.accumulate(symbol, priors);
        }
        self.priors = priors;
    }

    /// Adds one OFDM symbol's Y·conj(the expected symbol) to each subcarrier's sum.
    fn accumulate(&mut self, symbol: &[Complex64], priors: &[f64]) {
        let points = &self.symbols.points;
        let cells =
            symbol.iter().zip(&self.weights).zip(priors.chunks_exact(self.symbols.constellation.bits));
        for (sum, ((y, weight), priors)) in self.channel.iter_mut().zip(cells) {
            let metrics = &mut [0.0; Constellation::MAX_ORDER][..points.len()];
            for (point, metric) in metrics.iter_mut().enumerate() {
                *metric = self.symbols.metric(point, y * weight.conj(), priors);
            }
            let best = metrics.iter().copied().fold(f64::MIN, f64::max);
            metrics.iter_mut().for_each(|metric| *metric = decay(best - *metric));
            let mean: Complex64 = points.iter().zip(&*metrics).map(|(point, share)| point * share).sum();
            *sum += y * mean.conj() / metrics.iter().sum::<f64>();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_factorised_e_step_equals_the_sum_over_points() {
        let mut estimator = Estimator::new(&Settings::of("link.subcarriers=16"));
        let wave = |k: usize, rate: f64| Complex64::from_polar(0.3 * k as f64, rate * k as f64);
        let symbol: Vec<_> = (0..16).map(|k| wave(k, 1.1)).collect();
        let priors: Vec<_> = (0..32).map(|k| wave(k, 2.3).re).collect();
        estimator.weights = (0..16).map(|k| wave(16 - k, 0.7)).collect();
        let mut factorised = vec![Complex64::ZERO; 16];
        let mut e_step = EStep::new(estimator.level, 16);
        e_step.load(&symbol);
        e_step.take_priors(&priors);
        e_step.sum(&estimator.weights, &mut factorised);
        estimator.accumulate(&symbol, &priors);
        for (a, b) in factorised.iter().zip(&estimator.channel) {
            assert!((a - b).norm() < 1e-12);
        }
    }
}
