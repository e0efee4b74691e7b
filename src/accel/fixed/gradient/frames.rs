//! The control that takes each frame alone, with the readable model's code.

use fearless_simd::prelude::*;

use super::super::lanes::{Lanes, Pair};
use super::super::quantizer::Counts;
use crate::number::{ComplexWord, Format, Formats, Quantizer};

/// The lanes that hold a frame.
pub(super) struct Frames<'a> {
    pub count: usize,
    pub formats: Formats,
    pub counts: &'a mut Counts,
}

impl Frames<'_> {
    /// Calls `step` with each lane, and counts its overflows.
    pub fn each(&mut self, mut step: impl FnMut(usize, &mut Quantizer)) {
        let mut quantizer = Quantizer::new(self.formats);
        for lane in 0..self.count {
            step(lane, &mut quantizer);
            self.counts.add_to_lane(lane, &quantizer.overflows);
            quantizer.overflows = Default::default();
        }
    }
}

pub(super) fn of_lane<S: Simd>(sums: &[Lanes<S>], lane: usize) -> Vec<i64> {
    sums.iter().map(|sum| sum[lane].into()).collect()
}

pub(super) fn set_lane<S: Simd>(pair: &mut Pair<S>, lane: usize, word: ComplexWord, format: Format) {
    (pair.re[lane], pair.im[lane]) = (format.raw(word.re), format.raw(word.im));
}
