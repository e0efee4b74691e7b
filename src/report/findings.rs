//! What a search found, and the tables that the terminal and the page share.

use super::resources::{RESOURCE_HEADER, resource_cells};
use super::table::{self, Table, interval, percent, row, tabulate};
use crate::config::Settings;
use crate::experiment::recorded::Origin;
use crate::explore::cost::Resources;
use crate::explore::optimize::{Goal, Optimum};
use crate::number::Format;

/// A search, as its report sees it.
pub(crate) struct Findings<'a> {
    pub start: &'a Settings,
    pub winner: &'a Settings,
    pub goal: &'a Goal,
    pub optimum: &'a Optimum,
    pub recording: Option<&'a Origin>,
}

impl Findings<'_> {
    pub(super) fn formats(&self) -> Table {
        let brief = |format: Format| format!("<{},{}>", format.width, format.int_bits);
        let (winner, uniform) = (self.winner.formats, self.optimum.uniform.as_ref());
        tabulate!(self.winner.signals(), |signal| {
            "signal" => signal.name(),
            "width" => winner[signal].width,
            "int_bits" => winner[signal].int_bits,
            "rounding" => winner[signal].rounding.name(),
            "overflow" => winner[signal].overflow.name(),
            "start" => brief(self.start.formats[signal]),
            "uniform" => uniform.map_or(String::new(), |design| brief(design.formats[signal])),
        })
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
        let rise = |share, ends| format!("{} {}", percent(share), interval(ends, percent));
        let frames = match self.recording {
            Some(_) => "recorded frames".into(),
            None => format!("frames of seed {}", self.optimum.winner.seed),
        };
        let points = self.optimum.verdicts.iter().map(|point| (point, point.measurement.assessment));
        self.with_channels(tabulate!(points, |(point, a)| {
            "channel" => point.measurement.channel,
            "SNR dB" => a.snr_db,
            &frames => a.frames,
            "in float" => point.measurement.float_frames,
            "total loss in dB [95% interval]" => table::loss(a.loss.total()),
            table::FAILURE_RISE => rise(a.failure_rise, a.failure_rise_interval),
            "PER [95% interval]" => table::per(a.per()),
            "verdict" => table::ruling(point.ruling),
        }))
    }

    /// Drops the first column, the channel's, unless the user named channels.
    pub(super) fn with_channels(&self, mut table: Table) -> Table {
        if !self.names_channels() {
            table.rows.iter_mut().chain([&mut table.header]).for_each(|cells| drop(cells.remove(0)));
        }
        table
    }
}
