//! A recipe in words, and what follows from sums over a frame's cells. The fast engine shares it.
//!
//! Those sums are of `moment` words, and are counted in their LSBs.

use std::f64::consts::TAU;

use super::polar::{Polar, nearest_logarithm};
use super::{CYCLE, Recipe, Window};
use crate::config::Settings;
use crate::number::{Quantizer, Signal, Word};

/// A constant as `word`·2^`exponent`, with the word in (1/2, 1].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gain {
    pub word: Word,
    pub exponent: i32,
}

impl Gain {
    pub fn new(value: f64, quantizer: &mut Quantizer) -> Self {
        let exponent = match libm::frexp(value) {
            (0.5, exponent) => exponent - 1,
            (_, exponent) => exponent,
        };
        Self { word: quantizer.float(Signal::Basis, libm::scalbn(value, -exponent)), exponent }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Constants {
    pub recipe: Recipe,
    pub polar: Polar,
    /// For each window: the gain of H's step, and of its slope's if there is one.
    pub gains: Vec<Vec<Gain>>,
    pub times: Vec<Word>,
    /// For QAM.
    pub most_inv_noise_at_start: Option<Word>,
    /// The value of a `moment` word's LSB.
    moment_step: f64,
}

impl Constants {
    pub fn quantized_by(settings: &Settings, quantizer: &mut Quantizer) -> Option<Self> {
        let recipe = Recipe::of(settings)?;
        let gains_of = |&Window { mean_gain, slope_gain, .. }: &Window| {
            let gains = &[mean_gain, slope_gain][..1 + usize::from(recipe.has_slope())];
            gains.iter().map(|&gain| Gain::new(gain, quantizer)).collect()
        };
        let gains = recipe.windows.iter().map(gains_of).collect();
        let most = Some(recipe.constellation.most_inv_noise_at_start()).filter(|most| most.is_finite());
        Some(Self {
            polar: Polar::quantized_by(quantizer),
            gains,
            times: recipe.times.iter().map(|&time| quantizer.float(Signal::Basis, time)).collect(),
            most_inv_noise_at_start: most.map(|most| quantizer.float(Signal::InvNoise, most)),
            moment_step: settings.formats[Signal::Moment].step(),
            recipe,
        })
    }

    /// Each subcarrier's mean power, for QAM's rings. `powers` has each one's sum over the whole frame.
    pub fn mean_powers(&self, powers: &[i64], quantizer: &mut Quantizer) -> Vec<Word> {
        let logs = self.pooled(powers, self.power_offset());
        logs.map(|log| self.polar.antilogarithm(log, Signal::Moment, quantizer)).collect()
    }

    /// Each subcarrier's |H|. `powers` has each one's sum over the window.
    pub fn amplitudes(&self, powers: &[i64], window: usize, quantizer: &mut Quantizer) -> Vec<Word> {
        let logs = self.pooled(powers, self.amplitude_offset(window));
        logs.map(|log| self.polar.antilogarithm(log >> 1, Signal::Channel, quantizer)).collect()
    }

    /// Each symbol's 2/σ², from the sum of its cells' misfits.
    pub fn inv_noises(&self, misfits: &[i64], quantizer: &mut Quantizer) -> Vec<Word> {
        let offset = self.noise_offset();
        let logs = misfits.iter().map(|&misfit| offset - self.polar.logarithm(misfit));
        logs.map(|log| self.polar.antilogarithm(log, Signal::InvNoise, quantizer)).collect()
    }

    /// The frame's σ², for a report. It is at least what one LSB stands for.
    pub fn noise_variance(&self, misfits: &[i64]) -> f64 {
        let cells = self.recipe.subcarriers * self.recipe.symbols;
        misfits.iter().sum::<i64>().max(1) as f64 * self.moment_step / cells as f64
    }

    pub fn power_offset(&self) -> i32 {
        nearest_logarithm(self.moment_step / self.recipe.pooled_cells(self.recipe.whole_frame()) as f64)
    }

    pub fn amplitude_offset(&self, window: usize) -> i32 {
        let cells = self.recipe.pooled_cells(window) as f64;
        nearest_logarithm(self.moment_step / (cells * self.recipe.constellation.grid_power()))
    }

    pub fn noise_offset(&self) -> i32 {
        nearest_logarithm(2.0 * self.recipe.subcarriers as f64 / self.moment_step)
    }

    /// From a pull over the sum of |H|² to steps of an angle. A step of a log gain is nearly as large.
    pub fn pull_offset(&self) -> i32 {
        nearest_logarithm(f64::from(CYCLE) / TAU / self.recipe.constellation.grid_power())
    }

    fn pooled(&self, powers: &[i64], offset: i32) -> impl Iterator<Item = i32> {
        let sum = |m: usize| self.recipe.pool(m).map(|own| powers[own]).sum();
        (0..powers.len()).map(move |m| self.polar.logarithm(sum(m)) + offset)
    }
}
