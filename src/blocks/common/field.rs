//! The fields of a port's word, and how they pack into hex.

use std::fmt::Write;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::config::Settings;
use crate::number::{Shape, Signal, sign_extend};

/// Some bits of a word. Their value is their integer times 2^-[`frac_bits`](Self::frac_bits).
#[derive(Debug, Clone, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Field {
    pub(crate) name: String,
    pub(crate) width: i32,
    pub(crate) int_bits: i32,
    pub(crate) signed: bool,
    /// The quantisation that makes its values, if one does. Files do not keep it.
    #[serde(skip)]
    pub(crate) signal: Option<Signal>,
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        let layout = |field: &Self| (field.width, field.int_bits, field.signed);
        self.name == other.name && layout(self) == layout(other)
    }
}

impl Field {
    pub(crate) fn signed(name: impl Into<String>, shape: impl Into<Shape>) -> Self {
        let shape = shape.into();
        Self { name: name.into(), width: shape.width(), int_bits: shape.int_bits, signed: true, signal: None }
    }

    pub(crate) fn unsigned(name: &str, width: usize) -> Self {
        Self { name: name.into(), width: width as i32, int_bits: width as i32, signed: false, signal: None }
    }

    /// An index below `count`.
    pub(crate) fn index(name: &str, count: usize) -> Self {
        Self::unsigned(name, count.next_power_of_two().ilog2() as usize)
    }

    pub(crate) fn rotation(settings: &Settings) -> Self {
        Self::index("rotation", settings.link.ambiguities())
    }

    pub(crate) fn of(name: impl Into<String>, signal: Signal, settings: &Settings) -> Self {
        Self { signal: Some(signal), ..Self::signed(name, settings.formats[signal]) }
    }

    pub(crate) fn complex(prefix: &str, signal: Signal, settings: &Settings) -> Vec<Self> {
        ["re", "im"].map(|part| Self::of(format!("{prefix}{part}"), signal, settings)).to_vec()
    }

    /// Such as `llr0` and `llr1`.
    pub(crate) fn numbered(stem: &str, count: usize, signal: Signal, settings: &Settings) -> Vec<Self> {
        (0..count).map(|index| Self::of(format!("{stem}{index}"), signal, settings)).collect()
    }

    /// Such as `re` or `llr0`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// All bits, a sign included.
    pub fn width(&self) -> i32 {
        self.width
    }

    /// Bits above the binary point, a sign included.
    pub fn int_bits(&self) -> i32 {
        self.int_bits
    }

    /// Bits below the binary point; negative where the LSB is above 1.
    pub fn frac_bits(&self) -> i32 {
        self.width - self.int_bits
    }

    /// Whether the bits are two's complement.
    pub fn is_signed(&self) -> bool {
        self.signed
    }

    /// The integers that the bits can hold.
    pub fn range(&self) -> RangeInclusive<i64> {
        let least = if self.signed { -(1 << (self.width - 1)) } else { 0 };
        least..=least + (1 << self.width) - 1
    }

    /// The value of the LSB.
    pub(crate) fn step(&self) -> f64 {
        libm::exp2(-f64::from(self.frac_bits()))
    }

    /// The integer in the low bits of `bits`.
    pub(crate) fn integer_in(&self, bits: u64) -> i64 {
        if self.signed {
            sign_extend(bits, self.width as u32)
        } else {
            (bits & ((1 << self.width) - 1)) as i64
        }
    }
}

impl std::fmt::Display for Field {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { name, width, int_bits, signed, .. } = self;
        match signed {
            true => write!(f, "{name} signed<{width},{int_bits}>"),
            false if width == int_bits => write!(f, "{name} unsigned<{width}>"),
            false => write!(f, "{name} unsigned<{width},{int_bits}>"),
        }
    }
}

pub(crate) fn word_width(fields: &[Field]) -> u32 {
    fields.iter().map(|field| field.width as u32).sum()
}

/// The integers of exact values. `values` holds each word's fields in turn.
pub(crate) fn integers(fields: &[Field], values: &[f64]) -> Vec<i64> {
    let steps: Vec<_> = fields.iter().map(Field::step).collect();
    values.iter().zip(steps.iter().cycle()).map(|(value, step)| (value / step) as i64).collect()
}

/// One comment line, so word k of any file is on line k + 2.
pub(crate) fn hex_header(name: &str, fields: &[Field], count: usize) -> String {
    let layout: Vec<_> = fields.iter().map(Field::to_string).collect();
    format!("// {name}: {count} words of {} bits, from the top: {}\n", word_width(fields), layout.join(", "))
}

/// A line for each word, as `$readmemh` reads it.
pub(crate) fn hex_lines(fields: &[Field], integers: &[i64]) -> String {
    let padding = word_width(fields).next_multiple_of(4) - word_width(fields);
    let mut text = String::new();
    for word in integers.chunks_exact(fields.len()) {
        let (mut pending, mut pending_bits) = (0u64, padding);
        for (field, &integer) in fields.iter().zip(word) {
            // No field is wider than 52 bits, so it fits beside a partial digit.
            pending = pending << field.width | (integer as u64 & ((1 << field.width) - 1));
            pending_bits += field.width as u32;
            while pending_bits >= 4 {
                pending_bits -= 4;
                let _ = write!(text, "{:x}", pending >> pending_bits & 0xf);
            }
        }
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_twos_complement_with_the_real_part_on_top() {
        let lines = |width, int_bits, values: &[f64]| {
            let fields =
                ["re", "im"].map(|part| Field::signed(part, Shape { int_bits, frac_bits: width - int_bits }));
            hex_lines(&fields, &integers(&fields, values))
        };
        assert_eq!(lines(5, 3, &[-4.0, 0.25, 0.0, -0.25]), "201\n01f\n");
        assert_eq!(lines(32, 1, &[-1.0, 1.0 - 2f64.powi(-31)]), "800000007fffffff\n");
        assert_eq!(lines(3, 5, &[12.0, -4.0]), "1f\n");
    }
}
