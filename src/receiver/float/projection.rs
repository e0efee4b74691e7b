//! The projection of an estimate on the channels that the receiver allows.

use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::config::Settings;
use crate::number::unit_root;
use crate::receiver::span::SpanBasis;
use crate::simd::Aligned;

pub(super) enum Projection {
    /// The first outputs of an inverse DFT, then their DFT.
    Dft { forward: Arc<dyn Fft<f64>>, inverse: Arc<dyn Fft<f64>>, scratch: Vec<Complex64> },
    /// A span of delays, or so few taps that their sums are quicker than FFTs.
    Columns(Columns),
}

impl Projection {
    pub fn new(settings: &Settings) -> Self {
        if let Some(basis) = SpanBasis::of(settings) {
            let gains =
                [basis.analysis_exponent, basis.synthesis_exponent].map(|power| libm::exp2(power.into()));
            return Self::Columns(Columns::new(&basis.rows, basis.taps, gains));
        }
        let (size, taps) = (settings.link.fft_size, settings.taps());
        if 2 * taps <= size.ilog2() as usize {
            let factor = |place: usize| unit_root(place / taps * (place % taps), size).conj();
            let rows: Vec<_> = (0..size * taps).map(factor).collect();
            return Self::Columns(Columns::new(&rows, taps, [1.0 / size as f64, 1.0]));
        }
        let mut planner = FftPlanner::new();
        let forward = planner.plan_fft_forward(settings.link.fft_size);
        let inverse = planner.plan_fft_inverse(settings.link.fft_size);
        let scratch = forward.get_inplace_scratch_len().max(inverse.get_inplace_scratch_len());
        Self::Dft { forward, inverse, scratch: vec![Complex64::ZERO; scratch] }
    }

    /// `channel` comes as the sum over so many `symbols`, and leaves as the projected mean.
    pub fn run(&mut self, channel: &mut [Complex64], symbols: usize, taps: &mut [Complex64]) {
        match self {
            Self::Dft { forward, inverse, scratch } => {
                inverse.process_with_scratch(channel, scratch);
                for (tap, sum) in taps.iter_mut().zip(&*channel) {
                    *tap = sum / (symbols * channel.len()) as f64;
                }
                channel.fill(Complex64::ZERO);
                channel[..taps.len()].copy_from_slice(taps);
                forward.process_with_scratch(channel, scratch);
            }
            Self::Columns(columns) => {
                columns.analyse(channel, taps);
                taps.iter_mut().for_each(|tap| *tap /= symbols as f64);
                columns.synthesise(taps, channel);
            }
        }
    }
}

/// Sums go in this many strands, so that they vectorise and yet are the same on every CPU.
const STRANDS: usize = 8;
/// Where each of so many values goes. No part then crosses the middle of a vector, which is slow.
const PLACES: [usize; STRANDS] = [0, 2, 1, 3, 4, 6, 5, 7];
/// Real parts, and imaginary parts.
type Strands = Aligned<[[f64; STRANDS]; 2]>;

/// A basis, column by column.
pub(crate) struct Columns {
    level: Level,
    values: Vec<Strands>,
    /// The vector at work, which is as long as a column.
    vector: Vec<Strands>,
    analysis_gain: f64,
    synthesis_gain: f64,
}

impl Columns {
    /// `rows` has a subcarrier's taps together.
    pub fn new(rows: &[Complex64], taps: usize, [analysis_gain, synthesis_gain]: [f64; 2]) -> Self {
        let vector = vec![Strands::default(); (rows.len() / taps).div_ceil(STRANDS)];
        let mut values = vec![Strands::default(); taps * vector.len()];
        for (tap, column) in values.chunks_mut(vector.len()).enumerate() {
            split(&rows[tap..].iter().step_by(taps).copied().collect::<Vec<_>>(), column);
        }
        Self { level: crate::simd::level(), values, vector, analysis_gain, synthesis_gain }
    }

    pub fn analyse(&mut self, channel: &[Complex64], taps: &mut [Complex64]) {
        dispatch!(self.level, _ => split(channel, &mut self.vector));
        for (tap, column) in taps.iter_mut().zip(self.values.chunks(self.vector.len())) {
            *tap =
                dispatch!(self.level, simd => inner_product(simd, &self.vector, column)) * self.analysis_gain;
        }
    }

    fn synthesise(&mut self, taps: &[Complex64], channel: &mut [Complex64]) {
        self.vector.fill(Strands::default());
        for (tap, column) in taps.iter().zip(self.values.chunks(self.vector.len())) {
            dispatch!(self.level, simd => add_multiple(simd, tap * self.synthesis_gain, column, &mut self.vector));
        }
        dispatch!(self.level, _ => join(&self.vector, channel));
    }
}

#[inline(always)]
fn split(values: &[Complex64], strands: &mut [Strands]) {
    let (whole, rest) = values.as_chunks::<STRANDS>();
    for (values, Aligned([re, im])) in whole.iter().zip(&mut *strands) {
        for (k, value) in PLACES.into_iter().zip(values) {
            (re[k], im[k]) = (value.re, value.im);
        }
    }
    for (k, value) in PLACES.into_iter().zip(rest) {
        let Aligned([re, im]) = &mut strands[whole.len()];
        (re[k], im[k]) = (value.re, value.im);
    }
}

#[inline(always)]
fn join(strands: &[Strands], values: &mut [Complex64]) {
    let (whole, rest) = values.as_chunks_mut::<STRANDS>();
    for (values, Aligned([re, im])) in whole.iter_mut().zip(strands) {
        for (k, value) in PLACES.into_iter().zip(values) {
            *value = Complex64::new(re[k], im[k]);
        }
    }
    for (k, value) in PLACES.into_iter().zip(rest) {
        let Aligned([re, im]) = &strands[whole.len()];
        *value = Complex64::new(re[k], im[k]);
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, Aligned([re, im]): &Strands) -> [f64x8<S>; 2] {
    [f64x8::from_slice(simd, re), f64x8::from_slice(simd, im)]
}

#[inline(always)]
fn inner_product<S: Simd>(simd: S, vector: &[Strands], column: &[Strands]) -> Complex64 {
    let [mut re, mut im] = load(simd, &Strands::default());
    for (own, other) in vector.iter().zip(column) {
        let [own_re, own_im] = load(simd, own);
        let [other_re, other_im] = load(simd, other);
        re += own_re * other_re + own_im * other_im;
        im += own_im * other_re - own_re * other_im;
    }
    PLACES.iter().map(|&k| Complex64::new(re[k], im[k])).sum()
}

#[inline(always)]
fn add_multiple<S: Simd>(simd: S, factor: Complex64, column: &[Strands], sums: &mut [Strands]) {
    for (sum, own) in sums.iter_mut().zip(column) {
        let [sum_re, sum_im] = load(simd, sum);
        let [re, im] = load(simd, own);
        (sum_re + (re * factor.re - im * factor.im)).store_slice(&mut sum.0[0]);
        (sum_im + (im * factor.re + re * factor.im)).store_slice(&mut sum.0[1]);
    }
}
