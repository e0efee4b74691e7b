//! Exponentials without branches or library calls, so that loops over them vectorise; and the two ways
//! to add probabilities in the log domain.

use std::f64::consts::{LN_2, LOG2_E};

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

/// ln 0.
pub(super) const IMPOSSIBLE: f64 = f64::NEG_INFINITY;

/// a·b + c. Only a CPU that can fuse them should be asked to.
#[inline(always)]
pub(super) fn mul_add<const FUSED: bool>(a: f64, b: f64, c: f64) -> f64 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

/// Beyond this, exp(-x) is as good as zero.
const LARGEST_EXPONENT: f64 = 80.0;

/// The r and the k whose exp(r)/2^k is exp(-x), with k in the place of a double's exponent.
#[inline(always)]
fn reduce<const FUSED: bool>(x: f64) -> (f64, u64) {
    // Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let x = if x < LARGEST_EXPONENT { x } else { LARGEST_EXPONENT };
    let shifted = mul_add::<FUSED>(x, LOG2_E, ROUNDER);
    (mul_add::<FUSED>(shifted - ROUNDER, LN_2, -x), shifted.to_bits() << 52)
}

/// `value`/2^k, for a k from [`reduce`].
#[inline(always)]
fn halved(value: f64, k: u64) -> f64 {
    f64::from_bits(value.to_bits().wrapping_sub(k))
}

/// The numerator and the denominator of the [5/5] Padé approximant of exp(r), for |r| up to ln(2)/2.
#[inline(always)]
fn exp_ratio<const FUSED: bool>(r: f64) -> (f64, f64) {
    let mul_add = mul_add::<FUSED>;
    let square = r * r;
    let even = mul_add(mul_add(30.0, square, 3360.0), square, 30240.0);
    let odd_over_r = mul_add(square + 420.0, square, 15120.0);
    (mul_add(odd_over_r, r, even), mul_add(-odd_over_r, r, even))
}

/// exp(-x) for x ≥ 0, within 1e-15, with the same bits on every CPU.
#[inline(always)]
pub(crate) fn decay(x: f64) -> f64 {
    let (r, k) = reduce::<false>(x);
    let (numerator, denominator) = exp_ratio::<false>(r);
    halved(numerator, k) / denominator
}

/// The first half of tanh(llr/2). In a single loop, each value's long chain of steps would keep the CPU
/// waiting, so each half gets a loop of its own.
#[inline(always)]
pub(super) fn begin_softening<const FUSED: bool>(llr: f64) -> (f64, u64) {
    reduce::<FUSED>(if llr > -LARGEST_EXPONENT { llr } else { -LARGEST_EXPONENT })
}

/// tanh(llr/2), within 1e-15.
#[inline(always)]
pub(super) fn end_softening<const FUSED: bool>((r, k): (f64, u64)) -> f64 {
    let (numerator, denominator) = exp_ratio::<FUSED>(r);
    let numerator = halved(numerator, k);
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

    fn soften<const FUSED: bool>(llr: f64) -> f64 {
        end_softening::<FUSED>(begin_softening::<FUSED>(llr))
    }

    #[test]
    fn errors_stay_within_the_stated_bounds() {
        for x in (0..100_000).map(|i| f64::from(i) * 1e-3).chain([1e9, f64::INFINITY]) {
            assert!((decay(x) - libm::exp(-x)).abs() < 1e-15, "{x}");
            for soften in [soften::<false>, soften::<true>] {
                assert!((soften(x) - libm::tanh(x / 2.0)).abs() < 1e-15, "{x}");
                assert_eq!(soften(-x), -soften(x));
            }
        }
    }
}
