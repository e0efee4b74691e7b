//! Sizes and draws each site's samples.

use std::collections::BTreeMap;

use super::goal::{Site, SiteKey};
use super::pilot::Pilot;
use super::sample::{Pools, Sample};
use super::trials::{Candidate, Trials};

/// Picking the best of many candidates flatters them, so the search keeps more than one half-interval in hand.
pub(super) const CAUTION: f64 = 1.4;
/// Bounds a pool, and the weight that one unlucky frame can have.
const MOST_WEIGHT: u64 = 24;
/// A rehearsal's pool has as many frames as the confirmation up to this, and beyond it one in [`POOL_SHARE`].
const WHOLE_POOL_FRAMES: u64 = 49_152;
const POOL_SHARE: u64 = 24;
/// At most one in so many of a pool is hard.
const HARD_SHARE: u64 = 16;
/// A rehearsal may run as many ordinary frames as the confirmation up to this, and beyond it a quarter.
const WHOLE_REHEARSAL_FRAMES: u64 = 8192;
const MOST_REHEARSAL_FRAMES: u64 = 16_384;
const MOST_FRAMES_FOR_FAILURES: u64 = 32_768;

pub(super) struct Sampler {
    /// With the config's schedule.
    generous: Candidate,
    pilots: BTreeMap<SiteKey, Pilot>,
    /// `None` until there is a schedule to find hard frames for.
    pools: Option<Pools>,
    rehearsal_samples: BTreeMap<SiteKey, Sample>,
}

impl Sampler {
    pub fn new(generous: Candidate) -> Self {
        Self { generous, pilots: BTreeMap::new(), pools: None, rehearsal_samples: BTreeMap::new() }
    }

    /// From now on, samples favour the frames that this receiver finds hard.
    pub fn favour_hard_frames_of(&mut self, generous: Candidate) {
        self.pools = Some(Pools::new(generous));
    }

    pub fn pilot(&mut self, site: Site, trials: &mut Trials) -> Pilot {
        *self.pilots.entry(site.key()).or_insert_with(|| Pilot::run(site, self.generous, trials))
    }

    pub fn for_the_search(&mut self, site: Site, trials: &mut Trials) -> Sample {
        let (pilot, goal) = (self.pilot(site, trials), trials.goal);
        let (seed, frames) = (goal.seed, goal.frames);
        let Some(pools) = &mut self.pools else {
            return Sample {
                site,
                seed,
                pilot,
                pool_frames: frames,
                hard: Vec::new(),
                ordinary_frames: frames,
                frames_for_failures: frames,
                caution: CAUTION,
                is_run_often: true,
            };
        };
        let half = frames / 2;
        let weight = (pilot.planned.fixed / half).saturating_sub(1).clamp(1, MOST_WEIGHT);
        let pool_frames = half * (1 + weight);
        let hard = pools.hardest(site.channel, seed, pool_frames, half.min(pool_frames / HARD_SHARE), trials);
        Sample {
            site,
            seed,
            pilot,
            pool_frames,
            hard,
            ordinary_frames: half,
            frames_for_failures: half,
            caution: CAUTION,
            is_run_often: true,
        }
    }

    pub fn for_rehearsals(&mut self, site: Site, trials: &mut Trials) -> Sample {
        if let Some(sample) = self.rehearsal_samples.get(&site.key()) {
            return sample.clone();
        }
        let (pilot, seed) = (self.pilot(site, trials), trials.goal.rehearsal_seed());
        let planned = pilot.planned;
        let pool_frames = planned.fixed.min(WHOLE_POOL_FRAMES).max(planned.fixed / POOL_SHARE);
        let hardest = |pools: &mut Pools| {
            pools.hardest(site.channel, seed, pool_frames, pool_frames / HARD_SHARE, trials)
        };
        let hard = self.pools.as_mut().map(hardest).unwrap_or_default();
        let ordinary_frames =
            planned.float.min(WHOLE_REHEARSAL_FRAMES).max(planned.float / 4).min(MOST_REHEARSAL_FRAMES);
        let frames_for_failures = pilot.tolerated.float.min(MOST_FRAMES_FOR_FAILURES).max(ordinary_frames);
        // A confirmation that may grow can make up for a rehearsal's luck.
        let caution = if pilot.tolerated.fixed < trials.goal.confirm_frames { 1.0 } else { CAUTION };
        let sample = Sample {
            site,
            seed,
            pilot,
            pool_frames,
            hard,
            ordinary_frames,
            frames_for_failures,
            caution,
            is_run_often: false,
        };
        self.rehearsal_samples.entry(site.key()).or_insert(sample).clone()
    }
}
