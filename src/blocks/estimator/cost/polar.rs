//! The modules of `hdl-tb/rtl/estimator/polar`, and the pool.

use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::blocks::estimator::gradient::{CYCLE, OCTAVE};
use crate::number::Signal;

pub(super) const ANGLE_BITS: i64 = CYCLE.ilog2() as i64;
pub(super) const LOG_BITS: i64 = 15;
/// A division by a constant takes one bit of its reciprocal a cycle.
pub(super) const QUOTIENT_CYCLES: i64 = 34;

pub(super) fn logarithm(width: i64, parts: &mut Parts) {
    parts.registers(4 * width + 20);
    parts.choices((index_bits(width) + 2) * width);
    parts.rom(8, OCTAVE.into(), 1);
    parts.sums(LOG_BITS);
}

/// `count` words times a power of two, whose exponent spans so many octaves. Words of no width stand for a 1.
pub(super) fn exponential(
    design: &Design,
    count: i64,
    width: i64,
    octaves: i64,
    result: i64,
    parts: &mut Parts,
) {
    let phasor = design.width.phasor;
    parts.rom(phasor, OCTAVE.into(), 1);
    parts.control(3 * index_bits(octaves + 1));
    parts.times(width > 0, |parts| parts.products(count, width, phasor));
    shift(count, width + phasor, octaves, result, parts);
}

/// A variable shift, whose result is rounded and saturated.
pub(super) fn shift(count: i64, width: i64, most_shift: i64, result: i64, parts: &mut Parts) {
    let kept = (width + most_shift).min(width / 2 + most_shift + result);
    parts.choices(count * (index_bits(most_shift + 1) * kept * 3 / 4 + result));
    parts.registers(count * kept);
    parts.sums(count * result);
}

pub(super) fn cis(design: &Design, parts: &mut Parts) {
    parts.rom(design.width.phasor, i64::from(CYCLE / 4 + 1), 2);
    parts.sums(2 * (design.width.phasor + 1) + ANGLE_BITS);
    parts.choices(2 * ANGLE_BITS);
}

pub(super) fn quotient(width: i64, parts: &mut Parts) {
    parts.sums(width);
    parts.choices(width);
    parts.control(8);
}

/// |x|², as a moment.
pub(super) fn power(design: &Design, signal: Signal, parts: &mut Parts) {
    let width = i64::from(design.settings.formats[signal].width);
    parts.products(2, width, width);
    parts.sums(2 * width);
    parts.quantize(1, Signal::Moment, 2 * width + 1, 2 * design.frac_bits(signal));
}

/// Gives the width of a subcarrier's pooled sum.
pub(super) fn pool(design: &Design, size: i64, parts: &mut Parts) -> i64 {
    let sum = design.width.moment + index_bits(design.symbols);
    let (pooled, subcarrier) = (sum + index_bits(size), index_bits(design.used));
    parts.ram(sum, design.used);
    parts.times(size > 1, |parts| parts.sums(pooled + 2 * subcarrier));
    parts.registers(pooled + (size + 11) * (subcarrier + 4));
    parts.control(3 * subcarrier + 4);
    logarithm(pooled, parts);
    pooled
}
