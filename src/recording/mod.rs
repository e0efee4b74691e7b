//! Files of IQ samples. Nearly all are streamed, so their size does not matter.

mod archive;
mod binary;
mod channel;
mod coding;
mod diagnostics;
mod file;
mod framing;
mod gnu_radio;
mod layout;
mod mat;
mod npy;
mod packing;
mod payload;
mod pipe;
mod retuner;
mod sample_type;
mod samples;
mod sigmf;
mod source;
mod stream;
mod survey;
mod text;
mod wav;
mod write;

use std::collections::VecDeque;
use std::path::Path;

use num_complex::Complex64;

use crate::error::{Error, Result, input_error, refuse};
pub(crate) use channel::Channel;
pub(crate) use coding::{Angle, Coding};
use diagnostics::Diagnostics;
use framing::{Framing, Run};
pub(crate) use layout::{Container, Layout};
pub(crate) use packing::Packing;
pub(crate) use payload::{payload_extension, read_payloads};
pub(crate) use retuner::Tuning;
pub(crate) use sample_type::SampleType;
use samples::{Samples, Start};
use source::Source;
pub(crate) use stream::SampleStream;
use survey::{Survey, is_usable};
pub(crate) use write::RecordingWriter;

/// Samples read at a time, outside a frame.
const CHUNK: usize = 1 << 14;

/// How a recording was read, for messages.
#[derive(Debug, Clone)]
pub(crate) struct Description {
    pub name: String,
    /// What is odd about the file, whether or not it decodes.
    pub warnings: Vec<String>,
    /// How the file was read, in words that follow "it was read as".
    pub reading: String,
    /// Why the reading may be wrong, each with the option that mends it. For when no frame locks.
    pub suspicions: Vec<String>,
}

impl Description {
    fn new(path: &Path, reading: String, warnings: Vec<String>, suspicions: Vec<String>) -> Self {
        let name = path.display().to_string();
        let warnings = warnings.iter().map(|text| format!("{name}: {text}")).collect();
        Self { name, warnings, reading, suspicions }
    }
}

/// A file is read once to its end, so that a fault shows before any result does.
struct FirstPass {
    survey: Survey,
    /// The reader's own.
    warnings: Vec<String>,
    diagnostics: Diagnostics,
    reading: String,
    /// Opened again, at its start.
    source: Source,
}

impl FirstPass {
    fn run(path: &Path, layout: &Layout, frame_samples: usize) -> Result<Self> {
        let named = |error: Error| error.within(path.display());
        let mut source = Source::open(path, layout, frame_samples, true)?;
        let survey = Survey::of(&mut source).map_err(named)?;
        let warnings = source.reader.finish().map_err(named)?;
        let diagnostics =
            Diagnostics::of(&survey, source.container, source.reader.stored_type(), layout.coding);
        let reading = source.describe_format();
        // A MAT file must not be in memory twice.
        drop(source);
        let source = Source::open(path, layout, frame_samples, false)?;
        Ok(Self { survey, warnings, diagnostics, reading, source })
    }
}

/// A recording of aligned frames.
pub(crate) struct Recording {
    pub frames: u64,
    /// Samples after the last whole frame.
    pub left_over: u64,
    /// The mean of all its samples.
    pub mean: Complex64,
    pub description: Description,
    frame_samples: usize,
    source: Source,
    /// The frames that are yet to be read.
    runs: VecDeque<Run>,
}

impl Recording {
    pub fn open(path: &Path, layout: &Layout, frame_samples: usize) -> Result<Self> {
        let named = |error: Error| error.within(path.display());
        let length = frame_samples as u64;
        let FirstPass { survey, mut warnings, diagnostics, reading, source } =
            FirstPass::run(path, layout, frame_samples)?;

        let start = match (layout.offset, source.reader.start()) {
            (Some(start), _) | (None, Start::At(start)) => start,
            (None, Start::MaybeAfterHeader) => {
                after_any_header(survey.total, length, &mut warnings).map_err(named)?
            }
        };
        let framing = Framing::new(start, survey.total, length, source.reader.gaps());
        let frames = framing.frames();
        warnings.extend(framing.warnings);
        if frames == 0 {
            return Err(named(no_whole_frame(survey.total, start, length, layout, &warnings)));
        }
        let left_over = framing.left_over;
        if left_over > 0 {
            warnings.push(format!(
                "the last {left_over} samples are a partial frame (of {length}), and are left out"
            ));
        }
        warnings.extend(diagnostics.warnings);
        let reading = format!("{reading}, with the first frame at sample {}", framing.runs[0].first_sample);
        Ok(Self {
            frames,
            left_over,
            mean: survey.sum / survey.total as f64,
            description: Description::new(path, reading, warnings, diagnostics.suspicions),
            frame_samples,
            source,
            runs: framing.runs,
        })
    }

    pub fn skip_frames(&mut self, count: u64) -> Result<()> {
        (0..count).try_for_each(|_| self.take_frame().map(drop))
    }

    pub fn read_frame(&mut self, samples: &mut Vec<Complex64>) -> Result<()> {
        let first_sample = self.take_frame()?;
        while self.source.position < first_sample {
            let step = (first_sample - self.source.position).min(CHUNK as u64);
            self.read_exactly(step as usize, &mut Vec::new())?;
        }
        self.read_exactly(self.frame_samples, samples)
    }

    /// Takes the next frame off the queue, and returns the index of its first sample.
    fn take_frame(&mut self) -> Result<u64> {
        let Some(Run { first_sample, frames }) = self.runs.pop_front() else {
            refuse!("{}: has only {} frame(s); ask for fewer", self.description.name, self.frames);
        };
        if frames > 1 {
            let next = first_sample + self.frame_samples as u64;
            self.runs.push_front(Run { first_sample: next, frames: frames - 1 });
        }
        Ok(first_sample)
    }

    fn read_exactly(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()> {
        let name = &self.description.name;
        self.source.read(count, samples).map_err(|error| error.within(name))?;
        if samples.len() < count || !samples.iter().all(is_usable) {
            refuse!("{name}: changed while it was being read; wait until the capture has ended");
        }
        Ok(())
    }
}

/// A first row of `0,1` is a header if whole frames follow it, and a sample if whole frames include it.
fn after_any_header(total: u64, length: u64, warnings: &mut Vec<String>) -> Result<u64> {
    match total % length {
        0 => Ok(0),
        1 => {
            warnings.push("its first row, 0,1, is taken for the header that pandas writes; --offset 0 keeps it as a sample".into());
            Ok(1)
        }
        _ => refuse!(
            "its first row, 0,1, may be a sample or the header that pandas writes; give --offset 0 to keep it, or --offset 1 to skip it"
        ),
    }
}

fn no_whole_frame(total: u64, start: u64, length: u64, layout: &Layout, warnings: &[String]) -> Error {
    let usable = total.saturating_sub(start);
    let after = match (start, layout.offset) {
        (0, _) => String::new(),
        (_, Some(_)) => format!(", {usable} of them after --offset {start}"),
        (_, None) => format!(", {usable} of them from its first capture on"),
    };
    let fault = if usable < length { "which is shorter than one frame" } else { "but no unbroken frame" };
    let notes: String = warnings.iter().map(|warning| format!(". Also, {warning}")).collect();
    input_error!(
        "has {total} samples{after}, {fault} of {length}; check link.subcarriers, link.symbols and the sample type{notes}"
    )
}

#[cfg(test)]
mod tests;
