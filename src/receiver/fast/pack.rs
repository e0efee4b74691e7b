//! Two or four words of each frame, side by side in its lane.

use fearless_simd::prelude::*;

use super::lanes::Lanes;

/// The first is in a lane's low half. A word that is too large saturates.
#[inline(always)]
pub(super) fn halves_of<S: Simd>(simd: S, words: [Lanes<S>; 2]) -> S::i16s {
    #[cfg(target_arch = "x86_64")]
    if let Some(blocks) = x86::halves_by_block(simd, words) {
        // Each 16 bytes hold the first word of four frames, and then their second word.
        let order = S::u8s::from_fn(simd, |byte| (byte % 4 / 2 * 8 + byte % 16 / 4 * 2 + byte % 2) as u8);
        return blocks.swizzle_dyn_within_blocks(order).bitcast();
    }
    let (low, high) = words[0].interleave(words[1]);
    low.saturating_narrow(high)
}

/// In the order given, from a lane's lowest byte up. A word that is too large saturates.
#[inline(always)]
pub(super) fn bytes_of<S: Simd>(simd: S, words: [Lanes<S>; 4]) -> S::i8s {
    #[cfg(target_arch = "x86_64")]
    if let Some(blocks) = x86::bytes_by_block(simd, words) {
        // Each 16 bytes hold the first word of four frames, then their second word, and so on.
        let order = S::u8s::from_fn(simd, |byte| (byte % 4 * 4 + byte % 16 / 4) as u8);
        return blocks.swizzle_dyn_within_blocks(order);
    }
    let [a, b, c, d] = words;
    let ((low, high), (other_low, other_high)) = (a.interleave(c), b.interleave(d));
    let (low, high) = low.saturating_narrow(high).interleave(other_low.saturating_narrow(other_high));
    low.saturating_narrow(high)
}

/// The wide instructions narrow each 16 bytes apart. The portable ones undo that each time, at three times the cost.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{
        __m256i, __m512i, _mm256_packs_epi16, _mm256_packs_epi32, _mm512_packs_epi16, _mm512_packs_epi32,
    };

    use fearless_simd::prelude::*;
    use fearless_simd::{i8x32, i8x64, i32x8, i32x16, kernel};

    use super::Lanes;

    kernel!(
        #[inline(always)]
        fn halves_256(avx2: Avx2, a: __m256i, b: __m256i) -> __m256i {
            _mm256_packs_epi32(a, b)
        }
    );

    kernel!(
        #[inline(always)]
        fn halves_512(avx512: Avx512, a: __m512i, b: __m512i) -> __m512i {
            _mm512_packs_epi32(a, b)
        }
    );

    kernel!(
        #[inline(always)]
        fn bytes_256(avx2: Avx2, a: __m256i, b: __m256i, c: __m256i, d: __m256i) -> __m256i {
            _mm256_packs_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d))
        }
    );

    kernel!(
        #[inline(always)]
        fn bytes_512(avx512: Avx512, a: __m512i, b: __m512i, c: __m512i, d: __m512i) -> __m512i {
            _mm512_packs_epi16(_mm512_packs_epi32(a, b), _mm512_packs_epi32(c, d))
        }
    );

    /// Runs the kernel for the vectors' size on `$words`. It gives `None` for vectors of a single block.
    macro_rules! packed {
        ($simd:ident, $kernel_256:ident, $kernel_512:ident, $($words:ident),*) => {
            match Lanes::<S>::LEN {
                8 => packed!(@with $simd, as_avx2, $kernel_256, i32x8, i8x32, $($words),*),
                16 => packed!(@with $simd, as_avx512, $kernel_512, i32x16, i8x64, $($words),*),
                _ => None,
            }
        };
        (@with $simd:ident, $level:ident, $kernel:ident, $input:ident, $output:ident, $($words:ident),*) => {{
            let token = $simd.level().$level()?;
            let packed = $kernel(token, $($input::from_slice(token, $words.as_slice()).into()),*);
            Some(S::i8s::from_slice($simd, $output::simd_from(token, packed).as_slice()))
        }};
    }

    #[inline(always)]
    pub fn halves_by_block<S: Simd>(simd: S, [a, b]: [Lanes<S>; 2]) -> Option<S::i8s> {
        packed!(simd, halves_256, halves_512, a, b)
    }

    #[inline(always)]
    pub fn bytes_by_block<S: Simd>(simd: S, [a, b, c, d]: [Lanes<S>; 4]) -> Option<S::i8s> {
        packed!(simd, bytes_256, bytes_512, a, b, c, d)
    }
}
