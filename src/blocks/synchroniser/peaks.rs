//! Finds the peaks of the cyclic prefixes' correlation, and the steps of the level round each.
//!
//! Every OFDM symbol gives a peak, which stands for the frame that would end with it. This only compares, so
//! both arithmetics share it. A double holds each of the bit-true model's integers exactly.

use num_complex::Complex64;

use super::history::History;
use super::sizes::Sizes;

/// What an arithmetic makes of one more sample.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Reading {
    pub correlation: Complex64,
    /// The correlation's magnitude.
    pub strength: f64,
    /// The sum of the last M samples' magnitudes.
    pub level: f64,
}

/// How the level changes round a would-be frame.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Edges {
    /// Into its first symbol.
    pub rises: bool,
    /// After its last.
    pub falls: bool,
    /// Whether there is no step in between.
    pub is_steady: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Peak {
    /// The frame's first sample.
    pub start: u64,
    pub correlation: Complex64,
    /// That of its last symbol.
    pub level: f64,
    pub edges: Edges,
}

pub(crate) struct PeakFinder {
    sizes: Sizes,
    /// Samples so far.
    time: u64,
    levels: History<f64>,
    rises: History<bool>,
    steps: History<bool>,
    /// Samples without a step, up to one symbol ago.
    calm: usize,
    /// The strongest since the last decision, unless its frame would begin before the stream.
    best: Option<Peak>,
    best_strength: f64,
    since_best: usize,
}

impl PeakFinder {
    pub fn new(sizes: Sizes) -> Self {
        Self {
            sizes,
            time: 0,
            levels: History::new(sizes.symbol_samples),
            rises: History::new(sizes.frame_samples),
            steps: History::new(sizes.symbol_samples),
            calm: 0,
            best: None,
            best_strength: 0.0,
            since_best: 0,
        }
    }

    /// A peak shows half a symbol after its time. By then the correlation must have dropped, which a tone's does not.
    #[inline]
    pub(super) fn push(&mut self, Reading { correlation, strength, level }: Reading) -> Option<Peak> {
        let (earlier_level, edges) = self.follow_the_level(level);
        let start = self.time.checked_sub(self.sizes.peak_delay as u64);
        self.time += 1;
        self.since_best += 1;

        let is_due = self.since_best == self.sizes.symbol_samples / 2;
        let stands_out = self.best_strength - strength > self.sizes.threshold as f64;
        let found = if is_due && stands_out { self.best } else { None };
        if is_due || strength > self.best_strength {
            self.best = start.map(|start| Peak { start, correlation, level: earlier_level, edges });
            (self.best_strength, self.since_best) = (strength, 0);
        }
        found
    }

    /// A step is one of 3.5 dB from a symbol to the next. Also gives the level of one symbol ago.
    #[inline]
    fn follow_the_level(&mut self, level: f64) -> (f64, Edges) {
        let Sizes { fft_size, symbol_samples, frame_samples, .. } = self.sizes;
        let earlier = self.levels.push(level);
        let are_both_whole = self.time >= (symbol_samples + fft_size) as u64;
        let rises = are_both_whole && 2.0 * level > 3.0 * earlier;
        let falls = are_both_whole && 3.0 * level < 2.0 * earlier;
        self.calm = if self.steps.push(rises || falls) { 0 } else { self.calm + 1 };
        let is_steady = self.calm > frame_samples - 2 * symbol_samples;
        (earlier, Edges { rises: self.rises.push(rises), falls, is_steady })
    }
}
