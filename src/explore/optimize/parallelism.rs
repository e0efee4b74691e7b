//! The cheapest parallelism for a sample rate. It changes no bit, so nothing here simulates.

use rayon::prelude::*;
use serde::Serialize;

use super::builds::{Builds, Timed, built};
use super::goal::{Goal, Rate, samples_a_second};
use crate::chains::modem::frame_cycles;
use crate::config::{HardwareConfig, Settings};
use crate::explore::cost::{Resources, Weights};

/// One choice of parallelism, with its speed and cost.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Build {
    pub sample_rate: f64,
    pub cycles_per_frame: i64,
    pub cost: f64,
    pub resources: Resources,
    pub hardware: HardwareConfig,
}

impl Build {
    pub(super) fn of(settings: &Settings, rate: Rate, weights: Weights) -> Self {
        Self::timed(settings, frame_cycles(settings), rate, weights)
    }

    fn timed(settings: &Settings, cycles: i64, rate: Rate, weights: Weights) -> Self {
        let resources = Resources::of(settings);
        Self {
            sample_rate: samples_a_second(rate.clock, cycles, settings),
            cycles_per_frame: cycles,
            cost: weights.cost_of(resources),
            resources,
            hardware: settings.hardware,
        }
    }
}

/// The settings with the cheapest parallelism that meets the goal's rate, if any does.
/// Without a rate, the parallelism is unchanged.
pub(super) fn cheapest(settings: &Settings, goal: &Goal) -> Option<Settings> {
    let Some(rate) = goal.rate else { return Some(settings.clone()) };
    Builds::of(settings, goal, Some(rate)).cheapest().map(|hardware| built(settings, hardware))
}

/// [`cheapest`], for a schedule that is known to meet the rate.
pub(super) fn for_a_fast_schedule(settings: &Settings, goal: &Goal) -> Settings {
    cheapest(settings, goal).expect("the formats change no count of cycles")
}

/// The builds that are faster than all cheaper ones, slowest first.
pub(super) fn pareto_builds(settings: &Settings, goal: &Goal, rate: Rate) -> Vec<Build> {
    let build =
        |Timed { hardware, cycles }| Build::timed(&built(settings, hardware), cycles, rate, goal.weights);
    let mut builds: Vec<_> = Builds::of(settings, goal, None).by_price().into_par_iter().map(build).collect();
    builds.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut fastest = 0.0;
    builds.retain(|build| {
        let is_faster = build.sample_rate > fastest;
        fastest = build.sample_rate.max(fastest);
        is_faster
    });
    builds
}
