//! A transmitter that sends without a gap, and the recording of it.

use num_complex::Complex64;

use super::FrameKey;
use super::modulator::Modulator;
use super::random::payload_of;
use super::reception::{Extent, Reception};
use crate::config::Settings;

#[derive(Debug, Default)]
pub(crate) struct Piece {
    pub samples: Vec<Complex64>,
    /// The frame's payload, unless `skip` cuts the frame.
    pub payload: Option<Vec<u8>>,
}

pub(crate) struct Stream<'a> {
    settings: &'a Settings,
    /// The channel and the first payload are this frame's.
    key: FrameKey,
    skip: u64,
    modulator: Modulator,
    reception: Reception,
}

impl<'a> Stream<'a> {
    pub fn new(settings: &'a Settings, key: FrameKey, extent: Extent) -> Self {
        let (modulator, reception) = (Modulator::new(settings), Reception::new(settings, key, extent));
        Self { settings, key, skip: extent.skip, modulator, reception }
    }

    pub fn total_samples(&self) -> u64 {
        self.reception.total_samples()
    }

    /// A frame, or some of the noise around the frames. `payloads` has each frame's, in place of random bits.
    pub fn next_piece(&mut self, payloads: Option<&[Vec<u8>]>) -> Option<Piece> {
        if let Some(samples) = self.reception.next_noise() {
            return Some(Piece { samples, payload: None });
        }
        if !self.reception.has_frames_left() {
            return None;
        }
        let (link, frame) = (&self.settings.link, self.reception.frames_sent);
        let given = payloads.map(|payloads| payloads[frame as usize].clone());
        let payload = given.unwrap_or_else(|| payload_of(link, self.key.after(frame)));
        self.modulator.map(&payload);
        let is_whole = frame * link.frame_samples() as u64 >= self.skip;
        Some(Piece {
            samples: self.reception.next_frame(&mut self.modulator),
            payload: is_whole.then_some(payload),
        })
    }
}
