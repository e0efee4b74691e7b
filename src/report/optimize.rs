//! The output of `optimize`, for the terminal and as files.

use super::table::{self, Table, interval, optional, percent, row};
use super::{Artifact, html};
use crate::config::Settings;
use crate::experiment::loss::Assessment;
use crate::experiment::tally::Point;
use crate::explore::cost::Resources;
use crate::explore::optimize::{Design, Goal, Optimum};
use crate::explore::ranges::SignalRange;
use crate::files::pretty_json;
use crate::number::Format;

pub(crate) const FILES: [&str; 4] = ["config.json", "formats.csv", "pareto.csv", "report.html"];

/// A search, as its report sees it.
pub(crate) struct Findings<'a> {
    pub start: &'a Settings,
    pub winner: &'a Settings,
    pub goal: &'a Goal,
    pub optimum: &'a Optimum,
}

pub(crate) fn resource_cells(resources: Resources) -> Vec<String> {
    row![resources.luts, resources.flip_flops, resources.dsps, resources.ram_bits, resources.total_bits]
}

pub(crate) const RESOURCE_HEADER: [&str; 5] = ["LUTs", "flip-flops", "DSPs", "RAM bits", "total bits"];

impl Findings<'_> {
    pub fn headline(&self) -> String {
        let (Goal { max_loss_db, .. }, optimum) = (self.goal, self.optimum);
        if !optimum.met {
            let rise = optimum
                .winner
                .points
                .iter()
                .map(|point| point.failure_rise_interval[1])
                .fold(f64::MIN, f64::max);
            return format!(
                "No formats were confirmed within {max_loss_db} dB and {} more failures. The best found costs {:.0} \
                 (loss in dB: {}; up to {} more failures).",
                percent(self.goal.max_failure_rise),
                optimum.cost,
                table::loss(optimum.loss),
                percent(rise)
            );
        }
        let saving = |other: f64| {
            let share = 100.0 * (1.0 - optimum.cost / other);
            format!("{:.1}% {}", share.abs(), if share < 0.0 { "more" } else { "less" })
        };
        let uniform = optimum.uniform_cost.zip(optimum.uniform_width);
        let uniform = uniform.map_or(String::new(), |(cost, width)| {
            format!(", and {} than {width} bits throughout", saving(cost))
        });
        format!(
            "These formats hold {max_loss_db} dB. They cost {:.0}: {} than the starting config{uniform}.",
            optimum.cost,
            saving(optimum.starting_cost)
        )
    }

    pub(super) fn formats(&self) -> Table {
        let brief = |format: Format| format!("<{},{}>", format.width, format.int_bits);
        let line = |signal| {
            let (format, uniform): (Format, _) = (self.winner.formats[signal], self.optimum.uniform.as_ref());
            let uniform = uniform.map_or(String::new(), |design| brief(design.formats[signal]));
            row![
                signal.name(),
                format.width,
                format.int_bits,
                format.rounding.name(),
                format.overflow.name(),
                brief(self.start.formats[signal]),
                uniform
            ]
        };
        Table::new(
            ["signal", "width", "int_bits", "rounding", "overflow", "start", "uniform"],
            self.winner.signals().map(line),
        )
    }

    pub(super) fn costs(&self) -> Table {
        let optimum = self.optimum;
        let mut designs =
            vec![(if optimum.met { "winner" } else { "best found" }, optimum.cost, optimum.winner.resources)];
        designs.extend(optimum.uniform.as_ref().map(|design| ("uniform", design.cost, design.resources)));
        designs.push(("start", optimum.starting_cost, Resources::of(self.start)));
        let line = |(name, cost, resources): (&str, f64, Resources)| {
            [row![name, format!("{cost:.0}")], resource_cells(resources)].concat()
        };
        Table::new([&["design", "cost"][..], &RESOURCE_HEADER].concat(), designs.into_iter().map(line))
    }

    pub(super) fn confirmation(&self) -> Table {
        let line = |a: &Assessment| {
            let rise = format!("{} {}", percent(a.failure_rise), interval(a.failure_rise_interval, percent));
            row![a.snr_db, self.optimum.winner.seed, a.frames, table::loss(a.loss), rise]
        };
        let header = ["SNR dB", "fresh seed", "frames", "loss in dB [95% interval]", "failures, over float"];
        Table::new(header, self.optimum.winner.points.iter().map(line))
    }

    pub fn text(&self) -> String {
        let line = |design: &Design| row![format!("{:.0}", design.cost), table::loss(design.loss)];
        let pareto = Table::new(["Pareto front: cost", "loss in dB"], self.optimum.pareto.iter().map(line));
        let tables = [pareto, self.formats(), self.costs(), self.confirmation()].map(|table| table.text());
        format!("{}\n{}\n", tables.join("\n"), self.headline())
    }

    /// In the order of [`FILES`]. `curve` is the winner's and the float model's error rates.
    pub fn artifacts(&self, ranges: &[SignalRange], curve: &[Point]) -> Vec<Artifact> {
        let mut header = row![
            "cost",
            "loss_db",
            "loss_db_low",
            "loss_db_high",
            "luts",
            "flip_flops",
            "dsps",
            "ram_bits",
            "total_bits"
        ];
        header.extend(self.winner.signals().map(|signal| format!("{}_width", signal.name())));
        let line = |design: &Design| {
            let [low, high] =
                [0, 1].map(|end| optional(design.loss.loss_db_interval.map(|interval| interval[end])));
            let widths =
                self.winner.signals().map(|signal| design.formats[signal].width.to_string()).collect();
            [
                row![design.cost, optional(design.loss.loss_db), low, high],
                resource_cells(design.resources),
                widths,
            ]
            .concat()
        };
        let pareto = Table::new(header, self.optimum.pareto.iter().map(line));
        FILES
            .into_iter()
            .zip([
                pretty_json(self.winner),
                self.formats().csv(),
                pareto.csv(),
                html::report(self, ranges, curve),
            ])
            .collect()
    }
}
