//! What HDL simulators write around a word.

use super::lines::Line;
use crate::error::{Result, quoted, refuse};

/// Without comments at the lines' ends, `$readmemh` addresses, or the quotes of VHDL's `x"1f"`.
pub(super) fn plain_words(lines: impl Iterator<Item = Result<Line>>) -> impl Iterator<Item = Result<Line>> {
    let mut next_address = 0;
    lines.filter_map(move |line| line.and_then(|line| plain(line, &mut next_address)).transpose())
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
