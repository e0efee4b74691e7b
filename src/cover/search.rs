//! Looks for runs that expose a block's mistakes.
//!
//! Each round tries some fresh inputs, and variations of those that came closest to an open goal.
//! The goals are the mistakes that were asked for, each made everywhere. The search also takes up, without
//! any promise, each of those mistakes in a single place, once it has seen it change a word there.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::trial::{Observation, Spread, Trial};
use crate::blocks::common::Streams;
use crate::blocks::common::patterns::Patterns;
use crate::config::Settings;
use crate::experiment::Progress;
use crate::number::{Change, Fault, Mistake, Overflow};

const RUNS_A_ROUND: usize = 8;
/// A fault in one place is given up after this many runs in which it changed a word in vain.
const TRIES_FOR_ONE_PLACE: usize = 16;

/// How long a search may go on.
#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    /// Even when all goals are met, for the faults in one place.
    pub least_rounds: usize,
    /// Runs of the block, with or without a fault.
    pub most_runs: usize,
}

/// A run, and the faults that it was the first to show. Without any, it shows a mistake on a probe only.
pub(super) struct Find {
    pub inputs: Streams,
    pub faults: BTreeSet<Fault>,
}

#[derive(Default)]
struct Goal {
    tries: usize,
    best: Option<(f64, Streams)>,
    /// The last run in which the fault changed a word. Varying it wanders, where the best would stay put.
    latest: Option<Streams>,
}

impl Goal {
    fn remember(&mut self, observation: &Observation, spread: Spread, promise: f64) {
        if promise > 0.0 && self.best.as_ref().is_none_or(|best| promise >= best.0) {
            self.best = Some((promise, observation.inputs.clone()));
        }
        if spread != Spread::Nowhere {
            self.latest = Some(observation.inputs.clone());
        }
    }
}

pub(super) struct Search<'a> {
    settings: &'a Settings,
    trial: &'a Trial<'a>,
    mistakes: &'a [Mistake],
    open: BTreeMap<Fault, Goal>,
    /// Faults in one place that were shown or given up.
    settled: BTreeSet<Fault>,
    finds: Vec<Find>,
    runs: usize,
}

impl<'a> Search<'a> {
    pub fn new(settings: &'a Settings, trial: &'a Trial<'a>, mistakes: &'a [Mistake]) -> Self {
        let open = mistakes.iter().map(|&mistake| (Fault::everywhere(mistake), Goal::default())).collect();
        Self { settings, trial, mistakes, open, settled: BTreeSet::new(), finds: Vec::new(), runs: 0 }
    }

    /// The finds, in the order found.
    pub fn run(
        mut self,
        first_runs: Vec<Streams>,
        patterns: &mut Patterns,
        effort: Effort,
        progress: &dyn Progress,
    ) -> Vec<Find> {
        self.try_runs(first_runs);
        for round in 0.. {
            let is_met = self.open.keys().all(|fault| fault.place.is_some());
            if (is_met && round >= effort.least_rounds) || self.runs >= effort.most_runs {
                break;
            }
            let candidates = (0..RUNS_A_ROUND).map(|_| self.propose(patterns)).collect();
            let before = self.runs;
            self.try_runs(candidates);
            progress.advance((self.runs - before) as u64);
        }
        self.keep_runs_for_probes();
        self.finds
    }

    fn keep_runs_for_probes(&mut self) {
        for (&fault, goal) in self.open.iter().filter(|(fault, _)| fault.place.is_none()) {
            let (Some((_, inputs)), Some(_)) = (&goal.best, &goal.latest) else { continue };
            if self.trial.probe_that_shows(inputs, fault).is_some() {
                self.finds.push(Find { inputs: inputs.clone(), faults: BTreeSet::new() });
            }
        }
    }

    fn propose(&self, patterns: &mut Patterns) -> Streams {
        let parents_of = |is_asked: bool| -> Vec<&Streams> {
            let goals = self.open.iter().filter(|(fault, _)| fault.place.is_none() == is_asked);
            goals.flat_map(|(_, goal)| goal.best.iter().map(|best| &best.1).chain(&goal.latest)).collect()
        };
        let mut parents = parents_of(true);
        if parents.is_empty() {
            parents = parents_of(false);
        }
        if parents.is_empty() || patterns.dice.one_in(2) {
            return self.trial.kind.random_run(patterns);
        }
        let parent = patterns.dice.pick(&parents);
        patterns.vary(parent, &|patterns| self.trial.kind.random_run(patterns))
    }

    fn try_runs(&mut self, candidates: Vec<Streams>) {
        // While a mistake is open, all of its places must be watched.
        let mut settled = self.settled.clone();
        settled.retain(|fault| !self.open.contains_key(&Fault::everywhere(fault.mistake)));
        let observe = |inputs| self.trial.observe(inputs, self.mistakes, &settled);
        let observations: Vec<_> = candidates.into_par_iter().map(observe).collect();
        self.runs += observations.len();

        let mut shown = vec![BTreeSet::new(); observations.len()];
        let asked = self.open.keys().copied().filter(|fault| fault.place.is_none()).collect();
        self.try_faults(asked, &observations, &mut shown);

        for (observation, shown) in observations.iter().zip(&mut shown) {
            self.take_up_places(observation, shown);
        }
        let is_due = |fault: &Fault| {
            fault.place.is_some() && !self.open.contains_key(&Fault::everywhere(fault.mistake))
        };
        let due = self.open.keys().copied().filter(is_due).collect();
        self.try_faults(due, &observations, &mut shown);

        for (observation, faults) in observations.into_iter().zip(shown) {
            if !faults.is_empty() {
                self.finds.push(Find { inputs: observation.inputs, faults });
            }
        }
    }

    /// Credits each fault to the first run that shows it, and closes its goal.
    fn try_faults(
        &mut self,
        faults: Vec<Fault>,
        observations: &[Observation],
        shown: &mut [BTreeSet<Fault>],
    ) {
        let until_shown = |&fault: &Fault| {
            let mut spreads = Vec::new();
            for observation in observations {
                if spreads.last() != Some(&Spread::Shown) {
                    spreads.push(self.trial.spread(observation, fault));
                }
            }
            spreads
        };
        let spreads: Vec<_> = faults.par_iter().map(until_shown).collect();
        for (fault, spreads) in faults.into_iter().zip(spreads) {
            let tries = spreads.iter().filter(|&&spread| spread != Spread::Nowhere).count();
            self.runs += tries;
            let goal = self.open.entry(fault).or_default();
            goal.tries += tries;
            for (observation, &spread) in observations.iter().zip(&spreads) {
                goal.remember(observation, spread, promise(self.settings, observation, fault, spread));
            }
            let first = spreads.iter().position(|&spread| spread == Spread::Shown);
            if first.is_some() || (fault.place.is_some() && goal.tries >= TRIES_FOR_ONE_PLACE) {
                self.close(fault);
            }
            if let Some(first) = first {
                shown[first].insert(fault);
            }
        }
    }

    fn take_up_places(&mut self, observation: &Observation, shown: &mut BTreeSet<Fault>) {
        for (&fault, &changed_words) in &observation.effects {
            let everywhere = Fault::everywhere(fault.mistake);
            if shown.contains(&everywhere) && observation.changed_words(everywhere) == changed_words {
                // This was the only place that mattered.
                self.close(fault);
            } else if !self.settled.contains(&fault) {
                self.open.entry(fault).or_default();
            }
        }
    }

    fn close(&mut self, fault: Fault) {
        self.open.remove(&fault);
        self.settled.insert(fault);
    }
}

/// From 2 up where the fault changes words, by how far that spreads. Below that, how near its signal came
/// to the range that it needs.
fn promise(settings: &Settings, observation: &Observation, fault: Fault, spread: Spread) -> f64 {
    if let Spread::Inside { probe_packets } = spread {
        let changed_words = observation.changed_words(fault) as f64;
        return 3.0 + probe_packets as f64 - 1.0 / changed_words;
    }
    let Mistake::Format(signal, change) = fault.mistake else { return 0.0 };
    let format = settings.formats[signal];
    let (least, most) = observation.watch.extremes(signal);
    let peak = match change {
        Change::Rounding(_) | Change::NoLastBit => 0.0,
        Change::Overflow(other) if ![other, format.overflow].contains(&Overflow::Wrap) => -least,
        Change::Overflow(_) | Change::NoTopBit => most.max(-least),
    };
    (peak / format.largest().to_num::<f64>()).min(1.0)
}
