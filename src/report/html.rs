//! The report of a search: one page that needs no other file.

use plotters::chart::SeriesLabelPosition;

use super::chart::{Chart, GREY, Mark, PALETTE, Series, svg};
use super::optimize::Findings;
use super::table::{self, Table, percent, row};
use super::{figures, ranges};
use crate::experiment::tally::Point;
use crate::explore::optimize::{Design, Ladder, Neighbour};
use crate::explore::ranges::SignalRange;
use crate::files::pretty_json;

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;color:#1c1c1c;background:#fff;max-width:62rem;margin:2rem auto;padding:0 1rem}
h2{margin-top:2.5rem;border-bottom:1px solid #ccc}.lead{font-size:1.2rem}.wide{overflow-x:auto;margin:1rem 0}
table{border-collapse:collapse;font-variant-numeric:tabular-nums}th,td{padding:.15rem .7rem;text-align:right}td{white-space:nowrap}
th{vertical-align:bottom;border-bottom:1px solid #888}tr:nth-child(even){background:#f3f5f7}td:first-child,th:first-child{text-align:left}
.bars td:nth-child(5){font-family:monospace}svg{max-width:100%;height:auto}pre{background:#f3f5f7;padding:1rem;overflow-x:auto}";

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn html_table(table: &Table) -> String {
    let line = |tag: &str, cells: &[String]| {
        format!(
            "<tr>{}</tr>\n",
            cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect::<String>()
        )
    };
    let rows: String = table.rows.iter().map(|cells| line("td", cells)).collect();
    format!("<div class=\"wide\"><table>\n{}{rows}</table></div>", line("th", &table.header))
}

/// `curve` is the winner's and the float model's error rates.
pub(crate) fn report(findings: &Findings, signal_ranges: &[SignalRange], curve: &[Point]) -> String {
    let (goal, optimum) = (findings.goal, findings.optimum);
    let neighbour = |n: &Neighbour| {
        let format = format!("<{},{}>", n.width, n.int_bits);
        row![
            n.signal.name(),
            format,
            format!("{:.0}", optimum.cost - n.cost),
            n.snr_db,
            table::loss(n.loss.total()),
            percent(n.failure_rise),
            if n.failed_in == "search" { "search" } else { "rehearsal" }
        ]
    };
    let neighbours = Table::new(
        ["signal", "format", "saves", "SNR dB", "total loss in dB", "failures, over float", "failed in"],
        optimum.neighbours.iter().map(neighbour),
    );
    format!(
        r#"<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>blindrx word lengths</title><style>{STYLE}</style></head><body>
<h1>Word lengths for {max_loss_db} dB {span} SNR</h1>
<p class="lead">{headline}</p>
{confirmation}
<p>A verdict holds when the upper ends of both intervals are within the bounds. These frames were run after the winner was
chosen. The search measured {candidates} designs on other frames, {confirmations} of them over the whole range. Nothing is
claimed outside this range of SNRs, or for another channel.</p>
<h2>Formats</h2>{formats}{costs}
<p>Resources are a model of the reference RTL on ECP5.</p>
<h2>Cost against loss</h2>{pareto}
<h2>Bit error rate</h2>{ber}
<h2>Sensitivity</h2>
<p>Each signal is narrowed alone, at its best binary point. Disturbance is the square of the ratio of changed bits to bit
errors, plus the harm of clipping and of failed frames. It guides the search, and is roughly the added loss in dB.</p>{sensitivity}
<h2>One bit less</h2>
<p>Each narrower neighbour of the winner that would save cost, and where it failed to hold the bounds. A neighbour fails when
its loss leaves no room for the interval of a confirmation, even if the loss itself is under the bound.</p>{neighbours}
<h2>Ranges</h2>
<p>The winner's values before each narrowing. A bar has a column for each integer bit, and the format ends at |.</p>
<div class="bars">{ranges}</div>
<h2>Config</h2><details><summary>config.json</summary><pre>{config}</pre></details>
</body></html>
"#,
        max_loss_db = goal.budget.max_loss_db,
        span = findings.span(),
        headline = escape(&findings.headline()),
        confirmation = html_table(&findings.confirmation()),
        candidates = optimum.candidates,
        confirmations = optimum.confirmations,
        formats = html_table(&findings.formats()),
        costs = html_table(&findings.costs()),
        pareto = pareto(findings),
        ber = figures::ber(curve),
        sensitivity = sensitivity(&optimum.sensitivity),
        neighbours = html_table(&neighbours),
        ranges = html_table(&ranges::table(signal_ranges)),
        config = escape(&pretty_json(findings.winner)),
    )
}

fn pareto(Findings { goal, optimum, .. }: &Findings) -> String {
    let place = |design: &Design| design.loss.total_loss_db.map(|loss_db| (design.cost, loss_db));
    let all = || optimum.pareto.iter().chain([&optimum.winner]).chain(&optimum.uniform);
    let bars = all()
        .filter_map(|design| Some(design.loss.total_loss_db_interval?.map(|end| (design.cost, end))))
        .flatten();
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
    let (title, legend) = (
        "Largest total loss over the SNRs, with 95% intervals".into(),
        Some(SeriesLabelPosition::UpperRight),
    );
    svg(
        &[Chart { title, x_label: "cost", y_label: "total loss, dB", legend, series, ..Chart::default() }],
        1,
        (720, 460),
    )
}

fn sensitivity(ladders: &[Ladder]) -> String {
    let curve = |(ladder, colour): (&Ladder, _)| {
        let rounded =
            ladder.rungs.iter().filter(|rung| rung.format.rounding == ladder.rungs[0].format.rounding);
        let points = rounded.map(|rung| (rung.format.width.into(), rung.disturbance.clamp(1e-4, 10.0)));
        Series::new(Mark::Line, colour, points).labelled(ladder.signal.name())
    };
    let panel = |group: &[Ladder]| Chart {
        x_label: "width",
        y_label: "disturbance",
        log_y: true,
        legend: Some(SeriesLabelPosition::UpperRight),
        series: group.iter().zip(PALETTE).map(curve).collect(),
        ..Chart::default()
    };
    svg(&ladders.chunks(4).map(panel).collect::<Vec<_>>(), 2, (490, 340))
}
