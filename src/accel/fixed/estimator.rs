//! The start and the EM iteration, for one group of frames.

use fearless_simd::prelude::*;

use super::cells::{Cells, Inputs, Weight};
use super::fold;
use super::lanes::{Lanes, Pair, splat};
use super::plan::Plan;
use super::projection::Projection;
use super::quantizer::{Counts, ShiftPlan, specialised};
use super::soft_bytes::SoftBytes;
use super::soft_symbol::SoftSymbols;
use super::word_pair::Packed;

enum Projector<S: Simd> {
    Short(Projection<S, Packed<S>>),
    Long(Projection<S, Pair<S>>),
}

pub(super) struct Estimator<S: Simd> {
    simd: S,
    soft_symbols: SoftSymbols<S>,
    soft_bytes: Option<SoftBytes<S>>,
    projector: Projector<S>,
    pub cells: Cells<S>,
    /// Whether the weights fit 16 bits. Their format seldom does, but they fill it only at high SNR.
    has_short_weights: bool,
    pub inv_noise: Lanes<S>,
    /// H; in the middle of an iteration, the sums.
    pub channel: Vec<Pair<S>>,
    pub weights: Vec<Weight<S>>,
    pub taps: Vec<Pair<S>>,
}

impl<S: Simd> Estimator<S> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        let zero = Pair::zero(simd);
        Self {
            simd,
            soft_symbols: SoftSymbols::new(simd, plan),
            soft_bytes: SoftBytes::new(simd, plan),
            projector: if plan.estimator.has_short_projection {
                Projector::Short(Projection::new(simd, plan))
            } else {
                Projector::Long(Projection::new(simd, plan))
            },
            cells: Cells::new(simd, plan),
            has_short_weights: false,
            inv_noise: splat(simd, 0),
            channel: vec![zero; plan.subcarriers],
            weights: vec![Weight { axial: zero, diagonal: zero }; plan.subcarriers],
            taps: vec![zero; plan.taps],
        }
    }

    /// If there is one, it wants each cell's two priors as `TwoShorts`, shifted by so much.
    pub fn packed_prior_shift(&self, plan: &Plan) -> Option<u32> {
        plan.packed_prior_shift.filter(|_| self.soft_bytes.is_some())
    }

    /// With the weights as they are now.
    pub fn takes_short_cells(&self, plan: &Plan) -> bool {
        self.has_short_weights && plan.estimator.has_short_e_step
    }

    #[inline(always)]
    pub fn start(&mut self, plan: &Plan, spectrum: &[Pair<S>], counts: &mut Counts) {
        for (sum, cells) in self.channel.iter_mut().zip(spectrum.chunks_exact(plan.symbols)) {
            *sum = fold::onto_a_point(self.simd, plan, cells);
        }
        self.average(plan, plan.estimator.start_sum, plan.estimator.start, counts);
    }

    pub fn iterate(&mut self, plan: &Plan, spectrum: &[Pair<S>], priors: &[Lanes<S>], counts: &mut Counts) {
        self.sum_over_symbols(plan, spectrum, priors, counts);
        match &mut self.projector {
            Projector::Short(projection) => projection.run(plan, &mut self.channel, &mut self.taps, counts),
            Projector::Long(projection) => projection.run(plan, &mut self.channel, &mut self.taps, counts),
        }
    }

    pub fn iterate_without_projection(&mut self, plan: &Plan, spectrum: &[Pair<S>], counts: &mut Counts) {
        self.sum_over_symbols(plan, spectrum, &[], counts);
        self.average(plan, plan.estimator.sum, plan.estimator.start, counts);
    }

    fn sum_over_symbols(
        &mut self,
        plan: &Plan,
        spectrum: &[Pair<S>],
        priors: &[Lanes<S>],
        counts: &mut Counts,
    ) {
        self.weigh(plan, counts);
        let weights = &self.weights;
        if !self.takes_short_cells(plan) {
            assert!(plan.packed_prior_shift.is_none(), "the plan packs priors only beside short weights");
            let inputs = Inputs { plan, cells: self.cells.long(plan, spectrum), weights, priors };
            return self.soft_symbols.sum(&inputs, &mut self.channel, counts);
        }
        let inputs = Inputs { plan, cells: self.cells.short(plan, spectrum), weights, priors };
        match &self.soft_bytes {
            Some(soft_bytes) => soft_bytes.sum(&inputs, &mut self.channel, counts),
            None => self.soft_symbols.sum(&inputs, &mut self.channel, counts),
        }
    }

    pub fn average(&mut self, plan: &Plan, sum: ShiftPlan, mean: ShiftPlan, counts: &mut Counts) {
        let simd = self.simd;
        specialised!(simd, sum.is_plain() && mean.is_plain(), known => {
            let (mut sum, mut mean) = (sum.on(simd).knowing(known), mean.on(simd).knowing(known));
            let gain = splat(simd, plan.estimator.mean_gain);
            for value in &mut self.channel {
                *value = mean.complex(sum.complex(*value).scaled(gain));
            }
            sum.finish(counts);
            mean.finish(counts);
        });
    }

    /// Brings the weights up to date.
    pub fn weigh(&mut self, plan: &Plan, counts: &mut Counts) {
        let is_plain = plan.weight.is_plain() && plan.diagonal_weight.is_plain();
        specialised!(self.simd, is_plain, known => self.scale_by_inv_noise(known, plan, counts));
    }

    #[inline(always)]
    fn scale_by_inv_noise(&mut self, is_plain: bool, plan: &Plan, counts: &mut Counts) {
        let mut quantizer = plan.weight.on(self.simd).knowing(is_plain);
        let (inv_noise, shift) = (self.inv_noise, plan.weight_shift);
        let mut magnitudes = splat(self.simd, 0);
        for (weight, channel) in self.weights.iter_mut().zip(&self.channel) {
            weight.axial = quantizer.roomy(channel.scaled(inv_noise)).shifted(shift);
            magnitudes |= weight.axial.re.abs() | weight.axial.im.abs();
        }
        quantizer.finish(counts);
        if plan.tables.points.constellation.modulation.has_diagonals() {
            let mut quantizer = plan.diagonal_weight.on(self.simd).knowing(is_plain);
            let eighth = Pair::splat(self.simd, plan.phasors[1]);
            for weight in &mut self.weights {
                let axial = Pair { re: weight.axial.re >> shift, im: weight.axial.im >> shift };
                weight.diagonal = quantizer.roomy(axial.times(eighth)).shifted(shift);
                magnitudes |= weight.diagonal.re.abs() | weight.diagonal.im.abs();
            }
            quantizer.finish(counts);
        }
        self.has_short_weights = (magnitudes >> 15u32).simd_eq(0).all_true();
    }

    /// `points` has each subcarrier's.
    #[inline(always)]
    pub fn rotate(&mut self, plan: &Plan, points: &[Pair<S>], counts: &mut Counts) {
        let mut quantizer = plan.estimator.rotated.on(self.simd);
        for (channel, &point) in self.channel.iter_mut().zip(points) {
            *channel = quantizer.complex(channel.times_conj(point));
        }
        quantizer.finish(counts);
    }
}
