//! The search's frames at one SNR.
//!
//! One more failed frame in ten thousand can use up half of a budget, and no search can give every
//! candidate a hundred thousand frames. But the frames that narrow words tip over are mostly those
//! whose estimate settles slowly. So generous formats run a large pool once. Candidates then get the
//! pool's slowest frames, and as many of the others, each of which stands for several.

use serde::{Deserialize, Serialize};

use super::Goal;
use super::trials::Trials;
use crate::config::Settings;
use crate::experiment::segment::Segment;
use crate::experiment::tally::Errors;
use crate::receiver::{Algorithm, Model, Schedule};

/// Bounds the pool, and the weight that one unlucky frame can have.
const MOST_WEIGHT: u64 = 24;
/// A confirmation is planned to have a half-interval of this share of the budget.
const PLANNED_PRECISION: f64 = 0.25;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Sample {
    pub snr_db: f64,
    /// The frames that a confirmation is expected to have.
    pub planned_frames: u64,
    /// The slowest first, each with the errors that generous formats made.
    pub slow: Vec<(u64, Errors)>,
    pub ordinary: Vec<u64>,
    /// How many of the pool's frames each ordinary one stands for.
    pub weight: u64,
    /// The errors of generous formats in the whole pool.
    pub pool_errors: u64,
}

impl Sample {
    /// `anchor` has the generous formats.
    pub fn draw(anchor: &Settings, goal: &Goal, snr_db: f64, trials: &mut Trials) -> Self {
        let context = trials.context;
        context.remember(&("sample", snr_db), || {
            let half = goal.frames / 2;
            let planned_frames = plan(anchor, goal, snr_db, trials);
            let weight = (planned_frames / half).saturating_sub(1).clamp(1, MOST_WEIGHT);

            let schedule = Schedule::new(&anchor.receiver, Algorithm::PhaseAware);
            let mut pool = Vec::new();
            Segment::new(goal.seed, snr_db, 0..half * (1 + weight)).outcomes(
                anchor,
                Model::Fixed,
                context,
                |outcome| {
                    pool.push((outcome.settling_time(&schedule), pool.len() as u64, outcome.errors()));
                },
            );
            pool.sort_by_key(|&(time, index, _)| (std::cmp::Reverse(time), index));

            let (slow, rest) = pool.split_at(half as usize);
            let mut ordinary: Vec<_> = rest.iter().map(|&(_, index, _)| index).collect();
            ordinary.sort_unstable();
            ordinary.truncate(half as usize);
            Self {
                snr_db,
                planned_frames,
                slow: slow.iter().map(|&(_, index, errors)| (index, errors)).collect(),
                ordinary,
                weight,
                pool_errors: pool.iter().map(|(_, _, errors)| u64::from(errors.count)).sum(),
            }
        })
    }

    pub fn pool_frames(&self) -> usize {
        self.slow.len() + self.ordinary.len() * self.weight as usize
    }

    /// Growing rounds of slow and ordinary frames. The rounds up to any one are a sample of their own.
    pub fn rounds(&self, seed: u64) -> Vec<[Segment; 2]> {
        let mut slow: Vec<_> = self.slow.iter().map(|&(index, _)| index).collect();
        slow.sort_unstable();
        let bounds = [0, 1, 4, 8, 16].map(|sixteenths| slow.len() * sixteenths / 16);
        let round = |ends: &[usize]| {
            [&slow, &self.ordinary]
                .map(|all| Segment::new(seed, self.snr_db, all[ends[0]..ends[1]].iter().copied()))
        };
        bounds.windows(2).map(round).collect()
    }
}

/// By the first frames of a rehearsal, which the search will need anyway.
fn plan(anchor: &Settings, goal: &Goal, snr_db: f64, trials: &mut Trials) -> u64 {
    let pilot = trials.run(anchor.formats, &goal.rehearsal_segment(snr_db, 0));
    let wanted = PLANNED_PRECISION * goal.budget.max_loss_db;
    let mut frames = goal.least_planned_frames();
    while frames < goal.confirm_frames && pilot.uncertainty_db_as_if(frames, &anchor.link) > wanted {
        frames += frames / 8;
    }
    frames.min(goal.confirm_frames)
}
