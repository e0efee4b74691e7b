//! Single files that appear under their names only once they are whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::interrupt::{Scratch, held_back};
use crate::error::{At, Result};

/// A file that is written under a hidden name, which ends in the process ID, and then renamed.
pub(crate) struct StagedFile {
    pub path: PathBuf,
    file: BufWriter<File>,
    hidden: Scratch,
}

impl StagedFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let hidden =
            Scratch::new(path.with_file_name(format!("{}{}", hidden_stem(path), std::process::id())));
        let file = held_back(|| File::create(hidden.path()))?;
        // Where files cannot be locked, none is taken for a leftover either.
        let _ = file.try_lock();
        Ok(Self { path: path.to_owned(), file: BufWriter::new(file), hidden })
    }

    /// Removes the hidden files of this name that a killed process left. A live process keeps its file
    /// locked.
    pub fn remove_leftovers(path: &Path) {
        let stem = hidden_stem(path);
        let is_hidden_form =
            |name: &str| name.strip_prefix(&stem).is_some_and(|rest| rest.parse::<u32>().is_ok());
        for entry in
            fs::read_dir(Path::new(".").join(path).with_file_name("")).into_iter().flatten().flatten()
        {
            let is_leftover = is_hidden_form(&entry.file_name().to_string_lossy())
                && entry.file_type().is_ok_and(|kind| kind.is_file())
                && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok());
            if is_leftover {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).at(&self.path)
    }

    /// Puts all of these in place, in a way that survives a power cut.
    pub fn finish_together(files: &mut [Self]) -> Result<()> {
        files.iter_mut().try_for_each(|own| own.flush(true).at(&own.path))?;
        held_back(|| files.iter().try_for_each(|own| fs::rename(own.hidden.path(), &own.path).at(&own.path)))
    }

    fn flush(&mut self, durable: bool) -> io::Result<()> {
        self.file.flush()?;
        if durable { self.file.get_ref().sync_all() } else { Ok(()) }
    }
}

fn hidden_stem(path: &Path) -> String {
    format!(".{}.", path.file_name().unwrap_or_default().to_string_lossy())
}

/// Tries what [`write_atomically`] will need, so that a long run can stop before it starts.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    StagedFile::create(path).map(drop).at(path)
}

/// Replaces one file, so that a reader sees the old or the new. `durable` also survives a power cut.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8], durable: bool) -> io::Result<()> {
    let mut staged = StagedFile::create(path)?;
    staged.file.write_all(bytes)?;
    staged.flush(durable)?;
    fs::rename(staged.hidden.path(), path)
}
