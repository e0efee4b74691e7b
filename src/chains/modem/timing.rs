//! How many cycles the reference RTL needs for a frame's worth of samples, whatever is on the air.

use crate::blocks::common::cost::Design;
use crate::blocks::synchroniser::{self, Sizes};
use crate::blocks::{demod, transmitter};
use crate::chains::receiver;
use crate::config::{GUESSES_IN_FLIGHT, Settings};

/// Without the modem, those of the receiver. With it, for as many guesses as the samples can earn.
pub(crate) fn frame_cycles(settings: &Settings) -> i64 {
    let decoding = receiver::frame_cycles(settings);
    if !settings.has_modem() {
        return decoding;
    }
    let (design, sizes) = (Design::of(settings), Sizes::of(settings));
    let guessing = synchroniser::cost::guess_cycles(&design, demod::cost::symbol_cycles(&design));
    let in_flight = (guessing + design.frames * decoding) / GUESSES_IN_FLIGHT as i64;
    let guess = decoding.max(guessing).max(in_flight);
    (guess * sizes.frame_samples as i64 / sizes.guess_cost as i64).max(transmitter::frame_cycles(&design))
}

/// From one sample to the next, with room for the cycle model's error.
pub(crate) fn sample_cycles(settings: &Settings, frame_cycles: i64) -> usize {
    const HEADROOM: f64 = 1.1;
    (HEADROOM * frame_cycles as f64 / settings.link.frame_samples() as f64).ceil() as usize
}
