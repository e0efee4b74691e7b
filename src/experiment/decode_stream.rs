//! Decodes the frames of a stream as they come, in constant memory.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::mpsc::sync_channel;
use std::thread;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::Context;
use super::runner::BATCH;
use super::scorer::engine;
use super::tally::Case;
use crate::blocks::common::{Algorithm, Received};
use crate::chains::receiver::{Conditioning, Decoded, Disturbances, FrontEnd, Levels, Model};
use crate::chains::synchroniser::clues::Clues;
use crate::chains::synchroniser::{AlignedFrame, Synchroniser};
use crate::config::Settings;
use crate::error::Result;
use crate::files::interrupt;
use crate::recording::SampleStream;

/// Samples in the frames that wait for the decoder, unless one frame is larger.
const MAX_WAITING: usize = 1 << 18;
/// How long a frame waits for others to fill the fast engine's lanes, before it is decoded without them.
const MOST_DELAY: Duration = Duration::from_millis(50);

/// Where a frame lay in the recording.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Place {
    pub first_sample: u64,
    /// The CFO, in subcarrier spacings.
    pub carrier_offset: f64,
}

/// A frame that has passed the synchroniser and the front end.
pub(crate) struct FoundFrame {
    pub frame: Received,
    pub conditioning: Conditioning,
    pub place: Place,
    /// Whether it may be parts of two frames. Never with packet framing, where the CRC tells.
    pub ambiguous: bool,
}

/// What is known once the stream has ended.
#[derive(Debug, Default)]
pub(crate) struct Ending {
    pub samples: u64,
    /// Those that `--offset` left out.
    pub skipped: u64,
    pub warnings: Vec<String>,
    pub clues: Clues,
    /// Whether an interrupt left some of a file unread. For a pipe, an interrupt is a normal end.
    pub is_cut_short: bool,
}

/// The frames of a stream, in order. It ends after an error.
pub(crate) struct FoundFrames {
    stream: SampleStream,
    synchroniser: Synchroniser,
    front_end: FrontEnd,
    levels: Levels,
    has_crc: bool,
    ready: VecDeque<AlignedFrame>,
    pub ending: Option<Ending>,
}

impl FoundFrames {
    pub fn new(
        settings: &Settings,
        stream: SampleStream,
        synchroniser: Synchroniser,
        levels: Levels,
    ) -> Self {
        let front_end = FrontEnd::new(settings);
        Self {
            stream,
            synchroniser,
            front_end,
            levels,
            has_crc: settings.has_packets(),
            ready: VecDeque::new(),
            ending: None,
        }
    }

    fn refill(&mut self) -> Result<()> {
        let mut samples = Vec::new();
        while self.ready.is_empty() && self.ending.is_none() {
            if self.stream.read(&mut samples)? {
                self.ready.extend(self.synchroniser.take(&samples)?);
            } else {
                self.ready.extend(self.synchroniser.end());
                let (samples, warnings) = self.stream.finish()?;
                self.ending = Some(Ending {
                    samples,
                    skipped: self.stream.offset.min(samples),
                    warnings,
                    clues: self.synchroniser.clues(),
                    is_cut_short: interrupt::has_come() && !self.stream.is_live,
                });
            }
        }
        Ok(())
    }
}

impl Iterator for FoundFrames {
    type Item = Result<FoundFrame>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Err(error) = self.refill() {
            self.ending = Some(Ending::default());
            return Some(Err(error));
        }
        let AlignedFrame { samples, first_sample, carrier_offset, dc_offset, ambiguous, spurs } =
            self.ready.pop_front()?;
        let mut frame = Received { samples, noise_variance: 0.0, ..Received::default() };
        let mut conditioning = self.front_end.condition_recorded(&mut frame, self.levels);
        // With `--gain`, the front end does not remove the spurs that it finds.
        let further_spurs =
            conditioning.disturbances.spurs.into_iter().filter(|_| self.levels.gain.is_none());
        conditioning.disturbances =
            Disturbances { dc_offset, spurs: spurs.into_iter().chain(further_spurs).collect() };
        let place = Place { first_sample: self.stream.offset + first_sample, carrier_offset };
        Some(Ok(FoundFrame { frame, conditioning, place, ambiguous: ambiguous && !self.has_crc }))
    }
}

/// Hands `each` every frame and its result. Gives `None` if that breaks off before the stream's end.
///
/// The synchroniser has a thread of its own.
pub(crate) fn decode_stream(
    settings: &Settings,
    mut found: FoundFrames,
    model: Model,
    context: Context,
    mut each: impl FnMut(&FoundFrame, &Decoded) -> Result<ControlFlow<()>>,
) -> Result<Option<Ending>> {
    let case = Case { snr_db: f64::INFINITY, model, algorithm: Algorithm::PhaseAware, judges_locks: true };
    let mut engine = engine(settings, case, context);
    let room = (MAX_WAITING / settings.link.frame_samples()).max(1);
    let (sender, waiting) = sync_channel(room);
    // Not a scoped thread: it may be waiting on a pipe when nobody wants its frames any more.
    let finder = thread::spawn(move || {
        found.by_ref().try_for_each(|frame| sender.send(frame).ok());
        found.ending
    });

    while let Ok(first) = waiting.recv() {
        let mut batch = Vec::new();
        let mut fault = Ok(());
        let deadline = Instant::now() + MOST_DELAY;
        let more = || waiting.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok();
        for found in std::iter::once(first).chain(std::iter::from_fn(more)).take(BATCH.min(room)) {
            fault = found.map(|found| batch.push(found));
        }
        let frames: Vec<_> = batch.iter().map(|found| found.frame.clone()).collect();
        for (found, decoded) in batch.iter().zip(engine.receive(&frames, None)) {
            if each(found, decoded)?.is_break() {
                return Ok(None);
            }
            context.progress.advance(1);
        }
        fault?;
    }
    Ok(finder.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}
