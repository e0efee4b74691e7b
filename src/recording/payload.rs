//! Reads the bits that a user wants sent.

use std::path::Path;

use crate::error::{Result, quoted, refuse};
use crate::files::{is_error_value, numbered_lines, read_long_text};

/// A frame's `length` bits on each line, or one bit on each, as `numpy.savetxt` writes a vector.
pub(crate) fn read_payloads(path: &Path, length: usize) -> Result<Vec<Vec<u8>>> {
    let text = read_long_text(path)?;
    let mut bits = Vec::new();
    let mut row_length = None;
    for (number, line) in numbered_lines(&text) {
        let place = || format!("{}:{number}", path.display());
        let before = bits.len();
        append_bits(line, &mut bits).map_err(|error| error.within(place()))?;
        let count = bits.len() - before;
        if count > 0 && count != *row_length.get_or_insert(if count == 1 { 1 } else { length }) {
            refuse!(
                "{}: has {count} bit(s); a payload is {length} bits, all on one line or each on its own",
                place()
            );
        }
    }
    if bits.is_empty() {
        refuse!("{}: holds no payload; write {length} bits on each line", path.display());
    }
    if bits.len() % length != 0 {
        refuse!(
            "{}: has {} bit(s), one to a line; that must be a multiple of a payload's {length}",
            path.display(),
            bits.len()
        );
    }
    Ok(bits.chunks(length).map(<[u8]>::to_vec).collect())
}

fn append_bits(line: &str, bits: &mut Vec<u8>) -> Result<()> {
    let is_separator = |c: char| c.is_whitespace() || ",;|\"[]".contains(c);
    let line = line.trim_start_matches(is_separator);
    if line.starts_with('#') && !is_error_value(line) {
        return Ok(());
    }
    let first = bits.len();
    for token in line.split(is_separator) {
        let stray = token.chars().enumerate().find(|(_, digit)| !"01".contains(*digit));
        // NumPy and MATLAB write 1 as 1.000000e+00.
        let as_float = || token.parse::<f64>().ok().filter(|_| token.contains('.'));
        match stray {
            None => bits.extend(token.bytes().map(|digit| digit - b'0')),
            Some(_) if as_float() == Some(0.0) => bits.push(0),
            Some(_) if as_float() == Some(1.0) => bits.push(1),
            Some((place, stray)) => refuse!(
                "{stray:?} in {} stands where bit {} should be; write each bit as 0 or 1",
                quoted(token),
                bits.len() - first + place + 1
            ),
        }
    }
    Ok(())
}
