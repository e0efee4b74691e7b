//! The BCJR decoder, max-log or exact. Doubles have the range to go without normalisation.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};

use crate::accel::butterflies::{AnyTrellis, Best, Butterflies, FourStates, Shape, with_shape};
use crate::accel::float::four_states::FourStateDecoder;
use crate::accel::float::math::{CERTAIN, IMPOSSIBLE, four_branch_metrics, log_sum};
use crate::air::Code;
use crate::config::FloatDecoding;

pub(crate) struct Bcjr {
    code: Code,
    decoding: FloatDecoding,
    trellis: AnyTrellis,
    /// The two coded bits, as a number, for each register value `input·states + from`.
    labels: Vec<usize>,
    /// The metrics before each step, and after the last.
    alphas: Vec<f64>,
    /// Each step's ln P of each label.
    gammas: Vec<[f64; 4]>,
    four_states: FourStateDecoder,
    pub extrinsic: Vec<f64>,
    pub bits: Vec<u8>,
}

impl Bcjr {
    pub fn new(code: Code, decoding: FloatDecoding) -> Self {
        Self {
            code,
            decoding,
            trellis: AnyTrellis::new(code),
            labels: code.labels(),
            alphas: Vec::new(),
            gammas: Vec::new(),
            four_states: FourStateDecoder::default(),
            extrinsic: Vec::new(),
            bits: Vec::new(),
        }
    }

    /// Runs the forward recursion, and gives the evidence: ln P(the bits form a codeword).
    pub fn forward(&mut self, llrs: &[f64]) -> f64 {
        let (states, pairs) = (self.code.states(), llrs.as_chunks().0);
        self.alphas.resize((pairs.len() + 1) * states, 0.0);
        self.alphas[..states].copy_from_slice(&at_frame_end()[..states]);
        self.gammas.clear();
        match self.decoding {
            FloatDecoding::MaxLog => {
                self.gammas.extend(pairs.iter().map(branch_metrics::<false>));
                with_shape!(&self.trellis, true, trellis => forward(trellis, &self.gammas, &mut self.alphas));
            }
            FloatDecoding::LogMap => {
                self.gammas.extend(pairs.iter().map(branch_metrics::<true>));
                Exact { labels: &self.labels }.run_forward(&mut self.alphas, &self.gammas);
            }
        }
        self.alphas[pairs.len() * states]
    }

    /// What `forward` gives for each of four frames of LLRs, which it takes side by side. Only for max-log decoding.
    pub fn evidence_of_four(&self, level: Level, llrs: &[Vec<f64>; 4]) -> [f64; 4] {
        dispatch!(level, simd => with_shape!(&self.trellis, false, trellis => evidence_of_four(simd, trellis, llrs)))
    }

    /// Sets the coded bits' extrinsic LLRs and the payload.
    pub fn decode(&mut self, llrs: &[f64]) {
        self.extrinsic.clear();
        self.extrinsic.extend_from_slice(llrs);
        match (self.decoding, self.trellis.shape) {
            (FloatDecoding::MaxLog, Shape::FourStates(1)) => self.decode_four_states(FourStates::<1>),
            (FloatDecoding::MaxLog, Shape::FourStates(2)) => self.decode_four_states(FourStates::<2>),
            _ => self.decode_step_by_step(llrs),
        }
        self.bits.truncate(llrs.len() / 2 - self.code.memory());
    }

    fn decode_four_states(&mut self, trellis: impl Butterflies) {
        let Self { four_states, extrinsic, bits, .. } = self;
        dispatch!(crate::simd::level(), simd => four_states.decode(simd, trellis, extrinsic, bits));
    }

    fn decode_step_by_step(&mut self, llrs: &[f64]) {
        self.forward(llrs);
        self.bits.resize(llrs.len() / 2, 0);
        let Self { alphas, gammas, extrinsic, bits, .. } = self;
        match self.decoding {
            FloatDecoding::MaxLog => {
                with_shape!(&self.trellis, true, trellis => backward(trellis, alphas, gammas, extrinsic, bits));
            }
            FloatDecoding::LogMap => {
                backward(Exact { labels: &self.labels }, alphas, gammas, extrinsic, bits)
            }
        }
    }
}

/// One step of the backward recursion, with one way to add probabilities.
trait Steps {
    const IS_EXACT: bool;
    fn states(&self) -> usize;
    fn backward(&self, alpha: &[f64], gammas: &[f64; 4], beta: &[f64], earlier: &mut [f64]) -> Best<f64>;
}

impl<T: Butterflies> Steps for T {
    const IS_EXACT: bool = false;

    #[inline(always)]
    fn states(&self) -> usize {
        Butterflies::states(self)
    }

    #[inline(always)]
    fn backward(&self, alpha: &[f64], gammas: &[f64; 4], beta: &[f64], earlier: &mut [f64]) -> Best<f64> {
        Butterflies::backward(self, alpha, gammas, beta, earlier, IMPOSSIBLE)
    }
}

struct Exact<'a> {
    labels: &'a [usize],
}

impl Exact<'_> {
    fn run_forward(&self, alphas: &mut [f64], gammas: &[[f64; 4]]) {
        let (mut alpha, later) = alphas.split_at_mut(self.states());
        for (next, gammas) in later.chunks_exact_mut(self.states()).zip(gammas) {
            let through =
                |register: usize| alpha[register & (alpha.len() - 1)] + gammas[self.labels[register]];
            for (to, next) in next.iter_mut().enumerate() {
                *next = log_sum::<true>(through(2 * to), through(2 * to + 1));
            }
            alpha = next;
        }
    }
}

impl Steps for Exact<'_> {
    const IS_EXACT: bool = true;

    fn states(&self) -> usize {
        self.labels.len() / 2
    }

    fn backward(&self, alpha: &[f64], gammas: &[f64; 4], beta: &[f64], earlier: &mut [f64]) -> Best<f64> {
        let sum = log_sum::<true>;
        let (mut by_input, mut by_label) = ([IMPOSSIBLE; 2], [IMPOSSIBLE; 4]);
        for (from, earlier) in earlier.iter_mut().enumerate() {
            let mut onward = [0.0; 2];
            for (input, onward) in onward.iter_mut().enumerate() {
                let register = input * alpha.len() + from;
                let label = self.labels[register];
                *onward = beta[register / 2] + gammas[label];
                by_input[input] = sum(by_input[input], alpha[from] + *onward);
                by_label[label] = sum(by_label[label], alpha[from] + *onward);
            }
            *earlier = sum(onward[0], onward[1]);
        }
        Best { by_label, by_input }
    }
}

fn at_frame_end() -> [f64; 64] {
    std::array::from_fn(|state| if state == 0 { 0.0 } else { IMPOSSIBLE })
}

#[inline(never)]
fn forward(trellis: impl Butterflies, gammas: &[[f64; 4]], alphas: &mut [f64]) {
    trellis.run_forward(alphas, gammas.iter().copied());
}

#[inline(always)]
fn evidence_of_four<S: Simd, T: Butterflies>(simd: S, trellis: T, llrs: &[Vec<f64>; 4]) -> [f64; 4] {
    let mut alphas = [[f64x4::splat(simd, IMPOSSIBLE); 64]; 2];
    alphas[0][0] = f64x4::splat(simd, 0.0);
    let mut held = [alphas[0][0], alphas[0][1], alphas[0][2], alphas[0][3]];
    let [mut alpha, mut next] = alphas.each_mut();
    let [a, b, c, d] = llrs.each_ref().map(|llrs| llrs.as_chunks::<2>().0);
    for ((a, b), (c, d)) in a.iter().zip(b).zip(c.iter().zip(d)) {
        let first = f64x4::simd_from(simd, [a[0], b[0], c[0], d[0]]);
        let second = f64x4::simd_from(simd, [a[1], b[1], c[1], d[1]]);
        let gammas = four_branch_metrics(first, second);
        if T::HAS_FOUR_STATES {
            trellis.forward(&{ held }, &gammas, &mut held);
        } else {
            trellis.forward(alpha, &gammas, next);
            (alpha, next) = (next, alpha);
        }
    }
    if T::HAS_FOUR_STATES { held[0] } else { alpha[0] }.into()
}

/// Replaces `llrs` by the extrinsic ones.
#[inline(never)]
fn backward<T: Steps>(trellis: T, alphas: &[f64], gammas: &[[f64; 4]], llrs: &mut [f64], bits: &mut [u8]) {
    let (states, sum) = (trellis.states(), if T::IS_EXACT { log_sum::<true> } else { log_sum::<false> });
    let mut betas = [at_frame_end(); 2];
    let [mut beta, mut earlier] = betas.each_mut().map(|metrics| &mut metrics[..states]);

    let outputs = llrs.as_chunks_mut::<2>().0.iter_mut().zip(bits);
    for ((alpha, gammas), (pair, bit)) in alphas.chunks_exact(states).zip(gammas).zip(outputs).rev() {
        let best = trellis.backward(alpha, gammas, beta, earlier);
        (beta, earlier) = (earlier, beta);
        let [p00, p01, p10, p11] = best.by_label;
        let ratios = [sum(p00, p01) - sum(p10, p11), sum(p00, p10) - sum(p01, p11)];
        for (llr, ratio) in pair.iter_mut().zip(ratios) {
            *llr = if ratio - *llr < CERTAIN { ratio - *llr } else { CERTAIN };
        }
        *bit = u8::from(best.by_input[1] > best.by_input[0]);
    }
}

/// ln P of each pair of coded bits. In max-log form, minus the |LLR| of each bit contradicted.
#[inline(always)]
fn branch_metrics<const EXACT: bool>(llrs: &[f64; 2]) -> [f64; 4] {
    let first = [-log_sum::<EXACT>(0.0, -llrs[0]), -log_sum::<EXACT>(0.0, llrs[0])];
    let second = [-log_sum::<EXACT>(0.0, -llrs[1]), -log_sum::<EXACT>(0.0, llrs[1])];
    [first[0] + second[0], first[0] + second[1], first[1] + second[0], first[1] + second[1]]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Settings;

    #[test]
    fn four_steps_at_once_equal_one_at_a_time_whatever_the_last_block_holds() {
        for (generators, steps) in
            ["5,7", "7,5"].into_iter().flat_map(|code| (3..12).map(move |steps| (code, steps)))
        {
            let code = Settings::of(&format!("link.generators={generators}")).link.code;
            let llrs: Vec<f64> = (0..2 * steps).map(|k| 4.0 * libm::sin(f64::from(k * k + 1))).collect();
            let mut at_once = Bcjr::new(code, FloatDecoding::MaxLog);
            at_once.decode(&llrs);
            let mut one_at_a_time = Bcjr::new(code, FloatDecoding::MaxLog);
            one_at_a_time.extrinsic.clone_from(&llrs);
            one_at_a_time.decode_step_by_step(&llrs);

            assert_eq!(at_once.extrinsic, one_at_a_time.extrinsic, "{generators}, {steps} steps");
            assert_eq!(at_once.bits, one_at_a_time.bits[..steps as usize - 2]);
        }
    }
}
