//! One cell of text as the fields of a word.

use crate::blocks::common::Field;
use crate::error::{Result, quoted, refuse};
use crate::files::table::{Notation, Radix, cell};

/// A field's integer, or `None` where a bit of it is X or Z.
pub(super) type Value = Option<i64>;

/// Appends the values of `fields`, which the cell holds from its top bits down.
pub(super) fn read_cell(
    text: &str,
    notation: Notation,
    fields: &[Field],
    values: &mut Vec<Value>,
) -> Result<()> {
    let width = fields.iter().map(|field| field.width as usize).sum();
    if notation.is_unknown(text) && !text.contains(|c: char| c.is_ascii_hexdigit()) {
        values.extend(fields.iter().map(|_| None));
        return Ok(());
    }
    let mut bits = match (notation, fields) {
        (Notation::Number, [field]) => return number(text, field).map(|value| values.push(Some(value))),
        (Notation::Number | Notation::Word(Radix::Dec), _) => decimal_bits(text, width)?,
        (Notation::Word(radix), _) => digit_bits(text, radix)?,
    };
    // A bus may be padded to whole bytes, with zeros or with its sign.
    bits.resize(bits.len().max(width), Some(false));
    let spare = bits.split_off(width);
    let sign = bits[width - 1].filter(|_| fields[0].signed || text.starts_with('-'));
    if !spare.iter().all(|&bit| bit != Some(true)) && !spare.iter().all(|&bit| bit == sign) {
        refuse!(
            "{} does not fit {width} bits as {notation}; check the port, the column and --radix",
            quoted(text)
        );
    }
    for field in fields {
        let own = bits.split_off(bits.len() - field.width as usize);
        let pattern = own.iter().rev().try_fold(0, |pattern, &bit| Some(pattern << 1 | u64::from(bit?)));
        values.push(pattern.map(|pattern| field.integer_in(pattern)));
    }
    Ok(())
}

/// A field's own integer. NumPy and MATLAB write 75 as 7.5e+01.
fn number(text: &str, field: &Field) -> Result<i64> {
    let Some(value) = cell::real(text).filter(|value| value.fract() == 0.0) else {
        refuse!(
            "{} is not a whole number; give each field's integer, which is its value times 2^{}",
            quoted(text),
            field.frac_bits()
        );
    };
    let range = field.range();
    if !range.contains(&(value as i64)) {
        refuse!(
            "{} is {}; its {} bits hold {} to {}",
            field.name,
            quoted(text),
            field.width,
            range.start(),
            range.end()
        );
    }
    Ok(value as i64)
}

/// The lowest bit first. A negative number is two's complement.
fn decimal_bits(text: &str, width: usize) -> Result<Vec<Option<bool>>> {
    let Ok(value) = Radix::Dec.digits(text).parse::<i128>() else {
        refuse!("{} is not a decimal word of up to 127 bits; mend it, or give --radix", quoted(text));
    };
    Ok((0..width.max(128)).map(|place| Some(value >> place.min(127) & 1 == 1)).collect())
}

/// The lowest bit first.
fn digit_bits(text: &str, radix: Radix) -> Result<Vec<Option<bool>>> {
    let mut bits = Vec::new();
    for digit in radix.digits(text).chars().rev().filter(|&digit| digit != '_') {
        let value = digit.to_digit(radix.base());
        if value.is_none() && !"xXzZuU".contains(digit) {
            refuse!("{} is not {}; mend it, or give --radix", quoted(text), Notation::Word(radix));
        }
        bits.extend((0..radix.base().ilog2()).map(|place| value.map(|value| value >> place & 1 == 1)));
    }
    if bits.is_empty() {
        refuse!("a word is empty; mend the line, or name the column that marks the words with --valid");
    }
    Ok(bits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Shape;

    fn read(text: &str, notation: Notation) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        read_cell(
            text,
            notation,
            &["re", "im"].map(|part| Field::signed(part, Shape { int_bits: 6, frac_bits: 0 })),
            &mut values,
        )?;
        Ok(values)
    }

    #[test]
    fn every_radix_gives_the_same_fields() {
        let [bin, oct, dec, hex] = [Radix::Bin, Radix::Oct, Radix::Dec, Radix::Hex].map(Notation::Word);
        let forms = [
            ("f85", hex),
            ("0x0F85", hex),
            ("12'hF85", hex),
            ("ff85", hex),
            ("7605", oct),
            ("111110_000101", bin),
            ("3973", dec),
            ("-123", Notation::Number),
        ];
        for (text, notation) in forms {
            assert_eq!(read(text, notation).unwrap(), [Some(-2), Some(5)], "{text}");
        }
    }

    #[test]
    fn an_unknown_digit_spoils_only_the_fields_that_it_touches() {
        let hex = Notation::Word(Radix::Hex);
        assert_eq!(read("f8x", hex).unwrap(), [Some(-2), None]);
        assert_eq!(read("fZ5", hex).unwrap(), [None, None]);
        assert_eq!(read("x", hex).unwrap(), [None, None]);
    }

    #[test]
    fn bits_beyond_the_word_are_refused() {
        assert!(read("1085", Notation::Word(Radix::Hex)).is_err() && read("4096", Notation::Number).is_err());
    }
}
