//! What both ends of the link agree on.

mod code;
mod constellation;
mod interleaver;
mod link_config;
pub(crate) mod packet;
mod parity_check;
mod puncturing;
mod split_mix;

pub(crate) use code::{Branch, Code};
pub(crate) use constellation::{Constellation, Modulation, QamAxis, Symmetry};
pub(crate) use interleaver::Interleaver;
pub(crate) use link_config::{Labelling, LinkConfig};
pub(crate) use packet::Framing;
pub(crate) use parity_check::ParityChecks;
pub(crate) use puncturing::CodeRate;
pub(crate) use split_mix::SplitMix64;

/// σ² at an SNR, which is Es/N0 for a signal of unit power.
pub(crate) fn noise_variance(snr_db: f64) -> f64 {
    libm::exp10(-snr_db / 10.0)
}

pub(crate) fn snr_db_of(noise_variance: f64) -> f64 {
    0.0 - 10.0 * libm::log10(noise_variance)
}

#[cfg(test)]
mod tests;
