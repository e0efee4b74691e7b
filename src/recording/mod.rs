//! Files of IQ samples. They are streamed, so their size does not matter.

mod binary;
mod npy;
mod payload;
mod sample_type;
mod sigmf;
mod text;
mod write;

use std::path::{Path, PathBuf};

use num_complex::Complex64;

use crate::error::{At, Result, refuse};
pub(crate) use payload::read_payloads;
pub(crate) use sample_type::SampleType;
pub(crate) use write::RecordingWriter;

/// Beyond this a power would overflow; no real recording comes near.
const LARGEST_PART: f64 = 1e50;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Container {
    SigMf,
    Npy,
    Text,
    Raw(SampleType),
}

impl Container {
    fn from_extension(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.to_lowercase().parse().ok()
    }
}

impl std::str::FromStr for Container {
    type Err = String;

    fn from_str(name: &str) -> std::result::Result<Self, String> {
        match name {
            "sigmf" | "sigmf-meta" | "sigmf-data" => Ok(Self::SigMf),
            "npy" => Ok(Self::Npy),
            "csv" | "tsv" | "txt" | "text" => Ok(Self::Text),
            _ => name.parse().map(Self::Raw).map_err(|reason| format!("{reason}; or sigmf, npy or csv")),
        }
    }
}

/// What the user says of a file, beyond its name.
#[derive(Debug, Clone, Default)]
pub(crate) struct Layout {
    pub container: Option<Container>,
    /// A text file's I and Q columns, by name or by number from 1.
    pub columns: Option<[String; 2]>,
    /// Samples before the first frame.
    pub offset: u64,
}

trait Samples: Send {
    /// Appends up to `count` samples; fewer only at the end.
    fn read(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()>;
    /// How the file is being read, in words.
    fn reading(&self) -> String;
    /// At the end: checks what only the whole file shows, and says what was odd but harmless.
    fn finish(&mut self) -> Result<Option<String>>;
}

/// A recording that has been read once to its end, so that a fault shows before any result does.
pub(crate) struct Recording {
    pub frames: u64,
    /// Samples after the last whole frame.
    pub left_over: u64,
    /// What is odd about the file, whether or not it decodes.
    pub warnings: Vec<String>,
    /// How the file was read, in words that follow "it was read as".
    pub reading: String,
    /// Why the reading may be wrong, each with the option that mends it. For when no frame locks.
    pub suspicions: Vec<String>,
    path: PathBuf,
    frame_samples: usize,
    samples: Box<dyn Samples>,
}

impl Recording {
    pub fn open(path: &Path, layout: &Layout, frame_samples: usize) -> Result<Self> {
        let mut samples = open(path, layout, frame_samples, true)?;
        let total = survey(samples.as_mut()).and_then(|total| Ok((total, samples.finish()?)));
        let ((total, is_silent), oddity) = total.map_err(|error| error.within(path.display()))?;
        let (usable, length) = (total.saturating_sub(layout.offset), frame_samples as u64);
        if usable < length {
            let after = if layout.offset > 0 {
                format!(", {usable} of them after --offset {}", layout.offset)
            } else {
                String::new()
            };
            refuse!(
                "{}: has {total} samples{after}, which is shorter than one frame of {length}; check link.subcarriers, link.symbols and the sample type",
                path.display()
            );
        }
        let (frames, left_over) = (usable / length, usable % length);
        let partial = (left_over > 0).then(|| {
            format!("the last {left_over} samples are a partial frame (of {length}), and are left out")
        });
        let warnings = oddity
            .into_iter()
            .chain(partial)
            .chain(is_silent.then(|| "every sample is zero".into()))
            .map(|text| format!("{}: {text}", path.display()))
            .collect();
        let samples = open(path, layout, frame_samples, false)?;
        let mut recording = Self {
            frames,
            left_over,
            warnings,
            reading: samples.reading(),
            suspicions: Vec::new(),
            path: path.to_owned(),
            frame_samples,
            samples,
        };
        recording.skip(layout.offset)?;
        Ok(recording)
    }

    pub fn skip_frames(&mut self, count: u64) -> Result<()> {
        self.skip(count * self.frame_samples as u64)
    }

    fn skip(&mut self, mut count: u64) -> Result<()> {
        let mut scratch = Vec::new();
        while count > 0 {
            let step = count.min(CHUNK as u64);
            self.read_exactly(step as usize, &mut scratch)?;
            count -= step;
        }
        Ok(())
    }

    pub fn read_frame(&mut self, samples: &mut Vec<Complex64>) -> Result<()> {
        self.read_exactly(self.frame_samples, samples)
    }

    fn read_exactly(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()> {
        samples.clear();
        self.samples.read(count, samples).map_err(|error| error.within(self.path.display()))?;
        if samples.len() < count || !samples.iter().all(is_usable) {
            refuse!(
                "{}: changed while it was being read; wait until the capture has ended",
                self.path.display()
            );
        }
        Ok(())
    }
}

const CHUNK: usize = 1 << 14;

fn is_usable(sample: &Complex64) -> bool {
    sample.re.abs() <= LARGEST_PART && sample.im.abs() <= LARGEST_PART
}

/// Counts the samples, says whether all are zero, and refuses any that cannot be decoded.
fn survey(source: &mut dyn Samples) -> Result<(u64, bool)> {
    let (mut samples, mut total, mut has_i, mut has_q) = (Vec::new(), 0, false, false);
    loop {
        samples.clear();
        source.read(CHUNK, &mut samples)?;
        if let Some(place) = samples.iter().position(|sample| !is_usable(sample)) {
            let what = if samples[place].is_nan() { "NaN" } else { "infinite or absurdly large" };
            refuse!(
                "sample {} is {what}; mend the data, or check its type and byte order",
                total + place as u64
            );
        }
        has_i = has_i || samples.iter().any(|sample| sample.re != 0.0);
        has_q = has_q || samples.iter().any(|sample| sample.im != 0.0);
        total += samples.len() as u64;
        if samples.len() < CHUNK {
            break;
        }
    }
    if has_i && !has_q {
        refuse!("every Q is zero, so the data is real-valued; the receiver needs complex baseband samples");
    }
    Ok((total, !has_q))
}

fn open(path: &Path, layout: &Layout, frame_samples: usize, verify: bool) -> Result<Box<dyn Samples>> {
    let is_stem = !path.is_file() && sigmf::Paths::of(path).meta.exists();
    let container =
        layout.container.or(is_stem.then_some(Container::SigMf)).or(Container::from_extension(path));
    if layout.columns.is_some() && container.is_some_and(|container| container != Container::Text) {
        refuse!("{}: --columns is for text files; leave it out, or add --format csv", path.display());
    }
    if container != Some(Container::SigMf) {
        require_file(path)?;
    }
    let opened: Result<Box<dyn Samples>> = match container {
        Some(Container::SigMf) => return Ok(Box::new(sigmf::open(path, verify)?)),
        Some(Container::Npy) => npy::open(path, frame_samples).map(|reader| Box::new(reader) as _),
        Some(Container::Text) => {
            text::TextReader::open(path, layout.columns.as_ref()).map(|reader| Box::new(reader) as _)
        }
        Some(Container::Raw(kind)) => Ok(Box::new(binary::BinaryReader::open(path, kind)?)),
        None => refuse!(
            "{}: the type of this file is unknown; give --format cf32, ci16, ci8, cu8, npy or csv, or use that extension",
            path.display()
        ),
    };
    opened.map_err(|error| error.within(path.display()))
}

/// A recording is read twice, which a pipe or a device does not allow.
fn require_file(path: &Path) -> Result<()> {
    if !path.metadata().at(path)?.is_file() {
        refuse!("{}: is not a regular file; save the samples to one first", path.display());
    }
    Ok(())
}

#[cfg(test)]
mod tests;
