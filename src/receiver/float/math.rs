//! Exponentials without branches or library calls, so that loops over them vectorise; and the two ways
//! to add probabilities in the log domain.

use std::f64::consts::{LN_2, LOG2_E};

/// a·b + c. Only a CPU that can fuse them should be asked to.
#[inline(always)]
pub(super) fn mul_add<const FUSED: bool>(a: f64, b: f64, c: f64) -> f64 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

/// For x ≥ 0, the r and the power of two whose exp(r)·power is exp(-x). Below exp(-80) it stays there.
#[inline(always)]
fn reduce<const FUSED: bool>(x: f64) -> (f64, f64) {
    // Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let x = if x < 80.0 { x } else { 80.0 };
    let shifted = mul_add::<FUSED>(x, LOG2_E, ROUNDER);
    let power = f64::from_bits(1023u64.wrapping_sub(shifted.to_bits()) << 52);
    (mul_add::<FUSED>(shifted - ROUNDER, LN_2, -x), power)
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
    let (r, power) = reduce::<false>(x);
    let (numerator, denominator) = exp_ratio::<false>(r);
    numerator * power / denominator
}

/// Replaces each LLR by tanh(llr/2), within 1e-15. In a single loop, each value's long chain of steps would
/// keep the CPU waiting, so the values wait in `scratch` between three short ones.
#[inline(always)]
pub(super) fn soften<const FUSED: bool, const N: usize>(llrs: &mut [f64; N], scratch: &mut [[f64; N]; 2]) {
    let [firsts, seconds] = scratch;
    for k in 0..N {
        (firsts[k], seconds[k]) = reduce::<FUSED>(llrs[k].abs());
    }
    for k in 0..N {
        let ((numerator, denominator), power) = (exp_ratio::<FUSED>(firsts[k]), seconds[k]);
        firsts[k] = mul_add::<FUSED>(-numerator, power, denominator);
        seconds[k] = mul_add::<FUSED>(numerator, power, denominator);
    }
    for k in 0..N {
        llrs[k] = (firsts[k] / seconds[k]).copysign(llrs[k]);
    }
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
            for soften in [soften::<false, 1>, soften::<true, 1>] {
                let mut bit = [-x];
                soften(&mut bit, &mut Default::default());
                assert!((bit[0] + libm::tanh(x / 2.0)).abs() < 1e-15, "{x}");
            }
        }
    }
}
