//! The addresses and comments of a `$readmemh` file.

use super::lines::Line;
use crate::error::{Result, quoted, refuse};

/// A line of several cells is one word's fields, unless the addresses count the cells. Then each cell
/// gets a line of its own.
pub(super) fn without_addresses(
    mut lines: impl Iterator<Item = Result<Line>>,
) -> impl Iterator<Item = Result<Line>> {
    let head: Vec<_> = lines.by_ref().take(super::PROBED_LINES).collect();
    let cells_are_words = addresses_count_cells(head.iter().flatten());
    let mut next_address = None;
    head.into_iter().chain(lines).flat_map(move |line| {
        match line.and_then(|line| words(line, cells_are_words, &mut next_address)) {
            Ok(lines) => lines.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        }
    })
}

/// Its address as written, if it has one, and the rest up to a comment.
fn split(line: &Line) -> (Option<&str>, &str) {
    let text = line.text.split("//").next().unwrap_or_default().trim_end();
    let Some(addressed) = text.strip_prefix('@') else { return (None, text) };
    let (address, rest) = addressed.split_once(char::is_whitespace).unwrap_or((addressed, ""));
    (Some(address), rest.trim_start())
}

fn addresses_count_cells<'a>(lines: impl Iterator<Item = &'a Line>) -> bool {
    let (mut first_address, mut rows, mut cells) = (None, 0, 0);
    for (address, rest) in lines.filter(|line| !line.is_comment()).map(split) {
        let address = address.and_then(|digits| u64::from_str_radix(digits, 16).ok());
        match (first_address, address) {
            (Some(first), Some(second)) => return cells > rows && second.checked_sub(first) == Some(cells),
            (None, _) => (first_address, rows, cells) = (address, 0, 0),
            (Some(_), None) => (),
        }
        rows += u64::from(!rest.is_empty());
        cells += rest.split_whitespace().count() as u64;
    }
    false
}

/// `next_address` is `None` before the first word, which may have any address.
fn words(line: Line, cells_are_words: bool, next_address: &mut Option<u64>) -> Result<Vec<Line>> {
    if line.is_comment() {
        return Ok(vec![line]);
    }
    let (address, rest) = split(&line);
    if let Some(digits) = address {
        match (u64::from_str_radix(digits, 16), *next_address) {
            (Ok(address), None) => *next_address = Some(address),
            (Ok(address), Some(next)) if address == next => (),
            (_, next) => refuse!(
                "line {}: the address {} is not the next one, {:x}; give the words in order, with no gap",
                line.number,
                quoted(digits),
                next.unwrap_or(0)
            ),
        }
    }
    let texts = rest.split(|c: char| cells_are_words && c.is_whitespace()).filter(|text| !text.is_empty());
    let words: Vec<_> = texts.map(|text| Line { text: text.to_owned(), ..line }).collect();
    if !words.is_empty() {
        *next_address = Some(next_address.unwrap_or(0).wrapping_add(words.len() as u64));
    }
    Ok(words)
}
