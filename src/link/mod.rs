//! The air format, and the transmitter and channel that simulate it.

mod channel;
mod code;
mod constellation;
mod impairments;
mod interleaver;
mod random;
mod transmitter;

pub(crate) use code::{Branch, Code};
pub(crate) use constellation::{Constellation, Labelling};
pub(crate) use interleaver::Interleaver;
pub(crate) use random::SplitMix64;
pub use transmitter::{Frame, Transmitter};

use crate::config::within;
use crate::error::Result;

/// σ² at an SNR, which is Es/N0 for a signal of unit power.
pub(crate) fn noise_variance(snr_db: f64) -> f64 {
    libm::exp10(-snr_db / 10.0)
}

pub(crate) fn snr_db_of(noise_variance: f64) -> f64 {
    0.0 - 10.0 * libm::log10(noise_variance)
}

pub(crate) fn check_snr(snr_db: f64) -> Result<()> {
    within("the SNR in dB", snr_db, -50.0..=150.0)
}
