//! A short run at one operating point, to find the BER's slope and to plan the confirmation's length.

use std::cmp::Reverse;

use super::goal::OperatingPoint;
use super::length::{Lengths, Precision};
use super::trials::{Candidate, FrameSet, Trials};
use crate::experiment::strata::{RunLength, Strata, Stratum};
use crate::experiment::tally::Errors;
use crate::experiment::total_loss::Slope;

const STEP_FRAMES: u64 = 1024;
/// The relative uncertainty of the slope at which the pre-run stops.
const SLOPE_UNCERTAINTY: f64 = 0.2;
/// With packets, a rough slope will do unless schedules are searched. Errors are few, and the confirmation
/// measures its own.
const PACKET_SLOPE_UNCERTAINTY: f64 = 0.35;
/// A point that has shown hardly an error in this many frames is beyond measuring.
const GIVE_UP_FRAMES: u64 = 8192;
const MOST_FRAMES: u64 = 32_768;
/// The planned half-interval of a confirmation, as a share of each bound.
pub(super) const PLANNED_PRECISION: f64 = 0.25;
/// Where errors are plentiful, a narrow interval is cheap and leaves more of the budget to spend.
const LEAST_PLANNED_FRAMES: u64 = 20_000;
/// A winner's differences from float have about this many times the variance of wide formats'.
const WINNERS_VARIANCE: u64 = 3;
const TOLERATED_GROWTH: u64 = 4;
/// So few misconverged frames say nothing of their rate.
const MAX_OUTLIERS: usize = 3;
/// If one frame in so many holds most of the errors, those frames hold most of the differences too.
const WORST_SHARE: usize = 28;

#[derive(Debug, Clone, Copy)]
pub(super) struct PreRun {
    pub slope: Slope,
    pub planned: RunLength,
    /// The longest confirmation that a design with more misconvergence may call for.
    pub tolerated: RunLength,
    /// A confirmation gives the float model every frame in which the winner makes more errors than this.
    pub usual_errors: u32,
    pub float_failure_rate: f64,
}

impl PreRun {
    /// If not, the float model's BER has a floor, which a better initialisation removes.
    pub fn seldom_misconverges(&self) -> bool {
        self.float_failure_rate <= 0.02
    }

    /// Uses the first validation frames, whose float results are needed later anyway.
    pub fn run(point: OperatingPoint, wide: Candidate, trials: &mut Trials) -> Self {
        let seed = trials.goal.validation_seed();
        let most = MOST_FRAMES.min(Lengths::of(trials.goal).most.noisier);
        let is_rough_enough = trials.start.has_packets() && !trials.goal.searches_the_schedule();
        let wanted = if is_rough_enough { PACKET_SLOPE_UNCERTAINTY } else { SLOPE_UNCERTAINTY };
        let mut slope = Slope::default();
        let mut float = Vec::new();
        while slope.frames < most && slope.relative_uncertainty() > wanted {
            if slope.frames >= GIVE_UP_FRAMES && !slope.has_enough_errors() {
                break;
            }
            let set = FrameSet::new(point, seed, slope.frames..most.min(slope.frames + STEP_FRAMES));
            for (errors, noisier) in
                trials.float_errors(&set).into_iter().zip(trials.float_errors(&set.noisier()))
            {
                slope.add(errors, noisier);
                float.push(errors);
            }
        }

        let set = FrameSet::new(point, seed, 0..slope.frames);
        let fixed = trials.context.remember(&("pre-run", &set), || trials.fixed_errors_once(wide, &set));
        let (marginal, others): (Vec<_>, _) =
            fixed.into_iter().zip(float.iter().copied()).partition(|(fixed, _)| fixed.failed_a_crc);
        let (singled_out, sampled) = (Stratum::of(marginal), without_outliers(others));
        let errors = Strata { frames: singled_out.frames + sampled.frames, singled_out, sampled, slope };
        let planned = plan(&errors, trials);
        let converged: Vec<_> =
            float.iter().filter(|errors| !errors.misconverged).map(|errors| errors.count).collect();
        Self {
            slope,
            planned,
            tolerated: Lengths::of(trials.goal).within(planned.times(TOLERATED_GROWTH)),
            float_failure_rate: 1.0 - converged.len() as f64 / float.len() as f64,
            usual_errors: usual_errors(converged),
        }
    }
}

/// The most errors in any frame. The worst few frames are left out if they hold most of the errors.
fn usual_errors(mut counts: Vec<u32>) -> u32 {
    counts.sort_by_key(|&count| Reverse(count));
    let Some(&limit) = counts.get(counts.len() / WORST_SHARE) else { return 0 };
    let errors_above = |limit: u32| {
        counts.iter().filter(|&&count| count > limit).map(|&count| u64::from(count)).sum::<u64>()
    };
    if 2 * errors_above(limit) >= errors_above(0) { limit } else { counts[0] }
}

fn without_outliers(mut pairs: Vec<(Errors, Errors)>) -> Stratum {
    let both_converged = |(fixed, float): &(Errors, Errors)| !fixed.misconverged && !float.misconverged;
    if pairs.iter().filter(|pair| !both_converged(pair)).count() <= MAX_OUTLIERS {
        pairs.retain(both_converged);
    }
    Stratum::of(pairs)
}

fn plan(errors: &Strata, trials: &Trials) -> RunLength {
    let (budget, link) = (trials.goal.budget, &trials.start.link);
    let mut lengths = Lengths::of(trials.goal);
    lengths.least =
        lengths.within(RunLength { fixed: lengths.least.fixed.max(LEAST_PLANNED_FRAMES), ..lengths.least });
    if !lengths.can_reach(errors, budget.max_loss_db, link) {
        return lengths.least;
    }
    let precision = Precision {
        loss_db: PLANNED_PRECISION * budget.max_loss_db,
        failure_rise: PLANNED_PRECISION * budget.max_failure_rise,
        slack: 1.0,
    };
    let length = lengths.shortest_for(precision, errors, link);
    lengths.within(RunLength { float: WINNERS_VARIANCE * length.float, ..length })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worst_frames_are_unusual_only_where_they_hold_most_of_the_errors() {
        let with_two_worst = |rest: u32| usual_errors([vec![rest; 98], vec![60, 50]].concat());
        assert_eq!([0, 1, 2, 40].map(with_two_worst), [0, 1, 60, 60]);
        assert_eq!(usual_errors(Vec::new()), 0);
    }
}
