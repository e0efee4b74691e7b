//! The size and the speed of the decoder's RTL.

use crate::blocks::common::cost::{Area, Design, FIFO_LATENCY, Parts, groups_of, index_bits};
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let lanes = design.state_lanes;
    let depth = design.decoder_buffers() * design.steps;
    let address = index_bits(depth * design.step_beats);
    parts.times(2, |parts| trellis(design, w.llr, f64::INFINITY, parts));
    parts.within(Area::Trellis, |parts| parts.sums(2 * stored_lanes(design) * w.metric));
    parts.control(5 * address + 20);
    parts.registers(6 * address + 4 * w.metric);
    parts.times(design.shares_trellis, |parts| parts.choices(2 * w.llr + 8));

    parts.ram(2 * w.llr, depth);
    if let Some(window) = design.window {
        metric_ram(design, design.decoder_buffers() * groups_of(design.steps, window), parts);
        metric_ram(design, 2 * window, parts);
        parts.ram(2 * w.llr, 2 * window);
        parts.within(Area::Trellis, |parts| parts.choices(lanes * (w.metric + 1) + 2 * w.llr));
        parts.control(2 * address + 10);
        parts.registers(4 * address);
    } else {
        metric_ram(design, depth, parts);
    }

    parts.within(Area::Trellis, |parts| best_paths(design, parts));
    parts.registers(2 * design.latency("BEST_PATHS_LATENCY") * w.llr);
    parts.sums(2 * (w.metric + 3));
    parts.adders(2 * (w.metric + 3));
    parts.quantize(2, Signal::Extrinsic, w.metric + 3, design.frac_bits(Signal::Metric));

    let result = 1 + 2 * w.extrinsic;
    let reversed = if design.is_from_blocks() { result } else { 1 };
    parts.output(result, design.latency("MEMORY_LATENCY + TRELLIS_LATENCY + STEP_OUTPUT_LATENCY") + 1);
    parts.ram(reversed, depth);
    parts.output(reversed, 2);
}

/// State 0's metric is zero, and has no place where it has a lane to itself.
fn stored_lanes(design: &Design) -> i64 {
    design.state_lanes - i64::from(design.step_beats == 1)
}

fn metric_ram(design: &Design, steps: i64, parts: &mut Parts) {
    parts.ram(stored_lanes(design) * design.width.metric, steps * design.step_beats);
}

/// The best of each class of branches with the same input and label, and then of the classes.
fn best_paths(design: &Design, parts: &mut Parts) {
    let path = design.width.metric + 2;
    let (branches, classes) = (2 * design.state_lanes, 2 * design.lane_labels);
    parts.adders(branches * (path - 1));
    parts.times(branches > classes, |parts| {
        parts.registers(branches * (path - 1) + 4 * design.latency("CLASS_LEVELS + 1") * design.width.llr);
        parts.times(classes, |parts| parts.largest(branches / classes, path - 1));
    });
    parts.sums(classes * path);
    // The label's two bits share their first comparisons.
    parts.largest(2 * classes - 1, path);
    parts.registers((8 - classes) * path);
    parts.times(design.step_beats > 1, |parts| {
        parts.sums(6 * path);
        parts.choices(4 * path);
    });
}

/// For LLRs of this width that are clipped at `limit`.
pub(crate) fn trellis(design: &Design, llr: i64, limit: f64, parts: &mut Parts) {
    let formats = &design.settings.formats;
    let most_llr = limit.min(libm::ldexp(1.0, formats[Signal::Llr].int_bits - 1));
    let most_input = libm::ldexp(most_llr, formats[Signal::Metric].frac_bits()).ceil() as i64;
    let most_lead = 2 * (index_bits(design.states) + 1) * most_input;
    let wide = (design.width.metric - (design.width.llr - llr)).min(index_bits(most_lead + 1)) + 1;
    let lanes = design.state_lanes;
    parts.within(Area::Trellis, |parts| {
        parts.registers(2 * llr + (lanes + 1) * wide);
        parts.sums(4 * (llr + 1));
        parts.adders(3 * lanes * wide + 2 * llr);
        parts.choices(lanes * wide + 4 * llr);
        state_shuffle(design, wide, parts);
    });
}

/// Holds the states that are not in this beat.
pub(crate) fn state_shuffle(design: &Design, width: i64, parts: &mut Parts) {
    let stages = index_bits(design.step_beats);
    parts.registers((design.states - design.state_lanes) * width);
    parts.choices(stages * design.state_lanes * width);
    parts.control(2 * stages);
}

/// From a step of the backward recursion to its result in the next memory.
pub(crate) fn backward_latency(design: &Design) -> i64 {
    design.latency("2 * REGISTER_LATENCY + MEMORY_LATENCY + TRELLIS_LATENCY + STEP_OUTPUT_LATENCY")
        + FIFO_LATENCY
}
