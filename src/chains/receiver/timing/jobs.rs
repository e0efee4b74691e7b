//! The jobs of a frame, as `blindrx_frame_schedule` gives them to the estimator's workers.

use crate::blocks::estimator::gradient::LONE_ITERATIONS;
use crate::blocks::estimator::walk::SUBCARRIER_ITERATIONS;
use crate::config::Settings;

/// The attempt that starts again, if any does.
const RESTART: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Job {
    Adopt,
    Measure,
    Start,
    PerSubcarrier,
    Walk,
    Iterate,
    /// The iteration after phase selection, which frees the cuts for the next frame.
    Rotate,
    Cut,
    Select,
    Decode,
    Final,
    LockPass,
    Report,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Worker {
    Sweeper,
    Walker,
    Emitter,
}

impl Job {
    pub fn worker(self) -> Worker {
        use Job::*;
        match self {
            Adopt | Measure | Start | PerSubcarrier | Iterate | Rotate => Worker::Sweeper,
            Walk => Worker::Walker,
            Cut | Select | Decode | Final | LockPass | Report => Worker::Emitter,
        }
    }

    /// Those of a frame that fails every CRC, and has a cycle slip to repair for each retry.
    pub fn all(settings: &Settings) -> Vec<Self> {
        let receiver = &settings.receiver;
        let mut jobs = Vec::new();
        for attempt in 0..=receiver.retries {
            let restarts = attempt == RESTART && settings.restarts();
            jobs.extend(receiver.tracking.is_on().then_some(Self::Adopt));
            if attempt == 0 || (restarts && receiver.tracking.has_slope()) {
                jobs.extend(Self::first_estimate(settings));
            }
            if attempt == 0 || restarts {
                jobs.extend(vec![Self::Iterate; receiver.initial_iterations]);
            }
            jobs.extend((receiver.segments > 1).then_some(Self::Cut));
            jobs.extend([Self::Select, Self::Rotate]);
            jobs.extend(vec![Self::Iterate; receiver.em_per_turbo - 1]);
            for _ in 1..receiver.turbo_iterations {
                jobs.push(Self::Decode);
                jobs.extend(vec![Self::Iterate; receiver.em_per_turbo]);
            }
            jobs.push(Self::Final);
        }
        jobs.extend(settings.has_lock_pass().then_some(Self::LockPass));
        jobs.push(Self::Report);
        jobs
    }

    fn first_estimate(settings: &Settings) -> Vec<Self> {
        let mut jobs = vec![Self::Start];
        if settings.takes_gradient_steps() {
            jobs.insert(0, Self::Measure);
            jobs.extend([Self::PerSubcarrier; LONE_ITERATIONS]);
        } else if settings.walks() > 0 {
            jobs.extend([Self::PerSubcarrier; SUBCARRIER_ITERATIONS]);
        }
        jobs.extend((settings.walks() > 0).then_some(Self::Walk));
        jobs
    }
}
