//! The size of the lock detector's RTL.

use crate::blocks::bcjr::cost::state_shuffle;
use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
    // The recursion's formats are fixed.
    const METRIC: i64 = 15;
    const SOFTPLUS_DEPTH: i64 = 97;
    let score = index_bits(design.steps) + 13;
    parts.sums(2 * design.width.llr + 6 * METRIC + 2 * score);
    parts.fifo(12, design.steps + 8);
    parts.control(index_bits(design.steps) + 30);
    parts.quantize(1, Signal::Score, score, 8);
    parts.output(design.width.score + 1, 1);
    state_shuffle(design, METRIC, parts);
    parts.times(design.state_lanes, |parts| {
        parts.sums(5 * METRIC);
        parts.adders(2 * METRIC);
        parts.choices(2 * METRIC);
        parts.table(8, SOFTPLUS_DEPTH);
    });
}
