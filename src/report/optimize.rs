//! The output of `optimize`, for the terminal and as files.

use super::table::{self, Table, estimate_cells, interval, percent, row};
use super::{Artifact, speed};
use crate::config::Settings;
use crate::explore::cost::Resources;
use crate::explore::optimize::{Confirmation, Design, Goal, Optimum};
use crate::files::pretty_json;
use crate::number::Format;

pub(crate) fn files(goal: &Goal) -> Vec<&'static str> {
    let mut files = vec!["config.json", "formats.csv", "pareto.csv", "report.html"];
    if goal.rate.is_some() {
        files.extend(["rates.csv", "start.json"]);
    }
    files
}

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
pub(super) const RESOURCE_FIELDS: [&str; 5] = ["luts", "flip_flops", "dsps", "ram_bits", "total_bits"];

impl Findings<'_> {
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
        let start_at_the_rate = optimum.speeds.as_ref().and_then(|speeds| speeds.start);
        designs.extend(start_at_the_rate.map(|build| ("start, at the rate", build.cost, build.resources)));
        let line = |(name, cost, resources): (&str, f64, Resources)| {
            [row![name, format!("{cost:.0}")], resource_cells(resources), row![resources.ram_blocks]].concat()
        };
        Table::new(
            [&["design", "cost"][..], &RESOURCE_HEADER, &["RAM blocks"]].concat(),
            designs.into_iter().map(line),
        )
    }

    pub(super) fn confirmation(&self) -> Table {
        let line = |Confirmation { measurement, ruling }: &Confirmation| {
            let a = measurement.assessment;
            let rise = format!("{} {}", percent(a.failure_rise), interval(a.failure_rise_interval, percent));
            let figures = row![table::loss(a.loss.total()), rise, table::ruling(*ruling)];
            [row![measurement.channel, a.snr_db, a.frames, measurement.float_frames], figures].concat()
        };
        let frames = format!("frames of seed {}", self.optimum.winner.seed);
        let header = [
            "channel",
            "SNR dB",
            &frames,
            "in float",
            "total loss in dB [95% interval]",
            "failures, over float",
            "verdict",
        ];
        self.with_channels(Table::new(header, self.optimum.verdicts.iter().map(line)))
    }

    /// Drops the first column, the channel's, unless the user named channels.
    pub(super) fn with_channels(&self, mut table: Table) -> Table {
        if !self.names_channels() {
            table.rows.iter_mut().chain([&mut table.header]).for_each(|cells| drop(cells.remove(0)));
        }
        table
    }

    pub fn text(&self) -> String {
        let line = |design: &Design| row![format!("{:.0}", design.cost), table::loss(design.loss.total())];
        let pareto =
            Table::new(["Pareto front: cost", "total loss in dB"], self.optimum.pareto.iter().map(line));
        let mut tables = vec![self.schedules(), pareto, self.formats()];
        tables.extend(self.optimum.speeds.as_ref().map(|_| self.keys()));
        tables.extend([self.costs(), self.confirmation()]);
        let texts: Vec<_> = tables.iter().filter(|table| !table.rows.is_empty()).map(Table::text).collect();
        format!("{}\n{}\n", texts.join("\n"), self.headline())
    }

    /// In the order of [`files`]. `page` is the HTML report.
    pub fn artifacts(&self, page: String) -> Vec<Artifact> {
        let mut texts = vec![pretty_json(self.winner), self.formats().csv(), self.pareto_csv(), page];
        if let Some(speeds) = &self.optimum.speeds {
            texts.extend([speed::csv(speeds), pretty_json(self.start)]);
        }
        files(self.goal).into_iter().zip(texts).collect()
    }

    fn pareto_csv(&self) -> String {
        let names = |text: &'static str| text.split(' ').map(str::to_owned);
        let header = names("cost loss_db loss_db_low loss_db_high")
            .chain(RESOURCE_FIELDS.map(str::to_owned))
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
