//! A fixed-point format, and the one quantisation that the whole model uses.

use num_complex::Complex;
use serde::{Deserialize, Serialize};

use super::{ComplexWord, Wide, Word};
use crate::error::{Result, refuse};

/// What happens to the bits below a format's LSB.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rounding {
    /// Towards minus infinity: drops the bits (`AP_TRN`).
    Floor,
    /// Towards zero (`AP_TRN_ZERO`).
    TowardZero,
    /// To nearest, ties towards plus infinity (`AP_RND`).
    HalfUp,
    /// To nearest, ties away from zero (`AP_RND_INF`).
    HalfAway,
    /// To nearest, ties to the even word (`AP_RND_CONV`).
    HalfEven,
}

/// What happens to a rounded value outside a format's range.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Overflow {
    /// Drops the top bits (`AP_WRAP`).
    Wrap,
    /// Takes the nearest word (`AP_SAT`).
    Saturate,
    /// Saturates, and never gives the most negative word (`AP_SAT_SYM`).
    Symmetric,
}

/// A signed two's-complement format, as in `ap_fixed<width, int_bits>`.
///
/// ```
/// use blindrx::{Format, Overflow, Rounding};
///
/// let format = Format::new(6, 4, Rounding::HalfEven, Overflow::Saturate)?;
/// assert_eq!(format.quantize_real(-0.625), (-2, false)); // -0.5
/// assert_eq!(format.quantize_real(9.0), (31, true)); // 7.75
/// # Ok::<(), blindrx::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[non_exhaustive]
pub struct Format {
    pub(crate) width: i32,
    pub(crate) int_bits: i32,
    pub(crate) rounding: Rounding,
    pub(crate) overflow: Overflow,
}

impl Format {
    pub(crate) const MIN_WIDTH: i32 = 2;
    pub(crate) const MAX_WIDTH: i32 = 32;
    pub(crate) const MAX_FRAC_BITS: i32 = 31;

    /// A format of `width` bits, `int_bits` of them (sign included) above the binary point.
    ///
    /// # Errors
    /// Unless `width` is 2 to 32, `int_bits` is at most 32 and at most 31 fraction bits remain.
    pub fn new(width: i32, int_bits: i32, rounding: Rounding, overflow: Overflow) -> Result<Self> {
        let format = Self { width, int_bits, rounding, overflow };
        format.validate(Self::MAX_WIDTH)?;
        Ok(format)
    }

    pub(crate) fn validate(self, max_int_bits: i32) -> Result<()> {
        let Self { width, int_bits, .. } = self;
        if !(Self::MIN_WIDTH..=Self::MAX_WIDTH).contains(&width) {
            refuse!("width is {width}; use 2 to 32 bits");
        }
        let least = width - Self::MAX_FRAC_BITS;
        if !(least..=max_int_bits).contains(&int_bits) {
            refuse!("int_bits is {int_bits}; at width {width} use {least} to {max_int_bits}");
        }
        Ok(())
    }

    /// All bits, sign included.
    pub fn width(self) -> i32 {
        self.width
    }

    /// Bits above the binary point, sign included.
    pub fn int_bits(self) -> i32 {
        self.int_bits
    }

    /// Bits below the binary point; negative where the LSB is above 1.
    #[inline]
    pub fn frac_bits(self) -> i32 {
        self.width - self.int_bits
    }

    /// What happens to the bits below the LSB.
    pub fn rounding(self) -> Rounding {
        self.rounding
    }

    /// What happens to a value outside the range.
    pub fn overflow(self) -> Overflow {
        self.overflow
    }

    /// Quantises `integer`·2^-`frac_bits`. Gives the word as an integer, and whether it overflowed.
    pub fn quantize_integer(self, integer: i64, frac_bits: u8) -> (i32, bool) {
        let (word, overflowed) = self.quantize(Wide::from_num(integer), -i32::from(frac_bits));
        (self.raw(word), overflowed)
    }

    /// Quantises a real number, as an ideal ADC does. Gives the word as an integer, and whether it
    /// overflowed. NaN gives zero and counts as an overflow.
    #[inline]
    pub fn quantize_real(self, value: f64) -> (i32, bool) {
        if value.is_nan() {
            return (0, true);
        }
        let scaled = value / self.step();
        let (whole, below) = floor(scaled);
        let middle = below + 0.5;
        // Rounding needs only the side of the middle, so two bits stand for the whole fraction.
        let quarters =
            if scaled == below { 0 } else { 1 + i128::from(scaled >= middle) + i128::from(scaled > middle) };
        self.fit(self.rounding.drop_bits(4 * whole + quarters, 2))
    }

    /// Quantises `value`·2^`exponent`: rounds first, then handles overflow.
    #[inline(always)]
    pub(crate) fn quantize(self, value: Wide, exponent: i32) -> (Word, bool) {
        let mut bits = value.to_bits();
        let mut dropped = Wide::FRAC_NBITS as i32 - self.frac_bits() - exponent;
        // Far below the LSB only "less than half" matters, so keep a sticky bit.
        while dropped > 126 {
            bits = (bits >> 1) | (bits & 1);
            dropped -= 1;
        }
        let (raw, overflowed) = self.fit(self.rounding.drop_bits(bits, dropped as u32));
        (self.word(raw), overflowed)
    }

    #[inline]
    fn fit(self, rounded: i128) -> (i32, bool) {
        let (least, most) = self.raw_range();
        if let Ok(raw) = i32::try_from(rounded)
            && (least..=most).contains(&raw)
        {
            return (raw, false);
        }
        let spare = 32 - self.width;
        let raw = match self.overflow {
            Overflow::Wrap => (rounded as i32) << spare >> spare,
            Overflow::Saturate | Overflow::Symmetric => rounded.clamp(least.into(), most.into()) as i32,
        };
        (raw, true)
    }

    /// The least and the greatest word that a quantisation can give.
    #[inline]
    pub(crate) fn raw_range(self) -> (i32, i32) {
        let most = i32::MAX >> (32 - self.width);
        (-most - i32::from(self.overflow != Overflow::Symmetric), most)
    }

    pub(crate) fn largest(self) -> Word {
        self.word(self.raw_range().1)
    }

    /// The value of the LSB.
    #[inline]
    pub(crate) fn step(self) -> f64 {
        power_of_two(-self.frac_bits())
    }

    #[inline]
    pub(crate) fn word(self, raw: i32) -> Word {
        Word::from_bits(i64::from(raw) << (Word::FRAC_NBITS as i32 - self.frac_bits()))
    }

    #[inline]
    pub(crate) fn raw(self, word: Word) -> i32 {
        (word.to_bits() >> (Word::FRAC_NBITS as i32 - self.frac_bits())) as i32
    }

    #[inline]
    pub(crate) fn raw_complex(self, word: ComplexWord) -> Complex<i64> {
        Complex::new(self.raw(word.re).into(), self.raw(word.im).into())
    }
}

/// As an integer and as a double. The usual case takes no call of the maths library.
#[inline]
fn floor(value: f64) -> (i128, f64) {
    if value.abs() < power_of_two(52) {
        let truncated = value as i64;
        let whole = truncated - i64::from(truncated as f64 > value);
        return (whole.into(), whole as f64);
    }
    // From 2^85 up a double has no bit left inside a 32-bit word.
    (value.clamp(-power_of_two(100), power_of_two(100)) as i128, value)
}

#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

impl Rounding {
    pub(crate) const ALL: [Self; 5] =
        [Self::Floor, Self::TowardZero, Self::HalfUp, Self::HalfAway, Self::HalfEven];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Floor => "floor",
            Self::TowardZero => "toward-zero",
            Self::HalfUp => "half-up",
            Self::HalfAway => "half-away",
            Self::HalfEven => "half-even",
        }
    }

    /// Rounds `bits`/2^`count` to an integer; `count` is at least 1.
    #[inline]
    fn drop_bits(self, bits: i128, count: u32) -> i128 {
        let halves = bits >> (count - 1);
        let (floor, has_half) = (halves >> 1, halves & 1 == 1);
        let has_more = || bits.trailing_zeros() < count - 1;
        let up = match self {
            Self::Floor => false,
            Self::TowardZero => bits < 0 && (has_half || has_more()),
            Self::HalfUp => has_half,
            Self::HalfAway => has_half && (bits >= 0 || has_more()),
            Self::HalfEven => has_half && (floor & 1 == 1 || has_more()),
        };
        floor + i128::from(up)
    }
}

impl Overflow {
    pub(crate) const ALL: [Self; 3] = [Self::Wrap, Self::Saturate, Self::Symmetric];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Wrap => "wrap",
            Self::Saturate => "saturate",
            Self::Symmetric => "symmetric",
        }
    }
}

impl std::fmt::Display for Format {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (rounding, overflow) = (self.rounding.name(), self.overflow.name());
        write!(f, "<{},{}> {rounding} {overflow}", self.width, self.int_bits)
    }
}
