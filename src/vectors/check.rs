//! Recomputes a set, and compares it with the files.

use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};

use serde::Serialize;
use sha2::{Digest, Sha256};

use super::moved::{MovedStage, first_moved_stage};
use super::stimulus::{self, RECORDED_SAMPLES};
use super::{Layout, MANIFEST, Manifest, Stimulus, VectorSet};
use crate::error::{At, Error, Result};
use crate::files::{finish_interrupted_write, pretty_json};

/// The first line of a file that is not what the model gives.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Difference {
    pub file: String,
    pub line: usize,
    pub expected: String,
    pub found: String,
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { file, line, expected, found } = self;
        write!(f, "{file}:{line}: the model gives {expected}, but line {line} has {found}")
    }
}

pub(crate) struct Checked {
    pub manifest: Manifest,
    /// Of each file that differs, in signal order.
    pub differences: Vec<Difference>,
    pub moved: Option<MovedStage>,
}

impl Checked {
    pub fn verdict(&self) -> Result<()> {
        let Some(first) = self.differences.first() else { return Ok(()) };
        let Some(MovedStage { block, port }) = &self.moved else {
            return Err(Error::Check(first.to_string()));
        };
        Err(Error::Check(format!("the first stage that moved is {}, at {port}. {first}", block.name())))
    }
}

pub(crate) fn check(folder: &Path) -> Result<Checked> {
    finish_interrupted_write(folder, MANIFEST)?;
    let stored = Manifest::read(folder)?;
    let layout = Layout::new(&stored.config, &stored.recipe);
    let mut files = layout
        .entries
        .iter()
        .map(|entry| Comparer::open(folder.join(&entry.name)))
        .collect::<Result<Vec<_>>>()?;
    let is_recorded = stored.recipe.stimulus == Stimulus::Recording;
    let (feed, decodes) = stimulus::of_set(folder, &stored)?.with_decodes(&stored.config)?;
    // A stream whose verdicts run out has changed, which the files then show.
    let stream_packets = feed.stream_packets(&stored.config, &layout.ports).unwrap_or_default();
    let (frames, _) = layout.generate(feed, &(), |index, text| files[index].expect(text))?;

    let mut differences = Vec::new();
    let mut fresh = stored.clone();
    (fresh.frames, fresh.files, fresh.recipe.decodes) = (frames, layout.entries, decodes);
    fresh.recipe.stream_packets = stream_packets;
    for (entry, mut file) in fresh.files.iter_mut().zip(files) {
        file.expect_line("")?;
        entry.sha256 = hex::encode(file.digest.finalize());
        differences.extend(file.difference);
    }

    let recorded_checksum = |manifest: &Manifest| {
        manifest.files.iter().find(|file| file.name == RECORDED_SAMPLES).map(|file| file.sha256.clone())
    };
    if is_recorded
        && recorded_checksum(&stored) != recorded_checksum(&fresh)
        && let Some(first) = differences.first_mut()
    {
        first.found += &format!(" ({RECORDED_SAMPLES}, which holds the recorded stimulus, has been changed)");
    }
    let stored_text = pretty_json(&stored);
    let mut manifest = Comparer::new(folder.join(MANIFEST), Some(Box::new(stored_text.as_bytes())));
    manifest.expect(&pretty_json(&fresh))?;
    differences.extend(manifest.difference);
    let moved =
        if differences.is_empty() { None } else { first_moved_stage(&VectorSet::open(folder)?, &stored) };
    Ok(Checked { manifest: stored, differences, moved })
}

struct Comparer<'a> {
    path: PathBuf,
    /// `None` if the file is missing.
    reader: Option<Box<dyn BufRead + 'a>>,
    line: usize,
    found: Vec<u8>,
    digest: Sha256,
    difference: Option<Difference>,
}

impl<'a> Comparer<'a> {
    fn new(path: PathBuf, reader: Option<Box<dyn BufRead + 'a>>) -> Self {
        Self { path, reader, line: 0, found: Vec::new(), digest: Sha256::new(), difference: None }
    }

    fn open(path: PathBuf) -> Result<Self> {
        let reader: Option<Box<dyn BufRead>> = match File::open(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            file => Some(Box::new(BufReader::new(file.at(&path)?))),
        };
        Ok(Self::new(path, reader))
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        self.digest.update(text);
        text.split_inclusive('\n').try_for_each(|line| self.expect_line(line))
    }

    /// An empty `expected` is the end of the file. CRLF is accepted, as `$readmemh` accepts it.
    fn expect_line(&mut self, expected: &str) -> Result<()> {
        if self.difference.is_some() {
            return Ok(());
        }
        self.line += 1;
        self.found.clear();
        if let Some(reader) = &mut self.reader {
            reader.take(expected.len() as u64 + 80).read_until(b'\n', &mut self.found).at(&self.path)?;
        }
        if self.found.ends_with(b"\r\n") {
            self.found.remove(self.found.len() - 2);
        }
        if self.found != expected.as_bytes() {
            let found = if self.reader.is_some() {
                describe(&String::from_utf8_lossy(&self.found))
            } else {
                "no such file".into()
            };
            self.difference = Some(Difference {
                file: self.path.display().to_string(),
                line: self.line,
                expected: describe(expected),
                found,
            });
        }
        Ok(())
    }
}

fn describe(line: &str) -> String {
    let visible = |text: &str| text.trim().replace(|c: char| c.is_control() || c == '\u{feff}', "?");
    match line.strip_suffix('\n') {
        _ if line.is_empty() => "the end of the file".into(),
        Some("") => "an empty line".into(),
        Some(text) => visible(text),
        None => format!("{} without a newline", visible(line)),
    }
}

impl VectorSet {
    /// Computes the whole set again, as `blindrx vectors --check` does.
    ///
    /// # Errors
    /// [`Error::Check`], with the first stage that moved, and the first line that is not what the model gives.
    pub fn check(&self) -> Result<()> {
        check(&self.folder)?.verdict()
    }
}
