//! The cheapest parallelism for a sample rate. It changes no bit, so nothing here simulates.

use rayon::prelude::*;
use serde::Serialize;

use super::builds::{built, worth_trying};
use super::goal::{Goal, Rate};
use crate::chains::receiver::frame_cycles;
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
        let resources = Resources::of(settings);
        Self {
            sample_rate: rate.of(settings),
            cycles_per_frame: frame_cycles(settings),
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
    by_price(settings, goal, Some(rate)).first().map(|&hardware| built(settings, hardware))
}

/// [`cheapest`], for a schedule that is known to meet the rate.
pub(super) fn for_a_fast_schedule(settings: &Settings, goal: &Goal) -> Settings {
    cheapest(settings, goal).expect("the formats change no count of cycles")
}

/// The builds that are faster than all cheaper ones, slowest first.
pub(super) fn pareto_builds(settings: &Settings, goal: &Goal, rate: Rate) -> Vec<Build> {
    let build = |hardware| Build::of(&built(settings, hardware), rate, goal.weights);
    let mut builds: Vec<_> = by_price(settings, goal, None).into_par_iter().map(build).collect();
    builds.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut fastest = 0.0;
    builds.retain(|build| {
        let is_faster = build.sample_rate > fastest;
        fastest = build.sample_rate.max(fastest);
        is_faster
    });
    builds
}

/// Those that meet `rate`, cheapest first. Where the user's weights see no difference, the default ones decide.
pub(super) fn by_price(settings: &Settings, goal: &Goal, rate: Option<Rate>) -> Vec<HardwareConfig> {
    let priced = |hardware| {
        let resources = Resources::of(&built(settings, hardware));
        (goal.price_of(resources), Weights::RESOURCES.cost_of(resources), hardware)
    };
    let mut options: Vec<_> = worth_trying(settings, goal, rate).into_par_iter().map(priced).collect();
    options.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    options.into_iter().map(|(_, _, hardware)| hardware).collect()
}
