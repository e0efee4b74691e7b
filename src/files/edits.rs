//! Keeps a user's edits to an earlier output from being lost when it is written again.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::{parse_json, read_text};
use crate::error::{At, Result, refuse};

/// The files that an index lists, each with its SHA-256 if the index has one.
pub(super) type Listing = BTreeMap<String, Option<String>>;

/// Copies of the files that were about to be replaced or removed, and may have held edits.
#[derive(Debug)]
pub(crate) struct Backup {
    pub folder: PathBuf,
    pub files: usize,
}

/// The SHA-256 in hex. CRLF counts as LF, since version control may change line ends.
pub(crate) fn text_sha256(mut text: impl BufRead) -> io::Result<String> {
    let (mut digest, mut line) = (Sha256::new(), Vec::new());
    while text.read_until(b'\n', &mut line)? > 0 {
        if line.ends_with(b"\r\n") {
            line.remove(line.len() - 2);
        }
        digest.update(&line);
        line.clear();
    }
    Ok(hex::encode(digest.finalize()))
}

/// The index's own entry for a listing, if it has been edited or its output has no hashes.
/// An index may list its own hash, which is that of its text with the hash left empty.
pub(super) fn entry_for_edited_index(
    folder: &Path,
    index: &str,
    listing: &Listing,
) -> Option<Option<String>> {
    let text = read_text(&folder.join(index)).ok()?;
    match parse_json(&text).ok()?["sha256"][index].as_str() {
        Some(stated) => {
            let is_intact =
                text_sha256(text.replace(stated, "").as_bytes()).is_ok_and(|found| found == stated);
            (!is_intact).then(|| Some(stated.to_owned()))
        }
        None => listing.values().any(Option::is_none).then_some(None),
    }
}

/// `staging` has the files that are to replace those of `listing`. An edited one is refused, unless
/// `may_replace`. A file without a hash may have been edited, so it is copied but never refused.
pub(super) fn protect(
    folder: &Path,
    listing: &Listing,
    staging: &Path,
    may_replace: bool,
) -> Result<Option<Backup>> {
    let hash_of = |path: PathBuf| match path.is_file() {
        true => File::open(&path).and_then(|file| text_sha256(BufReader::new(file))).map(Some).at(&path),
        false => Ok(None),
    };
    let mut at_risk = Vec::new();
    for (name, written) in listing {
        let now = hash_of(folder.join(name))?;
        if now.is_some() && now != *written && now != hash_of(staging.join(name))? {
            at_risk.push(name.as_str());
        }
    }
    let edited: Vec<_> = at_risk.iter().copied().filter(|&name| listing[name].is_some()).collect();
    if !may_replace && !edited.is_empty() {
        refuse!(
            "{}: {} file(s) have been edited since they were written: {}. Choose another --out, or add --force \
             to replace them and keep copies",
            folder.display(),
            edited.len(),
            edited.join(", ")
        );
    }
    (!at_risk.is_empty()).then(|| back_up(folder, &at_risk)).transpose()
}

/// The copies get another extension, so that no tool takes them for sources.
fn back_up(folder: &Path, names: &[&str]) -> Result<Backup> {
    let mut backup = folder.join("backup-1");
    for number in 2.. {
        match fs::create_dir(&backup) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                backup.set_file_name(format!("backup-{number}"))
            }
            created => {
                created.at(&backup)?;
                break;
            }
        }
    }
    for name in names {
        let copy = backup.join(name).with_added_extension("orig");
        copy.parent().map_or(Ok(()), fs::create_dir_all).at(&copy)?;
        fs::copy(folder.join(name), &copy).and_then(|_| File::open(&copy)?.sync_all()).at(&copy)?;
    }
    Ok(Backup { folder: backup, files: names.len() })
}
