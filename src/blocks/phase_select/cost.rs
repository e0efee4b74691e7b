//! The size of phase selection's RTL.

use super::bittrue::evidence_field;
use super::checks::candidate_count;
use super::clips_llrs;
use super::segments::MOST_LLR;
use crate::air::ParityChecks;
use crate::blocks::bcjr::cost::trellis;
use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::config::Search;
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let evidence = i64::from(evidence_field(design.settings).width);
    let clipped = (design.frac_bits(Signal::Llr).max(-2) + MOST_LLR.log2() as i64 + 2).min(w.llr);
    let llr = if clips_llrs(design.settings) { clipped } else { w.llr };
    parts.times(design.trellises, |parts| {
        trellis(design, llr, parts);
        parts.sums(evidence + w.metric - 2 * (w.llr - llr));
        parts.choices(evidence);
    });
    parts.sums(4 * evidence);
    parts.control(index_bits(design.steps) + 30);

    if design.settings.receiver.search == Search::Checks {
        return search_on_checks(design, clipped, evidence, parts);
    }
    parts.times(design.segments > 1, |parts| {
        let index = index_bits(2 * design.steps);
        let subcarrier = index_bits(design.used);
        let rotations = design.rotations();
        parts.times(design.ambiguities / rotations, |parts| parts.ram(2 * rotations * clipped, design.steps));
        parts.sums(2 * rotations * w.llr);
        parts.rom(index, 2 * design.steps, 2);
        let divisions = i64::from(design.cell_bits == 3) + i64::from(design.used.count_ones() > 1);
        parts.times(2 * divisions, |parts| parts.divide(index));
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

/// One check a cycle, from a window on the stored LLRs, for one choice of rotations after another.
fn search_on_checks(design: &Design, llr: i64, score: i64, parts: &mut Parts) {
    let checks = ParityChecks::of(&design.settings.link);
    let (weight, span) = (checks.bits.len() as i64, checks.bits[checks.bits.len() - 1] as i64 + 1);
    let (half, index) = (design.ambiguities / 2, index_bits(2 * design.steps));
    let hypothesis = design.segments * index_bits(design.ambiguities);

    parts.ram(2 * half * llr, design.steps);
    parts.sums(2 * design.width.llr);
    parts.rom(index, 2 * design.steps, 2);
    parts.adders(2 * design.segments * index_bits(design.used));
    parts.choices(2 * half * llr);
    parts.registers(span * (llr + design.segments));
    parts.largest(weight, llr);
    parts.lut_memory(score, 1 << design.segments);
    parts.sums(3 * score);
    parts.times(candidate_count(design.settings) as i64, |parts| {
        parts.adders(score);
        parts.choices(score + hypothesis);
        parts.registers(score + hypothesis);
    });
    parts.control(index + hypothesis + 50);
}
