//! Opens a file of any type as a stream of samples.

use std::path::Path;

use num_complex::Complex64;

use super::binary::BinaryReader;
use super::channel::Stride;
use super::file::{Bytes, read_head, require_file};
use super::samples::Samples;
use super::text::TextReader;
use super::{Coding, Container, Layout, SampleType, gnu_radio, mat, npy, sigmf, wav};
use crate::error::{Result, refuse};

pub(super) struct Source {
    pub container: Container,
    pub reader: Box<dyn Samples>,
    /// Samples read so far.
    pub position: u64,
    coding: Coding,
    stride: Stride,
    /// Samples read so far, over all channels.
    passed: u64,
}

impl Source {
    /// `verify` asks for the checks that need the whole file.
    pub fn open(path: &Path, layout: &Layout, frame_samples: usize, verify: bool) -> Result<Self> {
        let container = identify(path, layout.container)?;
        let named = |error: crate::error::Error| error.within(path.display());
        layout.check_fits(container).map_err(named)?;
        let reader: Box<dyn Samples> = match container {
            Container::SigMf => Box::new(sigmf::open(path, verify)?),
            Container::Npy => Box::new(npy::open(Bytes::of_file(path)?, frame_samples).map_err(named)?),
            Container::Npz => {
                Box::new(npy::open_archive(path, &layout.variables, frame_samples).map_err(named)?)
            }
            Container::GnuRadio => Box::new(gnu_radio::open(path).map_err(named)?),
            Container::Wav => Box::new(wav::open(path).map_err(named)?),
            Container::Mat => Box::new(mat::open(path, &layout.variables, frame_samples).map_err(named)?),
            Container::Text => Box::new(TextReader::open(path, layout).map_err(named)?),
            Container::Raw(kind) => Box::new(open_raw(path, kind)?),
        };
        let described_by = if container == Container::SigMf && !path.is_file() {
            &sigmf::Paths::of(path).meta
        } else {
            path
        };
        Self::new(container, reader, layout).map_err(|error| error.within(described_by.display()))
    }

    pub fn new(container: Container, reader: Box<dyn Samples>, layout: &Layout) -> Result<Self> {
        let stride = Stride::of(layout.channel, reader.channels())?;
        Ok(Self { container, reader, position: 0, coding: layout.coding, stride, passed: 0 })
    }

    /// Replaces `samples` with up to `count` more.
    pub fn read(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()> {
        let Stride { first, step } = self.stride;
        samples.clear();
        // A pipe may give only samples of other channels.
        while samples.is_empty() {
            self.reader.read(count * step as usize, samples)?;
            if samples.is_empty() || step == 1 {
                break;
            }
            samples.retain(|_| {
                self.passed += 1;
                (self.passed - 1) % step == first
            });
        }
        if self.coding != Coding::default() {
            let stored = self.reader.stored_type();
            for (index, sample) in (self.position..).zip(samples.iter_mut()) {
                *sample = self
                    .coding
                    .apply(*sample, stored)
                    .map_err(|error| error.within(format!("sample {index}")))?;
            }
        }
        self.position += samples.len() as u64;
        Ok(())
    }

    /// Whether a sample of this channel is sure to be at hand.
    pub fn is_ready(&mut self) -> bool {
        self.reader.has_at_hand(self.stride.step as usize)
    }

    pub fn describe_format(&self) -> String {
        let Stride { first, step } = self.stride;
        let channel = Vec::from_iter((step > 1).then(|| format!("channel {} of {step}", first + 1)));
        [vec![self.reader.describe_format()], channel, self.coding.description()].concat().join(", ")
    }
}

/// From `--format`, or else the file's name, or else its first bytes.
fn identify(path: &Path, given: Option<Container>) -> Result<Container> {
    let is_stem = !path.is_file() && sigmf::Paths::of(path).meta.exists();
    let named = given.or(is_stem.then_some(Container::SigMf)).or(Container::from_extension(path));
    if named != Some(Container::SigMf) {
        require_file(path)?;
    }
    // GNU Radio's headers have no extension of their own, and cannot be mistaken.
    if matches!(named, None | Some(Container::Raw(_)))
        && gnu_radio::is_header(&read_head(path, gnu_radio::HEADER_BYTES)?)
    {
        return Ok(Container::GnuRadio);
    }
    if let Some(container) = named {
        return Ok(container);
    }
    match signature(path)? {
        Some((container, _)) => Ok(container),
        None => refuse!(
            "{}: the type of this file is unknown; give --format csv for text, or cf32, ci16, ci8 or cu8 for samples \
             with no header, or use that extension",
            path.display()
        ),
    }
}

/// The container that a file's first bytes announce, and its name for `--format`.
fn signature(path: &Path) -> Result<Option<(Container, &'static str)>> {
    Ok(match &read_head(path, 12)?[..] {
        [b'R', b'I', b'F', b'F' | b'X', .., b'W', b'A', b'V', b'E']
        | [b'R', b'F', b'6', b'4', .., b'W', b'A', b'V', b'E'] => Some((Container::Wav, "wav")),
        head if head.starts_with(b"MATLAB ") => Some((Container::Mat, "mat")),
        head if head.starts_with(b"\x93NUMPY") => Some((Container::Npy, "npy")),
        _ => None,
    })
}

fn open_raw(path: &Path, kind: SampleType) -> Result<BinaryReader> {
    let mut reader = BinaryReader::new(Bytes::of_file(path)?, kind, "raw");
    if let Some((_, format)) = signature(path)? {
        reader.warning = Some(format!(
            "it begins with the header of a .{format} file, which is read as samples; give --format {format}"
        ));
    }
    Ok(reader)
}
