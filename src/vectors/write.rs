//! Writes a set.

use std::io::Write;
use std::path::Path;

use sha2::{Digest, Sha256};

use super::{Excitations, Layout, MANIFEST, Manifest, Recipe};
use crate::config::Settings;
use crate::error::{At, Result};
use crate::experiment::Progress;
use crate::files::{FolderWriter, pretty_json};

pub(crate) fn write(
    folder: &Path,
    settings: &Settings,
    recipe: &Recipe,
    excitations: Excitations,
    progress: &dyn Progress,
) -> Result<Manifest> {
    recipe.validate()?;
    let layout = Layout::new(settings, recipe);
    let writer = FolderWriter::open(folder, MANIFEST)?;
    writer.reserve(layout.entries.iter().map(|entry| entry.name.as_str()))?;
    let mut files = layout
        .entries
        .iter()
        .map(|entry| Ok((writer.create(&entry.name)?, Sha256::new())))
        .collect::<Result<Vec<_>>>()?;

    let frames = layout.generate(excitations, progress, |index, text| {
        let (file, digest) = &mut files[index];
        digest.update(text);
        file.write_all(text.as_bytes()).at(&folder.join(&layout.entries[index].name))
    })?;

    let mut entries = layout.entries;
    for (entry, (_, digest)) in entries.iter_mut().zip(files) {
        entry.sha256 = hex::encode(digest.finalize());
    }
    let manifest = Manifest::new(settings.clone(), recipe.clone(), frames, entries);
    writer.commit(&pretty_json(&manifest))?;
    Ok(manifest)
}
