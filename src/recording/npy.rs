//! NumPy's `.npy`, alone or inside an `.npz`.

use std::path::Path;

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::archive::{Archive, Member};
use super::binary::BinaryReader;
use super::file::Bytes;
use super::sample_type::{Kind, SampleType};
use crate::error::{Result, input_error, quoted, refuse};

/// A plain array's header is 128 bytes.
const MAX_HEADER: usize = 1024;
/// An array whose frames are interleaved is loaded whole, and so has this limit.
const MAX_LOADED_MIB: u64 = 256;

/// `wanted` names the array, unless only one has samples enough for a frame.
pub(super) fn open_archive(path: &Path, wanted: &[String], frame_samples: usize) -> Result<BinaryReader> {
    let archive = Archive::open(path)?;
    let name = |member: &Member| member.name.trim_end_matches(".npy").to_owned();
    let mut candidates = Vec::new();
    for member in &archive.members {
        let is_long = || Ok::<_, crate::Error>(archive.bytes_of(member)?.length >= 2 * frame_samples as u64);
        if wanted == [name(member)] || (wanted.is_empty() && (archive.members.len() == 1 || is_long()?)) {
            candidates.push(member);
        }
    }
    if candidates.len() > 1 {
        candidates.retain(|member| archive.bytes_of(member).and_then(|own| open(own, frame_samples)).is_ok());
    }
    let [member] = candidates[..] else {
        let names: Vec<_> = archive.members.iter().map(|member| quoted(&name(member))).collect();
        refuse!("choose its one array of complex samples with --variable; it holds {}", names.join(", "));
    };
    open(archive.bytes_of(member)?, frame_samples).map_err(|error| error.within(quoted(&name(member))))
}

pub(super) fn open(mut bytes: Bytes, frame_samples: usize) -> Result<BinaryReader> {
    let mut head = bytes.take(MAX_HEADER as u64)?;
    let (header, length) = parse_header(&head)?;
    let mut bytes = bytes.behind(head.split_off(length));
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
    let mut channels = None;
    let samples = match (is_complex, &axes[..]) {
        (true, []) => 1,
        (true, &[samples]) | (false, &[samples, 2]) => samples,
        (true, &[frames, length]) if length == frame_samples as u64 => frames.saturating_mul(length),
        (true, &[length, frames]) if length == frame_samples as u64 => {
            bytes = frame_by_frame(bytes, frame_samples, frames, 2 * kind.bytes)?;
            frames.saturating_mul(length)
        }
        (true, &[length, count]) if count < length => {
            channels = Some(count);
            length.saturating_mul(count)
        }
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

    let mut reader = BinaryReader::new(bytes, kind, "NumPy");
    reader.channels = channels;
    reader.keep(samples.saturating_mul(2 * kind.bytes as u64));
    Ok(reader)
}

/// Transposes an array that has every frame's first sample, then every frame's second, and so on.
fn frame_by_frame(mut bytes: Bytes, length: usize, frames: u64, sample_bytes: usize) -> Result<Bytes> {
    let promised = frames.saturating_mul((length * sample_bytes) as u64);
    if promised > MAX_LOADED_MIB << 20 {
        refuse!(
            "its frames are interleaved, and over {MAX_LOADED_MIB} MiB; save them one after another as a 1-D array"
        );
    }
    let array = bytes.take(promised)?;
    if (array.len() as u64) < promised {
        refuse!(
            "its header promises {promised} bytes of samples, but it holds {}; save it again",
            array.len()
        );
    }
    let of_frame = |frame| array.chunks(sample_bytes).skip(frame).step_by(frames as usize).flatten().copied();
    Ok(bytes.behind((0..frames as usize).flat_map(of_frame).collect()))
}

/// The header, and its length. Its size and nesting are bounded first, as the parser trusts them.
fn parse_header(head: &[u8]) -> Result<(NpyHeader, usize)> {
    let length = match *head {
        [0x93, b'N', b'U', b'M', b'P', b'Y', 1, _, a, b, ..] => 10 + usize::from(u16::from_le_bytes([a, b])),
        [0x93, b'N', b'U', b'M', b'P', b'Y', _, _, a, b, c, d, ..] => {
            (u32::from_le_bytes([a, b, c, d]) as usize).saturating_add(12)
        }
        _ => refuse!("is not a NumPy .npy file; write it with numpy.save (not tofile), or give its --format"),
    };
    let is_plain = |text: &&[u8]| text.iter().skip(12).filter(|byte| b"([{".contains(byte)).count() <= 2;
    let Some(text) = head.get(..length).filter(is_plain) else {
        refuse!(
            "its .npy header is cut short, damaged or not that of a plain array; save one complex array with numpy.save"
        );
    };
    let header = NpyHeader::from_reader(text)
        .map_err(|_| input_error!("its .npy header is damaged; save it again with numpy.save"))?;
    Ok((header, length))
}
