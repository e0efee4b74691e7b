//! The simulation's truth: a transmitter, and the channel between it and the receiver.

mod channel;
mod impairments;
mod random;
mod transmitter;

pub use transmitter::{Frame, Transmitter};

use crate::config::within;
use crate::error::Result;

pub(crate) fn check_snr(snr_db: f64) -> Result<()> {
    within("the SNR in dB", snr_db, -50.0..=150.0)
}
