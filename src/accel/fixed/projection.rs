//! The projection of the update on the taps, and H from them.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::lanes::{MAX_LANES, Pair};
use super::plan::Plan;
use super::quantizer::{Counts, specialised};
use super::word_pair::{Factor, WordPair, factor, times};
use crate::number::{Signal, Wide};

/// A constant matrix, and the vector that it is to multiply. `BLOCK` sums grow at once.
struct Product<S: Simd, C: WordPair<S>, const BLOCK: usize> {
    /// For each block of outputs, for each input.
    factors: Vec<[Factor<S, C>; BLOCK]>,
    inputs: Vec<C>,
}

impl<S: Simd, C: WordPair<S>, const BLOCK: usize> Product<S, C, BLOCK> {
    fn new(simd: S, inputs: usize, outputs: usize, entry: impl Fn(usize, usize) -> [i32; 2]) -> Self {
        let factor =
            |input, output| factor::<S, C>(if output < outputs { entry(input, output) } else { [0, 0] });
        let places =
            (0..outputs).step_by(BLOCK).flat_map(|first| (0..inputs).map(move |input| (input, first)));
        Self {
            factors: places.map(|(input, first)| std::array::from_fn(|k| factor(input, first + k))).collect(),
            inputs: vec![C::of(Pair::zero(simd)); inputs],
        }
    }

    #[inline(always)]
    fn load(&mut self, words: &[Pair<S>]) {
        for (input, &word) in self.inputs.iter_mut().zip(words) {
            *input = C::of(word);
        }
    }

    /// What the inputs in `terms` add to a block of outputs.
    #[inline(always)]
    fn sums(&self, simd: S, block: usize, terms: Range<usize>) -> [Pair<S>; BLOCK] {
        let mut sums = [Pair::zero(simd); BLOCK];
        let factors = &self.factors[block * self.inputs.len()..][terms.clone()];
        for (&input, factors) in self.inputs[terms].iter().zip(factors) {
            for (sum, factor) in sums.iter_mut().zip(factors) {
                *sum = sum.plus(times(simd, input, factor));
            }
        }
        sums
    }
}

/// A tap has many terms, and H has few, so its loop over them is shared among several subcarriers.
const SUBCARRIERS_AT_ONCE: usize = 4;

pub(super) struct Projection<S: Simd, C: WordPair<S>> {
    simd: S,
    analysis: Product<S, C, 1>,
    synthesis: Product<S, C, SUBCARRIERS_AT_ONCE>,
}

impl<S: Simd, C: WordPair<S>> Projection<S, C> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        let basis = |m: usize, l: usize| plan.estimator.rows[m * plan.taps + l];
        Self {
            simd,
            analysis: Product::new(simd, plan.subcarriers, plan.taps, |m, l| {
                [basis(m, l)[0], -basis(m, l)[1]]
            }),
            synthesis: Product::new(simd, plan.taps, plan.subcarriers, |l, m| basis(m, l)),
        }
    }

    /// `channel` comes as the update, and leaves as H.
    pub fn run(&mut self, plan: &Plan, channel: &mut [Pair<S>], taps: &mut [Pair<S>], counts: &mut Counts) {
        specialised!(self.simd, plan.estimator.channel.is_plain(), known => {
            self.analysis.load(channel);
            self.analyse(plan, taps, counts);
            self.synthesis.load(taps);
            self.synthesise(known, plan, channel, counts);
        });
    }

    #[inline(always)]
    fn synthesise(&self, is_plain: bool, plan: &Plan, channel: &mut [Pair<S>], counts: &mut Counts) {
        let mut quantizer = plan.estimator.channel.on(self.simd).knowing(is_plain);
        let (blocks, rest) = channel.as_chunks_mut::<SUBCARRIERS_AT_ONCE>();
        for (block, channel) in blocks.iter_mut().enumerate() {
            for (channel, sum) in channel.iter_mut().zip(self.synthesis.sums(self.simd, block, 0..plan.taps))
            {
                *channel = quantizer.complex(sum);
            }
        }
        if !rest.is_empty() {
            for (channel, sum) in
                rest.iter_mut().zip(self.synthesis.sums(self.simd, blocks.len(), 0..plan.taps))
            {
                *channel = quantizer.complex(sum);
            }
        }
        quantizer.finish(counts);
    }

    #[inline(always)]
    fn analyse(&self, plan: &Plan, taps: &mut [Pair<S>], counts: &mut Counts) {
        let Some(quantization) = plan.estimator.tap else {
            return self.analyse_in_parts(plan, taps, counts);
        };
        let mut quantizer = quantization.on(self.simd);
        for (index, tap) in taps.iter_mut().enumerate() {
            let [sum] = self.analysis.sums(self.simd, index, 0..plan.subcarriers);
            *tap = quantizer.complex(sum);
        }
        quantizer.finish(counts);
    }

    /// Where a tap's sum can outgrow a lane, it is finished and quantised lane by lane.
    #[inline(always)]
    fn analyse_in_parts(&self, plan: &Plan, taps: &mut [Pair<S>], counts: &mut Counts) {
        let length = plan.estimator.terms_per_lane;
        for (index, tap) in taps.iter_mut().enumerate() {
            let mut totals = [[0i64; MAX_LANES]; 2];
            for first in (0..plan.subcarriers).step_by(length) {
                let [sum] = self.analysis.sums(self.simd, index, first..plan.subcarriers.min(first + length));
                for (totals, sum) in totals.iter_mut().zip([sum.re, sum.im]) {
                    totals
                        .iter_mut()
                        .zip(sum.as_slice())
                        .for_each(|(total, &part)| *total += i64::from(part));
                }
            }
            quantize_taps(plan, &totals[0], tap.re.as_mut_slice(), counts);
            quantize_taps(plan, &totals[1], tap.im.as_mut_slice(), counts);
        }
    }
}

fn quantize_taps(plan: &Plan, totals: &[i64], words: &mut [i32], counts: &mut Counts) {
    let formats = &plan.formats;
    let exponent = plan.tables.basis.analysis_exponent
        - formats[Signal::Update].frac_bits()
        - formats[Signal::Basis].frac_bits();
    for (lane, (word, &total)) in words.iter_mut().zip(totals).enumerate() {
        let (tap, overflowed) = formats[Signal::Tap].quantize(Wide::from_num(total), exponent);
        *word = formats[Signal::Tap].raw(tap);
        counts.add_one(Signal::Tap, lane, overflowed);
    }
}
