//! What a search found, and the tables that the terminal and the page share.

use super::resources::{RESOURCE_HEADER, resource_cells};
use super::table::{self, Table, interval, percent, row};
use crate::config::Settings;
use crate::explore::cost::Resources;
use crate::explore::optimize::{Confirmation, Goal, Optimum};
use crate::number::Format;

/// A search, as its report sees it.
pub(crate) struct Findings<'a> {
    pub start: &'a Settings,
    pub winner: &'a Settings,
    pub goal: &'a Goal,
    pub optimum: &'a Optimum,
}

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
        let start = if optimum.speeds.is_some() { "start, at its own rate" } else { "start" };
        designs.push((start, optimum.starting_cost, Resources::of(self.start)));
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
            let figures =
                row![table::loss(a.loss.total()), rise, table::per(a.per()), table::ruling(*ruling)];
            [row![measurement.channel, a.snr_db, a.frames, measurement.float_frames], figures].concat()
        };
        let frames = format!("frames of seed {}", self.optimum.winner.seed);
        let header = [
            "channel",
            "SNR dB",
            &frames,
            "in float",
            "total loss in dB [95% interval]",
            table::FAILURE_RISE,
            "PER [95% interval]",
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
}
