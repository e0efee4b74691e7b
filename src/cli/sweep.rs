//! `blindrx sweep`

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::explore_options::{CostOptions, parse_integers, parse_signals};
use super::options::{Common, FrameOptions, Snrs, parse_snrs};
use super::output::{ResultFolder, show, warn};
use super::progress::Meter;
use super::run_options::{RunOptions, ShardOutput};
use super::source_options::{SourceOptions, Stimulus, Usual};
use crate::config::{Settings, within};
use crate::error::{Result, refuse};
use crate::experiment::loss::{Loss, PairedErrors};
use crate::experiment::shard::{Shard, ShardSet};
use crate::experiment::{Context, Frames};
use crate::explore::sweep::{Axis, Sensitivity, Sweep, SweepPoint, variants};
use crate::report::{self, Document};

const EXAMPLES: &str = "Examples:
  blindrx sweep --vary llr.width=3:8 --vary llr.int_bits=4,5
  blindrx sweep --each --vary all.width=3:10 --snr 6,12";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Variants")]
#[command(mut_arg("frames", |arg| arg.help("Frames at each SNR [default: 4000, or all of a recording's]")))]
pub(super) struct Args {
    /// A key and its values: llr.width=3:8, llr+extrinsic.int_bits=4,5, all.rounding=floor,half-up or channel.doppler=0,0.01. Repeat it for a grid
    #[arg(long, value_name = "SIGNALS.KEY=VALUES")]
    vary: Vec<String>,
    /// Vary each signal alone and rank them. Without --vary, this is the default, over all.width=3:10
    #[arg(long)]
    each: bool,
    /// Judge each variant by this total loss [default: 0.1 for a ranking, and no verdicts for a grid]
    #[arg(long, value_name = "DB")]
    max_loss_db: Option<f64>,
    /// SNRs (Es/N0) in dB: 6,12 or first:step:last [default: 6; more for QAM]
    #[arg(long, value_name = "DB", value_parser = parse_snrs, allow_hyphen_values = true, help_heading = "Frames")]
    snr: Option<Snrs>,
    #[command(flatten)]
    frames: FrameOptions,
    #[command(flatten)]
    cost: CostOptions,
    #[command(flatten)]
    run: RunOptions,
    /// Run only part i of n, for `merge` to join
    #[arg(long, value_name = "I/N", help_heading = "Long runs")]
    shard: Option<Shard>,
    /// Write JSON, CSV and a plot, or the shard, to this folder
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: Option<PathBuf>,
    #[command(flatten)]
    source: SourceOptions,
}

#[derive(Serialize)]
struct Results<'a> {
    #[serde(flatten)]
    sweep: &'a Sweep,
    points: &'a [SweepPoint],
    ranking: &'a [Sensitivity],
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    common.note_a_preset_schedule();
    let max_loss_db = args.max_loss_db.unwrap_or(0.1);
    within("--max-loss-db", max_loss_db, 0.0..=3.0)?;
    let each = args.each || args.vary.is_empty();
    let texts = if args.vary.is_empty() { &["all.width=3:10".to_owned()][..] } else { &args.vary };
    let axes = texts
        .iter()
        .map(|text| parse_axis(&settings, text).map_err(|error| error.within(format!("--vary {text}"))));
    let axes = axes.collect::<Result<Vec<_>>>()?;
    if axes.iter().any(Axis::is_of_the_channel) && (each || args.source.is_a_recording()) {
        refuse!("--each and --from keep one channel; leave them out, or vary only formats");
    }
    let variants = variants(&axes, each)?;
    let usual = Usual { snr_db: &[6.0], frames: 4000, recorded_frames: Frames::MAX, counts_errors: true };
    let Stimulus { snr_db, frames, recording, origin } =
        args.source.stimulus(&settings, args.snr.as_ref(), &args.frames, usual)?;
    let sweep = Sweep {
        frames,
        snr_db,
        variants,
        recording: origin,
        weights: args.cost.weights(&settings)?,
        ranked_at_db: each.then_some(max_loss_db),
        judged_at_db: args.max_loss_db.filter(|_| !each),
    };
    let variants = sweep.settings(&settings)?;
    let frames = args.shard.map_or(Ok(sweep.frames), |shard| shard.of(sweep.frames))?;
    let shard_output = ShardOutput::claim("sweep", args.shard, args.out.as_deref(), &sweep, &settings)?;
    let folder = claim(args.out.as_deref().filter(|_| args.shard.is_none()))?;

    let session = args.run.begin(&(&settings, &sweep, frames), Meter::new(sweep.work(frames)))?;
    let totals =
        sweep.measure(&variants, frames, Context { recording: recording.as_ref(), ..session.context() });
    session.end(|| match shard_output {
        Some(output) => output.deliver(common.json, &totals),
        None => present(common.json, &settings, &sweep, &totals, folder),
    })
}

pub(super) fn merge(json: bool, shards: &ShardSet, out: Option<&Path>) -> Result<()> {
    present(json, &shards.settings()?, &shards.job()?, &shards.merged(PairedErrors::merge)?, claim(out)?)
}

fn claim(out: Option<&Path>) -> Result<ResultFolder> {
    ResultFolder::claim(out, "sweep.json", &report::sweep::FILES)
}

fn present(
    json: bool,
    settings: &Settings,
    sweep: &Sweep,
    totals: &[PairedErrors],
    folder: ResultFolder,
) -> Result<()> {
    let points = &sweep.points(&sweep.settings(settings)?, totals);
    if !totals.iter().all(PairedErrors::has_totals) {
        warn(
            "some shards hold only the errors of frames whose channel estimate converged, so the total loss is unknown; run them again",
        );
    }
    let remedy = match sweep.recording {
        Some(_) => "give --add-noise-to a lower SNR, or record more frames",
        None => "change --snr or raise --frames",
    };
    for &snr_db in &sweep.snr_db {
        if points
            .iter()
            .all(|point| point.assessment.snr_db != snr_db || point.assessment.loss == Loss::default())
        {
            warn(&format!(
                "no loss could be measured at {snr_db} dB; that needs errors in frames whose channel estimate converged, so {remedy}"
            ));
        }
    }
    let ranking = &sweep.ranking(points);
    let document = Document::new("sweep", settings, Results { sweep, points, ranking });
    show(json, &document, || report::sweep::text(sweep, points, ranking))?;
    folder.fill(&document, || report::sweep::artifacts(sweep, points))
}

fn parse_axis(settings: &Settings, text: &str) -> Result<Axis> {
    let Some(((signals, key), values)) =
        text.split_once('=').and_then(|(path, values)| Some((path.rsplit_once('.')?, values)))
    else {
        refuse!("write SIGNALS.KEY=VALUES, such as llr.width=3:8");
    };
    let listed = || values.split(',').map(|value| value.trim().to_owned()).collect();
    let values = match key {
        "width" | "int_bits" => parse_integers(values)?.iter().map(i32::to_string).collect(),
        "rounding" | "overflow" => listed(),
        // `channel` is also a signal, but no key of the channel is one of a format.
        _ if signals == "channel" => {
            return Ok(Axis { signals: Vec::new(), key: key.to_owned(), values: listed() });
        }
        _ => refuse!("{key:?} is not a key of a format; use width, int_bits, rounding or overflow"),
    };
    Ok(Axis { signals: parse_signals(settings, signals)?, key: key.to_owned(), values })
}
