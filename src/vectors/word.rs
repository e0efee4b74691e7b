//! One cell of text, or the bits of a bus, as the fields of a word.

use crate::blocks::common::{BusLayout, Field, Lane, bus_width};
use crate::error::{Result, quoted, refuse};
use crate::files::table::{Notation, Radix, cell};

/// A field's integer, or `None` where a bit of it is X or Z.
pub(super) type Value = Option<i64>;

/// The fields that one column or one signal holds.
pub(super) struct Bus<'a> {
    pub fields: &'a [Field],
    pub lanes: Vec<Lane>,
}

impl<'a> Bus<'a> {
    pub fn new(fields: &'a [Field], layout: BusLayout) -> Self {
        Self { fields, lanes: layout.lanes(fields) }
    }

    pub fn width(&self) -> usize {
        bus_width(&self.lanes) as usize
    }

    /// Appends the fields that a cell of text holds.
    pub fn read_cell(&self, text: &str, notation: Notation, values: &mut Vec<Value>) -> Result<()> {
        if notation.is_unknown(text) && !text.contains(|c: char| c.is_ascii_hexdigit()) {
            values.extend(self.fields.iter().map(|_| None));
            return Ok(());
        }
        let bits = match (notation, self.fields) {
            (Notation::Number, [field]) => return number(text, field).map(|value| values.push(Some(value))),
            (Notation::Number | Notation::Word(Radix::Dec), _) => decimal_bits(text, self.width())?,
            (Notation::Word(Radix::Bin), [field]) if text.contains('.') => fixed_point_bits(text, field)?,
            (Notation::Word(radix), _) => digit_bits(text, radix)?,
        };
        if !self.unpack(&bits, text.starts_with('-'), values) {
            refuse!(
                "{} does not fit {} bits as {notation}; check the port, the column, --radix and --layout",
                quoted(text),
                self.width()
            );
        }
        Ok(())
    }

    /// Appends the fields in `bits`, which has the lowest first. False if any padding is neither zeros nor a sign.
    pub fn unpack(&self, bits: &[Option<bool>], is_negative: bool, values: &mut Vec<Value>) -> bool {
        let bit = |place: usize| bits.get(place).copied().unwrap_or(Some(false));
        let mut is_padding_right = true;
        for (field, lane) in self.fields.iter().zip(&self.lanes) {
            let own = lane.lowest_bit as usize..lane.lowest_bit as usize + field.width as usize;
            let lane_end = (lane.lowest_bit + lane.width) as usize;
            // The whole bus may be padded too, above its top lane.
            let is_top = lane_end == self.width();
            let padding = own.end..if is_top { lane_end.max(bits.len()) } else { lane_end };
            let sign = bit(own.end - 1).filter(|_| field.signed || (is_top && is_negative));
            is_padding_right &= padding.clone().all(|place| bit(place) != Some(true))
                || padding.clone().all(|place| bit(place) == sign);
            let pattern = own.rev().try_fold(0, |pattern, place| Some(pattern << 1 | u64::from(bit(place)?)));
            values.push(pattern.map(|pattern| field.integer_in(pattern)));
        }
        is_padding_right
    }
}

/// VHDL's `write` gives an `sfixed` as its bits, with the binary point among them.
fn fixed_point_bits(text: &str, field: &Field) -> Result<Vec<Option<bool>>> {
    let (whole, fraction) = text.split_once('.').unwrap_or_default();
    if (whole.len() as i32, fraction.len() as i32) != (field.int_bits, field.frac_bits()) {
        refuse!(
            "{} does not have the bits of {field}; check the port and the order of the columns",
            quoted(text)
        );
    }
    digit_bits(&[whole, fraction].concat(), Radix::Bin)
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
        let fields = ["re", "im"].map(|part| Field::signed(part, Shape { int_bits: 6, frac_bits: 0 }));
        Bus::new(&fields, BusLayout::Packed).read_cell(text, notation, &mut values)?;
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
