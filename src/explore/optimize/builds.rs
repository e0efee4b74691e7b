//! The values of the `hardware` keys that a search tries.

use rayon::prelude::*;

use super::goal::{Goal, Rate};
use super::knob::{Knob, vary};
use crate::chains::receiver::frame_cycles;
use crate::config::{HardwareConfig, Search, Settings};
use crate::explore::cost::Resources;

pub(super) fn built(settings: &Settings, hardware: HardwareConfig) -> Settings {
    Settings { hardware, ..settings.clone() }
}

/// The highest parallelism.
pub(super) fn fullest(settings: &Settings, goal: &Goal) -> HardwareConfig {
    let values = Values::of(settings, goal);
    let frames = last(&values.frames);
    last(&values.decoders(values.with_fastest_estimator(settings.hardware, frames)))
}

/// There are millions of combinations. This leaves out each decoder that a cheaper one is as fast as, and
/// FFT units that gain nothing. With a `rate`, it also leaves out all that miss it.
pub(super) fn worth_trying(settings: &Settings, goal: &Goal, rate: Option<Rate>) -> Vec<HardwareConfig> {
    let values = Values::of(settings, goal);
    let cycles = |hardware| frame_cycles(&built(settings, hardware));
    let keeps_up = |cycles| rate.is_none_or(|rate| rate.is_met_in(cycles, &settings.link));
    let decoders = values.frames.iter().flat_map(|&frames| {
        let decoders = values.decoders(values.with_fastest_estimator(settings.hardware, frames));
        faster_than_all_cheaper(decoders, settings, goal)
            .into_iter()
            .filter(|&decoder| keeps_up(cycles(decoder)))
    });
    let options = vary(decoders.collect(), &values.lanes, |base, lanes| HardwareConfig { lanes, ..base });
    let options = vary(options, &values.tap_lanes, |base, tap_lanes| HardwareConfig { tap_lanes, ..base });
    let with_useful_units = |fastest: HardwareConfig| {
        let least_cycles = cycles(fastest);
        let mut useful = Vec::new();
        for &fft_units in values.fft_units.iter().filter(|_| keeps_up(least_cycles)) {
            let hardware = HardwareConfig { fft_units, ..fastest };
            let own_cycles = cycles(hardware);
            useful.extend(keeps_up(own_cycles).then_some(hardware));
            if own_cycles <= least_cycles {
                break;
            }
        }
        useful
    };
    options.into_par_iter().flat_map_iter(with_useful_units).collect()
}

fn faster_than_all_cheaper(
    options: Vec<HardwareConfig>,
    settings: &Settings,
    goal: &Goal,
) -> Vec<HardwareConfig> {
    let measure = |hardware| {
        let build = built(settings, hardware);
        (Resources::of(&build), frame_cycles(&build), hardware)
    };
    let measured: Vec<_> = options.into_par_iter().map(measure).collect();
    // A device's limit may make a dearer decoder the better one, so each limited resource counts too.
    let is_outdone = |index: usize| {
        let (own, own_cycles, _) = measured[index];
        measured.iter().enumerate().any(|(rival_index, &(rival, cycles, _))| {
            let is_cheaper = (goal.ranking_cost(rival), rival_index) < (goal.ranking_cost(own), index);
            cycles <= own_cycles && is_cheaper && goal.device.takes_no_more(rival, own)
        })
    };
    (0..measured.len()).filter(|&index| !is_outdone(index)).map(|index| measured[index].2).collect()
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
        let must_share = given.shared_multipliers && !goal.keys.contains(&Knob::SharedMultipliers);
        let most_frames = if must_share { 1 } else { most.frames };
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
            frames: searched(goal, Knob::Frames, given.frames, 1..=most_frames),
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
                [true, false],
            ),
            check_lanes: searched(goal, Knob::CheckLanes, given.check_lanes, check_lanes),
        }
    }

    fn with_fastest_estimator(&self, base: HardwareConfig, frames: usize) -> HardwareConfig {
        let (lanes, tap_lanes, fft_units) = (last(&self.lanes), last(&self.tap_lanes), last(&self.fft_units));
        // With one frame, shared multipliers take no cycle more.
        let shared_multipliers = frames == 1 && self.shared_multipliers[0];
        HardwareConfig { lanes, tap_lanes, fft_units, frames, shared_multipliers, ..base }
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
