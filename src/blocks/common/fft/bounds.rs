//! What an FFT's quantisations can be given.

use num_complex::Complex64;

use super::FftShape;
use crate::blocks::common::bounds::{Inventory, Quantization};
use crate::number::{Interval, Quantizer, to_complex64};

impl FftShape {
    /// Adds every stage, from the loaded `words` on, and gives the bins. `last_stage` may name that one's reader.
    pub fn add_stages(
        &self,
        inventory: &mut Inventory,
        mut words: Interval,
        last_stage: impl Fn(Quantization) -> Quantization,
    ) -> Interval {
        let formats = inventory.settings.formats;
        let (format, twiddles) = (formats[self.memory], self.twiddles(&mut Quantizer::new(formats)));
        let mut network = Network {
            twiddles: twiddles.iter().copied().map(to_complex64).collect(),
            shifts: self.shifts.clone(),
            peaks: vec![words.peak_f64()],
            rounding_error: format.step(),
            overflows: Vec::new(),
        };
        for (stage, &shift) in self.shifts.iter().enumerate() {
            let own = twiddles.iter().step_by(twiddles.len() >> stage);
            let turned = Interval::any_of(own.flat_map(|&twiddle| words.times_complex(twiddle)));
            let outputs = words.plus(turned.either_sign()).scaled(-i32::from(shift));
            let outputs = outputs.within(network.peak_before_quantization(stage));

            let step = Quantization::new(self.memory, outputs);
            words = inventory.add(if stage + 1 == self.shifts.len() { last_stage(step) } else { step });
            network.peaks.push(words.peak_f64());
            network.overflows.push(outputs.overflows(format));
        }
        words
    }

    pub fn add_twiddles(&self, inventory: &mut Inventory) {
        let shape = self.clone();
        inventory.add_constants(self.twiddle, move |_, quantizer| {
            shape.twiddles(quantizer).iter().flat_map(|twiddle| [twiddle.re, twiddle.im]).collect()
        });
    }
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
