//! The E-step, summed over each subcarrier's cells: Σ Y·conj(the expected symbol).

use fearless_simd::prelude::*;

use super::demapper::{Weight, metrics};
use super::lanes::{Counts, Lanes, Pair, splat};
use super::lookup::Lookup;
use super::plan::Plan;
use crate::air::Modulation;
use crate::number::Signal;

pub(super) struct SoftSymbols<S: Simd> {
    simd: S,
    tanh: Lookup<S>,
    exp: Lookup<S>,
    reciprocal: Lookup<S>,
}

/// What the E-step reads. `priors` is empty while they are uniform.
pub(super) struct Inputs<'a, S: Simd> {
    pub spectrum: &'a [Pair<S>],
    pub weights: &'a [Weight<S>],
    pub priors: &'a [Lanes<S>],
}

impl<S: Simd> SoftSymbols<S> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        let (posterior, soft, tables) =
            (plan.formats[Signal::Posterior], plan.formats[Signal::Soft], &plan.tables);
        Self {
            simd,
            tanh: Lookup::new(simd, &tables.tanh, posterior, soft),
            exp: Lookup::new(simd, &tables.exp, posterior, soft),
            reciprocal: Lookup::new(simd, &tables.reciprocal, soft, soft),
        }
    }

    pub fn sum(&self, plan: &Plan, inputs: &Inputs<S>, sums: &mut [Pair<S>], counts: &mut Counts) {
        match plan.tables.constellation.modulation {
            Modulation::Bpsk => self.simd.vectorize(
                #[inline(always)]
                || self.bpsk(plan, inputs, sums, counts),
            ),
            Modulation::GrayQpsk => self.simd.vectorize(
                #[inline(always)]
                || self.gray_qpsk(plan, inputs, sums, counts),
            ),
            Modulation::NaturalQpsk | Modulation::Psk8 => self.simd.vectorize(
                #[inline(always)]
                || self.softmax(plan, inputs, sums, counts),
            ),
        }
    }

    #[inline(always)]
    fn soft_bit(&self, posterior: Lanes<S>) -> Lanes<S> {
        let (magnitude, zero) = (self.tanh.at(posterior), splat(self.simd, 0));
        posterior.simd_lt(zero).select(zero - magnitude, magnitude)
    }

    /// Gives twice the sum. Y times each soft bit is summed first, and the symbol formed after.
    #[inline(always)]
    fn gray_qpsk(&self, plan: &Plan, inputs: &Inputs<S>, sums: &mut [Pair<S>], counts: &mut Counts) {
        let (mut narrow, priors) = (plan.estimator.posterior.on(self.simd), inputs.priors.as_chunks::<2>().0);
        for (m, (sum, cells)) in sums.iter_mut().zip(inputs.spectrum.chunks_exact(plan.symbols)).enumerate() {
            let weight = inputs.weights[m].diagonal;
            let (mut first, mut second) = (Pair::zero(self.simd), Pair::zero(self.simd));
            for (n, y) in cells.iter().enumerate() {
                let mut llrs = [y.re * weight.re + y.im * weight.im, y.re * weight.im - y.im * weight.re];
                if let Some(priors) = priors.get(m * plan.symbols + n) {
                    llrs = [llrs[0] + priors[0], llrs[1] + priors[1]];
                }
                first = first.plus(y.scaled(self.soft_bit(narrow.real(llrs[0]))));
                second = second.plus(y.scaled(self.soft_bit(narrow.real(llrs[1]))));
            }
            let (along, across) = (first.plus(second), first.minus(second));
            *sum = Pair { re: along.re + across.im, im: along.im - across.re };
        }
        narrow.finish(counts);
    }

    #[inline(always)]
    fn bpsk(&self, plan: &Plan, inputs: &Inputs<S>, sums: &mut [Pair<S>], counts: &mut Counts) {
        let mut narrow = plan.estimator.posterior.on(self.simd);
        for (m, (sum, cells)) in sums.iter_mut().zip(inputs.spectrum.chunks_exact(plan.symbols)).enumerate() {
            *sum = Pair::zero(self.simd);
            for (n, y) in cells.iter().enumerate() {
                let z = y.times_conj(inputs.weights[m].axial).re;
                let prior = inputs.priors.get(m * plan.symbols + n).copied().unwrap_or(splat(self.simd, 0));
                *sum = sum.plus(y.scaled(self.soft_bit(narrow.real(z + z + prior))));
            }
        }
        narrow.finish(counts);
    }

    #[inline(always)]
    fn softmax(&self, plan: &Plan, inputs: &Inputs<S>, sums: &mut [Pair<S>], counts: &mut Counts) {
        let (simd, constellation, steps) = (self.simd, plan.tables.constellation, &plan.estimator);
        let (mut posterior, mut probability, mut soft) =
            (steps.posterior.on(simd), steps.probability.on(simd), steps.soft.on(simd));
        for (m, (sum, cells)) in sums.iter_mut().zip(inputs.spectrum.chunks_exact(plan.symbols)).enumerate() {
            *sum = Pair::zero(simd);
            for (n, &y) in cells.iter().enumerate() {
                let first_bit = (m * plan.symbols + n) * constellation.bits;
                let priors = inputs.priors.get(first_bit..first_bit + constellation.bits).unwrap_or(&[]);
                let shares =
                    &mut metrics(constellation, y, &inputs.weights[m], 0, priors)[..constellation.order];
                let (mut best, mut total) = (shares[0], splat(simd, 0));
                for &metric in &*shares {
                    best = best.max(metric);
                }
                for share in &mut *shares {
                    *share = self.exp.at(posterior.real(*share - best));
                    total += *share;
                }
                let (normaliser, mut mean) = (self.reciprocal.at(total), Pair::zero(simd));
                for (&share, &point) in shares.iter().zip(&plan.points) {
                    mean = mean.plus(Pair::splat(simd, point).scaled(probability.real(share * normaliser)));
                }
                *sum = sum.plus(y.times_conj(soft.complex(mean)));
            }
        }
        posterior.finish(counts);
        probability.finish(counts);
        soft.finish(counts);
    }
}
