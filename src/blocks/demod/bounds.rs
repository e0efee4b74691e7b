//! What the demodulator's quantisations can be given.

use num_complex::Complex64;

use super::bittrue::FftTables;
use crate::blocks::common::bounds::{Inventory, Quantization};
use crate::number::{Interval, Signal, Word, to_complex64};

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
    let mut words = inventory.quantize(Signal::Fft, samples);
    let mut network = Network {
        twiddles: tables.twiddles.iter().copied().map(to_complex64).collect(),
        shifts: tables.shifts.clone(),
        peaks: vec![words.peak_f64()],
        rounding_error: fft.step(),
        overflows: Vec::new(),
    };

    let (gain, exponent) = (tables.gain, tables.exponent);
    let stages = network.shifts.len();
    for stage in 0..stages {
        let twiddles = tables.twiddles.iter().step_by(tables.twiddles.len() >> stage);
        let turned = Interval::any_of(twiddles.flat_map(|&twiddle| words.times_complex(twiddle)));
        let outputs = words.plus(turned.either_sign()).scaled(-i32::from(network.shifts[stage]));
        let outputs = outputs.within(network.peak_before_quantization(stage));

        let mut step = Quantization::new(Signal::Fft, outputs);
        if stage + 1 == stages {
            step =
                step.read_by(output.name(), move |word| spectrum.quantize(word.wide_mul(gain), exponent).0);
        }
        words = inventory.add(step);
        network.peaks.push(words.peak_f64());
        network.overflows.push(outputs.overflows(fft));
    }
    inventory.add(Quantization::product(output, words.scaled(exponent), gain));
}

/// The FFT as a linear map. Intervals alone would let every stage grow by 1 + √2, which no input does.
struct Network {
    twiddles: Vec<Complex64>,
    shifts: Vec<u8>,
    /// The greatest part of the loaded words, and then of each stage's.
    peaks: Vec<f64>,
    rounding_error: f64,
    /// By stage, whether it can overflow, and so is not linear.
    overflows: Vec<bool>,
}

impl Network {
    fn peak_before_quantization(&self, stage: usize) -> f64 {
        let bins = 0..2 << stage;
        let directions = bins.flat_map(|bin| [(bin, Complex64::ONE), (bin, Complex64::I)]);
        directions.map(|(bin, direction)| self.butterfly_extent(stage, bin, direction)).fold(0.0, f64::max)
    }

    /// The greatest Re(output·`direction`). A butterfly's inputs come from different samples, so theirs add.
    fn butterfly_extent(&self, stage: usize, bin: usize, direction: Complex64) -> f64 {
        let k = bin % (1 << stage);
        let twiddle = self.twiddles[k * (self.twiddles.len() >> stage)];
        let sum = self.input_extent(stage, k, direction) + self.input_extent(stage, k, direction * twiddle);
        sum / f64::from(1 << self.shifts[stage])
    }

    fn input_extent(&self, stage: usize, bin: usize, direction: Complex64) -> f64 {
        let corner = self.peaks[stage] * direction.l1_norm();
        if stage == 0 || self.overflows[stage - 1] {
            return corner;
        }
        corner
            .min(self.butterfly_extent(stage - 1, bin, direction) + self.rounding_error * direction.l1_norm())
    }
}
