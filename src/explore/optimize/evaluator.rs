//! The measurements that choose among designs. None of them is reported as a verdict.

use std::collections::BTreeMap;

use super::Goal;
use super::acceptance::{Acceptance, RESOLVED_SHARE, Rejection};
use super::goal::OperatingPoint;
use super::sample::Sample;
use super::sampler::{CAUTION, Sampler};
use super::snr_ranges::SnrRanges;
use super::trials::{Candidate, Trials};
use crate::experiment::strata::Strata;
use crate::experiment::verdict::Verdict;

/// The search's rounds end at these sixteenths of a sample.
const ROUND_ENDS: [u64; 5] = [0, 1, 3, 8, 16];
/// The first rounds are the cheapest way to reject a design that is far off.
const FIRST_ROUNDS: usize = 2;
const VALIDATION_STEP_FRAMES: u64 = 2048;
/// A rise in misconvergence that reaches its own bound counts as this share of the loss bound.
const FAILURES_SHARE: f64 = 0.5;

/// The counts at each operating point.
pub(super) type Counts = Vec<(OperatingPoint, Strata)>;

pub(super) struct Evaluator<'a> {
    goal: &'a Goal,
    snr_ranges: &'a SnrRanges,
    acceptance: Acceptance<'a>,
    pub trials: Trials<'a>,
    pub sampler: Sampler,
    /// The search's frames, at the goal's operating points.
    pub samples: Vec<Sample>,
    validations: BTreeMap<Candidate, Counts>,
    /// The validation frames of each point at which validation has rejected a design.
    watched: Vec<Sample>,
}

impl<'a> Evaluator<'a> {
    pub fn new(wide: Candidate, snr_ranges: &'a SnrRanges, trials: Trials<'a>) -> Self {
        let mut evaluator = Self {
            goal: trials.goal,
            snr_ranges,
            acceptance: Acceptance {
                budget: trials.goal.budget,
                link: &trials.start.link,
                search_seed: trials.goal.seed,
            },
            trials,
            sampler: Sampler::new(wide),
            samples: Vec::new(),
            validations: BTreeMap::new(),
            watched: Vec::new(),
        };
        evaluator.draw_samples();
        evaluator
    }

    /// Draws the search's frames anew, with those that this receiver finds hard.
    pub fn favour_hard_frames_of(&mut self, wide: Candidate) {
        self.trials.clear_frame_cache();
        self.sampler.favour_hard_frames_of(wide);
        self.draw_samples();
    }

    fn draw_samples(&mut self) {
        self.samples =
            self.goal.points().map(|point| self.sampler.for_the_search(point, &mut self.trials)).collect();
    }

    pub fn validations(&self) -> usize {
        self.validations.len()
    }

    /// Tests a design on the search's frames, and on the validation frames that have rejected others.
    pub fn check(&mut self, candidate: Candidate) -> Result<(), Rejection> {
        self.screen_for(candidate, FIRST_ROUNDS)?;
        for place in 0..self.watched.len() {
            if let (_, Err(why)) = self.fill(candidate, &[self.watched[place].clone()]) {
                // The next design is likely to fail here too.
                self.watched[..=place].rotate_right(1);
                return Err(why);
            }
        }
        self.screen(candidate).map(drop)
    }

    pub fn holds(&mut self, candidate: Candidate) -> bool {
        self.check(candidate).is_ok() && self.validate(candidate).is_ok()
    }

    /// Whether the search's frames show a loss that leaves room for a confirmation's interval.
    pub fn screen(&mut self, candidate: Candidate) -> Result<Counts, Rejection> {
        self.screen_for(candidate, ROUND_ENDS.len())
    }

    fn screen_for(&mut self, candidate: Candidate, rounds: usize) -> Result<Counts, Rejection> {
        let mut counts: Counts =
            self.samples.iter().map(|sample| (sample.point, no_frames(sample))).collect();
        for (round, ends) in ROUND_ENDS.windows(2).enumerate().take(rounds) {
            let share = |frames: u64| frames * ends[0] / 16..frames * ends[1] / 16;
            for (sample, (_, errors)) in self.samples.iter().zip(&mut counts) {
                let hard = sample.hard_frames(share(sample.hard.len() as u64));
                let ordinary = sample.ordinary_frames(share(sample.ordinary_frames));
                errors.singled_out.merge(&self.trials.run(candidate, &hard));
                errors.sampled.merge(&self.trials.run(candidate, &ordinary));
                errors.frames = share(sample.pool_frames).end;

                let passes = if round + 2 == ROUND_ENDS.len() {
                    self.acceptance.leaves_room(errors, sample, self.allowance_db(sample))
                } else {
                    !self.acceptance.is_clearly_over(errors, sample, self.allowance_db(sample))
                };
                if !passes {
                    return Err(self.acceptance.rejection(errors, sample));
                }
            }
        }
        Ok(counts)
    }

    /// How much of the budget a design takes, by what [`Evaluator::screen`] has just counted.
    pub fn spent_db(&self, counts: &Counts) -> f64 {
        let budget = self.goal.budget;
        let spent = |(sample, (_, errors)): (&Sample, &(OperatingPoint, Strata))| {
            let seen = errors.figures_as_seen();
            let by_failures =
                FAILURES_SHARE * budget.max_loss_db * seen.failure_rise.value / budget.max_failure_rise;
            Some(by_failures.max(seen.loss_db()?.value - self.allowance_db(sample)))
        };
        self.samples.iter().zip(counts).filter_map(spent).fold(0.0, f64::max)
    }

    /// Measures a design over the whole SNR ranges, on a second seed that all designs share.
    pub fn validate(&mut self, candidate: Candidate) -> Result<(), Rejection> {
        let points = self.snr_ranges.points(candidate.formats);
        let samples: Vec<_> =
            points.iter().map(|&point| self.sampler.for_validation(point, &mut self.trials)).collect();
        let (counts, result) = self.fill(candidate, &samples);
        self.validations.insert(candidate, counts);
        if let Err(Rejection { point, .. }) = result
            && self.watched.iter().all(|sample| sample.point != point)
        {
            let rejecting = samples.into_iter().filter(|sample| sample.point == point);
            // From now on these frames choose among many designs, as the search's own do.
            let watch = |sample| Sample { is_run_often: true, caution: CAUTION, ..sample };
            self.watched.splice(..0, rejecting.map(watch));
        }
        result
    }

    /// The counts of a design's validation run. A point that it did not reach has no frames.
    pub fn validated(&self, candidate: Candidate) -> &[(OperatingPoint, Strata)] {
        self.validations.get(&candidate).map_or(&[], Vec::as_slice)
    }

    /// The counts at the goal's operating points, on as many of the validation frames as `like` had.
    pub fn survey(&mut self, candidate: Candidate, like: Candidate) -> Counts {
        let goal = self.goal;
        let survey = |point| {
            let validated = self.validated(like).iter().find(|(at, _)| *at == point);
            let frames = validated.map_or(0, |(_, errors)| errors.sampled.frames).max(1);
            let sample = self.sampler.for_validation(point, &mut self.trials);
            let mut errors = no_frames(&sample);
            while errors.sampled.frames < frames {
                self.validate_further(candidate, &sample, &mut errors);
            }
            (point, errors)
        };
        goal.points().map(survey).collect()
    }

    /// Adds frames at each point until the outcome there is clear, or the frames run out.
    /// The points take turns, so that a clear rejection at one saves the work at the others.
    fn fill(&mut self, candidate: Candidate, samples: &[Sample]) -> (Counts, Result<(), Rejection>) {
        let mut counts: Counts = samples.iter().map(|sample| (sample.point, no_frames(sample))).collect();
        let mut open: Vec<_> =
            samples.iter().zip(&mut counts).rev().map(|(sample, (_, errors))| (sample, errors)).collect();
        while !open.is_empty() {
            for (sample, errors) in std::mem::take(&mut open) {
                self.validate_further(candidate, sample, errors);
                let (seen, budget) = (errors.figures_as_seen(), self.goal.budget);
                // The rise counts twice, or one of many designs would end early on a lucky start.
                let rise_is_uncertain =
                    seen.failure_rise.high() + seen.failure_rise.value > budget.max_failure_rise;
                let most =
                    if rise_is_uncertain { sample.frames_for_failures } else { sample.ordinary_frames };
                let is_last = errors.sampled.frames >= most;
                let is_within = !rise_is_uncertain && seen.verdict(budget) == Verdict::Holds;
                if self.acceptance.leaves_room(errors, sample, 0.0) && (is_within || is_last) {
                    continue;
                }
                if is_last || self.acceptance.is_clearly_over(errors, sample, 0.0) {
                    let why = self.acceptance.rejection(errors, sample);
                    return (counts, Err(why));
                }
                open.push((sample, errors));
            }
        }
        (counts, Ok(()))
    }

    fn validate_further(&mut self, candidate: Candidate, sample: &Sample, errors: &mut Strata) {
        let done = errors.sampled.frames;
        if done == 0 {
            errors.singled_out = self.trials.run(candidate, &sample.hard_frames(0..sample.hard.len() as u64));
        }
        let most =
            if done < sample.ordinary_frames { sample.ordinary_frames } else { sample.frames_for_failures };
        let end = most.min(done + VALIDATION_STEP_FRAMES.max(done / 2));
        errors.sampled.merge(&self.trials.run(candidate, &sample.ordinary_frames(done..end)));
        errors.frames = sample.pool_frames.max(errors.compared_frames());
    }

    /// Subtracted from the loss where errors are so few that the sample would reject designs by chance.
    /// The other points and the validation run then decide.
    fn allowance_db(&self, sample: &Sample) -> f64 {
        let resolution = |sample: &Sample| sample.pre_run.slope.resolution_db(sample.ordinary_frames);
        let finest = self.samples.iter().map(resolution).fold(f64::INFINITY, f64::min);
        (resolution(sample) - finest.max(RESOLVED_SHARE * self.goal.budget.max_loss_db)).max(0.0)
    }
}

fn no_frames(sample: &Sample) -> Strata {
    Strata { slope: sample.pre_run.slope, ..Strata::default() }
}
