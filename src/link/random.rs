//! Where each frame's random numbers come from.

use fearless_simd::dispatch;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::air::{Framing, LinkConfig, SplitMix64, packet};

/// All that a frame's random payload, channel and noise depend on.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FrameKey {
    pub seed: u64,
    pub index: u64,
    pub snr_db: f64,
}

impl FrameKey {
    pub fn after(self, frames: u64) -> Self {
        Self { index: self.index.wrapping_add(frames), ..self }
    }
}

/// A generator that depends on nothing but the seed and the frame's index.
pub(super) fn frame_rng(seed: u64, index: u64) -> Xoshiro256PlusPlus {
    let mut mixer = SplitMix64(SplitMix64(SplitMix64(seed).next() ^ index).next());
    let mut state = [0; 32];
    for word in state.chunks_exact_mut(8) {
        word.copy_from_slice(&mixer.next().to_le_bytes());
    }
    Xoshiro256PlusPlus::from_seed(state)
}

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    PhaseNoise = 1,
    Fading,
    Burst,
    Stream,
}

/// A generator beside the frame's own, so that what it is for changes no other draw.
pub(super) fn side_rng(key: FrameKey, purpose: Purpose) -> Xoshiro256PlusPlus {
    frame_rng(frame_rng(key.seed, key.index).next_u64(), purpose as u64)
}

/// Bits are drawn even where they are `given`, so that the draws after them stay the same.
pub(super) fn draw_payload(
    rng: &mut impl Rng,
    link: &LinkConfig,
    given: Option<&[u8]>,
    payload: &mut Vec<u8>,
) {
    payload.resize(link.payload_bits(), 0);
    dispatch!(crate::simd::level(), _ => draw_bits(rng, payload));
    match (given, link.framing) {
        (Some(given), _) => payload.copy_from_slice(given),
        (None, Framing::Packet) => packet::seal(payload),
        (None, Framing::Bits) => (),
    }
}

pub(crate) fn payload_of(link: &LinkConfig, key: FrameKey) -> Vec<u8> {
    let mut payload = Vec::new();
    draw_payload(&mut frame_rng(key.seed, key.index), link, None, &mut payload);
    payload
}

#[inline(always)]
fn draw_bits(rng: &mut impl Rng, bits: &mut [u8]) {
    for bits in bits.chunks_mut(64) {
        let word = rng.next_u64();
        for (place, bit) in bits.iter_mut().enumerate() {
            *bit = (word >> place & 1) as u8;
        }
    }
}
