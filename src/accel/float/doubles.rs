//! Arithmetic that is written once, for a double and for several vectors of them.

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;

pub(crate) trait Doubles:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    /// A constant of the same shape.
    fn all(self, value: f64) -> Self;
    /// `self`·`factor` + `term`, which only some types round once.
    fn times_plus(self, factor: Self, term: Self) -> Self;
    fn at_most(self, limit: f64) -> Self;
    /// Divides by 2^k, where k is in the low bits of `power`.
    fn halved(self, power: Self) -> Self;
}

const MANTISSA_BITS: u32 = 52;

impl Doubles for f64 {
    #[inline(always)]
    fn all(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    #[inline(always)]
    fn at_most(self, limit: f64) -> Self {
        if self < limit { self } else { limit }
    }

    #[inline(always)]
    fn halved(self, power: Self) -> Self {
        Self::from_bits(self.to_bits().wrapping_sub(power.to_bits() << MANTISSA_BITS))
    }
}

/// Vectors that take each step together. The CPU would not look far enough ahead to overlap their long chains
/// of steps by itself. Only a CPU that can fuse a product and a sum should be asked to.
#[derive(Clone, Copy)]
pub(crate) struct Abreast<S: Simd, const FUSED: bool>(pub [S::f64s; 4]);

macro_rules! abreast {
    ($k:ident => $value:expr) => {
        abreast!($k => $value; 0 1 2 3)
    };
    ($k:ident => $value:expr; $($index:literal)*) => {
        Self([$({
            let $k = $index;
            $value
        }),*])
    };
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd, const FUSED: bool> $operator for Abreast<S, FUSED> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                abreast!(k => self.0[k].$method(other.0[k]))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd, const FUSED: bool> Neg for Abreast<S, FUSED> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        abreast!(k => -self.0[k])
    }
}

impl<S: Simd, const FUSED: bool> Abreast<S, FUSED> {
    #[inline(always)]
    pub fn at_least(self, limit: f64) -> Self {
        abreast!(k => self.0[k].max(limit))
    }

    /// A tie goes to the even integer.
    #[inline(always)]
    pub fn rounded(self) -> Self {
        abreast!(k => self.0[k].round_ties_even())
    }
}

impl<S: Simd, const FUSED: bool> Doubles for Abreast<S, FUSED> {
    #[inline(always)]
    fn all(self, value: f64) -> Self {
        Self([S::f64s::splat(self.0[0].token(), value); 4])
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, term: Self) -> Self {
        if FUSED {
            abreast!(k => self.0[k].mul_add_precise(factor.0[k], term.0[k]))
        } else {
            self * factor + term
        }
    }

    #[inline(always)]
    fn at_most(self, limit: f64) -> Self {
        abreast!(k => self.0[k].min(limit))
    }

    #[inline(always)]
    fn halved(self, power: Self) -> Self {
        abreast!(k => (self.0[k].bitcast::<S::u64s>() - (power.0[k].bitcast::<S::u64s>() << MANTISSA_BITS)).bitcast())
    }
}
