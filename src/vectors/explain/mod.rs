//! Finds the changes to the model that reproduce a user's wrong words exactly.

mod candidate;
mod rig;
mod study;

use std::time::{Duration, Instant};

use rayon::prelude::*;
use serde::Serialize;

use super::VectorSet;
use super::diff::{Diff, Observed};
use crate::config::Settings;
use crate::error::Result;
use candidate::{Candidate, Variant};
use rig::Rig;
pub(crate) use rig::Scope;
use study::{Study, Tried};

#[derive(Debug, Default, Serialize)]
pub(crate) struct Explained {
    /// Each reproduces every word.
    pub explanations: Vec<Explanation>,
    pub search: Search,
}

#[derive(Debug, Serialize)]
pub(crate) struct Explanation {
    /// For `--set`, with a space between those of a pair. `None` for what no config can express.
    pub set: Option<String>,
    /// One change or two, in words.
    pub changes: Vec<String>,
    pub scope: Scope,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Search {
    /// Why nothing was tried, if so.
    pub obstacle: Option<&'static str>,
    /// The words that an explanation reproduces.
    pub words: usize,
    pub singles_tried: usize,
    pub pairs_tried: usize,
    /// What the time limit left untried.
    pub pairs_left: usize,
}

/// `diffs` are of ports in one simulation. Pairs are tried only if no single change fits, and for `pair_time`.
pub(crate) fn explain(set: &VectorSet, diffs: &[&Diff], pair_time: Duration) -> Result<Explained> {
    let settings = &set.config().0;
    let observed: Vec<_> = diffs.iter().flat_map(|diff| &diff.observed).collect();
    let stopped = |obstacle| Explained {
        search: Search { obstacle: Some(obstacle), ..Search::default() },
        ..Explained::default()
    };
    if let Some(obstacle) = obstacle(&observed) {
        return Ok(stopped(obstacle));
    }
    let rigs = Rig::all(set, &observed)?;
    if rigs.is_empty() {
        return Ok(stopped("no block of this set computes those words"));
    }

    let mut explained = Explained::default();
    explained.search.words = observed.iter().map(|own| own.values.len() / own.port.fields().len()).sum();
    let mut studies: Vec<Study> = Vec::new();
    let mut singles = Vec::new();
    for rig in &rigs {
        // Once a change to the block alone fits, only one in another block would be news.
        let settled = studies.first().filter(|_| !explained.explanations.is_empty());
        let mut study = Study::new(settings, rig, settled.map_or(&[], |study| &study.mistakes));
        singles.extend(explained.note(study.try_likely()));
        studies.push(study);
    }
    if explained.explanations.is_empty() {
        singles.extend(explained.note(studies.iter().flat_map(Study::try_unlikely).collect()));
    }
    if explained.explanations.is_empty() {
        explained.note(studies.iter().flat_map(Study::try_partial_faults).collect());
    }
    if explained.explanations.is_empty() {
        singles.sort_by_key(|tried| tried.rig.scope as u8);
        explained.try_pairs(settings, &singles, pair_time);
    }
    Ok(explained)
}

fn obstacle(observed: &[&Observed]) -> Option<&'static str> {
    if observed.iter().any(|own| own.values.contains(&None)) {
        Some("the dump has X or Z, which no change to the arithmetic gives")
    } else if observed.iter().any(|own| own.has_extra_words) {
        Some("the dump has words past the set's end, which no change to the arithmetic gives")
    } else {
        observed.iter().all(|own| own.first_mismatch.is_none()).then_some("no word differs")
    }
}

impl Explained {
    /// A change that fits in several scopes is listed with the narrowest.
    fn add(&mut self, scope: Scope, changes: &[&Candidate]) {
        let assignments: Option<Vec<_>> = changes.iter().map(|change| change.assignment()).collect();
        let mut changes: Vec<_> = changes.iter().map(|change| change.text.clone()).collect();
        changes.sort();
        if self.explanations.iter().all(|known| known.changes != changes) {
            self.explanations.push(Explanation {
                set: assignments.map(|each| each.join(" ")),
                changes,
                scope,
            });
        }
    }

    fn note<'a>(&mut self, singles: Vec<Tried<'a>>) -> Vec<Tried<'a>> {
        self.search.singles_tried += singles.len();
        for fitting in singles.iter().filter(|tried| tried.fits()) {
            self.add(fitting.rig.scope, &[&fitting.candidate]);
        }
        singles
    }

    fn try_pairs(&mut self, settings: &Settings, singles: &[Tried], time: Duration) {
        let started = Instant::now();
        let pairs = likeliest_pairs(singles);
        let fits = |(a, b): &(&Tried, &Tried)| {
            let variant = Variant::new(settings, &[&a.candidate, &b.candidate]);
            variant.is_some_and(|variant| a.rig.distance(&variant) == 0.0)
        };
        for group in pairs.chunks(8 * rayon::current_num_threads()).take_while(|_| started.elapsed() < time) {
            self.search.pairs_tried += group.len();
            for (a, b) in group.par_iter().copied().filter(fits).collect::<Vec<_>>() {
                self.add(a.rig.scope, &[&a.candidate, &b.candidate]);
            }
        }
        self.search.pairs_left = pairs.len() - self.search.pairs_tried;
    }
}

/// One of two true changes usually comes nearer than the rest do. So the nearest are paired with all others first.
fn likeliest_pairs<'a>(singles: &'a [Tried<'a>]) -> Vec<(&'a Tried<'a>, &'a Tried<'a>)> {
    let mut pairs = Vec::new();
    for of_rig in singles.chunk_by(|a, b| a.rig.scope == b.rig.scope) {
        let mut ranked: Vec<_> = of_rig.iter().collect();
        ranked.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        for (rank, &first) in (1..).zip(&ranked) {
            for (other_rank, &second) in (1..).zip(&ranked).skip(rank) {
                // Two faults in one signal are common, and one of them, such as wrapping, may show only with the other.
                let is_one_signal = first.candidate.signal == second.candidate.signal;
                pairs.push((
                    if is_one_signal { rank * rank } else { rank * rank * other_rank },
                    first,
                    second,
                ));
            }
        }
    }
    pairs.sort_by_key(|&(priority, ..)| priority);
    pairs.into_iter().map(|(_, first, second)| (first, second)).collect()
}

#[cfg(test)]
mod tests;
