//! The synchroniser's arithmetic, in floating point.

use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::arithmetic::{Arithmetic, Corrected};
use super::history::{History, MovingSum, PrefixSum};
use super::peaks::{Peak, PeakFinder, Reading};
use super::sizes::{BLOCKER_SHIFT, Sizes, UNIT};
use crate::config::Settings;
use crate::number::{Quantizer, phasors};

/// A sample below this has no phase.
const SILENCE: f64 = 1e-100;
/// The hardware's magnitudes are this much too large on average, and the threshold is in those units.
const MAGNITUDE_GAIN: f64 = 1.087;

pub(super) struct Steps {
    sizes: Sizes,
    mean: Complex64,
    level: MovingSum<f64>,
    /// Of each sample's phase.
    lagging: History<Complex64>,
    earlier: History<Complex64>,
    correlation: PrefixSum<Complex64>,
    fft: Arc<dyn Fft<f64>>,
}

impl Steps {
    pub fn new(settings: &Settings) -> Self {
        let sizes = Sizes::of(settings);
        Self {
            sizes,
            mean: Complex64::ZERO,
            level: MovingSum::new(sizes.fft_size),
            lagging: History::new(sizes.correlation_lag),
            earlier: History::new(sizes.fft_size),
            correlation: PrefixSum::new(&sizes),
            fft: FftPlanner::new().plan_fft_forward(sizes.fft_size),
        }
    }

    fn read(&mut self, sample: Complex64) -> Reading {
        let blocked = sample - self.mean;
        self.mean += blocked / f64::from(1 << BLOCKER_SHIFT);
        let magnitude = blocked.norm_sqr().sqrt();
        let phase =
            self.lagging.push(if magnitude > SILENCE { blocked / magnitude } else { Complex64::ZERO });
        let correlation = self.correlation.push(UNIT * phase * self.earlier.push(phase).conj());
        Reading {
            correlation,
            strength: MAGNITUDE_GAIN * correlation.norm_sqr().sqrt(),
            level: self.level.push(magnitude).max(0.0),
        }
    }
}

impl Arithmetic for Steps {
    fn find_peaks(&mut self, samples: &[Complex64], finder: &mut PeakFinder, _: &mut Quantizer) -> Vec<Peak> {
        samples.iter().filter_map(|&sample| finder.push(self.read(sample))).collect()
    }

    fn angle(&self, correlation: Complex64) -> f64 {
        libm::atan2(correlation.im, correlation.re) / TAU
    }

    fn exponent(&self, level: f64) -> i32 {
        libm::ilogb(1.5 * level.max(SILENCE) / self.sizes.fft_size as f64)
    }

    fn correct(&self, samples: &[Complex64], cfo: f64, exponent: i32, _: &mut Quantizer) -> Corrected {
        let dc_offset = samples.iter().sum::<Complex64>() / samples.len() as f64;
        let (gain, oscillator) =
            (libm::scalbn(1.0, -exponent), phasors(0.0, -cfo / self.sizes.fft_size as f64));
        let corrected =
            samples.iter().zip(oscillator).map(|(sample, phasor)| (sample - dc_offset) * gain * phasor);
        Corrected { samples: corrected.collect(), dc_offset }
    }

    fn bin_levels(&mut self, frame: &[Complex64], _: &mut Quantizer) -> Vec<f64> {
        let symbols = frame.chunks(self.sizes.symbol_samples);
        let mut bins: Vec<_> = symbols.flat_map(|symbol| &symbol[self.sizes.prefix..]).copied().collect();
        self.fft.process(&mut bins);
        let mut levels = vec![0.0; self.sizes.fft_size];
        for symbol in bins.chunks(self.sizes.fft_size) {
            levels.iter_mut().zip(symbol).for_each(|(level, bin)| *level += bin.norm_sqr().sqrt());
        }
        levels
    }
}
