//! One machine's part of a run, and the checks that joining the parts needs.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Frames;
use crate::config::{Overlay, Settings};
use crate::error::{At, Result, refuse};
use crate::files::{check_version, digest, parse_json, read_long_text, typed};

const FORMAT: &str = "blindrx-shard";
const VERSION: u32 = 1;
const MAX_SHARDS: u64 = 100_000;

/// Shards are numbered 1 to n. Shard 0 is another name for shard n, so 0 to n-1 works too.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub index: u64,
    pub count: u64,
}

impl std::str::FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count @ 1..=MAX_SHARDS))) if index <= count => {
                Ok(Self { index: if index == 0 { count } else { index }, count })
            }
            _ => Err(format!("write i/n, such as 2/8, with i at most n and n from 1 to {MAX_SHARDS}")),
        }
    }
}

impl Shard {
    /// This shard's run of consecutive frames.
    pub fn of(self, all: Frames) -> Result<Frames> {
        if all.frames < self.count {
            refuse!("{} frames cannot fill {} shards; raise --frames", all.frames, self.count);
        }
        let [start, end] = [self.index - 1, self.index].map(|boundary| all.frames * boundary / self.count);
        Ok(Frames { first_frame: all.first_frame + start, frames: end - start, ..all })
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct ShardFile {
    format: String,
    version: u32,
    pub command: String,
    shard: Shard,
    job: Value,
    config: Value,
    partials: Value,
    /// Of the five fields before it.
    sha256: String,
}

impl ShardFile {
    /// Without results yet.
    pub fn new(command: &str, shard: Shard, job: &impl Serialize, settings: &Settings) -> Self {
        Self {
            format: FORMAT.into(),
            version: VERSION,
            command: command.into(),
            shard,
            job: json!(job),
            config: json!(settings),
            partials: Value::Null,
            sha256: String::new(),
        }
    }

    fn checksum(&self) -> String {
        digest(&(&self.command, self.shard, &self.job, &self.config, &self.partials))
    }

    /// The file's text, with these partial results.
    pub fn text_with(mut self, partials: &impl Serialize) -> String {
        self.partials = json!(partials);
        self.sha256 = self.checksum();
        json!(self).to_string() + "\n"
    }

    /// Where a shard goes in a folder that all shards may share. Only the same run's may be replaced.
    pub fn claim(&self, folder: &Path) -> Result<PathBuf> {
        std::fs::create_dir_all(folder).at(folder)?;
        let path = folder.join(format!("shard-{}-of-{}.json", self.shard.index, self.shard.count));
        let is_this_run = |old: Self| old.job == self.job && old.config == self.config;
        if path.exists() && !Self::read(&path).is_ok_and(is_this_run) {
            refuse!(
                "{}: exists and is not a shard of this run; move it or choose another --out",
                path.display()
            );
        }
        crate::files::check_writable(&path)?;
        Ok(path)
    }

    fn read(path: &Path) -> Result<Self> {
        let text = read_long_text(path)?;
        let parse = || {
            let document = parse_json(&text)?;
            if document["format"] != FORMAT {
                refuse!("not a shard; give the output of simulate or sweep with --shard");
            }
            check_version(&document, VERSION)?;
            let file: Self = typed(&document)?;
            if file.sha256 != file.checksum() {
                refuse!("the checksum is wrong, so the file was changed or damaged; run that shard again");
            }
            Ok(file)
        };
        parse().map_err(|error| error.within(path.display()))
    }
}

/// Every shard of one job, each once, in frame order.
pub(crate) struct ShardSet {
    /// Without its partial results, which are read one shard at a time.
    pub first: ShardFile,
    paths: Vec<PathBuf>,
}

impl ShardSet {
    /// A folder stands for its `shard-*.json` files.
    pub fn open(names: &[PathBuf]) -> Result<Self> {
        let mut found: Vec<(ShardFile, PathBuf)> = Vec::new();
        for path in names.iter().map(|name| shard_paths(name)).collect::<Result<Vec<_>>>()?.concat() {
            let file = ShardFile { partials: Value::Null, ..ShardFile::read(&path)? };
            if let Some((first, first_path)) = found.first() {
                let identity = |f: &ShardFile| json!({"command": f.command, "shard count": f.shard.count, "config": f.config, "run": f.job});
                if let Some(key) = first_difference(&identity(first), &identity(&file)) {
                    refuse!(
                        "{} and {} are from different runs: they differ in {key}",
                        first_path.display(),
                        path.display()
                    );
                }
            }
            if let Some((_, twin)) = found.iter().find(|(other, _)| other.shard == file.shard) {
                refuse!(
                    "shard {}/{} is repeated, in {} and {}; give each once",
                    file.shard.index,
                    file.shard.count,
                    twin.display(),
                    path.display()
                );
            }
            found.push((file, path));
        }
        found.sort_by_key(|(file, _)| file.shard.index);
        let Some((first, _)) = found.first().cloned() else {
            refuse!("no shard-*.json files were found; give shards or their folder")
        };
        let count = first.shard.count;
        let absent = (1..=count)
            .filter(|index| found.binary_search_by_key(index, |(file, _)| file.shard.index).is_err());
        let missing: Vec<_> = absent.take(20).map(|index| format!("{index}/{count}")).collect();
        if !missing.is_empty() {
            refuse!("shards are missing: run --shard {}", missing.join(", "));
        }
        Ok(Self { first, paths: found.into_iter().map(|(_, path)| path).collect() })
    }

    pub fn settings(&self) -> Result<Settings> {
        Settings::default().with([Overlay::from_value(self.first.config.clone())?])
    }

    pub fn job<T: DeserializeOwned>(&self) -> Result<T> {
        typed(&self.first.job)
    }

    /// Joins the shards' lists of partial results, entry by entry.
    pub fn merged<T: DeserializeOwned + Default>(&self, merge: fn(&mut T, &T)) -> Result<Vec<T>> {
        let mut totals = Vec::new();
        for path in &self.paths {
            let partials: Vec<T> =
                typed(&ShardFile::read(path)?.partials).map_err(|error| error.within(path.display()))?;
            totals.resize_with(partials.len(), T::default);
            totals.iter_mut().zip(&partials).for_each(|(total, part)| merge(total, part));
        }
        Ok(totals)
    }
}

fn shard_paths(name: &Path) -> Result<Vec<PathBuf>> {
    if !name.is_dir() {
        return Ok(vec![name.to_owned()]);
    }
    let mut paths: Vec<_> =
        std::fs::read_dir(name).and_then(|entries| entries.map(|e| Ok(e?.path())).collect()).at(name)?;
    paths.retain(|path| {
        path.file_name()
            .and_then(|n| n.to_str())
            .is_some_and(|n| n.starts_with("shard-") && n.ends_with(".json"))
    });
    paths.sort();
    Ok(paths)
}

fn first_difference(a: &Value, b: &Value) -> Option<String> {
    let inner = a.as_object().into_iter().flatten().find(|(key, value)| **value != b[key.as_str()]);
    match inner {
        Some((key, value)) if value.is_object() => {
            Some(format!("{key}.{}", first_difference(value, &b[key])?))
        }
        Some((key, _)) => Some(key.clone()),
        None => (a != b).then(|| "keys".into()),
    }
}
