//! The size of the frames' memories behind one read port.

use super::taps::rotate;
use crate::blocks::common::cost::{Area, Design, Parts, groups_of, index_bits};
use crate::blocks::demapper::cost::axes;
use crate::blocks::estimator::gradient::Recipe;
use crate::number::Signal;

/// Without `serves_sweeps`, only what the emitter needs is stored.
pub(super) fn count(design: &Design, lanes: i64, serves_sweeps: bool, parts: &mut Parts) {
    let w = design.width;
    estimates(design, serves_sweeps, parts);
    let has_own_weights = design.has_slope() || design.settings.is_qam();
    parts.times(if has_own_weights { lanes } else { 1 }, |parts| weight(design, parts));

    let rows = groups_of(design.symbols, lanes);
    let cell_memory = |parts: &mut Parts, width: i64, buffers: i64| {
        parts.times(lanes, |parts| {
            parts.ram(width, buffers * rows * design.used);
            parts.registers(width);
        });
        parts.registers(width);
        parts.control(4 * index_bits(buffers * rows * design.used));
    };
    cell_memory(parts, 2 * w.spectrum, design.frames + 1);
    let needs_priors = serves_sweeps || !design.modulation.has_independent_bits();
    if needs_priors && design.uses_priors() {
        cell_memory(parts, design.cell_bits * w.extrinsic, design.frames);
    }

    let symbol_depth = design.frames << index_bits(rows).max(1);
    parts.times(lanes * i64::from(design.settings.is_qam()), |parts| {
        parts.ram(w.inv_noise, symbol_depth);
        parts.choices(w.inv_noise);
    });
    parts.within(Area::Lanes, |parts| {
        parts.times(lanes * i64::from(design.tracks()), |parts| {
            parts.ram(2 * w.phasor, symbol_depth);
            let width = parts.complex_product(w.spectrum, w.phasor);
            let frac_bits = design.frac_bits(Signal::Spectrum) + design.frac_bits(Signal::Phasor);
            parts.quantize(2, Signal::Spectrum, width, frac_bits);
        })
    });
}

/// Each writer of H has a memory of its own. A retry may need a second bank in it.
fn estimates(design: &Design, serves_sweeps: bool, parts: &mut Parts) {
    let w = design.width;
    let subcarrier = index_bits(design.used);
    let tap_banks = 1 + i64::from(design.tracks() && design.attempts > 1);
    let mut banks = vec![tap_banks];
    if serves_sweeps {
        banks.push(1);
        banks.extend(
            (design.walks > 0).then_some(1 + i64::from(design.settings.restarts() && !design.has_slope())),
        );
        banks.extend(Recipe::of(design.settings).map(|recipe| recipe.start_angles().count() as i64));
    }
    parts.choices(2 * w.channel * (banks.len() as i64 - 1));
    banks.extend(design.has_slope().then_some(tap_banks));
    banks.iter().for_each(|banks| parts.ram(2 * w.channel, (banks * design.frames) << subcarrier));
    parts.registers(4 * w.channel + 2 * w.inv_noise + 8 * (subcarrier + 4));

    parts.times(serves_sweeps, |parts| {
        parts.times(1 + i64::from(design.has_slope()), |parts| {
            let rotated = rotate(design, w.channel, parts);
            let frac_bits = design.frac_bits(Signal::Channel) + design.point_frac_bits();
            parts.quantize(2, Signal::Channel, rotated, frac_bits);
        });
        parts.times(design.walks > 0, |parts| parts.sums(3 * w.inv_noise));
    });
}

fn weight(design: &Design, parts: &mut Parts) {
    use Signal::*;
    let w = design.width;
    let frac = |a: Signal, b: Signal| design.frac_bits(a) + design.frac_bits(b);
    parts.times(design.has_slope(), |parts| {
        parts.table(w.basis, design.symbols);
        parts.products(2, w.channel, w.basis);
        parts.sums(2 * (w.channel + w.basis));
        parts.quantize(2, Channel, w.channel + w.basis + 1, frac(Channel, Basis));
    });
    parts.products(2, w.channel, w.inv_noise);
    parts.quantize(2, Weight, w.channel + w.inv_noise, frac(Channel, InvNoise));
    axes(design, Weight, parts);
    parts.times(design.settings.is_qam(), |parts| {
        parts.registers(4 * w.channel + 6 * w.weight);
        parts.products(2, w.channel, w.weight);
        parts.sums(w.channel + w.weight + 1);
        parts.quantize(1, Likelihood, w.channel + w.weight + 1, frac(Channel, Weight));
    });
}
