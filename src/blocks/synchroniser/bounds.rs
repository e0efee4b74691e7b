//! What the synchroniser's quantisations can be given.

use super::bittrue::{DC_EXTRA_BITS, fft_shape, oscillator};
use crate::blocks::common::bounds::{Inventory, Quantization};
use crate::number::{Interval, Quantizer, Signal};

pub(super) fn add(inventory: &mut Inventory) {
    let (settings, shape) = (inventory.settings, fft_shape(inventory.settings));
    let (adc, stages) = (settings.formats[Signal::Adc], settings.link.fft_size.ilog2() as i32);
    shape.add_twiddles(inventory);
    inventory.add_constants(Signal::Oscillator, |_, quantizer| {
        oscillator(quantizer).iter().flat_map(|phasor| [phasor.re, phasor.im]).collect()
    });

    // The gain follows the last symbol alone, so any sample may meet any gain.
    let samples = inventory.add(Quantization::input(Signal::Adc, inventory.port(Signal::Adc)));
    let mean = samples.either_sign().with_frac_bits(adc.frac_bits() + DC_EXTRA_BITS);
    let [least_gain, most_gain] = [-adc.int_bits - 2, adc.frac_bits() + stages + 1];
    let scaled = [least_gain, most_gain].map(|exponent| samples.plus(mean).scaled(exponent));
    let centred = inventory.quantize(Signal::Centred, Interval::any_of(scaled));

    let phasors = oscillator(&mut Quantizer::new(settings.formats));
    let turned = Interval::any_of(phasors.into_iter().flat_map(|phasor| centred.times_complex(phasor)));
    let frame = inventory.quantize(Signal::Adc, turned);
    let loaded = inventory.quantize(Signal::SyncFft, frame);
    shape.add_stages(inventory, loaded, |last| last);
}
