//! Two or four short words of each frame, on one vector.

use fearless_simd::prelude::*;

use super::lanes::Lanes;

/// The first is in a lane's low half. A word that is too large saturates.
#[inline(always)]
pub(super) fn halves_of<S: Simd>(simd: S, words: [Lanes<S>; 2]) -> S::i16s {
    if Lanes::<S>::LEN == 4 {
        let (low, high) = words[0].interleave(words[1]);
        return low.saturating_narrow(high);
    }
    let order = S::u8s::from_fn(simd, |byte| (byte % 4 / 2 * 8 + byte % 16 / 4 * 2 + byte % 2) as u8);
    TwoShorts::<S>::of(words).0.bitcast::<S::i8s>().swizzle_dyn_within_blocks(order).bitcast()
}

/// Two words of each frame. Each 16 bytes hold the first word of four frames, and then their second word.
#[derive(Clone, Copy)]
pub(super) struct TwoShorts<S: Simd>(pub S::i16s);

impl<S: Simd> TwoShorts<S> {
    /// A word that is too large saturates.
    #[inline(always)]
    pub fn of([first, second]: [Lanes<S>; 2]) -> Self {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(blocks) = x86::shorts_by_block(first.token(), first, second) {
            return Self(blocks.bitcast());
        }
        assert!(Lanes::<S>::LEN == 4, "only x86 has vectors of several blocks");
        Self(first.saturating_narrow(second))
    }
}

/// Four bytes of each frame. Each 16 bytes hold the first word of four frames, then their second word, and so on.
#[derive(Clone, Copy)]
pub(super) struct FourBytes<S: Simd>(pub S::i8s);

impl<S: Simd> FourBytes<S> {
    /// A word that is too large saturates.
    #[inline(always)]
    pub fn of([TwoShorts(early), TwoShorts(late)]: [TwoShorts<S>; 2]) -> Self {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(blocks) = x86::bytes_by_block(early.token(), early, late) {
            return Self(blocks);
        }
        assert!(Lanes::<S>::LEN == 4, "only x86 has vectors of several blocks");
        Self(early.saturating_narrow(late))
    }

    /// The same for every frame.
    #[inline(always)]
    pub fn splat(simd: S, words: [i8; 4]) -> Self {
        Self(S::i8s::from_fn(simd, |byte| words[byte % 16 / 4]))
    }

    /// Two of the words, which must not be negative, in the halves of a lane.
    #[inline(always)]
    pub fn halves(self, words: [usize; 2]) -> S::i16s {
        self.doubled(words) & 0xff
    }

    /// Two of the words, of either sign, in the halves of a lane.
    #[inline(always)]
    pub fn halves_times_256(self, words: [usize; 2]) -> S::i16s {
        self.doubled(words) & !0xff
    }

    /// Each frame's sum, with the bytes taken as unsigned.
    #[inline(always)]
    pub fn total(self) -> Lanes<S> {
        let by_frame: S::u8s = self.gathered([0, 1, 2, 3]).bitcast();
        let sums: S::i16s = by_frame.pairwise_widening_add().bitcast();
        sums.pairwise_widening_add()
    }

    #[inline(always)]
    fn doubled(self, [low, high]: [usize; 2]) -> S::i16s {
        self.gathered([low, low, high, high]).bitcast()
    }

    /// These words in each frame's own lane, from its lowest byte up.
    #[inline(always)]
    fn gathered(self, words: [usize; 4]) -> S::i8s {
        let order = S::u8s::from_fn(self.0.token(), |byte| (words[byte % 4] * 4 + byte % 16 / 4) as u8);
        self.0.swizzle_dyn_within_blocks(order)
    }

    /// Negates the words where `signs` is negative. Where it is zero, the words must be too.
    #[inline(always)]
    pub fn with_signs(self, Self(signs): Self) -> Self {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(signed) = x86::with_signs(signs.token(), self.0, signs) {
            return Self(signed);
        }
        Self(signs.simd_lt(0).select(-self.0, self.0))
    }
}

/// The wide instructions narrow each 16 bytes apart. The portable ones undo that each time, at three times the cost.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod x86 {
    #[cfg(target_arch = "x86")]
    use std::arch::x86::*;
    #[cfg(target_arch = "x86_64")]
    use std::arch::x86_64::*;

    use fearless_simd::prelude::*;
    use fearless_simd::{i8x32, i8x64, kernel};

    use crate::accel::fixed::lanes::Lanes;

    kernel!(
        #[inline(always)]
        fn shorts_256(avx2: Avx2, a: __m256i, b: __m256i) -> __m256i {
            _mm256_packs_epi32(a, b)
        }
    );

    kernel!(
        #[inline(always)]
        fn shorts_512(avx512: Avx512, a: __m512i, b: __m512i) -> __m512i {
            _mm512_packs_epi32(a, b)
        }
    );

    kernel!(
        #[inline(always)]
        fn bytes_256(avx2: Avx2, a: __m256i, b: __m256i) -> __m256i {
            _mm256_packs_epi16(a, b)
        }
    );

    kernel!(
        #[inline(always)]
        fn bytes_512(avx512: Avx512, a: __m512i, b: __m512i) -> __m512i {
            _mm512_packs_epi16(a, b)
        }
    );

    kernel!(
        #[inline(always)]
        fn signs_256(avx2: Avx2, words: __m256i, signs: __m256i) -> __m256i {
            _mm256_sign_epi8(words, signs)
        }
    );

    /// Runs the kernel for this level's vectors on two of them, as bytes.
    macro_rules! run {
        ($simd:ident, $level:ident, $vector:ident, $kernel:ident($a:ident, $b:ident)) => {{
            let token = $simd.level().$level()?;
            let (a, b) = ($a.bitcast::<S::i8s>(), $b.bitcast::<S::i8s>());
            let (a, b) = ($vector::from_slice(token, a.as_slice()), $vector::from_slice(token, b.as_slice()));
            let result = $vector::simd_from(token, $kernel(token, a.into(), b.into()));
            Some(S::i8s::from_slice($simd, result.as_slice()))
        }};
    }

    /// These give `None` for vectors of a single block.
    #[inline(always)]
    pub fn shorts_by_block<S: Simd>(simd: S, a: Lanes<S>, b: Lanes<S>) -> Option<S::i8s> {
        match Lanes::<S>::LEN {
            8 => run!(simd, as_avx2, i8x32, shorts_256(a, b)),
            16 => run!(simd, as_avx512, i8x64, shorts_512(a, b)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn bytes_by_block<S: Simd>(simd: S, a: S::i16s, b: S::i16s) -> Option<S::i8s> {
        match Lanes::<S>::LEN {
            8 => run!(simd, as_avx2, i8x32, bytes_256(a, b)),
            16 => run!(simd, as_avx512, i8x64, bytes_512(a, b)),
            _ => None,
        }
    }

    /// AVX-512 dropped this instruction.
    #[inline(always)]
    pub fn with_signs<S: Simd>(simd: S, words: S::i8s, signs: S::i8s) -> Option<S::i8s> {
        match Lanes::<S>::LEN {
            8 => run!(simd, as_avx2, i8x32, signs_256(words, signs)),
            _ => None,
        }
    }
}
