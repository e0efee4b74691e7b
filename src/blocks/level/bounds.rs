//! What the quantisations of the fixed-point front end can be given.

use super::bittrue::Agc;
use crate::blocks::common::bounds::Inventory;
use crate::config::Settings;
use crate::number::{Interval, Quantizer, Signal, Wide, Word};

pub(super) fn add(inventory: &mut Inventory) {
    let bin = inventory.port(Signal::Bin);
    let square = Interval { low: Wide::ZERO, ..bin.times(bin) };
    inventory.quantize(Signal::Power, square.plus(square));

    let entries = gains(inventory.settings, &mut Quantizer::new(inventory.settings.formats));
    inventory
        .quantize(Signal::Spectrum, bin.times(Interval::any_of(entries.into_iter().map(Interval::constant))));
    inventory.add_constants(Signal::Gain, gains);
    inventory.add_constants(Signal::InvNoise, |settings, quantizer| {
        let agc = Agc::new(settings);
        (0..agc.noise_entries())
            .map(|index| quantizer.float(Signal::InvNoise, agc.noise_entry(index).0))
            .collect()
    });
}

fn gains(settings: &Settings, quantizer: &mut Quantizer) -> Vec<Word> {
    let agc = Agc::new(settings);
    (0..agc.gain_entries()).map(|index| quantizer.float(Signal::Gain, agc.gain_entry(index))).collect()
}
