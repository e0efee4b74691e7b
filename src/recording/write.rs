//! Writes a recording, and its payload beside it.

use std::fs;
use std::path::{Path, PathBuf};

use npyz::WriterBuilder;
use num_complex::Complex64;
use serde_json::json;
use sha2::{Digest, Sha512};

use super::payload::{payload_extension, payload_line};
use super::{Container, SampleType, sigmf};
use crate::air::Framing;
use crate::error::{At, Result, refuse};
use crate::files::{StagedFile, pretty_json};

pub(crate) struct RecordingWriter {
    container: Container,
    delimiter: char,
    kind: SampleType,
    framing: Framing,
    /// The samples, the payload, and SigMF's metadata.
    files: Vec<StagedFile>,
    digest: Sha512,
    pub clipped: u64,
}

impl RecordingWriter {
    /// The extension chooses the container, and SigMF is the default. `kind` is for SigMF and raw files.
    pub fn create(
        name: &Path,
        kind: Option<SampleType>,
        framing: Framing,
        samples: u64,
        replace: bool,
    ) -> Result<Self> {
        if name.file_name().is_none()
            || name.is_dir()
            || name.to_string_lossy().ends_with(std::path::is_separator)
        {
            refuse!(
                "{}: is a folder; --out needs a file's name, such as {}",
                name.display(),
                name.join("frames").display()
            );
        }
        let container = written_container(name);
        let kind = match (container, kind) {
            (Container::Raw(own), Some(kind)) if own != kind => {
                refuse!("{}: its extension means {own}, not --format {kind}; drop one", name.display())
            }
            (Container::Npy | Container::Text, Some(_)) => {
                refuse!("{}: --format is for SigMF; leave it out", name.display())
            }
            (Container::Raw(own), _) => own,
            (_, kind) => kind.unwrap_or(SampleType::CF32),
        };
        let sigmf::Paths { meta, data } = sigmf::Paths::of(name);
        let paths = match container {
            Container::SigMf => vec![data.clone(), data.with_extension(payload_extension(framing)), meta],
            _ => vec![name.to_owned(), name.with_added_extension(payload_extension(framing))],
        };
        if let Some(taken) = paths.iter().find(|path| path.is_dir() || (!replace && path.exists())) {
            refuse!("{}: exists; choose another --out, or add --force to replace a file", taken.display());
        }
        name.parent().map_or(Ok(()), fs::create_dir_all).at(name)?;
        let delimiter = if name.extension().is_some_and(|extension| extension == "tsv") { '\t' } else { ',' };
        paths.iter().for_each(|path| StagedFile::remove_leftovers(path));
        let mut files =
            paths.iter().map(|path| StagedFile::create(path).at(path)).collect::<Result<Vec<_>>>()?;
        match container {
            Container::Text => files[0].write(format!("I{delimiter}Q\n").as_bytes())?,
            Container::Npy => files[0].write(&npy_header(samples).at(name)?)?,
            _ => (),
        }
        Ok(Self { container, delimiter, kind, framing, files, digest: Sha512::new(), clipped: 0 })
    }

    pub fn write_samples(&mut self, samples: &[Complex64]) -> Result<()> {
        let mut bytes = Vec::new();
        for sample in samples {
            if self.container == Container::Text {
                bytes.extend(format!("{}{}{}\n", sample.re as f32, self.delimiter, sample.im as f32).bytes());
            } else {
                self.clipped += u64::from(
                    self.kind.encode(sample.re, &mut bytes) | self.kind.encode(sample.im, &mut bytes),
                );
            }
        }
        self.digest.update(&bytes);
        self.files[0].write(&bytes)
    }

    pub fn write_payload(&mut self, payload: &[u8]) -> Result<()> {
        self.files[1].write(payload_line(self.framing, payload).as_bytes())
    }

    /// Puts the files in place, and names them.
    pub fn finish(mut self, description: &str, sample_rate: f64) -> Result<Vec<PathBuf>> {
        if let Some(meta) = self.files.get_mut(2) {
            let global = json!({
                "core:datatype": self.kind.to_string(),
                "core:version": "1.2.0",
                "core:sample_rate": sample_rate,
                "core:num_channels": 1,
                "core:description": description,
                "core:recorder": concat!("blindrx ", env!("CARGO_PKG_VERSION")),
                "core:sha512": hex::encode(self.digest.finalize()),
            });
            let document =
                json!({"global": global, "captures": [{"core:sample_start": 0}], "annotations": []});
            meta.write(pretty_json(&document).as_bytes())?;
        }
        StagedFile::finish_together(&mut self.files)?;
        Ok(self.files.iter().map(|file| file.path.clone()).collect())
    }
}

/// A name that ends in a type which is only read, such as `.wav`, is a SigMF stem like any other.
fn written_container(name: &Path) -> Container {
    let holds_words = name
        .extension()
        .is_some_and(|extension| ["hex", "mem"].iter().any(|own| extension.eq_ignore_ascii_case(own)));
    match Container::from_extension(name) {
        Some(container @ (Container::Npy | Container::Raw(_) | Container::Text)) if !holds_words => container,
        _ => Container::SigMf,
    }
}

/// The header of a one-dimensional complex64 array.
fn npy_header(samples: u64) -> std::io::Result<Vec<u8>> {
    let mut header = Vec::new();
    let dtype = npyz::DType::new_scalar("<c8".parse().map_err(std::io::Error::other)?);
    npyz::WriteOptions::new_header_only()
        .dtype(dtype)
        .shape(&[samples])
        .writer(&mut header)
        .write_header_only()?;
    Ok(header)
}
