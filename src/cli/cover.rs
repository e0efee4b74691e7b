//! `blindrx vectors --stimulus cover` and `--grade`

use std::path::Path;

use serde::Serialize;

use super::options::Common;
use super::output::{note_backup, show};
use super::progress::Meter;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::report::{self, Document};
use crate::vectors::{self, Grade, Manifest, Recipe, VectorSet, stimulus};

/// Searches for a cover set, writes it, and grades what was written.
pub(super) fn write_set(folder: &Path, settings: &Settings, recipe: Recipe) -> Result<(Manifest, Grade)> {
    vectors::claim(folder, settings, &recipe)?;
    let (recipe, feed) = stimulus::covering(settings, recipe, &Meter::open_ended("runs"));
    let (manifest, review) = vectors::write(folder, settings, &recipe, feed, &())?;
    note_backup(review.backup.as_ref());
    Ok((manifest, vectors::grade(&VectorSet::open(folder)?, &Meter::open_ended("runs"))?))
}

pub(super) fn announce(common: &Common, folder: &Path, manifest: &Manifest, grade: &Grade) -> Result<()> {
    #[derive(Serialize)]
    struct Graded<'a> {
        #[serde(flatten)]
        manifest: &'a Manifest,
        grade: &'a Grade,
    }
    let runs = manifest.recipe.covered.iter().map(|own| format!("{} {}", own.block.name(), own.runs));
    let runs = runs.collect::<Vec<_>>().join(", ");
    show(common.json, &Graded { manifest, grade }, || {
        let files = manifest.files.len() + 1;
        format!("{}Wrote {files} files to {}. Runs: {runs}\n", report::grade::text(grade), folder.display())
    })
}

pub(super) fn grade(common: &Common, folder: &Path) -> Result<Grade> {
    let set = VectorSet::open(folder)?;
    // The grade is of the model's outputs, so the set's must be those.
    set.check()?;
    let grade = vectors::grade(&set, &Meter::open_ended("runs"))?;
    show(common.json, &Document::new("grade", &set.config().0, &grade), || report::grade::text(&grade))?;
    Ok(grade)
}

pub(super) fn require(grade: &Grade) -> Result<()> {
    match grade.blocks.not_found {
        0 => Ok(()),
        count => Err(Error::Check(format!(
            "{count} fault(s) were not found; write the set with --stimulus cover, or with another --seed"
        ))),
    }
}
