//! The `hardware` section: how the reference RTL is built. No key of it changes a bit.

use serde::{Deserialize, Serialize};

use super::{Search, Settings, Tracking, within};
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
}

impl Default for HardwareConfig {
    fn default() -> Self {
        Self { lanes: 4, tap_lanes: 1, trellises: 1, fft_units: 1, frames: 1, frame_marker: false }
    }
}

impl HardwareConfig {
    pub const MOST: Self =
        Self { lanes: 32, tap_lanes: 32, trellises: 64, fft_units: 8, frames: 8, frame_marker: false };

    pub(super) fn validate(&self) -> Result<()> {
        let most = Self::MOST;
        within("hardware.lanes", self.lanes, 1..=most.lanes)?;
        within("hardware.tap_lanes", self.tap_lanes, 1..=most.tap_lanes)?;
        within("hardware.fft_units", self.fft_units, 1..=most.fft_units)?;
        within("hardware.frames", self.frames, 1..=most.frames)?;
        if !self.trellises.is_power_of_two() || self.trellises > most.trellises {
            refuse!(
                "hardware.trellises is {}; use a power of two from 1 to {}",
                self.trellises,
                most.trellises
            );
        }
        Ok(())
    }
}

impl Settings {
    /// The first key of which the reference RTL takes only the paper's value.
    pub fn beyond_the_rtl(&self) -> Option<&'static str> {
        let framing = self.has_packets().then_some("link.framing");
        let search = (self.receiver.search == Search::Checks).then_some("receiver.search");
        let tracking =
            (self.receiver.tracking != Tracking::None).then_some("receiver.tracking, which is none");
        self.link
            .irregular_key()
            .or(framing)
            .or(search)
            .or(tracking)
            .or(self.is_qam().then_some("kind of link.order, which is PSK"))
    }

    /// The keys as the RTL takes them: it builds nothing that the frame cannot keep busy.
    pub fn built_hardware(&self) -> HardwareConfig {
        let Self { link, receiver, hardware, .. } = self;
        let hypotheses =
            if receiver.segments > 1 { link.ambiguities() * link.ambiguities() } else { link.ambiguities() };
        HardwareConfig {
            lanes: hardware.lanes.min(link.symbols),
            tap_lanes: hardware.tap_lanes.min(self.taps()),
            trellises: hardware.trellises.min(hypotheses),
            ..*hardware
        }
    }
}
