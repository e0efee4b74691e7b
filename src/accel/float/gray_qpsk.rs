//! The sums and the LLRs of Gray QPSK, whose posterior factorises into two bits, in loops that vectorise.

use std::f64::consts::LOG2_E;

use bytemuck::{cast_slice, cast_slice_mut};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use num_complex::Complex64;

use super::doubles::{Abreast, Doubles};
use super::math::{soften, soften_base_two};
use crate::simd::Aligned;

/// So many subcarriers are taken at a time.
const RUN: usize = 32;

/// Two numbers of each subcarrier of a run: all the first ones, and then all the second ones.
type Parts = Aligned<[[f64; RUN]; 2]>;

/// Two vectors of subcarriers from `first` on: of one row of [`Parts`], and then of another.
#[inline(always)]
fn load<S: Simd, const FUSED: bool>(simd: S, rows: [&[f64; RUN]; 2], first: usize) -> Abreast<S, FUSED> {
    let lanes = S::f64s::LEN;
    let (early, late) = (first..first + lanes, first + lanes..first + 2 * lanes);
    Abreast([
        S::f64s::from_slice(simd, &rows[0][early.clone()]),
        S::f64s::from_slice(simd, &rows[0][late.clone()]),
        S::f64s::from_slice(simd, &rows[1][early]),
        S::f64s::from_slice(simd, &rows[1][late]),
    ])
}

/// Undoes [`load`].
#[inline(always)]
fn store<S: Simd, const FUSED: bool>(Abreast(vectors): Abreast<S, FUSED>, parts: &mut Parts, first: usize) {
    for (index, vector) in vectors.into_iter().enumerate() {
        vector.store_slice(&mut parts.0[index / 2][first + index % 2 * S::f64s::LEN..][..S::f64s::LEN]);
    }
}

/// A frame as the E-step takes it: for each run of subcarriers, each symbol.
pub(crate) struct EStep {
    level: Level,
    /// By the CPU and not by the level, so that every level gives the same bits.
    is_fused: bool,
    subcarriers: usize,
    symbols: usize,
    /// (1 + j)·conj(Y), whose bits lie on the axes.
    cells: Vec<Parts>,
    /// To the base 2.
    priors: Vec<Parts>,
}

impl EStep {
    pub fn new(level: Level, subcarriers: usize) -> Self {
        let is_fused = crate::simd::can_fuse();
        Self { level, is_fused, subcarriers, symbols: 0, cells: Vec::new(), priors: Vec::new() }
    }

    /// Also makes the priors uniform.
    pub fn load(&mut self, spectrum: &[Complex64]) {
        self.symbols = spectrum.len() / self.subcarriers;
        let length = self.symbols * self.subcarriers.div_ceil(RUN);
        self.cells.resize(length, Parts::default());
        self.priors.clear();
        self.priors.resize(length, Parts::default());
        arrange(spectrum, self.subcarriers, &mut self.cells, |y| [y.re + y.im, y.re - y.im]);
    }

    pub fn take_priors(&mut self, priors: &[f64]) {
        arrange(priors.as_chunks().0, self.subcarriers, &mut self.priors, |pair| {
            pair.map(|llr: f64| llr * LOG2_E)
        });
    }

    /// Each subcarrier's Σ Y·conj(the expected symbol).
    pub fn sum(&self, weights: &[Complex64], sums: &mut [Complex64]) {
        if self.is_fused {
            dispatch!(self.level, simd => self.sum_runs::<_, true>(simd, weights, sums));
        } else {
            dispatch!(self.level, simd => self.sum_runs::<_, false>(simd, weights, sums));
        }
    }

    #[inline(always)]
    fn sum_runs<S: Simd, const FUSED: bool>(&self, simd: S, weights: &[Complex64], sums: &mut [Complex64]) {
        let runs = self.cells.chunks(self.symbols).zip(self.priors.chunks(self.symbols));
        for ((weights, sums), (cells, priors)) in weights.chunks(RUN).zip(sums.chunks_mut(RUN)).zip(runs) {
            let Aligned([weight_re, weight_im, minus_weight_im]) = &mut Aligned([[0.0; RUN]; 3]);
            for (k, weight) in weights.iter().enumerate() {
                let weight = weight * LOG2_E;
                (weight_re[k], weight_im[k], minus_weight_im[k]) = (weight.re, weight.im, -weight.im);
            }
            let mut totals = Parts::default();
            for (Aligned([re, im]), Aligned([first_priors, second_priors])) in cells.iter().zip(priors) {
                for k in (0..RUN).step_by(2 * S::f64s::LEN) {
                    let (cells, swapped) = (load::<S, FUSED>(simd, [re, im], k), load(simd, [im, re], k));
                    let llrs = load(simd, [first_priors, second_priors], k);
                    let llrs = swapped.times_plus(load(simd, [minus_weight_im, weight_im], k), llrs);
                    let llrs = cells.times_plus(load(simd, [weight_re, weight_re], k), llrs);

                    let bits = soften_base_two(llrs);
                    let [early_firsts, late_firsts, early_seconds, late_seconds] = bits.0;
                    let turned = Abreast([early_seconds, late_seconds, -early_firsts, -late_firsts]);
                    let total = load(simd, totals.0.each_ref(), k);
                    let total = turned.times_plus(load(simd, [im, im], k), total);
                    store(bits.times_plus(load(simd, [re, re], k), total), &mut totals, k);
                }
            }
            let Aligned([sum_re, sum_im]) = &totals;
            for (sum, (re, im)) in sums.iter_mut().zip(sum_re.iter().zip(sum_im)) {
                *sum = Complex64::new(*re, *im) * 0.5;
            }
        }
    }
}

/// `items` go symbol by symbol.
fn arrange<T: Copy>(items: &[T], subcarriers: usize, runs: &mut [Parts], parts: impl Fn(T) -> [f64; 2]) {
    let symbols = items.len() / subcarriers;
    for (symbol, items) in items.chunks(subcarriers).enumerate() {
        for (run, items) in items.chunks(RUN).enumerate() {
            let Aligned([firsts, seconds]) = &mut runs[run * symbols + symbol];
            for ((first, second), &item) in firsts.iter_mut().zip(seconds).zip(items) {
                [*first, *second] = parts(item);
            }
        }
    }
}

/// What [`EStep::sum`] gives with uniform priors, but never fused and by these very steps. It feeds the walks,
/// of which those that agree tie but for rounding; so other last bits would change which rotation a seed starts in.
#[inline(always)]
pub(crate) fn sum_for_the_walks<S: Simd>(
    simd: S,
    spectrum: &[Complex64],
    weights: &[Complex64],
    sums: &mut [Complex64],
) {
    let mut bits = Parts::default();
    sums.fill(Complex64::ZERO);
    for symbol in spectrum.chunks_exact(weights.len()) {
        for ((cells, weights), sums) in symbol.chunks(RUN).zip(weights.chunks(RUN)).zip(sums.chunks_mut(RUN))
        {
            for (k, (y, weight)) in (0..RUN).zip(cells.iter().zip(weights)) {
                let z = y * weight.conj();
                (bits.0[0][k], bits.0[1][k]) = (z.re + z.im, z.re - z.im);
            }
            for k in (0..RUN).step_by(2 * S::f64s::LEN) {
                store(soften(load::<S, false>(simd, bits.0.each_ref(), k)), &mut bits, k);
            }
            let Aligned([firsts, seconds]) = &bits;
            for ((y, sum), (first, second)) in cells.iter().zip(sums).zip(firsts.iter().zip(seconds)) {
                *sum += y * Complex64::new(first + second, second - first);
            }
        }
    }
    sums.iter_mut().for_each(|sum| *sum *= 0.5);
}

/// Adds each cell, turned by quarters to lie nearest to the real axis, times `share`. Ties go as
/// `Constellation::tie_order` says.
#[inline(always)]
pub(crate) fn add_turned(symbol: &[Complex64], share: f64, sums: &mut [Complex64]) {
    for (sum, &y) in sums.iter_mut().zip(symbol) {
        let (along, across) = if y.im.abs() > y.re.abs() { (y.im, -y.re) } else { (y.re, y.im) };
        *sum += Complex64::new(along, across) * if along < 0.0 { -share } else { share };
    }
}

/// Every cell's two LLRs, with Y·conj(weight) times `turn`. It takes two subcarriers at a time; their number is even.
#[inline(always)]
pub(crate) fn demap<S: Simd>(
    simd: S,
    spectrum: &[Complex64],
    weights: &[Complex64],
    turn: Complex64,
    llrs: &mut [f64],
) {
    let conjugation = f64x4::simd_from(simd, [1.0, -1.0, 1.0, -1.0]);
    let (along, across) = (conjugation * (turn.re + turn.im), turn.re - turn.im);
    let weights: &[[f64; 4]] = cast_slice(weights);
    let symbols = cast_slice::<_, [f64; 4]>(spectrum).chunks(weights.len());
    for (symbol, llrs) in symbols.zip(cast_slice_mut::<_, [f64; 4]>(llrs).chunks_mut(weights.len())) {
        for ((&y, &weights), llrs) in symbol.iter().zip(weights).zip(llrs) {
            let (y, weights) = (f64x4::simd_from(simd, y), f64x4::simd_from(simd, weights));
            let re = f64x4::simd_from(simd, [weights[0], weights[0], weights[2], weights[2]]);
            let im = f64x4::simd_from(simd, [weights[1], weights[1], weights[3], weights[3]]);
            let z = y * re + y.slide_within_blocks::<1>(y) * im * conjugation;
            *llrs = (z * along + z.slide_within_blocks::<1>(z) * across).into();
        }
    }
}
