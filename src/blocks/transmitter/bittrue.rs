//! From a frame's payload bits to DAC words: encoder, puncturing, interleaver, mapper, inverse FFT and cyclic prefix.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex;

use crate::air::{Constellation, Interleaver, LinkConfig};
use crate::blocks::common::fft::{Fft, FftShape};
use crate::config::Settings;
use crate::number::{ComplexWord, Quantizer, Signal, widen};

pub(super) fn fft_shape(settings: &Settings) -> FftShape {
    FftShape::alternating(Signal::TxFft, Signal::TxTwiddle, settings.link.fft_size)
}

/// By label. They are scaled so that the inverse FFT is unitary without a gain at its output.
pub(super) fn points(settings: &Settings, quantizer: &mut Quantizer) -> Vec<ComplexWord> {
    let gain = if settings.link.fft_size.ilog2() % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 };
    let exact = Constellation::new(&settings.link).points_by_label();
    exact.into_iter().map(|point| quantizer.complex_float(Signal::TxFft, point * gain)).collect()
}

pub(crate) struct Transmitter {
    link: LinkConfig,
    interleaver: Interleaver,
    bins: Vec<usize>,
    points: Vec<ComplexWord>,
    fft: Fft,
}

impl Transmitter {
    pub fn new(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let (link, shape) = (&settings.link, fft_shape(settings));
        let twiddles = shape.twiddles(quantizer);
        Self {
            link: link.clone(),
            interleaver: Interleaver::new(link),
            bins: link.bins(),
            points: points(settings, quantizer),
            fft: Fft::new(shape, twiddles),
        }
    }

    pub fn run(&mut self, payload: &[u8], quantizer: &mut Quantizer) -> Vec<ComplexWord> {
        let labels = self.labels(payload);
        quantizer.probe("transmitter.bits", payload);
        quantizer.probe("transmitter.labels", &labels);
        quantizer.probe("transmitter.tx_twiddle", &self.fft.twiddles);

        let LinkConfig { fft_size, prefix, .. } = self.link;
        let mut dac = Vec::with_capacity(self.link.frame_samples());
        let mut spectrum = vec![ComplexWord::default(); fft_size];
        for symbol in labels.chunks(self.bins.len()) {
            self.bins.iter().zip(symbol).for_each(|(&bin, &label)| spectrum[bin] = self.points[label]);
            // With its parts swapped before and after, an FFT is the inverse one.
            self.fft.load(spectrum.iter().copied().map(swapped));
            self.fft.transform(quantizer, "transmitter.tx_fft", &[]);
            let samples = self.fft.memory[fft_size - prefix..].iter().chain(&self.fft.memory);
            dac.extend(samples.map(|&sample| quantizer.complex(Signal::Dac, widen(swapped(sample)))));
        }
        dac
    }

    /// Each cell's bits, the first on top.
    fn labels(&self, payload: &[u8]) -> Vec<usize> {
        let (mut coded, mut sent) =
            (vec![0; self.link.codeword_bits()], vec![0; self.link.transmitted_bits()]);
        self.link.code.encode_into(payload, &mut coded);
        self.interleaver.interleave(&coded, &mut sent);
        let label = |bits: &[u8]| bits.iter().fold(0, |label, &bit| label << 1 | usize::from(bit));
        sent.chunks(self.link.bits_per_symbol()).map(label).collect()
    }
}

fn swapped(word: ComplexWord) -> ComplexWord {
    Complex::new(word.im, word.re)
}
