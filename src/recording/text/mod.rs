//! Samples from a table of text, a sample to a row.

mod columns;
mod decoder;
mod names;

use std::path::Path;

use num_complex::Complex64;

use super::{Layout, Samples, Start};
use crate::error::{Result, quoted, refuse};
use crate::files::table::{Gate, Row, Table};
use columns::Choice;
use decoder::Decoder;

pub(super) struct TextReader {
    table: Table,
    rows: RowReader,
}

/// What is needed, and remembered, from one row to the next.
struct RowReader {
    gate: Gate,
    decoder: Decoder,
    has_samples: bool,
    unknown_rows: u64,
    /// The first line with X or Z after the samples began. No sample may follow it.
    unknown_line: Option<u64>,
    window_column: Option<usize>,
    windows: u64,
}

impl TextReader {
    pub fn open(path: &Path, layout: &Layout) -> Result<Self> {
        let table = Table::open(path, layout.radix)?;
        let choice = columns::choose(&table, layout)?;
        let (Choice::Pair([data, _]) | Choice::Single(data)) = choice;
        let rows = RowReader {
            gate: Gate::choose(&table, &layout.valid, data)?,
            decoder: Decoder::new(choice, &table, layout)?,
            has_samples: false,
            unknown_rows: 0,
            unknown_line: None,
            window_column: table.columns.iter().position(names::is_place_in_window),
            windows: 0,
        };
        Ok(Self { table, rows })
    }
}

impl RowReader {
    fn sample(&mut self, row: &Row) -> Result<Option<Complex64>> {
        self.windows += u64::from(self.window_column.is_some_and(|place| row.cells[place] == "0"));
        let sample = match self.gate.admits(row)? {
            Some(false) => return Ok(None),
            Some(true) => self.decoder.sample(&row.cells)?,
            None => None,
        };
        let Some(sample) = sample else {
            self.unknown_rows += 1;
            self.unknown_line = self.unknown_line.or(self.has_samples.then_some(row.line));
            return Ok(None);
        };
        if !sample.is_finite() {
            refuse!("{} holds NaN or an infinity; mend the data", quoted(row.text));
        }
        self.has_samples = true;
        Ok(Some(sample))
    }
}

impl Samples for TextReader {
    fn read(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()> {
        let wanted = samples.len() + count;
        while samples.len() < wanted
            && let Some(row) = self.table.next_row()?
        {
            let sample =
                self.rows.sample(&row).map_err(|error| error.within(format!("line {}", row.line)))?;
            if let (Some(_), Some(line)) = (sample, self.rows.unknown_line) {
                refuse!(
                    "line {line}: has X or Z among the samples; mend it, or name the column that marks the samples with --valid"
                );
            }
            samples.extend(sample);
        }
        Ok(())
    }

    fn describe_format(&self) -> String {
        let rows = self.rows.gate.description().unwrap_or("every row".into());
        format!("text from line {}, taking {rows}, with {}", self.table.first_line, self.rows.decoder)
    }

    fn start(&self) -> Start {
        if self.table.first_row_may_be_names { Start::MaybeAfterHeader } else { Start::At(0) }
    }

    fn finish(&mut self) -> Result<Vec<String>> {
        let RowReader { gate, unknown_rows, windows, .. } = &self.rows;
        let mut warnings = gate.warnings();
        if *unknown_rows > 0 {
            warnings
                .push(format!("{unknown_rows} row(s) with X or Z before or after the samples are left out"));
        }
        if *windows > 1 {
            warnings.push(format!(
                "its {windows} trigger windows are read as one stream, which is right only if each holds whole frames"
            ));
        }
        Ok(warnings)
    }
}
