//! Simulated or recorded frames as they leave the front end, each with its truth.

use super::runner::BATCH;
use crate::blocks::common::Received;
use crate::chains::receiver::FrontEnd;
use crate::config::Settings;
use crate::link::{FrameKey, RecordedFrames, Transmitter, Truth};

#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    pub frames: &'a [Received],
    pub truths: &'a [Truth],
}

/// Keeps its buffers from batch to batch.
pub(crate) struct Source<'a> {
    recording: Option<&'a RecordedFrames>,
    pub transmitter: Transmitter,
    front_end: FrontEnd,
    seed: u64,
    frames: Vec<Received>,
    truths: Vec<Truth>,
}

impl<'a> Source<'a> {
    /// Of the simulated link.
    pub fn new(settings: &Settings, seed: u64) -> Self {
        Self::of(settings, seed, None)
    }

    pub fn of(settings: &Settings, seed: u64, recording: Option<&'a RecordedFrames>) -> Self {
        Self {
            recording,
            transmitter: Transmitter::of(settings),
            front_end: FrontEnd::new(settings),
            seed,
            frames: vec![Received::default(); BATCH],
            truths: vec![Truth::default(); BATCH],
        }
    }

    /// At most [`BATCH`] frames.
    pub fn batch(&mut self, indices: impl Iterator<Item = u64>, snr_db: f64) -> Batch<'_> {
        let mut count = 0;
        for ((frame, truth), index) in self.frames.iter_mut().zip(&mut self.truths).zip(indices) {
            let key = FrameKey { seed: self.seed, index, snr_db };
            if let Some(recording) = self.recording {
                recording.send(key, frame, truth);
            } else {
                self.transmitter.send(key, None, frame, truth);
                truth.scale(self.front_end.condition(frame));
            }
            count += 1;
        }
        Batch { frames: &self.frames[..count], truths: &self.truths[..count] }
    }

    pub fn frame(&mut self, index: u64, snr_db: f64) -> (Received, Truth) {
        let Batch { frames, truths } = self.batch(std::iter::once(index), snr_db);
        (frames[0].clone(), truths[0].clone())
    }
}
