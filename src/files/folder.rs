//! Replaces our files in an output folder all at once, and leaves every other file alone.
//!
//! Each kind of output has a JSON index whose `files` list says which files are ours. New files
//! are written to a hidden staging folder. Renaming that folder is the commit: before it the
//! earlier output is untouched, and after it any later command can finish the moves.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Component, Path, PathBuf};

use super::edits::{self, Backup, Listing};
use super::interrupt::{Scratch, held_back};
use super::{parse_json, read_text};
use crate::error::{At, Result, refuse};

pub(crate) struct FolderWriter {
    folder: PathBuf,
    index: &'static str,
    staging: Scratch,
    _lock: Option<File>,
}

impl FolderWriter {
    /// Claims `folder`, creating it if need be. `index` names the index file of this kind of output.
    pub fn open(folder: &Path, index: &'static str) -> Result<Self> {
        if folder.exists() && !folder.is_dir() {
            refuse!("{}: is a file; --out needs a folder", folder.display());
        }
        fs::create_dir_all(folder).at(folder)?;
        let lock = lock(folder)?;
        move_committed_files(folder, index)?;
        owned_files(&folder.join(index))?;
        let staging = folder.join(format!(".blindrx-staging-{index}"));
        if staging.exists() {
            fs::remove_dir_all(&staging).at(&staging)?;
        }
        let staging = Scratch::new(staging);
        held_back(|| fs::create_dir(staging.path())).at(staging.path())?;
        Ok(Self { folder: folder.to_owned(), index, staging, _lock: lock })
    }

    /// Refuses names that someone else's files have, so that a long run can stop before it starts.
    pub fn reserve<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Result<()> {
        let ours = owned_files(&self.folder.join(self.index))?;
        for name in names {
            let path = self.folder.join(name);
            let taken = path.symlink_metadata().is_ok() && !ours.contains_key(name);
            if name != self.index && (taken || path.is_dir()) {
                return Err(not_ours(&path));
            }
            if let Some(obstacle) = not_a_subfolder(&self.folder, name) {
                refuse!("{}: is not a folder; move it or choose another --out", obstacle.display());
            }
        }
        Ok(())
    }

    /// A name may have subfolders, each followed by `/`.
    pub fn create(&self, name: &str) -> Result<File> {
        let path = self.staging.path().join(name);
        held_back(|| create_parent(&path).and_then(|()| File::create(&path))).at(&self.folder.join(name))
    }

    pub fn write(&self, name: &str, text: &str) -> Result<()> {
        self.create(name)?.write_all(text.as_bytes()).at(&self.folder.join(name))
    }

    /// Backs up the earlier files that may hold a user's edits, and that the commit would replace.
    /// Refuses if a file was certainly edited, unless `may_replace`. Call it once every file is written.
    pub fn protect_edits(&self, may_replace: bool) -> Result<Option<Backup>> {
        let mut listing = owned_files(&self.folder.join(self.index))?;
        listing.retain(|name, _| not_a_subfolder(&self.folder, name).is_none());
        if let Some(hash) = edits::entry_for_edited_index(&self.folder, self.index, &listing) {
            listing.insert(self.index.to_owned(), hash);
        }
        edits::protect(&self.folder, &listing, self.staging.path(), may_replace)
    }

    /// Writes the index, and puts everything in place of the earlier output.
    pub fn commit(self, index_json: &str) -> Result<()> {
        self.write(self.index, index_json)?;
        let names = names_in(self.staging.path())?;
        self.reserve(names.iter().map(String::as_str))?;
        for name in &names {
            let path = self.staging.path().join(name);
            File::options().append(true).open(&path).and_then(|f| f.sync_all()).at(&path)?;
        }
        held_back(|| {
            fs::rename(self.staging.path(), committed(&self.folder, self.index)).at(&self.folder)?;
            move_committed_files(&self.folder, self.index)
        })
    }
}

/// Completes a write that was killed between its commit and its last move.
pub(crate) fn finish_interrupted_write(folder: &Path, index: &str) -> Result<()> {
    if committed(folder, index).is_dir() {
        let _lock = lock(folder)?;
        move_committed_files(folder, index)?;
    }
    Ok(())
}

fn committed(folder: &Path, index: &str) -> PathBuf {
    folder.join(format!(".blindrx-committed-{index}"))
}

fn move_committed_files(folder: &Path, index: &str) -> Result<()> {
    let source = committed(folder, index);
    if !source.is_dir() {
        return Ok(());
    }
    // The index moves last, so while it is here the old index still lists the old files.
    if source.join(index).exists() {
        let new = owned_files(&source.join(index))?;
        for name in names_in(&source)?.iter().filter(|name| *name != index) {
            let path = folder.join(name);
            create_parent(&path).and_then(|()| fs::rename(source.join(name), &path)).at(&path)?;
        }
        for stale in owned_files(&folder.join(index))?.keys().filter(|name| !new.contains_key(*name)) {
            let path = folder.join(stale);
            if path.is_file() && not_a_subfolder(folder, stale).is_none() {
                fs::remove_file(&path).at(&path)?;
                // Fails, as it should, unless that was a subfolder's last file.
                let _ = path.parent().map(fs::remove_dir);
            }
        }
        fs::rename(source.join(index), folder.join(index)).at(folder)?;
    }
    fs::remove_dir_all(&source).at(&source)
}

fn create_parent(path: &Path) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

/// A parent of `name` that is a file, or a link, which could lead out of the folder.
fn not_a_subfolder(folder: &Path, name: &str) -> Option<PathBuf> {
    let mut subfolders = name.match_indices('/').map(|(end, _)| folder.join(&name[..end]));
    subfolders.find(|path| path.symlink_metadata().is_ok_and(|found| !found.is_dir()))
}

/// The names that an index lists. A path out of the folder is never ours, whatever the index says.
fn owned_files(index: &Path) -> Result<Listing> {
    if index.symlink_metadata().is_err() {
        return Ok(Listing::new());
    }
    let document = read_text(index).and_then(|text| parse_json(&text)).unwrap_or_default();
    if !document["format"].as_str().is_some_and(|format| format.starts_with("blindrx-")) {
        return Err(not_ours(index));
    }
    let entries = document["files"].as_array().into_iter().flatten();
    let listed = |entry: &serde_json::Value| {
        let name = entry.as_str().or(entry["name"].as_str())?;
        let hash = entry["sha256"].as_str().or(document["sha256"][name].as_str());
        let is_inside = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        is_inside.then(|| (name.to_owned(), hash.map(str::to_owned)))
    };
    Ok(entries.filter_map(listed).collect())
}

fn not_ours(path: &Path) -> crate::Error {
    crate::Error::Input(format!(
        "{}: exists, and no intact blindrx index here lists it; move it or choose another --out",
        path.display()
    ))
}

/// The files of a folder and of its subfolders.
fn names_in(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder).at(folder)? {
        let entry = entry.at(folder)?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.file_type().at(folder)?.is_dir() {
            names.extend(names_in(&entry.path())?.iter().map(|inner| format!("{name}/{inner}")));
        } else {
            names.push(name);
        }
    }
    Ok(names)
}

/// `None` where the platform or the file system cannot lock a folder.
fn lock(folder: &Path) -> Result<Option<File>> {
    let Ok(handle) = File::open(folder) else { return Ok(None) };
    match handle.try_lock() {
        Ok(()) => Ok(Some(handle)),
        Err(fs::TryLockError::WouldBlock) => {
            refuse!(
                "{}: another blindrx is writing here; wait for it or choose another --out",
                folder.display()
            )
        }
        Err(fs::TryLockError::Error(_)) => Ok(None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn index(files: &[&str]) -> String {
        serde_json::json!({"format": "blindrx-test", "files": files}).to_string()
    }

    fn write_set(folder: &Path, files: &[&str], text: &str) -> FolderWriter {
        let writer = FolderWriter::open(folder, "index.json").unwrap();
        files.iter().for_each(|name| writer.write(name, text).unwrap());
        writer
    }

    #[test]
    fn a_kill_after_the_commit_is_rolled_forward() {
        let dir = tempfile::tempdir().unwrap();
        let folder = dir.path();
        write_set(folder, &["a", "b", "old"], "1").commit(&index(&["a", "b", "old"])).unwrap();

        let writer = write_set(folder, &["a", "b"], "2");
        writer.write("index.json", &index(&["a", "b"])).unwrap();
        let source = committed(folder, "index.json");
        fs::rename(writer.staging.path(), &source).unwrap();
        fs::rename(source.join("a"), folder.join("a")).unwrap();
        drop(writer);

        finish_interrupted_write(folder, "index.json").unwrap();
        let mut names = names_in(folder).unwrap();
        names.sort();
        assert_eq!(names, ["a", "b", "index.json"]);
        assert_eq!(fs::read_to_string(folder.join("b")).unwrap(), "2");
    }

    #[test]
    fn an_index_cannot_claim_files_outside_its_folder() {
        let dir = tempfile::tempdir().unwrap();
        let (outside, folder) = (dir.path().join("keep"), dir.path().join("set"));
        fs::write(&outside, "mine").unwrap();
        write_set(&folder, &[], "").commit(&index(&["../keep", outside.to_str().unwrap()])).unwrap();
        write_set(&folder, &["a"], "1").commit(&index(&["a"])).unwrap();
        assert!(outside.exists());
    }

    #[test]
    fn subfolders_come_and_go_with_their_files() {
        let dir = tempfile::tempdir().unwrap();
        let folder = dir.path();
        write_set(folder, &["x/a", "y/a"], "1").commit(&index(&["x/a", "y/a"])).unwrap();
        fs::write(folder.join("x/mine"), "").unwrap();
        write_set(folder, &["z/a"], "2").commit(&index(&["z/a"])).unwrap();
        let mut names = names_in(folder).unwrap();
        names.sort();
        assert_eq!(names, ["index.json", "x/mine", "z/a"]);
        assert!(!folder.join("y").exists());
    }

    #[cfg(unix)]
    #[test]
    fn a_link_does_not_lead_out_of_the_folder() {
        let dir = tempfile::tempdir().unwrap();
        let folder = dir.path().join("set");
        fs::write(dir.path().join("keep"), "mine").unwrap();
        write_set(&folder, &[], "").commit(&index(&["link/keep"])).unwrap();
        std::os::unix::fs::symlink(dir.path(), folder.join("link")).unwrap();
        assert!(write_set(&folder, &["link/keep"], "1").commit(&index(&["link/keep"])).is_err());
        write_set(&folder, &["a"], "1").commit(&index(&["a"])).unwrap();
        assert_eq!(fs::read_to_string(dir.path().join("keep")).unwrap(), "mine");
    }

    #[cfg(unix)]
    #[test]
    fn a_second_writer_is_refused() {
        let dir = tempfile::tempdir().unwrap();
        let _first = write_set(dir.path(), &["a"], "1");
        let error = FolderWriter::open(dir.path(), "index.json").err().unwrap();
        assert!(error.to_string().contains("another blindrx"));
    }
}
