//! The `hardware` section: how the reference RTL is built. No key of it changes a bit.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Search, Settings, within};
use crate::error::{Result, refuse};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct HardwareConfig {
    /// OFDM symbols that the E-step takes at once.
    pub lanes: usize,
    /// Taps that the projection and Kalman initialisation take at once.
    pub tap_lanes: usize,
    /// Hypotheses that phase selection weighs at once.
    pub trellises: usize,
    /// OFDM symbols that are transformed at once.
    pub fft_units: usize,
    /// Frames that are decoded at once.
    pub frames: usize,
    /// Whether the input marks each frame's first sample.
    pub frame_marker: bool,
    /// States that a trellis takes in a cycle.
    #[serde(default = "all_states")]
    pub states: usize,
    /// The decoder stores the forward metrics only once in so many steps, and computes the others again.
    #[serde(default)]
    pub checkpoint_steps: Option<usize>,
    /// Whether phase selection borrows the decoder's forward trellis.
    #[serde(default)]
    pub shared_trellis: bool,
    /// Whether Kalman initialisation borrows the projection's multipliers.
    #[serde(default)]
    pub shared_multipliers: bool,
    /// Choices of rotations that the search on parity checks scores at once.
    #[serde(default = "usual_check_lanes")]
    pub check_lanes: usize,
    /// A RAM or ROM of at least so many bits asks for RAM blocks. Otherwise the synthesis tool chooses.
    #[serde(default)]
    pub block_ram_bits: Option<usize>,
    /// A product is built from LUTs, and takes no DSP block, if an operand has at most so many bits.
    #[serde(default = "usual_lut_multiplier_bits")]
    pub lut_multiplier_bits: usize,
}

const fn usual_lut_multiplier_bits() -> usize {
    4
}

fn all_states() -> usize {
    HardwareConfig::MOST.states
}

fn usual_check_lanes() -> usize {
    4
}

impl Default for HardwareConfig {
    fn default() -> Self {
        let check_lanes = usual_check_lanes();
        Self { lanes: 4, tap_lanes: 1, trellises: 1, fft_units: 1, frames: 1, check_lanes, ..Self::MOST }
    }
}

impl HardwareConfig {
    /// The fastest.
    pub const MOST: Self = Self {
        lanes: 32,
        tap_lanes: 32,
        trellises: 64,
        fft_units: 8,
        frames: 8,
        frame_marker: false,
        states: 64,
        checkpoint_steps: None,
        shared_trellis: false,
        shared_multipliers: false,
        check_lanes: 64,
        block_ram_bits: None,
        lut_multiplier_bits: usual_lut_multiplier_bits(),
    };
    /// By the first checkpoint, a path reaches every state of any code.
    pub const CHECKPOINT_STEPS: RangeInclusive<usize> = 8..=1024;

    pub(super) fn validate(&self) -> Result<()> {
        let most = Self::MOST;
        within("hardware.lanes", self.lanes, 1..=most.lanes)?;
        within("hardware.tap_lanes", self.tap_lanes, 1..=most.tap_lanes)?;
        within("hardware.fft_units", self.fft_units, 1..=most.fft_units)?;
        within("hardware.frames", self.frames, 1..=most.frames)?;
        power_of_two("hardware.trellises", self.trellises, 1..=most.trellises)?;
        power_of_two("hardware.states", self.states, 2..=most.states)?;
        power_of_two("hardware.check_lanes", self.check_lanes, 1..=most.check_lanes)?;
        within("hardware.lut_multiplier_bits", self.lut_multiplier_bits, 0..=18)?;
        if let Some(steps) = self.checkpoint_steps {
            power_of_two("hardware.checkpoint_steps", steps, Self::CHECKPOINT_STEPS)?;
        }
        if let Some(bits) = self.block_ram_bits {
            within("hardware.block_ram_bits", bits, 1..=1 << 20)?;
        }
        Ok(())
    }
}

fn power_of_two(key: &str, value: usize, range: RangeInclusive<usize>) -> Result<()> {
    if !value.is_power_of_two() || !range.contains(&value) {
        refuse!("{key} is {value}; use a power of two from {} to {}", range.start(), range.end());
    }
    Ok(())
}

impl Settings {
    /// The keys as the RTL takes them: it builds nothing that the frame cannot keep busy.
    pub fn built_hardware(&self) -> HardwareConfig {
        let Self { link, receiver, hardware, .. } = self;
        let hypotheses = match receiver.search {
            Search::Checks => self.candidates(),
            Search::Trellis if receiver.segments > 1 => link.ambiguities() * link.ambiguities(),
            Search::Trellis => link.ambiguities(),
        };
        HardwareConfig {
            lanes: hardware.lanes.min(link.symbols),
            tap_lanes: hardware.tap_lanes.min(self.taps()),
            trellises: hardware.trellises.min(hypotheses),
            states: hardware.states.min(link.code.states()),
            checkpoint_steps: hardware.checkpoint_steps.filter(|&steps| steps < link.trellis_steps()),
            shared_multipliers: hardware.shared_multipliers && self.walks() > 0,
            ..*hardware
        }
    }
}
