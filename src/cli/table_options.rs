//! Options that describe a table of text or a waveform, whether it holds samples or a port's words.

use std::path::Path;

use super::output::{note, warn};
use crate::blocks::common::BusLayout;
use crate::files::table::{Radix, Valid};
use crate::vectors::{DumpLayout, Reading};

#[derive(clap::Args)]
#[command(next_help_heading = "Text files")]
pub(super) struct TableOptions {
    /// A text file's columns, by name or by number from 1: one for each part of a word (I,Q), or the one that holds it whole
    #[arg(long, value_name = "COLUMN,...")]
    columns: Option<String>,
    /// Count a text file's rows only where these columns are all 1, or every row with `none` [default: by name]
    #[arg(long, value_name = "COLUMN,...")]
    valid: Option<String>,
    /// The radix of a text file's words [default: as the file shows]
    #[arg(long, ignore_case = true)]
    radix: Option<Radix>,
}

impl TableOptions {
    pub fn layout(&self) -> DumpLayout {
        let valid = match self.valid.as_deref() {
            None => Valid::ByName,
            Some("none") => Valid::EveryRow,
            columns => Valid::Columns(names(columns)),
        };
        DumpLayout {
            columns: names(self.columns.as_deref()),
            radix: self.radix,
            valid,
            ..DumpLayout::default()
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Buses and waveforms")]
pub(super) struct BusOptions {
    /// How one bus holds a word's fields [default: packed, or padded where the words show that]
    #[arg(long)]
    layout: Option<BusLayout>,
    /// A waveform's clock. --columns and --valid name its other signals [default: by name]
    #[arg(long, value_name = "SIGNAL")]
    clock: Option<String>,
    /// A waveform's reset, with ! before it if it is active low, or `none` [default: by name]
    #[arg(long, value_name = "SIGNAL")]
    reset: Option<String>,
}

impl BusOptions {
    pub fn layout(&self, table: &TableOptions) -> DumpLayout {
        DumpLayout {
            bus: self.layout,
            clock: self.clock.clone(),
            reset: self.reset.clone(),
            ..table.layout()
        }
    }
}

pub(super) fn note_reading(path: &Path, reading: &Reading) {
    note(&format!("note: {} was read as {}", path.display(), reading.description));
    reading.warnings.iter().for_each(|warning| warn(&format!("{}: {warning}", path.display())));
}

pub(super) fn names(list: Option<&str>) -> Vec<String> {
    list.into_iter().flat_map(|list| list.split(',')).map(|name| name.trim().to_owned()).collect()
}
