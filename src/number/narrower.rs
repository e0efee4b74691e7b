//! Narrows values to their signals' formats, and counts the overflows.

use num_complex::{Complex, Complex64};

use super::{ComplexWide, ComplexWord, Formats, Range, Signal, Wide, Word};

/// Overflows by signal. The parts of a complex word count separately.
pub(crate) type OverflowCounts = [u64; Signal::COUNT];

#[derive(Debug, Clone)]
pub(crate) struct Narrower {
    pub formats: Formats,
    pub overflows: OverflowCounts,
    /// By signal; empty unless probing.
    pub ranges: Vec<Range>,
}

impl Narrower {
    pub fn new(formats: Formats) -> Self {
        Self { formats, overflows: [0; Signal::COUNT], ranges: Vec::new() }
    }

    /// Also records the range of every value that it is given.
    pub fn probing(formats: Formats) -> Self {
        Self { ranges: vec![Range::default(); Signal::COUNT], ..Self::new(formats) }
    }

    /// Narrows `value`·2^`exponent`.
    #[inline]
    pub fn scaled(&mut self, signal: Signal, value: Wide, exponent: i32) -> Word {
        if let Some(range) = self.ranges.get_mut(signal as usize) {
            range.add(libm::scalbn(value.to_num(), exponent));
        }
        let (word, overflowed) = self.formats[signal].quantize(value, exponent);
        self.overflows[signal as usize] += u64::from(overflowed);
        word
    }

    #[inline]
    pub fn real(&mut self, signal: Signal, value: Wide) -> Word {
        self.scaled(signal, value, 0)
    }

    #[inline]
    pub fn complex_scaled(&mut self, signal: Signal, value: ComplexWide, exponent: i32) -> ComplexWord {
        Complex::new(self.scaled(signal, value.re, exponent), self.scaled(signal, value.im, exponent))
    }

    #[inline]
    pub fn complex(&mut self, signal: Signal, value: ComplexWide) -> ComplexWord {
        self.complex_scaled(signal, value, 0)
    }

    /// For the inputs and the tables, the only places where a float enters.
    pub fn float(&mut self, signal: Signal, value: f64) -> Word {
        if let Some(range) = self.ranges.get_mut(signal as usize) {
            range.add(value);
        }
        let format = self.formats[signal];
        let (raw, overflowed) = format.quantize_real(value);
        self.overflows[signal as usize] += u64::from(overflowed);
        format.word(raw)
    }

    pub fn complex_float(&mut self, signal: Signal, value: Complex64) -> ComplexWord {
        Complex::new(self.float(signal, value.re), self.float(signal, value.im))
    }
}
