//! Exponentials without branches or library calls, so that loops over them vectorise and give
//! the same bits on every CPU; and the two ways to add probabilities in the log domain.

use std::f64::consts::{LN_2, LOG2_E};

/// exp(-x) for x ≥ 0, as a numerator and a denominator. Below exp(-80) it stays there.
#[inline(always)]
fn decay_ratio(x: f64) -> (f64, f64) {
    // Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let x = if x < 80.0 { x } else { 80.0 };
    let shifted = x * LOG2_E + ROUNDER;
    let halvings = f64::from_bits(1023u64.wrapping_sub(shifted.to_bits()) << 52);
    // The [5/5] Padé approximant of exp(r), for |r| up to ln(2)/2.
    let r = (shifted - ROUNDER) * LN_2 - x;
    let square = r * r;
    let even = (30.0 * square + 3360.0) * square + 30240.0;
    let odd = ((square + 420.0) * square + 15120.0) * r;
    ((even + odd) * halvings, even - odd)
}

/// exp(-x) for x ≥ 0, within 1e-15.
#[inline(always)]
pub(crate) fn decay(x: f64) -> f64 {
    let (numerator, denominator) = decay_ratio(x);
    numerator / denominator
}

/// tanh(llr/2), within 1e-15.
#[inline(always)]
pub(super) fn soft_bit(llr: f64) -> f64 {
    let (numerator, denominator) = decay_ratio(llr.abs());
    ((denominator - numerator) / (denominator + numerator)).copysign(llr)
}

/// ln(exp(a) + exp(b)) if `EXACT`, else its max-log approximation.
#[inline(always)]
pub(super) fn log_sum<const EXACT: bool>(a: f64, b: f64) -> f64 {
    let larger = if a > b { a } else { b };
    if EXACT && larger > f64::NEG_INFINITY { larger + libm::log1p(decay((a - b).abs())) } else { larger }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_stay_within_the_stated_bounds() {
        for x in (0..100_000).map(|i| f64::from(i) * 1e-3).chain([1e9, f64::INFINITY]) {
            assert!((decay(x) - libm::exp(-x)).abs() < 1e-15, "{x}");
            assert!((soft_bit(-x) + libm::tanh(x / 2.0)).abs() < 1e-15, "{x}");
        }
    }
}
