//! Four vectors of doubles that take each step together.
//!
//! The CPU would not look far enough ahead to overlap four long chains of dependent steps by itself.

use std::f64::consts::LN_2;

use fearless_simd::prelude::*;

use crate::number::{LARGEST_EXPONENT, MANTISSA_BITS, ROUNDER};

/// `FUSED` only on a CPU that has a fused multiply-add.
#[derive(Clone, Copy)]
pub(super) struct Unrolled<S: Simd, const FUSED: bool>(pub [S::f64s; 4]);

macro_rules! each {
    ($k:ident => $value:expr) => {
        each!($k => $value; 0 1 2 3)
    };
    ($k:ident => $value:expr; $($index:literal)*) => {
        Self([$({
            let $k = $index;
            $value
        }),*])
    };
}

impl<S: Simd, const FUSED: bool> Unrolled<S, FUSED> {
    /// `self`·`factor` + `term`.
    #[inline(always)]
    pub fn times_plus(self, factor: Self, term: Self) -> Self {
        if FUSED {
            each!(k => self.0[k].mul_add_precise(factor.0[k], term.0[k]))
        } else {
            each!(k => self.0[k] * factor.0[k] + term.0[k])
        }
    }

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self([S::f64s::splat(self.0[0].token(), value); 4])
    }

    /// `number::soft_bit`, of LLRs that are logarithms to the base 2.
    ///
    /// 2^-LLR is 2^r/2^n for an integer n, and 2^r is the same Padé approximant, rescaled by ln 2.
    #[inline(always)]
    pub fn soft_bits(self) -> Self {
        const SCALE: f64 = 1.0 / LN_2;
        const SQUARE: f64 = 1.0 / (LN_2 * LN_2);
        let llrs = each!(k => self.0[k].max(-LARGEST_EXPONENT).min(LARGEST_EXPONENT));
        let r = each!(k => llrs.0[k].round_ties_even() - llrs.0[k]);
        let square = each!(k => r.0[k] * r.0[k]);
        let even = square.times_plus(r.constant(30.0 * SCALE), r.constant(3360.0 * SCALE * SQUARE));
        let odd_over_r = each!(k => square.0[k] + 420.0 * SQUARE);
        let even = even.times_plus(square, r.constant(30240.0 * SCALE * SQUARE * SQUARE));
        let odd_over_r = odd_over_r.times_plus(square, r.constant(15120.0 * SQUARE * SQUARE));
        let numerator = odd_over_r.times_plus(r, even);
        let denominator = each!(k => -odd_over_r.0[k]).times_plus(r, even);
        // Subtracting n from the exponent field divides by 2^n.
        let numerator = each!(k => {
            let n = (llrs.0[k] + ROUNDER).bitcast::<S::u64s>() << MANTISSA_BITS;
            (numerator.0[k].bitcast::<S::u64s>() - n).bitcast()
        });
        each!(k => (denominator.0[k] - numerator.0[k]) / (denominator.0[k] + numerator.0[k]))
    }
}
