//! Options that put a recording in place of the simulated link.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::diagnosis::Diagnosis;
use super::options::{FrameOptions, Snrs, parse_snrs};
use super::output::{note, warn};
use super::progress::Meter;
use super::recording_options::{RecordingOptions, StreamReader};
use super::table_options::TableOptions;
use crate::blocks::common::Decoded;
use crate::chains::receiver::Model;
use crate::config::Settings;
use crate::error::{Error, Result, refuse};
use crate::experiment::decode::decode;
use crate::experiment::decode_stream::decode_stream;
use crate::experiment::found_frames::FoundFrame;
use crate::experiment::recorded::{Intake, Origin, Reference};
use crate::experiment::{Context, Frames};
use crate::files::Journal;
use crate::link::RecordedFrames;
use crate::recording::payload_extension;

#[derive(clap::Args)]
#[command(next_help_heading = "A recording in place of simulated frames")]
#[command(mut_group("RecordingOptions", |group| group.requires("from")))]
#[command(mut_group("TableOptions", |group| group.requires("from")))]
pub(super) struct SourceOptions {
    /// Take the frames from this recording, as `decode` would. --snr is then its own SNR [default: estimated]
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// What was sent, or `none` [default: the .bits or .packets file beside the recording, if there is one]
    #[arg(long, value_name = "FILE", requires = "from")]
    payload: Option<PathBuf>,
    /// Add white noise to bring the recording down to these SNRs, where there are errors to count
    #[arg(long, value_name = "DB", requires = "from", value_parser = parse_snrs, allow_hyphen_values = true)]
    add_noise_to: Option<Snrs>,
    #[command(flatten)]
    recording: RecordingOptions,
    #[command(flatten)]
    table: TableOptions,
}

/// What a command would run with no option given.
pub(super) struct Usual<'a> {
    pub snr_db: &'a [f64],
    pub frames: u64,
    /// The most frames of a recording.
    pub recorded_frames: u64,
    pub counts_errors: bool,
}

impl Usual<'_> {
    /// Higher up, a packet link loses too few packets to show a loss.
    pub const PACKET_SNRS_DB: [f64; 2] = [5.0, 8.0];

    /// QAM needs about this much more than QPSK for the same errors.
    fn snr_db_for(&self, settings: &Settings) -> Vec<f64> {
        let more_db =
            if settings.is_qam() { 3.0 * (settings.link.bits_per_symbol() - 2) as f64 } else { 0.0 };
        self.snr_db.iter().map(|snr_db| snr_db + more_db).collect()
    }
}

/// What a command is to run on.
pub(super) struct Stimulus {
    pub snr_db: Vec<f64>,
    pub frames: Frames,
    pub recording: Option<RecordedFrames>,
    pub origin: Option<Origin>,
}

impl SourceOptions {
    pub fn is_a_recording(&self) -> bool {
        self.from.is_some()
    }

    /// Reads the recording, if there is one.
    pub fn stimulus(
        &self,
        settings: &Settings,
        snr: Option<&Snrs>,
        frames: &FrameOptions,
        usual: Usual,
    ) -> Result<Stimulus> {
        let given_snr_db = snr.map(|snrs| &snrs.0[..]);
        let Some(path) = &self.from else {
            let snr_db = given_snr_db.map_or_else(|| usual.snr_db_for(settings), <[f64]>::to_vec);
            return Ok(Stimulus { snr_db, frames: frames.or(usual.frames), recording: None, origin: None });
        };
        let own_snr_db = match given_snr_db {
            Some([_, _, ..]) => refuse!(
                "a recording has one SNR; give --snr one value or none, and lower SNRs as --add-noise-to"
            ),
            given => given.map(|snrs| snrs[0]),
        };
        if settings.has_modem() {
            refuse!(
                "--from measures aligned frames, which says nothing of the modem's synchroniser and transmitter; \
                 add --set receiver.sync=float to measure the rest, or leave --from out"
            );
        }
        let wanted = frames.or(usual.recorded_frames);
        let reference = if usual.counts_errors { self.reference(path, settings) } else { Reference::None };
        let mut intake = Intake::new(settings, reference)?;
        self.read(path, settings, own_snr_db, wanted.indices().end, &mut intake)?;
        let (recording, mut origin) = intake.finish(path, own_snr_db, wanted.seed)?;
        if let Some(stated) = own_snr_db.filter(|&stated| stated != origin.snr_db) {
            warn(&format!(
                "--snr is {stated} dB, but {} measures {} dB. The receiver is told the first, and the results \
                 count from the second; leave --snr out",
                path.display(),
                origin.snr_db
            ));
        }

        origin.frames = recording.frames().saturating_sub(wanted.first_frame);
        if origin.frames == 0 {
            refuse!(
                "{}: has {} frame(s), so no frame {}; lower --first-frame",
                path.display(),
                recording.frames(),
                wanted.first_frame
            );
        }
        if frames.frames.is_some_and(|frames| frames > origin.frames) {
            warn(&format!(
                "--frames is {}, but {} has only {}",
                wanted.frames,
                path.display(),
                origin.frames
            ));
        }
        let snr_db = self.add_noise_to.as_ref().map_or(vec![origin.snr_db], |snrs| snrs.0.clone());
        if let Some(higher) = snr_db.iter().find(|&&snr_db| snr_db > origin.snr_db) {
            refuse!(
                "--add-noise-to has {higher} dB, but {} is at {} dB; use that or less",
                path.display(),
                origin.snr_db
            );
        }
        note(&format!("note: {}", origin.statement()));
        let frames = Frames { frames: origin.frames, ..wanted };
        Ok(Stimulus { snr_db, frames, recording: Some(recording), origin: Some(origin) })
    }

    /// `transmit` replaces a SigMF recording's extension for its payloads, and adds to any other's name.
    fn reference(&self, path: &Path, settings: &Settings) -> Reference {
        let extension = payload_extension(settings.link.framing);
        let beside = [path.with_added_extension(extension), path.with_extension(extension)];
        match self.payload.clone().or_else(|| beside.into_iter().find(|file| file.is_file())) {
            Some(payload_file) if payload_file != Path::new("none") => Reference::Payload { payload_file },
            _ => Reference::FloatModel,
        }
    }

    /// Decodes with the float model, until `intake` has `most_frames`.
    fn read(
        &self,
        path: &Path,
        settings: &Settings,
        snr_db: Option<f64>,
        most_frames: u64,
        intake: &mut Intake,
    ) -> Result<()> {
        let (meter, journal) = (Meter::open_ended("frames read"), Journal::none());
        let context = Context { simd: None, progress: &meter, journal: &journal, recording: None };
        let mut take = |frame: &_, decoded: &Decoded, frames_on| {
            intake.take(frame, decoded, frames_on)?;
            Ok(if intake.frames() < most_frames { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        };
        let diagnosis = if self.recording.sync {
            let (found, diagnosis) = self.recording.open_stream(
                path,
                &self.table,
                settings,
                StreamReader::of(snr_db, Model::Float),
            )?;
            let frame_samples = settings.link.frame_samples() as f64 * found.ratio();
            let mut earlier_start = None;
            let each = |found: &FoundFrame, decoded: &Decoded| {
                let start = found.place.first_sample as f64 / frame_samples;
                let frames_on = earlier_start.replace(start).map_or(1.0, |earlier| (start - earlier).round());
                take(
                    &found.frame,
                    &Decoded { locked: decoded.locked && !found.ambiguous, ..decoded.clone() },
                    frames_on as usize,
                )
            };
            if let Some(ending) = decode_stream(settings, found, Model::Float, context, each)? {
                ending.warnings.iter().for_each(|warning| warn(warning));
                if intake.seen() == 0 {
                    return Err(Error::Input(diagnosis.explain_none_found(&ending)));
                }
            }
            diagnosis
        } else {
            let (mut recording, levels) = self.recording.open(path, &self.table, settings, snr_db)?;
            decode(settings, &mut recording, (levels, Model::Float), context, |frame, _, decoded| {
                take(frame, decoded, 1)
            })?;
            Diagnosis::new(&recording.description, levels, settings)
        };
        match intake.locked {
            0 => {
                Err(Error::Input(diagnosis.explain_unlocked(intake.seen(), intake.seen()))
                    .within(path.display()))
            }
            _ => Ok(()),
        }
    }
}
