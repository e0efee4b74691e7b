//! The curves of a sweep: the loss against the first key that was varied, at each SNR. For a key of the channel, the PER.

use plotters::prelude::SeriesLabelPosition;

use super::chart::{Chart, GREY, Mark, PALETTE, Series, svg};
use super::table::variant_name;
use crate::experiment::statistics::Estimate;
use crate::explore::sweep::{Sweep, SweepPoint};

/// Losses beyond this are drawn at it, so that small ones stay readable.
const TOP_DB: f64 = 1.0;
const MOST_CHARTS: usize = 48;

/// A variant's place in the plot.
struct Placed<'a> {
    point: &'a SweepPoint,
    /// The key on the x axis. With `--each`, each signal has a chart.
    key: String,
    is_of_the_channel: bool,
    x: f64,
    /// The rest of the variant, which names its curve.
    rest: String,
}

impl<'a> Placed<'a> {
    /// A sweep of modes alone has no number to vary, so it is drawn against the cost.
    fn of(point: &'a SweepPoint, all: &[SweepPoint]) -> Self {
        let number = |assignment: &String| assignment.split_once('=')?.1.parse::<f64>().ok();
        let Some(first) = point.set.iter().position(|assignment| number(assignment).is_some()) else {
            let rest = variant_name(&point.set);
            return Self { point, key: "cost".into(), is_of_the_channel: false, x: point.cost, rest };
        };
        let together =
            point.set[first..].iter().take_while(|other| moves_with(&point.set[first], other, all));
        let axis = first..first + together.count();
        let rest = [&point.set[..axis.start], &point.set[axis.end..]].concat();
        let key = variant_name(&point.set[axis]).split('=').next().unwrap_or_default().to_owned();
        Self {
            point,
            key,
            is_of_the_channel: point.set[first].starts_with("channel."),
            x: number(&point.set[first]).unwrap_or_default(),
            rest: variant_name(&rest),
        }
    }
}

/// Whether two assignments' keys have one value wherever the first is set. In a grid, they meet only by chance.
fn moves_with(first: &str, other: &str, all: &[SweepPoint]) -> bool {
    fn value_of<'a>(assignment: &str, point: &'a SweepPoint) -> Option<&'a str> {
        let key = assignment.split_inclusive('=').next()?;
        point.set.iter().find_map(|own| own.strip_prefix(key))
    }
    all.iter().all(|point| value_of(first, point).is_none_or(|value| value_of(other, point) == Some(value)))
}

pub(super) fn curves(sweep: &Sweep, points: &[SweepPoint]) -> String {
    let placed: Vec<_> = points.iter().map(|point| Placed::of(point, points)).collect();
    let mut charts = Vec::new();
    for (key, of_key) in grouped(placed.iter(), |placed| &placed.key) {
        for &snr_db in &sweep.snr_db {
            let at_snr = of_key.iter().copied().filter(|placed| placed.point.assessment.snr_db == snr_db);
            let curves = grouped(at_snr, |placed| &placed.rest);
            // Beyond the palette, curves could not be told apart.
            charts.extend(curves.chunks(PALETTE.len()).map(|curves| match of_key[0].is_of_the_channel {
                true => per_chart(key, snr_db, curves),
                false => loss_chart(sweep, key, snr_db, curves),
            }));
        }
    }
    if charts.len() > MOST_CHARTS {
        charts.truncate(MOST_CHARTS);
        charts[MOST_CHARTS - 1].title += "; sweep.csv has the rest";
    }
    let columns = charts.len().isqrt().clamp(charts.len().min(2), 4);
    svg(&charts, columns, (560, 400))
}

type Group<'a> = (&'a str, Vec<&'a Placed<'a>>);

/// In order of first appearance.
fn grouped<'a>(
    all: impl Iterator<Item = &'a Placed<'a>>,
    name: impl Fn(&'a Placed) -> &'a str,
) -> Vec<Group<'a>> {
    let mut groups: Vec<Group> = Vec::new();
    for placed in all {
        match groups.iter_mut().find(|(own, _)| *own == name(placed)) {
            Some((_, members)) => members.push(placed),
            None => groups.push((name(placed), vec![placed])),
        }
    }
    groups
}

fn loss_chart(sweep: &Sweep, key: &str, snr_db: f64, curves: &[Group]) -> Chart {
    let xs = || curves.iter().flat_map(|(_, members)| members).map(|placed| placed.x);
    let ends = [xs().fold(f64::MAX, f64::min), xs().fold(f64::MIN, f64::max)];
    let mut series = vec![Series::new(Mark::Line, GREY, ends.map(|x| (x, 0.0)))];
    series.extend(
        sweep
            .max_loss_db()
            .map(|bound| Series::new(Mark::Dashed, GREY, ends.map(|x| (x, bound))).labelled("budget")),
    );
    let shown = |loss: Estimate| loss.map(|loss_db| loss_db.clamp(-TOP_DB, TOP_DB));
    series.extend(with_intervals(curves, |point| point.assessment.loss.total().map(shown)));
    let is_measured = curves
        .iter()
        .flat_map(|(_, members)| members)
        .any(|placed| placed.point.assessment.loss.total().is_some());
    let title = format!("{key} at {snr_db} dB{}", if is_measured { "" } else { ": too few errors" });
    let x_label = match key {
        "cost" => "cost",
        _ if key.ends_with(".width") || key.ends_with(".int_bits") => "bits",
        _ => "value",
    };
    Chart {
        legend: Some(SeriesLabelPosition::UpperRight),
        ..Chart::new(title, x_label, "total loss in dB, cut off at 1", series)
    }
}

/// The float model runs on each variant's own channel, so the loss would not show what the channel costs.
fn per_chart(key: &str, snr_db: f64, curves: &[Group]) -> Chart {
    let series = with_intervals(curves, |point| point.assessment.per());
    Chart::new(format!("{key} at {snr_db} dB"), "value", "PER", series)
        .with_legend(SeriesLabelPosition::UpperLeft)
}

fn with_intervals(curves: &[Group], measure: impl Fn(&SweepPoint) -> Option<Estimate>) -> Vec<Series> {
    let mut series = Vec::new();
    for ((name, members), colour) in curves.iter().zip(PALETTE) {
        let mut values: Vec<_> = members.iter().map(|placed| (placed.x, measure(placed.point))).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        let curve = || values.iter().map(|&(x, y)| (x, y.map_or(f64::NAN, |y| y.value)));
        let intervals = values.iter().filter_map(|&(x, y)| Some(y?.interval.map(|end| (x, end))));
        let rings = Series::new(Mark::Rings, colour, curve());
        series.extend([
            Series::new(Mark::Line, colour, curve()),
            if name.is_empty() { rings } else { rings.labelled(*name) },
            Series::new(Mark::Whiskers, colour, intervals.flatten()),
        ]);
    }
    series
}
