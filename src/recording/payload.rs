//! Files of what is sent: lines of bits, lines of packets in hex, or plain bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::air::{Framing, LinkConfig, packet};
use crate::error::{At, Result, quoted, refuse};
use crate::files::{bit_string, is_error_value, numbered_lines, read_long_text};

/// Each byte takes eight in memory.
const MOST_MEBIBYTES: u64 = 64;

pub(crate) struct Payloads {
    /// Each frame's payload bits.
    pub frames: Vec<Vec<u8>>,
    /// The zero bytes that fill the last packet.
    pub padding: usize,
}

/// Of the file that lists a recording's payloads.
pub(crate) fn payload_extension(framing: Framing) -> &'static str {
    match framing {
        Framing::Bits => "bits",
        Framing::Packet => "packets",
    }
}

/// A payload's line in that file. A packet whose CRC fails has an empty one.
pub(super) fn payload_line(framing: Framing, payload: &[u8]) -> String {
    match framing {
        Framing::Bits => bit_string(payload) + "\n",
        Framing::Packet => hex::encode(packet::unframe(payload).unwrap_or_default()) + "\n",
    }
}

pub(crate) fn read_payloads(path: &Path, link: &LinkConfig) -> Result<Payloads> {
    let Some(length) = link.packet_bytes() else {
        return Ok(Payloads { frames: read_bits(path, link.payload_bits())?, padding: 0 });
    };
    let is_hex =
        path.extension().is_some_and(|own| own.eq_ignore_ascii_case(payload_extension(link.framing)));
    let bytes = if is_hex { read_hex_packets(path, length)? } else { read_bytes(path)? };
    if bytes.is_empty() {
        refuse!("{}: holds no packet; give a file with some bytes", path.display());
    }
    Ok(Payloads {
        frames: bytes.chunks(length).map(|own| packet::frame(own, link.payload_bits())).collect(),
        padding: bytes.len().next_multiple_of(length) - bytes.len(),
    })
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path).at(path)?.take((MOST_MEBIBYTES << 20) + 1).read_to_end(&mut bytes).at(path)?;
    if bytes.len() as u64 > MOST_MEBIBYTES << 20 {
        refuse!("{}: over the limit of {MOST_MEBIBYTES} MiB; send it in parts", path.display());
    }
    Ok(bytes)
}

fn read_hex_packets(path: &Path, length: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for (number, line) in numbered_lines(&read_long_text(path)?) {
        let digits: String = line.split_whitespace().collect();
        if digits.is_empty() || digits.starts_with('#') {
            continue;
        }
        match hex::decode(digits) {
            Ok(own) if own.len() == length => bytes.extend(own),
            _ => refuse!(
                "{}:{number}: not a packet; write its {length} bytes as {} hex digits, without the CRC",
                path.display(),
                2 * length
            ),
        }
    }
    Ok(bytes)
}

/// A frame's `length` bits on each line, or one bit on each, as `numpy.savetxt` writes a vector.
fn read_bits(path: &Path, length: usize) -> Result<Vec<Vec<u8>>> {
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
