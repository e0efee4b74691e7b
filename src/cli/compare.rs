//! `blindrx compare`

use std::path::PathBuf;

use serde::Serialize;

use super::options::{Common, FrameOptions, Snrs, parse_snrs};
use super::output::{note, show};
use super::progress::Meter;
use super::run_options::RunOptions;
use super::source_options::{SourceOptions, Stimulus, Usual};
use crate::blocks::common::Algorithm;
use crate::config::{Effort, Overlay, Settings};
use crate::error::{Result, refuse};
use crate::experiment::compare::{Comparison, compare};
use crate::experiment::evm::TransmitterQuality;
use crate::experiment::loss::Loss;
use crate::experiment::recorded::Origin;
use crate::experiment::{Context, Frames};
use crate::report::{self, Document};

const EXAMPLES: &str = "Example:
  blindrx compare --snr 6,12 --set formats.llr.width=5";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Frames")]
#[command(mut_arg("frames", |arg| arg.help("Frames at each SNR [default: 5000, or all of a recording's]")))]
pub(super) struct Args {
    /// SNRs (Es/N0) in dB: 2,6,12 or first:step:last [default: 2,6,12, or 5,8 with packet framing; more for QAM]
    #[arg(long, value_name = "DB", value_parser = parse_snrs, allow_hyphen_values = true)]
    snr: Option<Snrs>,
    #[command(flatten)]
    frames: FrameOptions,
    /// The receiver of both models
    #[arg(long, default_value = "phase-aware", help_heading = "Receivers")]
    algorithm: Algorithm,
    /// Give the float model the initialisation and the iteration counts of this config, such as the start.json of `optimize --schedule`
    #[arg(long, value_name = "FILE", help_heading = "Receivers")]
    float_schedule: Option<PathBuf>,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    source: SourceOptions,
}

#[derive(Serialize)]
struct Results<'a> {
    #[serde(flatten)]
    frames: Frames,
    #[serde(flatten)]
    worst: Loss,
    #[serde(skip_serializing_if = "Option::is_none")]
    float_schedule: Option<Effort>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recording: Option<Origin>,
    #[serde(skip_serializing_if = "Option::is_none")]
    transmitter: Option<TransmitterQuality>,
    points: &'a [Comparison],
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    let read = |path| Settings::default().with([Overlay::from_file(path)?]).map(|other| other.effort());
    let float_schedule = args.float_schedule.as_deref().map(read).transpose()?;
    if float_schedule.is_none() {
        common.note_a_preset_schedule();
    }
    let float_effort = float_schedule.unwrap_or(settings.effort());
    let snr_db: &[f64] = if settings.has_packets() { &Usual::PACKET_SNRS_DB } else { &[2.0, 6.0, 12.0] };
    let usual = Usual { snr_db, frames: 5000, recorded_frames: Frames::MAX, counts_errors: true };
    let Stimulus { snr_db, frames, recording, origin } =
        args.source.stimulus(&settings, args.snr.as_ref(), &args.frames, usual)?;
    if recording.is_some() && !args.algorithm.is_blind() {
        refuse!(
            "--algorithm {} needs the true channel, which a recording lacks; leave --from out",
            args.algorithm.name()
        );
    }
    let session = args.run.begin(
        &("compare", &settings, float_effort, frames, args.algorithm, &origin),
        Meter::new(frames.frames * snr_db.len() as u64),
    )?;
    let context = Context { recording: recording.as_ref(), ..session.context() };
    let points: Vec<_> = snr_db
        .iter()
        .map(|&snr_db| compare(&settings, float_effort, args.algorithm, snr_db, frames, context))
        .collect();
    let worst = Loss::worst(points.iter().map(|point| point.assessment.loss));
    let transmitter = TransmitterQuality::of(&settings);
    let document = Document::new(
        "compare",
        &settings,
        Results { frames, worst, float_schedule, recording: origin, transmitter, points: &points },
    );
    report::simulate::advice(&settings.with_effort(float_effort), points.iter().map(|point| &point.float))
        .into_iter()
        .for_each(note);
    let text = || {
        transmitter.map(TransmitterQuality::text).unwrap_or_default() + &report::compare::text(&points, worst)
    };
    session.end(|| show(common.json, &document, text))
}
