//! The output of `simulate`.

use super::table::{Table, interval, percent, rate, row, scientific, tabulate};
use super::{Artifact, constellations, figures};
use crate::blocks::common::Algorithm;
use crate::config::{Init, Settings};
use crate::experiment::Frames;
use crate::experiment::tally::{Locks, Point};
use crate::experiment::target_per::Crossing;

pub(crate) const FILES: [&str; 7] = [
    "results.csv",
    "iterations.csv",
    "constellations.svg",
    "mse.svg",
    "failure-rate.svg",
    "ber.svg",
    "per.svg",
];

pub(crate) fn table<'a>(points: impl IntoIterator<Item = &'a Point>) -> String {
    let table = tabulate!(points, |p| {
        "SNR\ndB" => p.case.snr_db,
        "\nmodel" => p.case.model.name(),
        "\nalgorithm" => p.case.algorithm.name(),
        "\nframes" => p.frames,
        "stopped\nby" => p.stopped_by.name(),
        "misconverged\nbefore selection" => percent(p.failures_before_selection as f64 / p.frames as f64),
        "misconverged\nat the end [95% interval]" => rate(p.failure_rate, p.failure_rate_interval),
        "median\nMSE" => scientific(p.mse_median),
        "PER\n[95% interval]" => rate(p.per, p.per_interval),
        "BER\n[95% interval]" => format!("{} {}", scientific(p.ber), interval(p.ber_interval, scientific)),
    });
    table.text()
}

pub(crate) const TRY_KALMAN_INIT: &str = "note: with the paper's initialisation, the channel estimate misconverges on many channels, and on short frames with hardly any noise; try --set receiver.init=walk";

/// Below 3 dB, estimates misconverge with either initialisation.
pub(crate) fn advice<'a>(
    settings: &Settings,
    points: impl IntoIterator<Item = &'a Point>,
) -> Option<&'static str> {
    let often_misconverges = |p: &Point| {
        p.case.algorithm == Algorithm::PhaseAware
            && p.case.snr_db >= 3.0
            && p.failure_rate > 0.05
            && p.failures > 1
    };
    (settings.receiver.init == Init::Paper && points.into_iter().any(often_misconverges))
        .then_some(TRY_KALMAN_INIT)
}

fn locks(points: &[Point]) -> String {
    let counted = points.iter().filter_map(|p| Some((p, p.locks?)));
    let table = tabulate!(counted, |(p, Locks { locked, locked_failures })| {
        "SNR dB" => p.case.snr_db,
        "model" => p.case.model.name(),
        "algorithm" => p.case.algorithm.name(),
        "locked, converged" => format!("{} of {}", locked - locked_failures, p.frames - p.failures),
        "locked, misconverged" => format!("{locked_failures} of {}", p.failures),
    });
    if table.rows.is_empty() { String::new() } else { format!("\n{}", table.text()) }
}

fn packets(points: &[Point]) -> String {
    let counted = points.iter().filter_map(|p| Some((p, p.packets.as_ref()?)));
    let mut table = tabulate!(counted.clone(), |(p, packets)| {
        "SNR dB" => p.case.snr_db,
        "model" => p.case.model.name(),
        "algorithm" => p.case.algorithm.name(),
        "packets lost" => p.frame_errors - packets.undetected_errors,
        "delivered with wrong bytes" => packets.undetected_errors,
        "decodes a packet" => format!("{:.2}", packets.mean_decodes),
    });
    if counted.clone().any(|(_, packets)| packets.missed.is_some()) {
        table.header.push("missed by the synchroniser".into());
        let missed = counted.map(|(_, packets)| packets.missed.map_or("-".into(), |count| count.to_string()));
        table.rows.iter_mut().zip(missed).for_each(|(row, cell)| row.push(cell));
    }
    if table.rows.is_empty() { String::new() } else { format!("\n{}", table.text()) }
}

fn crossings(targets: &[Crossing]) -> String {
    let Some(first) = targets.first() else { return String::new() };
    let known = |snr_db: Option<f64>| snr_db.map_or("unknown".into(), |snr_db| format!("{snr_db:.2}"));
    let table = tabulate!(targets, |target| {
        "model" => target.model.name(),
        "algorithm" => target.algorithm.name(),
        &format!("SNR in dB for a PER of {} [95% interval]", first.per) => match target.snr_db {
            Some(snr_db) => format!("{snr_db:.2} [{}]", target.snr_db_interval.map(known).join(", ")),
            None => "not found: the PER does not cross it from -20 to 60 dB".into(),
        },
    });
    format!("\n{}", table.text())
}

pub(crate) fn text(settings: &Settings, frames: Frames, points: &[Point], targets: &[Crossing]) -> String {
    let mut text = table(points) + &locks(points) + &packets(points);
    if points.iter().any(|point| point.case.algorithm == Algorithm::Pilots) {
        let symbols = settings.link.symbols + 1;
        text += &format!(
            "\nThe pilots take 1 of {symbols} OFDM symbols, {} of the air time. The SNR does not count that.\n",
            percent(1.0 / symbols as f64)
        );
    }
    text + &if targets.is_empty() { frames_to_replay(frames, points) } else { crossings(targets) }
}

/// The lost packets, or without framing the frames whose estimate misconverged: the first ones, and their number.
fn bad_frames(point: &Point) -> (&[u64], u64) {
    match &point.packets {
        Some(packets) => (&packets.lost_frames, point.frame_errors),
        None => (&point.failed_frames, point.failures),
    }
}

fn frames_to_replay(frames: Frames, points: &[Point]) -> String {
    let failing: Vec<_> = points.iter().filter(|point| !bad_frames(point).0.is_empty()).collect();
    let Some(first) = failing.first() else { return String::new() };
    let what = if first.packets.is_some() { "packet was lost" } else { "channel estimate misconverged" };
    let mut text = format!("\nFrames whose {what}:\n");
    for point @ Point { case, .. } in &failing {
        let (indices, count) = bad_frames(point);
        let named: Vec<_> = indices.iter().take(8).map(u64::to_string).collect();
        let rest = count - named.len() as u64;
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
        first.case.snr_db,
        frames.seed,
        bad_frames(first).0[0]
    );
    let replay = format!("  blindrx simulate {pick} --algorithm {}\n", first.case.algorithm.name());
    match first.case.algorithm.is_blind() {
        true => format!(
            "{text}With the same config, replay one or turn it into vectors:\n{replay}  blindrx vectors {pick} --out DIR\n"
        ),
        false => format!("{text}With the same config, replay one:\n{replay}"),
    }
}

/// In the order of [`FILES`].
pub(crate) fn artifacts(
    settings: &Settings,
    frames: Frames,
    points: &[Point],
    targets: &[Crossing],
) -> Vec<Artifact> {
    // The references have no iterations to show.
    let has_blind = points.iter().any(|p| p.case.algorithm.is_blind());
    let shown = || points.iter().filter(|p| p.case.algorithm.is_blind() || !has_blind);
    let highest = shown().map(|p| p.case).reduce(|a, b| if b.snr_db >= a.snr_db { b } else { a });
    let texts = [
        results(points).csv(),
        iterations(points).csv(),
        highest.map(|case| constellations::figure(settings, case, frames)).unwrap_or_default(),
        figures::mse(shown().filter(|p| highest.is_some_and(|case| case.snr_db == p.case.snr_db))),
        figures::failure_rate(points),
        figures::ber(points),
        figures::per(points, targets),
    ];
    FILES.into_iter().zip(texts).collect()
}

fn results(points: &[Point]) -> Table {
    tabulate!(points, |p| {
        "snr_db" => p.case.snr_db,
        "model" => p.case.model.name(),
        "algorithm" => p.case.algorithm.name(),
        "frames" => p.frames,
        "stopped_by" => p.stopped_by.name(),
        "failures_before_selection" => p.failures_before_selection,
        "failures_after_selection" => p.failures_after_selection,
        "failures" => p.failures,
        "failure_rate_low" => p.failure_rate_interval[0],
        "failure_rate_high" => p.failure_rate_interval[1],
        "unresolved" => p.unresolved,
        "frame_errors" => p.frame_errors,
        "bits" => p.bits,
        "bit_errors" => p.bit_errors,
        "ber" => p.ber,
        "ber_low" => p.ber_interval[0],
        "ber_high" => p.ber_interval[1],
        "mse_median" => p.mse_median,
        "mse_mean" => p.mse_mean,
        "per" => p.per,
        "per_low" => p.per_interval[0],
        "per_high" => p.per_interval[1],
    })
}

fn iterations(points: &[Point]) -> Table {
    let all = points.iter().flat_map(|p| p.iterations.iter().map(move |i| (p, i)));
    tabulate!(all, |(p, i)| {
        "snr_db" => p.case.snr_db,
        "model" => p.case.model.name(),
        "algorithm" => p.case.algorithm.name(),
        "iteration" => i.iteration,
        "frames" => p.frames,
        "failures" => i.failures,
        "mse_mean" => i.mse_mean,
        "mse_p15" => i.mse_p15,
        "mse_median" => i.mse_median,
        "mse_p85" => i.mse_p85,
    })
}
