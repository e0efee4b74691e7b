//! The size and the speed of phase selection's RTL.

use super::bittrue::evidence_field;
use super::clips_llrs;
use super::segments::MOST_LLR;
use crate::air::ParityChecks;
use crate::blocks::bcjr::cost::trellis;
use crate::blocks::common::cost::{Design, Parts, groups_of, index_bits};
use crate::config::Search;
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let evidence = i64::from(evidence_field(design.settings).width);
    let checks = CheckSearch::of(design);
    let clipped = design.frac_bits(Signal::Llr).max(-2) + MOST_LLR.log2() as i64 + 2;
    let clipped = clipped.min(w.llr + i64::from(checks.is_some()));
    let (llr, limit) = if clips_llrs(design.settings) { (clipped, MOST_LLR) } else { (w.llr, f64::INFINITY) };
    parts.times(design.trellises - i64::from(design.shares_trellis), |parts| {
        trellis(design, llr, limit, parts)
    });
    parts.times(design.trellises, |parts| {
        parts.sums(evidence + w.metric - 2 * (w.llr - llr));
        parts.choices(evidence);
    });
    parts.sums(4 * evidence);
    parts.control(index_bits(design.recursion()) + 30);

    if let Some(checks) = checks {
        clipped_llrs(design, clipped, parts);
        checks.count(design, clipped, evidence, parts);
    } else if design.segments > 1 {
        clipped_llrs(design, clipped, parts);
        search_by_segment(design, clipped, evidence, parts);
    }
}

/// The stored LLRs, and each coded bit's segment.
fn clipped_llrs(design: &Design, clipped: i64, parts: &mut Parts) {
    let (index, subcarrier) = (design.permutation_bits(), index_bits(design.used));
    let rotations = design.rotations();
    parts.times(design.demapped() / rotations, |parts| parts.ram(2 * rotations * clipped, design.steps));
    parts.sums(2 * rotations * design.width.llr);
    parts.rom(index, 2 * design.steps, 2);
    let divisions = [design.cell_bits, design.used].iter().filter(|size| size.count_ones() > 1).count();
    parts.times(2 * divisions as i64, |parts| parts.divide(index));
    parts.adders(2 * design.segments * subcarrier);
    parts.registers(design.segments * subcarrier + 5 * index);
}

fn search_by_segment(design: &Design, clipped: i64, evidence: i64, parts: &mut Parts) {
    let Design { ambiguities, trellises, .. } = *design;
    parts.registers((4 * ambiguities + 2 * trellises) * clipped + 3 * evidence);
    parts.choices(2 * clipped * (ambiguities * (ambiguities - 1) + 2 * trellises));
    parts.lut_memory(evidence, ambiguities * ambiguities);
    parts.control(design.permutation_bits() + design.segments * (index_bits(ambiguities) + 4) + 50);
}

/// The sizes of `blindrx_checks_pkg`.
pub(crate) struct CheckSearch {
    checks: i64,
    span_steps: i64,
    choices: i64,
    patterns: i64,
    score_lanes: i64,
    /// From one check to the next.
    check_cycles: i64,
    gather_lanes: i64,
    gather_beats: i64,
}

impl CheckSearch {
    pub fn of(design: &Design) -> Option<Self> {
        if design.settings.receiver.search != Search::Checks {
            return None;
        }
        let checks = ParityChecks::of(&design.settings.link);
        let (weight, period_steps) = (checks.bits.len() as i64, checks.period as i64 / 2);
        let lanes = design.settings.hardware.check_lanes as i64;
        let choices = design.demapped().pow(design.segments as u32);
        let score_lanes = lanes.min(choices);
        let check_cycles = (choices / score_lanes).max(groups_of(weight, lanes) + period_steps - 1);
        let gather_lanes = 1 << index_bits(groups_of(weight, check_cycles - period_steps + 1));
        Some(Self {
            checks: checks.count as i64,
            span_steps: checks.bits[checks.bits.len() - 1] as i64 / 2 + 1,
            choices,
            patterns: 1 << design.segments,
            score_lanes,
            check_cycles,
            gather_lanes,
            gather_beats: groups_of(weight, gather_lanes),
        })
    }

    /// From the last stored LLR to the list of candidates.
    pub fn scoring_cycles(&self, design: &Design) -> i64 {
        let reading = self.span_steps + (self.checks - 1).max(0) * self.check_cycles;
        let last_check = design.latency("CARRIER_LATENCY + SEGMENT_OF_LATENCY + 8 * REGISTER_LATENCY")
            + self.gather_beats
            + index_bits(self.gather_lanes * design.segments)
            + self.choices / self.score_lanes;
        let transform = (self.choices + 1) * self.patterns + design.segments + 6;
        reading + last_check + transform
    }

    /// From the list of candidates until the next scoring can begin.
    pub fn clearing_cycles(&self) -> i64 {
        (self.choices - 1) * self.patterns
    }

    fn count(&self, design: &Design, llr: i64, evidence: i64, parts: &mut Parts) {
        let (segments, demapped) = (design.segments, design.demapped());
        let belief = llr - (design.frac_bits(Signal::Llr) - design.frac_bits(Signal::Metric)).max(0);
        let score = belief + index_bits(self.checks + 2);
        let coded_bit = demapped * belief + index_bits(segments) + 1;
        let hypothesis = segments * index_bits(design.ambiguities);
        let candidates = design.settings.candidates() as i64;

        // A check's bits, and their parity in each segment
        parts.sums(2 * demapped * belief);
        parts.registers((2 * self.span_steps + self.gather_lanes + 2) * coded_bit);
        parts.choices(self.gather_lanes * (self.gather_beats - 1) * coded_bit);
        parts.times(segments * demapped, |parts| {
            parts.largest(self.gather_lanes + 1, belief);
            parts.choices(self.gather_lanes * belief);
            parts.registers(belief);
        });

        // Each choice's sums, and their transform
        let depth = self.choices / self.score_lanes * self.patterns;
        parts.ram(self.score_lanes * score, depth);
        parts.registers(8 * index_bits(depth));
        let bypassed = (design.latency("MEMORY_LATENCY + 2 * REGISTER_LATENCY") - self.check_cycles).max(0);
        parts.choices(bypassed * self.score_lanes * score);
        parts.registers(2 * bypassed.min(1) * self.score_lanes * score);
        parts.choices((self.score_lanes - 1) * score);
        parts.times(self.score_lanes, |parts| {
            parts.largest(segments, belief);
            parts.sums(belief + score);
        });
        let varied_segments = segments - index_bits(self.score_lanes) / index_bits(demapped).max(1);
        parts.choices(varied_segments * (demapped - 1) * belief);
        parts.registers((segments + self.score_lanes) * belief + (self.patterns + segments) * score);
        parts.adders(2 * segments * score);
        parts.choices(2 * segments * score);

        // The candidates, and the choice among them
        parts.times(candidates, |parts| {
            parts.adders(score);
            parts.choices(score + 2 * hypothesis);
            parts.registers(score + hypothesis + evidence);
        });
        parts.times(2 * design.trellises, |parts| {
            parts.choices(hypothesis + (demapped - 1) * belief);
            parts.sums(llr);
            parts.registers(belief);
        });
        parts.adders(3 * hypothesis);
        parts.control(design.permutation_bits() + 3 * hypothesis + 60);
    }
}
