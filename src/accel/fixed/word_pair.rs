//! Two words of each frame: on two vectors, or where they are short, side by side in each lane of one.
//!
//! The second way halves the work, and two products and their sum take one instruction.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Pair, splat};
use super::lookup::Lookup;
use super::pack::halves_of;
use super::quantizer::{Counts, LaneQuantizer, ShiftPlan};

/// Some methods take the two words as the parts of a complex number.
pub(super) trait WordPair<S: Simd>: Copy {
    type Quantizer: PairQuantizer<S, Self>;
    /// Two words that are the same for every frame.
    type Constant: Copy + Send;
    const IS_PACKED: bool;

    fn of(words: Pair<S>) -> Self;
    fn constant(words: [i32; 2]) -> Self::Constant;
    /// By reference, so that each word goes from memory straight to the lanes.
    fn spread(simd: S, constant: &Self::Constant) -> Self;
    fn dot(self, other: Self) -> Lanes<S>;
    /// Both words times `gain`, which must fit where they do.
    fn times_real(self, gain: i32) -> Pair<S>;
    fn times_minus_j(self) -> Self;
    fn sum_of_magnitudes(self) -> Lanes<S>;
    fn select(frames: S::mask32s, chosen: Self, others: Self) -> Self;
    fn look_up(self, table: &Lookup<S>) -> Self;
    /// Both words times 2^`left`.
    fn shifted(self, left: u32) -> Pair<S>;

    #[inline(always)]
    fn times_conj(self, other: Self) -> Pair<S> {
        Pair { re: self.dot(other), im: self.times_minus_j().dot(other) }
    }
}

/// A complex constant c, stored as (re, -im) and (im, re), so that x·c takes two dot products.
pub(super) type Factor<S, C> = [<C as WordPair<S>>::Constant; 2];

#[inline(always)]
pub(super) fn factor<S: Simd, C: WordPair<S>>([re, im]: [i32; 2]) -> Factor<S, C> {
    [C::constant([re, -im]), C::constant([im, re])]
}

#[inline(always)]
pub(super) fn times<S: Simd, C: WordPair<S>>(simd: S, word: C, [for_re, for_im]: &Factor<S, C>) -> Pair<S> {
    Pair { re: word.dot(C::spread(simd, for_re)), im: word.dot(C::spread(simd, for_im)) }
}

pub(super) trait PairQuantizer<S: Simd, C> {
    /// `is_plain` is as a `specialised` kernel knows it.
    fn new(simd: S, plan: ShiftPlan, is_plain: bool) -> Self;
    fn both(&mut self, values: Pair<S>) -> C;
    /// Quantises each word times `gain`. The products must fit where the words do.
    fn scaled(&mut self, words: C, gain: Lanes<S>) -> C;
    /// Must come at least once in [`MOST_BETWEEN_CARRIES`] pairs.
    fn carry(&mut self);
    fn finish(self, counts: &mut Counts);
}

pub(super) const MOST_BETWEEN_CARRIES: usize = i16::MAX as usize;

impl<S: Simd> WordPair<S> for Pair<S> {
    type Quantizer = LaneQuantizer<S>;
    type Constant = [i32; 2];
    const IS_PACKED: bool = false;

    #[inline(always)]
    fn of(words: Pair<S>) -> Self {
        words
    }

    #[inline(always)]
    fn constant(words: [i32; 2]) -> [i32; 2] {
        words
    }

    #[inline(always)]
    fn spread(simd: S, [re, im]: &[i32; 2]) -> Self {
        Self { re: splat(simd, *re), im: splat(simd, *im) }
    }

    #[inline(always)]
    fn dot(self, other: Self) -> Lanes<S> {
        self.re * other.re + self.im * other.im
    }

    #[inline(always)]
    fn times_real(self, gain: i32) -> Self {
        self.scaled(splat(self.re.token(), gain))
    }

    #[inline(always)]
    fn times_minus_j(self) -> Self {
        Self { re: self.im, im: -self.re }
    }

    #[inline(always)]
    fn sum_of_magnitudes(self) -> Lanes<S> {
        self.re.abs() + self.im.abs()
    }

    #[inline(always)]
    fn select(frames: S::mask32s, chosen: Self, others: Self) -> Self {
        Self { re: frames.select(chosen.re, others.re), im: frames.select(chosen.im, others.im) }
    }

    #[inline(always)]
    fn look_up(self, table: &Lookup<S>) -> Self {
        Self { re: table.at(self.re), im: table.at(self.im) }
    }

    #[inline(always)]
    fn shifted(self, left: u32) -> Self {
        Pair::shifted(self, left)
    }
}

impl<S: Simd> PairQuantizer<S, Pair<S>> for LaneQuantizer<S> {
    #[inline(always)]
    fn new(simd: S, plan: ShiftPlan, is_plain: bool) -> Self {
        plan.on(simd).knowing(is_plain)
    }

    #[inline(always)]
    fn both(&mut self, values: Pair<S>) -> Pair<S> {
        self.complex(values)
    }

    #[inline(always)]
    fn scaled(&mut self, words: Pair<S>, gain: Lanes<S>) -> Pair<S> {
        self.complex(words.scaled(gain))
    }

    #[inline(always)]
    fn carry(&mut self) {}

    #[inline(always)]
    fn finish(self, counts: &mut Counts) {
        LaneQuantizer::finish(self, counts);
    }
}

/// Both words must lie within ±[`i16::MAX`]. The first is in a lane's low half, on a little-endian CPU.
#[derive(Clone, Copy)]
pub(super) struct Packed<S: Simd>(pub S::i16s);

impl<S: Simd> WordPair<S> for Packed<S> {
    type Quantizer = PackedQuantizer<S>;
    type Constant = i32;
    const IS_PACKED: bool = true;

    #[inline(always)]
    fn of(words: Pair<S>) -> Self {
        Self(((words.re & 0xffff) | words.im << 16u32).bitcast())
    }

    #[inline(always)]
    fn constant([first, second]: [i32; 2]) -> i32 {
        (first & 0xffff) | second << 16
    }

    #[inline(always)]
    fn spread(simd: S, &constant: &i32) -> Self {
        Self(splat(simd, constant).bitcast())
    }

    #[inline(always)]
    fn dot(self, other: Self) -> Lanes<S> {
        self.0.pairwise_dot_product(other.0)
    }

    #[inline(always)]
    fn times_real(self, gain: i32) -> Pair<S> {
        times(self.0.token(), self, &factor::<S, Self>([gain, 0]))
    }

    #[inline(always)]
    fn times_minus_j(self) -> Self {
        let both: S::u32s = self.0.bitcast();
        let swapped: S::i16s = (both >> 16u32 | both << 16u32).bitcast();
        Self(swapped * Self::spread(self.0.token(), &Self::constant([1, -1])).0)
    }

    #[inline(always)]
    fn sum_of_magnitudes(self) -> Lanes<S> {
        self.0.abs().pairwise_widening_add()
    }

    #[inline(always)]
    fn select(frames: S::mask32s, chosen: Self, others: Self) -> Self {
        let (chosen, others): (Lanes<S>, Lanes<S>) = (chosen.0.bitcast(), others.0.bitcast());
        Self(frames.select(chosen, others).bitcast())
    }

    #[inline(always)]
    fn look_up(self, table: &Lookup<S>) -> Self {
        Self(table.at(self.0))
    }

    /// `left` must be below 15.
    #[inline(always)]
    fn shifted(self, left: u32) -> Pair<S> {
        self.times_real(1 << left)
    }
}

#[must_use]
pub(super) struct PackedQuantizer<S: Simd> {
    long: LaneQuantizer<S>,
    short: LaneQuantizer<S, S::i16s>,
    carried: Lanes<S>,
}

impl<S: Simd> PairQuantizer<S, Packed<S>> for PackedQuantizer<S> {
    #[inline(always)]
    fn new(simd: S, plan: ShiftPlan, is_plain: bool) -> Self {
        Self {
            long: plan.on(simd).knowing(is_plain),
            short: plan.on_vectors(simd).knowing(is_plain),
            carried: splat(simd, 0),
        }
    }

    /// A value that saturates at 16 bits is still beyond its format, and so is still counted.
    #[inline(always)]
    fn both(&mut self, values: Pair<S>) -> Packed<S> {
        if !self.long.is_plain {
            return Packed::of(self.long.complex(values));
        }
        let rounded = [self.long.round_plainly(values.re), self.long.round_plainly(values.im)];
        Packed(self.short.clamp(halves_of(values.re.token(), rounded)))
    }

    #[inline(always)]
    fn scaled(&mut self, words: Packed<S>, gain: Lanes<S>) -> Packed<S> {
        Packed(self.short.real(words.0 * Packed::<S>::of(Pair { re: gain, im: gain }).0))
    }

    #[inline(always)]
    fn carry(&mut self) {
        self.carried += self.short.take_overflows().pairwise_widening_add();
    }

    #[inline(always)]
    fn finish(mut self, counts: &mut Counts) {
        self.carry();
        counts.add(self.long.signal, self.carried);
        self.long.finish(counts);
    }
}
