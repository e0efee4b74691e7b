//! The files inside a tar or zip archive, as SigMF and NumPy's `.npz` use them.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use flate2::CrcReader;
use flate2::read::{DeflateDecoder, MultiGzDecoder};
use zip::{CompressionMethod, ZipArchive};

use super::file::{Bytes, read_head};
use crate::error::{At, Result, input_error, refuse};

pub(super) struct Archive {
    path: PathBuf,
    pub members: Vec<Member>,
}

pub(super) struct Member {
    pub name: String,
    /// Once unpacked.
    length: u64,
    /// Where it begins: in the file, or in the tar stream that the file unpacks to.
    start: u64,
    storage: Storage,
}

#[derive(Clone, Copy)]
enum Storage {
    Tar { is_gzipped: bool },
    Zip { is_deflated: bool, crc: u32 },
}

impl Archive {
    /// Its first bytes tell its type.
    pub fn open(path: &Path) -> Result<Self> {
        let members = match &read_head(path, 6)?[..] {
            [b'P', b'K', ..] => zip_members(path),
            b"\xfd7zXZ\0" => refuse!("is packed with xz; unpack it with `xz -d` first"),
            head => tar_members(path, head.starts_with(b"\x1f\x8b")),
        };
        let members = members.map_err(|reason| {
            input_error!("is not a whole tar or zip archive ({reason}); copy it again, or give its --format")
        })?;
        Ok(Self { path: path.to_owned(), members })
    }

    pub fn bytes_of(&self, member: &Member) -> Result<Bytes> {
        let open = || -> io::Result<Box<dyn Read + Send>> {
            let mut file = BufReader::new(File::open(&self.path)?);
            if let Storage::Tar { is_gzipped: true } = member.storage {
                let mut stream = MultiGzDecoder::new(file);
                io::copy(&mut stream.by_ref().take(member.start), &mut io::sink())?;
                return Ok(Box::new(stream.take(member.length)));
            }
            file.seek(SeekFrom::Start(member.start))?;
            let Storage::Zip { is_deflated, crc } = member.storage else {
                return Ok(Box::new(file.take(member.length)));
            };
            let input: Box<dyn Read + Send> =
                if is_deflated { Box::new(DeflateDecoder::new(file)) } else { Box::new(file) };
            Ok(Box::new(Checked { input: CrcReader::new(input.take(member.length)), crc }))
        };
        Ok(Bytes { path: self.path.clone(), input: open().at(&self.path)?, length: member.length })
    }
}

fn tar_members(path: &Path, is_gzipped: bool) -> io::Result<Vec<Member>> {
    let file = BufReader::new(File::open(path)?);
    let input: Box<dyn Read> = if is_gzipped { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) };
    let mut archive = tar::Archive::new(input);
    let mut members = Vec::new();
    for entry in archive.entries()? {
        let entry = entry?;
        if entry.header().entry_type().is_file() {
            members.push(Member {
                name: String::from_utf8_lossy(&entry.path_bytes()).into_owned(),
                length: entry.size(),
                start: entry.raw_file_position(),
                storage: Storage::Tar { is_gzipped },
            });
        }
    }
    // The checksum of gzip is at the very end.
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    Ok(members)
}

fn zip_members(path: &Path) -> io::Result<Vec<Member>> {
    let mut archive = ZipArchive::new(BufReader::new(File::open(path)?))?;
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index)?;
        let is_deflated = entry.compression() == CompressionMethod::DEFLATE;
        let is_readable =
            !entry.encrypted() && (is_deflated || entry.compression() == CompressionMethod::STORE);
        let Some(start) = entry.data_start().filter(|_| is_readable) else {
            return Err(io::Error::other("a file in it is encrypted, or neither stored nor deflated"));
        };
        members.push(Member {
            name: String::from_utf8_lossy(entry.name_raw()).into_owned(),
            length: entry.size(),
            start,
            storage: Storage::Zip { is_deflated, crc: entry.crc32() },
        });
    }
    Ok(members)
}

/// Fails at the last byte unless the whole has this CRC.
struct Checked {
    input: CrcReader<io::Take<Box<dyn Read + Send>>>,
    crc: u32,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        let has_ended = self.input.get_ref().limit() == 0 || (count == 0 && !buffer.is_empty());
        if has_ended && self.input.crc().sum() != self.crc {
            return Err(io::Error::other("a file in this archive is damaged; copy it again"));
        }
        Ok(count)
    }
}
