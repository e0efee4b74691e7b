//! The E-step where posteriors and table entries are bytes, as they are by default. It equals `soft_symbol`.

use std::iter::Zip;
use std::ops::Range;
use std::slice::Iter;

use fearless_simd::prelude::*;

use super::cells::{ByPoint, Inputs, axis_llrs, axis_weights, label_priors};
use super::couple::{Couple, CoupleNarrower, Packed, PackedNarrower};
use super::lanes::{Lanes, Pair, splat};
use super::lookup::{Lookup, Reciprocal, Table};
use super::narrow::{Counts, LaneNarrower};
use super::pack::{FourBytes, TwoShorts};
use super::plan::Plan;
use crate::air::{Constellation, Modulation};
use crate::number::Signal;

/// At most so many symbols go through each step of a kernel in turn. All steps in one loop would make a chain
/// too long for the CPU to overlap with the next symbol's.
const RUN: usize = 32;

enum Kernel {
    GrayQpsk,
    Softmax(Reciprocal),
}

pub(super) struct SoftBytes<S: Simd> {
    simd: S,
    kernel: Kernel,
    /// tanh or exp.
    table: Table<S>,
    /// If there is one, it wants each cell's two priors as [`TwoShorts`], shifted by so much.
    pub packed_prior_shift: Option<u32>,
}

impl<S: Simd> SoftBytes<S> {
    /// `None` for other formats, and for BPSK, which has too few words in a cell to gain.
    pub fn new(simd: S, plan: &Plan) -> Option<Self> {
        let Plan { formats, tables, estimator, .. } = plan;
        let (posterior, soft) = (formats[Signal::Posterior], formats[Signal::Soft]);
        let (kernel, entries) = match tables.constellation.modulation {
            Modulation::GrayQpsk => (Kernel::GrayQpsk, &tables.tanh),
            Modulation::NaturalQpsk | Modulation::Psk8
                if estimator.probability.always_fits
                    && estimator.probability.is_plain()
                    && estimator.soft.is_plain() =>
            {
                (Kernel::Softmax(Reciprocal::new(&tables.reciprocal, soft)?), &tables.exp)
            }
            _ => return None,
        };
        let table = Table::new(simd, entries, posterior, soft);
        // A value that saturates at a byte must still be beyond the format.
        let takes_bytes = estimator.posterior.is_plain() && posterior.width < 8 && table.is_plain();
        takes_bytes.then_some(Self { simd, kernel, table, packed_prior_shift: plan.packed_prior_shift })
    }

    pub fn sum(&self, inputs: &Inputs<S, Packed<S>>, sums: &mut [Pair<S>], counts: &mut Counts) {
        match &self.kernel {
            Kernel::GrayQpsk => self.simd.vectorize(
                #[inline(always)]
                || self.gray_qpsk(inputs, sums, counts),
            ),
            Kernel::Softmax(reciprocal) if inputs.plan.points.len() == 4 => self.simd.vectorize(
                #[inline(always)]
                || self.softmax::<2, 1>(reciprocal, inputs, sums, counts),
            ),
            Kernel::Softmax(reciprocal) => self.simd.vectorize(
                #[inline(always)]
                || self.softmax::<3, 2>(reciprocal, inputs, sums, counts),
            ),
        }
    }

    /// Gives twice the sum. It takes two subcarriers at a time, whose four posteriors fill a lane; their number is even.
    #[inline(always)]
    fn gray_qpsk(&self, inputs: &Inputs<S, Packed<S>>, sums: &mut [Pair<S>], counts: &mut Counts) {
        let (simd, symbols) = (self.simd, inputs.plan.symbols);
        let mut posteriors = Posteriors::new(simd, inputs.plan, &self.table);
        let mut bits = [FourBytes::splat(simd, [0; 4]); RUN];
        let packs_priors = self.packed_prior_shift.is_some();
        let run = inputs.plan.estimator.cells_of_bytes.clamp(1, RUN);
        for first in (0..symbols).step_by(run) {
            let own = first..symbols.min(first + run);
            let bits = &mut bits[..own.len()];
            let mut priors = inputs.priors.chunks_exact(if packs_priors { 2 * symbols } else { 4 * symbols });
            let subcarriers = sums.as_chunks_mut::<2>().0.iter_mut().zip(inputs.weights.as_chunks::<2>().0);
            for ((sums, weights), cells) in subcarriers.zip(inputs.cells.chunks_exact(2 * symbols)) {
                let weights = [axis_weights(weights[0].axial), axis_weights(weights[1].axial)];
                let cells = side_by_side(cells, &own);
                let (long, outputs) = (&posteriors.long, bits.iter_mut().zip(cells.clone()));
                match priors.next() {
                    None => {
                        for (bits, cells) in outputs {
                            *bits = FourBytes::of(rounded(long, gray_llrs(cells, weights)));
                        }
                    }
                    Some(priors) if packs_priors => {
                        for ((bits, cells), (a, b)) in outputs.zip(side_by_side(priors, &own)) {
                            let [lower, upper] = rounded(long, gray_llrs(cells, weights));
                            *bits = FourBytes::of([with_packed(lower, *a), with_packed(upper, *b)]);
                        }
                    }
                    Some(priors) => {
                        for ((bits, cells), (a, b)) in
                            outputs.zip(side_by_side(priors.as_chunks::<2>().0, &own))
                        {
                            let llrs = gray_llrs(cells, weights);
                            let sums = [llrs[0] + a[0], llrs[1] + a[1], llrs[2] + b[0], llrs[3] + b[1]];
                            *bits = FourBytes::of(rounded(long, sums));
                        }
                    }
                }
                for bits in &mut *bits {
                    let (words, magnitudes) = posteriors.entries(*bits);
                    *bits = magnitudes.with_signs(words);
                }
                posteriors.carry();

                let mut totals = [Pair::zero(simd); 2];
                for (&bits, cells) in bits.iter().zip(cells) {
                    let [lower, upper] = gray_terms(cells, bits);
                    totals = [totals[0].plus(lower), totals[1].plus(upper)];
                }
                for (sum, total) in sums.iter_mut().zip(totals) {
                    let total = Pair { re: total.re >> 8u32, im: total.im >> 8u32 };
                    *sum = if first == 0 { total } else { sum.plus(total) };
                }
            }
        }
        counts.add(Signal::Posterior, posteriors.overflows);
    }

    /// The points go round the circle, four to each of the `FOURS` vectors. The second half of them are the
    /// first half's opposites.
    #[inline(always)]
    fn softmax<const BITS: usize, const FOURS: usize>(
        &self,
        reciprocal: &Reciprocal,
        inputs: &Inputs<S, Packed<S>>,
        sums: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        let (simd, plan, order) = (self.simd, inputs.plan, 1 << BITS);
        let mut posteriors = Posteriors::new(simd, plan, &self.table);
        let mut means = Means::<S, FOURS>::new(simd, plan);
        let reciprocal = *reciprocal;
        let labels: ByPoint<usize> = std::array::from_fn(|point| plan.tables.constellation.label(point));
        let mut shares = [[FourBytes::splat(simd, [0; 4]); FOURS]; RUN];
        let mut normalisers = [splat(simd, 0); RUN];

        for (m, (sum, weight)) in sums.iter_mut().zip(inputs.weights).enumerate() {
            let mut weights = [Packed::of(weight.axial); 4];
            for (point, own) in weights[..order / 2].iter_mut().enumerate() {
                *own = weight.towards(point, order);
            }
            let weights = &weights[..order / 2];
            let (cells, priors) = inputs.of_subcarrier::<BITS>(m);
            let mut total = Pair::zero(simd);
            for (run, cells) in cells.chunks(RUN).enumerate() {
                if priors.is_empty() {
                    for (shares, &y) in shares.iter_mut().zip(cells) {
                        *shares = posteriors.of_uniform_points(y, weights);
                    }
                } else {
                    for ((shares, &y), priors) in shares.iter_mut().zip(cells).zip(&priors[run * RUN..]) {
                        *shares = posteriors.of_points(y, weights, &label_priors::<S, BITS>(priors), &labels);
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
}

/// These symbols of two subcarriers that follow each other in `both`.
#[inline(always)]
fn side_by_side<'a, T>(both: &'a [T], symbols: &Range<usize>) -> Zip<Iter<'a, T>, Iter<'a, T>> {
    let (lower, upper) = both.split_at(both.len() / 2);
    lower[symbols.clone()].iter().zip(&upper[symbols.clone()])
}

#[inline(always)]
fn gray_llrs<S: Simd>(cells: (&Packed<S>, &Packed<S>), weights: [[Packed<S>; 2]; 2]) -> [Lanes<S>; 4] {
    let (lower, upper) = (axis_llrs(cells.0, weights[0]), axis_llrs(cells.1, weights[1]));
    [lower.re, lower.im, upper.re, upper.im]
}

#[inline(always)]
fn with_packed<S: Simd>(TwoShorts(llrs): TwoShorts<S>, priors: Lanes<S>) -> TwoShorts<S> {
    TwoShorts(llrs.saturating_add(priors.bitcast::<S::i16s>()))
}

/// 256 times what each cell adds to its sum.
#[inline(always)]
fn gray_terms<S: Simd>(cells: (&Packed<S>, &Packed<S>), bits: FourBytes<S>) -> [Pair<S>; 2] {
    let turned = bits.with_signs(FourBytes::splat(bits.0.token(), [-1, 1, -1, 1]));
    [
        Pair {
            re: cells.0.dot(Packed(bits.halves_times_256([0, 1]))),
            im: cells.0.dot(Packed(turned.halves_times_256([1, 0]))),
        },
        Pair {
            re: cells.1.dot(Packed(bits.halves_times_256([2, 3]))),
            im: cells.1.dot(Packed(turned.halves_times_256([3, 2]))),
        },
    ]
}

/// Narrows posteriors four at a time, and looks them up.
struct Posteriors<'a, S: Simd> {
    long: LaneNarrower<S>,
    tiny: LaneNarrower<S, S::i8s>,
    table: Lookup<'a, S>,
    overflows: Lanes<S>,
}

impl<'a, S: Simd> Posteriors<'a, S> {
    #[inline(always)]
    fn new(simd: S, plan: &Plan, table: &'a Table<S>) -> Self {
        let narrowing = plan.estimator.posterior;
        Self {
            long: narrowing.on(simd),
            tiny: narrowing.on_vectors(simd),
            table: table.lookup(true),
            overflows: splat(simd, 0),
        }
    }

    /// The words, and the entries of their magnitudes.
    #[inline(always)]
    fn entries(&mut self, rounded: FourBytes<S>) -> (FourBytes<S>, FourBytes<S>) {
        let words = self.tiny.clamp(rounded.0);
        (FourBytes(words), FourBytes(self.table.at(words)))
    }

    /// Must come before a byte's count overflows.
    #[inline(always)]
    fn carry(&mut self) {
        self.overflows += FourBytes::<S>(self.tiny.take_overflows()).total();
    }

    /// Each point's log posterior less the best one's, rounded.
    #[inline(always)]
    fn of_uniform_points<const FOURS: usize>(
        &self,
        y: Packed<S>,
        weights: &[Packed<S>],
    ) -> [FourBytes<S>; FOURS] {
        let mut metrics = [y.dot(weights[0]); Constellation::MAX_ORDER];
        let mut best = metrics[0].abs();
        for (point, &weight) in weights.iter().enumerate() {
            let likelihood = y.dot(weight);
            (metrics[point], metrics[weights.len() + point]) = (likelihood, -likelihood);
            best = best.max(likelihood.abs());
        }
        self.below(best, &metrics)
    }

    /// The same with priors, which go by label.
    #[inline(always)]
    fn of_points<const FOURS: usize>(
        &self,
        y: Packed<S>,
        weights: &[Packed<S>],
        priors: &ByPoint<Lanes<S>>,
        labels: &ByPoint<usize>,
    ) -> [FourBytes<S>; FOURS] {
        let mut metrics = *priors;
        let mut best = splat(priors[0].token(), i32::MIN);
        for (point, &weight) in weights.iter().enumerate() {
            let (likelihood, opposite) = (y.dot(weight), weights.len() + point);
            metrics[point] = priors[labels[point] % Constellation::MAX_ORDER] + likelihood;
            metrics[opposite] = priors[labels[opposite] % Constellation::MAX_ORDER] - likelihood;
            best = best.max(metrics[point].max(metrics[opposite]));
        }
        self.below(best, &metrics)
    }

    #[inline(always)]
    fn below<const FOURS: usize>(
        &self,
        best: Lanes<S>,
        metrics: &ByPoint<Lanes<S>>,
    ) -> [FourBytes<S>; FOURS] {
        let long = self.long.less(best);
        let mut fours = [FourBytes::splat(best.token(), [0; 4]); FOURS];
        for (four, &metrics) in fours.iter_mut().zip(metrics.as_chunks().0) {
            *four = FourBytes::of(rounded(&long, metrics));
        }
        fours
    }
}

#[inline(always)]
fn rounded<S: Simd>(long: &LaneNarrower<S>, [a, b, c, d]: [Lanes<S>; 4]) -> [TwoShorts<S>; 2] {
    [
        TwoShorts::of([long.round_plainly(a), long.round_plainly(b)]),
        TwoShorts::of([long.round_plainly(c), long.round_plainly(d)]),
    ]
}

/// From the points' shares to the expected symbol.
struct Means<S: Simd, const FOURS: usize> {
    probability: LaneNarrower<S, S::i16s>,
    soft: PackedNarrower<S>,
    /// For each two points of the first half, their real parts and their imaginary parts.
    points: [[Packed<S>; 2]; FOURS],
}

impl<S: Simd, const FOURS: usize> Means<S, FOURS> {
    #[inline(always)]
    fn new(simd: S, plan: &Plan) -> Self {
        let mut points = [[Packed::of(Pair::zero(simd)); 2]; FOURS];
        for (parts, [first, second]) in points.iter_mut().zip(plan.points.as_chunks().0) {
            for (part, couple) in parts.iter_mut().enumerate() {
                *couple = Packed::of(Pair::splat(simd, [first[part], second[part]]));
            }
        }
        let soft = PackedNarrower::new(simd, plan.estimator.soft, true);
        Self { probability: plan.estimator.probability.on_vectors(simd), soft, points }
    }

    #[inline(always)]
    fn of(&mut self, shares: &[FourBytes<S>; FOURS], normaliser: Lanes<S>) -> Packed<S> {
        let gain = Packed::<S>::of(Pair { re: normaliser, im: normaliser }).0;
        let mut mean = Pair::zero(normaliser.token());
        for (couple, &[re, im]) in self.points.iter().enumerate() {
            let own = self.probabilities(shares, couple, gain);
            let excess = Packed(own - self.probabilities(shares, FOURS + couple, gain));
            mean = mean.plus(Pair { re: excess.dot(re), im: excess.dot(im) });
        }
        self.soft.both(mean)
    }

    #[inline(always)]
    fn probabilities(&self, shares: &[FourBytes<S>; FOURS], couple: usize, gain: S::i16s) -> S::i16s {
        let first = 2 * (couple % 2);
        self.probability.round_plainly(shares[couple / 2].halves([first, first + 1]) * gain)
    }
}
