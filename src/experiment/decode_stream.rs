//! Decodes the frames of a stream as they come, in constant memory.

use std::ops::ControlFlow;
use std::sync::mpsc::sync_channel;
use std::thread;
use std::time::{Duration, Instant};

use super::Context;
use super::found_frames::{Ending, FoundFrame, FoundFrames, MAX_WAITING};
use super::runner::BATCH;
use super::scorer::engine;
use super::tally::Case;
use crate::blocks::common::Algorithm;
use crate::chains::receiver::{Decoded, Model};
use crate::config::Settings;
use crate::error::Result;

/// How long a frame waits for others to fill the fast engine's lanes, before it is decoded without them.
const MOST_DELAY: Duration = Duration::from_millis(50);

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
        let undecoded = batch.iter().filter(|found| found.decoded.is_none());
        let frames: Vec<_> = undecoded.map(|found| found.frame.clone()).collect();
        let mut fresh = if frames.is_empty() { &[] } else { engine.receive(&frames, None) }.iter();
        for found in &batch {
            let decoded =
                found.decoded.as_ref().or_else(|| fresh.next()).expect("each frame has been decoded");
            if each(found, decoded)?.is_break() {
                return Ok(None);
            }
            context.progress.advance(1);
        }
        fault?;
    }
    Ok(finder.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}
