//! The max-log decoder of a trellis with four states. Only its two recursions must go step by step;
//! all else takes four steps at once.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

use super::math::{IMPOSSIBLE, four_branch_metrics};
use crate::receiver::butterflies::Butterflies;
use crate::simd::Aligned;

const AT_FRAME_END: [f64; 4] = [0.0, IMPOSSIBLE, IMPOSSIBLE, IMPOSSIBLE];
const STEPS: usize = 4;

/// For each state or label, its metric at each of four steps.
type Block = Aligned<[[f64; STEPS]; 4]>;

#[derive(Default)]
pub(super) struct FourStateDecoder {
    gammas: Vec<Block>,
    alphas: Vec<Block>,
}

impl FourStateDecoder {
    /// Replaces `llrs` by the extrinsic ones, which stop at `largest`, and gives each step's bit.
    #[inline(always)]
    pub fn decode<S: Simd>(
        &mut self,
        simd: S,
        trellis: impl Butterflies,
        largest: f64,
        llrs: &mut Vec<f64>,
        bits: &mut Vec<u8>,
    ) {
        let length = llrs.len();
        // Certain zeros fill the last block. They hold the path in state 0, and add nothing to it.
        llrs.resize(length.next_multiple_of(2 * STEPS), f64::INFINITY);
        bits.resize(llrs.len() / 2, 0);
        self.set_gammas(simd, llrs.as_chunks().0);
        self.run_forward(trellis);
        self.run_backward(simd, trellis, largest, llrs.as_chunks_mut().0, bits.as_chunks_mut().0);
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

    #[inline(always)]
    fn run_forward(&mut self, trellis: impl Butterflies) {
        let mut alpha = AT_FRAME_END;
        self.alphas.resize(self.gammas.len(), Block::default());
        for (alphas, gammas) in self.alphas.iter_mut().zip(&self.gammas) {
            for step in 0..STEPS {
                set_step(alphas, step, alpha);
                trellis.forward(&{ alpha }, &of_step(gammas, step), &mut alpha);
            }
        }
    }

    #[inline(always)]
    fn run_backward<S: Simd>(
        &self,
        simd: S,
        trellis: impl Butterflies,
        largest: f64,
        llrs: &mut [[f64; 2 * STEPS]],
        bits: &mut [[u8; STEPS]],
    ) {
        let (none, largest) = (f64x4::splat(simd, IMPOSSIBLE), f64x4::splat(simd, largest));
        let mut beta = AT_FRAME_END;
        let outputs = llrs.iter_mut().zip(bits);
        for ((alphas, gammas), (llrs, bits)) in self.alphas.iter().zip(&self.gammas).zip(outputs).rev() {
            let mut betas = Block::default();
            for step in (0..STEPS).rev() {
                set_step(&mut betas, step, beta);
                trellis.backward(&AT_FRAME_END, &of_step(gammas, step), &{ beta }, &mut beta, IMPOSSIBLE);
            }

            let (alphas, gammas, betas) =
                (vectors(simd, alphas), vectors(simd, gammas), vectors(simd, &betas));
            let best = trellis.backward(&alphas, &gammas, &betas, &mut [none; 4], none);
            let [[first_zero, first_one], [second_zero, second_one]] = best.by_coded_bit();
            let (first, second) = by_coded_bit(simd, llrs);
            let (first, second) = (first_zero - first_one - first, second_zero - second_one - second);
            let (early, late) = first.min(largest).interleave(second.min(largest));
            early.store_slice(&mut llrs[..STEPS]);
            late.store_slice(&mut llrs[STEPS..]);

            let ones = best.by_input[1].simd_gt(best.by_input[0]).to_bitmask();
            for (step, bit) in bits.iter_mut().enumerate() {
                *bit = (ones >> step & 1) as u8;
            }
        }
    }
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

#[inline(always)]
fn of_step(Aligned([a, b, c, d]): &Block, step: usize) -> [f64; 4] {
    [a[step], b[step], c[step], d[step]]
}

#[inline(always)]
fn set_step(Aligned([a, b, c, d]): &mut Block, step: usize, metrics: [f64; 4]) {
    [a[step], b[step], c[step], d[step]] = metrics;
}
