//! The charts of a search.

use plotters::chart::SeriesLabelPosition;

use super::chart::{Chart, GREY, Mark, PALETTE, Series, Xy, svg};
use super::findings::Findings;
use crate::explore::optimize::{Build, Design, Rate, SensitivityCurve, Speeds};

pub(super) fn rates(speeds: &Speeds, rate: Rate) -> String {
    let place = |build: &Build| (build.sample_rate / 1e6, build.cost);
    // A build also serves every rate that the one before it cannot.
    let steps = |builds: &[Build]| -> Vec<Xy> {
        let slower = std::iter::once(0.0).chain(builds.iter().map(|build| place(build).0));
        slower.zip(builds).flat_map(|(from, build)| [(from, build.cost), place(build)]).collect()
    };
    let dearest =
        speeds.winners_bits.iter().chain(&speeds.starting_bits).map(|build| build.cost).fold(0.0, f64::max);
    let series = vec![
        Series::new(Mark::Dashed, PALETTE[6], [0.0, dearest].map(|cost| (rate.sample_rate / 1e6, cost)))
            .labelled("your rate"),
        Series::new(Mark::Line, PALETTE[2], steps(&speeds.starting_bits))
            .labelled("the starting config's bits"),
        Series::new(Mark::Line, PALETTE[0], steps(&speeds.winners_bits)).labelled("the winner's bits"),
        Series::new(Mark::Rings, PALETTE[1], [place(&speeds.winner)]).labelled("winner"),
    ];
    let title = format!("The cheapest parallelism for each rate, at {} MHz", rate.clock / 1e6);
    let chart = Chart { spare_width: 0.4, ..Chart::new(title, "sample rate, MS/s", "cost", series) };
    svg(&[chart.with_legend(SeriesLabelPosition::LowerRight)], 1, (900, 460))
}

pub(super) fn pareto(Findings { goal, optimum, .. }: &Findings) -> String {
    let place = |design: &Design| design.loss.total_loss_db.map(|loss_db| (design.cost, loss_db));
    let all = || optimum.pareto.iter().chain([&optimum.winner]).chain(&optimum.uniform);
    // Where errors are few, an interval's room for unseen misconvergence would flatten all the rest.
    let top =
        2.0 * all().filter_map(|design| design.loss.total_loss_db).fold(goal.budget.max_loss_db, f64::max);
    let bar =
        |design: &Design| Some(design.loss.total_loss_db_interval?.map(|end| (design.cost, end.min(top))));
    let bars = all().filter_map(bar).flatten();
    let ends = [f64::min, f64::max]
        .map(|pick| (all().map(|design| design.cost).fold(optimum.cost, pick), goal.budget.max_loss_db));
    let series = vec![
        Series::new(Mark::Dashed, PALETTE[6], ends).labelled("bound"),
        Series::new(Mark::Whiskers, GREY, bars),
        Series::new(Mark::Line, PALETTE[0], optimum.pareto.iter().filter_map(place))
            .labelled("Pareto front, on the search's frames"),
        Series::new(Mark::Dots, PALETTE[0], optimum.pareto.iter().filter_map(place)),
        Series::new(Mark::Rings, PALETTE[1], place(&optimum.winner)).labelled("winner, on fresh frames"),
        Series::new(Mark::Rings, PALETTE[2], optimum.uniform.as_ref().and_then(place))
            .labelled("best uniform width"),
    ];
    let title = "Largest total loss over the SNRs, with 95% intervals";
    let chart = Chart::new(title, "cost", "total loss, dB", series);
    svg(&[chart.with_legend(SeriesLabelPosition::UpperRight)], 1, (720, 460))
}

pub(super) fn sensitivity(curves: &[SensitivityCurve]) -> String {
    let curve = |(curve, colour): (&SensitivityCurve, _)| {
        let rounded =
            curve.entries.iter().filter(|entry| entry.format.rounding == curve.entries[0].format.rounding);
        let points = rounded.map(|entry| (entry.format.width.into(), entry.disturbance.clamp(1e-4, 10.0)));
        Series::new(Mark::Line, colour, points).labelled(curve.signal.name())
    };
    let panel = |group: &[SensitivityCurve]| {
        let series = group.iter().zip(PALETTE).map(curve).collect();
        Chart::new("", "width", "disturbance", series)
            .logarithmic()
            .with_legend(SeriesLabelPosition::UpperRight)
    };
    svg(&curves.chunks(4).map(panel).collect::<Vec<_>>(), 2, (490, 340))
}
