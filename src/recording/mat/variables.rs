//! Loads the numeric arrays of a MAT file.
//!
//! `matfile` gives up on a whole file at a string or a function handle, and unpacks without limit.
//! So it is handed one numeric variable at a time, after that variable's size is known.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use flate2::bufread::ZlibDecoder;
use matfile::{Array, MatFile};

use crate::error::{At, Error, Result, input_error, refuse};
use crate::recording::file::read_head;

const MAX_MEBIBYTES: u64 = 256;
const HEADER_BYTES: usize = 128;
/// An element's type and length.
const TAG_BYTES: usize = 8;
/// A matrix's tag, and then the tag and the first word of its flags.
const OPENING_BYTES: usize = 20;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const NUMERIC_CLASSES: std::ops::RangeInclusive<u8> = 6..=15;
const DOUBLE_CLASS: u8 = 6;
const INT32_CLASS: u8 = 12;

pub(super) struct Variables {
    pub arrays: Vec<Array>,
    /// Structs, cells, text and objects.
    pub others: usize,
}

/// A numeric variable's place in the file.
struct Element {
    offset: u64,
    is_compressed: bool,
    /// Unpacked, with its tag.
    bytes: u64,
}

struct Reader {
    file: BufReader<File>,
    header: Vec<u8>,
    big_endian: bool,
}

pub(super) fn load(path: &Path) -> Result<Variables> {
    let header = read_head(path, HEADER_BYTES)?;
    let big_endian = match header.get(HEADER_BYTES - 4..) {
        Some([0, 1, b'I', b'M']) => false,
        Some([1, 0, b'M', b'I']) => true,
        Some([0, 2, b'I', b'M'] | [2, 0, b'M', b'I']) => {
            refuse!("is a MAT v7.3 file, which is HDF5 and is not read; save it again with save(..., '-v7')")
        }
        _ => refuse!(
            "is not a MAT file of v5 to v7; save it again with save(..., '-v7'), or give its --format"
        ),
    };
    let file = File::open(path).at(path)?;
    let length = file.metadata().at(path)?.len();
    let mut reader = Reader { file: BufReader::new(file), header, big_endian };
    let (elements, others) = reader.index(length).ok_or_else(damaged)?;
    if elements.iter().map(|element| element.bytes).sum::<u64>() > MAX_MEBIBYTES << 20 {
        refuse!(
            "holds over {MAX_MEBIBYTES} MiB of arrays, the limit for a MAT file, which is loaded whole; \
             save the samples alone, or write them with fwrite as .cf32"
        );
    }
    let arrays =
        elements.iter().map(|element| reader.parse(element).ok_or_else(damaged)).collect::<Result<_>>()?;
    Ok(Variables { arrays, others })
}

fn damaged() -> Error {
    input_error!("this MAT file is damaged or cut short; save it again with save(..., '-v7')")
}

impl Reader {
    /// The numeric variables, and the count of the others. `None` if the file is damaged.
    fn index(&mut self, length: u64) -> Option<(Vec<Element>, usize)> {
        let (mut elements, mut others) = (Vec::new(), 0);
        // MATLAB keeps its objects in a last, nameless array.
        let place_of_objects = &self.header[116..124];
        let end = u64::from(self.word(place_of_objects, if self.big_endian { 4 } else { 0 }));
        let end = if (HEADER_BYTES as u64..length).contains(&end) { end } else { length };
        let mut offset = HEADER_BYTES as u64;
        while offset < end {
            let tag = self.bytes(offset, false, TAG_BYTES as u64)?;
            let is_compressed = self.word(&tag, 0) == COMPRESSED;
            let opening = self.bytes(offset, is_compressed, OPENING_BYTES as u64)?;
            if self.word(&opening, 0) != MATRIX {
                return None;
            }
            if NUMERIC_CLASSES.contains(&opening[self.place_of_class()]) {
                let bytes = TAG_BYTES as u64 + u64::from(self.word(&opening, 4));
                elements.push(Element { offset, is_compressed, bytes });
            } else {
                others += 1;
            }
            let stored = u64::from(self.word(&tag, 4));
            offset += TAG_BYTES as u64 + if is_compressed { stored } else { stored.next_multiple_of(8) };
        }
        Some((elements, others))
    }

    fn parse(&mut self, element: &Element) -> Option<Array> {
        let mut bytes = self.bytes(element.offset, element.is_compressed, element.bytes)?;
        // `matfile` refuses its own int32 class, but reads the same data as the class double.
        let class = bytes.get_mut(self.place_of_class())?;
        if *class == INT32_CLASS {
            *class = DOUBLE_CLASS;
        }
        let parsed = MatFile::parse(self.header.chain(std::io::Cursor::new(bytes))).ok()?;
        parsed.arrays().first().cloned()
    }

    /// The first `count` bytes of the element at `offset`, unpacked.
    fn bytes(&mut self, offset: u64, is_compressed: bool, count: u64) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        if is_compressed {
            self.file.seek(SeekFrom::Start(offset + TAG_BYTES as u64)).ok()?;
            let mut unpacked = ZlibDecoder::new(&mut self.file);
            unpacked.by_ref().take(count).read_to_end(&mut bytes).ok()?;
            // The checksum is only tested on reading past the last byte.
            std::io::copy(&mut unpacked.take(1), &mut std::io::sink()).ok()?;
        } else {
            self.file.seek(SeekFrom::Start(offset)).ok()?;
            self.file.by_ref().take(count).read_to_end(&mut bytes).ok()?;
        }
        (bytes.len() as u64 == count).then_some(bytes)
    }

    fn word(&self, bytes: &[u8], place: usize) -> u32 {
        let word = std::array::from_fn(|byte| bytes[place + byte]);
        if self.big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) }
    }

    /// The lowest byte of the flags.
    fn place_of_class(&self) -> usize {
        if self.big_endian { OPENING_BYTES - 1 } else { OPENING_BYTES - 4 }
    }
}
