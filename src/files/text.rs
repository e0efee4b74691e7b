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
    read_up_to(path, 64)
}

/// For files that blindrx wrote, which may be larger than any that a person would.
pub(crate) fn read_long_text(path: &Path) -> Result<String> {
    read_up_to(path, 1024)
}

fn read_up_to(path: &Path, mebibytes: u64) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|f| f.take((mebibytes << 20) + 1).read_to_end(&mut bytes)).at(path)?;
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

/// Bits as the characters 0 and 1.
pub(crate) fn bit_string(bits: &[u8]) -> String {
    bits.iter().map(|&bit| char::from(b'0' + bit)).collect()
}
