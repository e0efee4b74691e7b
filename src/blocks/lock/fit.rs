//! Whether every OFDM symbol is what the decoded bits and the channel estimate say it should be.
//!
//! Samples that were lost near a frame's end spoil only its last symbols. The others still make a
//! fine score, while the interleaver spreads the damage over the whole payload.

use num_complex::Complex64;

use crate::air::{Code, Constellation, Interleaver, LinkConfig};
use crate::blocks::common::Decoded;
use crate::number::mean_power;

/// A symbol misfits when its error is this many standard deviations of noise above a good one's,
const LEAST_DEVIATIONS: f64 = 10.0;
/// and also above it by this share of the signal's power. Less than that costs hardly a bit, at any SNR.
const LEAST_EXCESS: f64 = 0.15;

pub(crate) struct Fit {
    code: Code,
    bits_per_cell: usize,
    /// Indexed by label.
    points: Vec<Complex64>,
    coded: Vec<u8>,
    sent: Vec<u8>,
}

impl Fit {
    pub fn new(link: &LinkConfig) -> Self {
        Self {
            code: link.code,
            bits_per_cell: link.bits_per_symbol(),
            points: Constellation::new(link).points_by_label(),
            coded: vec![0; link.codeword_bits()],
            sent: vec![0; link.transmitted_bits()],
        }
    }

    pub fn first_misfit(
        &mut self,
        spectrum: &[Complex64],
        interleaver: &Interleaver,
        decoded: &Decoded,
    ) -> Option<usize> {
        self.code.encode_into(&decoded.bits, &mut self.coded);
        interleaver.interleave(&self.coded, &mut self.sent);
        let size = decoded.channel.len();
        let (cells, channels) = decoded.motion.cells(spectrum, &decoded.channel);
        let symbols =
            cells.chunks(size).zip(channels.chunks(size)).zip(self.sent.chunks(size * self.bits_per_cell));
        let errors: Vec<_> =
            symbols.map(|((cells, channel), bits)| self.mean_squared_error(cells, bits, channel)).collect();

        let mut sorted = errors.clone();
        sorted.sort_by(f64::total_cmp);
        let good = sorted[sorted.len() / 4];
        let ratio = 1.0 + LEAST_DEVIATIONS / (size as f64).sqrt();
        let limit = (ratio * good).max(good + LEAST_EXCESS * mean_power(&decoded.channel));
        errors.iter().position(|&error| error > limit)
    }

    fn mean_squared_error(&self, cells: &[Complex64], bits: &[u8], channel: &[Complex64]) -> f64 {
        let labels = bits
            .chunks(self.bits_per_cell)
            .map(|bits| bits.iter().fold(0, |label, &bit| label << 1 | usize::from(bit)));
        let errors = cells
            .iter()
            .zip(channel)
            .zip(labels)
            .map(|((y, h), label)| (y - h * self.points[label]).norm_sqr());
        errors.sum::<f64>() / cells.len() as f64
    }
}
