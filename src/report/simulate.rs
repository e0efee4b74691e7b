//! The output of `simulate`.

use super::table::{Table, interval, percent, rate, row, scientific};
use super::{Artifact, constellations, figures};
use crate::blocks::common::Algorithm;
use crate::config::{Init, Settings};
use crate::experiment::Frames;
use crate::experiment::tally::{Locks, Point};

pub(crate) const FILES: [&str; 6] =
    ["results.csv", "iterations.csv", "constellations.svg", "mse.svg", "failure-rate.svg", "ber.svg"];

pub(crate) fn table<'a>(points: impl IntoIterator<Item = &'a Point>) -> String {
    let header = [
        "SNR\ndB",
        "\nmodel",
        "\nalgorithm",
        "\nframes",
        "stopped\nby",
        "estimate failed\nbefore selection",
        "channel estimate failed\nat the end [95% interval]",
        "median\nMSE",
        "PER\n[95% interval]",
        "BER\n[95% interval]",
    ];
    let line = |p: &Point| {
        row![
            p.case.snr_db,
            p.case.model.name(),
            p.case.algorithm.name(),
            p.frames,
            p.stopped_by.name(),
            percent(p.failures_before_selection as f64 / p.frames as f64),
            rate(p.failure_rate, p.failure_rate_interval),
            scientific(p.mse_median),
            rate(p.per, p.per_interval),
            format!("{} {}", scientific(p.ber), interval(p.ber_interval, scientific)),
        ]
    };
    Table::new(header, points.into_iter().map(line)).text()
}

pub(crate) const TRY_THE_WALK: &str = "note: the paper's start gives a failed channel estimate on many channels, and on short frames with hardly any noise; try --set receiver.init=walk";

/// Below 3 dB frames fail with either start.
pub(crate) fn advice<'a>(
    settings: &Settings,
    points: impl IntoIterator<Item = &'a Point>,
) -> Option<&'static str> {
    let fails_often = |p: &Point| {
        p.case.algorithm == Algorithm::PhaseAware
            && p.case.snr_db >= 3.0
            && p.failure_rate > 0.05
            && p.failures > 1
    };
    (settings.receiver.init == Init::Paper && points.into_iter().any(fails_often)).then_some(TRY_THE_WALK)
}

fn locks(points: &[Point]) -> String {
    let line = |p: &Point| {
        let Locks { locked, locked_failures } = p.locks?;
        let sound = format!("{} of {}", locked - locked_failures, p.frames - p.failures);
        Some(row![
            p.case.snr_db,
            p.case.model.name(),
            p.case.algorithm.name(),
            sound,
            format!("{locked_failures} of {}", p.failures)
        ])
    };
    let table = Table::new(
        [
            "SNR dB",
            "model",
            "algorithm",
            "locked, with a sound estimate",
            "locked, with a failed channel estimate",
        ],
        points.iter().filter_map(line),
    );
    if table.rows.is_empty() { String::new() } else { format!("\n{}", table.text()) }
}

pub(crate) fn text(frames: Frames, points: &[Point]) -> String {
    let mut text = table(points) + &locks(points);
    let failing: Vec<_> = points.iter().filter(|point| point.failures > 0).collect();
    let Some(first) = failing.first() else { return text };
    text += "\nFrames whose channel estimate failed:\n";
    for Point { case, failed_frames, failures, .. } in &failing {
        let named: Vec<_> = failed_frames.iter().take(8).map(u64::to_string).collect();
        let rest = failures - named.len() as u64;
        let rest = if rest > 0 { format!(" and {rest} more") } else { String::new() };
        text += &format!(
            "  {} dB, {}, {}: {}{rest}\n",
            case.snr_db,
            case.model.name(),
            case.algorithm.name(),
            named.join(", ")
        );
    }
    let pick = format!(
        "--snr {} --seed {} --first-frame {} --frames 1",
        first.case.snr_db, frames.seed, first.failed_frames[0]
    );
    text + &format!(
        "With the same --config and --set, replay one or turn it into vectors:\n  \
         blindrx simulate {pick} --algorithm {}\n  blindrx vectors {pick} --out DIR\n",
        first.case.algorithm.name()
    )
}

/// In the order of [`FILES`].
pub(crate) fn artifacts(settings: &Settings, frames: Frames, points: &[Point]) -> Vec<Artifact> {
    let highest = points.iter().map(|p| p.case).reduce(|a, b| if b.snr_db >= a.snr_db { b } else { a });
    let texts = [
        results_csv(points),
        iterations_csv(points),
        highest.map(|case| constellations::figure(settings, case, frames)).unwrap_or_default(),
        figures::mse(points.iter().filter(|p| highest.is_some_and(|case| case.snr_db == p.case.snr_db))),
        figures::failure_rate(points),
        figures::ber(points),
    ];
    FILES.into_iter().zip(texts).collect()
}

fn results_csv(points: &[Point]) -> String {
    let header = "snr_db model algorithm frames stopped_by failures_before_selection failures_after_selection failures \
        failure_rate_low failure_rate_high unresolved frame_errors bits bit_errors ber ber_low ber_high mse_median mse_mean \
        per per_low per_high";
    let line = |p: &Point| {
        row![
            p.case.snr_db,
            p.case.model.name(),
            p.case.algorithm.name(),
            p.frames,
            p.stopped_by.name(),
            p.failures_before_selection,
            p.failures_after_selection,
            p.failures,
            p.failure_rate_interval[0],
            p.failure_rate_interval[1],
            p.unresolved,
            p.frame_errors,
            p.bits,
            p.bit_errors,
            p.ber,
            p.ber_interval[0],
            p.ber_interval[1],
            p.mse_median,
            p.mse_mean,
            p.per,
            p.per_interval[0],
            p.per_interval[1],
        ]
    };
    Table::new(header.split_whitespace(), points.iter().map(line)).csv()
}

fn iterations_csv(points: &[Point]) -> String {
    let header = "snr_db model algorithm iteration frames failures mse_mean mse_p15 mse_median mse_p85";
    let lines = points.iter().flat_map(|p| {
        p.iterations.iter().map(|i| {
            row![
                p.case.snr_db,
                p.case.model.name(),
                p.case.algorithm.name(),
                i.iteration,
                p.frames,
                i.failures,
                i.mse_mean,
                i.mse_p15,
                i.mse_median,
                i.mse_p85,
            ]
        })
    });
    Table::new(header.split_whitespace(), lines).csv()
}
