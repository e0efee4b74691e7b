//! The measurements that choose among designs. None of them is reported as a verdict.

use std::collections::{BTreeMap, BTreeSet};

use super::Goal;
use super::sample::Sample;
use super::span::Span;
use super::trials::Trials;
use crate::config::Settings;
use crate::experiment::loss::{Assessment, Loss, PairedErrors};
use crate::experiment::verdict::Verdict;
use crate::number::Formats;

/// An early rejection needs this many half-intervals (2.5 standard errors) in hand.
const EARLY_CLEARANCE: f64 = 1.3;
/// A rehearsal gives up on a design that does not hold with a half-interval of this share of the budget.
const REHEARSAL_PRECISION: f64 = 1.0 / 6.0;

/// Why a design was turned down.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rejection {
    pub snr_db: f64,
    pub loss: Loss,
    pub failure_rise: f64,
}

/// The counts at each SNR.
pub(super) type Counts = Vec<(f64, PairedErrors)>;

pub(super) struct Judge<'a> {
    anchor: &'a Settings,
    goal: &'a Goal,
    span: &'a Span,
    pub trials: Trials<'a>,
    /// At the goal's SNRs, and at any other where a rehearsal has turned a design down.
    samples: Vec<Sample>,
    rehearsals: BTreeMap<Formats, Counts>,
    refuted: BTreeSet<Formats>,
}

impl<'a> Judge<'a> {
    pub fn new(
        anchor: &'a Settings,
        goal: &'a Goal,
        span: &'a Span,
        trials: Trials<'a>,
        samples: Vec<Sample>,
    ) -> Self {
        Self { anchor, goal, span, trials, samples, rehearsals: BTreeMap::new(), refuted: BTreeSet::new() }
    }

    pub fn rehearsals(&self) -> usize {
        self.rehearsals.len()
    }

    /// Whether a rehearsal has already turned these formats down.
    pub fn is_refuted(&self, formats: Formats) -> bool {
        self.refuted.contains(&formats)
    }

    /// On the search's frames: would the loss, plus `caution` times the half-interval that a
    /// confirmation will have, be within the budget?
    pub fn screen(&mut self, formats: Formats, caution: f64) -> Result<(), Rejection> {
        let rounds: Vec<_> = self.samples.iter().map(|sample| sample.rounds(self.goal.seed)).collect();
        let mut tallies = vec![Screening::default(); rounds.len()];
        let last = rounds[0].len() - 1;
        for round in 0..=last {
            for ((sample, rounds), tally) in self.samples.iter().zip(&rounds).zip(&mut tallies) {
                let [slow, ordinary] =
                    rounds[round].each_ref().map(|segment| self.trials.run(formats, segment));
                tally.add(&slow, 1);
                tally.add(&ordinary, sample.weight);
                tally.check(self.anchor, self.goal, sample, caution, round == last)?;
            }
        }
        Ok(())
    }

    /// A confirmation over the whole span, on plain frames that all designs share. It adds frames at
    /// each SNR until the design holds there, or there is no hope that it will.
    pub fn rehearse(&mut self, formats: Formats) -> Result<(), Rejection> {
        let mut counts: Counts =
            self.span.snrs(formats).into_iter().map(|snr_db| (snr_db, PairedErrors::default())).collect();
        let result = self.fill(formats, &mut counts);
        self.rehearsals.insert(formats, counts);
        if let Err(Rejection { snr_db, .. }) = result {
            self.refuted.insert(formats);
            if self.samples.iter().all(|sample| sample.snr_db != snr_db) {
                self.samples.push(Sample::draw(self.anchor, self.goal, snr_db, &mut self.trials));
            }
        }
        result
    }

    /// What a design's rehearsal counted. An SNR that it did not reach has no frames.
    pub fn rehearsed(&self, formats: Formats) -> &[(f64, PairedErrors)] {
        self.rehearsals.get(&formats).map_or(&[], Vec::as_slice)
    }

    /// The loss at the goal's SNRs, on as many of the rehearsal's frames as `like` had.
    pub fn survey(&mut self, formats: Formats, like: Formats) -> Vec<Assessment> {
        let mut points = Vec::new();
        for &snr_db in &self.goal.snr_db {
            let rehearsed = self.rehearsed(like).iter().find(|(at, _)| *at == snr_db);
            let frames = rehearsed.map_or(0, |(_, errors)| errors.frames).max(1);
            let mut errors = PairedErrors::default();
            while errors.frames < frames {
                errors.merge(&self.trials.run(formats, &self.goal.rehearsal_segment(snr_db, errors.frames)));
            }
            points.push(Assessment::new(snr_db, &errors, &self.anchor.link));
        }
        points
    }

    /// The SNRs take turns, so that a plain failure at one ends the work at all.
    fn fill(&mut self, formats: Formats, counts: &mut Counts) -> Result<(), Rejection> {
        let (goal, link) = (self.goal, &self.anchor.link);
        let mut open: Vec<_> = counts.iter_mut().rev().map(|(snr_db, errors)| (*snr_db, errors)).collect();
        while !open.is_empty() {
            for (snr_db, errors) in std::mem::take(&mut open) {
                errors.merge(&self.trials.run(formats, &goal.rehearsal_segment(snr_db, errors.frames)));
                match goal.budget.verdict_as_if(errors.frames, errors, link) {
                    Verdict::Holds => (),
                    Verdict::Unknown if self.may_yet_hold(errors) => open.push((snr_db, errors)),
                    Verdict::Unknown | Verdict::Fails => {
                        let Assessment { loss, failure_rise, .. } = Assessment::new(snr_db, errors, link);
                        return Err(Rejection { snr_db, loss, failure_rise });
                    }
                }
            }
        }
        Ok(())
    }

    fn may_yet_hold(&self, errors: &PairedErrors) -> bool {
        let (goal, link) = (self.goal, &self.anchor.link);
        let uncertainty = errors.uncertainty_db_as_if(errors.frames, link);
        let is_precise = uncertainty <= REHEARSAL_PRECISION * goal.budget.max_loss_db;
        let has_had_enough = is_precise && errors.frames >= goal.least_planned_frames();
        errors.frames < goal.confirm_frames && !has_had_enough && goal.is_within_reach(errors, link)
    }
}

/// A candidate's counts on a sample's frames so far.
#[derive(Clone, Copy, Default)]
struct Screening {
    as_run: PairedErrors,
    /// As the pool would have them.
    weighted: PairedErrors,
}

impl Screening {
    fn add(&mut self, errors: &PairedErrors, weight: u64) {
        self.as_run.merge(errors);
        (0..weight).for_each(|_| self.weighted.merge(errors));
    }

    /// Before the last round, only what is clearly over the budget is turned down.
    fn check(
        &self,
        anchor: &Settings,
        goal: &Goal,
        sample: &Sample,
        caution: f64,
        is_last: bool,
    ) -> Result<(), Rejection> {
        let Self { as_run, weighted } = self;
        let budget = goal.budget;
        let total = weighted.total_loss_db_as_if(sample.planned_frames, &anchor.link);
        let rise = weighted.failure_rise_as_if(sample.planned_frames);
        let margin = total.map_or(0.0, |total| caution * total.above());
        let passes = if is_last {
            total.is_some_and(|total| total.value + margin <= budget.max_loss_db)
                && rise.high() <= budget.max_failure_rise
        } else {
            let least_sound_loss =
                as_run.loss_db().map_or(0.0, |loss| loss.value - EARLY_CLEARANCE * loss.below());
            let fails = budget.verdict_as_if(weighted.frames, weighted, &anchor.link) == Verdict::Fails;
            least_sound_loss + margin.min(budget.max_loss_db / 3.0) <= budget.max_loss_db && !fails
        };
        if passes {
            return Ok(());
        }
        Err(Rejection {
            snr_db: sample.snr_db,
            loss: Loss::new(total, as_run.loss_db()),
            failure_rise: rise.value,
        })
    }
}
