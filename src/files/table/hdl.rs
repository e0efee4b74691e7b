//! What HDL simulators write around a word.

use super::addresses::without_addresses;
use super::lines::Line;
use super::radix::is_bare_word;
use super::{cell, list};
use crate::error::Result;

/// What programs print for a value that they do not have.
const MISSING: [&str; 6] = ["nan", "n/a", "null", "none", "undefined", "unknown"];
/// VHDL's values besides 0, 1, X, Z and U, and Verilog's other Z.
const UNDRIVEN: [char; 8] = ['-', '?', 'W', 'L', 'H', 'w', 'l', 'h'];
const SEPARATORS: [char; 6] = [',', ';', '\t', '|', ' ', '"'];

/// Without comments at the lines' ends, `$readmemh` addresses, or the quotes of VHDL's `x"1f"`, and with
/// an X for each digit that is not driven.
pub(super) fn plain_words(lines: impl Iterator<Item = Result<Line>>) -> impl Iterator<Item = Result<Line>> {
    let mut has_data_above = false;
    without_addresses(list::plain_rows(lines)).map(move |line| {
        let mut line = line?;
        line.text = without_vhdl_quotes(line.text);
        let cells = || line.text.split(SEPARATORS).filter(|cell| !cell.is_empty());
        let is_row = !line.is_comment() && cells().all(|cell| is_value(cell) || is_undriven(cell));
        // Above the data, a line of dashes alone may as well be a rule.
        has_data_above |= is_row && cells().any(|cell| is_value(cell) || is_missing(cell));
        if is_row && has_data_above && cells().any(is_undriven) {
            line.text = line.text.split_inclusive(SEPARATORS).map(with_x_if_undriven).collect();
        }
        Ok(line)
    })
}

/// A radix's prefix, such as `0x` or `12'h`, and the digits.
fn split_prefix(cell: &str) -> (&str, &str) {
    let after_quote = cell.find('\'').map(|quote| cell.ceil_char_boundary(quote + 2));
    cell.split_at(after_quote.unwrap_or(if cell.starts_with("0x") || cell.starts_with("0b") { 2 } else { 0 }))
}

fn is_value(cell: &str) -> bool {
    !is_missing(cell) && (is_bare_word(split_prefix(cell).1) || cell::real(cell).is_some())
}

fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether it has VHDL's other values among its digits, or is a word for no value.
pub(super) fn is_undriven(cell: &str) -> bool {
    is_missing(cell) || (!is_value(cell) && is_bare_word(&split_prefix(cell).1.replace(UNDRIVEN, "x")))
}

/// `piece` is a cell, and the separator after it.
fn with_x_if_undriven(piece: &str) -> String {
    let cell = piece.trim_end_matches(SEPARATORS);
    let ((prefix, digits), separator) = (split_prefix(cell), &piece[cell.len()..]);
    match is_undriven(cell) {
        true if is_missing(cell) => format!("x{separator}"),
        true => format!("{prefix}{}{separator}", digits.replace(UNDRIVEN, "x")),
        false => piece.to_owned(),
    }
}

fn without_vhdl_quotes(text: String) -> String {
    let digits = text.strip_prefix(['x', 'X']).and_then(|rest| rest.strip_prefix('"')?.strip_suffix('"'));
    digits.map_or(text.clone(), |digits| format!("0x{digits}"))
}
