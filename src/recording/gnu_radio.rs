//! What GNU Radio's File Meta Sink writes: segments of samples, each behind a header.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use super::binary::BinaryReader;
use super::file::Bytes;
use super::sample_type::{Kind, SampleType};
use crate::error::{At, Result, refuse};

/// A header's fixed part. It is a serialised dictionary, with big-endian numbers.
pub(super) const HEADER_BYTES: usize = 149;

#[derive(Clone, Copy)]
struct Header {
    /// With any extra dictionary that follows it.
    length: u64,
    segment_bytes: u64,
    sample_rate: f64,
    /// `None` unless the samples are complex.
    kind: Option<SampleType>,
}

pub(super) fn is_header(head: &[u8]) -> bool {
    Header::parse(head).is_some()
}

pub(super) fn open(path: &Path) -> Result<BinaryReader> {
    let mut file = File::open(path).at(path)?;
    let total = file.metadata().at(path)?.len();
    let (mut segments, mut first, mut place) = (Vec::new(), None, 0);
    let mut warning = None;
    while place < total {
        let mut head = Vec::new();
        file.seek(SeekFrom::Start(place)).at(path)?;
        file.by_ref().take(HEADER_BYTES as u64).read_to_end(&mut head).at(path)?;
        if first.is_some() && head.len() < HEADER_BYTES {
            warning =
                Some(format!("its last {} bytes are too few for a header, and are left out", head.len()));
            break;
        }
        let Some(header) = Header::parse(&head).filter(|own| own.kind == first.unwrap_or(*own).kind) else {
            refuse!(
                "GNU Radio's header at byte {place} is missing or of another type; if the headers are detached, \
                 give the file of samples instead"
            );
        };
        first = first.or(Some(header));
        let start = place.saturating_add(header.length).min(total);
        // A flowgraph that was killed never fills in its last segment's length.
        let is_open = header.segment_bytes == 0 && !is_header_at(&mut file, start);
        place = if is_open { total } else { start.saturating_add(header.segment_bytes) };
        if place > total {
            warning = Some(format!("its last segment lacks {} bytes", place - total));
        }
        segments.push(start..place.min(total));
    }
    let Some(Header { kind: Some(kind), sample_rate, .. }) = first else {
        refuse!("GNU Radio's header says that it is real-valued or of an unknown type; save complex samples");
    };
    let mut reader = BinaryReader::new(Bytes::of_parts(path, segments)?, kind, "GNU Radio");
    (reader.sample_rate, reader.warning) = (Some(sample_rate), warning);
    Ok(reader)
}

fn is_header_at(file: &mut File, place: u64) -> bool {
    let mut head = [0; HEADER_BYTES];
    file.seek(SeekFrom::Start(place)).and_then(|_| file.read_exact(&mut head)).is_ok() && is_header(&head)
}

impl Header {
    fn parse(head: &[u8]) -> Option<Self> {
        let head = head.get(..HEADER_BYTES).filter(|head| head.starts_with(b"\x09\x07\x02\x00"))?;
        // A key is a symbol with its length, and its value begins with a byte for its type.
        let value = |key: &str| {
            let symbol = [&[2, 0, key.len() as u8], key.as_bytes()].concat();
            head.get(head.windows(symbol.len()).position(|own| own == symbol)? + symbol.len()..)
        };
        let long = |key| Some(u64::from_be_bytes(*value(key)?.get(1..)?.first_chunk()?));
        let int = |key| Some(u32::from_be_bytes(*value(key)?.get(1..)?.first_chunk()?));
        let is_complex = *value("cplx")?.first()? == 0;
        let kind = if int("type")? >= 5 { Kind::Float } else { Kind::Signed };
        let part_bytes = *[1, 2, 4, 4, 8, 4, 8].get(int("type")? as usize)?;
        Some(Self {
            length: long("strt")?.max(HEADER_BYTES as u64),
            segment_bytes: long("bytes")?,
            sample_rate: f64::from_bits(long("rx_rate")?),
            kind: SampleType::new(kind, part_bytes, false).filter(|_| is_complex),
        })
    }
}
