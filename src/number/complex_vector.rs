//! Complex doubles on lanes. Each operation rounds as `Complex64`'s does, on every CPU.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use num_complex::Complex64;

pub(crate) const COMPLEX_LANES: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct ComplexVector<S: Simd> {
    pub re: f64x4<S>,
    pub im: f64x4<S>,
}

impl<S: Simd> ComplexVector<S> {
    #[inline(always)]
    pub fn of(simd: S, [a, b, c, d]: [Complex64; COMPLEX_LANES]) -> Self {
        Self { re: [a.re, b.re, c.re, d.re].simd_into(simd), im: [a.im, b.im, c.im, d.im].simd_into(simd) }
    }

    #[inline(always)]
    pub fn all(simd: S, value: Complex64) -> Self {
        Self { re: f64x4::splat(simd, value.re), im: f64x4::splat(simd, value.im) }
    }

    #[inline(always)]
    pub fn lanes(self) -> [Complex64; COMPLEX_LANES] {
        let (re, im) = (self.re.to_array(), self.im.to_array());
        std::array::from_fn(|lane| Complex64::new(re[lane], im[lane]))
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}
