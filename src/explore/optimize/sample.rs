//! The stratified sample of frames on which designs are compared at one operating point.
//!
//! One more misconverged frame in ten thousand can use half of a budget, and no search can give every
//! candidate a hundred thousand frames. But short words mostly upset the frames that have a slowly converging
//! estimate or a bad channel, and those are much the same at every SNR. So wide formats run a large pool
//! once. Candidates then get the pool's hardest frames, and a weighted sample of the rest.
//!
//! On a packet link, the hard frames are the `marginal` ones.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::goal::OperatingPoint;
use super::pre_run::PreRun;
use super::trials::{Candidate, FrameSet, Trials};
use crate::blocks::common::{Algorithm, Schedule};
use crate::chains::receiver::Model;

/// A pool is run this far up a channel's range, since misconvergence weighs most at the top.
const POOL_HEIGHT: f64 = 2.0 / 3.0;
const POOL_STEP_FRAMES: u64 = 4096;
/// A frame with this many times the mean of errors is hard.
const MANY_ERRORS: f64 = 4.0;

/// How a frame of a pool went.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Hardness {
    settling_time: usize,
    errors: u64,
}

/// By channel and seed. Each grows as far as it is needed.
pub(super) struct Pools {
    pub wide: Candidate,
    pools: BTreeMap<(usize, u64), Vec<Hardness>>,
}

impl Pools {
    pub fn new(wide: Candidate) -> Self {
        Self { wide, pools: BTreeMap::new() }
    }

    /// The `count` hardest of the first `frames`, the hardest first.
    pub fn hardest(
        &mut self,
        channel: usize,
        seed: u64,
        frames: u64,
        count: u64,
        trials: &Trials,
    ) -> Vec<u64> {
        let pool = self.pools.entry((channel, seed)).or_default();
        let [low, high] = trials.goal.channels[channel].ends();
        let point = OperatingPoint { channel, snr_db: low + POOL_HEIGHT * (high - low) };
        while (pool.len() as u64) < frames {
            let done = pool.len() as u64;
            let set = FrameSet::new(point, seed, done..frames.min(done + POOL_STEP_FRAMES));
            pool.extend(measure(self.wide, &set, trials));
        }
        hardest(&pool[..frames as usize], count as usize)
    }
}

fn measure(wide: Candidate, set: &FrameSet, trials: &Trials) -> Vec<Hardness> {
    trials.context.remember(&("pool", set), || {
        let settings = trials.settings(wide, set);
        let schedule = Schedule::new(&settings, Algorithm::PhaseAware);
        let mut pool = Vec::new();
        set.frame_list.outcomes(&settings, Model::Fixed, trials.context, |outcome| {
            pool.push(Hardness {
                settling_time: outcome.settling_time(&schedule),
                errors: outcome.bit_errors,
            });
        });
        pool
    })
}

/// Alternates between the frames that converge slowest and those with the most errors.
fn hardest(pool: &[Hardness], count: usize) -> Vec<u64> {
    let mut slow: Vec<_> = (0..pool.len()).collect();
    slow.sort_by_key(|&index| Reverse((pool[index].settling_time, pool[index].errors)));
    let mean_errors = pool.iter().map(|frame| frame.errors).sum::<u64>() as f64 / pool.len() as f64;
    let mut bad: Vec<_> =
        (0..pool.len()).filter(|&index| pool[index].errors as f64 > MANY_ERRORS * mean_errors).collect();
    bad.sort_by_key(|&index| Reverse(pool[index].errors));

    let mut bad = bad.into_iter();
    let mut taken = BTreeSet::new();
    let in_turn = slow.into_iter().flat_map(|slow| [Some(slow), bad.next()]).flatten();
    in_turn.filter(|&index| taken.insert(index)).take(count).map(|index| index as u64).collect()
}

#[derive(Debug, Clone)]
pub(super) struct Sample {
    pub point: OperatingPoint,
    pub seed: u64,
    pub pre_run: PreRun,
    /// The sample represents the frames with indices below this.
    pub pool_frames: u64,
    /// The hardest first.
    pub hard: Vec<u64>,
    /// The most frames, other than the hard ones, that a design gets.
    pub ordinary_frames: u64,
    /// The higher limit that applies while its share of misconverged frames is uncertain.
    pub frames_for_failures: u64,
    /// A loss must leave room for this many of the half-intervals that a confirmation is planned to have.
    pub caution: f64,
    pub is_run_often: bool,
}

impl Sample {
    /// In order of index, not of hardness, so that any leading part is a fair sample too.
    pub fn hard_frames(&self, places: Range<u64>) -> FrameSet {
        let rising = BTreeSet::from_iter(self.hard.iter().copied());
        self.set(rising.into_iter(), places)
    }

    /// These may go on beyond the pool.
    pub fn ordinary_frames(&self, places: Range<u64>) -> FrameSet {
        let hard = BTreeSet::from_iter(&self.hard);
        self.set((0..).filter(|index| !hard.contains(index)), places)
    }

    fn set(&self, indices: impl Iterator<Item = u64>, places: Range<u64>) -> FrameSet {
        let indices = indices.take(places.end as usize).skip(places.start as usize);
        FrameSet { is_cached: self.is_run_often, ..FrameSet::new(self.point, self.seed, indices) }
    }
}
