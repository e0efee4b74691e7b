//! Chooses the size and the frames of the sample at each operating point.

use std::collections::BTreeMap;

use super::goal::{OperatingPoint, PointKey};
use super::marginal::MarginalFrames;
use super::pre_run::PreRun;
use super::sample::{Pools, Sample};
use super::trials::{Candidate, Trials};

/// The best of many candidates looks better than it is, so the search reserves this many half-intervals.
pub(super) const CAUTION: f64 = 1.4;
/// Bounds a pool, and the weight that one unlucky frame can have.
const MOST_WEIGHT: u64 = 24;
/// A validation pool is as large as the confirmation, up to this many frames.
/// It is never less than one [`POOL_SHARE`]th of the confirmation.
const WHOLE_POOL_FRAMES: u64 = 49_152;
const POOL_SHARE: u64 = 24;
/// At most one frame in this many counts as hard.
const HARD_SHARE: u64 = 16;
/// Validation runs as many ordinary frames as the confirmation gives float, up to this many.
/// For a longer confirmation it runs a quarter, up to [`MOST_VALIDATION_FRAMES`].
const WHOLE_VALIDATION_FRAMES: u64 = 8192;
const MOST_VALIDATION_FRAMES: u64 = 16_384;
const MOST_FRAMES_FOR_FAILURES: u64 = 32_768;
/// On a packet link, the ordinary frames only guard against a gross fault: one for so many marginal ones.
const MARGINAL_FOR_EACH_ORDINARY: u64 = 8;

pub(super) struct Sampler {
    /// Wide formats, with the config's schedule.
    wide: Candidate,
    pre_runs: BTreeMap<PointKey, PreRun>,
    /// `None` until there is a schedule to find hard frames for.
    pools: Option<Pools>,
    marginal: MarginalFrames,
    validation_samples: BTreeMap<PointKey, Sample>,
}

impl Sampler {
    pub fn new(wide: Candidate) -> Self {
        Self {
            wide,
            pre_runs: BTreeMap::new(),
            pools: None,
            marginal: MarginalFrames::default(),
            validation_samples: BTreeMap::new(),
        }
    }

    /// From now on, samples favour the frames that this receiver finds hard.
    pub fn favour_hard_frames_of(&mut self, wide: Candidate) {
        self.pools = Some(Pools::new(wide));
        self.marginal = MarginalFrames::default();
    }

    pub fn pre_run(&mut self, point: OperatingPoint, trials: &mut Trials) -> PreRun {
        *self.pre_runs.entry(point.key()).or_insert_with(|| PreRun::run(point, self.wide, trials))
    }

    /// `None` without packet framing, or before there is a schedule to find hard frames for.
    fn of_marginal_frames(
        &mut self,
        point: OperatingPoint,
        seed: u64,
        trials: &mut Trials,
    ) -> Option<Sample> {
        let wide = self.pools.as_ref().filter(|_| trials.start.has_packets())?.wide;
        let count = trials.goal.frames / 2;
        let (pool_frames, hard) = self.marginal.first(count, point, seed, wide, trials);
        let ordinary_frames = (count / MARGINAL_FOR_EACH_ORDINARY).max(16);
        Some(Sample {
            point,
            seed,
            pre_run: self.pre_run(point, trials),
            pool_frames,
            hard,
            ordinary_frames,
            frames_for_failures: ordinary_frames,
            caution: CAUTION,
            is_run_often: true,
        })
    }

    pub fn for_the_search(&mut self, point: OperatingPoint, trials: &mut Trials) -> Sample {
        if let Some(sample) = self.of_marginal_frames(point, trials.goal.seed, trials) {
            return sample;
        }
        let (pre_run, goal) = (self.pre_run(point, trials), trials.goal);
        let (seed, frames) = (goal.seed, goal.frames);
        let (pool_frames, hard, ordinary_frames) = match &mut self.pools {
            None => (frames, Vec::new(), frames),
            Some(pools) => {
                let half = frames / 2;
                let weight = (pre_run.planned.fixed / half).saturating_sub(1).clamp(1, MOST_WEIGHT);
                let pool_frames = half * (1 + weight);
                let count = half.min(pool_frames / HARD_SHARE);
                (pool_frames, pools.hardest(point.channel, seed, pool_frames, count, trials), half)
            }
        };
        Sample {
            point,
            seed,
            pre_run,
            pool_frames,
            hard,
            ordinary_frames,
            frames_for_failures: ordinary_frames,
            caution: CAUTION,
            is_run_often: true,
        }
    }

    pub fn for_validation(&mut self, point: OperatingPoint, trials: &mut Trials) -> Sample {
        if let Some(sample) = self.validation_samples.get(&point.key()) {
            return sample.clone();
        }
        let (pre_run, seed) = (self.pre_run(point, trials), trials.goal.validation_seed());
        if let Some(sample) = self.of_marginal_frames(point, seed, trials) {
            return sample;
        }
        let planned = pre_run.planned;
        let pool_frames = planned.fixed.min(WHOLE_POOL_FRAMES).max(planned.fixed / POOL_SHARE);
        let hardest = |pools: &mut Pools| {
            pools.hardest(point.channel, seed, pool_frames, pool_frames / HARD_SHARE, trials)
        };
        let hard = self.pools.as_mut().map(hardest).unwrap_or_default();
        let ordinary_frames =
            planned.float.min(WHOLE_VALIDATION_FRAMES).max(planned.float / 4).min(MOST_VALIDATION_FRAMES);
        let frames_for_failures = pre_run.tolerated.float.min(MOST_FRAMES_FOR_FAILURES).max(ordinary_frames);
        // A confirmation that may still grow can make up for a lucky validation run.
        let caution = if pre_run.tolerated.fixed < trials.goal.confirm_frames { 1.0 } else { CAUTION };
        let sample = Sample {
            point,
            seed,
            pre_run,
            pool_frames,
            hard,
            ordinary_frames,
            frames_for_failures,
            caution,
            is_run_often: false,
        };
        self.validation_samples.entry(point.key()).or_insert(sample).clone()
    }
}
