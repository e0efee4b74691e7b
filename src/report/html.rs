//! The report of a search: one page that needs no other file.

use super::findings::Findings;
use super::table::{self, Table, percent, row, tabulate};
use super::{figures, ranges, search_charts, speed};
use crate::experiment::tally::Point;
use crate::explore::optimize::Channel;
use crate::explore::ranges::SignalRange;
use crate::files::pretty_json;

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;color:#1c1c1c;background:#fff;max-width:62rem;margin:2rem auto;padding:0 1rem}
h2{margin-top:2.5rem;border-bottom:1px solid #ccc}.lead{font-size:1.2rem}.wide{overflow-x:auto;margin:1rem 0}
table{border-collapse:collapse;font-variant-numeric:tabular-nums}th,td{padding:.15rem .7rem;text-align:right}td{white-space:nowrap}
th{vertical-align:bottom;border-bottom:1px solid #888}tr:nth-child(even){background:#f3f5f7}td:first-child,th:first-child{text-align:left}
.verdicts td:last-child{white-space:normal}.bars td:nth-child(5){font-family:monospace}svg{max-width:100%;height:auto}pre{background:#f3f5f7;padding:1rem;overflow-x:auto}";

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
    if table.rows.is_empty() {
        return "<p>There are none.</p>".into();
    }
    let rows: String = table.rows.iter().map(|cells| line("td", cells)).collect();
    format!("<div class=\"wide\"><table>\n{}{rows}</table></div>", line("th", &table.header))
}

/// What the winner does on one of the goal's channels.
pub(crate) struct OnChannel {
    pub ranges: Vec<SignalRange>,
    /// The winner's and the float model's error rates.
    pub curve: Vec<Point>,
}

pub(crate) fn report(findings: &Findings, on_channels: &[OnChannel]) -> String {
    let (goal, optimum) = (findings.goal, findings.optimum);
    let for_each_channel = |show: fn(&OnChannel) -> String| {
        let part = |(channel, seen): (&Channel, _)| {
            let heading = findings.names_channels().then(|| format!("<h3>On {}</h3>", escape(&channel.name)));
            heading.unwrap_or_default() + &show(seen)
        };
        goal.channels.iter().zip(on_channels).map(part).collect::<String>()
    };
    let neighbours = tabulate!(&optimum.neighbours, |n| {
        "channel" => n.channel,
        "signal" => n.signal.name(),
        "format" => format!("<{},{}>", n.width, n.int_bits),
        "saves" => format!("{:.0}", optimum.cost - n.cost),
        "SNR dB" => n.snr_db,
        "total loss in dB" => table::loss(n.loss.total()),
        table::FAILURE_RISE => percent(n.failure_rise),
        "rejected in" => if n.failed_in == "search" { "search" } else { "validation" },
    });
    format!(
        r#"<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>blindrx word lengths</title><style>{STYLE}</style></head><body>
<h1>{subject} for a loss of {max_loss_db} dB, {snr_ranges}</h1>
<p class="lead">{headline}</p>
{recording}<div class="verdicts">{confirmation}</div>
<p>A verdict holds when the upper ends of both intervals are within the bounds. These frames were run after the winner was
chosen. The float model ran a sample of them, and each in which the winner made unusually many errors. The search measured {candidates} designs on other frames, {confirmations} of them over the whole range. Nothing is
claimed outside this range of SNRs, or for another channel.</p>
<h2>Formats</h2>{formats}{costs}
<p>Resources are a model of the reference RTL on ECP5.</p>
{speed}<h2>Cost against loss</h2>
<p>The front is estimated from hard frames and a sample of the others. Only the winner has verdicts.
An interval that reaches the top of the chart goes on beyond it; pareto.csv has its end.</p>{pareto}
<h2>Bit error rate</h2>{ber}
<h2>Sensitivity</h2>
<p>Each signal is quantised alone, at its best binary point. Disturbance is the square of the ratio of changed bits to bit
errors, plus the harm of clipping and of misconverged channel estimates. It guides the search, and is roughly the added loss in dB.</p>{sensitivity}
<h2>One bit less</h2>
<p>Each narrower neighbour of the winner that would save cost, and where it failed to hold the bounds. A neighbour fails when
its loss leaves no room for the interval of a confirmation, even if the loss itself is under the bound.</p>{neighbours}
<h2>Ranges</h2>
<p>The winner's values before each quantisation. A bar has a column for each integer bit, and the format ends at |.</p>
<div class="bars">{ranges}</div>
<h2>Config</h2><details><summary>config.json</summary><pre>{config}</pre></details>
</body></html>
"#,
        max_loss_db = goal.budget.max_loss_db,
        subject = if optimum.speeds.is_some() { "A receiver" } else { "Word lengths" },
        snr_ranges = escape(&findings.snr_ranges()),
        headline = escape(&findings.headline()),
        recording = findings
            .recording
            .map_or(String::new(), |origin| format!("<p>{}</p>", escape(&origin.statement()))),
        confirmation = html_table(&findings.confirmation()),
        candidates = optimum.candidates,
        confirmations = optimum.confirmations,
        formats = html_table(&findings.formats()),
        costs = html_table(&findings.costs()),
        speed = speed_sections(findings),
        pareto = search_charts::pareto(findings),
        ber = for_each_channel(|seen| figures::ber(&seen.curve)),
        sensitivity = search_charts::sensitivity(&optimum.sensitivity),
        neighbours = html_table(&findings.with_channels(neighbours)),
        ranges = for_each_channel(|seen| html_table(&ranges::table(&seen.ranges))),
        config = escape(&pretty_json(findings.winner)),
    )
}

fn speed_sections(findings: &Findings) -> String {
    let (Some(speeds), Some(rate)) = (&findings.optimum.speeds, findings.goal.rate) else {
        return String::new();
    };
    let schedules = findings.schedules();
    let schedules = if schedules.rows.is_empty() {
        String::new()
    } else {
        let lead = "These schedules meet the rate and passed the search's frames. Their cost and loss are with wide formats.
Those frames are few, so where errors are rare the room for unseen misconvergence makes every interval wide.";
        format!("<p>{lead}</p>{}", html_table(&schedules))
    };
    format!(
        "<h2>Schedule and parallelism</h2>{keys}{schedules}
<h2>Cost against sample rate</h2>
<p>Parallelism changes no bit, so the verdicts above stand for every build of the winner's bits. For another rate, a search
may find a cheaper schedule. Only place and route can show that a build meets the clock.</p>{chart}
<details><summary>The builds of the winner's bits</summary>{builds}</details>
",
        keys = html_table(&findings.keys()),
        chart = search_charts::rates(speeds, rate),
        builds = html_table(&speed::builds(&speeds.winners_bits)),
    )
}
