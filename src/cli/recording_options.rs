//! Options that describe a recording.

use std::path::Path;

use fearless_simd::Level;

use super::diagnosis::Diagnosis;
use super::output::warn;
use super::table_options::{TableOptions, names};
use crate::chains::receiver::{Levels, Model};
use crate::config::{Settings, within};
use crate::error::{Result, quoted, refuse};
use crate::experiment::found_frames::FoundFrames;
use crate::recording::{Angle, Channel, Coding, Container, Layout, Packing, Recording, SampleStream, Tuning};
use crate::vectors::DumpLayout;

#[derive(clap::Args)]
#[command(next_help_heading = "Sample format")]
pub(super) struct RecordingOptions {
    /// The file's type, where its extension does not say: cf32, ci16, ci8, cu8, ci16_be, npy, npz, wav, mat, csv, sigmf
    #[arg(long, value_name = "TYPE")]
    format: Option<Container>,
    /// One column holds both parts: iq16 is 16 bits of I above 16 of Q, and qi12 is 12 of Q above 12 of I
    #[arg(long, value_name = "iqN|qiN")]
    packing: Option<Packing>,
    /// I and Q are each two's complement in their low N bits, sign-extended or not
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..=32))]
    word_bits: Option<u32>,
    /// Those words are unsigned instead, with zero at their middle code
    #[arg(long, requires = "word_bits")]
    offset_binary: bool,
    /// The two numbers are a linear magnitude, and a phase in this unit
    #[arg(long, value_name = "UNIT", conflicts_with_all = ["word_bits", "packing"])]
    polar: Option<Angle>,
    /// Exchange I and Q, which also mends a mirrored spectrum
    #[arg(long)]
    swap_iq: bool,
    /// One of several channels with interleaved samples, from 1; 2/4 is the second of four, where the file does not say
    #[arg(long, value_name = "I|I/N")]
    iq_channel: Option<Channel>,
    /// A MAT file's variable, or its I and Q variables; or an .npz file's array [default: the only one that fits]
    #[arg(long, value_name = "NAME|I,Q")]
    variable: Option<String>,
    /// Find the frames wherever they lie, and remove the carrier frequency offset (CFO) and the sample clock offset. Also reads a pipe, or - for standard input
    #[arg(long, help_heading = "Synchronisation and gain")]
    pub sync: bool,
    /// The first sample of the first frame, counted from 0; with --sync, where to start looking [default: 0, or SigMF's first capture]
    #[arg(long, value_name = "SAMPLES", help_heading = "Synchronisation and gain")]
    offset: Option<u64>,
    /// With --sync, resample to the link's sample rate. FROM is the recording's, where nothing else says it
    #[arg(long, value_name = "[FROM:]HZ", requires = "sync", value_parser = parse_rates, help_heading = "Synchronisation and gain")]
    resample: Option<Rates>,
    /// With --sync, how far the link's carrier lies above the recording's centre
    #[arg(
        long,
        value_name = "HZ",
        requires = "sync",
        allow_hyphen_values = true,
        help_heading = "Synchronisation and gain"
    )]
    centre: Option<f64>,
    /// Multiply the file's values by this instead of applying AGC to each frame; 0.001953125 passes 12-bit ADC words through
    #[arg(long, value_name = "FACTOR", help_heading = "Synchronisation and gain")]
    gain: Option<f64>,
}

/// In Hz.
#[derive(Debug, Clone, Copy)]
struct Rates {
    recording: Option<f64>,
    link: f64,
}

fn parse_rates(text: &str) -> std::result::Result<Rates, String> {
    let rate = |text: &str| {
        let hertz = text.trim().parse().ok().filter(|hertz| (1.0..=1e12).contains(hertz));
        hertz.ok_or_else(|| format!("{} is not a sample rate; give it in Hz, such as 2.048e6", quoted(text)))
    };
    match text.split_once(':') {
        Some((from, to)) => Ok(Rates { recording: Some(rate(from)?), link: rate(to)? }),
        None => Ok(Rates { recording: None, link: rate(text)? }),
    }
}

/// What a command adds to the options, to read a stream.
#[derive(Clone, Copy)]
pub(super) struct StreamReader {
    pub snr_db: Option<f64>,
    /// It overrides the file's.
    pub sample_rate: Option<f64>,
    /// Of the modem, with `receiver.sync=fixed`.
    pub model: Model,
    pub simd: Option<Level>,
}

impl StreamReader {
    pub fn of(snr_db: Option<f64>, model: Model) -> Self {
        Self { snr_db, sample_rate: None, model, simd: Some(crate::simd::level()) }
    }
}

impl RecordingOptions {
    pub fn open(
        &self,
        path: &Path,
        table: &TableOptions,
        settings: &Settings,
        snr_db: Option<f64>,
    ) -> Result<(Recording, Levels)> {
        let levels = self.levels(snr_db)?;
        if path == Path::new("-") {
            refuse!("standard input is read only with --sync; add that, or save the samples to a file first");
        }
        let recording = Recording::open(path, &self.layout(table), settings.link.frame_samples())?;
        recording.description.warnings.iter().for_each(|warning| warn(warning));
        let mean = recording.mean;
        Ok((recording, Levels { mean, ..levels }))
    }

    /// Opens the recording for `--sync`.
    pub fn open_stream(
        &self,
        path: &Path,
        table: &TableOptions,
        settings: &Settings,
        reader: StreamReader,
    ) -> Result<(FoundFrames, Diagnosis)> {
        let levels = self.levels(reader.snr_db)?;
        if settings.has_modem() && reader.snr_db.is_some() {
            warn("--snr has no effect on the frames of a stream, since receiver.sync=fixed finds σ² itself");
        }
        let mut stream = SampleStream::open(path, &self.layout(table), settings.link.frame_samples())?;
        stream.description.warnings.iter().for_each(|warning| warn(warning));
        let sample_rate =
            self.resample.and_then(|rates| rates.recording).or(reader.sample_rate).or(stream.sample_rate);
        if self.resample.is_some() || self.centre.is_some() {
            let Some(recording_rate) = sample_rate else {
                refuse!(
                    "{}: its sample rate is not known; give it and the link's, as in --resample 2.4e6:2.048e6",
                    stream.description.name
                );
            };
            let link_rate = self.resample.map_or(recording_rate, |rates| rates.link);
            stream.retune(Tuning { recording_rate, link_rate, centre: self.centre.unwrap_or(0.0) })?;
        }
        let mut diagnosis = Diagnosis::of_stream(&stream.description, sample_rate, settings);
        diagnosis.ratio = stream.ratio;
        Ok((FoundFrames::new(settings, stream, levels, reader.model, reader.simd)?, diagnosis))
    }

    fn levels(&self, snr_db: Option<f64>) -> Result<Levels> {
        within("--gain", self.gain.unwrap_or(1.0), 1e-12..=1e12)?;
        Ok(Levels { gain: self.gain, snr_db, ..Levels::default() })
    }

    fn layout(&self, table: &TableOptions) -> Layout {
        let DumpLayout { columns, radix, valid, .. } = table.layout();
        Layout {
            container: self.format,
            offset: self.offset,
            channel: self.iq_channel,
            coding: Coding {
                word_bits: self.word_bits,
                offset_binary: self.offset_binary,
                polar: self.polar,
                swap_iq: self.swap_iq,
            },
            columns,
            radix,
            packing: self.packing,
            valid,
            variables: names(self.variable.as_deref()),
        }
    }
}
