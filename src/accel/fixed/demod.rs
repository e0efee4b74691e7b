//! ADC, cyclic prefix removal and FFT.

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, i64x4};
use num_complex::Complex64;

use super::lanes::{Lanes, Pair};
use super::plan::Plan;
use super::quantizer::{Counts, specialised};
use super::word_pair::{Factor, Packed, PairQuantizer, WordPair, factor, times};
use crate::blocks::common::Received;
use crate::blocks::common::fft::bit_reversed;
use crate::number::{ROUNDER, Signal};

/// So many samples are converted at once.
const RUN: usize = 4;

/// On 16-bit lanes where the plan allows them.
pub(super) enum Demodulator<S: Simd> {
    Short(Transform<S, Packed<S>>),
    Long(Transform<S, Pair<S>>),
}

impl<S: Simd> Demodulator<S> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        if plan.demod.is_short {
            Self::Short(Transform::new(simd, plan))
        } else {
            Self::Long(Transform::new(simd, plan))
        }
    }

    pub fn run(&mut self, plan: &Plan, frames: &[Received], spectrum: &mut [Pair<S>], counts: &mut Counts) {
        match self {
            Self::Short(transform) => transform.run(plan, frames, spectrum, counts),
            Self::Long(transform) => transform.run(plan, frames, spectrum, counts),
        }
    }
}

pub(super) struct Transform<S: Simd, C: WordPair<S>> {
    simd: S,
    /// One symbol, in quarters of the ADC's LSB: for each run of samples, each frame's parts.
    quarters: Vec<[i32; 2 * RUN]>,
    twiddles: Vec<Factor<S, C>>,
    pub memory: Vec<C>,
}

impl<S: Simd, C: WordPair<S>> Transform<S, C> {
    fn new(simd: S, plan: &Plan) -> Self {
        let runs = (plan.prefix + plan.fft_size).div_ceil(RUN);
        Self {
            simd,
            quarters: vec![[0; 2 * RUN]; runs * Lanes::<S>::LEN],
            twiddles: plan.demod.twiddles.iter().map(|&twiddle| factor::<S, C>(twiddle)).collect(),
            memory: vec![C::of(Pair::zero(simd)); plan.fft_size],
        }
    }

    fn run(&mut self, plan: &Plan, frames: &[Received], spectrum: &mut [Pair<S>], counts: &mut Counts) {
        let (simd, length) = (self.simd, plan.prefix + plan.fft_size);
        for symbol in 0..plan.symbols {
            simd.vectorize(
                #[inline(always)]
                || {
                    for (lane, frame) in frames.iter().enumerate() {
                        self.sample(plan, &frame.samples[symbol * length..][..length], lane, counts);
                    }
                },
            );
            specialised!(simd, plan.demod.adc.is_plain(), known => self.load(known, plan, counts));
            self.butterflies(plan, counts);
            simd.vectorize(
                #[inline(always)]
                || {
                    let mut output = plan.demod.spectrum.on(simd);
                    for (cells, &bin) in spectrum.chunks_exact_mut(plan.symbols).zip(&plan.bins) {
                        cells[symbol] = output.complex(self.memory[bin].times_real(plan.demod.gain));
                    }
                    output.finish(counts);
                },
            );
        }
    }

    #[inline(always)]
    fn sample(&mut self, plan: &Plan, samples: &[Complex64], lane: usize, counts: &mut Counts) {
        let adc = plan.formats[Signal::Adc];
        let (runs, rest) = samples.as_chunks::<RUN>();
        let mut last_run = [Complex64::ZERO; RUN];
        last_run[..rest.len()].copy_from_slice(rest);

        let mut converter = Converter { scale: 2.0 / adc.step(), largest: f64x4::splat(self.simd, 0.0) };
        for (index, frames) in self.quarters.chunks_exact_mut(Lanes::<S>::LEN).enumerate() {
            let [a, b, c, d] = runs.get(index).unwrap_or(&last_run);
            frames[lane] = converter.quarters(a, b).narrow(converter.quarters(c, d)).to_array();
        }
        if converter.largest.reduce_max() >= 1e9 {
            self.sample_exactly(plan, samples, lane, counts);
        }
    }

    /// For samples too large for a lane.
    #[cold]
    fn sample_exactly(&mut self, plan: &Plan, samples: &[Complex64], lane: usize, counts: &mut Counts) {
        for (frames, run) in self.quarters.chunks_exact_mut(Lanes::<S>::LEN).zip(samples.chunks(RUN)) {
            for (quarter, part) in
                frames[lane].iter_mut().zip(run.iter().flat_map(|sample| [sample.re, sample.im]))
            {
                let (word, overflowed) = plan.formats[Signal::Adc].quantize_real(part);
                counts.add_one(Signal::Adc, lane, overflowed);
                *quarter = 4 * word;
            }
        }
    }

    #[inline(always)]
    fn load(&mut self, is_plain: bool, plan: &Plan, counts: &mut Counts) {
        let (mut adc, mut load) =
            (plan.demod.adc.on(self.simd).knowing(is_plain), plan.demod.load.on(self.simd));
        for time in 0..plan.prefix + plan.fft_size {
            let frames = &self.quarters[time / RUN * Lanes::<S>::LEN..][..Lanes::<S>::LEN];
            let mut sample = Pair::zero(self.simd);
            for (lane, parts) in frames.iter().enumerate() {
                [sample.re[lane], sample.im[lane]] = parts.as_chunks().0[time % RUN];
            }
            let word = adc.complex(sample);
            if time >= plan.prefix {
                self.memory[bit_reversed(time - plan.prefix, plan.fft_size)] = C::of(load.complex(word));
            }
        }
        adc.finish(counts);
        load.finish(counts);
    }

    pub fn butterflies(&mut self, plan: &Plan, counts: &mut Counts) {
        for (stage, quantization) in plan.demod.stages.iter().enumerate() {
            specialised!(self.simd, quantization.is_plain(), known => self.stage(known, plan, stage, counts));
        }
    }

    #[inline(always)]
    fn stage(&mut self, is_plain: bool, plan: &Plan, stage: usize, counts: &mut Counts) {
        let quantizer = C::Quantizer::new(self.simd, plan.demod.stages[stage], is_plain);
        let upper_shift = plan.demod.upper_shift;
        butterfly_stage(self.simd, &mut self.memory, &self.twiddles, upper_shift, stage, quantizer, counts);
    }
}

/// `upper_shift` aligns a butterfly's upper input with the product.
#[inline(always)]
pub(super) fn butterfly_stage<S: Simd, C: WordPair<S>>(
    simd: S,
    memory: &mut [C],
    twiddles: &[Factor<S, C>],
    upper_shift: u32,
    stage: usize,
    mut quantizer: C::Quantizer,
    counts: &mut Counts,
) {
    let span = 1 << stage;
    let stride = memory.len() / (2 * span);
    for group in memory.chunks_exact_mut(2 * span) {
        let (uppers, lowers) = group.split_at_mut(span);
        for (k, (a, b)) in uppers.iter_mut().zip(lowers).enumerate() {
            let upper = a.shifted(upper_shift);
            let lower = times(simd, *b, &twiddles[k * stride]);
            (*a, *b) = (quantizer.both(upper.plus(lower)), quantizer.both(upper.minus(lower)));
        }
    }
    quantizer.finish(counts);
}

struct Converter<S: Simd> {
    /// To halves of the ADC's LSB.
    scale: f64,
    largest: f64x4<S>,
}

impl<S: Simd> Converter<S> {
    /// floor(2x) + ceil(2x) is 4x with a sticky last bit, which is all that any rounding needs.
    #[inline(always)]
    fn quarters(&mut self, a: &Complex64, b: &Complex64) -> i64x4<S> {
        let halves = f64x4::simd_from(self.largest.token(), [a.re, a.im, b.re, b.im]) * self.scale;
        self.largest = self.largest.max(halves.abs());
        (halves.floor() + halves.ceil() + ROUNDER).bitcast()
    }
}
