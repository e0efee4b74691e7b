//! Quantises posteriors four at a time, and looks them up.

use fearless_simd::prelude::*;

use crate::accel::fixed::lanes::{Lanes, splat};
use crate::accel::fixed::lookup::{Lookup, Table};
use crate::accel::fixed::pack::{FourBytes, TwoShorts};
use crate::accel::fixed::plan::Plan;
use crate::accel::fixed::quantizer::LaneQuantizer;

/// At most so many symbols go through each step of a kernel in turn. All steps in one loop would make a chain
/// too long for the CPU to overlap with the next symbol's.
pub(super) const RUN: usize = 32;
const _: () = assert!(2 * RUN <= u8::MAX as usize, "a byte counts a run's overflows, two for a symbol");

pub(super) struct Posteriors<'a, S: Simd> {
    pub long: LaneQuantizer<S>,
    tiny: LaneQuantizer<S, S::i8s>,
    table: Lookup<'a, S>,
    pub overflows: Lanes<S>,
}

impl<'a, S: Simd> Posteriors<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, plan: &Plan, table: &'a Table<S>) -> Self {
        let quantization = plan.estimator.posterior;
        Self {
            long: quantization.on(simd),
            tiny: quantization.on_vectors(simd),
            table: table.lookup(true),
            overflows: splat(simd, 0),
        }
    }

    /// The words, and the entries of their magnitudes.
    #[inline(always)]
    pub fn entries(&mut self, rounded: FourBytes<S>) -> (FourBytes<S>, FourBytes<S>) {
        let words = self.tiny.clamp(rounded.0);
        (FourBytes(words), FourBytes(self.table.at(words)))
    }

    /// Must come before a byte's count overflows.
    #[inline(always)]
    pub fn carry(&mut self) {
        self.overflows += FourBytes::<S>(self.tiny.take_overflows()).total();
    }
}

#[inline(always)]
pub(super) fn rounded<S: Simd>(long: &LaneQuantizer<S>, [a, b, c, d]: [Lanes<S>; 4]) -> [TwoShorts<S>; 2] {
    [
        TwoShorts::of([long.round_plainly(a), long.round_plainly(b)]),
        TwoShorts::of([long.round_plainly(c), long.round_plainly(d)]),
    ]
}
