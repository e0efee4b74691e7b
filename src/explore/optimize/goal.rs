//! What the user asks for.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::device::Device;
use super::knob::Knob;
use crate::air::LinkConfig;
use crate::chains::modem::{frame_cycles, sample_cycles};
use crate::config::{ChannelConfig, HardwareConfig, Settings};
use crate::experiment::verdict::Budget;
use crate::explore::cost::{Resources, Weights};
use crate::number::Signal;

/// The validation seed is this far above the search's. The confirmation's is the next one.
const SEED_GAP: u64 = 1_000_000;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Goal {
    /// For the channels that have none of their own.
    pub snr_db: Vec<f64>,
    pub channels: Vec<Channel>,
    #[serde(flatten)]
    pub budget: Budget,
    /// If the transmitter's formats are searched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_evm_db: Option<f64>,
    pub seed: u64,
    /// The most frames at each SNR that the search spends on a candidate.
    pub frames: u64,
    /// The confirmation's frames at each SNR; with `adds_frames`, the most that it may grow to.
    pub confirm_frames: u64,
    pub adds_frames: bool,
    pub weights: Weights,
    /// The signals to search, and the widths that each may have, in rising order.
    pub widths: BTreeMap<Signal, Vec<i32>>,
    /// The other keys to search.
    pub keys: BTreeSet<Knob>,
    pub rate: Option<Rate>,
    pub device: Device,
}

/// A channel on which the budget must hold.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Channel {
    pub name: String,
    /// The budget must hold at these SNRs, and between them.
    pub snr_db: Vec<f64>,
    pub config: ChannelConfig,
}

impl Channel {
    /// The name of the config's own channel.
    pub const OWN: &str = "config";

    /// The lowest SNR and the highest.
    pub fn ends(&self) -> [f64; 2] {
        [f64::min, f64::max].map(|pick| self.snr_db.iter().copied().fold(self.snr_db[0], pick))
    }

    /// The receiver's settings, with this channel.
    pub fn before(&self, receiver: &Settings) -> Settings {
        Settings { channel: self.config.clone(), ..receiver.clone() }
    }
}

/// One SNR on one of the goal's channels.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(super) struct OperatingPoint {
    pub channel: usize,
    pub snr_db: f64,
}

/// An operating point in a form that can be ordered.
pub(super) type PointKey = (usize, u64);

impl OperatingPoint {
    pub fn key(self) -> PointKey {
        (self.channel, self.snr_db.to_bits())
    }
}

impl Goal {
    /// The most that a confirmation grows to: about twenty billion coded bits at one SNR.
    pub fn affordable_frames(link: &LinkConfig) -> u64 {
        (20_480_000_000 / link.transmitted_bits() as u64).clamp(50_000, 10_000_000)
    }

    pub fn searches_the_schedule(&self) -> bool {
        self.keys.iter().any(|key| Knob::OF_THE_SCHEDULE.contains(key))
    }

    /// At the SNRs that the user named.
    pub(super) fn points(&self) -> impl Iterator<Item = OperatingPoint> {
        let channels = self.channels.iter().enumerate();
        channels.flat_map(|(channel, given)| {
            given.snr_db.iter().map(move |&snr_db| OperatingPoint { channel, snr_db })
        })
    }

    /// The objective: the cost, times a penalty if the design does not fit the device.
    pub(super) fn price(&self, settings: &Settings) -> f64 {
        self.price_of(Resources::of(settings))
    }

    pub(super) fn price_of(&self, resources: Resources) -> f64 {
        self.weights.cost_of(resources) * self.device.penalty(resources)
    }

    /// The cost, and for where the user's weights see no difference, that with the default ones.
    pub(super) fn ranking_cost(&self, resources: Resources) -> (f64, f64) {
        (self.weights.cost_of(resources), Weights::RESOURCES.cost_of(resources))
    }

    pub(super) fn validation_seed(&self) -> u64 {
        self.seed.wrapping_add(SEED_GAP)
    }

    pub fn confirmation_seed(&self) -> u64 {
        self.validation_seed().wrapping_add(1)
    }
}

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Rate {
    /// Both in Hz.
    pub sample_rate: f64,
    pub clock: f64,
}

impl Rate {
    /// The highest sample rate that a design sustains at this clock.
    pub fn sustained(clock: f64, settings: &Settings) -> f64 {
        samples_a_second(clock, frame_cycles(settings), settings)
    }

    pub(super) fn is_met_by(self, settings: &Settings) -> bool {
        self.is_met_in(frame_cycles(settings), settings)
    }

    pub(super) fn is_met_in(self, frame_cycles: i64, settings: &Settings) -> bool {
        samples_a_second(self.clock, frame_cycles, settings) >= self.sample_rate
    }
}

pub(super) fn samples_a_second(clock: f64, frame_cycles: i64, settings: &Settings) -> f64 {
    if settings.has_modem() {
        return clock / sample_cycles(settings, frame_cycles) as f64;
    }
    clock * settings.link.frame_samples() as f64 / (headroom(settings.hardware) * frame_cycles as f64)
}

/// The cycle model underestimates the RTL most where frames contend for a trellis: a few cycles can change their order.
fn headroom(hardware: HardwareConfig) -> f64 {
    if hardware.shared_trellis && hardware.frames > 1 { 1.05 } else { 1.02 }
}
