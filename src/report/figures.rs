//! The curves of a simulation.

use plotters::chart::SeriesLabelPosition;

use super::chart::{Chart, GREY, Mark, PALETTE, Series, svg};
use crate::blocks::common::Algorithm;
use crate::chains::receiver::Model;
use crate::experiment::tally::{Case, Iteration, Point};
use crate::experiment::target_per::Crossing;

/// Few digits keep the legend clear of the curves.
fn short_percent(share: f64) -> String {
    let decimals = if share < 0.1 { 2 } else { usize::from(share < 0.9995) };
    format!("{:.decimals$}", 100.0 * share)
}

fn receiver_name(case: Case) -> String {
    let kind = if case.algorithm.is_blind() { " EM" } else { "" };
    format!("{}{kind}, {}", case.algorithm.name(), case.model.name())
}

/// A panel for each point: MSE against iteration.
pub(super) fn mse<'a>(points: impl Iterator<Item = &'a Point>) -> String {
    let mut points: Vec<_> = points.collect();
    points.sort_by_key(|point| point.case.model == Model::Fixed);
    let panel = |point: &&Point| {
        let curve = |value: fn(&Iteration) -> f64| {
            point.iterations.iter().map(move |i| (i.iteration as f64, value(i)))
        };
        let example = |mse: &Vec<f64>| {
            Series::new(Mark::Line, GREY, curve(|_| 0.0).zip(mse).map(|((x, _), &y)| (x, y)))
        };
        let mut series: Vec<_> = point.examples.iter().map(example).collect();
        series.extend([
            Series::new(Mark::Line, GREY, []).labelled("single frames"),
            Series::new(Mark::Band, PALETTE[2], curve(|i| i.mse_p15).chain(curve(|i| i.mse_p85).rev()))
                .labelled("15th to 85th pct."),
            Series::new(Mark::Dashed, PALETTE[1], curve(|i| i.mse_mean)).labelled("mean"),
            Series::new(Mark::Line, PALETTE[0], curve(|i| i.mse_median)).labelled("median"),
        ]);
        let title = format!("{}, {} dB", receiver_name(point.case), point.case.snr_db);
        let chart = Chart::new(title, "EM iteration", "MSE of H", series);
        chart.logarithmic().with_legend(SeriesLabelPosition::MiddleRight)
    };
    let algorithms = points.iter().filter(|point| point.case.model == points[0].case.model).count();
    svg(&points.iter().map(panel).collect::<Vec<_>>(), algorithms.max(2), (560, 440))
}

/// A panel for each receiver, with a curve for each SNR. A rate of zero lies on a floor of half a frame.
pub(super) fn failure_rate(points: &[Point]) -> String {
    let panel = |(name, points): (String, Vec<&Point>)| {
        let floor = 0.5 / points.iter().map(|point| point.frames).max().unwrap_or(1) as f64;
        let curve = |(index, point): (usize, &&Point)| {
            let rates = point
                .iterations
                .iter()
                .map(|i| (i.iteration as f64, (i.failures as f64 / point.frames as f64).max(floor)));
            let [per, low, high] =
                [point.per, point.per_interval[0], point.per_interval[1]].map(short_percent);
            let label = format!("{} dB, PER {per}% [{low}, {high}]", point.case.snr_db);
            Series::new(Mark::Line, PALETTE[index % PALETTE.len()], rates).labelled(label)
        };
        let ends = points[0].iterations.iter().map(|i| (i.iteration as f64, floor));
        let mut series = vec![Series::new(Mark::Dashed, GREY, ends).labelled("none misconverged")];
        series.extend(points.iter().enumerate().map(curve));
        Chart::new(name, "EM iteration", "share of channel estimates misconverged", series).logarithmic()
    };
    svg(&by_receiver(points).map(panel).collect::<Vec<_>>(), 2, (560, 440))
}

pub(super) fn ber(points: &[Point]) -> String {
    let series = curves(points, |point| (point.ber, point.ber_interval));
    let has_errors = points.iter().any(|point| point.bit_errors > 0);
    let title = if has_errors { "Bit error rate, with 95% intervals" } else { "No bit errors were seen" };
    svg(&[Chart::new(title, "SNR (Es/N0), dB", "BER", series).logarithmic()], 1, (720, 500))
}

pub(super) fn per(points: &[Point], targets: &[Crossing]) -> String {
    let mut series = curves(points, |point| (point.per, point.per_interval));
    if let Some(target) = targets.first() {
        let snrs = || points.iter().map(|point| point.case.snr_db);
        let ends = [snrs().fold(f64::MAX, f64::min), snrs().fold(f64::MIN, f64::max)];
        series.insert(
            0,
            Series::new(Mark::Line, GREY, ends.map(|snr_db| (snr_db, target.per))).labelled("target"),
        );
    }
    let has_errors = points.iter().any(|point| point.frame_errors > 0);
    let title =
        if has_errors { "Packet error rate, with 95% intervals" } else { "No packet errors were seen" };
    svg(&[Chart::new(title, "SNR (Es/N0), dB", "PER", series).logarithmic()], 1, (720, 500))
}

/// For each receiver, an error rate and its interval against the SNR.
fn curves(points: &[Point], rate: fn(&Point) -> (f64, [f64; 2])) -> Vec<Series> {
    let mut series = Vec::new();
    for (index, (name, points)) in by_receiver(points).enumerate() {
        let (colour, fixed) = (PALETTE[index % PALETTE.len()], points[0].case.model == Model::Fixed);
        let curve = || points.iter().map(|point| (point.case.snr_db, rate(point).0));
        let bars = points.iter().flat_map(|point| rate(point).1.map(|end| (point.case.snr_db, end)));
        series.extend([
            Series::new(if fixed { Mark::Dashed } else { Mark::Line }, colour, curve()).labelled(name),
            Series::new(if fixed { Mark::Rings } else { Mark::Dots }, colour, curve()),
            Series::new(Mark::Whiskers, colour, bars),
        ]);
    }
    series
}

/// Each receiver that was run, with its points in order of SNR.
fn by_receiver(points: &[Point]) -> impl Iterator<Item = (String, Vec<&Point>)> {
    let receivers = Algorithm::BLIND
        .into_iter()
        .chain([Algorithm::Pilots, Algorithm::KnownChannel])
        .flat_map(|algorithm| [(algorithm, Model::Float), (algorithm, Model::Fixed)]);
    receivers.filter_map(move |(algorithm, model)| {
        let mut own: Vec<_> =
            points.iter().filter(|p| (p.case.algorithm, p.case.model) == (algorithm, model)).collect();
        own.sort_by(|a, b| a.case.snr_db.total_cmp(&b.case.snr_db));
        (!own.is_empty()).then(|| (receiver_name(own[0].case), own))
    })
}
