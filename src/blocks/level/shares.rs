//! What the fixed-point front end measures, which both models share.

use crate::air::{Constellation, LinkConfig};

/// The signal is taken to be at least this share of the power (-4.8 dB of SNR), and the noise at least this
/// share (60 dB).
pub(crate) const LEAST_SIGNAL: f64 = 0.25;
const LEAST_NOISE: f64 = 1e-6;

/// How many cells lie between two whose powers are compared: those of one subcarrier in successive symbols,
/// or neighbours where a frame has one symbol.
pub(crate) fn lag(link: &LinkConfig) -> usize {
    if link.symbols > 1 { link.used_subcarriers() } else { 1 }
}

/// The shares of the signal and of the noise in a frame's power.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shares {
    pub signal: f64,
    pub noise: f64,
}

impl Shares {
    /// PSK has a constant modulus, so only noise makes a subcarrier's |Y|² vary: its variance is
    /// 2|H|²σ² + σ⁴, whatever the channel and the data. With P = |H|² + σ², that is 2Pσ² - σ⁴.
    /// `scatter` is that variance over P².
    ///
    /// QAM's scatter comes from its data. It gets the SNR at which its estimator starts, and that then finds σ².
    pub fn of_scatter(scatter: f64, constellation: Constellation) -> Self {
        let noise = match constellation.is_qam() {
            true => 2.0 / (2.0 + constellation.most_inv_noise_at_start()),
            false => (1.0 - (1.0 - scatter).max(0.0).sqrt()).max(LEAST_NOISE),
        };
        Self { signal: (1.0 - noise).max(LEAST_SIGNAL), noise }
    }

    /// 2/σ², once the signal has unit power.
    pub fn inv_noise(self) -> f64 {
        2.0 * self.signal / self.noise
    }
}
