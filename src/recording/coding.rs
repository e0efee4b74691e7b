//! What the two numbers of a sample mean, whatever file they come from.

use num_complex::Complex64;

use super::SampleType;
use crate::error::{Result, refuse};
use crate::number::sign_extend;

#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Angle {
    Rad,
    Deg,
}

/// The default takes the numbers as I and Q, as they are.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Coding {
    /// Each number is a word of this many bits.
    pub word_bits: Option<u32>,
    /// The words are offset binary, not two's complement.
    pub offset_binary: bool,
    /// The numbers are a magnitude and a phase.
    pub polar: Option<Angle>,
    pub swap_iq: bool,
}

impl Coding {
    /// `stored` is the type that the numbers had in the file, if it is binary.
    pub(super) fn apply(self, numbers: Complex64, stored: Option<SampleType>) -> Result<Complex64> {
        let (first, second) = (self.word(numbers.re, stored)?, self.word(numbers.im, stored)?);
        let sample = match self.polar {
            None => Complex64::new(first, second),
            Some(_) if first < 0.0 => {
                refuse!("the magnitude is {first}; --polar needs it linear, not in dB, and before the phase")
            }
            Some(unit) => {
                let (sin, cos) = libm::sincos(if unit == Angle::Deg { second.to_radians() } else { second });
                Complex64::new(first * cos, first * sin)
            }
        };
        Ok(if self.swap_iq { Complex64::new(sample.im, sample.re) } else { sample })
    }

    fn word(self, number: f64, stored: Option<SampleType>) -> Result<f64> {
        let Some(bits) = self.word_bits else { return Ok(number) };
        let code = stored.map_or(number, |kind| kind.code_of(number));
        // An unsigned type may hold a word that was sign-extended to fill it.
        let code = match stored {
            Some(kind) if kind.is_unsigned() && bits < kind.bits() => {
                sign_extend(code as u64, kind.bits()) as f64
            }
            _ => code,
        };
        let half = 1i64 << (bits - 1);
        if code.fract() != 0.0 || !(-half..2 * half).contains(&(code as i64)) {
            refuse!("{code:?} is not a word of {bits} bits; check --word-bits");
        }
        let flipped_sign = if self.offset_binary { half } else { 0 };
        Ok(sign_extend((code as i64 ^ flipped_sign) as u64, bits) as f64)
    }

    /// How it departs from the default, in words.
    pub(super) fn description(self) -> Vec<String> {
        let code = if self.offset_binary { "offset binary" } else { "two's complement" };
        let words = self.word_bits.map(|bits| format!("each part as {bits}-bit {code}"));
        let polar = self.polar.map(|unit| {
            let unit = if unit == Angle::Deg { "degrees" } else { "radians" };
            format!("the two taken as magnitude and phase in {unit}")
        });
        words.into_iter().chain(polar).chain(self.swap_iq.then(|| "I and Q then swapped".into())).collect()
    }
}
