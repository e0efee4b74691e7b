//! Monte Carlo experiments. Their results depend on the seed alone, never on the threads.

pub(crate) mod compare;
pub(crate) mod engine;
mod histogram;
pub(crate) mod loss;
pub(crate) mod runner;
pub(crate) mod simulate;
mod stages;
mod statistics;
pub(crate) mod tally;

use std::ops::Range;

/// The frames that an experiment runs on.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Frames {
    pub seed: u64,
    pub first_frame: u64,
    pub frames: u64,
}

impl Frames {
    /// Keeps sums of squared error counts within 64 bits.
    pub const MAX: u64 = 100_000_000;

    pub fn indices(self) -> Range<u64> {
        self.first_frame..self.first_frame + self.frames
    }
}

/// Hears how far a run has come.
pub(crate) trait Progress: Sync {
    fn advance(&self, frames: u64);
    /// Something that the user should hear once, however often it is said.
    fn notice(&self, text: &str);
}

/// How an experiment runs, as opposed to what it computes.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The fast engine's instruction set, or `None` for the readable model.
    pub simd: Option<fearless_simd::Level>,
    pub progress: &'a dyn Progress,
}

impl Progress for () {
    fn advance(&self, _: u64) {}
    fn notice(&self, _: &str) {}
}

#[cfg(test)]
mod tests;
