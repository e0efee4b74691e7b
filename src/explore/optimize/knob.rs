//! The keys, other than formats, that the search can set.

use serde::{Serialize, Serializer};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Knob {
    Init,
    Walks,
    Segments,
    InitialIterations,
    TurboIterations,
    EmPerTurbo,
    Retries,
    Lanes,
    TapLanes,
    Trellises,
    FftUnits,
    Frames,
    States,
    CheckpointSteps,
    SharedTrellis,
    SharedMultipliers,
    CheckLanes,
}

impl Knob {
    pub const OF_THE_SCHEDULE: [Self; 7] = [
        Self::Init,
        Self::Walks,
        Self::Segments,
        Self::InitialIterations,
        Self::TurboIterations,
        Self::EmPerTurbo,
        Self::Retries,
    ];
    pub const OF_THE_HARDWARE: [Self; 10] = [
        Self::Lanes,
        Self::TapLanes,
        Self::Trellises,
        Self::FftUnits,
        Self::Frames,
        Self::States,
        Self::CheckpointSteps,
        Self::SharedTrellis,
        Self::SharedMultipliers,
        Self::CheckLanes,
    ];

    pub fn key(self) -> &'static str {
        match self {
            Self::Init => "receiver.init",
            Self::Walks => "receiver.walks",
            Self::Segments => "receiver.segments",
            Self::InitialIterations => "receiver.initial_iterations",
            Self::TurboIterations => "receiver.turbo_iterations",
            Self::EmPerTurbo => "receiver.em_per_turbo",
            Self::Retries => "receiver.retries",
            Self::Lanes => "hardware.lanes",
            Self::TapLanes => "hardware.tap_lanes",
            Self::Trellises => "hardware.trellises",
            Self::FftUnits => "hardware.fft_units",
            Self::Frames => "hardware.frames",
            Self::States => "hardware.states",
            Self::CheckpointSteps => "hardware.checkpoint_steps",
            Self::SharedTrellis => "hardware.shared_trellis",
            Self::SharedMultipliers => "hardware.shared_multipliers",
            Self::CheckLanes => "hardware.check_lanes",
        }
    }
}

impl Serialize for Knob {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}

/// Every combination of a base with one of `values` for a key.
pub(super) fn vary<T: Copy, V: Copy>(bases: Vec<T>, values: &[V], set: impl Fn(T, V) -> T) -> Vec<T> {
    let set = &set;
    bases.into_iter().flat_map(|base| values.iter().map(move |&value| set(base, value))).collect()
}
