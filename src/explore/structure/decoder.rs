//! The demapper, the permutations, phase selection, the BCJR and the lock.

use super::estimator::{axes, correlate, point_metrics};
use super::parts::{Area, Parts};
use crate::blocks::phase_select::segments::MOST_LLR;
use crate::chains::block::evidence_field;
use crate::explore::design::{Design, index_bits};
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
    parts.within(Area::Demapper, |parts| demapper(design, parts));
    parts.within(Area::Decoder, |parts| {
        permutations(design, parts);
        phase_select(design, parts);
        bcjr(design, parts);
        parts.times(design.settings.has_lock(), |parts| lock(design, parts));
    });
}

/// How many different LLRs a cell has in one pass.
fn cell_llrs(design: &Design) -> i64 {
    if design.modulation.has_independent_bits() {
        (design.rotations() + design.cell_bits - 1).min(design.ambiguities)
    } else {
        design.rotations() * design.cell_bits
    }
}

fn demapper(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let llrs = cell_llrs(design);
    let z_frac = design.frac_bits(Signal::Spectrum) + design.frac_bits(Signal::Weight);
    // How many ways a pass can be rotated.
    let turns = design.ambiguities / design.rotations();
    parts.registers(2 * w.spectrum + 2 * w.weight);
    parts.control(index_bits(design.cells));
    axes(design, Signal::Weight, parts);
    let z = correlate(design, w.spectrum, w.weight, parts);

    if design.modulation.has_independent_bits() {
        parts.sums((design.cell_bits + llrs) * z);
        parts.choices(llrs * z * index_bits(turns));
    } else {
        let priors = design.cell_bits * w.extrinsic;
        parts.sums(design.order / 2 * z);
        parts.registers(design.order / 2 * z + (4 + 2 * design.cell_bits) * priors);
        parts.times(design.rotations(), |parts| {
            let metric = point_metrics(design, z, parts);
            parts.choices(design.order * z * (turns - 1));
            parts.times(2 * design.cell_bits, |parts| parts.largest(design.order / 2, metric));
            parts.sums(design.cell_bits * metric);
            parts.adders(design.cell_bits * metric);
        });
        parts.times(design.is_from_blocks(), |parts| parts.fifo(priors, design.cells + 2));
    }
    parts.quantize(llrs, Signal::Llr, z + 1, z_frac);
    parts.output(llrs * w.llr, 6 + 5 * (design.axes() - 1));
}

fn permutations(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let index = index_bits(2 * design.steps);
    parts.rom(index, 2 * design.steps, 2);
    parts.times(2, |parts| {
        parts.ram(cell_llrs(design) * w.llr, 2 * design.cells);
        parts.choices(design.rotations() * (design.cell_bits - 1) * w.llr);
        parts.times(design.cell_bits == 3, |parts| divide(index, parts));
    });
    parts.control(2 * index + 12);
    parts.output(2 * design.rotations() * w.llr, 4);

    // With one decode nothing is fed back, but synthesis sees that only where the passes are counted.
    parts.times(design.settings.receiver.turbo_iterations > 1 || !design.is_from_blocks(), |parts| {
        parts.rom(index, 2 * design.steps, design.cell_bits);
        parts.times(design.cell_bits, |parts| {
            parts.ram(2 * w.extrinsic, design.decoder_buffers() * design.steps);
            parts.choices(w.extrinsic);
        });
        parts.control(2 * index + 12);
        parts.output(design.cell_bits * w.extrinsic, 4);
    });
}

/// By a constant that is no power of two.
fn divide(width: i64, parts: &mut Parts) {
    parts.products(1, width, width);
    parts.sums(2 * width);
}

fn trellis(design: &Design, llr: i64, parts: &mut Parts) {
    let wide = design.width.metric - (design.width.llr - llr) + 1;
    parts.within(Area::Trellis, |parts| {
        parts.registers(2 * llr + (design.states + 1) * wide);
        parts.sums(4 * (llr + 1));
        parts.adders(3 * design.states * wide + 2 * llr);
        parts.choices(design.states * wide + 4 * llr);
    });
}

fn phase_select(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let evidence = i64::from(evidence_field(design.settings).width);
    let clipped = (design.frac_bits(Signal::Llr).max(-2) + MOST_LLR.log2() as i64 + 2).min(w.llr);
    let llr = if design.segments > 1 { clipped } else { w.llr };
    parts.times(design.trellises, |parts| {
        trellis(design, llr, parts);
        parts.sums(evidence + w.metric - 2 * (w.llr - llr));
        parts.choices(evidence);
    });
    parts.sums(4 * evidence);
    parts.control(index_bits(design.steps) + 30);

    parts.times(design.segments > 1, |parts| {
        let index = index_bits(2 * design.steps);
        let subcarrier = index_bits(design.used);
        let rotations = design.rotations();
        parts.times(design.ambiguities / rotations, |parts| parts.ram(2 * rotations * clipped, design.steps));
        parts.sums(2 * rotations * w.llr);
        parts.rom(index, 2 * design.steps, 2);
        let divisions = i64::from(design.cell_bits == 3) + i64::from(design.used.count_ones() > 1);
        parts.times(2 * divisions, |parts| divide(index, parts));
        parts.adders(2 * design.segments * subcarrier);
        parts.registers(
            design.segments * subcarrier + (4 * design.ambiguities + 2 * design.trellises) * clipped,
        );
        parts.choices(2 * clipped * (design.ambiguities * (design.ambiguities - 1) + 2 * design.trellises));
        parts.lut_memory(evidence, design.ambiguities * design.ambiguities);
        parts.registers(3 * evidence + 5 * index);
        parts.control(index + design.segments * (design.cell_bits + 4) + 50);
    });
}

fn bcjr(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let states = design.states;
    let depth = design.decoder_buffers() * design.steps;
    let address = index_bits(depth);
    parts.times(2, |parts| trellis(design, w.llr, parts));
    parts.ram(2 * w.llr, depth);
    parts.ram((states - 1) * w.metric, depth);
    parts.control(5 * address + 20);
    parts.registers(6 * address + 4 * w.metric);

    parts.within(Area::Trellis, |parts| {
        let path = w.metric + 2;
        parts.sums(2 * (states - 1) * w.metric + 2 * states * path);
        parts.adders(2 * states * path);
        parts.times(6, |parts| parts.largest(states, path));
    });
    parts.registers(2 * (index_bits(states) + 3) * w.llr);
    parts.sums(2 * (w.metric + 3));
    parts.adders(2 * (w.metric + 3));
    parts.quantize(2, Signal::Extrinsic, w.metric + 3, design.frac_bits(Signal::Metric));

    let result = 1 + 2 * w.extrinsic;
    let reversed = if design.is_from_blocks() { result } else { 1 };
    parts.output(result, 9 + index_bits(states));
    parts.ram(reversed, depth);
    parts.output(reversed, 2);
}

fn lock(design: &Design, parts: &mut Parts) {
    // The recursion's formats are fixed.
    const METRIC: i64 = 15;
    const SOFTPLUS_DEPTH: i64 = 97;
    let score = index_bits(design.steps) + 13;
    parts.sums(2 * design.width.llr + 6 * METRIC + 2 * score);
    parts.fifo(12, design.steps + 8);
    parts.control(index_bits(design.steps) + 30);
    parts.quantize(1, Signal::Score, score, 8);
    parts.output(design.width.score + 1, 1);
    parts.times(design.states, |parts| {
        parts.sums(5 * METRIC);
        parts.adders(2 * METRIC);
        parts.choices(2 * METRIC);
        parts.table(8, SOFTPLUS_DEPTH);
    });
}
