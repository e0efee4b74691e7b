//! SigMF: a JSON file of metadata beside a binary file of samples, or an archive of the two.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use serde_json::Value;
use sha2::{Digest, Sha512};

use super::archive::Archive;
use super::binary::BinaryReader;
use super::file::Bytes;
use super::framing::Gap;
use crate::error::{Error, Result, input_error, quoted, refuse};
use crate::files::{parse_json, read_text, text_of};

pub(super) struct Paths {
    pub meta: PathBuf,
    pub data: PathBuf,
}

impl Paths {
    /// `name` is either file, or their stem, which may itself hold dots.
    pub fn of(name: &Path) -> Self {
        let is_part = name
            .extension()
            .and_then(|e| e.to_str())
            .is_some_and(|e| ["sigmf", "sigmf-meta", "sigmf-data"].contains(&e));
        let stem = if is_part { name.with_extension("") } else { name.to_owned() };
        Self { meta: stem.with_added_extension("sigmf-meta"), data: stem.with_added_extension("sigmf-data") }
    }
}

pub(super) fn open(name: &Path, verify: bool) -> Result<BinaryReader> {
    let paths = Paths::of(name);
    let is_archive =
        |extension: &OsStr| ["sigmf", "gz", "xz", "zip", "tar", "tgz"].iter().any(|own| extension == *own);
    if name.is_file() && name.extension().is_some_and(is_archive) {
        return open_archive(name, verify).map_err(|error| error.within(name.display()));
    }
    if !paths.meta.is_file() {
        refuse!(
            "{}: is missing; SigMF needs it beside the data. For data alone, give its type with --format",
            paths.meta.display()
        );
    }
    let text = read_text(&paths.meta)?;
    let data = |dataset: Option<&str>| {
        Bytes::of_file(&dataset.map_or(paths.data, |name| paths.meta.with_file_name(name)))
    };
    parse_json(&text)
        .and_then(|meta| described_by(&meta, data, verify))
        .map_err(|error| error.within(paths.meta.display()))
}

fn open_archive(path: &Path, verify: bool) -> Result<BinaryReader> {
    let archive = Archive::open(path)?;
    // macOS adds files whose names begin with "._". They are not recordings.
    let is_meta = |name: &str| {
        name.ends_with(".sigmf-meta") && !name.rsplit('/').next().is_some_and(|leaf| leaf.starts_with("._"))
    };
    let metas: Vec<_> = archive.members.iter().filter(|member| is_meta(&member.name)).collect();
    let [meta] = metas[..] else {
        refuse!("holds {} SigMF recordings; unpack it, and give one's .sigmf-meta file", metas.len());
    };
    let data = |dataset: Option<&str>| {
        let own = Path::new(&meta.name);
        let wanted = dataset.map_or(Paths::of(own).data, |name| own.with_file_name(name));
        match archive.members.iter().find(|member| Path::new(&member.name) == wanted) {
            Some(member) => archive.bytes_of(member),
            None => refuse!("the archive lacks {}; pack both files", wanted.display()),
        }
    };
    text_of(archive.bytes_of(meta)?.input, path)
        .and_then(|text| described_by(&parse_json(&text)?, data, verify))
        .map_err(|error| error.within(quoted(&meta.name)))
}

/// `data` opens the samples, by the name that the metadata gives them, if any.
fn described_by(
    meta: &Value,
    data: impl FnOnce(Option<&str>) -> Result<Bytes>,
    verify: bool,
) -> Result<BinaryReader> {
    let global = &meta["global"];
    let Some(datatype) = global["core:datatype"].as_str() else {
        refuse!("global has no core:datatype; add one, such as \"cf32_le\"")
    };
    let kind = datatype.parse().map_err(|reason| Error::Input(format!("core:datatype: {reason}")))?;
    reject_required_extensions(global)?;
    let captures = meta["captures"].as_array().map_or(&[][..], Vec::as_slice);
    let headers = captures
        .iter()
        .map(|capture| Ok(count(capture, "core:header_bytes")?.unwrap_or(0)))
        .collect::<Result<Vec<_>>>()?;
    if headers.iter().skip(1).any(|&bytes| bytes > 0) {
        refuse!(
            "core:header_bytes is set in a capture after the first; save the samples without those headers"
        );
    }
    let dataset = global["core:dataset"].as_str();
    if let Some(name) = dataset.filter(|name| Path::new(name).file_name().is_none_or(|plain| plain != *name))
    {
        refuse!("core:dataset is {}; it must be the name of a file in the same folder", quoted(name));
    }
    let mut reader = BinaryReader::new(data(dataset)?, kind, "SigMF");
    reader.channels = count(global, "core:num_channels")?;
    (reader.first_sample, reader.gaps) =
        start_and_gaps(captures, count(global, "core:offset")?.unwrap_or(0))?;
    reader.sample_rate = global["core:sample_rate"].as_f64();
    reader.checksum = match &global["core:sha512"] {
        Value::Null => None,
        Value::String(expected) => verify.then(|| (Sha512::new(), expected.trim().to_owned())),
        other => refuse!("core:sha512 is {other}; it must be a string of hex digits"),
    };
    reader.trim(headers.first().copied().unwrap_or(0), count(global, "core:trailing_bytes")?.unwrap_or(0))?;
    Ok(reader)
}

/// blindrx knows no extension, and the specification wants an error for one that is needed.
fn reject_required_extensions(global: &Value) -> Result<()> {
    let mut extensions = global["core:extensions"].as_array().into_iter().flatten();
    match extensions.find(|extension| extension["optional"] == false) {
        Some(extension) => refuse!(
            "core:extensions needs {}, which blindrx does not support; if the samples are plain I and Q without it, \
             set its \"optional\" to true",
            extension["name"]
        ),
        None => Ok(()),
    }
}

/// The first capture's sample in the file, and each later one whose `core:global_index` does not follow on.
fn start_and_gaps(captures: &[Value], first_index: u64) -> Result<(u64, Vec<Gap>)> {
    let start_of = |capture: &Value| match count(capture, "core:sample_start")? {
        Some(start) => Ok(start),
        None if captures.len() == 1 && capture.get("core:sample_start").is_none() => Ok(0),
        None => refuse!("a capture has no core:sample_start; give it the number of its first sample"),
    };
    let starts = captures.iter().map(start_of).collect::<Result<Vec<_>>>()?;
    if !starts.is_sorted() {
        refuse!("the captures are out of order; sort them by core:sample_start");
    }
    let first_start = starts.first().copied().unwrap_or(0);
    // Some writers count from the file's start, whatever core:offset says.
    let first_index = if first_start < first_index { 0 } else { first_index };
    let mut gaps = Vec::new();
    let mut lead = None;
    for (capture, &start) in captures.iter().zip(&starts) {
        // How far the radio's count is ahead of the file's.
        let stated = count(capture, "core:global_index")?.map(|index| i128::from(index) - i128::from(start));
        if let (Some(before), Some(now)) = (lead, stated)
            && now != before
        {
            gaps.push(Gap { at: start - first_index, missing: now - before });
        }
        lead = stated.or(lead).or(Some(0));
    }
    Ok((first_start - first_index, gaps))
}

fn count(section: &Value, key: &str) -> Result<Option<u64>> {
    let value = &section[key];
    let from_float = value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0);
    // A count of samples since 1970 has more digits than a float keeps.
    let whole = value.as_u64().or(from_float.map(|number| number as u64));
    if value.is_null() {
        Ok(None)
    } else {
        whole.map(Some).ok_or_else(|| input_error!("{key} is {value}; it must be a whole number"))
    }
}
