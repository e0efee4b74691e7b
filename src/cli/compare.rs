//! `blindrx compare`

use serde::Serialize;

use super::options::{Common, FrameOptions, Snrs, parse_snrs};
use super::output::{note, show};
use super::run_options::RunOptions;
use crate::error::Result;
use crate::experiment::Frames;
use crate::experiment::compare::{Comparison, compare};
use crate::experiment::loss::Loss;
use crate::receiver::Algorithm;
use crate::report::{self, Document};

#[derive(clap::Args)]
#[command(mut_arg("frames", |arg| arg.help("Frames at each SNR [default: 5000]")))]
pub(super) struct Args {
    /// SNRs (Es/N0) in dB: 2,6,12 or first:step:last
    #[arg(long, value_name = "DB", default_value = "2,6,12", value_parser = parse_snrs, allow_hyphen_values = true)]
    snr: Snrs,
    #[command(flatten)]
    frames: FrameOptions,
    #[command(flatten)]
    run: RunOptions,
    /// The estimator of both models
    #[arg(long, default_value = "phase-aware")]
    algorithm: Algorithm,
}

#[derive(Serialize)]
struct Results<'a> {
    #[serde(flatten)]
    frames: Frames,
    #[serde(flatten)]
    worst: Loss,
    points: &'a [Comparison],
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let (settings, frames) = (common.settings()?, args.frames.or(5000));
    let session = args
        .run
        .begin(&("compare", &settings, frames, args.algorithm), frames.frames * args.snr.0.len() as u64)?;
    let context = session.context();
    let points: Vec<_> = args
        .snr
        .0
        .iter()
        .map(|&snr_db| compare(&settings, args.algorithm, snr_db, frames, context))
        .collect();
    let worst = Loss::worst(points.iter().map(|point| point.assessment.loss));
    let document = Document::new("compare", &settings, Results { frames, worst, points: &points });
    report::simulate::advice(&settings, points.iter().map(|point| &point.float)).into_iter().for_each(note);
    session.end(|| show(common.json, &document, || report::compare::text(&points, worst)))
}
