//! The size of one lane of the E-step.

use super::taps::nearest;
use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::blocks::demapper::cost::{correlate, point_metrics, qam_llrs};
use crate::number::Signal;

/// Gives the width of each part of Y·conj(expected symbol), and its fraction bits.
pub(super) fn count(design: &Design, parts: &mut Parts) -> (i64, i64) {
    let w = design.width;
    let soft_frac = design.frac_bits(Signal::Soft);
    let symbol_frac =
        (soft_frac + i64::from(design.modulation.has_independent_bits())).max(design.point_frac_bits());
    let symbol = (w.soft - soft_frac + 1).max(2) + symbol_frac;
    let z = correlate(design, w.spectrum, w.weight, parts);
    let z_frac = design.frac_bits(Signal::Spectrum) + design.frac_bits(Signal::Weight);
    // Only the paper's first estimate takes hard decisions.
    parts.times(!design.settings.takes_gradient_steps(), |parts| {
        nearest(design, w.spectrum + design.axes() + design.point_frac_bits() + 1, parts)
    });

    let posterior = design.settings.formats[Signal::Posterior];
    // A table ends where its entries stop changing, which is sooner for short ones.
    let reach_bits = i64::from(posterior.int_bits - 1).min(index_bits((w.soft - 1).min(8)));
    let entry_bits = (i64::from(posterior.frac_bits().min(6)) + reach_bits).max(1);
    let lookup = |parts: &mut Parts, width: i64, entry_bits: i64| {
        parts.adders(2 * width);
        parts.table(w.soft, 1 << entry_bits);
        parts.registers(entry_bits + w.soft + 2);
    };

    if design.modulation.has_independent_bits() {
        parts.times(design.cell_bits, |parts| {
            parts.sums(z);
            parts.adders((design.cell_bits - 1) * z + w.soft + symbol);
            parts.quantize(1, Signal::Posterior, z, z_frac);
            lookup(parts, w.posterior, entry_bits);
        });
        parts.registers(7 * 2 * w.spectrum);
    } else if design.settings.is_qam() {
        let (llr, llr_frac) = qam_llrs(design, z, parts);
        parts.times(design.cell_bits, |parts| {
            parts.quantize(1, Signal::Posterior, llr, llr_frac);
            lookup(parts, w.posterior, entry_bits);
            parts.products(1, w.soft, w.soft + 1);
            parts.quantize(2, Signal::Soft, 2 * w.soft, 2 * design.frac_bits(Signal::Soft));
        });
        parts.registers(design.latency("MULTIPLY_LATENCY + SOFT_QAM_LATENCY") * 2 * w.spectrum);
    } else {
        let metric = point_metrics(design, z, parts);
        parts.sums(design.order / 2 * z);
        parts.largest(design.order, metric);
        parts.times(design.order, |parts| {
            parts.registers(design.cell_bits * metric + (design.cell_bits + 2) * w.soft + z / 2);
            parts.sums(metric + 1 + 2 * w.soft);
            parts.quantize(1, Signal::Posterior, metric + 1, z_frac);
            lookup(parts, w.posterior, entry_bits);
            parts.products(1, w.soft, w.soft);
            parts.quantize(1, Signal::Soft, 2 * w.soft, 2 * soft_frac);
        });
        lookup(parts, w.soft + design.cell_bits, soft_frac.clamp(0, 6) + design.cell_bits);
        parts.products(2 * (design.axes() - 1), w.soft + 2, design.point_frac_bits() + 2);
        parts.quantize(
            2,
            Signal::Soft,
            w.soft + design.point_frac_bits() + 3,
            soft_frac + design.point_frac_bits(),
        );
        parts.registers((17 + 2 * design.cell_bits) * (2 * w.spectrum + design.cell_bits) + 6 * w.soft);
    }

    // BPSK's symbol is real.
    let symbol_parts = design.cell_bits.min(2);
    parts.choices(symbol_parts * symbol);
    parts.registers(symbol_parts * symbol);
    parts.products(2 * symbol_parts, w.spectrum, symbol);
    parts.adders(2 * (symbol_parts - 1) * (w.spectrum + symbol + 1));
    parts.registers(2 * (w.spectrum + symbol + 1));
    (w.spectrum + symbol + 1, design.frac_bits(Signal::Spectrum) + symbol_frac)
}
