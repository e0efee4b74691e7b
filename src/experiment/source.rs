//! Simulated or recorded frames as they leave the front end, each with its truth.

use super::Context;
use super::runner::BATCH;
use super::stream_source::StreamSource;
use crate::blocks::common::{Algorithm, Received};
use crate::chains::receiver::{FrontEnd, Model};
use crate::config::Settings;
use crate::link::{FrameKey, RecordedFrames, Transmitter, Truth};
use crate::number::Quantizer;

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
    /// With the modem, in place of the two above.
    streams: Option<StreamSource>,
    seed: u64,
    frames: Vec<Received>,
    truths: Vec<Truth>,
}

impl<'a> Source<'a> {
    /// Of the simulated link, as aligned frames.
    pub fn aligned(settings: &Settings, seed: u64) -> Self {
        Self { streams: None, ..Self::of(settings, seed, None) }
    }

    /// As [`Self::of`], with the recording and the engine of `context`.
    pub fn within(settings: &Settings, seed: u64, context: Context<'a>) -> Self {
        let mut source = Self::of(settings, seed, context.recording);
        source.streams.iter_mut().for_each(|streams| streams.simd = context.simd);
        source
    }

    /// For the bit-true model's blind receivers, until [`Self::serving`] says otherwise.
    pub fn of(settings: &Settings, seed: u64, recording: Option<&'a RecordedFrames>) -> Self {
        Self {
            recording,
            transmitter: Transmitter::of(settings),
            front_end: FrontEnd::new(settings),
            streams: settings.has_modem().then(|| StreamSource::new(settings)),
            seed,
            frames: vec![Received::default(); BATCH],
            truths: vec![Truth::default(); BATCH],
        }
    }

    /// A reference receiver is told where its frames are, so they skip the synchroniser.
    pub fn serving(mut self, model: Model, algorithm: Algorithm) -> Self {
        self.transmitter.serve(algorithm);
        self.transmitter.modulator.is_ideal = model == Model::Float;
        self.streams.take_if(|_| !algorithm.is_blind());
        self.streams.iter_mut().for_each(|streams| streams.model = model);
        self
    }

    /// The one that the transmitter and the synchroniser of streams use.
    pub fn modem_quantizer(&mut self) -> Option<&mut Quantizer> {
        self.streams.as_mut().map(|streams| &mut streams.channel.modulator.quantizer)
    }

    /// At most [`BATCH`] frames.
    pub fn batch(&mut self, indices: impl Iterator<Item = u64>, snr_db: f64) -> Batch<'_> {
        let mut count = 0;
        for ((frame, truth), index) in self.frames.iter_mut().zip(&mut self.truths).zip(indices) {
            let key = FrameKey { seed: self.seed, index, snr_db };
            if let Some(recording) = self.recording {
                recording.send(key, frame, truth);
            } else if let Some(streams) = &mut self.streams {
                streams.send(key, frame, truth);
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
