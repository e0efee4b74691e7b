//! How often the hardware takes each step for one frame. It is always phase-aware.

use super::schedule::{Algorithm, Schedule, Stages, Start};
use crate::config::Settings;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct StepCounts {
    pub starts: usize,
    pub em_iterations: usize,
    pub selections: usize,
    pub decodes: usize,
    pub feedbacks: usize,
    /// The decode that passes its CRC, counted from 1.
    passes_at: Option<usize>,
}

impl StepCounts {
    /// The most, which is when no decode passes a CRC.
    pub fn of(settings: &Settings) -> Self {
        Self::default().counted(settings)
    }

    /// For a frame that stops after 1 decode, after 2, and so on. Without packets, every frame takes the most.
    pub fn by_decodes(settings: &Settings) -> Vec<Self> {
        let stopping = |decodes| Self { passes_at: Some(decodes), ..Self::default() }.counted(settings);
        (1..=Self::of(settings).decodes).map(stopping).collect()
    }

    fn counted(mut self, settings: &Settings) -> Self {
        Schedule::new(settings, Algorithm::PhaseAware).run(&mut self, |_| ());
        self
    }

    /// How often the cells go through the demapper and the deinterleaver.
    pub fn demapper_passes(self, settings: &Settings) -> usize {
        self.selections * settings.demapped_rotations() + self.decodes + usize::from(settings.has_lock_pass())
    }
}

impl Stages for StepCounts {
    fn start(&mut self, _: Start) {
        self.starts += 1;
    }

    fn em_iteration(&mut self) {
        self.em_iterations += 1;
    }

    fn select_phase(&mut self, _: bool) {
        self.selections += 1;
    }

    fn decode(&mut self) {
        self.decodes += 1;
    }

    fn passes_crc(&mut self) -> bool {
        self.passes_at == Some(self.decodes)
    }

    fn feed_back(&mut self) {
        self.feedbacks += 1;
    }

    fn drop_priors(&mut self) {}
}
