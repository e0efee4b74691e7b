//! What HDL simulators write around a word.

use super::cell;
use super::lines::Line;
use super::radix::is_bare_word;
use crate::error::{Result, quoted, refuse};

/// What programs print for a value that they do not have.
const MISSING: [&str; 6] = ["nan", "n/a", "null", "none", "undefined", "unknown"];
const SEPARATORS: [char; 6] = [',', ';', '\t', '|', ' ', '"'];

/// Without comments at the lines' ends, `$readmemh` addresses, or the quotes of VHDL's `x"1f"`, and with
/// an X for each digit that is not driven.
pub(super) fn plain_words(lines: impl Iterator<Item = Result<Line>>) -> impl Iterator<Item = Result<Line>> {
    let mut next_address = 0;
    let plain = move |line: Result<Line>| line.and_then(|line| plain(line, &mut next_address)).transpose();
    let mut lines = lines.filter_map(plain).peekable();
    let mut above = String::new();
    std::iter::from_fn(move || {
        let mut line = lines.next()?;
        if let Ok(line) = &mut line
            && !line.is_comment()
        {
            let below =
                lines.peek().and_then(|next| next.as_ref().ok()).map_or("", |next| next.text.as_str());
            line.text = with_x_for_undriven(&line.text, &above, below);
            above.clone_from(&line.text);
        }
        Some(line)
    })
}

/// VHDL also has `-`, `W`, `L` and `H`. A first word of those must not pass for a title, or the words
/// after it would be taken for the whole dump.
fn with_x_for_undriven(text: &str, above: &str, below: &str) -> String {
    fn cells(text: &str) -> impl Iterator<Item = &str> {
        text.split(SEPARATORS).filter(|cell| !cell.is_empty())
    }
    let is_undriven = |digit: char| "-?WLH".contains(digit);
    if !text.contains(|letter: char| is_undriven(letter) || "nN".contains(letter)) {
        return text.to_owned();
    }
    let is_under_names = cells(above).any(|cell| !is_bare_word(cell) && cell::real(cell).is_none());
    // A rule is often as long as the name above it.
    let words_above = || cells(above).filter(|_| !is_under_names);
    let fits_a_neighbour =
        |cell: &str| words_above().chain(cells(below)).any(|other| other.len() == cell.len());
    let marked = |piece: &str| {
        let cell = piece.trim_end_matches(SEPARATORS);
        let (prefix, digits) =
            cell.split_at(cell.find('\'').map_or(0, |quote| cell.ceil_char_boundary(quote + 2)));
        let is_word = digits.contains(is_undriven)
            && cell::real(cell).is_none()
            && is_bare_word(&digits.replace(is_undriven, "x"));
        // Dashes of another length under a row of names are a rule, and a lone letter is a name.
        let is_surely_one = digits.chars().all(|digit| "-?".contains(digit)) && !is_under_names;
        let is_word = is_word && (is_surely_one || (cell.len() > 1 && fits_a_neighbour(cell)));
        match MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
            true => format!("x{}", &piece[cell.len()..]),
            false if is_word => {
                format!("{prefix}{}{}", digits.replace(is_undriven, "x"), &piece[cell.len()..])
            }
            false => piece.to_owned(),
        }
    };
    text.split_inclusive(SEPARATORS).map(marked).collect()
}

fn plain(line: Line, next_address: &mut u64) -> Result<Option<Line>> {
    if line.is_comment() {
        return Ok(Some(line));
    }
    let mut text = line.text.split("//").next().unwrap_or_default().trim_end();
    if let Some(addressed) = text.strip_prefix('@') {
        let (address, word) = addressed.split_once(char::is_whitespace).unwrap_or((addressed, ""));
        if u64::from_str_radix(address, 16) != Ok(*next_address) {
            refuse!(
                "line {}: the address {} is not the next one, {next_address:x}; give the words in order from 0",
                line.number,
                quoted(address)
            );
        }
        text = word.trim_start();
    }
    if text.is_empty() {
        return Ok(None);
    }
    *next_address += 1;
    let vhdl = text.strip_prefix(['x', 'X']).and_then(|rest| rest.strip_prefix('"')?.strip_suffix('"'));
    Ok(Some(Line { text: vhdl.map_or(text.to_owned(), |digits| format!("0x{digits}")), ..line }))
}
