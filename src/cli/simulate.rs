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
use crate::config::{Settings, within};
use crate::error::{Result, refuse};
use crate::experiment::Frames;
use crate::experiment::shard::{Shard, ShardSet};
use crate::experiment::simulate::{Limits, simulate};
use crate::experiment::tally::{Case, Point, Stop, Tally};
use crate::experiment::target_per::{Crossing, Target};
use crate::report::{self, Document};

const EXAMPLES: &str = "Examples:
  blindrx simulate --snr 0:2:12 --frames 5000 --out results
  blindrx simulate --link packet-64 --algorithm phase-aware,pilots,known-channel --target-per 0.01
  blindrx simulate --frames 100000 --shard 1/2 --out shards";

const USUAL_SNRS_DB: [f64; 6] = [0.0, 2.0, 4.0, 6.0, 12.0, 20.0];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Frames")]
#[command(mut_arg("frames", |arg| arg.help("Frames at each point [default: 500]")))]
pub(super) struct Args {
    /// SNRs (Es/N0) in dB: 0,6,12 or first:step:last [default: 0,2,4,6,12,20, or none with --target-per]
    #[arg(long, value_name = "DB", value_parser = parse_snrs, allow_hyphen_values = true)]
    snr: Option<Snrs>,
    /// Find the SNR at which each receiver has this packet error rate. Its points take 400 packet errors, or the frames that would have as many at that rate
    #[arg(long, value_name = "P", conflicts_with_all = ["shard", "max_errors", "max_failures"])]
    target_per: Option<f64>,
    #[command(flatten)]
    frames: FrameOptions,
    /// Arithmetic to run, as a list
    #[arg(long, value_delimiter = ',', default_value = "float,fixed", help_heading = "Receivers")]
    model: Vec<Model>,
    /// Receivers to run, as a list
    #[arg(long, value_delimiter = ',', default_value = "phase-aware", help_heading = "Receivers")]
    algorithm: Vec<Algorithm>,
    /// End a point early at this many bit errors
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), help_heading = "Frames")]
    max_errors: Option<u64>,
    /// End a point early at this many misconverged channel estimates
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), help_heading = "Frames")]
    max_failures: Option<u64>,
    /// End a point early at this many packet errors
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), help_heading = "Frames")]
    max_packet_errors: Option<u64>,
    /// Also count the frames that the receiver would call locked
    #[arg(long, help_heading = "Receivers")]
    lock: bool,
    #[command(flatten)]
    run: RunOptions,
    /// Run only part i of n, for `merge` to join
    #[arg(long, value_name = "I/N", conflicts_with_all = ["max_errors", "max_failures", "max_packet_errors"], help_heading = "Long runs")]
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
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    targets: &'a [Crossing],
}

#[derive(Serialize, Deserialize)]
struct Job {
    #[serde(flatten)]
    frames: Frames,
    #[serde(flatten)]
    limits: Limits,
    cases: Vec<Case>,
}

impl Args {
    /// Each receiver at one SNR.
    fn cases(&self, snr_db: f64) -> impl Iterator<Item = Case> {
        distinct(&self.algorithm).into_iter().flat_map(move |algorithm| {
            distinct(&self.model).into_iter().map(move |model| Case {
                snr_db,
                model,
                algorithm,
                judges_locks: self.lock,
            })
        })
    }

    fn limits(&self) -> Limits {
        let Self { max_errors, max_failures, max_packet_errors, .. } = *self;
        Limits { max_errors, max_failures, max_packet_errors }
    }

    fn target(&self, per: f64) -> Result<Target> {
        within("--target-per", per, 1e-6..=0.9)?;
        within(
            "--max-packet-errors, with --target-per,",
            self.max_packet_errors.unwrap_or(10),
            10..=Frames::MAX,
        )?;
        let (errors, usual_frames) = Target::usual_length(per, self.max_packet_errors);
        let (frames, least) = (self.frames.or(usual_frames), Target::least_frames(per));
        if frames.frames < least {
            refuse!(
                "{} frames cannot show a PER of {per}; leave --frames out, or give {least} or more",
                frames.frames
            );
        }
        Ok(Target::new(per, frames, errors))
    }
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    let usual_snrs = if args.target_per.is_some() { &[][..] } else { &USUAL_SNRS_DB };
    let snrs = args.snr.as_ref().map_or(usual_snrs, |snrs| &snrs.0);
    let cases = snrs.iter().flat_map(|&snr_db| args.cases(snr_db)).collect();
    let target = args.target_per.map(|per| args.target(per)).transpose()?;
    let job = match target {
        Some(Target { frames, limits, .. }) => Job { frames, limits, cases },
        None => Job { frames: args.frames.or(500), limits: args.limits(), cases },
    };
    let limits = job.limits;
    let frames = args.shard.map_or(Ok(job.frames), |shard| shard.of(job.frames))?;
    let shard_output = ShardOutput::claim("simulate", args.shard, args.out.as_deref(), &job, &settings)?;
    let folder = claim(args.out.as_deref().filter(|_| args.shard.is_none()))?;

    let session = args.run.begin(
        &(&settings, &job, frames, args.target_per),
        Meter::new(frames.frames * job.cases.len() as u64),
    )?;
    let tallies =
        job.cases.iter().map(|&case| (case, simulate(&settings, case, frames, limits, session.context())));
    if let Some(output) = shard_output {
        let partials: Vec<_> = tallies.map(|(_, (tally, _))| tally).collect();
        return session.end(|| output.deliver(common.json, &partials));
    }
    let mut points: Vec<_> =
        tallies.map(|(case, (tally, stop))| tally.summarise(&settings, case, stop)).collect();
    let mut targets = Vec::new();
    for (target, receiver) in
        target.into_iter().flat_map(|target| args.cases(0.0).map(move |case| (target, case)))
    {
        let (crossing, own) = target.find(|snr_db, frames, limits| {
            let (case, context) = (Case { snr_db, ..receiver }, session.context());
            context.progress.stage(
                &format!("{}, {}, {snr_db} dB", case.algorithm.name(), case.model.name()),
                frames.frames,
            );
            let (tally, stop) = simulate(&settings, case, frames, limits, context);
            tally.summarise(&settings, case, stop)
        });
        targets.push(crossing);
        points.extend(own.into_iter().filter(|point| !job.cases.contains(&point.case)));
    }
    if target.is_some() {
        points.sort_by(|a, b| a.case.snr_db.total_cmp(&b.case.snr_db));
    }
    session.end(|| present(common.json, &settings, &job, &points, &targets, folder))
}

pub(super) fn merge(json: bool, shards: &ShardSet, out: Option<&Path>) -> Result<()> {
    let (settings, job) = (shards.settings()?, shards.job::<Job>()?);
    let tallies = shards.merged(Tally::merge)?.into_iter().zip(&job.cases);
    let points: Vec<_> =
        tallies.map(|(tally, &case)| tally.summarise(&settings, case, Stop::Frames)).collect();
    present(json, &settings, &job, &points, &[], claim(out)?)
}

fn claim(out: Option<&Path>) -> Result<ResultFolder> {
    ResultFolder::claim(out, "results.json", &report::simulate::FILES)
}

fn present(
    json: bool,
    settings: &Settings,
    job: &Job,
    points: &[Point],
    targets: &[Crossing],
    folder: ResultFolder,
) -> Result<()> {
    let document = Document::new(
        "simulate",
        settings,
        Results { frames: job.frames, limits: job.limits, points, targets },
    );
    report::simulate::advice(settings, points).into_iter().for_each(note);
    show(json, &document, || report::simulate::text(settings, job.frames, points, targets))?;
    folder.fill(&document, || report::simulate::artifacts(settings, job.frames, points, targets))
}
