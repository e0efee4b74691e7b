//! What the quantisations of the fixed-point front end and of the lock verdict can be given.

use super::inventory::Inventory;
use super::span::Span;
use crate::blocks::level::bittrue::Leveller;
use crate::blocks::lock::bittrue::SUM_FRAC_BITS;
use crate::number::{Signal, Wide, Word};

pub(super) fn add_level(inventory: &mut Inventory) {
    let leveller = Leveller::new(inventory.settings);
    let bin = inventory.port(Signal::Bin);
    let square = Span { low: Wide::ZERO, ..bin.times(bin) };
    inventory.quantize(Signal::Power, square.plus(square));

    let gains = (0..leveller.gain_entries()).map(|index| leveller.gain_entry(index));
    let gain = inventory.quantize(Signal::Gain, entries(gains));
    inventory.quantize(Signal::Spectrum, bin.times(gain));
    let inv_noises = (0..leveller.noise_entries()).map(|index| leveller.noise_entry(index).0);
    inventory.quantize(Signal::InvNoise, entries(inv_noises));
}

/// A ROM's entries before they are quantised, which may have any fraction.
fn entries(values: impl Iterator<Item = f64>) -> Span {
    let high = Wide::from_num(values.fold(0.0, f64::max)) + Wide::from(Word::DELTA);
    Span { low: Wide::ZERO, high, frac_bits: Wide::FRAC_NBITS as i32 }
}

/// A coded bit adds less than ln 2 to the score, and takes less than 7 from it.
pub(super) fn add_lock(inventory: &mut Inventory) {
    let bits = Wide::from_num(inventory.settings.link.codeword_bits());
    inventory.quantize(Signal::Score, Span { low: -bits * 7, high: bits, frac_bits: SUM_FRAC_BITS });
}
