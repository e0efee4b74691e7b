//! The size and the speed of the demodulator's RTL.

use super::bittrue::fft_shape;
use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::blocks::common::fft::FftShape;
use crate::number::Signal;

pub(super) fn count(design: &Design, parts: &mut Parts) {
    let (w, size) = (design.width, design.fft_size);
    let stages = index_bits(size);
    let frac = |signal| design.frac_bits(signal);
    parts.fifo(2 * w.adc, size);
    parts.registers(2 * w.adc + 2 * stages);
    parts.quantize(2, Signal::Fft, w.adc, frac(Signal::Adc));
    parts.control(2 * stages + index_bits(design.symbols));

    parts.times(design.fft_units, |parts| fft_shape(design.settings).count(design, w.fft, w.twiddle, parts));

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
    let transform = load + FftShape::cycles(design) + design.used;
    (transform / design.fft_units).max(samples)
}
