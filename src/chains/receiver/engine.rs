//! Decodes batches of frames: on SIMD lanes, or one by one.

use fearless_simd::Level;
use num_complex::Complex64;

use super::single::{Model, Receiver};
use crate::accel::fixed::intermediates::Intermediates;
use crate::accel::fixed::{FastReceiver, MAX_LANES, fast_receiver};
use crate::blocks::common::{Algorithm, Decoded, Received, Watcher};
use crate::blocks::lock::detector::LockDetector;
use crate::config::Settings;
use crate::number::mean_squared_error;

/// What an engine is to run.
#[derive(Debug, Clone, Copy)]
pub(crate) struct EngineChoice {
    pub model: Model,
    pub algorithm: Algorithm,
    /// The fast engine's instruction set, or `None` for the readable model.
    pub simd: Option<Level>,
    /// No frame may have a smaller σ². Knowing this lets wider formats fit the lanes.
    pub least_variance: f64,
    pub judges_locks: bool,
}

enum Backend {
    Single { receiver: Box<Receiver>, judges_locks: bool, too_wide: Option<&'static str> },
    Lanes { receiver: Box<dyn FastReceiver>, detector: Option<Box<LockDetector>> },
}

/// Keeps its buffers from batch to batch.
pub(crate) struct Engine {
    backend: Backend,
    decoded: Vec<Decoded>,
}

impl Engine {
    pub fn new(settings: &Settings, choice: EngineChoice) -> Self {
        let EngineChoice { model, algorithm, simd, least_variance, judges_locks } = choice;
        let fast = simd
            .filter(|_| model == Model::Fixed)
            .map(|level| fast_receiver(level, settings, algorithm, least_variance));
        let single = |too_wide| Backend::Single {
            receiver: Box::new(Receiver::of(settings, model, algorithm)),
            judges_locks,
            too_wide,
        };
        let backend = match fast {
            Some(Ok(receiver)) => Backend::Lanes {
                receiver,
                detector: judges_locks.then(|| Box::new(LockDetector::new(settings, true))),
            },
            Some(Err(too_wide)) => single(Some(too_wide)),
            None => single(None),
        };
        Self { backend, decoded: Vec::new() }
    }

    /// The first value whose stage runs on the readable model, because it is too wide for a lane.
    pub fn too_wide(&self) -> Option<&'static str> {
        match &self.backend {
            Backend::Lanes { receiver, .. } => receiver.too_wide(),
            Backend::Single { too_wide, .. } => *too_wide,
        }
    }

    /// Decodes one batch, from what is kept of it as far as that goes, and keeps more. `frames` is
    /// called only if the samples are needed. The overflow counts and the lock verdict mean nothing.
    pub fn resume<'a>(
        &mut self,
        kept: &mut Intermediates,
        frames: impl FnOnce() -> &'a [Received],
    ) -> &[Decoded] {
        let Backend::Lanes { receiver, .. } = &mut self.backend else { return self.receive(frames(), None) };
        let frames = if kept.spectra.is_some() { &[] } else { frames() };
        self.decoded.resize_with(MAX_LANES, Decoded::default);
        let count = receiver.resume(frames, kept, &mut self.decoded);
        &self.decoded[..count]
    }

    /// For frames that have passed the front end.
    pub fn receive(&mut self, frames: &[Received], mut watcher: Option<&mut dyn Watcher>) -> &[Decoded] {
        if self.decoded.len() < frames.len() {
            self.decoded.resize_with(frames.len(), Decoded::default);
        }
        let decoded = &mut self.decoded[..frames.len()];
        match &mut self.backend {
            Backend::Lanes { receiver, detector } => {
                receiver.receive(frames, decoded, detector.as_deref_mut(), watcher)
            }
            Backend::Single { receiver, judges_locks, .. } => {
                for (place, (frame, decoded)) in frames.iter().zip(&mut *decoded).enumerate() {
                    match &mut watcher {
                        Some(watcher) => {
                            let mut watch = |estimate: &[Complex64]| {
                                watcher.see(place, mean_squared_error(estimate, watcher.true_channel(place)));
                            };
                            receiver.receive(frame, decoded, Some(&mut watch));
                        }
                        None => receiver.receive(frame, decoded, None),
                    }
                    if *judges_locks {
                        receiver.judge_lock(frame, decoded);
                    }
                }
            }
        }
        decoded
    }
}
