//! What a set's user should know of it, which its manifest does not say.

use super::manifest::{FileEntry, Role};
use crate::chains::receiver::Disturbances;
use crate::files::Backup;

/// Gathered while a set is written.
#[derive(Debug, Default)]
pub(crate) struct Review {
    /// The indices of the frames that do not lock.
    pub unlocked: Vec<u64>,
    /// Of each frame.
    pub disturbances: Vec<Disturbances>,
    /// The output files in which every word is the same.
    pub constant_outputs: Vec<String>,
    /// Of an earlier set in the folder, if its files had been edited.
    pub backup: Option<Backup>,
}

/// Notices whether a file has more than one distinct word.
#[derive(Default)]
pub(super) struct Variety {
    first: Option<String>,
    varies: bool,
}

impl Variety {
    pub fn see(&mut self, lines: &str) {
        let mut words = lines.lines().filter(|line| !line.starts_with("//"));
        self.varies =
            self.varies || words.any(|word| word != self.first.get_or_insert_with(|| word.to_owned()));
    }

    /// A port with one word a frame may well repeat it.
    pub fn is_suspect(&self, file: &FileEntry) -> bool {
        file.role == Role::Output && file.packet_words > 1 && self.first.is_some() && !self.varies
    }
}
