//! The aligner, the demodulator and the level.

use super::parts::Parts;
use crate::explore::design::{Design, index_bits};
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
    parts.times(design.settings.hardware.frame_marker, |parts| {
        parts.fifo(2 * design.width.adc, 16);
        parts.control(40);
    });
    demod(design, parts);
    parts.times(design.settings.has_level(), |parts| level(design, parts));
}

fn demod(design: &Design, parts: &mut Parts) {
    let (w, size) = (design.width, design.fft_size);
    let stages = index_bits(size);
    let frac = |signal| design.frac_bits(signal);
    parts.fifo(2 * w.adc, size);
    parts.registers(2 * w.adc + 2 * stages);
    parts.quantize(2, Signal::Fft, w.adc, frac(Signal::Adc));
    parts.control(2 * stages + index_bits(design.symbols));

    parts.times(design.fft_units, |parts| {
        parts.times(2, |parts| parts.ram(2 * w.fft, size / 2));
        parts.rom(2 * w.twiddle, size / 2, 1);
        parts.control(7 * stages);
        parts.choices(12 * w.fft + 2 * stages);
        parts.registers(12 * w.fft + 2 * w.twiddle + 16 * stages + 18);
        let product = parts.complex_product(w.fft, w.twiddle);
        parts.sums(4 * (product + 1));
        parts.choices(4 * (w.fft + 3));
        parts.quantize(4, Signal::Fft, product + 2, frac(Signal::Fft) + frac(Signal::Twiddle) + 1);
    });

    let output = design.settings.demodulated();
    parts.choices(2 * w.fft * (design.fft_units - 1));
    parts.registers(2 * w.fft * design.fft_units.min(2));
    if stages % 2 == 1 {
        parts.products(2, w.fft, w.twiddle);
        parts.quantize(2, output, w.fft + w.twiddle, frac(Signal::Fft) + frac(Signal::Twiddle));
    } else {
        parts.quantize(2, output, w.fft, frac(Signal::Fft));
    }
    parts.output(2 * i64::from(design.settings.formats[output].width), 7);
}

fn level(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let growth = index_bits(design.cells);
    let bin_frac = design.frac_bits(Signal::Bin);
    parts.products(2, w.bin, w.bin);
    parts.sums(2 * w.bin);
    parts.quantize(1, Signal::Power, 2 * w.bin + 1, 2 * bin_frac);
    parts.ram(w.power, design.used);
    parts.products(1, w.power, w.power);
    parts.registers(2 * w.bin + 3 * w.power);

    // Each sum, and its logarithm's shifter.
    let sums = 3 * w.power + 2 * growth;
    parts.sums(2 * w.power + sums + 60);
    parts.choices(w.power + sums);
    parts.registers(sums);
    parts.rom(w.inv_noise + 6, 305, 1);
    parts.rom(w.gain, 16 * w.power, 1);
    parts.control(2 * growth + index_bits(design.used) + 50);

    parts.fifo(2 * w.bin, design.cells + 4);
    parts.fifo(2 * w.gain + w.inv_noise, 4);
    parts.fifo(w.gain + w.inv_noise, 16);
    parts.registers(2 * w.bin + w.gain);
    parts.products(2, w.bin, w.gain);
    parts.quantize(2, Signal::Spectrum, w.bin + w.gain, bin_frac + design.frac_bits(Signal::Gain));
    parts.output(2 * w.spectrum, 3);
}
