//! Decodes a recording's frames on all threads, in order and in constant memory.

use rayon::prelude::*;

use super::Context;
use super::engine::Engine;
use super::runner::BATCH;
use super::tally::Case;
use crate::config::{Gain, Settings};
use crate::error::Result;
use crate::link::Frame;
use crate::receiver::{Algorithm, Decoded, FrontEnd, Model, NoiseLevel};
use crate::recording::Recording;

/// Samples in memory at once, over all threads, unless one frame is larger.
const MAX_SAMPLES: usize = 1 << 19;

/// What the user knows of a recording's level and noise. The rest is estimated for each frame.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Levels {
    pub gain: Option<f64>,
    pub snr_db: Option<f64>,
}

/// The front end, for frames whose level and noise do not come with them.
pub(crate) struct Leveller {
    front_end: FrontEnd,
    levels: Levels,
}

impl Leveller {
    pub fn new(settings: &Settings, levels: Levels) -> Self {
        let mut front_end = FrontEnd::new(settings);
        front_end.gain = if levels.gain.is_some() { Gain::Fixed } else { Gain::Auto };
        Self { front_end, levels }
    }

    /// Gives the gain.
    pub fn condition(&mut self, frame: &mut Frame) -> f64 {
        let fixed = self.levels.gain.unwrap_or(1.0);
        frame.samples.iter_mut().for_each(|sample| *sample *= fixed);
        fixed
            * self
                .front_end
                .condition_with(frame, self.levels.snr_db.map_or(NoiseLevel::Unknown, NoiseLevel::SnrDb))
    }
}

struct Worker {
    leveller: Leveller,
    engine: Engine,
    frames: Vec<Frame>,
    gains: Vec<f64>,
}

/// Hands `each` every frame as the datapath saw it, the gain that took it there, and the result.
pub(crate) fn decode(
    settings: &Settings,
    recording: &mut Recording,
    (levels, model): (Levels, Model),
    context: Context,
    mut each: impl FnMut(&Frame, f64, &Decoded) -> Result<()>,
) -> Result<()> {
    let case = Case { snr_db: f64::INFINITY, model, algorithm: Algorithm::PhaseAware, judges_locks: true };
    let threads = (MAX_SAMPLES / (BATCH * settings.link.frame_samples()))
        .min(recording.frames.div_ceil(BATCH as u64) as usize);
    let new_worker = |_| Worker {
        leveller: Leveller::new(settings, levels),
        engine: Engine::new(settings, case, context),
        frames: Vec::new(),
        gains: Vec::new(),
    };
    let mut workers: Vec<_> = (0..threads.clamp(1, rayon::current_num_threads())).map(new_worker).collect();

    let mut left = recording.frames;
    while left > 0 {
        for worker in &mut workers {
            worker.frames.resize_with(left.min(BATCH as u64) as usize, Frame::default);
            worker.frames.iter_mut().try_for_each(|frame| recording.read_frame(&mut frame.samples))?;
            left -= worker.frames.len() as u64;
        }
        let results: Vec<_> = (workers.par_iter_mut())
            .map(|Worker { leveller, engine, frames, gains }| {
                gains.clear();
                gains.extend(frames.iter_mut().map(|frame| leveller.condition(frame)));
                frames.iter().zip(&*gains).zip(engine.receive(frames))
            })
            .collect();
        for ((frame, &gain), decoded) in results.into_iter().flatten() {
            each(frame, gain, decoded)?;
            context.progress.advance(1);
        }
    }
    Ok(())
}
