//! The size and the speed of the fixed-point front end's RTL.

use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::number::Signal;

/// From a frame's last bin to its first cell of Y. It depends on the frame's power, so this is typical.
pub(crate) const LATENCY: i64 = 60;

pub(super) fn count(design: &Design, parts: &mut Parts) {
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
