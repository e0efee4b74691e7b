//! The projection and the walk.

use crate::air::Symmetry;
use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::blocks::demapper::cost::{axes, correlate};
use crate::number::Signal;

/// A ROM with a word for each tap of each subcarrier.
fn tap_table(design: &Design, width: i64, parts: &mut Parts) {
    let depth = design.used * design.tap_groups();
    parts.times(design.tap_lanes, |parts| parts.rom(2 * width, depth, 1));
    parts.sums(index_bits(depth));
}

fn basis(design: &Design, parts: &mut Parts) {
    if design.settings.receiver.delay_span.is_some() {
        tap_table(design, design.width.basis, parts);
    } else {
        let address = design.tap_lanes * index_bits(design.fft_size);
        parts.rom(2 * design.width.basis, design.fft_size, design.tap_lanes);
        parts.adders(address * index_bits(design.tap_groups()));
        parts.registers(address);
    }
}

/// Whose multipliers a product uses.
#[derive(Clone, Copy)]
enum Multipliers {
    Own,
    /// The projection's, which fit the walk's operands too.
    Lent,
    /// The same, behind a choice of operands.
    Borrowed,
}

fn product(design: &Design, multipliers: Multipliers, a: i64, b: i64, parts: &mut Parts) {
    let w = design.width;
    let (shared_a, shared_b) =
        (w.tap.max(w.update).max(w.walk_tap).max(w.walk_gain), w.basis.max(w.walk_error));
    match multipliers {
        Multipliers::Own => _ = parts.complex_product(a, b),
        Multipliers::Lent => _ = parts.complex_product(shared_a, shared_b),
        Multipliers::Borrowed => {
            parts.choices(2 * (shared_a + shared_b));
            parts.registers(2 * (shared_a + shared_b));
        }
    }
}

/// The taps' H, quantised to each of `signals`.
fn response(design: &Design, taps: Signal, signals: &[Signal], multipliers: Multipliers, parts: &mut Parts) {
    let tap = i64::from(design.settings.formats[taps].width);
    let ray = tap + design.width.basis + 1;
    let total = ray + index_bits(design.taps);
    basis(design, parts);
    parts.times(design.tap_lanes, |parts| product(design, multipliers, tap, design.width.basis, parts));
    parts.accumulate(design.tap_lanes, ray, total);
    for &signal in signals {
        parts.quantize(2, signal, total, design.frac_bits(taps) + design.frac_bits(Signal::Basis));
    }
}

/// A slope has a projection of its own, which never `lends` its multipliers.
pub(super) fn projection(design: &Design, lends: bool, parts: &mut Parts) {
    let w = design.width;
    let multipliers = if lends { Multipliers::Lent } else { Multipliers::Own };
    let subcarrier = index_bits(design.used);
    let groups = design.tap_groups();
    parts.control(3 * subcarrier + 2 * index_bits(groups) + 8);
    parts.registers(8 * w.update + 14 * index_bits(groups) + 40);
    basis(design, parts);
    parts.times(design.tap_lanes, |parts| {
        product(design, multipliers, w.update, w.basis, parts);
        let total = w.update + w.basis + 1 + subcarrier;
        parts.sums(2 * total);
        parts.choices(2 * total);
        parts.times(groups > 1, |parts| parts.lut_memory(2 * total, groups));
        let frac_bits = design.frac_bits(Signal::Update) + design.frac_bits(Signal::Basis) + subcarrier;
        parts.quantize(2, Signal::Tap, total, frac_bits);
        parts.lut_memory(2 * w.tap, groups);
        parts.registers(2 * w.tap);
    });
    response(design, Signal::Tap, &[Signal::Channel], multipliers, parts);
}

pub(super) fn walk(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let multipliers = if design.shares_multipliers { Multipliers::Borrowed } else { Multipliers::Own };
    let subcarrier = index_bits(design.used);
    let groups = design.tap_groups();
    let places = design.walks * groups;
    parts.control(6 * subcarrier + 4 * index_bits(places) + 16);
    parts.registers(
        (19 + groups) * (subcarrier + index_bits(places) + index_bits(groups) + 7) + 9 * subcarrier,
    );

    response(design, Signal::WalkTap, &[Signal::WalkPrediction, Signal::Channel], multipliers, parts);
    parts.ram(2 * w.channel, design.frames << subcarrier);
    parts.registers(2 * (w.walk_tap + w.basis) + 10 * (w.channel + w.walk_prediction));

    axes(design, Signal::WalkPrediction, parts);
    let z = correlate(design, w.channel + 1, w.walk_prediction, parts);
    nearest(design, z, parts);
    let rotated = rotate(design, w.channel + 1, parts);
    parts.sums(2 * (rotated + 1));
    parts.quantize(
        2,
        Signal::WalkError,
        rotated + 1,
        design.frac_bits(Signal::Channel) + design.point_frac_bits(),
    );
    parts.sums(5 * w.walk_error + 2 * subcarrier);
    parts.registers(w.walk_error);

    tap_table(design, w.walk_gain, parts);
    parts.times(2, |parts| parts.ram(2 * design.tap_lanes * w.walk_tap, places.max(2)));
    parts.times(design.tap_lanes, |parts| {
        let corrected = w.walk_gain + w.walk_error + 2;
        product(design, multipliers, w.walk_gain, w.walk_error, parts);
        let frac_bits = design.frac_bits(Signal::WalkGain) + design.frac_bits(Signal::WalkError);
        parts.registers(4 * w.walk_tap);
        parts.sums(2 * corrected);
        parts.quantize(2, Signal::WalkTap, corrected, frac_bits);
    });
}

/// Gives the width of each part.
pub(super) fn rotate(design: &Design, width: i64, parts: &mut Parts) -> i64 {
    parts.sums(2 * (width + 1));
    parts.choices(design.cell_bits.min(2) * 2 * width);
    parts.times(design.modulation.has_diagonals(), |parts| {
        parts.sums(2 * (width + 2));
        parts.choices(2 * width);
        parts.products(2, width + 2, design.point_frac_bits() + 2);
    });
    width + design.axes() + design.point_frac_bits()
}

pub(super) fn nearest(design: &Design, width: i64, parts: &mut Parts) {
    match design.modulation.symmetry() {
        Symmetry::Degrees180 => {}
        Symmetry::Degrees90 => parts.sums(2 * (width + 1)),
        Symmetry::Degrees45 => {
            parts.sums(4 * width);
            parts.registers(4 * width);
            parts.largest(8, width + 4);
        }
    }
}
