//! What the float and the bit-true synchroniser each compute in their own way.

use num_complex::Complex64;

use super::peaks::{Peak, PeakFinder};
use crate::number::Quantizer;

/// For the bit-true steps, every sample is an ADC word's exact value.
pub(crate) trait Arithmetic: Send + Sync {
    fn find_peaks(
        &mut self,
        samples: &[Complex64],
        finder: &mut PeakFinder,
        quantizer: &mut Quantizer,
    ) -> Vec<Peak>;
    /// In cycles, from -0.5 to 0.5.
    fn angle(&self, correlation: Complex64) -> f64;
    /// The power of two that brings a symbol of this level to within 3 dB of unit power.
    fn exponent(&self, level: f64) -> i32;
    fn correct(&self, samples: &[Complex64], cfo: f64, exponent: i32, quantizer: &mut Quantizer)
    -> Corrected;
    /// Each FFT bin's magnitude, summed over the frame's symbols.
    fn bin_levels(&mut self, frame: &[Complex64], quantizer: &mut Quantizer) -> Vec<f64>;
}

/// A frame without its DC offset and its CFO, at about unit power.
pub(crate) struct Corrected {
    pub samples: Vec<Complex64>,
    pub dc_offset: Complex64,
}
