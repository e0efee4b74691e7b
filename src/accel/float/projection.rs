//! The projection of an estimate on the channels that the receiver allows.

use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x2, f64x8};
use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::blocks::estimator::basis::Basis;
use crate::simd::Aligned;

pub(super) enum Projection {
    /// The first outputs of an inverse DFT, then their DFT.
    Dft { forward: Arc<dyn Fft<f64>>, inverse: Arc<dyn Fft<f64>>, scratch: Vec<Complex64> },
    /// A span of delays, or so few taps that their sums are quicker than FFTs.
    Columns(Columns),
}

impl Projection {
    pub fn new(level: Level, basis: &Basis<Complex64>) -> Self {
        let size = basis.values.len();
        if !basis.is_dft || 2 * basis.taps <= size.ilog2() as usize {
            let gains =
                [basis.analysis_exponent, basis.synthesis_exponent].map(|power| libm::exp2(power.into()));
            return Self::Columns(Columns::new(level, &basis.rows(), basis.taps, gains));
        }
        let mut planner = FftPlanner::new();
        let (forward, inverse) = (planner.plan_fft_forward(size), planner.plan_fft_inverse(size));
        let scratch = forward.get_inplace_scratch_len().max(inverse.get_inplace_scratch_len());
        Self::Dft { forward, inverse, scratch: vec![Complex64::ZERO; scratch] }
    }

    pub fn run(&mut self, channel: &mut [Complex64], taps: &mut [Complex64]) {
        match self {
            Self::Dft { forward, inverse, scratch } => {
                inverse.process_with_scratch(channel, scratch);
                for (tap, sum) in taps.iter_mut().zip(&*channel) {
                    *tap = sum / channel.len() as f64;
                }
                channel.fill(Complex64::ZERO);
                channel[..taps.len()].copy_from_slice(taps);
                forward.process_with_scratch(channel, scratch);
            }
            Self::Columns(columns) => {
                columns.analyse(channel, taps);
                columns.synthesise(taps, channel);
            }
        }
    }
}

/// A sum is split into this many partial sums, so that it vectorises and yet is the same on every CPU.
const PARTIAL_SUMS: usize = 4;
/// The parts of so many neighbouring values.
type Chunk = [f64; 2 * PARTIAL_SUMS];

/// A basis, column by column.
pub(crate) struct Columns {
    level: Level,
    values: Vec<Aligned<Chunk>>,
    /// The vector at work, which is as long as a column.
    vector: Vec<Aligned<Chunk>>,
    analysis_gain: f64,
    synthesis_gain: f64,
}

impl Columns {
    /// `rows` has a subcarrier's taps together.
    pub fn new(
        level: Level,
        rows: &[Complex64],
        taps: usize,
        [analysis_gain, synthesis_gain]: [f64; 2],
    ) -> Self {
        let vector = vec![Aligned::default(); (rows.len() / taps).div_ceil(PARTIAL_SUMS)];
        let mut values = vec![Aligned::default(); taps * vector.len()];
        for (tap, column) in values.chunks_mut(vector.len()).enumerate() {
            fill(column, &rows[tap..].iter().step_by(taps).copied().collect::<Vec<_>>());
        }
        Self { level, values, vector, analysis_gain, synthesis_gain }
    }

    pub fn analyse(&mut self, channel: &[Complex64], taps: &mut [Complex64]) {
        fill(&mut self.vector, channel);
        for (tap, column) in taps.iter_mut().zip(self.values.chunks(self.vector.len())) {
            *tap =
                dispatch!(self.level, simd => inner_product(simd, &self.vector, column)) * self.analysis_gain;
        }
    }

    fn synthesise(&mut self, taps: &[Complex64], channel: &mut [Complex64]) {
        self.vector.fill(Aligned::default());
        for (tap, column) in taps.iter().zip(self.values.chunks(self.vector.len())) {
            dispatch!(self.level, simd => add_multiple(simd, tap * self.synthesis_gain, column, &mut self.vector));
        }
        let (whole, rest) = cast_slice_mut(channel).as_chunks_mut();
        whole.iter_mut().zip(&self.vector).for_each(|(parts, chunks)| *parts = chunks.0);
        rest.copy_from_slice(&self.vector[self.vector.len() - 1].0[..rest.len()]);
    }
}

fn fill(chunks: &mut [Aligned<Chunk>], values: &[Complex64]) {
    let (whole, rest) = cast_slice(values).as_chunks();
    chunks.iter_mut().zip(whole).for_each(|(chunks, &parts)| chunks.0 = parts);
    chunks[chunks.len() - 1].0[..rest.len()].copy_from_slice(rest);
}

#[inline(always)]
fn inner_product<S: Simd>(simd: S, vector: &[Aligned<Chunk>], column: &[Aligned<Chunk>]) -> Complex64 {
    let (mut alike, mut crossed) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 0.0));
    for (own, other) in vector.iter().zip(column) {
        let (own, other) = (f64x8::simd_from(simd, own.0), f64x8::simd_from(simd, other.0));
        alike += own * other;
        crossed += own.slide_within_blocks::<1>(own) * other;
    }
    let partial =
        |k: usize| Complex64::new(alike[2 * k] + alike[2 * k + 1], crossed[2 * k] - crossed[2 * k + 1]);
    (partial(0) + partial(1)) + (partial(2) + partial(3))
}

#[inline(always)]
fn add_multiple<S: Simd>(simd: S, factor: Complex64, column: &[Aligned<Chunk>], sums: &mut [Aligned<Chunk>]) {
    let across = f64x8::block_splat(f64x2::simd_from(simd, [-factor.im, factor.im]));
    for (sum, own) in sums.iter_mut().zip(column) {
        let own = f64x8::simd_from(simd, own.0);
        sum.0 = (f64x8::simd_from(simd, sum.0)
            + (own * factor.re + own.slide_within_blocks::<1>(own) * across))
            .into();
    }
}
