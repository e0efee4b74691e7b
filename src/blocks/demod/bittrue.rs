//! Prefix removal, and a radix-2 decimation-in-time FFT with a unitary output.

use num_complex::Complex;

use crate::blocks::estimator::tables::Tables;
use crate::config::Settings;
use crate::number::{ComplexWord, Quantizer, Signal, product, scale, widen};

pub(crate) struct Demodulator {
    pub output: Signal,
    prefix: usize,
    shifts: Vec<u8>,
    bins: Vec<usize>,
    memory: Vec<ComplexWord>,
}

impl Demodulator {
    pub fn new(settings: &Settings) -> Self {
        let size = settings.link.fft_size;
        let shifts = settings.receiver.fft_scaling.shifts(size);
        Self {
            output: settings.demodulated(),
            prefix: settings.link.prefix,
            shifts,
            bins: settings.link.bins(),
            memory: vec![ComplexWord::default(); size],
        }
    }

    pub fn run(
        &mut self,
        adc: &[ComplexWord],
        tables: &Tables,
        quantizer: &mut Quantizer,
        spectrum: &mut Vec<ComplexWord>,
    ) {
        let size = self.memory.len();
        spectrum.clear();
        for symbol in adc.chunks_exact(self.prefix + size) {
            for (index, &sample) in symbol[self.prefix..].iter().enumerate() {
                self.memory[bit_reversed(index, size)] = quantizer.complex(Signal::Fft, widen(sample));
            }
            self.transform(tables, quantizer);
            spectrum.extend(self.bins.iter().map(|&bin| {
                quantizer.complex_scaled(
                    self.output,
                    scale(self.memory[bin], tables.fft_gain),
                    tables.fft_exponent,
                )
            }));
        }
    }

    fn transform(&mut self, tables: &Tables, quantizer: &mut Quantizer) {
        let size = self.memory.len();
        for (stage, &shift) in self.shifts.iter().enumerate() {
            let span = 1 << stage;
            for group in self.memory.chunks_exact_mut(2 * span) {
                for k in 0..span {
                    let upper = widen(group[k]);
                    let lower = product(group[k + span], tables.twiddles[k * size / (2 * span)]);
                    let sum = Complex::new(upper.re + lower.re, upper.im + lower.im);
                    let difference = Complex::new(upper.re - lower.re, upper.im - lower.im);
                    group[k] = quantizer.complex_scaled(Signal::Fft, sum, -i32::from(shift));
                    group[k + span] = quantizer.complex_scaled(Signal::Fft, difference, -i32::from(shift));
                }
            }
        }
    }
}

#[inline]
pub(crate) fn bit_reversed(index: usize, size: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - size.ilog2())
}
