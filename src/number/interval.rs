//! Interval arithmetic: bounds on the values that a signal can take.

use super::{ComplexWord, Format, Overflow, Wide, Word};

/// Every value is a multiple of 2^-`frac_bits`, from `low` to `high`. Not each of those need occur.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Interval {
    pub low: Wide,
    pub high: Wide,
    pub frac_bits: i32,
}

impl Interval {
    /// Zero is a multiple of anything.
    pub const ZERO: Self = Self { low: Wide::ZERO, high: Wide::ZERO, frac_bits: -32 };

    pub fn of_words(format: Format, (least, most): (i32, i32)) -> Self {
        Self { low: format.word(least).into(), high: format.word(most).into(), frac_bits: format.frac_bits() }
    }

    pub fn constant(word: Word) -> Self {
        let frac_bits = Word::FRAC_NBITS as i32 - word.trailing_zeros() as i32;
        Self { low: word.into(), high: word.into(), frac_bits }
    }

    /// The greatest magnitude.
    pub fn peak(self) -> Wide {
        self.high.max(-self.low)
    }

    pub fn peak_f64(self) -> f64 {
        self.peak().to_num()
    }

    /// The greatest magnitude of an integer that counts in steps of 2^-`frac_bits`.
    pub fn peak_in_lsbs(self) -> f64 {
        libm::scalbn(self.peak_f64(), self.frac_bits)
    }

    /// The same values, counted in other steps.
    pub fn with_frac_bits(self, frac_bits: i32) -> Self {
        Self { frac_bits, ..self }
    }

    /// Each value is an index times 2 to this power, in a [`Wide`]'s LSB.
    fn spare_bits(self) -> i32 {
        (Wide::FRAC_NBITS as i32 - self.frac_bits).clamp(0, 126)
    }

    pub fn count(self) -> i128 {
        ((self.high - self.low).to_bits() >> self.spare_bits()) + 1
    }

    pub fn values(self) -> impl Iterator<Item = Wide> {
        let spare_bits = self.spare_bits();
        let indices = self.low.to_bits() >> spare_bits..=self.high.to_bits() >> spare_bits;
        indices.map(move |index| Wide::from_bits(index << spare_bits))
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            frac_bits: self.frac_bits.max(other.frac_bits),
        }
    }

    pub fn any_of(intervals: impl IntoIterator<Item = Self>) -> Self {
        intervals.into_iter().fold(Self::ZERO, Self::or)
    }

    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    pub fn either_sign(self) -> Self {
        self.or(self.negated())
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            low: self.low + other.low,
            high: self.high + other.high,
            frac_bits: self.frac_bits.max(other.frac_bits),
        }
    }

    /// A sum of `count` such values.
    pub fn summed(self, count: usize) -> Self {
        Self { low: self.low * count as i128, high: self.high * count as i128, ..self }
    }

    /// Both must be intervals of words.
    pub fn times(self, other: Self) -> Self {
        let ends = |interval: Self| [interval.low, interval.high].map(Word::from_num);
        let products = ends(self).map(|own| ends(other).map(|theirs| own.wide_mul(theirs)));
        let products = products.as_flattened();
        Self {
            low: products.iter().copied().fold(Wide::MAX, Wide::min),
            high: products.iter().copied().fold(Wide::MIN, Wide::max),
            frac_bits: self.frac_bits + other.frac_bits,
        }
    }

    /// The real and the imaginary part of a complex word with both parts in this interval, times `factor`.
    pub fn times_complex(self, factor: ComplexWord) -> [Self; 2] {
        let re = self.times(Self::constant(factor.re));
        let im = self.times(Self::constant(factor.im));
        [re.plus(im.negated()), re.plus(im)]
    }

    /// Times 2^`exponent`.
    pub fn scaled(self, exponent: i32) -> Self {
        let down = |value: Wide| if exponent < 0 { value >> -exponent } else { value << exponent };
        Self { low: down(self.low), high: -down(-self.high), frac_bits: self.frac_bits - exponent }
    }

    /// With a second bound on the magnitude, which floating point may have understated a little.
    pub fn within(self, bound: f64) -> Self {
        const ALLOWANCE: f64 = 1e-11;
        let spare_bits = self.spare_bits();
        let bound = Wide::saturating_from_num(bound * (1.0 + ALLOWANCE)) >> spare_bits << spare_bits;
        Self { low: self.low.max(-bound), high: self.high.min(bound), ..self }
    }

    pub fn wraps_in(self, format: Format) -> bool {
        format.overflow == Overflow::Wrap && self.overflows(format)
    }

    pub fn overflows(self, format: Format) -> bool {
        format.quantize(self.low, 0).1 || format.quantize(self.high, 0).1
    }

    /// The words that a quantisation makes of these values.
    pub fn quantized(self, format: Format) -> Self {
        let whole = Self::of_words(format, format.raw_range());
        let frac_bits = self.frac_bits.min(format.frac_bits());
        if self.wraps_in(format) {
            return Self { frac_bits, ..whole };
        }
        Self {
            low: format.quantize(self.low, 0).0.into(),
            high: format.quantize(self.high, 0).0.into(),
            // The largest word has its last bit set.
            frac_bits: if self.overflows(format) { whole.frac_bits } else { frac_bits },
        }
    }
}
