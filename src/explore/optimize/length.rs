//! How many frames each receiver must run for a verdict, with the least work.

use super::Goal;
use crate::air::LinkConfig;
use crate::experiment::strata::{RunLength, Strata};

/// A float frame takes about as long as this many bit-true ones.
const FLOAT_WORK: u64 = 4;
/// The same ratio when only the bit-true model has a short schedule.
const FULL_FLOAT_WORK: u64 = 12;
const LEAST: RunLength = RunLength { fixed: 5000, float: 2048, noisier: 2048 };
/// One frame in so many has enough lost packets for a slope.
const SLOPE_SHARE: u64 = 6;
/// With `--confirm-frames`, all three receivers run at least this many of the frames.
const LEAST_OF_GIVEN_FRAMES: u64 = 8192;

/// The wanted distance from each estimate to the upper end of its interval.
#[derive(Debug, Clone, Copy)]
pub(super) struct Precision {
    pub loss_db: f64,
    pub failure_rise: f64,
    /// If even the longest run misses that, accept an interval this many times as wide as the longest run's.
    pub slack: f64,
}

/// The shortest and the longest confirmation at one SNR.
#[derive(Debug, Clone, Copy)]
pub(super) struct Lengths {
    pub least: RunLength,
    pub most: RunLength,
    pub float_work: u64,
}

impl Lengths {
    pub fn of(goal: &Goal) -> Self {
        let frames = goal.confirm_frames;
        let float_work = if goal.searches_the_schedule() { FULL_FLOAT_WORK } else { FLOAT_WORK };
        if goal.adds_frames {
            let most = RunLength { fixed: frames, float: frames / 10, noisier: frames / 20 };
            return Self { least: LEAST, most, float_work };
        }
        let least = RunLength { fixed: frames, ..RunLength::for_all(frames.min(LEAST_OF_GIVEN_FRAMES)) };
        Self { least, most: RunLength::for_all(frames), float_work }
    }

    /// In bit-true frames.
    pub fn work(self, length: RunLength) -> u64 {
        length.fixed + self.float_work * (length.float + length.noisier)
    }

    /// Whether the longest run could confirm a design that loses nothing.
    pub fn can_reach(self, errors: &Strata, max_loss_db: f64, link: &LinkConfig) -> bool {
        // One early misconverged frame makes the projection several times too wide, hence the factor.
        errors.figures_as_if(self.most, link).uncertainty_db() <= 2.0 * max_loss_db
    }

    /// The shortest run that would reach this precision, at the error rates of `errors`.
    pub fn shortest_for(self, precision: Precision, errors: &Strata, link: &LinkConfig) -> RunLength {
        let shortfall = |length| {
            let figures = errors.figures_as_if(length, link);
            let loss = (figures.uncertainty_db() / precision.loss_db).min(f64::MAX);
            loss.max(figures.failure_rise.above() / precision.failure_rise)
        };
        let least_shortfall = shortfall(self.most);
        let enough = if least_shortfall > 1.0 && least_shortfall < f64::MAX {
            precision.slack * least_shortfall
        } else {
            1.0
        };
        let mut length = self.least;
        while shortfall(length) > enough {
            let gain = |next: RunLength| {
                (shortfall(length) - shortfall(next)) / (self.work(next) - self.work(length)) as f64
            };
            let steps = self.steps_from(length).into_iter().filter(|&next| next != length);
            // While the BER's slope is unknown, no step gains, and `max_by` picks the last.
            let Some(next) = steps.max_by(|&a, &b| gain(a).total_cmp(&gain(b))) else { break };
            length = next;
        }
        length
    }

    /// A packet link's first run. Its validation measures the loss too roughly to plan from, but tells how many
    /// `frames` hold some hundreds of lost packets.
    pub fn as_long_as(self, frames: u64) -> RunLength {
        let noisier = self.least.noisier.max(frames / SLOPE_SHARE);
        self.within(RunLength { fixed: self.least.fixed.max(frames), float: self.least.float, noisier })
    }

    /// Limits each count to the longest run's, and keeps fixed ≥ float ≥ noisier.
    pub fn within(self, length: RunLength) -> RunLength {
        let noisier = length.noisier.min(self.most.noisier);
        let float = length.float.min(self.most.float).max(noisier);
        RunLength { fixed: length.fixed.min(self.most.fixed).max(float), float, noisier }
    }

    fn steps_from(self, length: RunLength) -> [RunLength; 3] {
        let more = |frames: u64| frames + frames / 8;
        let steps = [
            RunLength { fixed: more(length.fixed), ..length },
            RunLength { float: more(length.float), ..length },
            RunLength { noisier: more(length.noisier), ..length },
        ];
        steps.map(|step| self.within(step))
    }
}
