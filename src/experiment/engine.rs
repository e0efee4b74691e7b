//! One thread's transmitter and receivers, working a batch at a time.

use std::ops::Range;

use super::Context;
use super::runner::BATCH;
use super::tally::{Case, Outcome};
use crate::config::Settings;
use crate::link::{Frame, Transmitter, noise_variance};
use crate::receiver::fast::{FastReceiver, fast_receiver};
use crate::receiver::{Decoded, Model, Receiver};

/// Makes batches of frames in buffers that it keeps.
pub(crate) struct Source {
    transmitter: Transmitter,
    seed: u64,
    frames: Vec<Frame>,
}

impl Source {
    pub fn new(settings: &Settings, seed: u64) -> Self {
        Self { transmitter: Transmitter::of(settings), seed, frames: vec![Frame::default(); BATCH] }
    }

    pub fn batch(&mut self, indices: Range<u64>, snr_db: f64) -> &[Frame] {
        let frames = &mut self.frames[..(indices.end - indices.start) as usize];
        for (frame, index) in frames.iter_mut().zip(indices) {
            self.transmitter.fill(self.seed, index, snr_db, frame);
        }
        frames
    }
}

enum Backend {
    Single(Receiver),
    Lanes(Box<dyn FastReceiver>),
}

/// Decodes batches of frames into buffers that it keeps.
pub(crate) struct Engine {
    backend: Backend,
    decoded: Vec<Decoded>,
}

impl Engine {
    /// For frames at `case.snr_db` or below.
    pub fn new(settings: &Settings, case: Case, context: Context) -> Self {
        let lanes = context.simd.filter(|_| case.model == Model::Fixed).and_then(|level| {
            let report = |what: &String| {
                context.progress.notice(&format!(
                    "{what} is too wide for the fast engine's 32-bit lanes; using the slower readable model"
                ));
            };
            fast_receiver(level, settings, case.algorithm, noise_variance(case.snr_db))
                .inspect_err(report)
                .ok()
        });
        let backend = lanes.map_or_else(
            || Backend::Single(Receiver::of(settings, case.model, case.algorithm)),
            Backend::Lanes,
        );
        Self { backend, decoded: vec![Decoded::default(); BATCH] }
    }

    pub fn receive(&mut self, frames: &[Frame]) -> &[Decoded] {
        let decoded = &mut self.decoded[..frames.len()];
        match &mut self.backend {
            Backend::Single(receiver) => {
                frames.iter().zip(&mut *decoded).for_each(|(frame, decoded)| receiver.receive(frame, decoded))
            }
            Backend::Lanes(receiver) => receiver.receive(frames, decoded),
        }
        decoded
    }

    /// Decodes `frames`, and scores each against its truth.
    pub fn score(&mut self, frames: &[Frame], outcomes: &mut Vec<Outcome>) -> &[Decoded] {
        let decoded = self.receive(frames);
        outcomes.resize_with(frames.len(), Outcome::default);
        for (outcome, (frame, decoded)) in outcomes.iter_mut().zip(frames.iter().zip(decoded)) {
            outcome.score(frame, decoded);
        }
        decoded
    }
}
