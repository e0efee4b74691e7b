//! `blindrx simulate`

use std::path::PathBuf;

use clap::value_parser;
use serde::Serialize;

use super::options::{Common, EngineOptions, FrameOptions, Snrs, distinct, parse_snrs};
use super::output::ResultFolder;
use super::progress::Meter;
use crate::error::Result;
use crate::experiment::Frames;
use crate::experiment::simulate::{Limits, simulate};
use crate::experiment::tally::{Case, Point};
use crate::receiver::{Algorithm, Model};
use crate::report::{self, Document};

#[derive(clap::Args)]
#[command(mut_arg("frames", |arg| arg.help("Frames at each point [default: 500]")))]
pub(super) struct Args {
    /// SNRs (Es/N0) in dB: 0,6,12 or first:step:last
    #[arg(long, value_name = "DB", default_value = "0,2,4,6,12,20", value_parser = parse_snrs, allow_hyphen_values = true)]
    snr: Snrs,
    #[command(flatten)]
    frames: FrameOptions,
    #[command(flatten)]
    engine: EngineOptions,
    /// Arithmetic to run, as a list
    #[arg(long, value_delimiter = ',', default_value = "float,fixed")]
    model: Vec<Model>,
    /// Estimators to run, as a list
    #[arg(long, value_delimiter = ',', default_value = "phase-aware")]
    algorithm: Vec<Algorithm>,
    /// End a point early at this many bit errors
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    max_errors: Option<u64>,
    /// End a point early at this many failed frames
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    max_failures: Option<u64>,
    /// Write JSON, CSV and SVG figures to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Serialize)]
struct Results<'a> {
    #[serde(flatten)]
    frames: Frames,
    #[serde(flatten)]
    limits: Limits,
    points: &'a [Point],
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    let folder = ResultFolder::claim(args.out.as_deref(), "results.json", &report::simulate::FILES)?;
    let (frames, limits) =
        (args.frames.or(500), Limits { max_errors: args.max_errors, max_failures: args.max_failures });
    let mut cases = Vec::new();
    for &snr_db in &args.snr.0 {
        for algorithm in distinct(&args.algorithm) {
            cases.extend(distinct(&args.model).into_iter().map(|model| Case { snr_db, model, algorithm }));
        }
    }

    let meter = Meter::new(frames.frames * cases.len() as u64);
    let context = args.engine.context(&meter)?;
    let measure = |case| {
        let (tally, stop) = simulate(&settings, case, frames, limits, context);
        tally.summarise(&settings, case, stop)
    };
    let points: Vec<_> = cases.into_iter().map(measure).collect();
    drop(meter);

    let document = Document::new("simulate", &settings, Results { frames, limits, points: &points });
    common.show(&document, || report::simulate::text(frames, &points))?;
    folder.fill(&document, || report::simulate::artifacts(&settings, frames, &points))
}
