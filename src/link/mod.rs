//! The simulation's truth: a transmitter, and the channel between it and the receiver.

mod bursts;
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
mod stream;
#[cfg(test)]
mod tests;
mod transmitter;
mod waveform;

pub(crate) use bursts::Arrival;
pub use bursts::Channel;
pub use frame::Frame;
pub(crate) use frame::Truth;
pub(crate) use modulator::Modulator;
pub(crate) use random::{FrameKey, payload_of};
pub(crate) use reception::Extent;
pub(crate) use recorded::{FrameStore, RecordedFrames};
pub(crate) use stream::Stream;
pub use transmitter::Transmitter;

use crate::config::within;
use crate::error::Result;

pub(crate) fn check_snr(snr_db: f64) -> Result<()> {
    within("the SNR in dB", snr_db, -50.0..=150.0)
}
