//! Runs many bit-true receivers on the same frames, and computes again only what differs between them.

use std::collections::HashMap;
use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, MutexGuard, PoisonError};

use num_complex::Complex64;

use super::Context;
use super::frame_list::FrameList;
use super::runner::run_batches;
use super::scorer::engine;
use super::source::Source;
use super::tally::Errors;
use crate::accel::fixed::intermediates::Intermediates;
use crate::blocks::common::Received;
use crate::chains::receiver::Model;
use crate::config::Settings;
use crate::files::digest;
use crate::link::Truth;
use crate::number::{Format, Signal, Stage};

/// The earliest batches are kept, since most receivers run those.
const MAX_BYTES: usize = 340 << 20;
/// Samples are large, and serve only a receiver with another demodulator.
const MAX_BYTES_WITH_SAMPLES: usize = 60 << 20;

/// A digest of the channel, the seed and the SNR; and the frames' indices.
type BatchKey = (String, Vec<u64>);

#[derive(Default)]
struct CachedBatch {
    has_room: bool,
    has_room_for_samples: bool,
    /// Each is empty until it is known.
    truths: Vec<Truth>,
    frames: Vec<Received>,
    intermediates: Intermediates,
    /// Those that the frames themselves depend on.
    modem_formats: Vec<Format>,
}

impl CachedBatch {
    /// Drops what this receiver would compute otherwise.
    fn prepare_for(&mut self, settings: &Settings) {
        let is_before_the_frames = |signal: &Signal| settings.has_modem() && signal.stage() <= Stage::Adc;
        let modem_formats: Vec<_> =
            settings.signals().filter(is_before_the_frames).map(|signal| settings.formats[signal]).collect();
        // In a long stream, the receiver's own verdicts steer the synchroniser.
        let takes_verdicts = settings.has_modem() && settings.stream.earlier_frames > 1;
        if modem_formats != self.modem_formats || takes_verdicts {
            let Self { has_room, has_room_for_samples, .. } = *self;
            *self = Self { has_room, has_room_for_samples, modem_formats, ..Self::default() };
        }
        self.intermediates.prepare_for(settings);
    }
}

#[derive(Default)]
struct Cache {
    batches: HashMap<BatchKey, CachedBatch>,
    bytes: usize,
}

/// For receivers of one link, with one front end.
#[derive(Default)]
pub(crate) struct Replay(Mutex<Cache>);

impl Replay {
    /// Hands `each` every frame's errors and decoded bits, in order.
    pub fn run(
        &self,
        frame_list: &FrameList,
        settings: &Settings,
        context: Context,
        mut each: impl FnMut(Errors, &[u8]) + Send,
    ) {
        let origin = &digest(&(&settings.channel, &settings.stream, frame_list.seed, frame_list.snr_db));
        let new_worker = || {
            let mut source = None;
            let mut engine = engine(settings, frame_list.case(Model::Fixed), context);
            move |places: Range<u64>, (errors, bits): &mut (Vec<Errors>, Vec<u8>)| {
                let key = (origin.clone(), frame_list.at(places).to_vec());
                let mut kept = self.cache().take(&key, settings);
                kept.prepare_for(settings);
                let decoded = engine.resume(&mut kept.intermediates, || {
                    if !kept.frames.is_empty() {
                        return &kept.frames;
                    }
                    let source =
                        source.get_or_insert_with(|| Source::within(settings, frame_list.seed, context));
                    let batch = source.batch(key.1.iter().copied(), frame_list.snr_db);
                    kept.truths = batch.truths.to_vec();
                    if kept.has_room_for_samples {
                        kept.frames = batch.frames.to_vec();
                    }
                    batch.frames
                });
                errors.clear();
                bits.clear();
                for (truth, decoded) in kept.truths.iter().zip(decoded) {
                    errors.push(Errors::of(&settings.link, truth, decoded));
                    bits.extend(&decoded.bits);
                }
                if kept.has_room {
                    self.cache().batches.insert(key, kept);
                }
            }
        };
        let payload = settings.link.payload_bits();
        run_batches(0..frame_list.frames(), new_worker, |(errors, bits)| {
            errors.iter().zip(bits.chunks(payload)).for_each(|(&errors, bits)| each(errors, bits));
            context.progress.advance(errors.len() as u64);
            ControlFlow::Continue(())
        });
    }

    pub fn errors(&self, frame_list: &FrameList, settings: &Settings, context: Context) -> Vec<Errors> {
        let mut all = Vec::with_capacity(frame_list.indices.len());
        self.run(frame_list, settings, context, |errors, _| all.push(errors));
        all
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Cache {
    /// What is kept of a batch. A new one gets room if there is any.
    fn take(&mut self, key: &BatchKey, settings: &Settings) -> CachedBatch {
        self.batches.remove(key).unwrap_or_else(|| {
            let (link, frames) = (&settings.link, key.1.len());
            let truth = link.payload_bits() + size_of::<Complex64>() * link.used_subcarriers();
            let bytes = frames * (truth + Intermediates::bytes_a_frame(settings));
            let sample_bytes = frames * size_of::<Complex64>() * link.frame_samples();
            let has_room = self.reserve(bytes, MAX_BYTES);
            let has_room_for_samples = has_room && self.reserve(sample_bytes, MAX_BYTES_WITH_SAMPLES);
            CachedBatch { has_room, has_room_for_samples, ..CachedBatch::default() }
        })
    }

    fn reserve(&mut self, bytes: usize, limit: usize) -> bool {
        let fits = self.bytes + bytes <= limit;
        if fits {
            self.bytes += bytes;
        }
        fits
    }
}
