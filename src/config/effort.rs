//! The keys of `receiver` that say how much work a frame gets.

use serde::Serialize;

use super::{Init, ReceiverConfig, Settings};

/// What users know as the schedule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Effort {
    pub init: Init,
    pub walks: usize,
    pub segments: usize,
    pub initial_iterations: usize,
    pub turbo_iterations: usize,
    pub em_per_turbo: usize,
    pub retries: usize,
}

impl Settings {
    pub fn effort(&self) -> Effort {
        let ReceiverConfig {
            init,
            walks,
            segments,
            initial_iterations,
            turbo_iterations,
            em_per_turbo,
            retries,
            ..
        } = self.receiver;
        Effort { init, walks, segments, initial_iterations, turbo_iterations, em_per_turbo, retries }
    }

    pub fn with_effort(&self, effort: Effort) -> Self {
        let Effort { init, walks, segments, initial_iterations, turbo_iterations, em_per_turbo, retries } =
            effort;
        let receiver = ReceiverConfig {
            init,
            walks,
            segments,
            initial_iterations,
            turbo_iterations,
            em_per_turbo,
            retries,
            ..self.receiver.clone()
        };
        Self { receiver, ..self.clone() }
    }
}
