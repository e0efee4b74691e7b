//! One thread's transmitter and receivers, working a batch at a time.

use super::Context;
use super::runner::BATCH;
use super::tally::{Case, Outcome};
use crate::air::noise_variance;
use crate::config::{Gain, Noise, Settings};
use crate::link::{Frame, Transmitter};
use crate::receiver::fast::{FastReceiver, fast_receiver};
use crate::receiver::{Decoded, FrontEnd, LockJudge, Model, Receiver};

/// Makes batches of frames as they leave the front end, in buffers that it keeps.
pub(crate) struct Source {
    pub transmitter: Transmitter,
    front_end: FrontEnd,
    seed: u64,
    frames: Vec<Frame>,
}

impl Source {
    pub fn new(settings: &Settings, seed: u64) -> Self {
        Self {
            transmitter: Transmitter::of(settings),
            front_end: FrontEnd::new(settings),
            seed,
            frames: vec![Frame::default(); BATCH],
        }
    }

    /// At most [`BATCH`] frames.
    pub fn batch(&mut self, indices: impl Iterator<Item = u64>, snr_db: f64) -> &[Frame] {
        let mut count = 0;
        for (frame, index) in self.frames.iter_mut().zip(indices) {
            self.transmitter.fill(self.seed, index, snr_db, frame);
            self.front_end.condition(frame);
            count += 1;
        }
        &self.frames[..count]
    }

    pub fn frame(&mut self, index: u64, snr_db: f64) -> Frame {
        let mut frame = Frame::default();
        self.transmitter.fill(self.seed, index, snr_db, &mut frame);
        self.front_end.condition(&mut frame);
        frame
    }
}

enum Backend {
    Single(Box<Receiver>),
    Lanes(Box<dyn FastReceiver>),
}

/// Decodes batches of frames into buffers that it keeps.
pub(crate) struct Engine {
    backend: Backend,
    judge: Option<LockJudge>,
    decoded: Vec<Decoded>,
}

impl Engine {
    /// For frames at `case.snr_db` or below.
    pub fn new(settings: &Settings, case: Case, context: Context) -> Self {
        let receiver = &settings.receiver;
        let told_the_truth =
            (receiver.gain, receiver.noise, receiver.noise_error_db, settings.channel.gain_db)
                == (Gain::Fixed, Noise::Known, 0.0, 0.0);
        let least_variance = if told_the_truth { noise_variance(case.snr_db) } else { 0.0 };
        let lanes = context.simd.filter(|_| case.model == Model::Fixed).and_then(|level| {
            let report = |what: &String| {
                context.progress.notice(&format!(
                    "{what} is too wide for the fast engine's 32-bit lanes; using the slower readable model"
                ));
            };
            fast_receiver(level, settings, case.algorithm, least_variance).inspect_err(report).ok()
        });
        let backend = lanes.map_or_else(
            || Backend::Single(Box::new(Receiver::of(settings, case.model, case.algorithm))),
            Backend::Lanes,
        );
        Self {
            backend,
            judge: case.judges_locks.then(|| LockJudge::new(settings)),
            decoded: vec![Decoded::default(); BATCH],
        }
    }

    pub fn receive(&mut self, frames: &[Frame]) -> &[Decoded] {
        let decoded = &mut self.decoded[..frames.len()];
        match &mut self.backend {
            Backend::Single(receiver) => {
                for (frame, decoded) in frames.iter().zip(&mut *decoded) {
                    receiver.receive(frame, decoded);
                    if self.judge.is_some() {
                        receiver.judge_lock(frame, decoded);
                    }
                }
            }
            Backend::Lanes(receiver) => receiver.receive(frames, decoded, self.judge.as_mut()),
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
