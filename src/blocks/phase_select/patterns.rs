//! Inputs that bring phase selection to its ties and thresholds.

use super::bittrue::Thresholds;
use super::{clips_llrs, has_retry_port};
use crate::blocks::bcjr::random_llrs;
use crate::blocks::common::Streams;
use crate::blocks::common::patterns::Patterns;
use crate::config::{Search, Settings};
use crate::number::Signal;

/// Phase selection's inputs: these LLRs, and the cuts and the retry flag if it takes them.
pub(super) fn with_controls(patterns: &mut Patterns, llrs: Vec<i64>) -> Streams {
    let Settings { link, receiver, .. } = patterns.settings;
    let mut inputs = vec![llrs];
    if receiver.segments > 1 {
        let mut cuts: Vec<_> =
            (0..receiver.segments).map(|_| patterns.dice.below(link.used_subcarriers()) as i64).collect();
        cuts.sort_unstable();
        // As for an estimate with few fades.
        if receiver.search == Search::Checks && patterns.dice.one_in(2) {
            let empty = patterns.dice.below(cuts.len());
            let first = cuts[empty];
            cuts[..empty].fill(first);
        }
        inputs.push(cuts);
    }
    if has_retry_port(patterns.settings) {
        inputs.push(vec![patterns.dice.one_in(3).into()]);
    }
    patterns.assemble(inputs)
}

/// A packet for each rotation.
pub(super) fn rotations(patterns: &mut Patterns) -> Vec<i64> {
    let ambiguities = patterns.settings.demapped_rotations();
    if patterns.dice.one_in(3) {
        let (winner, beyond) = (patterns.dice.below(ambiguities), patterns.dice.pick(&[-1, 0, 0, 1]));
        return close_race(patterns, winner, beyond);
    }
    let packets: Vec<_> = (0..ambiguities).map(|_| random_llrs(patterns)).collect();
    let repeats = patterns.dice.one_in(3);
    let mut packet =
        |own: usize| packets[if repeats { patterns.dice.below(ambiguities.min(2)) } else { own }].clone();
    (0..ambiguities).flat_map(&mut packet).collect()
}

/// The winner leads all others by the threshold and `beyond` LSBs. Each packet is the all-zero
/// codeword at full strength, whose evidence is the sum of its few negative LLRs.
pub(super) fn close_race(patterns: &Patterns, winner: usize, beyond: i64) -> Vec<i64> {
    let Settings { link, formats, .. } = patterns.settings;
    let limits = patterns.limits_of(Signal::Llr);
    let llr_step = formats[Signal::Llr].step();
    let metric_lsb = (formats[Signal::Metric].step() / llr_step).max(1.0) as i64;
    let thresholds = Thresholds::of(patterns.settings);
    let margin = (thresholds.margin.to_num::<f64>() / llr_step).ceil() as i64;
    let mut largest = limits.most / metric_lsb * metric_lsb;
    if clips_llrs(patterns.settings) {
        largest = largest.min((thresholds.llr_limit.to_num::<f64>() / llr_step) as i64);
    }

    let packet = |rotation: usize| {
        let mut owed = if rotation == winner { 0 } else { (margin + beyond * metric_lsb).max(0) };
        let mut llrs = vec![limits.most; link.codeword_bits()];
        for llr in llrs.iter_mut().step_by(4 * link.code.memory() + 2) {
            *llr = -owed.min(largest);
            owed += *llr;
        }
        llrs
    };
    (0..patterns.settings.demapped_rotations()).flat_map(packet).collect()
}
