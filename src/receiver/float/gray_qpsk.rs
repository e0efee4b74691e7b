//! The sums and the LLRs of Gray QPSK, whose posterior factorises into two bits, in loops that vectorise.

use fearless_simd::{Level, dispatch};
use num_complex::Complex64;

use super::math::{begin_softening, end_softening, mul_add};
use crate::simd::Aligned;

/// So many subcarriers are taken at a time.
const RUN: usize = 32;
/// So many symbols of a run go through each step together. They stay in the first cache meanwhile.
const SYMBOLS_AT_ONCE: usize = 10;

/// Two numbers of each subcarrier of a run: all the first ones, and then all the second ones.
type Parts<T = f64> = Aligned<[[T; RUN]; 2]>;

/// The LLRs of a run on their way to expected bits.
#[derive(Clone, Copy, Default)]
struct Softening {
    bits: Parts,
    exponents: Parts<u64>,
}

impl Softening {
    #[inline(always)]
    fn begin<const FUSED: bool>(&mut self, k: usize, llrs: [f64; 2]) {
        for (bit, llr) in llrs.into_iter().enumerate() {
            (self.bits.0[bit][k], self.exponents.0[bit][k]) = begin_softening::<FUSED>(llr);
        }
    }

    #[inline(always)]
    fn end<const FUSED: bool>(&mut self) {
        for (bit, &exponent) in self.bits.0.as_flattened_mut().iter_mut().zip(self.exponents.0.as_flattened())
        {
            *bit = end_softening::<FUSED>((*bit, exponent));
        }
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
        arrange(priors.as_chunks().0, self.subcarriers, &mut self.priors, |pair| pair);
    }

    /// Each subcarrier's Σ Y·conj(the expected symbol).
    pub fn sum(&self, weights: &[Complex64], sums: &mut [Complex64]) {
        if self.is_fused {
            dispatch!(self.level, _ => self.sum_runs::<true>(weights, sums));
        } else {
            dispatch!(self.level, _ => self.sum_runs::<false>(weights, sums));
        }
    }

    #[inline(always)]
    fn sum_runs<const FUSED: bool>(&self, weights: &[Complex64], sums: &mut [Complex64]) {
        let mul_add = mul_add::<FUSED>;
        let mut softenings = [Softening::default(); SYMBOLS_AT_ONCE];
        let runs = self.cells.chunks(self.symbols).zip(self.priors.chunks(self.symbols));
        for ((weights, sums), (cells, priors)) in weights.chunks(RUN).zip(sums.chunks_mut(RUN)).zip(runs) {
            let Aligned([weight_re, weight_im]) = &mut Parts::<f64>::default();
            for (k, weight) in weights.iter().enumerate() {
                (weight_re[k], weight_im[k]) = (weight.re, weight.im);
            }
            let Aligned([sum_re, sum_im]) = &mut Parts::<f64>::default();
            for (cells, priors) in cells.chunks(SYMBOLS_AT_ONCE).zip(priors.chunks(SYMBOLS_AT_ONCE)) {
                let softenings = &mut softenings[..cells.len()];
                for (softening, (Aligned([re, im]), Aligned(priors))) in
                    softenings.iter_mut().zip(cells.iter().zip(priors))
                {
                    for k in 0..RUN {
                        let first = mul_add(re[k], weight_re[k], mul_add(-im[k], weight_im[k], priors[0][k]));
                        let second = mul_add(im[k], weight_re[k], mul_add(re[k], weight_im[k], priors[1][k]));
                        softening.begin::<FUSED>(k, [first, second]);
                    }
                }
                for softening in &mut *softenings {
                    softening.end::<FUSED>();
                }
                for (softening, Aligned([re, im])) in softenings.iter().zip(cells) {
                    let Aligned([firsts, seconds]) = &softening.bits;
                    for k in 0..RUN {
                        sum_re[k] = mul_add(firsts[k], re[k], mul_add(seconds[k], im[k], sum_re[k]));
                        sum_im[k] = mul_add(seconds[k], re[k], mul_add(-firsts[k], im[k], sum_im[k]));
                    }
                }
            }
            for (sum, (re, im)) in sums.iter_mut().zip(sum_re.iter().zip(&*sum_im)) {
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

/// What [`EStep::sum`] gives with uniform priors, but never fused and in this very order. It feeds the walks,
/// of which those that agree tie but for rounding; so other last bits would change which rotation a seed starts in.
#[inline(always)]
pub(super) fn sum_for_the_walks(spectrum: &[Complex64], weights: &[Complex64], sums: &mut [Complex64]) {
    let mut softening = Softening::default();
    sums.fill(Complex64::ZERO);
    for symbol in spectrum.chunks_exact(weights.len()) {
        for ((cells, weights), sums) in symbol.chunks(RUN).zip(weights.chunks(RUN)).zip(sums.chunks_mut(RUN))
        {
            for (k, (y, weight)) in (0..RUN).zip(cells.iter().zip(weights)) {
                let z = y * weight.conj();
                softening.begin::<false>(k, [z.re + z.im, z.re - z.im]);
            }
            softening.end::<false>();
            let Aligned([firsts, seconds]) = &softening.bits;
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
pub(super) fn add_turned(symbol: &[Complex64], share: f64, sums: &mut [Complex64]) {
    for (sum, &y) in sums.iter_mut().zip(symbol) {
        let (along, across) = if y.im.abs() > y.re.abs() { (y.im, -y.re) } else { (y.re, y.im) };
        *sum += Complex64::new(along, across) * if along < 0.0 { -share } else { share };
    }
}

/// Every cell's two LLRs, with Y·conj(weight) times `turn`.
#[inline(always)]
pub(super) fn demap(spectrum: &[Complex64], weights: &[Complex64], turn: Complex64, llrs: &mut [f64]) {
    for (symbol, llrs) in spectrum.chunks(weights.len()).zip(llrs.chunks_mut(2 * weights.len())) {
        for ((y, weight), llrs) in symbol.iter().zip(weights).zip(llrs.as_chunks_mut::<2>().0) {
            let z = y * weight.conj() * turn;
            *llrs = [z.re + z.im, z.re - z.im];
        }
    }
}
