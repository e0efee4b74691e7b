//! Results go to stdout or to a folder; everything else goes to stderr.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::error::{At, Result};
use crate::files::{Backup, FolderWriter, pretty_json};
use crate::report::Artifact;

pub(super) fn note(text: &str) {
    // With stderr gone there is nobody to tell.
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub(super) fn warn(text: &str) {
    note(&format!("warning: {text}"));
}

pub(super) fn note_backup(backup: Option<&Backup>) {
    if let Some(Backup { folder, files }) = backup {
        note(&format!(
            "note: {files} earlier file(s) may have held your edits; copies are in {}",
            folder.display()
        ));
    }
}

/// A reader that has gone, such as `head`, is not an error.
pub(super) fn print(text: &str) -> Result<()> {
    print_if_read(text).map(drop)
}

/// Gives false once the reader has gone.
pub(super) fn print_if_read(text: &str) -> Result<bool> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        result => result.map(|()| true).at(Path::new("standard output")),
    }
}

pub(super) fn show(json: bool, document: &impl Serialize, text: impl FnOnce() -> String) -> Result<()> {
    print(&if json { pretty_json(document) } else { text() })
}

/// An `--out` folder, claimed before the run so that a bad one costs no time.
pub(super) struct ResultFolder(Option<(FolderWriter, PathBuf)>);

impl ResultFolder {
    pub fn claim(folder: Option<&Path>, index: &'static str, files: &[&str]) -> Result<Self> {
        let Some(folder) = folder else { return Ok(Self(None)) };
        let writer = FolderWriter::open(folder, index)?;
        writer.reserve(files.iter().copied())?;
        Ok(Self(Some((writer, folder.to_owned()))))
    }

    /// Writes the artifacts, and the document with their names as the index.
    pub fn fill(self, document: &impl Serialize, artifacts: impl FnOnce() -> Vec<Artifact>) -> Result<()> {
        #[derive(Serialize)]
        struct Index<T> {
            #[serde(flatten)]
            document: T,
            files: Vec<&'static str>,
        }
        let Some((writer, folder)) = self.0 else { return Ok(()) };
        let artifacts = artifacts();
        artifacts.iter().try_for_each(|(name, text)| writer.write(name, text))?;
        let files = artifacts.iter().map(|(name, _)| *name).collect();
        writer.commit(&pretty_json(&Index { document, files }))?;
        note(&format!("Wrote {} files to {}", artifacts.len() + 1, folder.display()));
        Ok(())
    }
}
