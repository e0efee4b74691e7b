//! `blindrx optimize`

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::value_parser;
use serde::Serialize;

use super::explore_options::{CostOptions, parse_integers, parse_signals};
use super::options::{Common, Snrs, parse_snrs};
use super::output::{ResultFolder, note, show};
use super::run_options::RunOptions;
use crate::config::{Settings, within};
use crate::error::{Error, Result, refuse};
use crate::experiment::simulate::{Limits, simulate};
use crate::experiment::tally::{Case, Point};
use crate::experiment::verdict::{Budget, Verdict};
use crate::experiment::{Context, Frames};
use crate::explore::optimize::{Goal, Optimum, optimize};
use crate::explore::ranges::{TOLERATED_OVERFLOW_RATE, ranges};
use crate::number::{Format, Signal};
use crate::receiver::{Algorithm, Model};
use crate::report::optimize::Findings;
use crate::report::table::frame_count;
use crate::report::{self, Document};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The SNRs (Es/N0, dB) at and between which the bounds must hold: 6,12 or first:step:last
    #[arg(long, value_name = "DB", default_value = "6,12", value_parser = parse_snrs, allow_hyphen_values = true)]
    snr: Snrs,
    /// The most total loss against the float model, failed frames included
    #[arg(long, value_name = "DB", default_value_t = 0.1, allow_hyphen_values = true)]
    max_loss_db: f64,
    /// The most that the share of failed frames may rise
    #[arg(long, value_name = "SHARE", default_value_t = Budget::DEFAULT_FAILURE_RISE)]
    max_failure_rise: f64,
    /// Signals that keep the config's format
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',')]
    pin: Vec<String>,
    /// Search only these signals
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',')]
    only: Vec<String>,
    /// Allowed widths: 4:18 or 8,12,16 for all, or llr=4:6 for some. May be repeated
    #[arg(long, value_name = "[SIGNALS=]WIDTHS")]
    widths: Vec<String>,
    /// The most frames at each SNR that the search gives a candidate
    #[arg(long, value_name = "N", default_value_t = 8192, value_parser = value_parser!(u64).range(32..=1_000_000))]
    frames: u64,
    /// Fresh frames at each SNR that confirm the winner [default: as many as settle it, up to 400000 of the default size]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(32..=Frames::MAX))]
    confirm_frames: Option<u64>,
    /// The search's seed; the confirmation uses another
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    cost: CostOptions,
    #[command(flatten)]
    run: RunOptions,
    /// Write the winner's config, an HTML report, JSON and CSV to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Serialize)]
struct Results<'a> {
    goal: &'a Goal,
    #[serde(flatten)]
    optimum: &'a Optimum,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let start = common.settings()?;
    let goal = &goal(&start, args)?;
    let folder = ResultFolder::claim(args.out.as_deref(), "optimize.json", &report::optimize::FILES)?;
    let session = args.run.begin(&(&start, goal), goal.expected_work())?;
    let optimum = &optimize(&start, goal, session.context());
    let winner = &Settings { formats: optimum.winner.formats, ..start.clone() };
    let findings = Findings { start: &start, winner, goal, optimum };

    let artifacts = args.out.is_some().then(|| {
        let context = session.context();
        let frames = |frames| Frames { seed: optimum.winner.seed, first_frame: 0, frames };
        let curve_frames = frames((goal.confirm_frames / 4).min(1250));
        context.progress.stage("drawing the report", 12 * curve_frames.frames);
        let ranges = ranges(winner, &goal.snr_db, frames(32), TOLERATED_OVERFLOW_RATE, context.progress);
        findings.artifacts(report::html::report(
            &findings,
            &ranges,
            &curve(winner, goal, curve_frames, context),
        ))
    });
    session.end(|| {
        let document = Document::new("optimize", winner, Results { goal, optimum });
        show(common.json, &document, || findings.text())?;
        if args.out.is_none() && !common.json {
            note("Add --out DIR for the winner's config.json and a report, or --json for a document that --config reads.");
        }
        folder.fill(&document, || artifacts.unwrap_or_default())
    })?;
    if optimum.met {
        return Ok(());
    }
    Err(Error::Check(format!("{} {}", findings.headline(), remedy(&findings))))
}

fn remedy(findings: &Findings) -> String {
    let needed = findings.optimum.verdicts.iter().filter_map(|point| point.ruling.frames_to_settle).max();
    match needed {
        Some(Frames::MAX) => {
            "No run of a practical length can settle that; loosen a bound, or narrow --snr.".into()
        }
        Some(frames) if findings.snrs_where(Verdict::Fails).is_none() => format!(
            "Settling that takes {}: give them as --confirm-frames, loosen a bound, or narrow --snr.",
            frame_count(frames)
        ),
        _ => "Loosen a bound, or free more signals or widths.".into(),
    }
}

fn goal(settings: &Settings, args: &Args) -> Result<Goal> {
    within("--max-loss-db", args.max_loss_db, 0.0..=3.0)?;
    within("--max-failure-rise", args.max_failure_rise, 1e-6..=1.0)?;
    within("the number of SNRs", args.snr.0.len(), 1..=32)?;
    // With no failure at all, the interval's upper end is z²/n.
    let least_frames = (3.85 / args.max_failure_rise).ceil() as u64;
    let affordable = Goal::affordable_frames(&settings.link);
    let confirm_frames = args.confirm_frames.unwrap_or(affordable);
    if confirm_frames < least_frames {
        refuse!(
            "{confirm_frames} frames cannot confirm --max-failure-rise {}; raise it, or set --confirm-frames to {least_frames} or more",
            args.max_failure_rise
        );
    }
    Ok(Goal {
        snr_db: args.snr.0.clone(),
        budget: Budget { max_loss_db: args.max_loss_db, max_failure_rise: args.max_failure_rise },
        seed: args.seed,
        frames: args.frames,
        confirm_frames,
        adds_frames: args.confirm_frames.is_none(),
        weights: args.cost.weights(settings)?,
        widths: free_widths(settings, args)?,
    })
}

fn free_widths(settings: &Settings, args: &Args) -> Result<BTreeMap<Signal, Vec<i32>>> {
    let signals = |texts: &[String]| {
        Ok::<_, Error>(
            texts.iter().map(|text| parse_signals(settings, text)).collect::<Result<Vec<_>>>()?.concat(),
        )
    };
    let (pinned, only) = (signals(&args.pin)?, signals(&args.only)?);
    let free = parse_signals(settings, "all")?
        .into_iter()
        .filter(|s| !pinned.contains(s) && (only.is_empty() || only.contains(s)));
    let mut widths: BTreeMap<_, Vec<_>> =
        free.map(|signal| (signal, (Format::MIN_WIDTH..=Format::MAX_WIDTH).collect())).collect();
    if widths.is_empty() {
        refuse!("--pin and --only leave no signal to search (the metric follows llr); free one");
    }
    if pinned.contains(&Signal::Metric) && widths.contains_key(&Signal::Llr) {
        refuse!(
            "the metric follows llr, so it cannot be pinned alone; pin llr too, or limit it with --widths llr=..."
        );
    }
    // The lists for all come first, so that a signal's own list wins.
    for text in args
        .widths
        .iter()
        .filter(|text| !text.contains('='))
        .chain(args.widths.iter().filter(|text| text.contains('=')))
    {
        let (names, values) = text.split_once('=').unwrap_or(("all", text));
        let mut allowed = parse_integers(values).map_err(|error| error.within("--widths"))?;
        allowed.sort_unstable();
        allowed.iter().try_for_each(|&width| {
            within("a width in --widths", width, Format::MIN_WIDTH..=Format::MAX_WIDTH)
        })?;
        for signal in parse_signals(settings, names)? {
            match widths.get_mut(&signal) {
                Some(slot) => slot.clone_from(&allowed),
                None if names != "all" => {
                    refuse!("--widths names {}, which is not being searched; leave it out", signal.name())
                }
                None => (),
            }
        }
    }
    Ok(widths)
}

/// Both models' error rates, from a little below the goal's SNRs to a little above.
fn curve(winner: &Settings, goal: &Goal, frames: Frames, context: Context) -> Vec<Point> {
    let [low, high] = goal.ends();
    let snrs = (0..=5).map(|step| low - 2.0 + f64::from(step) * (high - low + 4.0) / 5.0);
    let cases = snrs.flat_map(|snr_db| {
        [Model::Float, Model::Fixed].map(|model| Case::new(snr_db, model, Algorithm::PhaseAware))
    });
    let point = |case| {
        let (tally, stop) = simulate(winner, case, frames, Limits::default(), context);
        tally.summarise(winner, case, stop)
    };
    cases.map(point).collect()
}
