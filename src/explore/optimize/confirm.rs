//! The last measurement, and the only one that gives verdicts.
//! It runs after the search, on a fresh seed. It makes one choice only: to keep a start that is cheaper than the winner.

use std::ops::Range;

use super::evaluator::{Counts, Evaluator};
use super::goal::OperatingPoint;
use super::length::{Lengths, Precision};
use super::marginal::are_marginal;
use super::trials::{Candidate, FrameSet, Trials};
use crate::experiment::strata::{RunLength, Strata};
use crate::experiment::tally::Errors;
use crate::experiment::verdict::Verdict;

/// The looks of a sequential test. Each is one more chance to pass by luck, so there are few.
const LOOKS: [Look; 3] = [
    Look { safety: 1.0, least_room: 0.2, slack: 1.25, most_growth: None },
    Look { safety: 1.4, least_room: 0.2, slack: 1.25, most_growth: Some(3) },
    Look { safety: 2.2, least_room: 0.1, slack: 1.03, most_growth: None },
];
const ONLY_LOOK: Look = Look { safety: 2.0, least_room: 0.2, slack: 1.0, most_growth: None };
/// The frames are saved for a resumed run in steps of this many.
const STEP_FRAMES: u64 = 8192;
/// Each kind of frame has its own range of indices, so that each can be extended separately.
const KIND_GAP: u64 = 1 << 40;

/// Sets how many frames run before a look at the counts.
#[derive(Debug, Clone, Copy)]
struct Look {
    /// The half-interval should fit this many times into what the design leaves of the budget.
    safety: f64,
    /// A design is assumed to leave at least this share of each bound. Less is more likely bad luck.
    least_room: f64,
    /// See [`Precision::slack`].
    slack: f64,
    /// The largest factor by which the run may grow. One early misconverged frame inflates the estimate.
    most_growth: Option<u64>,
}

/// Which receivers run a frame. The float model also runs any that is singled out.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    AllThree,
    FixedAndFloat,
    Fixed,
}

/// The confirmation at one operating point.
struct Run {
    point: OperatingPoint,
    /// A frame with more errors than this is singled out, as is a misconverged or marginal one.
    usual_errors: u32,
    /// The frames so far of each kind.
    done: [u64; 3],
    errors: Strata,
}

/// The confirmation of a design that the search turned down, unless it too measures a loss over the budget.
/// With few frames, the search can turn down a design that holds.
pub(super) fn if_within_budget(design: Candidate, evaluator: &mut Evaluator) -> Option<Counts> {
    // The confirmation is sized from this run's counts.
    _ = evaluator.validate(design);
    let counts = confirm(design, evaluator);
    let Trials { start, goal, .. } = evaluator.trials;
    let is_within = |(_, errors): &(OperatingPoint, Strata)| {
        let (figures, budget) = (errors.figures(&start.link), goal.budget);
        figures.verdict(budget) != Verdict::Fails
            && figures.loss_db().is_none_or(|loss| loss.value <= budget.max_loss_db)
            && figures.failure_rise.value <= budget.max_failure_rise
    };
    counts.iter().all(is_within).then_some(counts)
}

pub(super) fn confirm(winner: Candidate, evaluator: &mut Evaluator) -> Counts {
    let goal = evaluator.trials.goal;
    let looks = if goal.adds_frames { &LOOKS[..] } else { &[ONLY_LOOK] };
    let mut runs = Vec::new();
    let mut targets = Vec::new();
    for (point, validated) in evaluator.validated(winner).to_vec() {
        let usual_errors = evaluator.sampler.pre_run(point, &mut evaluator.trials).usual_errors;
        runs.push(Run { point, usual_errors, done: [0; 3], errors: Strata::default() });
        let lengths = Lengths::of(goal);
        let hopeful = match evaluator.trials.start.has_packets() {
            _ if validated.frames == 0 => None,
            true => Some(lengths.as_long_as(validated.frames)),
            false => length_to_hold(&validated, lengths, looks[0], &evaluator.trials),
        };
        let recorded =
            evaluator.trials.context.recording.map(|recording| RunLength::for_all(recording.frames()));
        targets.push(recorded.or(hopeful).unwrap_or(lengths.least));
    }

    let trials = &evaluator.trials;
    for look in 0..looks.len() {
        let left = |(run, target): (&Run, &RunLength)| {
            total_frames(*target).saturating_sub(total_frames(run.length()))
        };
        let stage = if look == 0 { "confirming the winner" } else { "confirming on more frames" };
        trials.context.progress.stage(stage, runs.iter().zip(&targets).map(left).sum());
        runs.iter_mut().zip(&targets).for_each(|(run, &target)| run.extend_to(target, winner, trials));
        let Some(&next_look) = looks.get(look + 1) else { break };
        // Once one point cannot hold, frames at the others would not change the outcome.
        let Some(next) = runs.iter().map(|run| run.next_length(next_look, trials)).collect() else { break };
        targets = next;
    }
    runs.into_iter().map(|run| (run.point, run.errors)).collect()
}

/// The shortest run that should show the budget to hold, or `None` if no allowed length could.
fn length_to_hold(errors: &Strata, lengths: Lengths, look: Look, trials: &Trials) -> Option<RunLength> {
    let (budget, link) = (trials.goal.budget, &trials.start.link);
    let room = |bound: f64, value: f64| (bound - value).max(look.least_room * bound) / look.safety;
    let length = |errors: &Strata| {
        let figures = errors.figures_as_if(lengths.most, link);
        let precision = Precision {
            loss_db: room(budget.max_loss_db, figures.loss_db()?.value),
            failure_rise: room(budget.max_failure_rise, figures.failure_rise.value),
            slack: look.slack,
        };
        lengths
            .can_reach(errors, budget.max_loss_db, link)
            .then(|| lengths.shortest_for(precision, errors, link))
    };
    // Relying on float's own misconvergence takes many float frames, which a good design does not need.
    let unlucky = errors.without_luck();
    let needs_no_luck = unlucky.figures_as_if(lengths.most, link).verdict(budget) == Verdict::Holds;
    let without_luck = length(&unlucky).filter(|_| needs_no_luck);
    length(errors).into_iter().chain(without_luck).min_by_key(|&length| lengths.work(length))
}

fn total_frames(length: RunLength) -> u64 {
    length.fixed + length.float + length.noisier
}

impl Run {
    fn length(&self) -> RunLength {
        let [all_three, two, one] = self.done;
        RunLength { fixed: all_three + two + one, float: all_three + two, noisier: all_three }
    }

    /// `None` if no allowed length could make this point hold.
    fn next_length(&self, look: Look, trials: &Trials) -> Option<RunLength> {
        match self.errors.figures(&trials.start.link).verdict(trials.goal.budget) {
            Verdict::Holds => Some(self.length()),
            Verdict::Fails => None,
            Verdict::Unknown => {
                let lengths = Lengths { least: self.length(), ..Lengths::of(trials.goal) };
                let wanted = length_to_hold(&self.errors.conservative(), lengths, look, trials)?;
                let most = look.most_growth.map_or(wanted, |factor| self.length().times(factor));
                Some(Lengths { most, ..lengths }.within(wanted))
            }
        }
    }

    fn extend_to(&mut self, target: RunLength, winner: Candidate, trials: &Trials) {
        for kind in [Kind::AllThree, Kind::FixedAndFloat, Kind::Fixed] {
            let missing = match kind {
                Kind::AllThree => target.noisier.saturating_sub(self.length().noisier),
                Kind::FixedAndFloat => target.float.saturating_sub(self.length().float),
                Kind::Fixed => target.fixed.saturating_sub(self.length().fixed),
            };
            let first = kind as u64 * KIND_GAP + self.done[kind as usize];
            for start in (first..first + missing).step_by(STEP_FRAMES as usize) {
                let indices = start..(first + missing).min(start + STEP_FRAMES);
                let key = ("confirmation", winner, self.point, indices.clone());
                self.errors
                    .merge(&trials.context.remember(&key, || self.measure(kind, indices, winner, trials)));
            }
            self.done[kind as usize] += missing;
        }
    }

    fn measure(&self, kind: Kind, indices: Range<u64>, winner: Candidate, trials: &Trials) -> Strata {
        let seed = trials.goal.confirmation_seed();
        let all = FrameSet::new(self.point, seed, indices.clone());
        let fixed = trials.fixed_errors_once(winner, &all);
        let mut errors = Strata { frames: fixed.len() as u64, ..Strata::default() };

        let is_unusual = |own: &Errors| own.misconverged || own.failed_a_crc || own.count > self.usual_errors;
        let mut is_singled_out: Vec<_> = fixed.iter().map(is_unusual).collect();
        if trials.start.has_packets() {
            // Otherwise the packets that only float loses would be seen in the sample, at a high weight.
            is_singled_out
                .iter_mut()
                .zip(are_marginal(winner, &all, trials))
                .for_each(|(own, more)| *own |= more);
        }

        let places: Vec<_> =
            (0..fixed.len()).filter(|&place| kind != Kind::Fixed || is_singled_out[place]).collect();
        let compared =
            FrameSet::new(self.point, seed, places.iter().map(|&place| indices.start + place as u64));
        let float = trials.float_errors_once(&compared);
        for (&place, &float) in places.iter().zip(&float) {
            let stratum = if is_singled_out[place] { &mut errors.singled_out } else { &mut errors.sampled };
            stratum.add(fixed[place], float);
        }
        if kind == Kind::AllThree {
            let noisier = trials.float_errors_once(&compared.noisier());
            float.into_iter().zip(noisier).for_each(|(float, noisier)| errors.slope.add(float, noisier));
        }
        errors
    }
}
