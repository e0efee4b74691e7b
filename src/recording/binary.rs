//! Interleaved binary I and Q, alone or inside SigMF, WAV or `.npy`.

use std::io::Read;
use std::path::PathBuf;

use num_complex::Complex64;
use sha2::{Digest, Sha512};

use super::file::Bytes;
use super::framing::Gap;
use super::{SampleType, Samples, Start};
use crate::error::{At, Result, refuse};

pub(super) struct BinaryReader {
    path: PathBuf,
    file: Box<dyn Read + Send>,
    kind: SampleType,
    container_name: &'static str,
    /// Bytes of samples that are yet to be read.
    remaining: u64,
    bytes: Vec<u8>,
    /// The running digest of the whole file, and what it must come to.
    pub checksum: Option<(Sha512, String)>,
    pub warning: Option<String>,
    pub first_sample: u64,
    pub gaps: Vec<Gap>,
    pub sample_rate: Option<f64>,
    pub channels: Option<u64>,
}

impl BinaryReader {
    pub fn new(Bytes { path, input, length }: Bytes, kind: SampleType, container_name: &'static str) -> Self {
        Self {
            path,
            file: input,
            kind,
            container_name,
            remaining: length,
            bytes: Vec::new(),
            checksum: None,
            warning: None,
            first_sample: 0,
            gaps: Vec::new(),
            sample_rate: None,
            channels: None,
        }
    }

    /// Reads only the bytes that a header promises, and notes if the file has more or fewer.
    pub fn keep(&mut self, promised: u64) {
        let held = self.remaining;
        self.warning = (held != promised)
            .then(|| format!("its header promises {promised} bytes of samples, but it holds {held}"));
        self.remaining = held.min(promised);
    }

    /// Leaves out bytes at each end of the file that are not samples.
    pub fn trim(&mut self, header: u64, trailer: u64) -> Result<()> {
        self.remaining = self.remaining.saturating_sub(header).saturating_sub(trailer);
        self.discard(header)
    }

    fn discard(&mut self, mut count: u64) -> Result<()> {
        while count > 0 && self.fetch(count.min(1 << 16))? > 0 {
            count -= self.bytes.len() as u64;
        }
        Ok(())
    }

    fn fetch(&mut self, count: u64) -> Result<usize> {
        self.bytes.clear();
        self.file.by_ref().take(count).read_to_end(&mut self.bytes).at(&self.path)?;
        if let Some((digest, _)) = &mut self.checksum {
            digest.update(&self.bytes);
        }
        Ok(self.bytes.len())
    }
}

impl Samples for BinaryReader {
    fn read(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()> {
        let (kind, size) = (self.kind, 2 * self.kind.bytes);
        self.remaining -= self.fetch((self.remaining / size as u64).min(count as u64) * size as u64)? as u64;
        samples.extend(kind.decode_samples(&self.bytes));
        Ok(())
    }

    fn describe_format(&self) -> String {
        format!("{} samples of type {}, I before Q", self.container_name, self.kind)
    }

    fn stored_type(&self) -> Option<SampleType> {
        Some(self.kind)
    }

    fn start(&self) -> Start {
        Start::At(self.first_sample)
    }

    fn gaps(&self) -> &[Gap] {
        &self.gaps
    }

    fn sample_rate(&self) -> Option<f64> {
        self.sample_rate.filter(|&rate| rate > 0.0)
    }

    fn channels(&self) -> Option<u64> {
        self.channels
    }

    fn finish(&mut self) -> Result<Vec<String>> {
        if self.checksum.is_some() {
            self.discard(u64::MAX)?;
        }
        if let Some((digest, expected)) = self.checksum.take()
            && !hex::encode(digest.finalize()).eq_ignore_ascii_case(&expected)
        {
            refuse!(
                "the checksum of {} is not the core:sha512 of its metadata, so it is damaged or cut short; \
                 copy it again, or delete that key to decode it as it is",
                self.path.display()
            );
        }
        let stray = self.kind.trailing_bytes_warning(self.remaining);
        Ok(self.warning.take().or(stray).into_iter().collect())
    }
}
