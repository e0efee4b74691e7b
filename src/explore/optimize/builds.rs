//! The values of the `hardware` keys that a search tries.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::goal::{Goal, Rate};
use super::knob::{Knob, vary};
use crate::chains::modem::frame_cycles;
use crate::config::{HardwareConfig, Search, Settings};
use crate::explore::cost::{Resources, Weights};

pub(super) fn built(settings: &Settings, hardware: HardwareConfig) -> Settings {
    Settings { hardware, ..settings.clone() }
}

/// A choice of parallelism, and its cycles a frame.
#[derive(Debug, Clone, Copy)]
pub(super) struct Timed {
    pub hardware: HardwareConfig,
    pub cycles: i64,
}

/// The builds of one receiver. There are millions, so this leaves out each decoder that a cheaper one is as fast as,
/// and FFT units that gain nothing. With a rate, it also leaves out all that miss it.
pub(super) struct Builds<'a> {
    settings: &'a Settings,
    goal: &'a Goal,
    rate: Option<Rate>,
    values: Values,
}

impl<'a> Builds<'a> {
    pub fn of(settings: &'a Settings, goal: &'a Goal, rate: Option<Rate>) -> Self {
        Self { settings, goal, rate, values: Values::of(settings, goal) }
    }

    /// The highest parallelism.
    pub fn fullest(&self) -> HardwareConfig {
        last(&self.decoders_for(last(&self.values.frames)))
    }

    /// Cheapest first.
    pub fn by_price(&self) -> Vec<Timed> {
        let builds = self.useful_decoders().into_par_iter().flat_map(|decoder| self.priced_builds(decoder));
        let mut builds: Vec<_> = builds.collect();
        builds.sort_by(|a, b| cheaper_first(a.0, b.0));
        builds.into_iter().map(|(_, build)| build).collect()
    }

    /// The first of [`Self::by_price`], without trying the decoders that alone cost more.
    pub fn cheapest(&self) -> Option<HardwareConfig> {
        let least_price = |decoder| self.price(self.values.with_leanest_estimator(decoder));
        let mut decoders: Vec<_> =
            self.useful_decoders().into_iter().map(|decoder| (least_price(decoder), decoder)).collect();
        decoders.sort_by(|a, b| cheaper_first(a.0, b.0));

        let mut best: Option<(Price, Timed)> = None;
        for (least_price, decoder) in decoders {
            if best.is_some_and(|(price, _)| price <= least_price) {
                break;
            }
            best = best.into_iter().chain(self.priced_builds(decoder)).min_by(|a, b| cheaper_first(a.0, b.0));
        }
        best.map(|(_, build)| build.hardware)
    }

    fn decoders_for(&self, frames: usize) -> Vec<HardwareConfig> {
        self.values.decoders(self.values.with_fastest_estimator(self.settings.hardware, frames))
    }

    /// Each is behind the fastest estimator.
    fn useful_decoders(&self) -> Vec<HardwareConfig> {
        let useful = |&frames| self.faster_than_all_cheaper(self.decoders_for(frames));
        self.values.frames.iter().flat_map(useful).collect()
    }

    fn faster_than_all_cheaper(&self, options: Vec<HardwareConfig>) -> Vec<HardwareConfig> {
        let measure =
            |hardware| Some((self.timed(hardware)?, Resources::of(&built(self.settings, hardware))));
        let measured: Vec<_> = options.into_par_iter().filter_map(measure).collect();
        let goal = self.goal;
        // A device's limit may make a dearer decoder the better one, so each limited resource counts too.
        let is_outdone = |index: usize| {
            let (own, own_resources) = measured[index];
            measured.iter().enumerate().any(|(rival_index, &(rival, resources))| {
                let is_cheaper =
                    (goal.ranking_cost(resources), rival_index) < (goal.ranking_cost(own_resources), index);
                rival.cycles <= own.cycles
                    && is_cheaper
                    && goal.device.takes_no_more(resources, own_resources)
            })
        };
        (0..measured.len())
            .filter(|&index| !is_outdone(index))
            .map(|index| measured[index].0.hardware)
            .collect()
    }

    /// The decoder, with each estimator and FFT.
    fn priced_builds(&self, decoder: HardwareConfig) -> Vec<(Price, Timed)> {
        let Values { lanes, tap_lanes, shared_multipliers, .. } = &self.values;
        let options = vary(vec![decoder], lanes, |base, lanes| HardwareConfig { lanes, ..base });
        let options = vary(options, tap_lanes, |base, tap_lanes| HardwareConfig { tap_lanes, ..base });
        let options = vary(options, shared_multipliers, |base, shared_multipliers| HardwareConfig {
            shared_multipliers,
            ..base
        });
        let builds = options.into_par_iter().flat_map_iter(|option| self.with_useful_fft_units(option));
        builds.map(|build| (self.price(build.hardware), build)).collect()
    }

    /// `most` has the most FFT units.
    fn with_useful_fft_units(&self, most: HardwareConfig) -> Vec<Timed> {
        let Some(fastest) = self.timed(most) else { return Vec::new() };
        let fewer = self.values.fft_units.iter().filter(|&&fft_units| fft_units < most.fft_units);
        let fewer = fewer.filter_map(|&fft_units| self.timed(HardwareConfig { fft_units, ..most }));
        let mut useful = Vec::new();
        for build in fewer.chain([fastest]) {
            useful.push(build);
            if build.cycles <= fastest.cycles {
                break;
            }
        }
        useful
    }

    /// `None` if it misses the rate.
    fn timed(&self, hardware: HardwareConfig) -> Option<Timed> {
        let build = built(self.settings, hardware);
        let cycles = frame_cycles(&build);
        self.rate.is_none_or(|rate| rate.is_met_in(cycles, &build)).then_some(Timed { hardware, cycles })
    }

    fn price(&self, hardware: HardwareConfig) -> Price {
        let resources = Resources::of(&built(self.settings, hardware));
        (self.goal.price_of(resources), Weights::RESOURCES.cost_of(resources))
    }
}

/// Where the user's weights see no difference, the default ones decide.
type Price = (f64, f64);

fn cheaper_first(a: Price, b: Price) -> Ordering {
    a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))
}

/// Each key's values, the fastest last. A key that is not searched has only the config's.
struct Values {
    lanes: Vec<usize>,
    tap_lanes: Vec<usize>,
    trellises: Vec<usize>,
    fft_units: Vec<usize>,
    frames: Vec<usize>,
    states: Vec<usize>,
    checkpoint_steps: Vec<Option<usize>>,
    shared_trellis: Vec<bool>,
    shared_multipliers: Vec<bool>,
    check_lanes: Vec<usize>,
}

impl Values {
    fn of(settings: &Settings, goal: &Goal) -> Self {
        let given = settings.hardware;
        let most = built(settings, HardwareConfig::MOST).built_hardware();
        let powers_of_two =
            |least: usize, most: usize| (least.ilog2()..=most.ilog2()).map(|power| 1 << power);
        let shared_multipliers = (settings.walks() > 0).then_some(true).into_iter().chain([false]);
        let check_lanes = match settings.receiver.search {
            Search::Checks => powers_of_two(1, most.check_lanes).collect(),
            Search::Trellis => vec![given.check_lanes],
        };
        // With the code's states or more, nothing is folded. The default says so for any code.
        let states = powers_of_two(2, most.states).filter(|&states| states < most.states);
        Self {
            lanes: searched(
                goal,
                Knob::Lanes,
                given.lanes,
                fewest_for_each_round(settings.link.symbols, most.lanes),
            ),
            tap_lanes: searched(
                goal,
                Knob::TapLanes,
                given.tap_lanes,
                fewest_for_each_round(settings.taps(), most.tap_lanes),
            ),
            trellises: searched(goal, Knob::Trellises, given.trellises, powers_of_two(1, most.trellises)),
            fft_units: searched(goal, Knob::FftUnits, given.fft_units, 1..=most.fft_units),
            frames: searched(goal, Knob::Frames, given.frames, 1..=most.frames),
            states: searched(goal, Knob::States, given.states, states.chain([HardwareConfig::MOST.states])),
            checkpoint_steps: searched(
                goal,
                Knob::CheckpointSteps,
                given.checkpoint_steps,
                [Some(thriftiest_window(settings)), None],
            ),
            shared_trellis: searched(goal, Knob::SharedTrellis, given.shared_trellis, [true, false]),
            shared_multipliers: searched(
                goal,
                Knob::SharedMultipliers,
                given.shared_multipliers,
                shared_multipliers,
            ),
            check_lanes: searched(goal, Knob::CheckLanes, given.check_lanes, check_lanes),
        }
    }

    fn with_fastest_estimator(&self, base: HardwareConfig, frames: usize) -> HardwareConfig {
        let (lanes, tap_lanes, fft_units) = (last(&self.lanes), last(&self.tap_lanes), last(&self.fft_units));
        let shared_multipliers = last(&self.shared_multipliers);
        HardwareConfig { lanes, tap_lanes, fft_units, frames, shared_multipliers, ..base }
    }

    fn with_leanest_estimator(&self, base: HardwareConfig) -> HardwareConfig {
        HardwareConfig {
            lanes: self.lanes[0],
            tap_lanes: self.tap_lanes[0],
            fft_units: self.fft_units[0],
            shared_multipliers: self.shared_multipliers[0],
            ..base
        }
    }

    /// The keys of phase selection and the decoder, the fastest combination last.
    fn decoders(&self, base: HardwareConfig) -> Vec<HardwareConfig> {
        let all = vary(vec![base], &self.trellises, |base, trellises| HardwareConfig { trellises, ..base });
        let all = vary(all, &self.states, |base, states| HardwareConfig { states, ..base });
        let all = vary(all, &self.checkpoint_steps, |base, checkpoint_steps| HardwareConfig {
            checkpoint_steps,
            ..base
        });
        let all =
            vary(all, &self.shared_trellis, |base, shared_trellis| HardwareConfig { shared_trellis, ..base });
        vary(all, &self.check_lanes, |base, check_lanes| HardwareConfig { check_lanes, ..base })
    }
}

fn searched<T>(goal: &Goal, knob: Knob, given: T, all: impl IntoIterator<Item = T>) -> Vec<T> {
    if goal.keys.contains(&knob) { all.into_iter().collect() } else { vec![given] }
}

fn last<T: Copy>(values: &[T]) -> T {
    values[values.len() - 1]
}

/// The lane counts worth trying: each needs fewer rounds for `items` than one lane less does.
fn fewest_for_each_round(items: usize, most: usize) -> impl Iterator<Item = usize> {
    (1..=most).filter(move |&lanes| lanes == 1 || items.div_ceil(lanes) < items.div_ceil(lanes - 1))
}

/// The decoder stores two windows, and a checkpoint for each of the frame's.
fn thriftiest_window(settings: &Settings) -> usize {
    let steps = settings.link.trellis_steps();
    let windows = HardwareConfig::CHECKPOINT_STEPS.filter(|window| window.is_power_of_two());
    windows.min_by_key(|&window| 2 * window + steps.div_ceil(window)).expect("8 is a power of two")
}
