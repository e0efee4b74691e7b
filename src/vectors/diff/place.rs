//! Where in a set a partial capture belongs.

use super::pattern::is_swapped;
use super::{Aligned, is_same};
use crate::blocks::common::Port;
use crate::error::{Result, refuse};
use crate::vectors::word::Value;

/// This many of the capture's words are tried at every offset; the best offsets then get all of them.
const PROBE_WORDS: usize = 128;
/// The cost of a word that is nothing like the set's. One that is nearly right costs 1.
const UNLIKE: usize = 4;
/// A capture needs this many bits more than it takes to name an offset, or it could fit by chance.
const SPARE_BITS: usize = 12;

/// The earliest of the best. Zero if the dump is no shorter than the set, or fits nowhere.
pub(super) fn best_offset(Aligned { set, dump, .. }: &Aligned, port: &Port) -> Result<usize> {
    if dump.len() >= set.len() {
        return Ok(0);
    }
    let probe = &dump[..dump.len().min(PROBE_WORDS)];
    let (hopeful, _) = cheapest(set, probe, port, 0..=set.len() - dump.len(), Ties::Keep);
    let (best, cost) = cheapest(set, dump, port, hopeful.into_iter(), Ties::FirstWins);
    let probe_cost = cheapest(set, probe, port, best.iter().copied(), Ties::FirstWins).1;

    // Half of all single bits agree by chance, so those must do much better than that.
    let share = if port.width() < 4 { 4 } else { 2 };
    let fits = |cost: usize, words: usize| cost * share <= UNLIKE * words;
    if !fits(cost, dump.len()) && !fits(probe_cost, probe.len()) {
        return Ok(0);
    }
    if best[0] > 0 && dump.len() * (port.width() as usize) < set.len().ilog2() as usize + SPARE_BITS {
        refuse!(
            "{} word(s) are too few to place in the set; capture more, or say where they begin with --at",
            dump.len()
        );
    }
    Ok(best[0])
}

#[derive(PartialEq)]
enum Ties {
    Keep,
    FirstWins,
}

/// The offsets at which `words` cost least, and that cost.
fn cheapest(
    set: &[&[i64]],
    words: &[&[Value]],
    port: &Port,
    offsets: impl Iterator<Item = usize>,
    ties: Ties,
) -> (Vec<usize>, usize) {
    let mut best = Vec::new();
    let mut least = usize::MAX;
    for offset in offsets {
        let mut costs =
            set[offset..].iter().zip(words).map(|(expected, actual)| cost(expected, actual, port));
        match costs.try_fold(0, |total, cost| Some(total + cost).filter(|&total| total <= least)) {
            Some(total) if total < least => (best, least) = (vec![offset], total),
            Some(_) if ties == Ties::Keep => best.push(offset),
            _ => (),
        }
        if least == 0 && ties == Ties::FirstWins {
            break;
        }
    }
    (best, least)
}

fn cost(expected: &[i64], actual: &[Value], port: &Port) -> usize {
    if is_same(expected, actual) {
        return 0;
    }
    let mut fields = port.fields().iter().zip(expected).zip(actual);
    let is_near = fields.all(|((field, &expected), actual)| {
        actual.is_none_or(|actual| (actual - expected).abs() <= i64::from(field.signed))
    });
    if is_near || is_swapped(expected, actual, port) { 1 } else { UNLIKE }
}
