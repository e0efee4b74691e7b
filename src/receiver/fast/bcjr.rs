//! The max-log BCJR decoder.
//!
//! The specification's results are those of unbounded integers, so this one takes the shortest
//! way to them: a branch costs the LLRs of its one bits, and nothing is normalised.

use fearless_simd::prelude::*;

use super::lanes::{Counts, LaneNarrower, Lanes, splat};
use super::plan::{PATH_LIMIT, Plan};
use crate::air::Code;
use crate::receiver::butterflies::{AnyTrellis, PaperTrellis, Trellis};

/// Stays below every real path, and two of them still add up within a lane.
const UNREACHED: i32 = -4 * PATH_LIMIT;
/// Only each window's first forward metrics are kept. Computing the rest a second time is faster
/// than fetching them from beyond the nearest caches.
const WINDOW: usize = 32;

pub(super) struct Bcjr<S: Simd> {
    code: Code,
    trellis: AnyTrellis,
    memory: Memory<S>,
}

struct Memory<S: Simd> {
    simd: S,
    /// The metrics before each step of a window, and after the last.
    alphas: Vec<Lanes<S>>,
    window_starts: Vec<Lanes<S>>,
    betas: Vec<Lanes<S>>,
    /// Each step's decisions, a bit to a lane.
    bits: Vec<u16>,
}

impl<S: Simd> Bcjr<S> {
    pub fn new(simd: S, code: Code, steps: usize) -> Self {
        let metrics = |count: usize| vec![splat(simd, 0); count * code.states()];
        let memory = Memory {
            simd,
            alphas: metrics(WINDOW + 1),
            window_starts: metrics(steps.div_ceil(WINDOW) + 1),
            betas: metrics(2),
            bits: vec![0; steps],
        };
        Self { code, trellis: AnyTrellis::new(code), memory }
    }

    pub fn payload(&self) -> &[u16] {
        &self.memory.bits[..self.memory.bits.len() - self.code.memory()]
    }

    /// The best codeword's metric, less that of the hard decisions.
    pub fn evidence(&mut self, llrs: &[Lanes<S>]) -> Lanes<S> {
        let (simd, mut evidence) = (self.memory.simd, self.forward(llrs));
        simd.vectorize(
            #[inline(always)]
            || {
                for llr in llrs {
                    evidence += llr.min(0);
                }
                evidence
            },
        )
    }

    /// Sets each window's first metrics, and gives the best codeword's.
    fn forward(&mut self, llrs: &[Lanes<S>]) -> Lanes<S> {
        let (memory, pairs) = (&mut self.memory, llrs.as_chunks().0);
        match self.code {
            Code::PAPER => memory.simd.vectorize(
                #[inline(always)]
                || memory.forward(&PaperTrellis, pairs),
            ),
            _ => memory.simd.vectorize(
                #[inline(always)]
                || memory.forward(&self.trellis, pairs),
            ),
        }
    }

    /// Replaces `llrs` by the extrinsic LLRs, and sets the payload.
    pub fn decode(&mut self, plan: &Plan, llrs: &mut [Lanes<S>], counts: &mut Counts) {
        self.forward(llrs);
        let (memory, pairs) = (&mut self.memory, llrs.as_chunks_mut().0);
        match self.code {
            Code::PAPER => memory.simd.vectorize(
                #[inline(always)]
                || memory.backward(&PaperTrellis, plan, pairs, counts),
            ),
            _ => memory.simd.vectorize(
                #[inline(always)]
                || memory.backward(&self.trellis, plan, pairs, counts),
            ),
        }
    }
}

impl<S: Simd> Memory<S> {
    #[inline(always)]
    fn forward(&mut self, trellis: &impl Trellis, pairs: &[[Lanes<S>; 2]]) -> Lanes<S> {
        let states = trellis.states();
        at_frame_end(self.simd, &mut self.window_starts[..states]);
        for (window, pairs) in pairs.chunks(WINDOW).enumerate() {
            self.fill_window(trellis, window, pairs);
            self.window_starts[(window + 1) * states..][..states]
                .copy_from_slice(&self.alphas[pairs.len() * states..][..states]);
        }
        self.window_starts[self.window_starts.len() - states]
    }

    #[inline(always)]
    fn fill_window(&mut self, trellis: &impl Trellis, window: usize, pairs: &[[Lanes<S>; 2]]) {
        let states = trellis.states();
        let (mut alpha, later) = self.alphas.split_at_mut(states);
        alpha.copy_from_slice(&self.window_starts[window * states..][..states]);
        if let Ok(mut held) = <[Lanes<S>; 4]>::try_from(&*alpha) {
            // Four metrics fit in registers, so a step need not wait for the last one's stores.
            for (next, pair) in later.as_chunks_mut::<4>().0.iter_mut().zip(pairs) {
                trellis.forward(&{ held }, &gammas(self.simd, pair), &mut held);
                *next = held;
            }
            return;
        }
        for (next, pair) in later.chunks_exact_mut(states).zip(pairs) {
            trellis.forward(alpha, &gammas(self.simd, pair), next);
            alpha = next;
        }
    }

    #[inline(always)]
    fn backward(
        &mut self,
        trellis: &impl Trellis,
        plan: &Plan,
        pairs: &mut [[Lanes<S>; 2]],
        counts: &mut Counts,
    ) {
        let (simd, states) = (self.simd, trellis.states());
        let (mut narrow, certain) =
            (plan.extrinsic.on(simd), splat(simd, plan.extrinsic.format.raw_range().1));
        at_frame_end(simd, &mut self.betas[..states]);
        for (window, pairs) in pairs.chunks_mut(WINDOW).enumerate().rev() {
            self.fill_window(trellis, window, pairs);
            let (mut beta, mut earlier) = self.betas[..2 * states].split_at_mut(states);
            let bits = &mut self.bits[window * WINDOW..];
            for ((pair, bit), alpha) in pairs.iter_mut().zip(bits).zip(self.alphas.chunks_exact(states)).rev()
            {
                let ([p00, p01, p10, p11], [zero, one]) =
                    trellis.backward(alpha, &gammas(simd, pair), beta, earlier, splat(simd, i32::MIN));
                (beta, earlier) = (earlier, beta);
                pair[0] = extrinsic(p00.max(p01), p10.max(p11), pair[0], certain, &mut narrow);
                pair[1] = extrinsic(p00.max(p10), p01.max(p11), pair[1], certain, &mut narrow);
                *bit = one.simd_gt(zero).to_bitmask() as u16;
            }
            // The next window takes the newest metrics from where they began.
            if pairs.len() % 2 == 1 {
                earlier.copy_from_slice(beta);
            }
        }
        narrow.finish(counts);
    }
}

#[inline(always)]
fn at_frame_end<S: Simd>(simd: S, metrics: &mut [Lanes<S>]) {
    metrics.fill(splat(simd, UNREACHED));
    metrics[0] = splat(simd, 0);
}

#[inline(always)]
fn gammas<S: Simd>(simd: S, [first, second]: &[Lanes<S>; 2]) -> [Lanes<S>; 4] {
    let zero = splat(simd, 0);
    [zero, zero - *second, zero - *first, zero - *first - *second]
}

/// Whether a bit can be one depends on the trellis alone, so one lane speaks for all.
#[inline(always)]
fn extrinsic<S: Simd>(
    zero: Lanes<S>,
    one: Lanes<S>,
    input: Lanes<S>,
    certain: Lanes<S>,
    narrow: &mut LaneNarrower<S>,
) -> Lanes<S> {
    if one[0] < UNREACHED / 2 { certain } else { narrow.real(zero - one - input) }
}
