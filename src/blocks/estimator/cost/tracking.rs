//! The size and the speed of the acquisition and the tracker.

use super::polar::{self, ANGLE_BITS, LOG_BITS, QUOTIENT_CYCLES};
use crate::blocks::common::cost::{Design, Parts, groups_of, index_bits};
use crate::blocks::estimator::gradient::{LOG_GAINS, OCTAVE};
use crate::number::Signal;

/// A symbol's angle and log gain.
const MOTION_BITS: i64 = 2 * ANGLE_BITS;
const GAIN_OCTAVES: i64 = ((LOG_GAINS.1 - LOG_GAINS.0) / OCTAVE + 1) as i64;

/// From a sweep's last read, and from the start of an attempt, to the last symbol's factor.
pub(super) fn tracker_cycles(design: &Design) -> (i64, i64) {
    let steps = design.latency("3 * REGISTER_LATENCY + EXPONENTIAL_LATENCY - MEMORY_LATENCY");
    let factors = design.symbols + steps + design.latency("CIS_LATENCY + EXPONENTIAL_LATENCY") + 1;
    (design.latency("MOMENTS_LATENCY") + design.symbols + steps + QUOTIENT_CYCLES + factors, factors)
}

/// From a frame's last cell.
pub(super) fn acquisition_cycles(design: &Design, pool_size: i64) -> i64 {
    let Design { used, symbols, cells, .. } = *design;
    let gains = design.latency("LOGARITHM_LATENCY") + 6 + QUOTIENT_CYCLES;
    let rings = cells + used * pool_size + design.latency("LEVELLED_LATENCY + LOGARITHM_LATENCY") + 16;

    let write = used + (design.latency("SUMS_WRITE_DELAY + 1 - SUMS_READ_DELAY") - used).max(1);
    let drain = design.latency("SUMS_WRITE_DELAY + REGISTER_LATENCY");
    let argument = (ANGLE_BITS - 1) * design.latency("CIS_LATENCY + SCALE_LATENCY + 1") + 1;
    // Two sweeps measure each symbol and add it to the sums. The second first takes it out.
    let sweeps = symbols * (2 * (used + drain + argument) + 3 * write);
    let alignment = sweeps + 2 * (used + drain) + symbols + drain + argument;

    let is_qam = i64::from(design.settings.is_qam());
    let unwrapping = (1 + is_qam) * QUOTIENT_CYCLES + (1 + is_qam + design.attempts) * (symbols + 9);
    gains + is_qam * rings + alignment + unwrapping
}

pub(super) fn tracker(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let (band_sum, symbol) = (w.moment + index_bits(design.used), index_bits(design.symbols));
    let pulls = 1 + i64::from(design.settings.is_qam());
    symbol_sums(design, pulls, parts);

    polar::power(design, Signal::Channel, parts);
    parts.sums(band_sum + LOG_BITS);
    polar::logarithm(band_sum, parts);
    polar::exponential(design, pulls, band_sum, band_sum - 1, ANGLE_BITS, parts);
    parts.times(pulls, |parts| {
        parts.sums(4 * ANGLE_BITS + symbol);
        polar::quotient(ANGLE_BITS + symbol, parts);
    });

    parts.ram(MOTION_BITS, (design.frames + 1) << (index_bits(design.attempts).max(1) + symbol));
    parts.ram(MOTION_BITS, design.frames << symbol);
    parts.choices(MOTION_BITS);
    parts.registers(3 * MOTION_BITS + 14 * symbol + 50);
    parts.control(symbol + 4);
    polar::cis(design, parts);
    polar::exponential(design, 2, w.phasor + 1, GAIN_OCTAVES, w.phasor, parts);
}

/// Each OFDM symbol's sum over the band, of so many moments.
pub(super) fn symbol_sums(design: &Design, moments: i64, parts: &mut Parts) {
    let width = moments * (design.width.moment + index_bits(design.used));
    parts.times(design.lanes, |parts| {
        parts.lut_memory(width, groups_of(design.symbols, design.lanes));
        parts.sums(width);
        parts.choices(width);
    });
    parts.choices((design.lanes - 1) * width);
    parts.registers(width);
    parts.control(index_bits(design.symbols));
}

pub(super) fn acquisition(design: &Design, pool_size: i64, parts: &mut Parts) {
    let w = design.width;
    let (symbol, place) = (index_bits(design.symbols), index_bits(design.cells));
    gain_steps(design, parts);
    parts.ram(2 * w.spectrum, design.cells);
    parts.control(4 * place);
    parts.registers(4 * w.spectrum + 5 * place);
    parts.products(2, w.spectrum, w.phasor);
    let frac_bits = design.frac_bits(Signal::Spectrum) + design.frac_bits(Signal::Phasor);
    parts.quantize(2, Signal::Spectrum, w.spectrum + w.phasor, frac_bits);

    let doublings = index_bits(design.ambiguities);
    parts.sums((4 + 2 * doublings) * (w.spectrum + 2));
    parts.choices(2 * doublings * (w.spectrum + 1));
    parts.times(design.settings.is_qam(), |parts| rings(design, pool_size, parts));
    alignment(design, parts);

    // The unwrapper
    let unwrapped = ANGLE_BITS + symbol + 2;
    parts.sums(8 * unwrapped + symbol);
    parts.registers(4 * unwrapped + 10 * (ANGLE_BITS + symbol + 3));
    parts.choices(4 * unwrapped);
    parts.control(design.attempts.min(2) * (ANGLE_BITS + 2 * symbol) + 10);
    polar::quotient(unwrapped + symbol, parts);
}

fn gain_steps(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let (band_sum, symbol) = (w.moment + index_bits(design.used), index_bits(design.symbols));
    let log = index_bits(band_sum * i64::from(OCTAVE)) + 1;
    parts.registers(2 * w.spectrum + 20);
    parts.control(index_bits(design.cells) + symbol + 4);
    polar::power(design, Signal::Spectrum, parts);
    parts.sums(band_sum + 5 * log + symbol);
    polar::logarithm(band_sum, parts);
    polar::quotient(log + symbol, parts);
    parts.ram(log, 1 << symbol);
    // Its factor is the ROM's 1, which needs no multiplier.
    polar::exponential(design, 1, 0, GAIN_OCTAVES, w.phasor, parts);
}

fn rings(design: &Design, pool_size: i64, parts: &mut Parts) {
    let w = design.width;
    polar::power(design, Signal::Spectrum, parts);
    parts.sums(5 * (w.moment + 4) + LOG_BITS);
    let pooled = polar::pool(design, pool_size, parts);
    polar::exponential(design, 1, 0, pooled - 1, w.moment, parts);
    parts.ram(w.moment, design.used);
    parts.choices(4 * (w.spectrum + 3));
    parts.registers(2 * (w.spectrum + 3) + 20 * (index_bits(design.used) + 2));
    parts.control(index_bits(design.cells));

    // The drift
    let product = ANGLE_BITS + index_bits(6 * design.symbols) + 1;
    parts.products(1, ANGLE_BITS, product - ANGLE_BITS);
    parts.sums(2 * product);
    polar::quotient(product + index_bits(design.symbols), parts);
}

fn alignment(design: &Design, parts: &mut Parts) {
    use Signal::*;
    let w = design.width;
    let frac = |a: Signal, b: Signal| design.frac_bits(a) + design.frac_bits(b);
    let (symbol, subcarrier) = (index_bits(design.symbols), index_bits(design.used));
    let (stripped, cis) = (w.spectrum + 2 + i64::from(design.settings.is_qam()), w.phasor + 1);
    let (aligned, still) = (w.sum + symbol, stripped + symbol);
    let resultant = (w.moment + subcarrier).max(cis + symbol);

    parts.ram(2 * aligned, design.used);
    parts.ram(2 * still, design.used);
    parts.sums(2 * (aligned + still));
    parts.choices(4 * aligned + 2 * aligned.max(still));
    parts.registers(2 * (7 * (aligned + still) + aligned.max(still)) + 8 * (stripped + cis));
    parts.registers(design.latency("SUMS_WRITE_DELAY") * (subcarrier + 9));
    polar::shift(2, aligned.max(still), symbol, w.sum, parts);

    let (a, b) = (stripped.max(w.sum), cis.max(w.sum));
    parts.choices(2 * (a + b));
    parts.registers(2 * (a + b));
    let product = parts.complex_product(a, b);
    parts.quantize(2, Sum, product, frac(Spectrum, Phasor));
    parts.quantize(2, Moment, product, frac(Spectrum, Sum));
    parts.quantize(1, Moment, product, frac(Sum, Sum));
    parts.sums(4 * resultant);
    parts.choices(4 * resultant);
    parts.registers(2 * resultant);

    // The angles
    parts.ram(ANGLE_BITS, 1 << symbol);
    parts.registers(14 * ANGLE_BITS);
    parts.control(2 * ANGLE_BITS + subcarrier + 3 * symbol + 30);
    polar::cis(design, parts);
    parts.products(2, resultant, cis);
    parts.adders(resultant + cis);
}
