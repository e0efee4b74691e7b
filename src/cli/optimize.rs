//! `blindrx optimize`

use std::path::PathBuf;

use serde::Serialize;

use super::goal_options::{GoalOptions, goal};
use super::options::Common;
use super::output::{ResultFolder, note, show};
use super::progress::Meter;
use super::run_options::RunOptions;
use super::source_options::Stimulus;
use crate::blocks::common::Algorithm;
use crate::chains::receiver::Model;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::experiment::recorded::Origin;
use crate::experiment::simulate::{Limits, simulate};
use crate::experiment::tally::{Case, Point};
use crate::experiment::verdict::Verdict;
use crate::experiment::{Context, Frames};
use crate::explore::optimize::{Channel, Efforts, Goal, Optimum, optimize};
use crate::explore::ranges::{TOLERATED_OVERFLOW_RATE, ranges};
use crate::report::findings::Findings;
use crate::report::table::{frame_count, megasamples};
use crate::report::{self, Document};

const EXAMPLES: &str = "Examples:
  blindrx optimize --snr 6,12 --max-loss-db 0.1 --out search
  blindrx optimize --schedule --sample-rate 20e6 --set receiver.init=walk --out search";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    goal: GoalOptions,
    #[command(flatten)]
    run: RunOptions,
    /// Write the winner's config, an HTML report, JSON and CSV to this folder
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: Option<PathBuf>,
}

#[derive(Serialize)]
struct Results<'a> {
    goal: &'a Goal,
    #[serde(skip_serializing_if = "Option::is_none")]
    recording: Option<&'a Origin>,
    #[serde(flatten)]
    optimum: &'a Optimum,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let start = common.settings()?;
    let (goal, Stimulus { recording, origin, .. }) = &goal(&start, &args.goal)?;
    common.note_a_preset_schedule();
    let folder = ResultFolder::claim(args.out.as_deref(), "optimize.json", &report::optimize::files(goal))?;
    let efforts = Efforts::of(&start, goal).map_err(|highest| too_slow(highest, goal))?;
    let session = args.run.begin(&(&start, goal, origin), Meter::open_ended("frames"))?;
    let context = Context { recording: recording.as_ref(), ..session.context() };
    let optimum = &optimize(&start, goal, &efforts, context);
    let winner = &optimum.winner.applied_to(&start);
    let findings = Findings { start: &start, winner, goal, optimum, recording: origin.as_ref() };

    let artifacts = args.out.is_some().then(|| findings.artifacts(page(&findings, context)));
    session.end(|| {
        let document = Document::new("optimize", winner, Results { goal, recording: origin.as_ref(), optimum });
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

fn too_slow(highest: f64, goal: &Goal) -> Error {
    let (what, remedy) = if goal.searches_the_schedule() {
        ("No schedule", "Lower --sample-rate, or raise --clock.")
    } else {
        (
            "With this config's schedule, no parallelism",
            "Add --schedule, lower --sample-rate, or raise --clock.",
        )
    };
    Error::Check(format!(
        "{what} reaches the sample rate: the most is {} MS/s. {remedy}",
        megasamples(highest)
    ))
}

fn remedy(findings: &Findings) -> String {
    if !findings.optimum.shortages.is_empty() {
        return "Allow more, lower the sample rate, or loosen a bound.".into();
    }
    let needed = findings.optimum.verdicts.iter().filter_map(|point| point.ruling.frames_to_settle).max();
    let is_recorded = findings.recording.is_some();
    let has_no_loss =
        findings.optimum.verdicts.iter().any(|point| point.measurement.assessment.loss.total().is_none());
    match needed {
        Some(frames) if is_recorded && (frames == Frames::MAX || has_no_loss) => "The recording has too few errors to settle that; give --add-noise-to a lower SNR, or loosen a bound.".into(),
        Some(frames) if is_recorded && findings.points_where(Verdict::Fails).is_none() => format!(
            "Settling that takes {}: record that many, give --add-noise-to a lower SNR, or loosen a bound.",
            frame_count(frames)
        ),
        Some(Frames::MAX) => {
            "No run of a practical length can settle that; loosen a bound, or narrow --snr.".into()
        }
        Some(frames) if findings.points_where(Verdict::Fails).is_none() => format!(
            "Settling that takes {}: give them as --confirm-frames, loosen a bound, or narrow --snr.",
            frame_count(frames)
        ),
        _ if findings.goal.searches_the_schedule() => {
            "Loosen a bound, lower the sample rate, or free more signals.".into()
        }
        _ => "Loosen a bound, or free more signals or widths.".into(),
    }
}

fn page(findings: &Findings, context: Context) -> String {
    let Findings { winner, goal, optimum, .. } = *findings;
    let frames = |frames| Frames { seed: optimum.winner.seed, first_frame: 0, frames };
    let curve_frames = frames((goal.confirm_frames / 4).min(1250));
    context.progress.stage("drawing the report", 0);
    let on_channel = |channel: &Channel| report::html::OnChannel {
        ranges: ranges(
            &channel.before(winner),
            &channel.snr_db,
            frames(32),
            TOLERATED_OVERFLOW_RATE,
            context.recording,
            context.progress,
        ),
        curve: curve(findings, channel, curve_frames, context),
    };
    report::html::report(findings, &goal.channels.iter().map(on_channel).collect::<Vec<_>>())
}

/// Both models' error rates, from a little below the channel's SNRs to a little above.
fn curve(findings: &Findings, channel: &Channel, frames: Frames, context: Context) -> Vec<Point> {
    let [low, high] = channel.ends();
    let highest = context.recording.map_or(f64::INFINITY, |recording| recording.snr_db).min(high + 2.0);
    let snrs = (0..=5).map(|step| low - 2.0 + f64::from(step) * (highest - low + 2.0) / 5.0);
    let point = |snr_db, model, receiver: &Settings| {
        let (settings, case) = (channel.before(receiver), Case::new(snr_db, model, Algorithm::PhaseAware));
        let (tally, stop) = simulate(&settings, case, frames, Limits::default(), context);
        tally.summarise(&settings, case, stop)
    };
    snrs.flat_map(|snr_db| {
        [point(snr_db, Model::Float, findings.start), point(snr_db, Model::Fixed, findings.winner)]
    })
    .collect()
}
