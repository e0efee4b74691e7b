//! The simulation's truth: a transmitter, and the channel between it and the receiver.

mod channel;
mod echoes;
mod frame;
mod impairments;
mod modulator;
mod normal;
mod random;
mod recorded;
mod reference;
mod stream;
mod transmitter;
mod waveform;

pub use frame::Frame;
pub(crate) use frame::Truth;
pub(crate) use recorded::{FrameStore, RecordedFrames};
pub(crate) use stream::{Extent, Stream};
pub(crate) use transmitter::FrameKey;
pub use transmitter::Transmitter;

use crate::config::within;
use crate::error::Result;

pub(crate) fn check_snr(snr_db: f64) -> Result<()> {
    within("the SNR in dB", snr_db, -50.0..=150.0)
}
