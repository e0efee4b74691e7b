//! The E-step and the M-step of Gray QPSK, whose posterior factorises into two bits.

use std::f64::consts::LOG2_E;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use num_complex::Complex64;

use super::unrolled::Unrolled;
use crate::simd::Aligned;

/// So many subcarriers are taken at a time.
const RUN: usize = 32;

/// Two numbers of each subcarrier of a run: all the first ones, and then all the second ones.
type Parts = Aligned<[[f64; RUN]; 2]>;

/// Two vectors of subcarriers from `first` on: of one row of [`Parts`], and then of another.
#[inline(always)]
fn load<S: Simd, const FUSED: bool>(simd: S, rows: [&[f64; RUN]; 2], first: usize) -> Unrolled<S, FUSED> {
    let lanes = S::f64s::LEN;
    let (early, late) = (first..first + lanes, first + lanes..first + 2 * lanes);
    Unrolled([
        S::f64s::from_slice(simd, &rows[0][early.clone()]),
        S::f64s::from_slice(simd, &rows[0][late.clone()]),
        S::f64s::from_slice(simd, &rows[1][early]),
        S::f64s::from_slice(simd, &rows[1][late]),
    ])
}

/// Undoes [`load`].
#[inline(always)]
fn store<S: Simd, const FUSED: bool>(Unrolled(vectors): Unrolled<S, FUSED>, parts: &mut Parts, first: usize) {
    for (index, vector) in vectors.into_iter().enumerate() {
        vector.store_slice(&mut parts.0[index / 2][first + index % 2 * S::f64s::LEN..][..S::f64s::LEN]);
    }
}

/// A frame as the E-step takes it: for each run of subcarriers, each symbol.
pub(super) struct EStep {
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

    /// Replaces each subcarrier's H by the mean of Y·conj(the expected symbol).
    pub fn maximise(&self, inv_noise: f64, channel: &mut [Complex64]) {
        if self.is_fused {
            dispatch!(self.level, simd => self.sum_runs::<_, true>(simd, inv_noise, channel));
        } else {
            dispatch!(self.level, simd => self.sum_runs::<_, false>(simd, inv_noise, channel));
        }
    }

    #[inline(always)]
    fn sum_runs<S: Simd, const FUSED: bool>(&self, simd: S, inv_noise: f64, channel: &mut [Complex64]) {
        let runs = self.cells.chunks(self.symbols).zip(self.priors.chunks(self.symbols));
        for (channel, (cells, priors)) in channel.chunks_mut(RUN).zip(runs) {
            let Aligned([weight_re, weight_im, minus_weight_im]) = &mut Aligned([[0.0; RUN]; 3]);
            for (k, h) in channel.iter().enumerate() {
                let weight = h * (inv_noise * LOG2_E);
                (weight_re[k], weight_im[k], minus_weight_im[k]) = (weight.re, weight.im, -weight.im);
            }
            let mut totals = Parts::default();
            for (Aligned([re, im]), Aligned([first_priors, second_priors])) in cells.iter().zip(priors) {
                for k in (0..RUN).step_by(2 * S::f64s::LEN) {
                    let (cells, swapped) = (load::<S, FUSED>(simd, [re, im], k), load(simd, [im, re], k));
                    let llrs = load(simd, [first_priors, second_priors], k);
                    let llrs = swapped.times_plus(load(simd, [minus_weight_im, weight_im], k), llrs);
                    let llrs = cells.times_plus(load(simd, [weight_re, weight_re], k), llrs);

                    let bits = llrs.soft_bits();
                    let [early_firsts, late_firsts, early_seconds, late_seconds] = bits.0;
                    let rotated = Unrolled([early_seconds, late_seconds, -early_firsts, -late_firsts]);
                    let total = load(simd, totals.0.each_ref(), k);
                    let total = rotated.times_plus(load(simd, [im, im], k), total);
                    store(bits.times_plus(load(simd, [re, re], k), total), &mut totals, k);
                }
            }
            let Aligned([sum_re, sum_im]) = &totals;
            for (h, (re, im)) in channel.iter_mut().zip(sum_re.iter().zip(sum_im)) {
                *h = Complex64::new(*re, *im) * (0.5 / self.symbols as f64);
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
