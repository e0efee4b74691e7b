//! The file behind a recording.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::error::{At, Result, refuse};

/// A stream of bytes: a file, some parts of one, or a member of an archive.
pub(super) struct Bytes {
    /// For messages.
    pub path: PathBuf,
    pub input: Box<dyn Read + Send>,
    pub length: u64,
}

impl Bytes {
    pub fn of_file(path: &Path) -> Result<Self> {
        require_file(path)?;
        let file = File::open(path).at(path)?;
        let length = file.metadata().at(path)?.len();
        Ok(Self { path: path.to_owned(), input: Box::new(BufReader::new(file)), length })
    }

    /// These ranges of a file, one after another.
    pub fn of_parts(path: &Path, parts: Vec<Range<u64>>) -> Result<Self> {
        let length = parts.iter().map(|part| part.end - part.start).sum();
        let input = Parts { part: File::open(path).at(path)?.take(0), later: parts.into_iter() };
        Ok(Self { path: path.to_owned(), input: Box::new(BufReader::new(input)), length })
    }

    /// Takes up to `count` bytes from the front.
    pub fn take(&mut self, count: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.input.by_ref().take(count).read_to_end(&mut bytes).at(&self.path)?;
        self.length = self.length.saturating_sub(bytes.len() as u64);
        Ok(bytes)
    }

    /// Puts `front` back before the remaining bytes.
    pub fn behind(self, front: Vec<u8>) -> Self {
        let length = self.length + front.len() as u64;
        Self { input: Box::new(io::Cursor::new(front).chain(self.input)), length, ..self }
    }
}

struct Parts {
    part: io::Take<File>,
    later: std::vec::IntoIter<Range<u64>>,
}

impl Read for Parts {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.part.limit() == 0
            && let Some(next) = self.later.next()
        {
            self.part.get_mut().seek(SeekFrom::Start(next.start))?;
            self.part.set_limit(next.end - next.start);
        }
        self.part.read(buffer)
    }
}

pub(super) fn read_head(path: &Path, bytes: usize) -> Result<Vec<u8>> {
    let mut head = Vec::new();
    File::open(path).and_then(|file| file.take(bytes as u64).read_to_end(&mut head)).at(path)?;
    Ok(head)
}

/// A recording is read twice, which a pipe or a device does not allow.
pub(super) fn require_file(path: &Path) -> Result<()> {
    if !path.metadata().at(path)?.is_file() {
        refuse!(
            "{}: is not a regular file; save the samples to one first, or read raw samples from a pipe with --sync",
            path.display()
        );
    }
    Ok(())
}
