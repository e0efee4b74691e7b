//! Options that describe a table of text, whether it holds samples or a port's words.

use crate::files::table::{Radix, Valid};
use crate::vectors::DumpLayout;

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
        DumpLayout { columns: names(self.columns.as_deref()), radix: self.radix, valid }
    }
}

pub(super) fn names(list: Option<&str>) -> Vec<String> {
    list.into_iter().flat_map(|list| list.split(',')).map(|name| name.trim().to_owned()).collect()
}
