//! The projection on the taps, and H from them.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::couple::Couple;
use super::lanes::{MAX_LANES, Pair};
use super::narrow::{Counts, specialised};
use super::plan::Plan;
use crate::number::{Signal, Wide};

/// So many sums grow at once, so that each input is loaded once for all of them.
const BLOCK: usize = 4;

/// A constant matrix, and the vector that it is to multiply.
struct Product<S: Simd, C: Couple<S>> {
    /// The conjugate entries: for each block of outputs, for each input.
    factors: Vec<[C::Constant; BLOCK]>,
    /// Each input, and -j times it.
    inputs: Vec<[C; 2]>,
}

impl<S: Simd, C: Couple<S>> Product<S, C> {
    fn new(
        simd: S,
        inputs: usize,
        outputs: usize,
        conjugate_entry: impl Fn(usize, usize) -> [i32; 2],
    ) -> Self {
        let factor = |input, output| {
            C::constant(if output < outputs { conjugate_entry(input, output) } else { [0, 0] })
        };
        let places =
            (0..outputs).step_by(BLOCK).flat_map(|first| (0..inputs).map(move |input| (input, first)));
        Self {
            factors: places.map(|(input, first)| std::array::from_fn(|k| factor(input, first + k))).collect(),
            inputs: vec![[C::of(Pair::zero(simd)); 2]; inputs],
        }
    }

    #[inline(always)]
    fn load(&mut self, words: &[Pair<S>]) {
        for (input, &word) in self.inputs.iter_mut().zip(words) {
            *input = [C::of(word), C::of(word).times_minus_j()];
        }
    }

    /// What the inputs in `terms` add to a block of outputs.
    #[inline(always)]
    fn sums(&self, simd: S, block: usize, terms: Range<usize>) -> [Pair<S>; BLOCK] {
        let mut sums = [Pair::zero(simd); BLOCK];
        let factors = &self.factors[block * self.inputs.len()..][terms.clone()];
        for ([input, turned], factors) in self.inputs[terms].iter().zip(factors) {
            for (sum, &factor) in sums.iter_mut().zip(factors) {
                let factor = C::spread(simd, factor);
                *sum = sum.plus(Pair { re: input.dot(factor), im: turned.dot(factor) });
            }
        }
        sums
    }
}

pub(super) struct Projection<S: Simd, C: Couple<S>> {
    simd: S,
    analysis: Product<S, C>,
    synthesis: Product<S, C>,
}

impl<S: Simd, C: Couple<S>> Projection<S, C> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        let basis = |m: usize, l: usize| plan.estimator.rows[m * plan.taps + l];
        Self {
            simd,
            analysis: Product::new(simd, plan.subcarriers, plan.taps, basis),
            synthesis: Product::new(simd, plan.taps, plan.subcarriers, |l, m| {
                [basis(m, l)[0], -basis(m, l)[1]]
            }),
        }
    }

    /// `channel` comes as the update, and leaves as H.
    pub fn run(&mut self, plan: &Plan, channel: &mut [Pair<S>], taps: &mut [Pair<S>], counts: &mut Counts) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                self.analysis.load(channel);
                self.analyse(plan, taps, counts);
                self.synthesis.load(taps);
            },
        );
        specialised!(self.simd, plan.estimator.channel.is_plain(), known => self.synthesise(known, plan, channel, counts));
    }

    #[inline(always)]
    fn synthesise(&self, is_plain: bool, plan: &Plan, channel: &mut [Pair<S>], counts: &mut Counts) {
        let mut narrow = plan.estimator.channel.on(self.simd).knowing(is_plain);
        for (block, channel) in channel.chunks_mut(BLOCK).enumerate() {
            for (channel, sum) in channel.iter_mut().zip(self.synthesis.sums(self.simd, block, 0..plan.taps))
            {
                *channel = narrow.complex(sum);
            }
        }
        narrow.finish(counts);
    }

    #[inline(always)]
    fn analyse(&self, plan: &Plan, taps: &mut [Pair<S>], counts: &mut Counts) {
        let Some(narrowing) = plan.estimator.tap else {
            return self.analyse_in_parts(plan, taps, counts);
        };
        let mut narrow = narrowing.on(self.simd);
        for (block, taps) in taps.chunks_mut(BLOCK).enumerate() {
            for (tap, sum) in taps.iter_mut().zip(self.analysis.sums(self.simd, block, 0..plan.subcarriers)) {
                *tap = narrow.complex(sum);
            }
        }
        narrow.finish(counts);
    }

    /// Where a tap's sum can outgrow a lane, it is finished and narrowed lane by lane.
    #[inline(always)]
    fn analyse_in_parts(&self, plan: &Plan, taps: &mut [Pair<S>], counts: &mut Counts) {
        let length = plan.estimator.terms_per_lane;
        for (block, taps) in taps.chunks_mut(BLOCK).enumerate() {
            let mut totals = [[[0i64; MAX_LANES]; 2]; BLOCK];
            for first in (0..plan.subcarriers).step_by(length) {
                let sums = self.analysis.sums(self.simd, block, first..plan.subcarriers.min(first + length));
                for (totals, sum) in totals.iter_mut().zip(sums) {
                    for (totals, sum) in totals.iter_mut().zip([sum.re, sum.im]) {
                        totals
                            .iter_mut()
                            .zip(sum.as_slice())
                            .for_each(|(total, &part)| *total += i64::from(part));
                    }
                }
            }
            for ([re, im], tap) in totals.iter().zip(taps) {
                narrow_taps(plan, re, tap.re.as_mut_slice(), counts);
                narrow_taps(plan, im, tap.im.as_mut_slice(), counts);
            }
        }
    }
}

fn narrow_taps(plan: &Plan, totals: &[i64], words: &mut [i32], counts: &mut Counts) {
    let formats = &plan.formats;
    let exponent = plan.tables.analysis_exponent
        - formats[Signal::Update].frac_bits()
        - formats[Signal::Basis].frac_bits();
    for (lane, (word, &total)) in words.iter_mut().zip(totals).enumerate() {
        let (tap, overflowed) = formats[Signal::Tap].quantize(Wide::from_num(total), exponent);
        *word = formats[Signal::Tap].raw(tap);
        counts.add_one(Signal::Tap, lane, overflowed);
    }
}
