//! The simulation's truth: a transmitter, and the channel between it and the receiver.

mod channel;
mod echoes;
mod fading;
mod frame;
mod impairments;
mod least_squares;
mod modulator;
mod normal;
mod phase_noise;
mod propagation;
mod random;
mod reception;
mod recorded;
mod reference;
#[cfg(test)]
mod tests;
mod transmitter;
mod waveform;

pub use frame::Frame;
pub(crate) use frame::Truth;
pub(crate) use random::FrameKey;
pub(crate) use reception::{Extent, Stream};
pub(crate) use recorded::{FrameStore, RecordedFrames};
pub use transmitter::Transmitter;

use crate::config::within;
use crate::error::Result;

pub(crate) fn check_snr(snr_db: f64) -> Result<()> {
    within("the SNR in dB", snr_db, -50.0..=150.0)
}
