//! The output of `optimize`, for the terminal and as files.

use super::Artifact;
use super::table::{self, Table, estimate_cells, interval, percent, row};
use crate::config::Settings;
use crate::experiment::verdict::Verdict;
use crate::explore::cost::Resources;
use crate::explore::optimize::{Confirmation, Design, Goal, Optimum};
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
    /// "at 6 dB", or "from 6 to 12 dB".
    pub(super) fn span(&self) -> String {
        match self.goal.ends() {
            [low, high] if low == high => format!("at {low} dB"),
            [low, high] => format!("from {low} to {high} dB"),
        }
    }

    /// The SNRs that have this verdict, such as "6, 7.5".
    pub fn snrs_where(&self, verdict: Verdict) -> Option<String> {
        let points = self.optimum.verdicts.iter().filter(|point| point.ruling.verdict == verdict);
        let snrs: Vec<_> = points.map(|point| point.assessment.snr_db.to_string()).collect();
        (!snrs.is_empty()).then(|| snrs.join(", "))
    }

    pub fn headline(&self) -> String {
        let (budget, optimum) = (self.goal.budget, self.optimum);
        if !optimum.met {
            let fails = self.snrs_where(Verdict::Fails).map(|snrs| format!("fails at {snrs} dB"));
            let unknown = self.snrs_where(Verdict::Unknown).map(|snrs| format!("is unknown at {snrs} dB"));
            return format!(
                "No formats were confirmed within {} dB and {} more failures. The best found costs {:.0}, and {}.",
                budget.max_loss_db,
                percent(budget.max_failure_rise),
                optimum.cost,
                fails.into_iter().chain(unknown).collect::<Vec<_>>().join(" and ")
            );
        }
        let saving = |other: f64| {
            let share = 100.0 * (1.0 - optimum.cost / other);
            format!("{:.1}% {}", share.abs(), if share < 0.0 { "more" } else { "less" })
        };
        let uniform = optimum.uniform_cost.zip(optimum.uniform_width);
        let uniform = uniform.map_or(String::new(), |(cost, width)| {
            format!(", and {} than {width} bits for every signal searched", saving(cost))
        });
        format!(
            "These formats hold {} dB of total loss {}. They cost {:.0}: {} than the starting config{uniform}.",
            budget.max_loss_db,
            self.span(),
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
        let line = |Confirmation { assessment: a, ruling }: &Confirmation| {
            let rise = format!("{} {}", percent(a.failure_rise), interval(a.failure_rise_interval, percent));
            row![a.snr_db, a.frames, table::loss(a.loss.total()), rise, table::ruling(*ruling)]
        };
        let frames = format!("frames of seed {}", self.optimum.winner.seed);
        let header =
            ["SNR dB", &frames, "total loss in dB [95% interval]", "failures, over float", "verdict"];
        Table::new(header, self.optimum.verdicts.iter().map(line))
    }

    pub fn text(&self) -> String {
        let line = |design: &Design| row![format!("{:.0}", design.cost), table::loss(design.loss.total())];
        let pareto =
            Table::new(["Pareto front: cost", "total loss in dB"], self.optimum.pareto.iter().map(line));
        let tables = [pareto, self.formats(), self.costs(), self.confirmation()];
        let texts: Vec<_> = tables.iter().filter(|table| !table.rows.is_empty()).map(Table::text).collect();
        format!("{}\n{}\n", texts.join("\n"), self.headline())
    }

    /// In the order of [`FILES`]. `page` is the HTML report.
    pub fn artifacts(&self, page: String) -> Vec<Artifact> {
        let texts = [pretty_json(self.winner), self.formats().csv(), self.pareto_csv(), page];
        FILES.into_iter().zip(texts).collect()
    }

    fn pareto_csv(&self) -> String {
        let names = |text: &'static str| text.split(' ').map(str::to_owned);
        let header = names("cost loss_db loss_db_low loss_db_high luts flip_flops dsps ram_bits total_bits")
            .chain(self.winner.signals().map(|signal| format!("{}_width", signal.name())))
            .chain(names("total_loss_db total_loss_db_low total_loss_db_high"));
        let line = |design: &Design| {
            [
                row![design.cost],
                estimate_cells(design.loss.sound()),
                resource_cells(design.resources),
                self.winner.signals().map(|signal| design.formats[signal].width.to_string()).collect(),
                estimate_cells(design.loss.total()),
            ]
            .concat()
        };
        Table::new(header, self.optimum.pareto.iter().map(line)).csv()
    }
}
