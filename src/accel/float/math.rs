//! Exponentials without branches or library calls, so that loops over them vectorise; and the two ways
//! to add probabilities in the log domain.

use std::f64::consts::{LN_2, LOG2_E};

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

use super::doubles::{Abreast, Doubles};

/// Stands for the infinite LLR of a coded bit that is zero in every codeword.
pub(crate) const CERTAIN: f64 = 1e200;
/// ln 0.
pub(crate) const IMPOSSIBLE: f64 = f64::NEG_INFINITY;

/// Beyond this, exp(-x) and 2^-x are as good as zero.
const LARGEST_EXPONENT: f64 = 80.0;

/// Adding this leaves the nearest integer in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The numerator and the denominator of the [5/5] Padé approximant of exp(r·`unit`), for |r·`unit`| up to ln(2)/2.
#[inline(always)]
fn exp_ratio<T: Doubles>(r: T, unit: f64) -> (T, T) {
    let (per_unit, per_square) = (1.0 / unit, 1.0 / (unit * unit));
    let square = r * r;
    let even = square.times_plus(r.all(30.0 * per_unit), r.all(3360.0 * per_unit * per_square));
    let odd_over_r = square + r.all(420.0 * per_square);
    let even = even.times_plus(square, r.all(30240.0 * per_unit * per_square * per_square));
    let odd_over_r = odd_over_r.times_plus(square, r.all(15120.0 * per_square * per_square));
    (odd_over_r.times_plus(r, even), (-odd_over_r).times_plus(r, even))
}

/// A numerator and a denominator of exp(-x), which is exp(r)/2^k.
#[inline(always)]
fn decay_ratio<T: Doubles>(x: T) -> (T, T) {
    let x = x.at_most(LARGEST_EXPONENT);
    let k = x.times_plus(x.all(LOG2_E), x.all(ROUNDER));
    let (numerator, denominator) = exp_ratio((k - x.all(ROUNDER)).times_plus(x.all(LN_2), -x), 1.0);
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
pub(crate) fn soften<S: Simd>(llrs: Abreast<S, false>) -> Abreast<S, false> {
    let (numerator, denominator) = decay_ratio(llrs.at_least(-LARGEST_EXPONENT));
    (denominator - numerator) / (denominator + numerator)
}

/// The same in fewer steps, of LLRs that are logarithms to the base 2.
#[inline(always)]
pub(crate) fn soften_base_two<S: Simd, const FUSED: bool>(llrs: Abreast<S, FUSED>) -> Abreast<S, FUSED> {
    let llrs = llrs.at_least(-LARGEST_EXPONENT).at_most(LARGEST_EXPONENT);
    let (numerator, denominator) = exp_ratio(llrs.rounded() - llrs, LN_2);
    let numerator = numerator.halved(llrs + llrs.all(ROUNDER));
    (denominator - numerator) / (denominator + numerator)
}

/// ln(exp(a) + exp(b)) if `EXACT`, else its max-log approximation.
#[inline(always)]
pub(crate) fn log_sum<const EXACT: bool>(a: f64, b: f64) -> f64 {
    let larger = if a > b { a } else { b };
    if EXACT && larger > f64::NEG_INFINITY { larger + libm::log1p(decay((a - b).abs())) } else { larger }
}

/// The max-log ln P of each label, from its two coded bits' LLRs, for four steps or frames at once.
#[inline(always)]
pub(crate) fn four_branch_metrics<S: Simd>(first: f64x4<S>, second: f64x4<S>) -> [f64x4<S>; 4] {
    let zero = f64x4::splat(first.token(), 0.0);
    let first = [first.min(zero), (-first).min(zero)];
    let second = [second.min(zero), (-second).min(zero)];
    [first[0] + second[0], first[0] + second[1], first[1] + second[0], first[1] + second[1]]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By each of the three ways.
    fn softened<S: Simd>(simd: S, llr: f64) -> [f64; 3] {
        let all = |value: f64| [S::f64s::splat(simd, value); 4];
        [
            soften::<S>(Abreast(all(llr))).0[0][0],
            soften_base_two::<S, false>(Abreast(all(llr * LOG2_E))).0[0][0],
            soften_base_two::<S, true>(Abreast(all(llr * LOG2_E))).0[0][0],
        ]
    }

    #[test]
    fn errors_stay_within_the_stated_bounds() {
        for x in (0..100_000).map(|i| f64::from(i) * 1e-3).chain([1e9, f64::INFINITY]) {
            assert!((decay(x) - libm::exp(-x)).abs() < 1e-15, "{x}");
            let [bits, opposites] = [x, -x]
                .map(|llr| fearless_simd::dispatch!(crate::simd::level(), simd => softened(simd, llr)));
            assert!(bits.iter().all(|bit| (bit - libm::tanh(x / 2.0)).abs() < 1e-15), "{x}");
            assert_eq!(opposites, bits.map(|bit| -bit));
        }
    }
}
