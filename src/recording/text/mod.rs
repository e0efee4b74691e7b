//! Text and CSV with I and Q columns, as MATLAB, NumPy, spreadsheets and logic analysers save them.

mod columns;
mod dialect;

use std::path::Path;

use num_complex::Complex64;

use super::Samples;
use crate::error::Result;
use crate::files::table::lines::{Line, Lines};
use columns::Columns;
use dialect::Dialect;

/// How many lines decide the delimiter and the columns.
const PROBED_LINES: usize = 500;

pub(super) struct TextReader {
    probed: std::vec::IntoIter<Line>,
    lines: Lines,
    dialect: Dialect,
    columns: Columns,
}

impl TextReader {
    pub fn open(path: &Path, wanted: Option<&[String; 2]>) -> Result<Self> {
        let mut lines = Lines::open(path)?;
        let mut probed = lines.by_ref().take(PROBED_LINES).collect::<Result<Vec<_>>>()?;
        let dialect = Dialect::detect(&probed)?;
        let columns = Columns::choose(&dialect, &probed, wanted)?;
        probed.drain(..dialect.first_data);
        Ok(Self { probed: probed.into_iter(), lines, dialect, columns })
    }
}

impl Samples for TextReader {
    fn read(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()> {
        let wanted = samples.len() + count;
        while samples.len() < wanted
            && let Some(line) = self.probed.next().map(Ok).or_else(|| self.lines.next())
        {
            let line = line?;
            if !line.is_comment() {
                let sample = self.columns.sample(&self.dialect, &line.text);
                samples.push(sample.map_err(|error| error.within(format!("line {}", line.number)))?);
            }
        }
        Ok(())
    }

    fn reading(&self) -> String {
        "text, a sample to a line".into()
    }

    fn finish(&mut self) -> Result<Option<String>> {
        Ok(None)
    }
}
