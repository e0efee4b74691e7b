//! One thread's transmitter and receivers, working a batch at a time.

use std::ops::Range;

use super::runner::BATCH;
use super::tally::Outcome;
use crate::config::Settings;
use crate::link::{Frame, Transmitter};
use crate::receiver::{Algorithm, Decoded, Model, Receiver};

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

/// Decodes batches of frames into buffers that it keeps.
pub(crate) struct Engine {
    receiver: Receiver,
    decoded: Vec<Decoded>,
}

impl Engine {
    pub fn new(settings: &Settings, model: Model, algorithm: Algorithm) -> Self {
        Self { receiver: Receiver::of(settings, model, algorithm), decoded: vec![Decoded::default(); BATCH] }
    }

    pub fn receive(&mut self, frames: &[Frame]) -> &[Decoded] {
        for (frame, decoded) in frames.iter().zip(&mut self.decoded) {
            self.receiver.receive(frame, decoded);
        }
        &self.decoded[..frames.len()]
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
