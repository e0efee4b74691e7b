//! WAV, RF64 and big-endian RIFX, with I in the left channel and Q in the right.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use waveadapter::FmtChunk;
use waveadapter::header::read_wav_header;

use super::binary::BinaryReader;
use super::file::{Bytes, read_head};
use super::sample_type::{Kind, SampleType};
use crate::error::{At, Error, Result, input_error, refuse};

const PCM: u16 = 1;
const FLOAT: u16 = 3;
/// Where the first chunk begins.
const RIFF_HEADER: u64 = 12;

pub(super) fn open(path: &Path) -> Result<BinaryReader> {
    let big_endian = read_head(path, 4)? == b"RIFX";
    let file = File::open(path).at(path)?;
    let total = file.metadata().at(path)?.len();
    let mut chunks = Chunks { file: BufReader::new(file), big_endian, place: RIFF_HEADER };
    let (format, first) = if big_endian { chunks.rifx_header() } else { chunks.riff_header() }?;
    match format.channels {
        1 => refuse!(
            "has one channel, so it is real-valued; save I and Q as the two channels of a stereo file"
        ),
        odd if odd % 2 == 1 => {
            refuse!("has {odd} channels, which are not pairs of I and Q; save one pair alone")
        }
        _ => (),
    }

    // A recorder that streams, or that was stopped, never fills in the length.
    chunks.place = first.end;
    let is_unfinished = first.is_empty() && chunks.next().is_none_or(|(_, body)| body.end > total);
    let first = first.start..if is_unfinished { total } else { first.end };
    let mut understood = first.end.saturating_add(first.end % 2);
    chunks.place = understood;
    // Some recorders, such as KiwiSDR's, put a time stamp between every few hundred samples.
    let mut parts = vec![first];
    while let Some((name, body)) = chunks.next() {
        match &name {
            b"data" => parts.push(body),
            // Samples that follow a stale length can look like a chunk's header.
            _ if body.end > total => break,
            b"LIST" if chunks.begins_with(body.start, b"wavl") => {
                refuse!(
                    "has samples in a wave list, which is not supported; save it again as a plain WAV file"
                )
            }
            _ => (),
        }
        understood = chunks.place;
    }
    let promised = parts.iter().fold(0u64, |sum, part| sum.saturating_add(part.end - part.start));
    parts.iter_mut().for_each(|part| *part = part.start.min(total)..part.end.min(total));

    let mut reader =
        BinaryReader::new(Bytes::of_parts(path, parts)?, sample_type(&format, big_endian)?, "WAV");
    reader.sample_rate = Some(format.sample_rate.into());
    reader.channels = Some((format.channels / 2).into());
    reader.keep(promised);
    if is_unfinished {
        reader.warning = Some("its header gives no length, so it is read to its end".into());
    } else if understood < total {
        reader.warning =
            Some(format!("its last {} bytes are in no chunk, and are left out", total - understood));
    }
    Ok(reader)
}

/// Each chunk's name and the place of its body, until something else follows.
struct Chunks {
    file: BufReader<File>,
    big_endian: bool,
    place: u64,
}

impl Chunks {
    fn begins_with(&mut self, place: u64, wanted: &[u8; 4]) -> bool {
        let mut found = [0; 4];
        self.file.seek(SeekFrom::Start(place)).and_then(|_| self.file.read_exact(&mut found)).is_ok()
            && &found == wanted
    }

    /// The format, and the first chunk of samples, which is empty if its length is unknown.
    fn riff_header(&mut self) -> Result<(FmtChunk, Range<u64>)> {
        let header = read_wav_header(&mut self.file).map_err(not_whole)?;
        let length = if header.length_is_unknown() { 0 } else { header.data_length };
        Ok((header.fmt, header.data_offset..header.data_offset.saturating_add(length)))
    }

    /// Like `riff_header`, for a big-endian file.
    fn rifx_header(&mut self) -> Result<(FmtChunk, Range<u64>)> {
        let mut find = |wanted: &[u8; 4]| self.find(|(name, _)| name == wanted).map(|(_, body)| body);
        let (Some(format), Some(data)) = (find(b"fmt "), find(b"data")) else {
            return Err(not_whole("it lacks a format or samples"));
        };
        let mut body = Vec::new();
        self.file.seek(SeekFrom::Start(format.start)).map_err(not_whole)?;
        (&mut self.file)
            .take((format.end - format.start).min(40))
            .read_to_end(&mut body)
            .map_err(not_whole)?;
        for field in [0..2, 2..4, 4..8, 8..12, 12..14, 14..16, 16..18, 18..20, 20..24, 24..28] {
            body.get_mut(field).into_iter().for_each(<[u8]>::reverse);
        }
        let format = FmtChunk::from_bytes(&body).filter(|format| format.channels > 0);
        let is_unknown = data.end - data.start == u64::from(u32::MAX);
        Ok((
            format.ok_or_else(|| not_whole("its format is damaged"))?,
            if is_unknown { data.start..data.start } else { data },
        ))
    }
}

impl Iterator for Chunks {
    type Item = ([u8; 4], Range<u64>);

    fn next(&mut self) -> Option<Self::Item> {
        let (mut name, mut length) = ([0; 4], [0; 4]);
        self.file.seek(SeekFrom::Start(self.place)).ok()?;
        self.file.read_exact(&mut name).and_then(|()| self.file.read_exact(&mut length)).ok()?;
        let is_a_name = name.iter().all(|letter| (b' '..=b'~').contains(letter)) && !name.starts_with(b"RIF");
        let length =
            u64::from(if self.big_endian { u32::from_be_bytes(length) } else { u32::from_le_bytes(length) });
        let start = is_a_name.then_some(self.place + 8)?;
        self.place = start + length + length % 2;
        Some((name, start..start + length))
    }
}

fn not_whole(reason: impl std::fmt::Display) -> Error {
    input_error!("is not a whole WAV file ({reason}); save it again, or give its --format")
}

/// Words narrower than their container sit in its top bits, so the container alone gives the type.
fn sample_type(format: &FmtChunk, big_endian: bool) -> Result<SampleType> {
    let code = format.sub_format().map_or(format.format_code, |guid| u16::from_le_bytes([guid[0], guid[1]]));
    let bytes = usize::from(format.block_align / format.channels);
    let kind = match (code, bytes) {
        (PCM, 1) => Some(Kind::OffsetBinary),
        (PCM, 2..=4) => Some(Kind::Signed),
        (FLOAT, _) => Some(Kind::Float),
        _ => None,
    };
    let holds_its_bits = format.block_align.is_multiple_of(format.channels)
        && usize::from(format.bits_per_sample) <= 8 * bytes;
    kind.filter(|_| holds_its_bits).and_then(|kind| SampleType::new(kind, bytes, big_endian)).ok_or_else(|| {
        input_error!(
            "has WAV format {code} with {} bits in blocks of {} bytes; save it as PCM of 8 to 32 bits, or as float",
            format.bits_per_sample,
            format.block_align
        )
    })
}
