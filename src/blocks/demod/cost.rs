//! The size and the speed of the demodulator's RTL.

use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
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

/// From one OFDM symbol to the next, at best.
pub(crate) fn symbol_cycles(design: &Design) -> i64 {
    let samples = design.settings.link.symbol_samples() as i64;
    let load = samples + design.latency("REGISTER_LATENCY + NARROW_LATENCY");
    let stage =
        design.fft_size / 2 + design.latency("FFT_READ_LATENCY + BUTTERFLY_LATENCY + REGISTER_LATENCY");
    let transform = load + index_bits(design.fft_size) * stage + design.used;
    (transform / design.fft_units).max(samples)
}
