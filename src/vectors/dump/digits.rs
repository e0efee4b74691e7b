//! What the cells of a file that states no radix show of it.

use crate::error::{Result, refuse};
use crate::files::table::{Notation, Radix};
use crate::vectors::word::Bus;

/// This many words of several digits, with no letter among them, are not hex.
const SURELY_DECIMAL: u64 = 40;

/// Counts over the cells that are not wholly X or Z.
#[derive(Default)]
pub(super) struct Digits {
    cells: u64,
    /// As many 0s and 1s as the word has bits, perhaps with a binary point.
    binary: u64,
    /// With a sign or a point.
    numbers: u64,
    lettered: u64,
    long: u64,
    zero_padded: u64,
    of_hex_length: u64,
    past_hex_length: u64,
    /// As decimals, above the range of a signed field.
    past_the_top: u64,
    last_is_short: bool,
}

impl Digits {
    pub fn see(&mut self, cell: &str, bus: &Bus) {
        if Notation::Number.is_unknown(cell) {
            return;
        }
        let width = bus.width();
        let hex_length = width.div_ceil(4);
        self.cells += 1;
        // With so few bits, a binary fraction such as 1.0 could as well be decimal.
        let point = usize::from(width > 3 && cell.contains('.'));
        let bits = cell.chars().filter(|&c| "01xXzZuU".contains(c)).count();
        self.binary += u64::from(bits == width && cell.len() == width + point);
        self.numbers += u64::from(cell.contains(['-', '+', '.', ',']));
        self.lettered += u64::from(cell.contains(|c: char| c.is_ascii_hexdigit() && c.is_alphabetic()));
        self.long += u64::from(cell.trim_start_matches('0').len() > 1);
        self.zero_padded += u64::from(cell.len() > 1 && cell.starts_with('0'));
        self.of_hex_length += u64::from(cell.len() == hex_length);
        self.past_hex_length += u64::from(cell.trim_start_matches('0').len() > hex_length);
        self.past_the_top +=
            u64::from(cell.parse().is_ok_and(|value: i64| value > *bus.fields[0].range().end()));
        self.last_is_short = cell.len() < hex_length;
    }

    /// `is_bus` if a cell holds several fields. Plain numbers of one field each are decimal.
    pub fn notation(&self, is_bus: bool, is_hex_file: bool) -> Result<Notation> {
        let is_padded_to_hex = self.zero_padded > 0 && self.of_hex_length == self.cells;
        let are_too_many_for_hex = self.long >= SURELY_DECIMAL && self.of_hex_length < self.cells;
        let is_decimal =
            self.past_hex_length > 0 || are_too_many_for_hex || (!is_bus && self.zero_padded == 0);
        Ok(if self.binary == self.cells {
            Notation::Word(Radix::Bin)
        } else if self.numbers > 0 {
            Notation::Number
        } else if self.lettered > 0 || is_hex_file || (is_bus && is_padded_to_hex) {
            Notation::Word(Radix::Hex)
        } else if self.long == 0 || is_decimal {
            Notation::Number
        } else {
            refuse!("its words could be hex or decimal; give --radix hex or --radix dec");
        })
    }

    /// Whether decimals are a field's bits without a sign, as `%d` prints a plain bus.
    pub fn are_unsigned(&self) -> bool {
        self.numbers == 0 && self.past_the_top > 0
    }

    /// Whether every word has all its hex digits but the last, as when a file was cut off.
    pub fn end_in_mid_word(&self) -> bool {
        self.last_is_short && self.zero_padded > 0 && self.of_hex_length == self.cells - 1
    }
}
