//! The radix-2 decimation-in-time FFT that the demodulator, the synchroniser and the transmitter each have.

mod bounds;
mod cost;

use num_complex::Complex;

use crate::config::FftScaling;
use crate::number::{ComplexWord, Quantizer, Signal, product, unit_root, widen};

/// What sets one FFT apart from another.
#[derive(Debug, Clone)]
pub(crate) struct FftShape {
    pub memory: Signal,
    pub twiddle: Signal,
    /// 1 for each stage that halves its outputs.
    pub shifts: Vec<u8>,
}

impl FftShape {
    /// Every second stage halves. With an odd number of stages, that leaves a gain of √2 over a unitary FFT.
    pub fn alternating(memory: Signal, twiddle: Signal, size: usize) -> Self {
        Self { memory, twiddle, shifts: FftScaling::Alternate.shifts(size) }
    }

    pub fn size(&self) -> usize {
        1 << self.shifts.len()
    }

    /// exp(-j2πk/M) for k below M/2.
    pub fn twiddles(&self, quantizer: &mut Quantizer) -> Vec<ComplexWord> {
        let roots = (0..self.size() / 2).map(|k| unit_root(k, self.size()).conj());
        roots.map(|root| quantizer.complex_float(self.twiddle, root)).collect()
    }
}

pub(crate) struct Fft {
    pub shape: FftShape,
    pub twiddles: Vec<ComplexWord>,
    /// The bins in order, after a transform.
    pub memory: Vec<ComplexWord>,
}

impl Fft {
    pub fn new(shape: FftShape, twiddles: Vec<ComplexWord>) -> Self {
        Self { twiddles, memory: vec![ComplexWord::default(); shape.size()], shape }
    }

    /// `words` are in the memory's format already.
    pub fn load(&mut self, words: impl Iterator<Item = ComplexWord>) {
        let size = self.memory.len();
        words.enumerate().for_each(|(index, word)| self.memory[bit_reversed(index, size)] = word);
    }

    /// The probe `every_stage` gets the memory before the first stage, and after each. `each_stage` may name more.
    pub fn transform(&mut self, quantizer: &mut Quantizer, every_stage: &str, each_stage: &[&str]) {
        let (size, signal) = (self.memory.len(), self.shape.memory);
        quantizer.probe(every_stage, &self.memory);
        for (stage, &shift) in self.shape.shifts.iter().enumerate() {
            let span = 1 << stage;
            for group in self.memory.chunks_exact_mut(2 * span) {
                for k in 0..span {
                    let upper = widen(group[k]);
                    let lower = product(group[k + span], self.twiddles[k * (size >> (stage + 1))]);
                    let sum = Complex::new(upper.re + lower.re, upper.im + lower.im);
                    let difference = Complex::new(upper.re - lower.re, upper.im - lower.im);
                    group[k] = quantizer.complex_scaled(signal, sum, -i32::from(shift));
                    group[k + span] = quantizer.complex_scaled(signal, difference, -i32::from(shift));
                }
            }
            quantizer.probe(every_stage, &self.memory);
            if let Some(name) = each_stage.get(stage) {
                quantizer.probe(name, &self.memory);
            }
        }
    }
}

#[inline]
pub(crate) fn bit_reversed(index: usize, size: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - size.ilog2())
}
