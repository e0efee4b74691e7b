//! The one place where bytes become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{At, Result, refuse};

/// The encoding of a file that begins with `head`, and the length of its byte-order mark.
pub(crate) fn sniff_encoding(head: &[u8]) -> (&'static Encoding, usize) {
    // Our inputs begin with ASCII, so a zero byte gives away UTF-16 that lacks a mark.
    Encoding::for_bom(head).unwrap_or(match head {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    })
}

/// Reads a whole UTF-8 or UTF-16 file, with or without a byte-order mark.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    text_of(File::open(path).at(path)?, path)
}

/// Like [`read_text`], for a member of the archive at `path`.
pub(crate) fn text_of(input: impl Read, path: &Path) -> Result<String> {
    read_up_to(input, path, 64)
}

/// For files that blindrx wrote, which may be larger than a hand-written one.
pub(crate) fn read_long_text(path: &Path) -> Result<String> {
    read_up_to(File::open(path).at(path)?, path, 1024)
}

fn read_up_to(input: impl Read, path: &Path, mebibytes: u64) -> Result<String> {
    let mut bytes = Vec::new();
    input.take((mebibytes << 20) + 1).read_to_end(&mut bytes).at(path)?;
    if bytes.len() as u64 > mebibytes << 20 {
        refuse!(
            "{}: over the limit of {mebibytes} MiB for this kind of file; is it the right one?",
            path.display()
        );
    }
    let (encoding, mark) = sniff_encoding(&bytes);
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) if !text.contains('\0') => Ok(text.into_owned()),
        _ => refuse!("{}: not UTF-8 or UTF-16 text; save it as UTF-8", path.display()),
    }
}

/// Lines with their numbers from 1, whether they end in LF, CRLF or CR.
pub(crate) fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().flat_map(|line| line.split('\r')))
}

/// Whether a line starts with a spreadsheet's `#N/A`, or the `####` of a cell too narrow for its number,
/// and so is no comment.
pub(crate) fn is_error_value(line: &str) -> bool {
    const MARKS: [&str; 9] = ["DIV/0", "N/A", "VALUE!", "REF!", "NUM!", "NAME?", "NULL!", "SPILL!", "CALC!"];
    const DELIMITERS: [char; 3] = [',', ';', '\t'];
    let Some(rest) = line.strip_prefix('#') else { return false };
    let starts_with =
        |mark: &str| rest.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    // Other languages translate the word, and keep the exclamation mark: #WERT!, #VALEUR!
    let is_capitals = |word: &str| !word.is_empty() && word.chars().all(char::is_uppercase);
    let is_translated =
        rest.split_once('!').is_some_and(|(word, after)| is_capitals(word) && after.starts_with(DELIMITERS));
    MARKS.into_iter().any(starts_with)
        || is_translated
        || (rest.starts_with('#') && rest.trim_start_matches('#').starts_with(DELIMITERS))
}

/// Bits as the characters 0 and 1.
pub(crate) fn bit_string(bits: &[u8]) -> String {
    bits.iter().map(|&bit| char::from(b'0' + bit)).collect()
}
