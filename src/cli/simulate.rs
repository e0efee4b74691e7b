//! `blindrx simulate`

use std::path::{Path, PathBuf};

use clap::value_parser;
use serde::{Deserialize, Serialize};

use super::options::{Common, FrameOptions, Snrs, distinct, parse_snrs};
use super::output::{ResultFolder, note, show};
use super::progress::Meter;
use super::run_options::{RunOptions, ShardOutput};
use crate::blocks::common::Algorithm;
use crate::chains::receiver::Model;
use crate::config::Settings;
use crate::error::Result;
use crate::experiment::Frames;
use crate::experiment::shard::{Shard, ShardSet};
use crate::experiment::simulate::{Limits, simulate};
use crate::experiment::tally::{Case, Point, Stop, Tally};
use crate::report::{self, Document};

const EXAMPLES: &str = "Examples:
  blindrx simulate --snr 0:2:12 --frames 5000 --out results
  blindrx simulate --frames 100000 --shard 1/2 --out shards";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Frames")]
#[command(mut_arg("frames", |arg| arg.help("Frames at each point [default: 500]")))]
pub(super) struct Args {
    /// SNRs (Es/N0) in dB: 0,6,12 or first:step:last
    #[arg(long, value_name = "DB", default_value = "0,2,4,6,12,20", value_parser = parse_snrs, allow_hyphen_values = true)]
    snr: Snrs,
    #[command(flatten)]
    frames: FrameOptions,
    /// Arithmetic to run, as a list
    #[arg(long, value_delimiter = ',', default_value = "float,fixed", help_heading = "Receivers")]
    model: Vec<Model>,
    /// Estimators to run, as a list
    #[arg(long, value_delimiter = ',', default_value = "phase-aware", help_heading = "Receivers")]
    algorithm: Vec<Algorithm>,
    /// End a point early at this many bit errors
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), help_heading = "Frames")]
    max_errors: Option<u64>,
    /// End a point early at this many misconverged channel estimates
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), help_heading = "Frames")]
    max_failures: Option<u64>,
    /// Also count the frames that the receiver would call locked
    #[arg(long, help_heading = "Receivers")]
    lock: bool,
    #[command(flatten)]
    run: RunOptions,
    /// Run only part i of n, for `merge` to join
    #[arg(long, value_name = "I/N", conflicts_with_all = ["max_errors", "max_failures"], help_heading = "Long runs")]
    shard: Option<Shard>,
    /// Write JSON, CSV and SVG figures, or the shard, to this folder
    #[arg(long, value_name = "DIR", help_heading = "Output")]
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

#[derive(Serialize, Deserialize)]
struct Job {
    #[serde(flatten)]
    frames: Frames,
    #[serde(flatten)]
    limits: Limits,
    cases: Vec<Case>,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    let mut cases = Vec::new();
    for &snr_db in &args.snr.0 {
        for algorithm in distinct(&args.algorithm) {
            cases.extend(distinct(&args.model).into_iter().map(|model| Case {
                snr_db,
                model,
                algorithm,
                judges_locks: args.lock,
            }));
        }
    }
    let limits = Limits { max_errors: args.max_errors, max_failures: args.max_failures };
    let job = Job { frames: args.frames.or(500), limits, cases };
    let frames = args.shard.map_or(Ok(job.frames), |shard| shard.of(job.frames))?;
    let shard_output = ShardOutput::claim("simulate", args.shard, args.out.as_deref(), &job, &settings)?;
    let folder = claim(args.out.as_deref().filter(|_| args.shard.is_none()))?;

    let session =
        args.run.begin(&(&settings, &job, frames), Meter::new(frames.frames * job.cases.len() as u64))?;
    let tallies =
        job.cases.iter().map(|&case| (case, simulate(&settings, case, frames, limits, session.context())));
    if let Some(output) = shard_output {
        let partials: Vec<_> = tallies.map(|(_, (tally, _))| tally).collect();
        return session.end(|| output.deliver(common.json, &partials));
    }
    let points: Vec<_> =
        tallies.map(|(case, (tally, stop))| tally.summarise(&settings, case, stop)).collect();
    session.end(|| present(common.json, &settings, &job, &points, folder))
}

pub(super) fn merge(json: bool, shards: &ShardSet, out: Option<&Path>) -> Result<()> {
    let (settings, job) = (shards.settings()?, shards.job::<Job>()?);
    let tallies = shards.merged(Tally::merge)?.into_iter().zip(&job.cases);
    let points: Vec<_> =
        tallies.map(|(tally, &case)| tally.summarise(&settings, case, Stop::Frames)).collect();
    present(json, &settings, &job, &points, claim(out)?)
}

fn claim(out: Option<&Path>) -> Result<ResultFolder> {
    ResultFolder::claim(out, "results.json", &report::simulate::FILES)
}

fn present(json: bool, settings: &Settings, job: &Job, points: &[Point], folder: ResultFolder) -> Result<()> {
    let document =
        Document::new("simulate", settings, Results { frames: job.frames, limits: job.limits, points });
    report::simulate::advice(settings, points).into_iter().for_each(note);
    show(json, &document, || report::simulate::text(job.frames, points))?;
    folder.fill(&document, || report::simulate::artifacts(settings, job.frames, points))
}
