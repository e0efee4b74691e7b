//! What the demodulator's quantisations can be given.

use super::bittrue::{FftTables, fft_shape};
use crate::blocks::common::bounds::{Inventory, Quantization};
use crate::number::{Signal, Word};

pub(super) fn add(inventory: &mut Inventory) {
    let (settings, tables) = (inventory.settings, FftTables::new(inventory.settings));
    let output = settings.demodulated();
    let [fft, spectrum] = [Signal::Fft, output].map(|s| settings.formats[s]);
    inventory.add_constants(Signal::Twiddle, |settings, quantizer| {
        let tables = FftTables::quantized_by(settings, quantizer);
        tables.twiddles.iter().flat_map(|twiddle| [twiddle.re, twiddle.im]).chain([tables.gain]).collect()
    });

    let load = move |word: Word| fft.quantize(word.into(), 0).0;
    let samples =
        inventory.add(Quantization::input(Signal::Adc, inventory.port(Signal::Adc)).read_by("fft", load));
    let loaded = inventory.quantize(Signal::Fft, samples);

    let (gain, exponent) = (tables.gain, tables.exponent);
    let unload = move |word: Word| spectrum.quantize(word.wide_mul(gain), exponent).0;
    let bins = fft_shape(settings).add_stages(inventory, loaded, |last| last.read_by(output.name(), unload));
    inventory.add(Quantization::product(output, bins.scaled(exponent), gain));
}
