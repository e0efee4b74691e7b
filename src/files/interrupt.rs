//! What Ctrl-C, or a request to terminate, does to work in progress. The command line connects the signals.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

static IS_AWAITED: AtomicBool = AtomicBool::new(false);
static HAS_COME: AtomicBool = AtomicBool::new(false);
static SCRATCH: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// From now on the first interrupt leaves the process running, and the work must ask [`has_come`].
pub(crate) fn await_it() {
    IS_AWAITED.store(true, Ordering::SeqCst);
}

pub(crate) fn is_awaited() -> bool {
    IS_AWAITED.load(Ordering::SeqCst)
}

pub(crate) fn has_come() -> bool {
    HAS_COME.load(Ordering::SeqCst)
}

/// For the signal's thread. Unless the interrupt was awaited, removes every scratch path and calls `exit`.
pub(crate) fn deliver(exit: impl FnOnce()) {
    if IS_AWAITED.swap(false, Ordering::SeqCst) {
        return HAS_COME.store(true, Ordering::SeqCst);
    }
    let paths = scratch_paths();
    paths.iter().for_each(|path| remove(path));
    exit();
}

/// Defers an interrupt, so that several files are renamed together.
pub(crate) fn held_back<T>(work: impl FnOnce() -> T) -> T {
    let _paths = scratch_paths();
    work()
}

/// A file or a folder that is removed when this is dropped, or when the process is interrupted.
pub(crate) struct Scratch(PathBuf);

impl Scratch {
    pub fn new(path: PathBuf) -> Self {
        scratch_paths().insert(path.clone());
        Self(path)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut paths = scratch_paths();
        remove(&self.0);
        paths.remove(&self.0);
    }
}

fn scratch_paths() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    SCRATCH.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Errors are ignored: the path may have been renamed into place, and the next writer removes any leftover.
fn remove(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}
