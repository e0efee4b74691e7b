//! The size and the speed of the demapper's RTL, and of the parts that it shares with the estimator.

use crate::blocks::common::cost::{Design, FIFO_LATENCY, Parts, index_bits};
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let llrs = cell_llrs(design);
    let z_frac = design.frac_bits(Signal::Spectrum) + design.frac_bits(Signal::Weight);
    // How many rotations a pass can start from.
    let choices = design.demapped() / design.rotations();
    parts.registers(2 * w.spectrum + 2 * w.weight);
    parts.control(index_bits(design.cells));
    axes(design, Signal::Weight, parts);
    let z = correlate(design, w.spectrum, w.weight, parts);

    if design.modulation.has_independent_bits() {
        parts.sums((design.cell_bits + llrs) * z);
        parts.choices(llrs * z * index_bits(choices));
    } else if design.settings.is_qam() {
        parts.times(design.rotations(), |parts| _ = qam_llrs(design, z, parts));
        parts.times(design.is_from_blocks(), |parts| {
            parts.fifo(design.cell_bits * w.extrinsic, design.cells + 2)
        });
    } else {
        let priors = design.cell_bits * w.extrinsic;
        parts.sums(design.order / 2 * z);
        parts.registers(design.order / 2 * z + (4 + 2 * design.cell_bits) * priors);
        parts.times(design.rotations(), |parts| {
            let metric = point_metrics(design, z, parts);
            parts.choices(design.order * z * (choices - 1));
            parts.times(2 * design.cell_bits, |parts| parts.largest(design.order / 2, metric));
            parts.sums(design.cell_bits * metric);
            parts.adders(design.cell_bits * metric);
        });
        parts.times(design.is_from_blocks(), |parts| parts.fifo(priors, design.cells + 2));
    }
    parts.quantize(llrs, Signal::Llr, z + 1, z_frac);
    parts.output(llrs * w.llr, 6 + 5 * (design.axes() - 1));
}

/// How many different LLRs a cell has in one pass.
pub(crate) fn cell_llrs(design: &Design) -> i64 {
    if design.modulation.has_independent_bits() {
        (design.rotations() + design.cell_bits - 1).min(design.ambiguities)
    } else {
        design.rotations() * design.cell_bits
    }
}

pub(crate) fn axes(design: &Design, signal: Signal, parts: &mut Parts) {
    let width = i64::from(design.settings.formats[signal].width);
    let point = design.point_frac_bits();
    parts.times(design.modulation.has_diagonals(), |parts| {
        parts.registers(6 * width);
        parts.sums(2 * (width + 1));
        parts.products(2, width + 1, point + 2);
        parts.quantize(2, signal, width + point + 3, design.frac_bits(signal) + point);
    });
}

/// Y·conj(weight). Gives the width of each part. BPSK has no use for the imaginary one.
pub(crate) fn correlate(design: &Design, y: i64, weight: i64, parts: &mut Parts) -> i64 {
    let used_parts = design.ambiguities / 2;
    parts.products(2 * used_parts, y, weight);
    parts.sums(used_parts * (y + weight + 1));
    y + weight + 1
}

/// From a cell's Y·conj(weight), of this width. Gives the width of its exact LLRs, and their fraction bits.
pub(crate) fn qam_llrs(design: &Design, z: i64, parts: &mut Parts) -> (i64, i64) {
    let (levels, metric) = (1 << (design.cell_bits / 2), design.width.likelihood + design.cell_bits + 2);
    parts.quantize(
        2,
        Signal::Likelihood,
        z,
        design.frac_bits(Signal::Spectrum) + design.frac_bits(Signal::Weight),
    );
    parts.sums((5 * levels + design.cell_bits) * metric);
    parts.times(2 * design.cell_bits, |parts| parts.largest(levels / 2, metric));
    (metric + 1, design.frac_bits(Signal::Likelihood) + design.cell_bits + 1)
}

/// Gives the metrics' width.
pub(crate) fn point_metrics(design: &Design, z: i64, parts: &mut Parts) -> i64 {
    parts.sums(design.order * (z + 1) + (design.order - 1 - design.cell_bits) * (design.width.extrinsic + 2));
    z + 1
}

/// From the estimator's read to its LLRs in the deinterleaver.
pub(crate) fn latency(design: &Design) -> i64 {
    let cell = if design.modulation.has_independent_bits() { "CELL_LATENCY" } else { "PRIOR_LATENCY" };
    design.latency(cell) + design.latency("REGISTER_LATENCY + LLRS_LATENCY") + 2 * FIFO_LATENCY
}
