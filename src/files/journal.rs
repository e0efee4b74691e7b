//! Keeps a long run's finished work on disk, so that the same command can resume it.
//!
//! Entries are results that the job would compute anyway. So one that is missing or damaged costs
//! only time, and two runs of the same job can share a journal.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{digest, write_atomically};

/// Runs shorter than this leave no trace, and long loops save this often.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);

pub(crate) struct Journal {
    folder: Option<PathBuf>,
    opened: Instant,
}

impl Journal {
    /// A journal that keeps nothing.
    pub fn none() -> Self {
        Self { folder: None, opened: Instant::now() }
    }

    /// `job` must hold all that the results depend on. Another build of blindrx starts afresh.
    pub fn open(root: &Path, job: &impl Serialize) -> Self {
        let program =
            std::env::current_exe().and_then(fs::metadata).map(|file| (file.len(), file.modified().ok()));
        Self {
            folder: Some(root.join(digest(&(job, env!("CARGO_PKG_VERSION"), program.ok())))),
            opened: Instant::now(),
        }
    }

    /// Where earlier work lies, if there is any.
    pub fn earlier_work(&self) -> Option<&Path> {
        self.folder.as_deref().filter(|folder| folder.is_dir())
    }

    pub fn load<T: DeserializeOwned>(&self, key: &impl Serialize) -> Option<T> {
        serde_json::from_slice(&fs::read(self.folder.as_ref()?.join(digest(key))).ok()?).ok()
    }

    /// An error says why the run could not be resumed; the run itself can go on.
    pub fn save(&self, key: &impl Serialize, value: &impl Serialize) -> Result<(), String> {
        let Some(folder) = self.folder.as_ref().filter(|_| self.opened.elapsed() > SAVE_INTERVAL) else {
            return Ok(());
        };
        let write = || {
            fs::create_dir_all(folder)?;
            write_atomically(&folder.join(digest(key)), &serde_json::to_vec(value)?, false)
        };
        write().map_err(|error: std::io::Error| {
            format!(
                "cannot save progress in {} ({error}); use --resume-dir to make this run resumable",
                folder.display()
            )
        })
    }

    /// A closure that returns true about once a second.
    pub fn pacer() -> impl FnMut() -> bool + Send {
        let mut last = Instant::now();
        move || (last.elapsed() > SAVE_INTERVAL).then(|| last = Instant::now()).is_some()
    }

    /// Call once the results are delivered.
    pub fn discard(&self) {
        if let Some(folder) = &self.folder {
            // What cannot be removed stays valid.
            let _ = fs::remove_dir_all(folder);
        }
    }
}
