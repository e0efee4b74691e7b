//! Complex words and narrowing, on lanes.

use fearless_simd::prelude::*;

use crate::number::{Format, Overflow, OverflowCounts, Rounding, Signal};

pub(super) type Lanes<S> = <S as Simd>::i32s;
pub(crate) const MAX_LANES: usize = 16;

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, value: i32) -> Lanes<S> {
    Lanes::<S>::splat(simd, value)
}

#[derive(Clone, Copy)]
pub(super) struct Pair<S: Simd> {
    pub re: Lanes<S>,
    pub im: Lanes<S>,
}

impl<S: Simd> Pair<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::splat(simd, [0, 0])
    }

    #[inline(always)]
    pub fn splat(simd: S, [re, im]: [i32; 2]) -> Self {
        Self { re: splat(simd, re), im: splat(simd, im) }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.im * other.re + self.re * other.im }
    }

    #[inline(always)]
    pub fn times_conj(self, other: Self) -> Self {
        Self { re: self.re * other.re + self.im * other.im, im: self.im * other.re - self.re * other.im }
    }

    #[inline(always)]
    pub fn scaled(self, gain: Lanes<S>) -> Self {
        Self { re: self.re * gain, im: self.im * gain }
    }

    #[inline(always)]
    pub fn shifted(self, left: u32) -> Self {
        Self { re: self.re << left, im: self.im << left }
    }
}

/// Overflows by signal and lane.
#[derive(Default)]
pub(super) struct Counts([[u64; MAX_LANES]; Signal::COUNT]);

impl Counts {
    pub fn starting_at(counts: &OverflowCounts) -> Self {
        Self(counts.map(|count| [count; MAX_LANES]))
    }

    pub fn add_one(&mut self, signal: Signal, lane: usize, overflowed: bool) {
        self.0[signal as usize][lane] += u64::from(overflowed);
    }

    pub fn add_to_lane(&mut self, lane: usize, overflows: &OverflowCounts) {
        self.0.iter_mut().zip(overflows).for_each(|(counts, more)| counts[lane] += more);
    }

    pub fn of_lane(&self, lane: usize) -> OverflowCounts {
        std::array::from_fn(|signal| self.0[signal][lane])
    }
}

/// One place of narrowing: to which signal, and how many bits it drops. Negative appends zeros.
#[derive(Debug, Clone, Copy)]
pub(super) struct ShiftPlan {
    pub signal: Signal,
    pub format: Format,
    pub dropped: i32,
}

/// A narrowing in registers, for the length of one kernel, which must `finish` it.
///
/// Every rounding is a bias and a floor: `(x + bias + (x >> probe & mask)) >> right`.
#[must_use]
pub(super) struct LaneNarrower<S: Simd> {
    signal: Signal,
    /// Whether a constant bias and a clamp are all that it takes.
    plain: bool,
    bias: Lanes<S>,
    right: Lanes<S>,
    least: Lanes<S>,
    most: Lanes<S>,
    left: u32,
    probe: u32,
    mask: i32,
    spare: u32,
    overflows: Lanes<S>,
}

impl ShiftPlan {
    #[inline(always)]
    pub fn on<S: Simd>(self, simd: S) -> LaneNarrower<S> {
        let (left, right) = ((-self.dropped).max(0) as u32, self.dropped.max(0));
        let half = 1 << right >> 1;
        let (bias, probe, mask) = match self.format.rounding {
            _ if right == 0 => (0, 0, 0),
            Rounding::Floor => (0, 0, 0),
            Rounding::HalfUp => (half, 0, 0),
            Rounding::TowardZero => (0, 31, 2 * half - 1),
            Rounding::HalfAway => (half, 31, -1),
            Rounding::HalfEven => (half - 1, right as u32, 1),
        };
        let wraps = self.format.overflow == Overflow::Wrap;
        let (least, most) = if wraps { (i32::MIN, i32::MAX) } else { self.format.raw_range() };
        LaneNarrower {
            signal: self.signal,
            plain: left == 0 && mask == 0 && !wraps,
            bias: splat(simd, bias),
            right: splat(simd, right),
            least: splat(simd, least),
            most: splat(simd, most),
            left,
            probe,
            mask,
            spare: if wraps { 32 - self.format.width as u32 } else { 0 },
            overflows: splat(simd, 0),
        }
    }
}

impl<S: Simd> LaneNarrower<S> {
    #[inline(always)]
    pub fn real(&mut self, x: Lanes<S>) -> Lanes<S> {
        let (rounded, word);
        if self.plain {
            rounded = (x + self.bias) >> self.right;
            word = rounded.max(self.least).min(self.most);
        } else {
            rounded = ((x << self.left) + self.bias + ((x >> self.probe) & self.mask)) >> self.right;
            word = rounded.max(self.least).min(self.most) << self.spare >> self.spare;
        }
        self.overflows = word.simd_eq(rounded).select(self.overflows, self.overflows + 1);
        word
    }

    #[inline(always)]
    pub fn complex(&mut self, x: Pair<S>) -> Pair<S> {
        Pair { re: self.real(x.re), im: self.real(x.im) }
    }

    #[inline(always)]
    pub fn finish(self, counts: &mut Counts) {
        for (total, count) in counts.0[self.signal as usize].iter_mut().zip(self.overflows.to_array()) {
            *total += count as u64;
        }
    }
}
