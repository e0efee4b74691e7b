//! Decides whether formats hold the bounds, spending frames only while the answer is open.

use std::collections::{BTreeMap, BTreeSet};

use super::Goal;
use crate::config::Settings;
use crate::experiment::Context;
use crate::experiment::baseline::{Baseline, Segment};
use crate::experiment::loss::{Assessment, PairedErrors};
use crate::number::Formats;

/// Confirmations use this far above the search's seed, and the seeds that follow.
const CONFIRMATION_SEEDS: u64 = 1_000_000;
/// An early answer needs this many half-intervals (2.5 standard errors) in hand.
const EARLY_CLEARANCE: f64 = 1.3;

#[derive(Debug, Clone)]
pub(super) struct Verdict {
    pub holds: bool,
    pub seed: u64,
    /// The SNRs that were run.
    pub points: Vec<Assessment>,
}

/// A seed, the place of an SNR in the goal, and a range of frames.
type SegmentKey = (u64, usize, u64, u64);

pub(super) struct Judge<'a> {
    settings: &'a Settings,
    goal: &'a Goal,
    context: Context<'a>,
    baselines: BTreeMap<SegmentKey, Baseline>,
    trials: BTreeMap<(Formats, SegmentKey), PairedErrors>,
    /// The seed of each design's one confirmation.
    confirmed_on: BTreeMap<Formats, u64>,
}

impl<'a> Judge<'a> {
    pub fn new(settings: &'a Settings, goal: &'a Goal, context: Context<'a>) -> Self {
        Self {
            settings,
            goal,
            context,
            baselines: BTreeMap::new(),
            trials: BTreeMap::new(),
            confirmed_on: BTreeMap::new(),
        }
    }

    pub fn candidates(&self) -> usize {
        self.trials.keys().map(|(formats, _)| formats).collect::<BTreeSet<_>>().len()
    }

    pub fn confirmations(&self) -> usize {
        self.confirmed_on.len()
    }

    /// On the search's frames: would the loss, plus `caution` times the half-interval that a
    /// confirmation will have, be within the bound?
    pub fn screen(&mut self, formats: Formats, caution: f64) -> Verdict {
        let goal = self.goal;
        let mut totals = vec![PairedErrors::default(); goal.snr_db.len()];
        let mut answers = vec![None; totals.len()];
        'rounds: for (start, end) in self.rounds() {
            for (snr, (total, answer)) in
                totals.iter_mut().zip(&mut answers).enumerate().filter(|(_, (_, answer))| answer.is_none())
            {
                total.merge(&self.trial(formats, (goal.seed, snr, start, end)));
                *answer = self.answer(total, caution, end == goal.frames);
                if *answer == Some(false) {
                    break 'rounds;
                }
            }
        }
        self.verdict(answers.iter().all(|&answer| answer == Some(true)), goal.seed, &totals)
    }

    /// The loss on the search's frames, with no early end, for a plot.
    pub fn survey(&mut self, formats: Formats) -> Verdict {
        let mut totals = vec![PairedErrors::default(); self.goal.snr_db.len()];
        for (start, end) in self.rounds().take(4) {
            for (snr, total) in totals.iter_mut().enumerate() {
                total.merge(&self.trial(formats, (self.goal.seed, snr, start, end)));
            }
        }
        self.verdict(totals.iter().all(|total| self.holds_by_upper_ends(total)), self.goal.seed, &totals)
    }

    /// By the upper ends of the intervals, on a seed that no other design has seen.
    pub fn confirm(&mut self, formats: Formats) -> Verdict {
        let (goal, fresh) = (self.goal, CONFIRMATION_SEEDS + self.confirmed_on.len() as u64);
        let seed = *self.confirmed_on.entry(formats).or_insert(goal.seed.wrapping_add(fresh));
        let totals: Vec<_> = (0..goal.snr_db.len())
            .map(|snr| self.trial(formats, (seed, snr, 0, goal.confirm_frames)))
            .collect();
        self.baselines.retain(|key, _| key.0 != seed);
        self.verdict(totals.iter().all(|total| self.holds_by_upper_ends(total)), seed, &totals)
    }

    /// Whether a confirmation has already turned these formats down.
    pub fn is_refuted(&mut self, formats: Formats) -> bool {
        self.confirmed_on.contains_key(&formats) && !self.confirm(formats).holds
    }

    fn rounds(&self) -> impl Iterator<Item = (u64, u64)> + use<> {
        let ends = [32, 8, 4, 2, 1].map(|divisor| self.goal.frames / divisor);
        [0].into_iter().chain(ends).zip(ends)
    }

    /// `None` while more frames could change it.
    fn answer(&self, errors: &PairedErrors, caution: f64, is_last: bool) -> Option<bool> {
        let (goal, rise) = (self.goal, errors.failure_rise().interval);
        let failures = if is_last {
            Some(errors.failure_rise_as_if(goal.confirm_frames).interval[1] <= goal.max_failure_rise)
        } else if rise[0] > goal.max_failure_rise {
            Some(false)
        } else {
            (rise[1] <= goal.max_failure_rise).then_some(true)
        };
        let loss = match errors.loss_db() {
            None => is_last.then(|| Assessment::new(0.0, errors).errors_look_alike()),
            Some(loss) => {
                let half = loss.interval[1] - loss.value;
                let excess = loss.value
                    + caution * half * (errors.frames as f64 / goal.confirm_frames as f64).sqrt()
                    - goal.max_loss_db;
                (is_last || excess.abs() > EARLY_CLEARANCE * half).then_some(excess <= 0.0)
            }
        };
        if failures == Some(false) || loss == Some(false) { Some(false) } else { failures.and(loss) }
    }

    fn holds_by_upper_ends(&self, errors: &PairedErrors) -> bool {
        let point = Assessment::new(0.0, errors);
        let loss_holds = point
            .loss
            .loss_db_interval
            .map_or(point.errors_look_alike(), |[_, high]| high <= self.goal.max_loss_db);
        loss_holds && point.failure_rise_interval[1] <= self.goal.max_failure_rise
    }

    fn verdict(&self, holds: bool, seed: u64, totals: &[PairedErrors]) -> Verdict {
        let run = self.goal.snr_db.iter().zip(totals).filter(|(_, errors)| errors.frames > 0);
        Verdict {
            holds,
            seed,
            points: run.map(|(&snr_db, errors)| Assessment::new(snr_db, errors)).collect(),
        }
    }

    fn trial(&mut self, formats: Formats, key: SegmentKey) -> PairedErrors {
        let (Self { settings, goal, context, baselines, trials, .. }, (seed, snr, start, end)) = (self, key);
        let segment = Segment { seed, snr_db: goal.snr_db[snr], indices: start..end };
        *trials.entry((formats, key)).or_insert_with(|| {
            context.remember(&(formats, key), || {
                let baseline = baselines.entry(key).or_insert_with(|| {
                    context.remember(&key, || Baseline::measure(settings, &segment, *context))
                });
                baseline.pair(&Settings { formats, ..settings.clone() }, &segment, *context)
            })
        })
    }
}
