//! The spectrum as the E-step and the demapper take it, and the weights that they multiply it by.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Pair, splat};
use super::plan::Plan;
use super::word_pair::{Packed, WordPair};
use crate::air::{Constellation, Modulation};

/// Y, or for Gray QPSK (1 + j)·conj(Y), whose bits lie on the axes. Each form is made when it is first needed.
pub(super) struct Cells<S: Simd> {
    simd: S,
    short: Vec<Packed<S>>,
    long: Vec<Pair<S>>,
}

impl<S: Simd> Cells<S> {
    pub fn new(simd: S) -> Self {
        Self { simd, short: Vec::new(), long: Vec::new() }
    }

    pub fn forget(&mut self) {
        self.short.clear();
        self.long.clear();
    }

    pub fn short(&mut self, plan: &Plan, spectrum: &[Pair<S>]) -> &[Packed<S>] {
        prepared(self.simd, plan, spectrum, &mut self.short)
    }

    pub fn long<'a>(&'a mut self, plan: &Plan, spectrum: &'a [Pair<S>]) -> &'a [Pair<S>] {
        let is_gray_qpsk = plan.constellation().modulation == Modulation::GrayQpsk;
        if is_gray_qpsk { prepared(self.simd, plan, spectrum, &mut self.long) } else { spectrum }
    }
}

fn prepared<'a, S: Simd, C: WordPair<S>>(
    simd: S,
    plan: &Plan,
    spectrum: &[Pair<S>],
    cells: &'a mut Vec<C>,
) -> &'a [C] {
    let is_gray_qpsk = plan.constellation().modulation == Modulation::GrayQpsk;
    if cells.is_empty() {
        simd.vectorize(
            #[inline(always)]
            || {
                cells.reserve_exact(spectrum.len());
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

/// At the likelihoods' binary point.
#[derive(Clone, Copy)]
pub(super) struct Weight<S: Simd> {
    pub axial: Pair<S>,
    /// For 8PSK, `axial` rotated by 45 degrees.
    pub diagonal: Pair<S>,
}

impl<S: Simd> Weight<S> {
    /// The weight times point `point` of `order`-PSK. Its dot product with Y is that point's log-likelihood.
    #[inline(always)]
    pub fn towards<C: WordPair<S>>(&self, point: usize, order: usize) -> C {
        let eighth = point * Constellation::MAX_PSK_ORDER / order;
        let Pair { re, im } = if eighth.is_multiple_of(2) { self.axial } else { self.diagonal };
        C::of(match eighth / 2 % 4 {
            0 => Pair { re, im },
            1 => Pair { re: -im, im: re },
            2 => Pair { re: -re, im: -im },
            _ => Pair { re: im, im: -re },
        })
    }
}

/// Gray QPSK's two LLRs are the dot products of a cell with these two.
#[inline(always)]
pub(super) fn axis_weights<S: Simd, C: WordPair<S>>(Pair { re, im }: Pair<S>) -> [C; 2] {
    [C::of(Pair { re, im: -im }), C::of(Pair { re: im, im: re })]
}

#[inline(always)]
pub(super) fn axis_llrs<S: Simd, C: WordPair<S>>(cell: &C, weights: [C; 2]) -> Pair<S> {
    Pair { re: cell.dot(weights[0]), im: cell.dot(weights[1]) }
}

/// What the E-step and the demapper read of a group of frames.
pub(super) struct Inputs<'a, S: Simd, C> {
    pub plan: &'a Plan,
    pub cells: &'a [C],
    pub weights: &'a [Weight<S>],
    /// A vector for each bit. Empty while they are uniform.
    pub priors: &'a [Lanes<S>],
    /// How many cells share a weight: a subcarrier's, or only one.
    pub run_length: usize,
    /// Those of them that the E-step takes.
    visited: Range<usize>,
}

impl<'a, S: Simd, C: WordPair<S>> Inputs<'a, S, C> {
    pub fn new(plan: &'a Plan, cells: &'a [C], weights: &'a [Weight<S>], priors: &'a [Lanes<S>]) -> Self {
        let run_length = cells.len() / weights.len();
        Self { plan, cells, weights, priors, run_length, visited: 0..run_length }
    }

    /// Only where each subcarrier has one weight can some symbols be left out.
    pub fn visiting(self, symbols: &Range<usize>) -> Self {
        if symbols.len() < self.plan.symbols { Self { visited: symbols.clone(), ..self } } else { self }
    }

    #[inline(always)]
    pub fn places_in(&self, run: usize) -> Range<usize> {
        run * self.run_length + self.visited.start..run * self.run_length + self.visited.end
    }

    /// The cells of one weight, and their priors unless those are uniform.
    #[inline(always)]
    pub fn of_run<const BITS: usize>(&self, run: usize) -> (&'a [C], &'a [[Lanes<S>; BITS]]) {
        let own = self.places_in(run);
        (&self.cells[own.clone()], self.priors.as_chunks().0.get(own).unwrap_or_default())
    }
}

/// A value for each point of a constellation, or for each label.
pub(super) type ByPoint<T> = [T; Constellation::MAX_PSK_ORDER];

/// The weight of each label, as if H were rotated by `rotation`.
#[inline(always)]
pub(super) fn label_weights<S: Simd, C: WordPair<S>, const BITS: usize>(
    weight: &Weight<S>,
    constellation: Constellation,
    rotation: usize,
) -> ByPoint<C> {
    let order = 1 << BITS;
    let mut weights = [C::of(weight.axial); Constellation::MAX_PSK_ORDER];
    for point in 0..order {
        weights[constellation.label((point + rotation) % order)] = weight.towards(point, order);
    }
    weights
}

/// Each label's log prior, up to a constant: the sum of the LLRs of its zeros.
#[inline(always)]
pub(super) fn label_priors<S: Simd, const BITS: usize>(priors: &[Lanes<S>; BITS]) -> ByPoint<Lanes<S>> {
    let mut sums = [splat(priors[0].token(), 0); Constellation::MAX_PSK_ORDER];
    for (label, sum) in sums[..1 << BITS].iter_mut().enumerate() {
        for (position, &prior) in priors.iter().enumerate() {
            if label >> (BITS - 1 - position) & 1 == 0 {
                *sum += prior;
            }
        }
    }
    sums
}

/// Each label's log posterior, up to a constant.
#[inline(always)]
pub(super) fn label_metrics<S: Simd, C: WordPair<S>, const BITS: usize>(
    y: C,
    weights: &ByPoint<C>,
    priors: Option<&[Lanes<S>; BITS]>,
) -> ByPoint<Lanes<S>> {
    let mut metrics = [y.dot(weights[0]); Constellation::MAX_PSK_ORDER];
    for label in 1..1 << BITS {
        metrics[label] = y.dot(weights[label]);
    }
    if let Some(priors) = priors {
        let priors = label_priors::<S, BITS>(priors);
        for label in 0..1 << BITS {
            metrics[label] += priors[label];
        }
    }
    metrics
}
