//! The cheapest parallelism for a sample rate. It changes no bit, so nothing here simulates.

use rayon::prelude::*;
use serde::Serialize;

use super::goal::{Goal, Rate};
use super::knob::{Knob, vary};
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
    let mut builds = by_price(settings, goal).into_iter().map(|hardware| built(settings, hardware));
    builds.find(|build| rate.is_met_by(build))
}

/// [`cheapest`], for a schedule that is known to meet the rate.
pub(super) fn for_a_fast_schedule(settings: &Settings, goal: &Goal) -> Settings {
    cheapest(settings, goal).expect("the formats change no count of cycles")
}

/// The builds that are faster than all cheaper ones, slowest first.
pub(super) fn pareto_builds(settings: &Settings, goal: &Goal, rate: Rate) -> Vec<Build> {
    let build = |hardware| Build::of(&built(settings, hardware), rate, goal.weights);
    let mut builds: Vec<_> = by_price(settings, goal).into_par_iter().map(build).collect();
    builds.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut fastest = 0.0;
    builds.retain(|build| {
        let is_faster = build.sample_rate > fastest;
        fastest = build.sample_rate.max(fastest);
        is_faster
    });
    builds
}

pub(super) fn built(settings: &Settings, hardware: HardwareConfig) -> Settings {
    Settings { hardware, ..settings.clone() }
}

/// Cheapest first. Where the user's weights see no difference, the default ones decide.
pub(super) fn by_price(settings: &Settings, goal: &Goal) -> Vec<HardwareConfig> {
    let priced = |hardware| {
        let resources = Resources::of(&built(settings, hardware));
        (goal.price_of(resources), Weights::RESOURCES.cost_of(resources), hardware)
    };
    let mut options: Vec<_> = options(settings, goal).into_par_iter().map(priced).collect();
    options.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    options.into_iter().map(|(_, _, hardware)| hardware).collect()
}

/// The highest parallelism.
pub(super) fn fullest(settings: &Settings, goal: &Goal) -> HardwareConfig {
    options(settings, goal).pop().unwrap_or(settings.hardware)
}

fn options(settings: &Settings, goal: &Goal) -> Vec<HardwareConfig> {
    let given = settings.hardware;
    let most = built(settings, HardwareConfig::MOST).built_hardware();
    let values = |knob, given, all: Vec<usize>| if goal.keys.contains(&knob) { all } else { vec![given] };
    let lanes = values(Knob::Lanes, given.lanes, fewest_for_each_round(settings.link.symbols, most.lanes));
    let tap_lanes =
        values(Knob::TapLanes, given.tap_lanes, fewest_for_each_round(settings.taps(), most.tap_lanes));
    let powers_of_two = (0..=most.trellises.ilog2()).map(|power| 1 << power).collect();
    let trellises = values(Knob::Trellises, given.trellises, powers_of_two);
    let fft_units = values(Knob::FftUnits, given.fft_units, (1..=most.fft_units).collect());
    let frames = values(Knob::Frames, given.frames, (1..=most.frames).collect());

    let options = vary(vec![given], &lanes, |base, lanes| HardwareConfig { lanes, ..base });
    let options = vary(options, &tap_lanes, |base, tap_lanes| HardwareConfig { tap_lanes, ..base });
    let options = vary(options, &trellises, |base, trellises| HardwareConfig { trellises, ..base });
    let options = vary(options, &fft_units, |base, fft_units| HardwareConfig { fft_units, ..base });
    vary(options, &frames, |base, frames| HardwareConfig { frames, ..base })
}

/// The lane counts worth trying: each needs fewer rounds for `items` than one lane less does.
fn fewest_for_each_round(items: usize, most: usize) -> Vec<usize> {
    (1..=most).filter(|&lanes| lanes == 1 || items.div_ceil(lanes) < items.div_ceil(lanes - 1)).collect()
}
