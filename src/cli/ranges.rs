//! `blindrx ranges`

use std::path::PathBuf;

use serde::Serialize;

use super::options::{Common, FrameOptions, Snrs, parse_snrs};
use super::output::{ResultFolder, show};
use super::progress::Meter;
use super::source_options::{SourceOptions, Stimulus, Usual};
use crate::config::within;
use crate::error::Result;
use crate::experiment::Frames;
use crate::experiment::recorded::Origin;
use crate::explore::ranges::{SignalRange, TOLERATED_OVERFLOW_RATE, ranges};
use crate::report::{self, Document};

const EXAMPLES: &str = "Example:
  blindrx ranges --config link.json --snr 0:5:25";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Frames")]
#[command(mut_arg("payload", |arg| arg.hide(true)))]
#[command(mut_arg("frames", |arg| arg.help("Frames at each SNR [default: 64, or 256 of a recording's]")))]
pub(super) struct Args {
    /// SNRs (Es/N0) in dB: 0,6,12 or first:step:last [default: 0,6,12,25]
    #[arg(long, value_name = "DB", value_parser = parse_snrs, allow_hyphen_values = true)]
    snr: Option<Snrs>,
    #[command(flatten)]
    frames: FrameOptions,
    /// The share of a signal's values that its proposed int_bits may leave outside
    #[arg(long, value_name = "RATE", default_value_t = TOLERATED_OVERFLOW_RATE, help_heading = "Output")]
    overflow_rate: f64,
    /// Write JSON and CSV to this folder
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: Option<PathBuf>,
    #[command(flatten)]
    source: SourceOptions,
}

#[derive(Serialize)]
struct Results<'a> {
    #[serde(flatten)]
    frames: Frames,
    snr_db: &'a [f64],
    tolerated_overflow_rate: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    recording: Option<Origin>,
    signals: &'a [SignalRange],
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    within("--overflow-rate", args.overflow_rate, 0.0..=0.5)?;
    let folder = ResultFolder::claim(args.out.as_deref(), "ranges.json", &report::ranges::FILES)?;
    let usual =
        Usual { snr_db: &[0.0, 6.0, 12.0, 25.0], frames: 64, recorded_frames: 256, counts_errors: false };
    let Stimulus { snr_db, frames, recording, origin } =
        &args.source.stimulus(&settings, args.snr.as_ref(), &args.frames, usual)?;
    let work = frames.frames * snr_db.len() as u64;
    let signals =
        &ranges(&settings, snr_db, *frames, args.overflow_rate, recording.as_ref(), &Meter::new(work));
    let results = Results {
        frames: *frames,
        snr_db,
        tolerated_overflow_rate: args.overflow_rate,
        recording: origin.clone(),
        signals,
    };
    let document = Document::new("ranges", &settings, results);
    show(common.json, &document, || report::ranges::text(signals))?;
    folder.fill(&document, || report::ranges::artifacts(signals))
}
