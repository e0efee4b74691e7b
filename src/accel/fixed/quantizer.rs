//! Quantisation on lanes, and its overflow counts.

use fearless_simd::prelude::*;

use super::lanes::{Ints, Lanes, MAX_LANES, Pair};
use crate::number::{Format, Overflow, OverflowCounts, Rounding, Signal};

/// Overflows by signal and lane.
#[derive(Clone)]
pub(super) struct Counts([[u64; MAX_LANES]; Signal::COUNT]);

impl Default for Counts {
    fn default() -> Self {
        Self::starting_at(&OverflowCounts::default())
    }
}

impl Counts {
    pub fn starting_at(counts: &OverflowCounts) -> Self {
        Self(counts.0.map(|count| [count; MAX_LANES]))
    }

    pub fn add_one(&mut self, signal: Signal, lane: usize, overflowed: bool) {
        self.0[signal as usize][lane] += u64::from(overflowed);
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, signal: Signal, overflows: impl Ints<S>) {
        for (total, &count) in self.0[signal as usize].iter_mut().zip(overflows.as_slice()) {
            *total += Into::<i32>::into(count) as u64;
        }
    }

    #[inline(always)]
    pub fn add_all(&mut self, other: &Self) {
        self.0
            .as_flattened_mut()
            .iter_mut()
            .zip(other.0.as_flattened())
            .for_each(|(total, more)| *total += more);
    }

    pub fn add_to_lane(&mut self, lane: usize, overflows: &OverflowCounts) {
        self.0.iter_mut().zip(overflows.0).for_each(|(counts, more)| counts[lane] += more);
    }

    /// Of all lanes.
    pub fn total(&self) -> OverflowCounts {
        OverflowCounts(self.0.map(|lanes| lanes.iter().sum()))
    }

    pub fn of_lane(&self, lane: usize) -> OverflowCounts {
        OverflowCounts(std::array::from_fn(|signal| self.0[signal][lane]))
    }
}

/// One place of quantisation: to which signal, and how many bits it drops. Negative appends zeros.
#[derive(Debug, Clone, Copy)]
pub(super) struct ShiftPlan {
    pub signal: Signal,
    pub format: Format,
    pub dropped: i32,
    /// Whether the plan proves that no value overflows.
    pub always_fits: bool,
}

/// A quantisation in registers, for the length of one kernel, which must `finish` it.
///
/// Every rounding is a bias and a floor: `(x + bias + (x >> probe & mask)) >> right`.
#[must_use]
pub(super) struct LaneQuantizer<S: Simd, V = Lanes<S>> {
    simd: S,
    pub signal: Signal,
    pub is_plain: bool,
    always_fits: bool,
    bias: V,
    least: V,
    most: V,
    right: u32,
    left: u32,
    probe: u32,
    mask: i32,
    spare: u32,
    /// Counting the words that fit takes one instruction less than counting the others.
    fitted: V,
    words: i32,
}

/// Runs a kernel that is compiled twice, with `$known` true and false. In the copy for plain quantisations, which
/// most formats have, the loops hold no branch and keep their constants in registers.
macro_rules! specialised {
    ($simd:expr, $is_plain:expr, $known:ident => $kernel:expr) => {
        if $is_plain {
            specialised!(@copy $simd, $known = true, $kernel)
        } else {
            specialised!(@copy $simd, $known = false, $kernel)
        }
    };
    (@copy $simd:expr, $known:ident = $value:literal, $kernel:expr) => {
        $simd.vectorize(
            #[inline(always)]
            || {
                let $known = $value;
                $kernel
            },
        )
    };
}
pub(super) use specialised;

impl ShiftPlan {
    /// Whether a constant bias and a clamp are all that it takes.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        let has_constant_bias = matches!(self.format.rounding, Rounding::Floor | Rounding::HalfUp);
        self.format.overflow != Overflow::Wrap
            && (self.dropped == 0 || (self.dropped > 0 && has_constant_bias))
    }

    #[inline(always)]
    pub fn on<S: Simd>(self, simd: S) -> LaneQuantizer<S> {
        self.on_vectors(simd)
    }

    #[inline(always)]
    pub fn on_vectors<S: Simd, V: Ints<S>>(self, simd: S) -> LaneQuantizer<S, V> {
        let (left, right) = ((-self.dropped).max(0) as u32, self.dropped.max(0) as u32);
        let half = 1 << right >> 1;
        let sign_bit = V::WIDTH - 1;
        let (bias, probe, mask) = match self.format.rounding {
            _ if right == 0 => (0, 0, 0),
            Rounding::Floor => (0, 0, 0),
            Rounding::HalfUp => (half, 0, 0),
            Rounding::TowardZero => (0, sign_bit, 2 * half - 1),
            Rounding::HalfAway => (half, sign_bit, -1),
            Rounding::HalfEven => (half - 1, right, 1),
        };
        let wraps = self.format.overflow == Overflow::Wrap;
        let whole_lane = (-1 << sign_bit, !(-1 << sign_bit));
        let (least, most) = if wraps { whole_lane } else { self.format.raw_range() };
        LaneQuantizer {
            simd,
            signal: self.signal,
            is_plain: self.is_plain(),
            always_fits: self.always_fits,
            bias: V::all(simd, bias),
            least: V::all(simd, least),
            most: V::all(simd, most),
            right,
            left,
            probe,
            mask,
            spare: if wraps { V::WIDTH.saturating_sub(self.format.width as u32) } else { 0 },
            fitted: V::all(simd, 0),
            words: 0,
        }
    }
}

impl<S: Simd, V: Ints<S>> LaneQuantizer<S, V> {
    /// For a `specialised!` kernel.
    #[inline(always)]
    pub fn knowing(self, is_plain: bool) -> Self {
        Self { is_plain: is_plain || self.is_plain, ..self }
    }

    #[inline(always)]
    pub fn real(&mut self, x: V) -> V {
        if self.is_plain {
            return self.clamp(self.round_plainly(x));
        }
        let nudge = (x >> self.probe) & V::all(self.simd, self.mask);
        let rounded = ((x << self.left) + self.bias + nudge) >> self.right;
        self.count(rounded, rounded.max(self.least).min(self.most) << self.spare >> self.spare)
    }

    /// The first half of a plain quantisation.
    #[inline(always)]
    pub fn round_plainly(&self, x: V) -> V {
        (x + self.bias) >> self.right
    }

    /// The second half.
    #[inline(always)]
    pub fn clamp(&mut self, rounded: V) -> V {
        self.count(rounded, rounded.max(self.least).min(self.most))
    }

    /// One whose `round_plainly` first subtracts `offset`, at no further cost.
    #[inline(always)]
    pub fn less(&self, offset: V) -> Self {
        Self { bias: self.bias - offset, ..*self }
    }

    #[inline(always)]
    fn count(&mut self, rounded: V, word: V) -> V {
        self.words += 1;
        self.fitted -= word.equal(rounded);
        word
    }

    /// Those since the last call, which must not be more words ago than a lane can count.
    #[inline(always)]
    pub fn take_overflows(&mut self) -> V {
        let overflows = V::all(self.simd, self.words) - self.fitted;
        (self.words, self.fitted) = (0, V::all(self.simd, 0));
        overflows
    }

    #[inline(always)]
    pub fn finish(mut self, counts: &mut Counts) {
        counts.add(self.signal, self.take_overflows());
    }
}

impl<S: Simd> LaneQuantizer<S> {
    #[inline(always)]
    pub fn complex(&mut self, x: Pair<S>) -> Pair<S> {
        Pair { re: self.real(x.re), im: self.real(x.im) }
    }

    /// The same, without the clamp where no value can overflow. The branch suits only a small loop.
    #[inline(always)]
    pub fn complex_within_range(&mut self, x: Pair<S>) -> Pair<S> {
        if self.is_plain && self.always_fits {
            Pair { re: self.round_plainly(x.re), im: self.round_plainly(x.im) }
        } else {
            self.complex(x)
        }
    }
}
