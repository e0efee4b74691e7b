//! Finds a design that passes validation, and none of whose narrower neighbours does.

use super::acceptance::Rejection;
use super::evaluator::Evaluator;
use super::space::{ChainStep, Space};
use crate::number::{Format, Formats, Signal};

const EXCHANGES_TRIED: usize = 6;

/// A narrower design than the winner, and why it is not the winner.
pub(super) struct Rejected {
    pub signal: Signal,
    pub formats: Formats,
    pub why: Rejection,
}

/// What the search of the formats ends with.
pub(super) struct Choice {
    pub formats: Formats,
    pub rejects: Vec<Rejected>,
    /// The narrowest single width that holds, and its design.
    pub uniform: Option<(i32, Formats)>,
}

pub(super) struct Search<'a, 'j> {
    pub space: &'j Space<'a>,
    pub evaluator: &'j mut Evaluator<'a>,
}

impl Search<'_, '_> {
    /// If nothing holds, this gives the most exact formats.
    pub fn choose(&mut self, chain: &[ChainStep], given: Formats, stage: impl Fn(&str)) -> Choice {
        let space = self.space;
        stage("searching");
        let holding = chain.partition_point(|step| self.check(step.formats).is_ok());
        let mut chosen = self.descend(chain[..holding].iter().map(|step| step.formats).collect());

        stage("finding the best uniform width");
        let uniform = self.uniform();
        // With few frames the descent can stop short of designs that hold all the same.
        let given = space.allows(given).then_some(given);
        for rival in uniform.map(|(_, formats)| formats).into_iter().chain(given) {
            let is_cheaper =
                chosen.as_ref().is_none_or(|(winner, _)| space.price(rival) < space.price(*winner));
            if is_cheaper && self.holds(rival) {
                chosen = self.descend(vec![rival]).or(chosen);
            }
        }
        let (formats, rejects) = chosen.unwrap_or_else(|| {
            // The confirmation is sized from the validation run's counts, even if that run fails.
            _ = self.evaluator.validate(space.candidate(chain[0].formats));
            (chain[0].formats, Vec::new())
        });
        Choice { formats, rejects, uniform }
    }

    /// Extends the path until its last design passes validation, and no narrower neighbour passes the check.
    /// Each failed validation run makes the check stricter.
    fn descend(&mut self, mut path: Vec<Formats>) -> Option<(Formats, Vec<Rejected>)> {
        loop {
            self.step_back(&mut path);
            let last = *path.last()?;
            if self.evaluator.validate(self.space.candidate(last)).is_ok() {
                self.exchange(&mut path);
                let rejects = self.narrow(&mut path)?;
                let narrowest = *path.last()?;
                if self.evaluator.validate(self.space.candidate(narrowest)).is_ok() {
                    return Some((narrowest, rejects));
                }
            }
        }
    }

    /// Shortens the path in growing steps, until its last design passes. The first design is never skipped.
    fn step_back(&mut self, path: &mut Vec<Formats>) {
        let mut tries = 0;
        while path.last().is_some_and(|&last| self.check(last).is_err()) {
            let shorter = path.len().saturating_sub(1 + tries / 2);
            path.truncate(shorter.max(usize::from(path.len() > 1)));
            tries += 1;
        }
    }

    /// Extends the path by designs that trade one signal for another.
    fn exchange(&mut self, path: &mut Vec<Formats>) {
        while let Some(&last) = path.last() {
            let mut designs = self.space.exchanges(last).into_iter().take(EXCHANGES_TRIED);
            let Some(next) = designs.find(|&design| self.check(design).is_ok()) else { return };
            path.push(next);
        }
    }

    /// Extends the path by removing one bit or one rounding at a time, until no such step passes.
    /// Returns the designs that the last round rejected.
    fn narrow(&mut self, path: &mut Vec<Formats>) -> Option<Vec<Rejected>> {
        let space = self.space;
        let mut last = *path.last()?;
        let mut roundings = space.signals();
        loop {
            let (before, mut rejects) = (last, Vec::new());
            for signal in by_saving(space, before) {
                while let Some(narrower) = self.first_to_pass(signal, last, &mut rejects) {
                    last = narrower;
                    path.push(last);
                }
            }
            for signal in roundings.by_ref() {
                if let Some(floored) =
                    space.floored(last, signal).into_iter().find(|&design| self.check(design).is_ok())
                {
                    last = floored;
                    path.push(last);
                }
            }
            if last == before {
                return Some(rejects);
            }
        }
    }

    fn first_to_pass(
        &mut self,
        signal: Signal,
        wider: Formats,
        rejects: &mut Vec<Rejected>,
    ) -> Option<Formats> {
        for formats in self.space.narrower(wider, signal) {
            match self.check(formats) {
                Ok(()) => return Some(formats),
                Err(why) => rejects.push(Rejected { signal, formats, why }),
            }
        }
        None
    }

    fn uniform(&mut self) -> Option<(i32, Formats)> {
        // Wider words would leave the fast engine, and would be no baseline worth having.
        const WIDEST: i32 = 15;
        let space = self.space;
        let mut designs = (Format::MIN_WIDTH..=WIDEST)
            .flat_map(|width| space.uniform(width).into_iter().map(move |design| (width, design)));
        designs.find(|&(_, design)| self.holds(design))
    }

    fn check(&mut self, formats: Formats) -> Result<(), Rejection> {
        self.evaluator.check(self.space.candidate(formats))
    }

    fn holds(&mut self, formats: Formats) -> bool {
        self.evaluator.holds(self.space.candidate(formats))
    }
}

/// The signals that can lose a bit, in order of falling saving.
fn by_saving(space: &Space, formats: Formats) -> Vec<Signal> {
    let priced = space
        .signals()
        .filter_map(|signal| Some((space.price(*space.narrower(formats, signal).first()?), signal)));
    let mut signals: Vec<_> = priced.collect();
    signals.sort_by(|a, b| a.0.total_cmp(&b.0));
    signals.into_iter().map(|(_, signal)| signal).collect()
}
