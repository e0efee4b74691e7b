//! Where each frame's random numbers come from.

use crate::air::SplitMix64;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// A generator that depends on nothing but the seed and the frame's index.
pub(super) fn frame_rng(seed: u64, index: u64) -> Xoshiro256PlusPlus {
    let mut mixer = SplitMix64(SplitMix64(SplitMix64(seed).next() ^ index).next());
    let mut state = [0; 32];
    for word in state.chunks_exact_mut(8) {
        word.copy_from_slice(&mixer.next().to_le_bytes());
    }
    Xoshiro256PlusPlus::from_seed(state)
}
