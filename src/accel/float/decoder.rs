//! The max-log BCJR decoder on butterflies.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};

use super::four_states::{FourStateDecoder, four_branch_metrics};
use crate::accel::butterflies::{AnyTrellis, Butterflies, FourStates, Score, Shape, with_shape};
use crate::air::Code;
use crate::blocks::bcjr::float::{Bcjr, CERTAIN, IMPOSSIBLE};

pub(crate) struct MaxLogDecoder {
    level: Level,
    code: Code,
    trellis: AnyTrellis,
    /// The forward metrics before each step, and after the last.
    alphas: Vec<f64>,
    four_states: FourStateDecoder,
}

impl MaxLogDecoder {
    pub fn new(level: Level, code: Code) -> Self {
        Self {
            level,
            code,
            trellis: AnyTrellis::new(code),
            alphas: Vec::new(),
            four_states: Default::default(),
        }
    }

    /// Replaces [`Bcjr::forward`] on each of the `passes`. It takes four of them at once.
    pub fn evidence(&self, passes: &[Vec<f64>]) -> impl Iterator<Item = f64> {
        let of_four = move |some: &[Vec<f64>]| {
            let four = std::array::from_fn(|lane| &some[lane % some.len()][..]);
            dispatch!(self.level, simd => with_shape!(&self.trellis, false, trellis => evidence_of_four(simd, trellis, four)))
        };
        passes.chunks(4).flat_map(of_four).take(passes.len())
    }

    /// Replaces [`Bcjr::decode`].
    pub fn decode(&mut self, Bcjr { extrinsic, bits, .. }: &mut Bcjr, llrs: &[f64]) {
        llrs.clone_into(extrinsic);
        match self.trellis.shape {
            Shape::FourStates(1) => {
                dispatch!(self.level, simd => self.four_states.decode(simd, FourStates::<1>, extrinsic, bits))
            }
            Shape::FourStates(2) => {
                dispatch!(self.level, simd => self.four_states.decode(simd, FourStates::<2>, extrinsic, bits))
            }
            _ => {
                with_shape!(&self.trellis, true, trellis => decode(trellis, &mut self.alphas, extrinsic, bits))
            }
        }
        bits.truncate(llrs.len() / 2 - self.code.memory());
    }
}

#[inline(always)]
fn evidence_of_four<S: Simd, T: Butterflies>(simd: S, trellis: T, llrs: [&[f64]; 4]) -> [f64; 4] {
    let mut alphas = [[f64x4::splat(simd, IMPOSSIBLE); 64]; 2];
    alphas[0][0] = f64x4::splat(simd, 0.0);
    let mut held = [alphas[0][0], alphas[0][1], alphas[0][2], alphas[0][3]];
    let [mut alpha, mut next] = alphas.each_mut();
    let [a, b, c, d] = llrs.map(|llrs| llrs.as_chunks::<2>().0);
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

/// Replaces `llrs` by the extrinsic ones, and gives each step's bit.
#[inline(never)]
fn decode(trellis: impl Butterflies, alphas: &mut Vec<f64>, llrs: &mut [f64], bits: &mut Vec<u8>) {
    let (states, pairs) = (trellis.states(), llrs.as_chunks_mut::<2>().0);
    let at_either_end: [f64; 64] = std::array::from_fn(|state| if state == 0 { 0.0 } else { IMPOSSIBLE });
    alphas.resize((pairs.len() + 1) * states, 0.0);
    alphas[..states].copy_from_slice(&at_either_end[..states]);
    trellis.run_forward(alphas, pairs.iter().map(branch_metrics));

    bits.resize(pairs.len(), 0);
    let mut betas = [at_either_end; 2];
    let [mut beta, mut earlier] = betas.each_mut().map(|metrics| &mut metrics[..states]);
    for (alpha, (pair, bit)) in alphas.chunks_exact(states).zip(pairs.iter_mut().zip(bits)).rev() {
        let best = trellis.backward(alpha, &branch_metrics(pair), beta, earlier, IMPOSSIBLE);
        (beta, earlier) = (earlier, beta);
        for (llr, [zero, one]) in pair.iter_mut().zip(best.by_coded_bit()) {
            *llr = (zero - one - *llr).min(CERTAIN);
        }
        *bit = u8::from(best.by_input[1] > best.by_input[0]);
    }
}

/// Of each pair of coded bits: minus the |LLR| of each bit that it contradicts.
#[inline(always)]
fn branch_metrics(llrs: &[f64; 2]) -> [f64; 4] {
    let [first, second] = llrs.map(|llr| [-(-llr).larger(0.0), -llr.larger(0.0)]);
    [first[0] + second[0], first[0] + second[1], first[1] + second[0], first[1] + second[1]]
}
