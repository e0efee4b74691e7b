//! Tables of numbers as MATLAB, NumPy, spreadsheets, simulators and logic analysers save them.
//!
//! This layer finds the columns, their names and radices, and the rows that count. It does not know
//! what the cells mean, and puts no limit on the width of a word.

mod addresses;
mod bus;
pub(crate) mod cell;
mod column;
mod dialect;
mod gate;
mod hdl;
mod lines;
mod list;
mod radix;
mod split;

use std::path::Path;

use crate::error::{Result, input_error, quoted, refuse};
use bus::Bus;
pub(crate) use column::{Column, listed, name_words};
use dialect::Dialect;
pub(crate) use dialect::vector_fields;
pub(crate) use gate::{Gate, Valid};
use lines::{Line, Lines, ONE_SAMPLE_A_LINE};
pub(crate) use radix::{Notation, Radix};

/// How many lines decide the delimiter, the columns and their radices.
const PROBED_LINES: usize = 500;
/// A table that is wider than this, and has only a row or two, holds its samples along a row.
const WIDE: usize = 1000;

type LineStream = Box<dyn Iterator<Item = Result<Line>> + Send>;

/// A table whose rows are streamed.
pub(crate) struct Table {
    pub columns: Vec<Column>,
    /// The lines above the data, the nearest first.
    pub titles: Vec<String>,
    /// Those of them that are not comments, with their numbers.
    pub headings: Vec<(u64, String)>,
    /// Whether the last such line is as long as a row, and so could be an undriven word.
    pub heading_is_like_a_word: bool,
    /// The number of the first line of data.
    pub first_line: u64,
    /// The first row is 0, 1 and so on: data, or the names that pandas gives to columns.
    pub first_row_may_be_names: bool,
    dialect: Dialect,
    lines: std::iter::Chain<std::vec::IntoIter<Result<Line>>, LineStream>,
    /// Buses joined from single-bit columns. They follow the file's own columns.
    buses: Vec<Bus>,
    current: String,
    current_words: Vec<String>,
}

pub(crate) struct Row<'a> {
    pub line: u64,
    pub text: &'a str,
    pub cells: Vec<&'a str>,
}

impl Table {
    /// `radix` is from `--radix`, and helps to tell a row such as `fff,abc` from a header.
    pub fn open(path: &Path, radix: Option<Radix>) -> Result<Self> {
        Self::read(Box::new(Lines::open(path)?), |lines| Dialect::detect(lines, radix))
    }

    /// For the words of a bus, where even a first row of X or of `ff` counts.
    pub fn open_dump(path: &Path, radix: Option<Radix>) -> Result<Self> {
        let lines = hdl::plain_words(Lines::open(path)?);
        Self::read(Box::new(lines), |lines| Ok(Dialect::detect(lines, radix)?.with_every_word(lines)))
    }

    fn read(mut lines: LineStream, detect: impl FnOnce(&[Line]) -> Result<Dialect>) -> Result<Self> {
        let mut probed = Vec::from_iter(lines.next().transpose()?);
        // Before its table, SignalTap lists every signal, on more lines than are probed.
        if probed
            .pop_if(|line| ["Groups:", "Signal Legend:"].contains(&line.text.trim_end_matches(',')))
            .is_some()
        {
            lines
                .find(|line| line.as_ref().map_or(true, |line| line.text.starts_with("Data:")))
                .transpose()?;
        }
        probed.extend(lines.by_ref().take(PROBED_LINES - probed.len()).collect::<Result<Vec<_>>>()?);
        let dialect = detect(&probed)?;
        let (above, data) = probed.split_at(dialect.first_data);
        let rows: Vec<_> = data
            .iter()
            .filter(|line| !line.is_comment())
            .map(|line| dialect.cells(&line.text))
            .filter(|row| row.len() == dialect.width)
            .collect();
        let Some(first_row) = rows.first() else { refuse!("has a header but no samples") };
        if dialect.width > WIDE && rows.len() <= 2 {
            refuse!("line {} is too long for one sample; {ONE_SAMPLE_A_LINE}", data[0].number);
        }
        let titles: Vec<_> = above.iter().rev().map(|line| line.text.clone()).collect();
        let headings: Vec<_> = above
            .iter()
            .rev()
            .filter(|line| !line.is_comment())
            .map(|line| (line.number, line.text.clone()))
            .collect();
        let heading_is_like_a_word = headings
            .first()
            .is_some_and(|(_, text)| text.len() == data[0].text.len() && hdl::is_undriven(text));
        let headers = dialect.headers(&titles, &data[0].text);
        let column =
            |place| Column::new(place, &headers, dialect.radices.get(place).map(String::as_str), &rows);
        let mut columns: Vec<_> = (0..dialect.width).map(column).collect();
        let buses = Bus::among(&columns);
        for bus in &buses {
            let words: Vec<_> = rows.iter().map(|row| bus.word(row)).collect();
            let rows: Vec<_> = words.iter().map(|word| vec![word.as_str()]).collect();
            let mut column = Column::new(0, &[vec![&bus.title]], Some("BINARY"), &rows);
            (column.place, column.titles) = (columns.len(), vec![bus.title.clone(); headers.len()]);
            columns.push(column);
        }
        Ok(Self {
            columns,
            first_line: data[0].number,
            first_row_may_be_names: headers.is_empty() && dialect::counts_from_zero(first_row),
            titles,
            headings,
            heading_is_like_a_word,
            lines: probed
                .into_iter()
                .skip(dialect.first_data)
                .map(Ok)
                .collect::<Vec<_>>()
                .into_iter()
                .chain(lines),
            dialect,
            buses,
            current: String::new(),
            current_words: Vec::new(),
        })
    }

    /// The column that the user means by a number from 1, a name, or a name without its path or bit range.
    pub fn find(&self, option: &str, wanted: &str) -> Result<&Column> {
        let numbered =
            wanted.parse::<usize>().ok().and_then(|number| self.columns.get(number.checked_sub(1)?));
        let titled = || self.columns.iter().find(|column| column.has_title(wanted));
        if let Some(column) = numbered.or_else(titled) {
            return Ok(column);
        }
        let mut matches: Vec<_> = self.columns.iter().filter(|column| column.is_called(wanted)).collect();
        if matches.len() > 1 {
            matches.retain(|column| !column.is_bit_of_a_bus());
        }
        match matches[..] {
            [column] => Ok(column),
            _ => Err(input_error!(
                "{option}: there is no single column {}; give a number from 1 to {}, or a name. The columns are {}",
                quoted(wanted),
                self.columns.len(),
                listed(&self.columns)
            )),
        }
    }

    /// The next row of data. A line that is neither that nor a comment is an error.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>> {
        let next = self.lines.find(|line| !line.as_ref().is_ok_and(Line::is_comment));
        let Some(Line { number, text, .. }) = next.transpose()? else { return Ok(None) };
        self.current = text;
        let mut cells = self.dialect.cells(&self.current);
        if cells.len() != self.dialect.width {
            refuse!(
                "line {number}: {} has {} cell(s) where the other rows have {}; mend it, or start it with # if it is no sample",
                quoted(&self.current),
                cells.len(),
                self.dialect.width
            );
        }
        self.current_words = self.buses.iter().map(|bus| bus.word(&cells)).collect();
        cells.extend(self.current_words.iter().map(String::as_str));
        Ok(Some(Row { line: number, text: &self.current, cells }))
    }
}
