//! The max-log BCJR decoder, for a whole batch at once.
//!
//! The specification's results are those of unbounded integers, so this one takes the shortest
//! way to them: a branch costs the LLRs of its one bits, and metrics are normalised once a window.

use fearless_simd::prelude::*;

use super::lanes::{Ints, MAX_LANES};
use super::plan::DecoderPlan;
use super::quantizer::{Counts, LaneQuantizer, specialised};
use crate::accel::butterflies::{AnyTrellis, Butterflies, Score, with_shape};
use crate::air::Code;

/// One word of each frame of the batch.
pub(super) trait Row<S: Simd>: Ints<S> + Score {}
impl<S: Simd, V: Ints<S> + Score> Row<S> for V {}

/// Only each window's first forward metrics are kept. Computing the rest a second time is faster
/// than fetching them from beyond the nearest caches.
pub(super) struct Bcjr<S: Simd, V> {
    simd: S,
    trellis: AnyTrellis,
    plan: DecoderPlan,
    /// The metrics before each step of a window, and after the last.
    alphas: Vec<V>,
    window_starts: Vec<V>,
    betas: Vec<V>,
    /// For each step, which of its coded bits are zero in every codeword.
    never_one: Vec<[bool; 2]>,
    /// In the code's order. `decode` replaces them by the extrinsic LLRs.
    pub llrs: Vec<V>,
    /// Each step's decisions, a bit to a frame.
    pub bits: Vec<u16>,
}

impl<S: Simd, V: Row<S>> Bcjr<S, V> {
    pub fn new(simd: S, code: Code, steps: usize, plan: DecoderPlan) -> Self {
        let rows = |count: usize| vec![V::all(simd, 0); count];
        Self {
            simd,
            trellis: AnyTrellis::new(code),
            plan,
            alphas: rows((plan.window + 1) * code.states()),
            window_starts: rows(steps.div_ceil(plan.window) * code.states()),
            betas: rows(2 * code.states()),
            never_one: (0..steps).map(|step| never_one(code, step, steps)).collect(),
            llrs: rows(2 * steps),
            bits: vec![0; steps],
        }
    }

    /// The best codeword's metric, less that of the hard decisions.
    pub fn evidence(&mut self) -> [i64; MAX_LANES] {
        let (simd, mut evidence) = (self.simd, [0; MAX_LANES]);
        simd.vectorize(
            #[inline(always)]
            || {
                at_frame_end(&mut self.alphas[..self.trellis.states()], self.plan);
                for first in (0..self.bits.len()).step_by(self.plan.window) {
                    let mut gain = self.pass_window(first);
                    for llr in self.llrs[2 * first..].iter().take(2 * self.plan.window) {
                        gain += llr.min(V::all(simd, 0));
                    }
                    for (total, &gain) in evidence.iter_mut().zip(gain.as_slice()) {
                        *total += i64::from(Into::<i32>::into(gain));
                    }
                }
            },
        );
        evidence
    }

    pub fn decode(&mut self, counts: &mut Counts) {
        let states = self.trellis.states();
        let windows = (0..self.bits.len()).step_by(self.plan.window).enumerate();
        self.simd.vectorize(
            #[inline(always)]
            || {
                at_frame_end(&mut self.alphas[..states], self.plan);
                for (window, first) in windows.clone() {
                    self.window_starts[window * states..][..states].copy_from_slice(&self.alphas[..states]);
                    self.pass_window(first);
                }
                at_frame_end(&mut self.betas[..states], self.plan);
                for (window, first) in windows.rev() {
                    self.alphas[..states].copy_from_slice(&self.window_starts[window * states..][..states]);
                    let steps = self.fill_window(first);
                    self.go_back(first..first + steps, counts);
                    let offset = self.betas[0];
                    for beta in &mut self.betas[..states] {
                        *beta -= offset;
                    }
                }
            },
        );
    }

    /// Leaves the next window's first metrics, normalised, and gives what that took off.
    #[inline(always)]
    fn pass_window(&mut self, first: usize) -> V {
        let states = self.trellis.states();
        let steps = self.fill_window(first);
        let (start, end) = self.alphas.split_at_mut(steps * states);
        for (start, &alpha) in start.iter_mut().zip(&end[..states]) {
            *start = alpha - end[0];
        }
        end[0]
    }

    /// Gives the window's length.
    #[inline(never)]
    fn fill_window(&mut self, first: usize) -> usize {
        let pairs = &self.llrs.as_chunks().0[first..];
        let pairs = &pairs[..pairs.len().min(self.plan.window)];
        with_shape!(&self.trellis, V::WIDTH == 16, trellis => self.simd.vectorize(
            #[inline(always)]
            || trellis.run_forward(&mut self.alphas, pairs.iter().map(gammas)),
        ));
        pairs.len()
    }

    #[inline(never)]
    fn go_back(&mut self, steps: std::ops::Range<usize>, counts: &mut Counts) {
        let window = Window {
            alphas: &self.alphas,
            never_one: &self.never_one[steps.clone()],
            pairs: &mut self.llrs.as_chunks_mut().0[steps.clone()],
            bits: &mut self.bits[steps],
        };
        let extrinsic = self.plan.extrinsic;
        let is_ordinary = V::WIDTH == 16
            && extrinsic.is_plain()
            && !window.never_one.iter().fold(false, |any, bits| any | bits[0] | bits[1]);
        with_shape!(&self.trellis, V::WIDTH == 16, trellis => specialised!(self.simd, is_ordinary, known => {
            let output = Output {
                quantizer: extrinsic.on_vectors(self.simd).knowing(known),
                certain: (!known).then_some(V::all(self.simd, extrinsic.format.raw_range().1)),
            };
            backward(trellis, window, &mut self.betas, output).finish(counts);
        }));
    }
}

struct Output<S: Simd, V> {
    quantizer: LaneQuantizer<S, V>,
    /// The extrinsic of a bit that is never one, unless the window is known to have none.
    certain: Option<V>,
}

impl<S: Simd, V: Row<S>> Output<S, V> {
    #[inline(always)]
    fn extrinsic(&mut self, [zero, one]: [V; 2], input: V, is_never_one: bool) -> V {
        match self.certain {
            Some(certain) if is_never_one => certain,
            _ => self.quantizer.real(zero - one - input),
        }
    }
}

struct Window<'a, V> {
    alphas: &'a [V],
    never_one: &'a [[bool; 2]],
    pairs: &'a mut [[V; 2]],
    bits: &'a mut [u16],
}

/// `betas` is twice the states long, and has the newest metrics first, before and after.
#[inline(always)]
fn backward<S: Simd, V: Row<S>, T: Butterflies>(
    trellis: T,
    Window { alphas, never_one, pairs, bits }: Window<V>,
    betas: &mut [V],
    mut output: Output<S, V>,
) -> LaneQuantizer<S, V> {
    let (simd, states, steps) = (betas[0].token(), trellis.states(), pairs.len());
    let none = V::all(simd, -1 << (V::WIDTH - 1));
    let mut held = [betas[0], betas[1], betas[2], betas[3]];
    let (mut beta, mut earlier) = betas[..2 * states].split_at_mut(states);

    let inputs = alphas.chunks_exact(states).zip(never_one);
    for ((alpha, never_one), (pair, bit)) in inputs.zip(pairs.iter_mut().zip(bits)).rev() {
        let gammas = gammas(pair);
        let best;
        if T::HAS_FOUR_STATES {
            best = trellis.backward(alpha, &gammas, &{ held }, &mut held, none);
        } else {
            best = trellis.backward(alpha, &gammas, beta, earlier, none);
            (beta, earlier) = (earlier, beta);
        }
        let [first, second] = best.by_coded_bit();
        pair[0] = output.extrinsic(first, pair[0], never_one[0]);
        pair[1] = output.extrinsic(second, pair[1], never_one[1]);
        *bit = best.by_input[1].simd_gt(best.by_input[0]).to_bitmask() as u16;
    }

    if T::HAS_FOUR_STATES {
        beta.copy_from_slice(&held);
    } else if steps % 2 == 1 {
        earlier.copy_from_slice(beta);
    }
    output.quantizer
}

#[inline(always)]
fn at_frame_end<S: Simd, V: Row<S>>(metrics: &mut [V], plan: DecoderPlan) {
    let simd = metrics[0].token();
    metrics.fill(V::all(simd, plan.unreached));
    metrics[0] = V::all(simd, 0);
}

#[inline(always)]
fn gammas<S: Simd, V: Row<S>>(&[first, second]: &[V; 2]) -> [V; 4] {
    let zero = V::all(first.token(), 0);
    [zero, zero - second, zero - first, zero - first - second]
}

/// Near a frame's ends, a generator may tap nothing but the zeros before the payload and after it.
fn never_one(code: Code, step: usize, steps: usize) -> [bool; 2] {
    let memory = code.memory();
    let is_payload = |age: &usize| (*age..steps - memory + age).contains(&step);
    let register: usize = (0..=memory).filter(is_payload).map(|age| 1 << (memory - age)).sum();
    code.generators.map(|generator| generator & register == 0)
}
