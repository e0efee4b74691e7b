//! Quantises values to their signals' formats, and counts the overflows.

use num_complex::{Complex, Complex64};

use super::mistake::{Fault, Mistake, Place, Tie};
use super::watch::Watch;
use super::{
    ComplexWide, ComplexWord, Format, Formats, Overflow, OverflowCounts, Probes, Range, Signal, Traced, Wide,
    Word, to_complex64,
};

#[derive(Debug, Clone)]
pub(crate) struct Quantizer {
    pub formats: Formats,
    pub overflows: OverflowCounts,
    /// By signal; empty unless ranges are measured.
    pub ranges: Vec<Range>,
    pub probes: Probes,
    /// These two serve to grade vectors and to explain a mismatch.
    pub fault: Option<Fault>,
    pub watch: Option<Box<Watch>>,
}

impl Quantizer {
    pub fn new(formats: Formats) -> Self {
        Self {
            formats,
            overflows: OverflowCounts::default(),
            ranges: Vec::new(),
            probes: Probes::default(),
            fault: None,
            watch: None,
        }
    }

    /// Also records the range of every value that it is given.
    pub fn with_ranges(formats: Formats) -> Self {
        Self { ranges: vec![Range::default(); Signal::COUNT], ..Self::new(formats) }
    }

    /// Makes a mistake.
    pub fn faulty(formats: Formats, fault: Fault) -> Self {
        Self { fault: Some(fault), ..Self::new(formats) }
    }

    pub fn watched(formats: Formats, watch: Watch) -> Self {
        Self { watch: Some(Box::new(watch)), ..Self::new(formats) }
    }

    /// Quantises `value`·2^`exponent`.
    #[inline]
    #[track_caller]
    pub fn scaled(&mut self, signal: Signal, value: Wide, exponent: i32) -> Word {
        let real = || libm::scalbn(value.to_num(), exponent);
        self.apply(signal, real, |format| format.quantize(value, exponent))
    }

    #[inline]
    #[track_caller]
    pub fn real(&mut self, signal: Signal, value: Wide) -> Word {
        self.scaled(signal, value, 0)
    }

    #[inline]
    #[track_caller]
    pub fn complex_scaled(&mut self, signal: Signal, value: ComplexWide, exponent: i32) -> ComplexWord {
        Complex::new(self.scaled(signal, value.re, exponent), self.scaled(signal, value.im, exponent))
    }

    #[inline]
    #[track_caller]
    pub fn complex(&mut self, signal: Signal, value: ComplexWide) -> ComplexWord {
        self.complex_scaled(signal, value, 0)
    }

    /// For the inputs and the tables, the only places where a float enters.
    #[inline]
    #[track_caller]
    pub fn float(&mut self, signal: Signal, value: f64) -> Word {
        let quantize = |format: Format| {
            let (raw, overflowed) = format.quantize_real(value);
            (format.word(raw), overflowed)
        };
        self.apply(signal, || value, quantize)
    }

    #[track_caller]
    pub fn complex_float(&mut self, signal: Signal, value: Complex64) -> ComplexWord {
        Complex::new(self.float(signal, value.re), self.float(signal, value.im))
    }

    /// Leaves each word's exact value.
    #[track_caller]
    pub fn in_place(&mut self, signal: Signal, values: &mut [Complex64]) {
        for value in values {
            *value = to_complex64(self.complex_float(signal, *value));
        }
    }

    /// Records `words` if this probe was asked for. They change no result.
    #[inline]
    pub fn probe(&mut self, name: &str, words: impl IntoIterator<Item = impl Traced>) {
        self.probes.record(name, words);
    }

    /// Asked at each tie between two `rivals`: whether it goes the wrong way. Only a fault makes it so.
    #[inline]
    #[track_caller]
    pub fn reverses(&mut self, tie: Tie, rivals: (usize, usize)) -> bool {
        let place = Place::of_caller(rivals);
        if let Some(watch) = &mut self.watch {
            watch.see_tie(tie, place);
        }
        self.fault.is_some_and(|fault| fault.mistake == Mistake::Reversed(tie) && fault.applies_at(place))
    }

    #[inline(always)]
    #[track_caller]
    fn apply(
        &mut self,
        signal: Signal,
        value: impl Fn() -> f64,
        quantize: impl Fn(Format) -> (Word, bool),
    ) -> Word {
        let is_observed = self.watch.is_some() || self.fault.is_some() || !self.ranges.is_empty();
        let format = if is_observed { self.observe(signal, value, &quantize) } else { self.formats[signal] };
        let (word, overflowed) = quantize(format);
        if overflowed {
            self.overflows[signal] += 1;
        }
        word
    }

    /// Shows a value to the ranges and the watch. Gives the format to use, which a fault may have changed.
    #[inline(never)]
    #[track_caller]
    fn observe(
        &mut self,
        signal: Signal,
        value: impl Fn() -> f64,
        quantize: impl Fn(Format) -> (Word, bool),
    ) -> Format {
        let mut format = self.formats[signal];
        // A symmetric format's circuit treats the most negative word apart from the values beyond it.
        let is_graded = self.watch.is_some() || self.fault.is_some();
        let is_most_negative = is_graded && format.overflow == Overflow::Symmetric && {
            let (word, overflowed) = quantize(Format { overflow: Overflow::Saturate, ..format });
            !overflowed && word < -format.largest()
        };
        let place = Place::of_caller((0, is_most_negative.into()));
        if let Some(range) = self.ranges.get_mut(signal as usize) {
            range.add(value());
        }
        if let Some(watch) = &mut self.watch {
            watch.see_quantization(signal, format, place, value, |format| quantize(format).0);
        }
        if let Some(fault @ Fault { mistake: Mistake::Format(wrong, change), .. }) = self.fault
            && wrong == signal
            && fault.applies_at(place)
        {
            format = change.apply(format);
        }
        format
    }
}
