//! A file that can be read more than once, even if it comes through a pipe.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{At, Result, refuse};

pub(crate) struct Spooled {
    name: PathBuf,
    /// On disk, so that a long waveform takes no memory.
    copy: Option<NamedTempFile>,
}

impl Spooled {
    /// `-` is standard input.
    pub fn open(name: &Path) -> Result<Self> {
        let mut pipe: Box<dyn Read> = if name == Path::new("-") {
            Box::new(io::stdin())
        } else {
            let mut file = File::open(name).at(name)?;
            if file.metadata().at(name)?.is_dir() {
                refuse!("{}: is a folder; give a file", name.display());
            }
            if file.stream_position().is_ok() {
                return Ok(Self { name: name.to_owned(), copy: None });
            }
            Box::new(file)
        };
        let mut copy = NamedTempFile::with_prefix("blindrx-").at(&std::env::temp_dir())?;
        io::copy(&mut pipe, &mut copy).at(copy.path())?;
        Ok(Self { name: name.to_owned(), copy: Some(copy) })
    }

    /// As the user gave it.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// Where its bytes are.
    pub fn path(&self) -> &Path {
        self.copy.as_ref().map_or(&self.name, NamedTempFile::path)
    }
}
