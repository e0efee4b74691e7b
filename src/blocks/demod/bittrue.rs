//! Cyclic prefix removal, and a radix-2 decimation-in-time FFT with a unitary output.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::blocks::common::Context;
use crate::blocks::common::fft::{Fft, FftShape};
use crate::config::Settings;
use crate::number::{ComplexWord, Quantizer, Signal, Word, scale, widen};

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

pub(super) fn fft_shape(settings: &Settings) -> FftShape {
    let shifts = settings.receiver.fft_scaling.shifts(settings.link.fft_size);
    FftShape { memory: Signal::Fft, twiddle: Signal::Twiddle, shifts }
}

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
        let shape = fft_shape(settings);
        let (twiddles, shifts) = (shape.twiddles(quantizer), shape.shifts);
        let (stages, halvings) = (shifts.len() as i32, shifts.iter().copied().map(i32::from).sum::<i32>());
        Self {
            twiddles,
            shifts,
            gain: if stages % 2 == 1 { quantizer.float(Signal::Twiddle, FRAC_1_SQRT_2) } else { Word::ONE },
            exponent: halvings - stages / 2,
        }
    }
}

pub(crate) struct Demodulator {
    fft: Fft,
    gain: Word,
    exponent: i32,
    output: Signal,
    prefix: usize,
    bins: Vec<usize>,
}

impl Demodulator {
    pub fn new(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let FftTables { twiddles, gain, exponent, .. } = FftTables::quantized_by(settings, quantizer);
        Self {
            fft: Fft::new(fft_shape(settings), twiddles),
            gain,
            exponent,
            output: settings.demodulated(),
            prefix: settings.link.prefix,
            bins: settings.link.bins(),
        }
    }

    /// Gives the used subcarriers of each OFDM symbol.
    pub fn run(
        &mut self,
        adc: &[ComplexWord],
        Context { quantizer, trace, .. }: &mut Context,
    ) -> Vec<ComplexWord> {
        let size = self.fft.memory.len();
        let mut spectrum = Vec::new();
        for symbol in adc.chunks_exact(self.prefix + size) {
            self.fft.load(symbol[self.prefix..].iter().map(|&x| quantizer.complex(Signal::Fft, widen(x))));
            self.fft.transform(quantizer, "demod.fft", &STAGE_PROBES);
            let unitary = self.bins.iter().map(|&bin| scale(self.fft.memory[bin], self.gain));
            spectrum.extend(unitary.map(|y| quantizer.complex_scaled(self.output, y, self.exponent)));
        }
        quantizer.probe("demod.twiddle", &self.fft.twiddles);
        trace.record("demod.adc", adc);
        trace.record("demod.spectrum", &spectrum);
        spectrum
    }
}
