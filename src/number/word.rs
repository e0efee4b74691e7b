//! The containers of the bit-true model, and exact arithmetic on them.
//!
//! `fixed` sets its binary point at compile time, so every signal travels in one roomy type.
//! Configured formats have at most 24 integer and 31 fraction bits: nothing here rounds or
//! overflows, not even the negation of a format's most negative word.

use fixed::types::{I32F32, I64F64};
use num_complex::{Complex, Complex64};

/// A value that has been quantised to some format.
pub(crate) type Word = I32F32;
/// An exact product, or a sum of them, that is yet to be quantised.
pub(crate) type Wide = I64F64;
pub(crate) type ComplexWord = Complex<Word>;
pub(crate) type ComplexWide = Complex<Wide>;

/// a·b
#[inline]
pub(crate) fn product(a: ComplexWord, b: ComplexWord) -> ComplexWide {
    Complex::new(a.re.wide_mul(b.re) - a.im.wide_mul(b.im), a.im.wide_mul(b.re) + a.re.wide_mul(b.im))
}

/// a·conj(b)
#[inline]
pub(crate) fn product_conj(a: ComplexWord, b: ComplexWord) -> ComplexWide {
    product(a, Complex::new(b.re, -b.im))
}

/// a·gain
#[inline]
pub(crate) fn scale(a: ComplexWord, gain: Word) -> ComplexWide {
    Complex::new(a.re.wide_mul(gain), a.im.wide_mul(gain))
}

#[inline]
pub(crate) fn total(terms: impl Iterator<Item = ComplexWide>) -> ComplexWide {
    terms.fold(Complex::default(), |sum, term| Complex::new(sum.re + term.re, sum.im + term.im))
}

#[inline]
pub(crate) fn widen(a: ComplexWord) -> ComplexWide {
    Complex::new(a.re.into(), a.im.into())
}

/// Exact, because a word has at most 32 significant bits.
#[inline]
pub(crate) fn to_complex64(a: ComplexWord) -> Complex64 {
    Complex::new(a.re.to_bits() as f64, a.im.to_bits() as f64) * Word::DELTA.to_num::<f64>()
}

/// From 1 to 1.12 times |`a`|, without a multiplier: the larger part, and half of the other.
#[inline]
pub(crate) fn magnitude(a: Complex<i64>) -> i64 {
    let (re, im) = (a.re.abs(), a.im.abs());
    re.max(im) + (re.min(im) >> 1)
}

pub(crate) fn mean_power(samples: &[Complex64]) -> f64 {
    samples.iter().map(Complex64::norm_sqr).sum::<f64>() / samples.len() as f64
}

pub(crate) fn mean_squared_error(estimates: &[Complex64], truths: &[Complex64]) -> f64 {
    let errors = estimates.iter().zip(truths).map(|(estimate, truth)| (estimate - truth).norm_sqr());
    errors.sum::<f64>() / truths.len() as f64
}

/// exp(j2π·cycles), the same on every platform.
pub(crate) fn phasor(cycles: f64) -> Complex64 {
    let (sin, cos) = libm::sincos(std::f64::consts::TAU * cycles);
    Complex::new(cos, sin)
}

/// Phasors from `first` on, `step` cycles apart.
pub(crate) fn phasors(first: f64, step: f64) -> impl Iterator<Item = Complex64> {
    let turn = phasor(step);
    let mut next = phasor(first);
    std::iter::repeat_with(move || {
        let value = next;
        next = value * turn;
        value
    })
}

/// exp(j2πk/n), the same on every platform and exact on the axes, where a stray 1e-17 would
/// change a floored table entry.
pub(crate) fn unit_root(k: usize, n: usize) -> Complex64 {
    let quarters = 4 * (k % n);
    let angle = std::f64::consts::FRAC_PI_2 * (quarters % n) as f64 / n as f64;
    let (sin, cos) = libm::sincos(angle);
    match quarters / n {
        0 => Complex::new(cos, sin),
        1 => Complex::new(-sin, cos),
        2 => Complex::new(-cos, -sin),
        _ => Complex::new(sin, -cos),
    }
}
