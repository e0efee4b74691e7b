//! Decodes a recording's frames on all threads, in order and in constant memory.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::Context;
use super::runner::BATCH;
use super::scorer::engine;
use super::tally::Case;
use crate::blocks::common::{Algorithm, Received};
use crate::chains::receiver::{Conditioning, Decoded, Engine, FrontEnd, Levels, Model};
use crate::config::Settings;
use crate::error::Result;
use crate::recording::Recording;

/// Samples in memory at once, over all threads, unless one frame is larger.
const MAX_SAMPLES: usize = 1 << 19;

struct Worker {
    front_end: FrontEnd,
    engine: Engine,
    frames: Vec<Received>,
    conditionings: Vec<Conditioning>,
}

/// Calls `each` with every frame after the front end, its conditioning and its result, until it breaks.
pub(crate) fn decode(
    settings: &Settings,
    recording: &mut Recording,
    (levels, model): (Levels, Model),
    context: Context,
    mut each: impl FnMut(&Received, &Conditioning, &Decoded) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let case = Case { snr_db: f64::INFINITY, model, algorithm: Algorithm::PhaseAware, judges_locks: true };
    let threads = (MAX_SAMPLES / (BATCH * settings.link.frame_samples()))
        .min(recording.frames.div_ceil(BATCH as u64) as usize);
    let new_worker = |_| Worker {
        front_end: FrontEnd::new(settings),
        engine: engine(settings, case, context),
        frames: Vec::new(),
        conditionings: Vec::new(),
    };
    let mut workers: Vec<_> = (0..threads.clamp(1, rayon::current_num_threads())).map(new_worker).collect();

    let mut left = recording.frames;
    while left > 0 {
        for worker in &mut workers {
            worker.frames.resize_with(left.min(BATCH as u64) as usize, Received::default);
            worker.frames.iter_mut().try_for_each(|frame| recording.read_frame(&mut frame.samples))?;
            left -= worker.frames.len() as u64;
        }
        let results: Vec<_> = (workers.par_iter_mut())
            .map(|Worker { front_end, engine, frames, conditionings }| {
                conditionings.clear();
                conditionings
                    .extend(frames.iter_mut().map(|frame| front_end.condition_recorded(frame, levels)));
                frames.iter().zip(&*conditionings).zip(engine.receive(frames, None))
            })
            .collect();
        for ((frame, conditioning), decoded) in results.into_iter().flatten() {
            if each(frame, conditioning, decoded)?.is_break() {
                return Ok(());
            }
            context.progress.advance(1);
        }
    }
    Ok(())
}
