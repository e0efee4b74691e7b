//! Where each frame's random numbers come from.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// Part of the air format, through the interleaver, so it must not follow any crate's version.
pub(crate) struct SplitMix64(pub u64);

impl SplitMix64 {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut z = self.0;
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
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
