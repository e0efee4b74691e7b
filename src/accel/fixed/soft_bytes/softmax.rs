//! Natural QPSK and 8PSK, where each point is weighed by its own posterior.

use fearless_simd::prelude::*;

use super::posteriors::{Posteriors, RUN, rounded};
use crate::accel::fixed::cells::{ByPoint, Inputs, label_priors};
use crate::accel::fixed::lanes::{Lanes, Pair, splat};
use crate::accel::fixed::lookup::{Reciprocal, Table};
use crate::accel::fixed::pack::FourBytes;
use crate::accel::fixed::plan::Plan;
use crate::accel::fixed::quantizer::{Counts, LaneQuantizer};
use crate::accel::fixed::word_pair::{Packed, PackedQuantizer, PairQuantizer, WordPair};
use crate::air::Constellation;
use crate::number::Signal;

/// The points go round the circle, four to each of the `FOURS` vectors. The second half of them are the
/// first half's opposites.
#[inline(always)]
pub(super) fn sum<S: Simd, const BITS: usize, const FOURS: usize>(
    simd: S,
    exp: &Table<S>,
    reciprocal: Reciprocal,
    inputs: &Inputs<S, Packed<S>>,
    sums: &mut [Pair<S>],
    counts: &mut Counts,
) {
    let (plan, order) = (inputs.plan, 1 << BITS);
    let mut posteriors = Posteriors::new(simd, plan, exp);
    let mut means = Means::<S, FOURS>::new(simd, plan);
    let labels: ByPoint<usize> = std::array::from_fn(|point| plan.constellation().label(point));
    let mut shares = [[FourBytes::splat(simd, [0; 4]); FOURS]; RUN];
    let mut normalisers = [splat(simd, 0); RUN];

    for (m, (sum, weight)) in sums.iter_mut().zip(inputs.weights).enumerate() {
        let mut weights = [Packed::of(weight.axial); 4];
        for (point, own) in weights[..order / 2].iter_mut().enumerate() {
            *own = weight.towards(point, order);
        }
        let weights = &weights[..order / 2];
        let (cells, priors) = inputs.of_run::<BITS>(m);
        let mut total = Pair::zero(simd);
        for (run, cells) in cells.chunks(RUN).enumerate() {
            if priors.is_empty() {
                for (shares, &y) in shares.iter_mut().zip(cells) {
                    *shares = of_uniform_points(&posteriors.long, y, weights);
                }
            } else {
                for ((shares, &y), priors) in shares.iter_mut().zip(cells).zip(&priors[run * RUN..]) {
                    *shares =
                        of_points(&posteriors.long, y, weights, &label_priors::<S, BITS>(priors), &labels);
                }
            }
            for (shares, normaliser) in shares[..cells.len()].iter_mut().zip(&mut normalisers) {
                let mut added = FourBytes::splat(simd, [0; 4]);
                for share in shares {
                    *share = posteriors.entries(*share).1;
                    added.0 += share.0;
                }
                *normaliser = added.total();
            }
            for normaliser in &mut normalisers[..cells.len()] {
                *normaliser = reciprocal.at::<S>(*normaliser);
            }
            for ((y, shares), &normaliser) in cells.iter().zip(&shares).zip(&normalisers) {
                total = total.plus(y.times_conj(means.of(shares, normaliser)));
            }
            posteriors.carry();
            means.soft.carry();
        }
        *sum = total;
    }
    counts.add(Signal::Posterior, posteriors.overflows);
    means.soft.finish(counts);
}

/// Each point's log posterior less the best one's, rounded.
#[inline(always)]
fn of_uniform_points<S: Simd, const FOURS: usize>(
    long: &LaneQuantizer<S>,
    y: Packed<S>,
    weights: &[Packed<S>],
) -> [FourBytes<S>; FOURS] {
    let mut metrics = [y.dot(weights[0]); Constellation::MAX_PSK_ORDER];
    let mut best = metrics[0].abs();
    for (point, &weight) in weights.iter().enumerate() {
        let likelihood = y.dot(weight);
        (metrics[point], metrics[weights.len() + point]) = (likelihood, -likelihood);
        best = best.max(likelihood.abs());
    }
    below(long, best, &metrics)
}

/// The same with priors, which go by label.
#[inline(always)]
fn of_points<S: Simd, const FOURS: usize>(
    long: &LaneQuantizer<S>,
    y: Packed<S>,
    weights: &[Packed<S>],
    priors: &ByPoint<Lanes<S>>,
    labels: &ByPoint<usize>,
) -> [FourBytes<S>; FOURS] {
    let mut metrics = *priors;
    let mut best = splat(priors[0].token(), i32::MIN);
    for (point, &weight) in weights.iter().enumerate() {
        let (likelihood, opposite) = (y.dot(weight), weights.len() + point);
        metrics[point] = priors[labels[point] % Constellation::MAX_PSK_ORDER] + likelihood;
        metrics[opposite] = priors[labels[opposite] % Constellation::MAX_PSK_ORDER] - likelihood;
        best = best.max(metrics[point].max(metrics[opposite]));
    }
    below(long, best, &metrics)
}

#[inline(always)]
fn below<S: Simd, const FOURS: usize>(
    long: &LaneQuantizer<S>,
    best: Lanes<S>,
    metrics: &ByPoint<Lanes<S>>,
) -> [FourBytes<S>; FOURS] {
    let long = long.less(best);
    let mut fours = [FourBytes::splat(best.token(), [0; 4]); FOURS];
    for (four, &metrics) in fours.iter_mut().zip(metrics.as_chunks().0) {
        *four = FourBytes::of(rounded(&long, metrics));
    }
    fours
}

/// From the points' shares to the expected symbol.
struct Means<S: Simd, const FOURS: usize> {
    probability: LaneQuantizer<S, S::i16s>,
    soft: PackedQuantizer<S>,
    /// For each two points of the first half, their real parts and their imaginary parts.
    points: [[Packed<S>; 2]; FOURS],
}

impl<S: Simd, const FOURS: usize> Means<S, FOURS> {
    #[inline(always)]
    fn new(simd: S, plan: &Plan) -> Self {
        let mut points = [[Packed::of(Pair::zero(simd)); 2]; FOURS];
        for (parts, [first, second]) in points.iter_mut().zip(plan.points.as_chunks().0) {
            for (part, pair) in parts.iter_mut().enumerate() {
                *pair = Packed::of(Pair::splat(simd, [first[part], second[part]]));
            }
        }
        let soft = PackedQuantizer::new(simd, plan.estimator.soft, true);
        Self { probability: plan.estimator.probability.on_vectors(simd), soft, points }
    }

    #[inline(always)]
    fn of(&mut self, shares: &[FourBytes<S>; FOURS], normaliser: Lanes<S>) -> Packed<S> {
        let gain = Packed::<S>::of(Pair { re: normaliser, im: normaliser }).0;
        let mut mean = Pair::zero(normaliser.token());
        for (pair, &[re, im]) in self.points.iter().enumerate() {
            let own = self.probabilities(shares, pair, gain);
            let excess = Packed(own - self.probabilities(shares, FOURS + pair, gain));
            mean = mean.plus(Pair { re: excess.dot(re), im: excess.dot(im) });
        }
        self.soft.both(mean)
    }

    #[inline(always)]
    fn probabilities(&self, shares: &[FourBytes<S>; FOURS], pair: usize, gain: S::i16s) -> S::i16s {
        let first = 2 * (pair % 2);
        self.probability.round_plainly(shares[pair / 2].halves([first, first + 1]) * gain)
    }
}
