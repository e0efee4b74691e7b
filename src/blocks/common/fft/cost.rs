//! The size and the speed of `blindrx_fft`.

use super::FftShape;
use crate::blocks::common::cost::{Design, Parts};

impl FftShape {
    /// With the widths of its two signals.
    pub fn count(&self, design: &Design, word: i64, twiddle: i64, parts: &mut Parts) {
        let (size, stages) = (design.fft_size, self.shifts.len() as i64);
        parts.times(2, |parts| parts.ram(2 * word, size / 2));
        parts.rom(2 * twiddle, size / 2, 1);
        parts.control(7 * stages);
        parts.choices(12 * word + 2 * stages);
        parts.registers(12 * word + 2 * twiddle + 16 * stages + 18);
        let product = parts.complex_product(word, twiddle);
        parts.sums(4 * (product + 1));
        parts.choices(4 * (word + 3));
        let frac_bits = design.frac_bits(self.memory) + design.frac_bits(self.twiddle) + 1;
        parts.quantize(4, self.memory, product + 2, frac_bits);
    }

    /// From the last load to the first read.
    pub fn cycles(design: &Design) -> i64 {
        let drain = design.latency("FFT_READ_LATENCY + BUTTERFLY_LATENCY + REGISTER_LATENCY");
        i64::from(design.fft_size.ilog2()) * (design.fft_size / 2 + drain)
    }
}
