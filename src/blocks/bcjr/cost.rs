//! The size and the speed of the decoder's RTL.

use crate::blocks::common::cost::{Area, Design, FIFO_LATENCY, Parts, index_bits};
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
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

pub(crate) fn trellis(design: &Design, llr: i64, parts: &mut Parts) {
    let wide = design.width.metric - (design.width.llr - llr) + 1;
    parts.within(Area::Trellis, |parts| {
        parts.registers(2 * llr + (design.states + 1) * wide);
        parts.sums(4 * (llr + 1));
        parts.adders(3 * design.states * wide + 2 * llr);
        parts.choices(design.states * wide + 4 * llr);
    });
}

/// From a step of the backward recursion to its result in the next memory.
pub(crate) fn backward_latency(design: &Design) -> i64 {
    design.latency("2 * REGISTER_LATENCY + MEMORY_LATENCY + TRELLIS_LATENCY + STEP_OUTPUT_LATENCY")
        + FIFO_LATENCY
}
