//! Finds a file's delimiter, and where its data begins.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::cell;
use super::lines::Line;
use super::radix::{Notation, Prefixed, Radix, is_bare_word, is_wholly_unknown};
use super::split::{split, split_fully};
use crate::error::{Result, quoted, refuse};
use crate::files::is_error_value;

/// The first wins a tie: `1,5;2,5` has semicolons.
const DELIMITERS: [char; 5] = [';', '\t', '|', ',', ' '];

/// The column in which a Versal ILA marks the rows that stand for cycles which it did not store.
pub(super) const GAP: &str = "GAP";

pub(super) struct Dialect {
    delimiter: char,
    /// Whether cells such as `fff` are values rather than names.
    has_bare_words: bool,
    /// Cells in a row of data.
    pub width: usize,
    /// Among the probed lines.
    pub first_data: usize,
    /// Each column's radix in capitals, as Vivado names them, if the file states them.
    pub radices: Vec<String>,
}

impl Dialect {
    pub fn cells<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let mut cells = split_fully(line, self.delimiter);
        // An ASCII probe in the last column may well be empty.
        let least = if self.radices.last().is_some_and(|radix| radix == "ASCII") { self.width } else { 0 };
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1).max(least));
        cells
    }

    /// The titles that have a cell for each column. They may also name the empty columns at the end of `first_row`.
    pub fn headers<'a>(&self, titles: &'a [String], first_row: &str) -> Vec<Vec<&'a str>> {
        let widths = self.width..=split_fully(first_row, self.delimiter).len().max(self.width);
        titles
            .iter()
            .filter(|title| radix_row(title).is_none())
            .map(|title| self.cells(title.trim_start_matches(['#', '%', '/', ' '])))
            .filter(|names| widths.contains(&names.len()))
            .collect()
    }

    /// Chooses the delimiter and width that make the most lines look like data. Ties go to the most numeric
    /// cells.
    pub fn detect(lines: &[Line], radix: Option<Radix>) -> Result<Self> {
        let stated = lines.iter().enumerate().find_map(|(place, line)| {
            Some((place, radix_row(&line.text).or_else(|| vector_file_header(&line.text))?))
        });
        if let Some((place, (delimiter, mut radices))) = stated {
            // ChipScoPy states no radix for its GAP column.
            let names = place.checked_sub(1).map_or(Vec::new(), |above| split(&lines[above].text, delimiter));
            if let Some(gap) =
                names.iter().position(|&name| name == GAP).filter(|_| names.len() == radices.len() + 1)
            {
                radices.insert(gap, "UNSIGNED".into());
            }
            let width = radices.len();
            return Ok(Self { delimiter, has_bare_words: true, width, first_data: place + 1, radices });
        }
        let has_bare_words = radix == Some(Radix::Hex) || shows_bare_words(lines);
        let blank =
            |delimiter| Self { delimiter, has_bare_words, width: 0, first_data: 0, radices: Vec::new() };
        let mut best: Option<((usize, Reverse<usize>), Self)> = None;
        for delimiter in DELIMITERS {
            for (width, places) in blank(delimiter).rows_by_width(lines) {
                let dialect = Self { width, first_data: places[0], ..blank(delimiter) };
                let first_row = dialect.cells(&lines[places[0]].text);
                let unreadable = first_row.iter().filter(|cell| !dialect.is_value(cell)).count();
                let fit = (places.len(), Reverse(unreadable));
                if best.as_ref().is_none_or(|(best_fit, _)| fit > *best_fit) {
                    best = Some((fit, dialect));
                }
            }
        }
        let single = Self { width: 1, ..blank(DELIMITERS[0]) };
        let is_single = |line: &Line| matches!(single.cells(&line.text)[..], [cell] if !cell.contains(',') && single.is_value(cell));
        let singles = lines.iter().filter(|line| is_single(line)).count();
        let mut dialect = match (best, lines.iter().position(is_single)) {
            (Some(((count, _), dialect)), _) if count >= singles => dialect,
            (_, Some(first_data)) => Self { first_data, ..single },
            (_, None) => refuse!(
                "has no rows of numbers near its start; save a sample a line, or give the --format of a binary file"
            ),
        };
        dialect.reject_a_bad_first_row(lines)?;
        dialect.first_data += usize::from(dialect.starts_with_names_that_look_like_hex(lines));
        Ok(dialect)
    }

    /// Takes as data the words above the first row that were passed over as names: `x`, `z,z` or a lone `ff`.
    pub fn with_every_word(mut self, lines: &[Line]) -> Self {
        let is_words = |line: &Line| {
            let cells = self.cells(&line.text);
            let has_unknown = cells.iter().any(|cell| Notation::Word(Radix::Hex).is_unknown(cell));
            cells.len() == self.width
                && cells.iter().all(|cell| is_bare_word(cell))
                && (has_unknown || self.width == 1)
        };
        let above = lines[..self.first_data].iter().enumerate().rev().filter(|(_, line)| !line.is_comment());
        if let Some((first, _)) = above.take_while(|(_, line)| is_words(line)).last() {
            self.first_data = first;
        }
        self
    }

    fn is_value(&self, cell: &str) -> bool {
        cell::real(cell).is_some()
            || Prefixed::parse(cell).is_some()
            || (self.has_bare_words && is_bare_word(cell))
    }

    fn holds_data(&self, cells: &[&str]) -> bool {
        let values = cells.iter().filter(|cell| self.is_value(cell)).count();
        values >= 2
            || (values == 1 && cells.iter().any(|cell| !self.is_value(cell) && is_wholly_unknown(cell)))
            || cells.iter().any(|cell| cell::complex(cell).is_some())
    }

    /// The places of the lines that look like data, by their number of cells.
    fn rows_by_width(&self, lines: &[Line]) -> BTreeMap<usize, Vec<usize>> {
        let mut by_width: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (place, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_comment()) {
            let cells = self.cells(&line.text);
            if self.holds_data(&cells)
                && !(by_width.is_empty() && self.is_title(&cells, lines.get(place + 1)))
            {
                by_width.entry(cells.len()).or_default().push(place);
            }
        }
        by_width
    }

    /// Numbers that are no data, though they come first: a title above a row of names, or the
    /// column numbers that pandas writes for names.
    fn is_title(&self, cells: &[&str], next: Option<&Line>) -> bool {
        let Some(next) = next.filter(|next| !next.is_comment()) else { return false };
        let next_cells = self.cells(&next.text);
        let is_name = |cell: &&str| {
            cell.starts_with(char::is_alphabetic) && !self.is_value(cell) && !is_wholly_unknown(cell)
        };
        let names: BTreeSet<_> = next_cells.iter().copied().filter(is_name).collect();
        let names_follow = names.len() > 1 && !next_cells.iter().any(|cell| self.is_value(cell));
        let numbers = cells.strip_prefix(&[""]).unwrap_or(cells);
        let next_has_fractions =
            next_cells.iter().any(|cell| cell.contains(['.', ',']) || cell::complex(cell).is_some());
        names_follow || (counts_from_zero(numbers) && (numbers.len() < cells.len() || next_has_fractions))
    }

    /// A header such as `A,B` above words that are all padded to another length.
    fn starts_with_names_that_look_like_hex(&self, lines: &[Line]) -> bool {
        let mut rows = lines[self.first_data..].iter().filter(|line| !line.is_comment());
        let Some(first) = rows.next().map(|line| self.cells(&line.text)) else { return false };
        let lengths = |cells: &[&str]| cells.iter().map(|cell| cell.len()).collect::<Vec<_>>();
        let others: BTreeSet<_> = rows.map(|line| lengths(&self.cells(&line.text))).collect();
        let is_letters = |cell: &&str| cell.bytes().all(|letter| letter.is_ascii_alphabetic());
        self.has_bare_words
            && first.iter().all(is_letters)
            && others.len() == 1
            && !others.contains(&lengths(&first))
    }

    /// A damaged first row must not pass for a title, which would shift every later one.
    fn reject_a_bad_first_row(&self, lines: &[Line]) -> Result<()> {
        let Some(line) = lines[..self.first_data].iter().rfind(|line| !line.is_comment()) else {
            return Ok(());
        };
        let cells = self.cells(&line.text);
        let is_label = |cell: &&str| {
            cell.starts_with(char::is_alphabetic)
                && cell.len() > 3
                && !cell.contains(|c: char| c.is_ascii_digit())
        };
        let is_number = |cell: &&str| {
            self.is_value(cell) && !cell.chars().all(|c| c.is_ascii_hexdigit() && c.is_alphabetic())
        };
        let is_number_among_marks = |cell: &&str| {
            cell::real(cell.trim_matches(|c: char| !c.is_alphanumeric())).is_some_and(f64::is_finite)
        };
        let has_a_number = cells.len() <= self.width && cells.iter().any(is_number)
            || cells.len() == self.width && cells.iter().all(is_number_among_marks);
        let is_title =
            cells.first().is_some_and(is_label) || self.is_title(&cells, lines.get(self.first_data));
        if is_error_value(&line.text) || (has_a_number && !is_title) {
            refuse!(
                "line {}: {} is not a whole sample; mend it, or start it with # if it is a title",
                line.number,
                quoted(&line.text)
            );
        }
        Ok(())
    }
}

pub(super) fn counts_from_zero(cells: &[&str]) -> bool {
    cells.iter().enumerate().all(|(place, cell)| *cell == place.to_string())
}

/// The delimiter and the radices of a Vivado ILA's `Radix - UNSIGNED,HEX,HEX`.
fn radix_row(line: &str) -> Option<(char, Vec<String>)> {
    let line = line.to_uppercase();
    let (before, after) = line.split_once("RADIX - ")?;
    if !before.is_empty() && !before.ends_with([',', ';', '\t', '|', '"']) {
        return None;
    }
    let names = [before, after].concat();
    let radices = |delimiter| split(&names, delimiter).into_iter().map(str::to_owned).collect::<Vec<_>>();
    let known = |radices: &[String]| radices.iter().filter_map(|name| Notation::from_vivado(name)).count();
    let rows = DELIMITERS.into_iter().map(|delimiter| (delimiter, radices(delimiter)));
    rows.min_by_key(|(_, radices)| Reverse(known(radices))).filter(|(_, radices)| known(radices) > 0)
}

/// The same for the comment that opens each file of a vector set, which holds one hex word a line.
fn vector_file_header(line: &str) -> Option<(char, Vec<String>)> {
    vector_fields(line).map(|_| (',', vec!["HEX".into()]))
}

/// The fields that a vector file's opening comment lists, such as `re signed<12,3>, im signed<12,3>`.
pub(crate) fn vector_fields(line: &str) -> Option<&str> {
    Some(line.strip_prefix("//")?.split_once(" bits, from the top: ")?.1)
}

/// Whether words such as `f3a` come too often, or too far down, to be names.
fn shows_bare_words(lines: &[Line]) -> bool {
    let has_word = |line: &&Line| {
        let is_word = |cell: &str| is_bare_word(cell) && cell::real(cell).is_none();
        let cells =
            || line.text.split(DELIMITERS).map(|cell| cell.trim_matches('"')).filter(|cell| !cell.is_empty());
        !line.is_comment()
            && cells().any(is_word)
            && cells().all(|cell| is_word(cell) || !cell.starts_with(char::is_alphabetic))
    };
    lines.iter().filter(has_word).count() >= 4 || lines.last().as_ref().is_some_and(has_word)
}
