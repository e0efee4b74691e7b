//! Exponentials without branches or library calls, so that loops over them vectorise; and the two ways
//! to add probabilities in the log domain.

use std::f64::consts::{LN_2, LOG2_E};

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

use super::doubles::{Abreast, Doubles};

/// Stands for the infinite LLR of a coded bit that is zero in every codeword.
pub(crate) const CERTAIN: f64 = 1e200;
/// ln 0.
pub(super) const IMPOSSIBLE: f64 = f64::NEG_INFINITY;

/// Beyond this, exp(-x) is as good as zero.
const LARGEST_EXPONENT: f64 = 80.0;

/// A numerator and a denominator of exp(-x).
#[inline(always)]
fn decay_ratio<T: Doubles>(x: T) -> (T, T) {
    // Adding this leaves the nearest integer in the low bits.
    let rounder = x.all((3u64 << 51) as f64);
    // exp(-x) is exp(r)/2^k, with |r| up to ln(2)/2.
    let x = x.at_most(LARGEST_EXPONENT);
    let k = x.times_plus(x.all(LOG2_E), rounder);
    let r = (k - rounder).times_plus(x.all(LN_2), -x);
    // The [5/5] Padé approximant of exp(r).
    let square = r * r;
    let even = square.times_plus(x.all(30.0), x.all(3360.0));
    let odd_over_r = square + x.all(420.0);
    let even = even.times_plus(square, x.all(30240.0));
    let odd_over_r = odd_over_r.times_plus(square, x.all(15120.0));
    let (numerator, denominator) = (odd_over_r.times_plus(r, even), (-odd_over_r).times_plus(r, even));
    (numerator.halved(k), denominator)
}

/// exp(-x) for x ≥ 0, within 1e-15, with the same bits on every CPU.
#[inline(always)]
pub(crate) fn decay(x: f64) -> f64 {
    let (numerator, denominator) = decay_ratio(x);
    numerator / denominator
}

/// tanh(llr/2), within 1e-15.
#[inline(always)]
pub(super) fn soften<S: Simd, const FUSED: bool>(llrs: Abreast<S, FUSED>) -> Abreast<S, FUSED> {
    let (numerator, denominator) = decay_ratio(llrs.at_least(-LARGEST_EXPONENT));
    (denominator - numerator) / (denominator + numerator)
}

/// ln(exp(a) + exp(b)) if `EXACT`, else its max-log approximation.
#[inline(always)]
pub(super) fn log_sum<const EXACT: bool>(a: f64, b: f64) -> f64 {
    let larger = if a > b { a } else { b };
    if EXACT && larger > f64::NEG_INFINITY { larger + libm::log1p(decay((a - b).abs())) } else { larger }
}

/// The max-log ln P of each label, from its two coded bits' LLRs, for four steps or frames at once.
#[inline(always)]
pub(super) fn four_branch_metrics<S: Simd>(first: f64x4<S>, second: f64x4<S>) -> [f64x4<S>; 4] {
    let zero = f64x4::splat(first.token(), 0.0);
    let first = [first.min(zero), (-first).min(zero)];
    let second = [second.min(zero), (-second).min(zero)];
    [first[0] + second[0], first[0] + second[1], first[1] + second[0], first[1] + second[1]]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn soften_one<const FUSED: bool>(llr: f64) -> f64 {
        fn on<S: Simd, const FUSED: bool>(simd: S, llr: f64) -> f64 {
            soften(Abreast::<S, FUSED>([S::f64s::splat(simd, llr); 4])).0[0][0]
        }
        fearless_simd::dispatch!(crate::simd::level(), simd => on::<_, FUSED>(simd, llr))
    }

    #[test]
    fn errors_stay_within_the_stated_bounds() {
        for x in (0..100_000).map(|i| f64::from(i) * 1e-3).chain([1e9, f64::INFINITY]) {
            assert!((decay(x) - libm::exp(-x)).abs() < 1e-15, "{x}");
            for soften in [soften_one::<false>, soften_one::<true>] {
                assert!((soften(x) - libm::tanh(x / 2.0)).abs() < 1e-15, "{x}");
                assert_eq!(soften(-x), -soften(x));
            }
        }
    }
}
