//! Cyclic prefix removal, and a radix-2 decimation-in-time FFT with a unitary output.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex;

use crate::blocks::common::Context;
use crate::config::Settings;
use crate::number::{ComplexWord, Quantizer, Signal, Word, product, scale, unit_root, widen};

/// The memory after each stage of the largest FFT.
pub(super) const STAGE_PROBES: [&str; 12] = [
    "demod.stage1",
    "demod.stage2",
    "demod.stage3",
    "demod.stage4",
    "demod.stage5",
    "demod.stage6",
    "demod.stage7",
    "demod.stage8",
    "demod.stage9",
    "demod.stage10",
    "demod.stage11",
    "demod.stage12",
];

pub(crate) struct FftTables {
    /// exp(-j2πk/M) for k below M/2.
    pub twiddles: Vec<ComplexWord>,
    /// 1 for each stage that halves its outputs.
    pub shifts: Vec<u8>,
    /// `gain`·2^`exponent` makes the FFT unitary. The gain is 1/√2 for an odd number of stages, else 1.
    pub gain: Word,
    pub exponent: i32,
}

impl FftTables {
    pub fn new(settings: &Settings) -> Self {
        Self::quantized_by(settings, &mut Quantizer::new(settings.formats))
    }

    pub fn quantized_by(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let size = settings.link.fft_size;
        let shifts = settings.receiver.fft_scaling.shifts(size);
        let (stages, halvings) = (shifts.len() as i32, shifts.iter().copied().map(i32::from).sum::<i32>());
        let roots = (0..size / 2).map(|k| unit_root(k, size).conj());
        Self {
            twiddles: roots.map(|root| quantizer.complex_float(Signal::Twiddle, root)).collect(),
            shifts,
            gain: if stages % 2 == 1 { quantizer.float(Signal::Twiddle, FRAC_1_SQRT_2) } else { Word::ONE },
            exponent: halvings - stages / 2,
        }
    }
}

pub(crate) struct Demodulator {
    tables: FftTables,
    output: Signal,
    prefix: usize,
    bins: Vec<usize>,
    memory: Vec<ComplexWord>,
}

impl Demodulator {
    pub fn new(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        Self {
            tables: FftTables::quantized_by(settings, quantizer),
            output: settings.demodulated(),
            prefix: settings.link.prefix,
            bins: settings.link.bins(),
            memory: vec![ComplexWord::default(); settings.link.fft_size],
        }
    }

    /// Gives the used subcarriers of each OFDM symbol.
    pub fn run(
        &mut self,
        adc: &[ComplexWord],
        Context { quantizer, trace, .. }: &mut Context,
    ) -> Vec<ComplexWord> {
        let size = self.memory.len();
        let mut spectrum = Vec::new();
        for symbol in adc.chunks_exact(self.prefix + size) {
            for (index, &sample) in symbol[self.prefix..].iter().enumerate() {
                self.memory[bit_reversed(index, size)] = quantizer.complex(Signal::Fft, widen(sample));
            }
            quantizer.probe("demod.fft", &self.memory);
            self.transform(quantizer);
            let unitary = self.bins.iter().map(|&bin| scale(self.memory[bin], self.tables.gain));
            spectrum.extend(unitary.map(|y| quantizer.complex_scaled(self.output, y, self.tables.exponent)));
        }
        quantizer.probe("demod.twiddle", &self.tables.twiddles);
        trace.record("demod.adc", adc);
        trace.record("demod.spectrum", &spectrum);
        spectrum
    }

    fn transform(&mut self, quantizer: &mut Quantizer) {
        let size = self.memory.len();
        for (stage, &shift) in self.tables.shifts.iter().enumerate() {
            let span = 1 << stage;
            for group in self.memory.chunks_exact_mut(2 * span) {
                for k in 0..span {
                    let upper = widen(group[k]);
                    let lower = product(group[k + span], self.tables.twiddles[k * size / (2 * span)]);
                    let sum = Complex::new(upper.re + lower.re, upper.im + lower.im);
                    let difference = Complex::new(upper.re - lower.re, upper.im - lower.im);
                    group[k] = quantizer.complex_scaled(Signal::Fft, sum, -i32::from(shift));
                    group[k + span] = quantizer.complex_scaled(Signal::Fft, difference, -i32::from(shift));
                }
            }
            quantizer.probe("demod.fft", &self.memory);
            quantizer.probe(STAGE_PROBES[stage], &self.memory);
        }
    }
}

#[inline]
pub(crate) fn bit_reversed(index: usize, size: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - size.ilog2())
}
