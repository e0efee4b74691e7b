//! The E-step: each cell's Y·conj(the expected symbol).

use fearless_simd::prelude::*;

use super::cells::{ByPoint, Inputs, axis_llrs, axis_weights, label_metrics, label_weights};
use super::lanes::{Lanes, Pair, splat};
use super::lookup::Table;
use super::plan::Plan;
use super::qam;
use super::quantizer::{Counts, specialised};
use super::terms::{Terms, Totals};
use super::word_pair::{PairQuantizer, WordPair};
use crate::air::Modulation;
use crate::number::Signal;

pub(super) struct SoftSymbols<S: Simd> {
    simd: S,
    tanh: Table<S>,
    exp: Table<S>,
    reciprocal: Table<S>,
}

impl<S: Simd> SoftSymbols<S> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        let (posterior, soft, tables) =
            (plan.formats[Signal::Posterior], plan.formats[Signal::Soft], &plan.tables);
        Self {
            simd,
            tanh: Table::new(simd, &tables.tanh, posterior, soft),
            exp: Table::new(simd, &tables.exp, posterior, soft),
            reciprocal: Table::new(simd, &tables.reciprocal, soft, soft),
        }
    }

    pub fn sum<C: WordPair<S>>(&self, inputs: &Inputs<S, C>, sums: &mut [Pair<S>], counts: &mut Counts) {
        let simd = self.simd;
        match inputs.plan.constellation().modulation {
            Modulation::Bpsk => {
                // Long words get no plain copy, which would lengthen the build for the sake of rare formats.
                let is_plain =
                    C::IS_PACKED && inputs.plan.estimator.posterior.is_plain() && self.tanh.is_plain();
                specialised!(simd, is_plain, known => self.bpsk(known, inputs, &mut Totals::new(simd, sums), counts));
            }
            Modulation::GrayQpsk => simd.vectorize(
                #[inline(always)]
                || self.gray_qpsk(inputs, &mut Totals::new(simd, sums), counts),
            ),
            Modulation::NaturalQpsk => simd.vectorize(
                #[inline(always)]
                || self.softmax::<C, 2>(inputs, &mut Totals::new(simd, sums), counts),
            ),
            Modulation::Psk8 => simd.vectorize(
                #[inline(always)]
                || self.softmax::<C, 3>(inputs, &mut Totals::new(simd, sums), counts),
            ),
            Modulation::Qam => unreachable!("QAM takes gradient steps"),
        }
    }

    /// For the gradient steps. `is_plain` is as a `specialised!` kernel knows it.
    #[inline(always)]
    pub fn give_terms(
        &self,
        is_plain: bool,
        inputs: &Inputs<S, Pair<S>>,
        energies: &[Lanes<S>],
        terms: &mut impl Terms<S>,
        counts: &mut Counts,
    ) {
        let (constellation, tanh) = (inputs.plan.constellation(), self.tanh.lookup(false).odd());
        match (constellation.modulation, constellation.bits) {
            (Modulation::Bpsk, _) => self.bpsk(false, inputs, terms, counts),
            (Modulation::GrayQpsk, _) => self.gray_qpsk(inputs, terms, counts),
            (Modulation::NaturalQpsk, _) => self.softmax::<_, 2>(inputs, terms, counts),
            (Modulation::Psk8, _) => self.softmax::<_, 3>(inputs, terms, counts),
            (Modulation::Qam, 4) => qam::give_terms::<S, 2>(is_plain, inputs, energies, tanh, terms, counts),
            (Modulation::Qam, _) => qam::give_terms::<S, 3>(is_plain, inputs, energies, tanh, terms, counts),
        }
    }

    #[inline(always)]
    fn gray_qpsk<C: WordPair<S>>(
        &self,
        inputs: &Inputs<S, C>,
        terms: &mut impl Terms<S>,
        counts: &mut Counts,
    ) {
        let mut quantizer = C::Quantizer::new(self.simd, inputs.plan.estimator.posterior, false);
        let tanh = self.tanh.lookup(false).odd();
        for (run, weight) in inputs.weights.iter().enumerate() {
            let weights = axis_weights(weight.axial);
            let (cells, priors) = inputs.of_run::<2>(run);
            for (n, cell) in cells.iter().enumerate() {
                let mut llrs = axis_llrs(cell, weights);
                if let Some(&[re, im]) = priors.get(n) {
                    llrs = llrs.plus(Pair { re, im });
                }
                let conjugate = cell.times_conj(quantizer.both(llrs).look_up(&tanh));
                terms.add(Pair { re: conjugate.re, im: -conjugate.im }, None);
            }
            terms.end_run();
            quantizer.carry();
        }
        quantizer.finish(counts);
    }

    /// A cell has one bit, so its pair's second word is zero.
    #[inline(always)]
    fn bpsk<C: WordPair<S>>(
        &self,
        is_plain: bool,
        inputs: &Inputs<S, C>,
        terms: &mut impl Terms<S>,
        counts: &mut Counts,
    ) {
        let zero = splat(self.simd, 0);
        let mut quantizer = inputs.plan.estimator.posterior.on(self.simd).knowing(is_plain);
        let tanh = self.tanh.lookup(is_plain).odd();
        for (run, weight) in inputs.weights.iter().enumerate() {
            let weight = C::of(weight.axial);
            let (cells, priors) = inputs.of_run::<1>(run);
            for (n, y) in cells.iter().enumerate() {
                let z = y.dot(weight);
                let [prior] = priors.get(n).copied().unwrap_or([zero]);
                let bit = tanh.at(quantizer.real(z + z + prior));
                terms.add(y.times_conj(C::of(Pair { re: bit, im: zero })), None);
            }
            terms.end_run();
        }
        quantizer.finish(counts);
    }

    /// Takes the labels two at a time.
    #[inline(always)]
    fn softmax<C: WordPair<S>, const BITS: usize>(
        &self,
        inputs: &Inputs<S, C>,
        terms: &mut impl Terms<S>,
        counts: &mut Counts,
    ) {
        let (simd, plan, pairs) = (self.simd, inputs.plan, 1 << (BITS - 1));
        let mut posterior = C::Quantizer::new(simd, plan.estimator.posterior, false);
        let mut probability = C::Quantizer::new(simd, plan.estimator.probability, false);
        let mut soft = C::Quantizer::new(simd, plan.estimator.soft, false);
        let (exp, reciprocal) = (self.exp.lookup(false), self.reciprocal.lookup(false));
        let points = paired_points::<S, C>(plan);
        let ones = C::spread(simd, &C::constant([1, 1]));

        for (run, weight) in inputs.weights.iter().enumerate() {
            let weights = label_weights::<S, C, BITS>(weight, plan.constellation(), 0);
            let (cells, priors) = inputs.of_run::<BITS>(run);
            for (n, &y) in cells.iter().enumerate() {
                let metrics = label_metrics(y, &weights, priors.get(n));
                let mut best = metrics[0];
                for &metric in &metrics[1..1 << BITS] {
                    best = best.max(metric);
                }

                let (mut shares, mut total) = ([ones; 4], splat(simd, 0));
                for (share, &[a, b]) in shares[..pairs].iter_mut().zip(metrics.as_chunks().0) {
                    *share = posterior.both(Pair { re: a - best, im: b - best }).look_up(&exp);
                    total += share.dot(ones);
                }

                let (normaliser, mut mean) = (reciprocal.at(total), Pair::zero(simd));
                for (&share, [re, im]) in shares[..pairs].iter().zip(&points) {
                    let share = probability.scaled(share, normaliser);
                    mean = mean.plus(Pair {
                        re: share.dot(C::spread(simd, re)),
                        im: share.dot(C::spread(simd, im)),
                    });
                }
                terms.add(y.times_conj(soft.both(mean)), None);
            }
            terms.end_run();
            posterior.carry();
            probability.carry();
            soft.carry();
        }
        posterior.finish(counts);
        probability.finish(counts);
        soft.finish(counts);
    }
}

/// For each two labels, their points' real parts and their imaginary parts.
fn paired_points<S: Simd, C: WordPair<S>>(plan: &Plan) -> [[C::Constant; 2]; 4] {
    let mut by_label = ByPoint::<[i32; 2]>::default();
    for (index, &point) in plan.points.iter().enumerate() {
        by_label[plan.constellation().label(index)] = point;
    }
    std::array::from_fn(|k| {
        [0, 1].map(|part| C::constant([by_label[2 * k][part], by_label[2 * k + 1][part]]))
    })
}
