//! The max-log decoder of a trellis with four states. Only its two recursions must go step by step,
//! and they go side by side. All else takes four steps at once.

use fearless_simd::prelude::*;
use fearless_simd::{f64x2, f64x4};

use crate::accel::butterflies::Butterflies;
use crate::blocks::bcjr::float::{CERTAIN, IMPOSSIBLE};
use crate::simd::Aligned;

/// Each state with its two bits in the other order.
const REVERSED: [usize; 4] = [0, 2, 1, 3];
const STEPS: usize = 4;

/// For each state or label, its metric at each of four steps.
type Block = Aligned<[[f64; STEPS]; 4]>;

#[derive(Default)]
pub(super) struct FourStateDecoder {
    gammas: Vec<Block>,
    /// The metrics before each step, and after it.
    alphas: Vec<Block>,
    betas: Vec<Block>,
}

impl FourStateDecoder {
    /// Replaces `llrs` by the extrinsic ones, and gives each step's bit.
    #[inline(always)]
    pub fn decode<S: Simd>(
        &mut self,
        simd: S,
        trellis: impl Butterflies,
        llrs: &mut Vec<f64>,
        bits: &mut Vec<u8>,
    ) {
        let length = llrs.len();
        // Certain zeros fill the last block. They hold the path in state 0, and add nothing to it.
        llrs.resize(length.next_multiple_of(2 * STEPS), f64::INFINITY);
        bits.resize(llrs.len() / 2, 0);
        self.set_gammas(simd, llrs.as_chunks().0);
        self.run_both_ways(simd, trellis);
        self.set_outputs(simd, trellis, llrs.as_chunks_mut().0, bits.as_chunks_mut().0);
        llrs.truncate(length);
        bits.truncate(length / 2);
    }

    #[inline(always)]
    fn set_gammas<S: Simd>(&mut self, simd: S, llrs: &[[f64; 2 * STEPS]]) {
        self.gammas.resize(llrs.len(), Block::default());
        for (Aligned(gammas), llrs) in self.gammas.iter_mut().zip(llrs) {
            let (first, second) = by_coded_bit(simd, llrs);
            for (gamma, metric) in gammas.iter_mut().zip(four_branch_metrics(first, second)) {
                *gamma = metric.into();
            }
        }
    }

    /// Lane 0 goes forward and lane 1 backward. Both generators read the same from either end, so the
    /// backward recursion is the forward one on reversed states.
    #[inline(always)]
    fn run_both_ways<S: Simd>(&mut self, simd: S, trellis: impl Butterflies) {
        self.alphas.resize(self.gammas.len(), Block::default());
        self.betas.resize(self.gammas.len(), Block::default());
        let mut metrics = [f64x2::splat(simd, IMPOSSIBLE); 4];
        metrics[0] = f64x2::splat(simd, 0.0);
        let forward = self.alphas.iter_mut().zip(&self.gammas);
        let backward = self.betas.iter_mut().zip(&self.gammas).rev();
        for ((alphas, early), (betas, late)) in forward.zip(backward) {
            for step in [0, 2] {
                let before = metrics;
                let mut between = metrics;
                trellis.forward(&before, &from_both_ends(simd, early, late, step), &mut between);
                trellis.forward(&between, &from_both_ends(simd, early, late, step + 1), &mut metrics);
                for (state, (before, between)) in before.into_iter().zip(between).enumerate() {
                    before.zip_low(between).store_slice(&mut alphas.0[state][step..][..2]);
                    between.zip_high(before).store_slice(&mut betas.0[REVERSED[state]][2 - step..][..2]);
                }
            }
        }
    }

    #[inline(always)]
    fn set_outputs<S: Simd>(
        &self,
        simd: S,
        trellis: impl Butterflies,
        llrs: &mut [[f64; 2 * STEPS]],
        bits: &mut [[u8; STEPS]],
    ) {
        let none = f64x4::splat(simd, IMPOSSIBLE);
        let metrics = self.alphas.iter().zip(&self.gammas).zip(&self.betas);
        for (((alphas, gammas), betas), (llrs, bits)) in metrics.zip(llrs.iter_mut().zip(bits)) {
            let (alphas, gammas, betas) =
                (vectors(simd, alphas), vectors(simd, gammas), vectors(simd, betas));
            let best = trellis.backward(&alphas, &gammas, &betas, &mut [none; 4], none);
            let [[first_zero, first_one], [second_zero, second_one]] = best.by_coded_bit();
            let (early, late) = (first_zero - first_one).interleave(second_zero - second_one);
            for (llrs, ratios) in llrs.as_chunks_mut().0.iter_mut().zip([early, late]) {
                *llrs = (ratios - f64x4::simd_from(simd, *llrs)).min(CERTAIN).into();
            }

            // The product puts a copy of the mask in each byte, one place lower each time.
            let ones = best.by_input[1].simd_gt(best.by_input[0]).to_bitmask() as u32;
            *bits = ((ones * 0x0020_4081) & 0x0101_0101).to_le_bytes();
        }
    }
}

/// Each label's metric so many steps from the start of `early`, and from the end of `late`.
#[inline(always)]
fn from_both_ends<S: Simd>(simd: S, early: &Block, late: &Block, step: usize) -> [f64x2<S>; 4] {
    let mut gammas = [f64x2::splat(simd, 0.0); 4];
    for (label, gamma) in gammas.iter_mut().enumerate() {
        *gamma = [early.0[label][step], late.0[label][STEPS - 1 - step]].simd_into(simd);
    }
    gammas
}

/// The four steps' first LLRs, and their second ones.
#[inline(always)]
fn by_coded_bit<S: Simd>(simd: S, llrs: &[f64; 2 * STEPS]) -> (f64x4<S>, f64x4<S>) {
    f64x4::from_slice(simd, &llrs[..STEPS]).deinterleave(f64x4::from_slice(simd, &llrs[STEPS..]))
}

#[inline(always)]
fn vectors<S: Simd>(simd: S, &Aligned([a, b, c, d]): &Block) -> [f64x4<S>; 4] {
    [a.simd_into(simd), b.simd_into(simd), c.simd_into(simd), d.simd_into(simd)]
}

/// The max-log ln P of each label, from its two coded bits' LLRs, for four steps or frames at once.
#[inline(always)]
pub(super) fn four_branch_metrics<S: Simd>(first: f64x4<S>, second: f64x4<S>) -> [f64x4<S>; 4] {
    let zero = f64x4::splat(first.token(), 0.0);
    let first = [first.min(zero), (-first).min(zero)];
    let second = [second.min(zero), (-second).min(zero)];
    [first[0] + second[0], first[0] + second[1], first[1] + second[0], first[1] + second[1]]
}
