//! H·2/σ², for each subcarrier or for each cell.

use fearless_simd::prelude::*;

use super::cells::Weight;
use super::estimator::Estimator;
use super::lanes::{Lanes, Pair, splat};
use super::plan::{Plan, Stage};
use super::quantizer::{Counts, specialised};

/// Whether 16 bits hold every word whose magnitude was ORed into `magnitudes`.
#[inline(always)]
fn are_short<S: Simd>(magnitudes: Lanes<S>) -> bool {
    (magnitudes >> 15u32).simd_eq(0).all_true()
}

impl<S: Simd> Estimator<S> {
    /// Brings the weights up to date.
    pub fn weigh(&mut self, plan: &Plan, counts: &mut Counts) {
        if plan.is_on_lanes(Stage::Weights) {
            let is_plain = plan.weight.is_plain() && plan.diagonal_weight.is_plain();
            return specialised!(self.simd, is_plain, known => self.scale_by_inv_noise(known, plan, counts));
        }
        self.weights.fill(Weight { axial: Pair::zero(self.simd), diagonal: Pair::zero(self.simd) });
        self.readable.weigh(plan, &self.channel, self.inv_noise, &mut self.weights, counts);
        let mut magnitudes = splat(self.simd, 0);
        for Weight { axial, diagonal } in &mut self.weights {
            (*axial, *diagonal) = (axial.shifted(plan.weight_shift), diagonal.shifted(plan.weight_shift));
            magnitudes |= axial.re.abs() | axial.im.abs() | diagonal.re.abs() | diagonal.im.abs();
        }
        self.has_short_weights = are_short::<S>(magnitudes);
    }

    #[inline(always)]
    fn scale_by_inv_noise(&mut self, is_plain: bool, plan: &Plan, counts: &mut Counts) {
        if !self.slope.is_empty() {
            self.spread(plan, counts);
        }
        // How many weights a subcarrier has.
        let run =
            if self.cell_channels.is_empty() && self.symbol_inv_noises.is_empty() { 1 } else { plan.symbols };
        let zero = Pair::zero(self.simd);
        self.weights.resize(plan.subcarriers * run, Weight { axial: zero, diagonal: zero });

        let mut quantizer = plan.weight.on(self.simd).knowing(is_plain);
        let (inv_noise, shift) = (self.inv_noise, plan.weight_shift);
        let mut magnitudes = splat(self.simd, 0);
        for (m, (weights, channel)) in self.weights.chunks_exact_mut(run).zip(&self.channel).enumerate() {
            for (n, weight) in weights.iter_mut().enumerate() {
                let channel = self.cell_channels.get(m * run + n).unwrap_or(channel);
                let inv_noise = *self.symbol_inv_noises.get(n).unwrap_or(&inv_noise);
                weight.axial = quantizer.complex_within_range(channel.scaled(inv_noise)).shifted(shift);
                magnitudes |= weight.axial.re.abs() | weight.axial.im.abs();
            }
        }
        quantizer.finish(counts);
        if plan.constellation().is_qam() {
            self.find_energies(plan, run, counts);
        }
        if plan.constellation().modulation.has_diagonals() {
            let mut quantizer = plan.diagonal_weight.on(self.simd).knowing(is_plain);
            let eighth = Pair::splat(self.simd, plan.phasors[1]);
            for weight in &mut self.weights {
                let axial = Pair { re: weight.axial.re >> shift, im: weight.axial.im >> shift };
                weight.diagonal = quantizer.complex_within_range(axial.times(eighth)).shifted(shift);
                magnitudes |= weight.diagonal.re.abs() | weight.diagonal.im.abs();
            }
            quantizer.finish(counts);
        }
        self.has_short_weights = are_short::<S>(magnitudes);
    }

    /// Each cell's H, from the slope.
    #[inline(always)]
    fn spread(&mut self, plan: &Plan, counts: &mut Counts) {
        let (sum, times) = (plan.gradient().cell_channel, &plan.gradient().times);
        let mut quantizer = sum.step.on(self.simd);
        self.cell_channels.resize(self.spectrum.len(), Pair::zero(self.simd));
        let terms = self.channel.iter().zip(&self.slope);
        for (cells, (channel, slope)) in self.cell_channels.chunks_exact_mut(plan.symbols).zip(terms) {
            let (channel, slope) = (channel.shifted(sum.shifts[0]), slope.shifted(sum.shifts[1]));
            for (cell, &time) in cells.iter_mut().zip(times) {
                *cell = quantizer.complex(channel.plus(slope.scaled(splat(self.simd, time))));
            }
        }
        quantizer.finish(counts);
    }

    #[inline(always)]
    fn find_energies(&mut self, plan: &Plan, run: usize, counts: &mut Counts) {
        let mut quantizer = plan.qam().energy.on(self.simd);
        let split = plan.qam().energy_split;
        let mask = (1 << split) - 1;
        self.energies.resize(self.weights.len(), splat(self.simd, 0));
        for (m, channel) in self.channel.iter().enumerate() {
            for place in m * run..(m + 1) * run {
                let channel = self.cell_channels.get(place).unwrap_or(channel);
                let high = Pair { re: channel.re >> split, im: channel.im >> split };
                let low = Pair { re: channel.re & mask, im: channel.im & mask };
                let weight = self.weights[place].axial;
                let (high, low) = (high.times_conj(weight).re, low.times_conj(weight).re);
                self.energies[place] = quantizer.real((high + (low >> split)) << 1u32 | (low & mask).min(1));
            }
        }
        quantizer.finish(counts);
    }
}
