//! Writes a set.

use std::io::Write;
use std::path::Path;

use sha2::{Digest, Sha256};

use super::review::Variety;
use super::roms::{Rom, roms};
use super::{Feed, Layout, MANIFEST, Manifest, Recipe, Review};
use crate::config::Settings;
use crate::error::{At, Result};
use crate::experiment::Progress;
use crate::files::{FolderWriter, pretty_json};

/// Refuses a folder that cannot take a set's files, before a long search for their words.
pub(crate) fn claim(folder: &Path, settings: &Settings, recipe: &Recipe) -> Result<()> {
    let layout = Layout::new(settings, recipe);
    FolderWriter::open(folder, MANIFEST)?.reserve(layout.entries.iter().map(|entry| entry.name.as_str()))
}

pub(crate) fn write(
    folder: &Path,
    settings: &Settings,
    recipe: &Recipe,
    feed: Feed,
    progress: &dyn Progress,
) -> Result<(Manifest, Review)> {
    recipe.validate()?;
    let (feed, decodes) = feed.with_decodes(settings)?;
    let large_roms_in_files = roms(settings).iter().any(Rom::is_large);
    let stream_packets = feed.stream_packets(settings, &recipe.ports(settings))?;
    let recipe = Recipe { large_roms_in_files, decodes, stream_packets, ..recipe.clone() };
    let layout = Layout::new(settings, &recipe);
    let writer = FolderWriter::open(folder, MANIFEST)?;
    writer.reserve(layout.entries.iter().map(|entry| entry.name.as_str()))?;
    let mut files = layout
        .entries
        .iter()
        .map(|entry| Ok((writer.create(&entry.name)?, Sha256::new(), Variety::default())))
        .collect::<Result<Vec<_>>>()?;

    let (frames, mut review) = layout.generate(feed, progress, |index, text| {
        let (file, digest, variety) = &mut files[index];
        variety.see(text);
        digest.update(text);
        file.write_all(text.as_bytes()).at(&folder.join(&layout.entries[index].name))
    })?;

    let mut entries = layout.entries;
    for (entry, (_, digest, variety)) in entries.iter_mut().zip(files) {
        entry.sha256 = hex::encode(digest.finalize());
        review.constant_outputs.extend(variety.is_suspect(entry).then(|| entry.name.clone()));
    }
    let manifest = Manifest::new(settings.clone(), recipe, frames, entries);
    review.backup = writer.protect_edits(true)?;
    writer.commit(&pretty_json(&manifest))?;
    Ok((manifest, review))
}
