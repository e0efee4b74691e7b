//! Exponentials without branches or library calls: loops over them vectorise, and every CPU gives the same bits.

use std::f64::consts::{LN_2, LOG2_E};

/// Beyond this, exp(-x) is as good as zero.
pub(crate) const LARGEST_EXPONENT: f64 = 80.0;
/// Adding this leaves the nearest integer in a double's low bits.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;
pub(crate) const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// A numerator and a denominator of exp(-x). That is exp(r)/2^k, and exp(r) is its [5/5] Padé approximant.
#[inline(always)]
fn decay_ratio(x: f64) -> (f64, f64) {
    let x = if x < LARGEST_EXPONENT { x } else { LARGEST_EXPONENT };
    let k = x * LOG2_E + ROUNDER;
    let r = (k - ROUNDER) * LN_2 - x;
    let square = r * r;
    let even = (square * 30.0 + 3360.0) * square + 30240.0;
    let odd = ((square + 420.0) * square + 15120.0) * r;
    (f64::from_bits((even + odd).to_bits().wrapping_sub(k.to_bits() << MANTISSA_BITS)), even - odd)
}

/// exp(-x) for x ≥ 0, within 1e-15.
#[inline(always)]
pub(crate) fn decay(x: f64) -> f64 {
    let (numerator, denominator) = decay_ratio(x);
    numerator / denominator
}

/// P(0) - P(1) of a bit, which is tanh(llr/2). Within 1e-15.
#[inline(always)]
pub(crate) fn soft_bit(llr: f64) -> f64 {
    let (numerator, denominator) = decay_ratio(if llr > -LARGEST_EXPONENT { llr } else { -LARGEST_EXPONENT });
    (denominator - numerator) / (denominator + numerator)
}

/// ln(exp(a) + exp(b)) if `EXACT`, else its max-log approximation.
#[inline(always)]
pub(crate) fn log_sum<const EXACT: bool>(a: f64, b: f64) -> f64 {
    let larger = if a > b { a } else { b };
    let gap = (a - b).abs();
    if EXACT && gap.is_finite() { larger + libm::log1p(decay(gap)) } else { larger }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_stay_within_the_stated_bounds() {
        for x in (0..100_000).map(|i| f64::from(i) * 1e-3).chain([1e9, f64::INFINITY]) {
            assert!((decay(x) - libm::exp(-x)).abs() < 1e-15, "{x}");
            assert!((soft_bit(x) - libm::tanh(x / 2.0)).abs() < 1e-15, "{x}");
            assert_eq!(soft_bit(-x), -soft_bit(x));
        }
    }
}
