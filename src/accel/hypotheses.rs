//! The max-log forward recursion for 16 hypotheses at once, which the float model and the fast engine use.

use std::ops::Add;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, i16x16, i32x16};

use crate::air::{Code, Constellation, LinkConfig};
use crate::blocks::phase_select::segments::{Hypotheses, Scorer};
use crate::config::MAX_SEGMENTS;

/// The lanes are this many rotations of the run, times as many of the rest.
const SIDE: usize = 4;
const LANES: usize = SIDE * SIDE;
/// Those of the code (5,7). Known when compiling, they keep the branch metrics in registers.
const PAPER_LABELS: [usize; 8] = [0, 3, 1, 2, 3, 0, 2, 1];
/// A shuffle picks from so many bytes.
const BLOCK_BYTES: usize = 16;
/// A step reads no further than this from its first LLR.
const REACH: usize = 64;
/// The steps from one normalisation to the next.
const WINDOW: usize = 48;

pub(crate) trait Metric: Copy {
    type Lanes<S: Simd>: SimdBase<S, Element = Self>;
    /// A whole frame's evidence.
    type Total: Copy + Default + PartialOrd + From<Self> + Add<Output = Self::Total>;
    const ZERO: Self;
    const ONE: Self;
    /// Below every path, with room to fall further.
    const UNREACHED: Self;
}

/// Clipped LLRs add up to some thousands, so single precision leaves errors near 0.001.
impl Metric for f32 {
    type Lanes<S: Simd> = f32x16<S>;
    type Total = f32;
    /// Only adding this zero can be left out.
    const ZERO: Self = -0.0;
    const ONE: Self = 1.0;
    const UNREACHED: Self = -1e30;
}

impl Metric for i32 {
    type Lanes<S: Simd> = i32x16<S>;
    type Total = i64;
    const ZERO: Self = 0;
    const ONE: Self = 1;
    const UNREACHED: Self = -(1 << 30);
}

impl Metric for i16 {
    type Lanes<S: Simd> = i16x16<S>;
    type Total = i64;
    const ZERO: Self = 0;
    const ONE: Self = 1;
    const UNREACHED: Self = -(1 << 14);
}

pub(crate) struct PairForward<T> {
    level: Level,
    code: Code,
    labels: Vec<usize>,
    ambiguities: usize,
    /// Each coded bit's LLR under each rotation. If one shuffle cannot reach them all, they go round
    /// until any [`SIDE`] of them lie side by side.
    llrs: Vec<T>,
    stride: usize,
    /// Each coded bit's segment.
    pub segments: Vec<u8>,
}

impl PairForward<i16> {
    /// A window moves a metric by 96 LLRs at most, and it starts within 12 of zero.
    pub const MOST_SHORT_LLR: i32 = 256;
}

impl<T: Metric> PairForward<T> {
    const BLOCK: usize = BLOCK_BYTES / size_of::<T>();

    pub fn new(level: Level, link: &LinkConfig) -> Self {
        Self::over(level, link, link.codeword_bits())
    }

    /// For the first `coded_bits` alone.
    pub fn over(level: Level, link: &LinkConfig, coded_bits: usize) -> Self {
        let stride =
            if link.ambiguities() <= Self::BLOCK { link.ambiguities() } else { link.ambiguities() + SIDE };
        Self {
            level,
            code: link.code,
            labels: link.code.labels(),
            ambiguities: link.ambiguities(),
            llrs: vec![T::ZERO; coded_bits * stride + REACH],
            stride,
            segments: vec![0; coded_bits],
        }
    }

    /// Takes one rotation's clipped LLRs, in the code's order from `first_bit` on.
    #[inline(always)]
    pub fn load(&mut self, rotation: usize, first_bit: usize, llrs: impl Iterator<Item = T> + Clone) {
        for place in (rotation..self.stride).step_by(self.ambiguities) {
            for (own, llr) in
                self.llrs[first_bit * self.stride..].chunks_exact_mut(self.stride).zip(llrs.clone())
            {
                own[place] = llr;
            }
        }
    }

    /// The evidence of the hypotheses that rotate the run by `more[0]` and up, and the rest by `more[1]` and up.
    fn block(&self, hypotheses: &Hypotheses, more: [usize; 2]) -> [T::Total; LANES] {
        macro_rules! for_states {
            ($($states:literal)*) => {
                match self.code.states() {
                    _ if self.labels == PAPER_LABELS => {
                        dispatch!(self.level, simd => self.recursion::<_, 4>(simd, &PAPER_LABELS, hypotheses, more))
                    }
                    $($states => {
                        dispatch!(self.level, simd => self.recursion::<_, $states>(simd, &self.labels, hypotheses, more))
                    })*
                    _ => unreachable!("codes have constraint lengths 2 to 7"),
                }
            };
        }
        for_states!(2 4 8 16 32 64)
    }

    /// The run's bits take one LLR to each group of lanes, and the other bits all of them in turn.
    #[inline(never)]
    fn choices<S: Simd>(
        &self,
        simd: S,
        hypotheses: &Hypotheses,
        more: [usize; 2],
    ) -> [Choice<S, T>; MAX_SEGMENTS] {
        let choice = |segment: usize| {
            let own = hypotheses.rotations.get(segment).unwrap_or(&0);
            let is_in_run = hypotheses.run.contains(&segment);
            let rotation = own + more[usize::from(!is_in_run)];
            let first = if self.stride == self.ambiguities { 0 } else { rotation % self.ambiguities };
            let source = |byte: usize| {
                let lane = byte / size_of::<T>();
                let further = if is_in_run { lane / SIDE } else { lane % SIDE };
                let place = (rotation - first + further) & (self.ambiguities - 1);
                (place * size_of::<T>() + byte % size_of::<T>()) as u8
            };
            Choice { first, shuffle: SimdBase::from_fn(simd, source) }
        };
        std::array::from_fn(choice)
    }

    #[inline(always)]
    fn recursion<S: Simd, const STATES: usize>(
        &self,
        simd: S,
        labels: &[usize],
        hypotheses: &Hypotheses,
        more: [usize; 2],
    ) -> [T::Total; LANES] {
        let choices = self.choices(simd, hypotheses, more);
        let labels = &labels[..2 * STATES];
        let zero = T::Lanes::splat(simd, T::ZERO);
        let mut alphas = [T::Lanes::splat(simd, T::UNREACHED); STATES];
        alphas[0] = zero;
        let mut evidence = [T::Total::default(); LANES];
        let (mut rest, stride) = (&self.llrs[..], self.stride % 16);
        for window in self.segments.as_chunks::<2>().0.chunks(WINDOW) {
            let mut most = zero;
            for segments in window {
                // The remainders change nothing, but spare the checks of bounds.
                let llrs = &rest[..REACH];
                rest = &rest[2 * stride..];
                let first = choices[usize::from(segments[0]) % MAX_SEGMENTS].spread(simd, llrs);
                let second = choices[usize::from(segments[1]) % MAX_SEGMENTS].spread(simd, &llrs[stride..]);
                // A branch costs the |LLR| of each bit that it contradicts, which is what it earns less the most.
                most += first.max(zero) + second.max(zero);
                let gammas = [first + second, first, second, zero];
                let earlier = alphas;
                for (to, alpha) in alphas.iter_mut().enumerate() {
                    let [even, odd] = [2 * to, 2 * to + 1];
                    *alpha = (earlier[even % STATES] + gammas[labels[even] % 4])
                        .max(earlier[odd % STATES] + gammas[labels[odd] % 4]);
                }
            }
            let offset = alphas[0];
            for alpha in &mut alphas {
                *alpha -= offset;
            }
            for (total, &part) in evidence.iter_mut().zip((offset - most).as_slice()) {
                *total = *total + part.into();
            }
        }
        evidence
    }
}

impl<T: Metric> Scorer<T::Total> for &PairForward<T> {
    fn weigh(&mut self, hypotheses: &Hypotheses) -> Vec<T::Total> {
        let ambiguities = self.ambiguities;
        let side = ambiguities.min(SIDE);
        let mut evidence = vec![T::Total::default(); ambiguities * ambiguities];
        for run in (0..ambiguities).step_by(SIDE) {
            for rest in (0..ambiguities).step_by(SIDE) {
                let block = self.block(hypotheses, [run, rest]);
                for (row, lanes) in block.chunks(SIDE).take(side).enumerate() {
                    evidence[(run + row) * ambiguities + rest..][..side].copy_from_slice(&lanes[..side]);
                }
            }
        }
        evidence
    }
}

/// Which of its LLRs a segment's bit puts on each lane.
struct Choice<S: Simd, T: Metric> {
    first: usize,
    shuffle: <T::Lanes<S> as Bytes>::Bytes,
}

impl<S: Simd, T: Metric> Choice<S, T> {
    #[inline(always)]
    fn spread(&self, simd: S, llrs: &[T]) -> T::Lanes<S> {
        let first = if PairForward::<T>::BLOCK >= Constellation::MAX_PSK_ORDER {
            0
        } else {
            self.first % Constellation::MAX_PSK_ORDER
        };
        let own = SimdBase::from_slice(simd, &llrs[first..first + PairForward::<T>::BLOCK]);
        T::Lanes::block_splat(own).swizzle_dyn_within_blocks(self.shuffle)
    }
}
