//! The E-step, summed over each subcarrier's cells: Σ Y·conj(the expected symbol).

use fearless_simd::prelude::*;

use super::couple::{Couple, CoupleNarrower, MOST_FOURS};
use super::demapper::{ByPoint, Weight, axis_llrs, axis_weights, eighths, eighths_of_labels, metrics};
use super::lanes::{Lanes, Pair, splat};
use super::lookup::Table;
use super::narrow::{Counts, specialised};
use super::plan::Plan;
use crate::air::Modulation;
use crate::number::Signal;

pub(super) struct SoftSymbols<S: Simd> {
    simd: S,
    tanh: Table<S>,
    exp: Table<S>,
    reciprocal: Table<S>,
}

/// What the E-step reads. `priors` is empty while they are uniform.
pub(super) struct Inputs<'a, S: Simd, C> {
    pub plan: &'a Plan,
    /// From [`prepared`].
    pub cells: &'a [C],
    pub weights: &'a [Weight<S>],
    pub priors: &'a [Lanes<S>],
}

/// The cells as the E-step takes them: Y, or for Gray QPSK (1 + j)·conj(Y), whose bits lie on the axes.
/// Fills `cells` if it is empty.
pub(super) fn prepared<'a, S: Simd, C: Couple<S>>(
    simd: S,
    plan: &Plan,
    spectrum: &[Pair<S>],
    cells: &'a mut Vec<C>,
) -> &'a [C] {
    let is_gray_qpsk = plan.tables.constellation.modulation == Modulation::GrayQpsk;
    if cells.is_empty() {
        simd.vectorize(
            #[inline(always)]
            || {
                for &y in spectrum {
                    cells.push(C::of(if is_gray_qpsk {
                        Pair { re: y.re + y.im, im: y.re - y.im }
                    } else {
                        y
                    }));
                }
            },
        );
    }
    cells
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

    pub fn sum<C: Couple<S>>(&self, inputs: &Inputs<S, C>, sums: &mut [Pair<S>], counts: &mut Counts) {
        let steps = &inputs.plan.estimator;
        // Long words get no plain copy, which would lengthen the build for the sake of rare formats.
        let has_plain_posterior =
            C::IS_PACKED && steps.posterior.is_plain() && steps.posterior.format.width < 8;
        let has_plain_bits = has_plain_posterior && self.tanh.is_plain();
        let has_plain_softmax = has_plain_posterior
            && self.exp.is_plain()
            && steps.probability.is_plain()
            && steps.soft.is_plain();
        let simd = self.simd;
        match inputs.plan.tables.constellation.modulation {
            Modulation::Bpsk => {
                specialised!(simd, has_plain_bits, is_plain => self.bpsk(is_plain, inputs, sums, counts))
            }
            Modulation::GrayQpsk => {
                specialised!(simd, has_plain_bits, is_plain => self.gray_qpsk(is_plain, inputs, sums, counts))
            }
            Modulation::NaturalQpsk => {
                specialised!(simd, has_plain_softmax, is_plain => self.softmax::<C, 2>(is_plain, inputs, sums, counts));
            }
            Modulation::Psk8 => {
                specialised!(simd, has_plain_softmax, is_plain => self.softmax::<C, 3>(is_plain, inputs, sums, counts));
            }
        }
    }

    /// Gives twice the sum.
    #[inline(always)]
    fn gray_qpsk<C: Couple<S>>(
        &self,
        is_plain: bool,
        inputs: &Inputs<S, C>,
        sums: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        let symbols = inputs.plan.symbols;
        let mut narrow = C::Narrower::new(self.simd, inputs.plan.estimator.posterior, is_plain);
        let tanh = self.tanh.lookup(is_plain).odd();
        let priors = inputs.priors.as_chunks::<2>().0;
        for (m, (sum, cells)) in sums.iter_mut().zip(inputs.cells.chunks_exact(symbols)).enumerate() {
            let weights = axis_weights(inputs.weights[m].axial);
            let mut total = Pair::zero(self.simd);
            // Two cells at a time, since short words' four bytes then fill a lane.
            let (twos, rest) = cells.as_chunks::<2>();
            let priors = priors.get(m * symbols..(m + 1) * symbols);
            for (n, [first, second]) in twos.iter().enumerate() {
                let mut llrs = [axis_llrs(first, weights), axis_llrs(second, weights)];
                if let Some(priors) = priors {
                    let [first, second] = &priors.as_chunks().0[n];
                    llrs = [with_priors(llrs[0], first), with_priors(llrs[1], second)];
                }
                let bits = narrow.look_up_four(llrs, &tanh);
                total = total.plus(first.times_conj(bits[0])).plus(second.times_conj(bits[1]));
                if n % MOST_FOURS == MOST_FOURS - 1 {
                    narrow.carry();
                }
            }
            if let [last] = rest {
                let mut llrs = axis_llrs(last, weights);
                if let Some([.., priors]) = priors {
                    llrs = with_priors(llrs, priors);
                }
                total = total.plus(last.times_conj(narrow.both(llrs).look_up(&tanh)));
            }
            *sum = Pair { re: total.re, im: -total.im };
            narrow.carry();
        }
        narrow.finish(counts);
    }

    /// A cell has one bit, so its couple's second word is zero.
    #[inline(always)]
    fn bpsk<C: Couple<S>>(
        &self,
        is_plain: bool,
        inputs: &Inputs<S, C>,
        sums: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        let (symbols, zero) = (inputs.plan.symbols, splat(self.simd, 0));
        let mut narrow = inputs.plan.estimator.posterior.on(self.simd).knowing(is_plain);
        let tanh = self.tanh.lookup(is_plain).odd();
        for (m, (sum, cells)) in sums.iter_mut().zip(inputs.cells.chunks_exact(symbols)).enumerate() {
            let weight = C::of(inputs.weights[m].axial);
            let mut total = Pair::zero(self.simd);
            for (n, y) in cells.iter().enumerate() {
                let z = y.dot(weight);
                let prior = inputs.priors.get(m * symbols + n).copied().unwrap_or(zero);
                let bit = tanh.at(narrow.real(z + z + prior));
                total = total.plus(y.times_conj(C::of(Pair { re: bit, im: zero })));
            }
            *sum = total;
        }
        narrow.finish(counts);
    }

    /// Takes the labels two at a time.
    #[inline(always)]
    fn softmax<C: Couple<S>, const BITS: usize>(
        &self,
        is_plain: bool,
        inputs: &Inputs<S, C>,
        sums: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        let (simd, plan, couples) = (self.simd, inputs.plan, 1 << (BITS - 1));
        let mut posterior = C::Narrower::new(simd, plan.estimator.posterior, is_plain);
        let mut probability = C::Narrower::new(simd, plan.estimator.probability, is_plain);
        let mut soft = C::Narrower::new(simd, plan.estimator.soft, is_plain);
        let (exp, reciprocal) = (self.exp.lookup(is_plain), self.reciprocal.lookup(false));
        let labels = eighths_of_labels(plan.tables.constellation, 0);
        let points = coupled_points::<S, C>(plan);
        let ones = C::spread(simd, C::constant([1, 1]));
        let priors = inputs.priors.as_chunks::<BITS>().0;

        for (m, (sum, cells)) in sums.iter_mut().zip(inputs.cells.chunks_exact(plan.symbols)).enumerate() {
            let weights = [C::of(inputs.weights[m].axial), C::of(inputs.weights[m].diagonal)];
            *sum = Pair::zero(simd);
            for (n, y) in cells.iter().enumerate() {
                let axial = y.times_conj(weights[0]);
                let diagonal = if BITS == 3 { y.times_conj(weights[1]) } else { axial };
                let metrics =
                    metrics::<S, BITS>(&eighths(axial, diagonal), &labels, priors.get(m * plan.symbols + n));
                let mut best = metrics[0];
                for &metric in &metrics[1..1 << BITS] {
                    best = best.max(metric);
                }

                let (mut shares, mut total) = ([ones; 4], splat(simd, 0));
                for (shares, &[a, b, c, d]) in
                    shares[..couples].as_chunks_mut().0.iter_mut().zip(metrics.as_chunks().0)
                {
                    let below_best =
                        [Pair { re: a - best, im: b - best }, Pair { re: c - best, im: d - best }];
                    *shares = posterior.look_up_four(below_best, &exp);
                    total += shares[0].dot(ones) + shares[1].dot(ones);
                }
                if n % (MOST_FOURS / 2) == MOST_FOURS / 2 - 1 {
                    posterior.carry();
                }

                let (normaliser, mut mean) = (reciprocal.at(total), Pair::zero(simd));
                for (&share, &[re, im]) in shares[..couples].iter().zip(&points) {
                    let share = probability.scaled(share, normaliser);
                    mean = mean.plus(Pair {
                        re: share.dot(C::spread(simd, re)),
                        im: share.dot(C::spread(simd, im)),
                    });
                }
                *sum = sum.plus(y.times_conj(soft.both(mean)));
            }
            posterior.carry();
            probability.carry();
            soft.carry();
        }
        posterior.finish(counts);
        probability.finish(counts);
        soft.finish(counts);
    }
}

#[inline(always)]
fn with_priors<S: Simd>(llrs: Pair<S>, &[re, im]: &[Lanes<S>; 2]) -> Pair<S> {
    llrs.plus(Pair { re, im })
}

/// For each two labels, their points' real parts and their imaginary parts.
fn coupled_points<S: Simd, C: Couple<S>>(plan: &Plan) -> [[C::Constant; 2]; 4] {
    let mut by_label = ByPoint::<[i32; 2]>::default();
    for (index, &point) in plan.points.iter().enumerate() {
        by_label[plan.tables.constellation.label(index)] = point;
    }
    std::array::from_fn(|k| {
        [0, 1].map(|part| C::constant([by_label[2 * k][part], by_label[2 * k + 1][part]]))
    })
}
