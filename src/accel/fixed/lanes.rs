//! Real and complex words on lanes.

use fearless_simd::prelude::*;

pub(super) type Lanes<S> = <S as Simd>::i32s;
/// The frames of a batch. A vector of 32-bit lanes holds a group of them.
pub(crate) const MAX_LANES: usize = 16;

/// Those whose bit is set.
pub(super) fn frames_in(mask: u16) -> impl Iterator<Item = usize> {
    (0..MAX_LANES).filter(move |frame| mask >> frame & 1 == 1)
}

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, value: i32) -> Lanes<S> {
    Lanes::<S>::splat(simd, value)
}

/// What a lane holds.
pub(super) trait Int: Copy + Into<i32> {
    const WIDTH: u32;
    /// The low bits.
    fn of(value: i32) -> Self;
}

impl Int for i8 {
    const WIDTH: u32 = 8;

    #[inline(always)]
    fn of(value: i32) -> Self {
        value as i8
    }
}

impl Int for i16 {
    const WIDTH: u32 = 16;

    #[inline(always)]
    fn of(value: i32) -> Self {
        value as i16
    }
}

impl Int for i32 {
    const WIDTH: u32 = 32;

    #[inline(always)]
    fn of(value: i32) -> Self {
        value
    }
}

/// A vector of any width.
pub(super) trait Ints<S: Simd>: SimdInt<S, Element: Int> {
    const WIDTH: u32 = <Self::Element as Int>::WIDTH;

    #[inline(always)]
    fn all(simd: S, value: i32) -> Self {
        Self::splat(simd, Int::of(value))
    }

    /// -1 on the lanes that are equal, and 0 on the others.
    fn equal(self, other: Self) -> Self;
    /// -1 on the lanes that are negative. Bytes have no shift that would do this.
    fn sign(self) -> Self;
}

impl<S: Simd, V: SimdInt<S, Element: Int, Mask: SimdMask<S, Ints = V>>> Ints<S> for V {
    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        self.simd_eq(other).to_vector()
    }

    #[inline(always)]
    fn sign(self) -> Self {
        self.simd_lt(Self::all(self.token(), 0)).to_vector()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pair<S: Simd> {
    pub re: Lanes<S>,
    pub im: Lanes<S>,
}

impl<S: Simd> PartialEq for Pair<S> {
    fn eq(&self, other: &Self) -> bool {
        self.re.as_slice() == other.re.as_slice() && self.im.as_slice() == other.im.as_slice()
    }
}

impl<S: Simd> Pair<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::splat(simd, [0, 0])
    }

    #[inline(always)]
    pub fn splat(simd: S, [re, im]: [i32; 2]) -> Self {
        Self { re: splat(simd, re), im: splat(simd, im) }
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
        Self { re: self.re * other.re - self.im * other.im, im: self.im * other.re + self.re * other.im }
    }

    #[inline(always)]
    pub fn times_conj(self, other: Self) -> Self {
        Self { re: self.re * other.re + self.im * other.im, im: self.im * other.re - self.re * other.im }
    }

    /// Whether it is nearer to the imaginary axis than to the real one, which wins a tie.
    #[inline(always)]
    pub fn is_steep(self) -> S::mask32s {
        self.im.abs().simd_gt(self.re.abs())
    }

    #[inline(always)]
    pub fn scaled(self, gain: Lanes<S>) -> Self {
        Self { re: self.re * gain, im: self.im * gain }
    }

    #[inline(always)]
    pub fn shifted(self, left: u32) -> Self {
        Self { re: self.re << left, im: self.im << left }
    }
}
