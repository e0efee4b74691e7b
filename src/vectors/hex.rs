//! Words as `$readmemh` reads them.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use crate::number::Format;

/// Some bits of a word. Their value is their integer times 2^(`int_bits` - `width`).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Field {
    pub name: String,
    pub width: i32,
    pub int_bits: i32,
    pub signed: bool,
}

impl Field {
    pub fn signed(name: impl Into<String>, format: Format) -> Self {
        Self { name: name.into(), width: format.width, int_bits: format.int_bits, signed: true }
    }

    pub fn unsigned(name: &str, width: usize) -> Self {
        Self { name: name.into(), width: width as i32, int_bits: width as i32, signed: false }
    }

    pub fn complex(prefix: &str, format: Format) -> Vec<Self> {
        ["re", "im"].map(|part| Self::signed(format!("{prefix}{part}"), format)).to_vec()
    }
}

pub(super) fn word_width(fields: &[Field]) -> u32 {
    fields.iter().map(|field| field.width as u32).sum()
}

/// One comment line, so word k of any file is on line k + 2.
pub(super) fn header(name: &str, fields: &[Field], count: usize) -> String {
    let describe = |Field { name, width, int_bits, signed }: &Field| match signed {
        true => format!("{name} signed<{width},{int_bits}>"),
        false if width == int_bits => format!("{name} unsigned<{width}>"),
        false => format!("{name} unsigned<{width},{int_bits}>"),
    };
    let layout: Vec<_> = fields.iter().map(describe).collect();
    format!("// {name}: {count} words of {} bits, from the top: {}\n", word_width(fields), layout.join(", "))
}

/// A line for each word. `values` holds each word's fields in turn.
pub(super) fn lines(fields: &[Field], values: &[f64]) -> String {
    let scales: Vec<f64> =
        fields.iter().map(|field| libm::exp2(f64::from(field.width - field.int_bits))).collect();
    let padding = word_width(fields).next_multiple_of(4) - word_width(fields);
    let mut text = String::new();
    for word in values.chunks_exact(fields.len()) {
        let (mut pending, mut pending_bits) = (0u64, padding);
        for ((field, scale), value) in fields.iter().zip(&scales).zip(word) {
            // No field is wider than 52 bits, so it fits beside a partial digit.
            pending = pending << field.width | ((value * scale) as i64 as u64 & ((1 << field.width) - 1));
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
    use crate::number::{Overflow, Rounding};

    #[test]
    fn words_are_twos_complement_with_the_real_part_on_top() {
        let fields = |width, int_bits| {
            Field::complex("", Format::new(width, int_bits, Rounding::Floor, Overflow::Wrap).unwrap())
        };
        assert_eq!(lines(&fields(5, 3), &[-4.0, 0.25, 0.0, -0.25]), "201\n01f\n");
        assert_eq!(lines(&fields(32, 1), &[-1.0, 1.0 - 2f64.powi(-31)]), "800000007fffffff\n");
        assert_eq!(lines(&fields(3, 5), &[12.0, -4.0]), "1f\n");
    }
}
