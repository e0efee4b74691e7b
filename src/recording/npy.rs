//! NumPy's `.npy`.

use std::path::Path;

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::binary::BinaryReader;
use super::file::read_head;
use super::sample_type::{Kind, SampleType};
use crate::error::{Result, input_error, refuse};

/// A plain array's header is 128 bytes.
const MAX_HEADER: usize = 1024;

pub(super) fn open(path: &Path, frame_samples: usize) -> Result<BinaryReader> {
    let (header, length) = parse_header(&read_head(path, MAX_HEADER)?)?;
    let DType::Plain(scalar) = header.dtype() else {
        refuse!("holds records; save one complex array with numpy.save")
    };
    let (size, big_endian) = (scalar.size_field() as usize, scalar.endianness() == Endianness::Big);
    let (kind, is_complex) = match scalar.type_char() {
        TypeChar::Complex => (SampleType::new(Kind::Float, size / 2, big_endian), true),
        TypeChar::Float => (SampleType::new(Kind::Float, size, big_endian), false),
        TypeChar::Int => (SampleType::new(Kind::Signed, size, big_endian), false),
        TypeChar::Uint => (SampleType::new(Kind::Unsigned, size, big_endian), false),
        _ => (None, false),
    };
    let kind = kind.ok_or_else(|| {
        let remedy = if header.shape().last() == Some(&2) { "float32" } else { "complex64" };
        input_error!("holds the type {scalar}; convert it with .astype(numpy.{remedy})")
    })?;

    // The axes that are longer than one, the slowest first.
    let mut axes: Vec<u64> = header.shape().iter().copied().filter(|&axis| axis != 1).collect();
    if header.order() == Order::Fortran {
        axes.reverse();
    }
    let shape = header.shape();
    let samples = match (is_complex, &axes[..]) {
        (true, []) => 1,
        (true, &[samples]) | (false, &[samples, 2]) => samples,
        (true, &[frames, length]) if length == frame_samples as u64 => frames.saturating_mul(length),
        (true, _) => refuse!(
            "has the shape {shape:?}, which looks like multi-channel data; save one channel as a 1-D array"
        ),
        (false, [2, _]) => {
            refuse!("has all I before all Q (shape {shape:?}); save I + 1j*Q as one complex array")
        }
        (false, _) => refuse!(
            "is real-valued, with the shape {shape:?}; save complex samples, or I and Q as two columns"
        ),
    };

    let mut reader = BinaryReader::open(path, kind, "NumPy")?;
    reader.keep(length, samples.saturating_mul(2 * kind.bytes as u64))?;
    Ok(reader)
}

/// The header, and its length. Its size and nesting are bounded first, as the parser trusts them.
fn parse_header(head: &[u8]) -> Result<(NpyHeader, u64)> {
    let length = match *head {
        [0x93, b'N', b'U', b'M', b'P', b'Y', 1, _, a, b, ..] => 10 + usize::from(u16::from_le_bytes([a, b])),
        [0x93, b'N', b'U', b'M', b'P', b'Y', _, _, a, b, c, d, ..] => {
            (u32::from_le_bytes([a, b, c, d]) as usize).saturating_add(12)
        }
        _ => refuse!(
            "is not a NumPy .npy file; write it with numpy.save (not savez or tofile), or give its --format"
        ),
    };
    let is_plain = |text: &&[u8]| text.iter().skip(12).filter(|byte| b"([{".contains(byte)).count() <= 2;
    let Some(text) = head.get(..length).filter(is_plain) else {
        refuse!(
            "its .npy header is cut short, damaged or not that of a plain array; save one complex array with numpy.save"
        );
    };
    let header = NpyHeader::from_reader(text)
        .map_err(|_| input_error!("its .npy header is damaged; save it again with numpy.save"))?;
    Ok((header, length as u64))
}
