//! The output of `optimize`, for the terminal and as files.

use super::findings::Findings;
use super::resources::{RESOURCE_FIELDS, resource_cells};
use super::table::{self, Table, estimate_cells, row};
use super::{Artifact, speed};
use crate::experiment::evm::TransmitterQuality;
use crate::explore::optimize::{Design, Goal};
use crate::files::pretty_json;

pub(crate) fn files(goal: &Goal) -> Vec<&'static str> {
    let mut files = vec!["config.json", "formats.csv", "pareto.csv", "report.html"];
    if goal.rate.is_some() {
        files.extend(["rates.csv", "start.json"]);
    }
    files
}

impl Findings<'_> {
    pub fn text(&self) -> String {
        let line = |design: &Design| row![format!("{:.0}", design.cost), table::loss(design.loss.total())];
        let pareto =
            Table::new(["Pareto front: cost", "total loss in dB"], self.optimum.pareto.iter().map(line));
        let mut tables = vec![self.schedules(), pareto, self.formats()];
        tables.extend(self.optimum.speeds.as_ref().map(|_| self.keys()));
        tables.extend([self.costs(), self.confirmation()]);
        let texts: Vec<_> = tables.iter().filter(|table| !table.rows.is_empty()).map(Table::text).collect();
        let transmitter = self.optimum.transmitter.map(TransmitterQuality::text).unwrap_or_default();
        format!("{}\n{transmitter}{}\n", texts.join("\n"), self.headline())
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
                estimate_cells(design.loss.converged()),
                resource_cells(design.resources),
                self.winner.signals().map(|signal| design.formats[signal].width.to_string()).collect(),
                estimate_cells(design.loss.total()),
            ]
            .concat()
        };
        Table::new(header, self.optimum.pareto.iter().map(line)).csv()
    }
}
