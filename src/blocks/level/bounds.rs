//! What the quantisations of the fixed-point front end can be given.

use super::bittrue::Agc;
use crate::blocks::common::bounds::Inventory;
use crate::number::{Interval, Signal, Wide, Word};

pub(super) fn add(inventory: &mut Inventory) {
    let agc = Agc::new(inventory.settings);
    let bin = inventory.port(Signal::Bin);
    let square = Interval { low: Wide::ZERO, ..bin.times(bin) };
    inventory.quantize(Signal::Power, square.plus(square));

    let gains = (0..agc.gain_entries()).map(|index| agc.gain_entry(index));
    let gain = inventory.quantize(Signal::Gain, entries(gains));
    inventory.quantize(Signal::Spectrum, bin.times(gain));
    let inv_noises = (0..agc.noise_entries()).map(|index| agc.noise_entry(index).0);
    inventory.quantize(Signal::InvNoise, entries(inv_noises));
}

/// A ROM's entries before they are quantised, which may have any fraction.
fn entries(values: impl Iterator<Item = f64>) -> Interval {
    let high = Wide::from_num(values.fold(0.0, f64::max)) + Wide::from(Word::DELTA);
    Interval { low: Wide::ZERO, high, frac_bits: Wide::FRAC_NBITS as i32 }
}
