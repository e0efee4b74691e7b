//! Monte Carlo experiments. Their results depend on the seed alone, never on the threads.

pub(crate) mod compare;
pub(crate) mod decode;
pub(crate) mod decode_stream;
pub(crate) mod evm;
mod excess;
pub(crate) mod found_frames;
pub(crate) mod frame_list;
mod histogram;
pub(crate) mod loss;
pub(crate) mod recorded;
pub(crate) mod replay;
pub(crate) mod runner;
mod scorer;
pub(crate) mod shard;
pub(crate) mod simulate;
pub(crate) mod source;
mod stages;
pub(crate) mod statistics;
pub(crate) mod strata;
mod stream_source;
pub(crate) mod tally;
pub(crate) mod target_per;
pub(crate) mod total_loss;
pub(crate) mod verdict;

use std::ops::Range;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::files::Journal;
use crate::link::RecordedFrames;

/// The frames that an experiment runs on.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Frames {
    pub seed: u64,
    pub first_frame: u64,
    pub frames: u64,
}

impl Frames {
    /// Keeps sums of squared error counts within 64 bits.
    pub const MAX: u64 = 100_000_000;

    pub fn indices(self) -> Range<u64> {
        self.after(0)
    }

    /// The indices that remain once `done` frames have been run.
    pub fn after(self, done: u64) -> Range<u64> {
        self.first_frame + done..self.first_frame + self.frames
    }
}

/// Receives a run's progress.
pub(crate) trait Progress: Sync {
    fn advance(&self, frames: u64);
    /// A message that is shown only once, however often it is sent.
    fn notice(&self, text: &str);
    /// Names the work that begins, with a new guess at all that remains.
    fn stage(&self, name: &str, frames_left: u64);
}

/// How an experiment runs, and where its frames come from.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The fast engine's instruction set, or `None` for the scalar model.
    pub simd: Option<fearless_simd::Level>,
    pub progress: &'a dyn Progress,
    pub journal: &'a Journal,
    /// In place of the simulated link.
    pub recording: Option<&'a RecordedFrames>,
}

impl Context<'_> {
    pub fn save(self, key: &impl Serialize, value: &impl Serialize) {
        if let Err(reason) = self.journal.save(key, value) {
            self.progress.notice(&reason);
        }
    }

    /// Computes a value, unless an interrupted run of the same job already has.
    pub fn remember<T: Serialize + DeserializeOwned>(
        self,
        key: &impl Serialize,
        compute: impl FnOnce() -> T,
    ) -> T {
        self.journal.load(key).unwrap_or_else(|| {
            let value = compute();
            self.save(key, &value);
            value
        })
    }
}

impl Progress for () {
    fn advance(&self, _: u64) {}
    fn notice(&self, _: &str) {}
    fn stage(&self, _: &str, _: u64) {}
}

#[cfg(test)]
mod tests;
