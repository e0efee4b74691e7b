//! A recording as one run of samples, from a file or from a pipe.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use num_complex::Complex64;

use super::pipe::PipeReader;
use super::retuner::{Retuner, Tuning};
use super::source::Source;
use super::survey::check_usable;
use super::{CHUNK, Container, Description, FirstPass, Layout};
use crate::error::{At, Result, refuse};
use crate::files::interrupt;

/// The name that stands for standard input.
const STANDARD_INPUT: &str = "-";

pub(crate) struct SampleStream {
    pub description: Description,
    /// In Hz, if the file states it.
    pub sample_rate: Option<f64>,
    /// Samples before this one are left out.
    pub offset: u64,
    /// Whether it is a pipe, for which an interrupt is a normal end.
    pub is_live: bool,
    /// The recording's samples for each one that is read.
    pub ratio: f64,
    source: Source,
    retuner: Option<Retuner>,
    has_ended: bool,
}

impl SampleStream {
    pub fn open(path: &Path, layout: &Layout, frame_samples: usize) -> Result<Self> {
        let is_pipe = path == Path::new(STANDARD_INPUT)
            || path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir());
        if is_pipe {
            return Self::open_pipe(path, layout);
        }
        let FirstPass { mut warnings, diagnostics, reading, source, .. } =
            FirstPass::run(path, layout, frame_samples)?;
        warnings.extend(diagnostics.warnings);
        Ok(Self::new(source, layout, Description::new(path, reading, warnings, diagnostics.suspicions)))
    }

    fn open_pipe(path: &Path, layout: &Layout) -> Result<Self> {
        let name = if path == Path::new(STANDARD_INPUT) { Path::new("standard input") } else { path };
        let Some(container @ Container::Raw(kind)) = layout.container.or(Container::from_extension(path))
        else {
            refuse!(
                "{}: a pipe must carry samples with no header; give their type with --format cf32, ci16, ci8 or cu8",
                name.display()
            );
        };
        layout.check_fits(container).map_err(|error| error.within(name.display()))?;
        let input: Box<dyn Read + Send> =
            if name == path { Box::new(File::open(path).at(path)?) } else { Box::new(std::io::stdin()) };
        let reader = Box::new(PipeReader::new(name, input, kind));
        let source = Source::new(container, reader, layout).map_err(|error| error.within(name.display()))?;
        let description = Description::new(name, source.describe_format(), Vec::new(), Vec::new());
        Ok(Self { is_live: true, ..Self::new(source, layout, description) })
    }

    fn new(source: Source, layout: &Layout, description: Description) -> Self {
        let (sample_rate, offset) = (source.reader.sample_rate(), layout.offset.unwrap_or(0));
        Self {
            description,
            sample_rate,
            offset,
            is_live: false,
            ratio: 1.0,
            source,
            retuner: None,
            has_ended: false,
        }
    }

    /// From here on, the samples come at the link's rate and centre.
    pub fn retune(&mut self, tuning: Tuning) -> Result<()> {
        (self.retuner, self.ratio) = (Some(Retuner::new(tuning)?), tuning.ratio());
        Ok(())
    }

    /// Replaces `samples` with those that have come since. Gives false at the end, or after an interrupt.
    pub fn read(&mut self, samples: &mut Vec<Complex64>) -> Result<bool> {
        if self.has_ended || (!self.is_live && interrupt::has_come()) {
            return Ok(false);
        }
        let first = self.source.position;
        let read = self.source.read(CHUNK, samples).and_then(|()| check_usable(samples, first));
        read.map_err(|error| error.within(&self.description.name))?;
        self.has_ended = samples.is_empty();
        samples.drain(..self.offset.saturating_sub(first).min(samples.len() as u64) as usize);
        self.retuner.iter_mut().for_each(|retuner| retuner.retune(samples, self.has_ended));
        Ok(!self.has_ended || !samples.is_empty())
    }

    /// Whether [`Self::read`] would not have to wait for a pipe's writer.
    pub fn is_ready(&mut self) -> bool {
        self.source.is_ready()
    }

    /// After the end: the sample count, and any warnings that were not known before.
    pub fn finish(&mut self) -> Result<(u64, Vec<String>)> {
        if !self.is_live && interrupt::has_come() {
            return Ok((self.source.position, Vec::new()));
        }
        let notes = self.source.reader.finish().map_err(|error| error.within(&self.description.name))?;
        let named = notes.iter().map(|text| format!("{}: {text}", self.description.name));
        let unsaid = named.filter(|text| !self.description.warnings.contains(text));
        Ok((self.source.position, unsaid.collect()))
    }
}
