//! Finds a file's delimiter, and where its data begins.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::error::{Result, refuse};
use crate::files::is_error_value;
use crate::files::table::cell;
use crate::files::table::lines::Line;

/// The first wins a tie: `1,5;2,5` has semicolons. A space stands for any run of white space.
const DELIMITERS: [char; 5] = [';', '\t', '|', ',', ' '];

pub(super) struct Dialect {
    delimiter: char,
    /// Cells in a row of data.
    pub width: usize,
    /// Among the probed lines.
    pub first_data: usize,
    /// A Vivado ILA's row of radixes, if there is one.
    pub radixes: Vec<String>,
}

/// Delimiters between quotes do not count, and empty cells at the end are dropped.
fn split(line: &str, delimiter: char) -> Vec<&str> {
    let mut quoted = false;
    let is_delimiter = |c: char| {
        quoted ^= c == '"';
        !quoted && (c == delimiter || (delimiter == ' ' && c.is_whitespace()))
    };
    let mut cells: Vec<_> =
        line.split(is_delimiter).map(|cell| cell.trim().trim_matches(['"', '\'']).trim()).collect();
    if delimiter == ' ' {
        cells.retain(|cell| !cell.is_empty());
    }
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

fn holds_a_sample(cells: &[&str]) -> bool {
    cells.iter().filter(|cell| cell::is_number(cell)).count() >= 2
        || cells.iter().any(|cell| cell::complex(cell).is_some())
}

/// Numbers that are no sample, though they come first: a title above a row of names, or the
/// column numbers that pandas writes for names.
fn is_title(cells: &[&str], next: Option<&Line>, delimiter: char, is_first: bool) -> bool {
    let Some(next) = next.filter(|next| is_first && !next.is_comment()) else { return false };
    let next_cells = split(&next.text, delimiter);
    let names_follow = next_cells.len() > 1 && super::columns::names_i_and_q(&next_cells);
    let numbers = cells.strip_prefix(&[""]).unwrap_or(cells);
    let counts_from_zero = numbers.iter().enumerate().all(|(place, cell)| *cell == place.to_string());
    let next_has_fractions = next_cells.iter().any(|cell| cell.contains(['.', ',']));
    names_follow || (counts_from_zero && (numbers.len() < cells.len() || next_has_fractions))
}

impl Dialect {
    pub fn cells<'a>(&self, line: &'a str) -> Vec<&'a str> {
        split(line, self.delimiter)
    }

    /// Takes the delimiter and the width under which most lines look like samples, and then most cells like numbers.
    pub fn detect(lines: &[Line]) -> Result<Self> {
        if let Some(place) = lines.iter().position(|line| line.text.starts_with("Radix - ")) {
            let radixes: Vec<_> =
                split(&lines[place].text["Radix - ".len()..], ',').into_iter().map(str::to_owned).collect();
            return Ok(Self { delimiter: ',', width: radixes.len(), first_data: place + 1, radixes });
        }
        let mut best: Option<((usize, Reverse<usize>), Self)> = None;
        for delimiter in DELIMITERS {
            let mut by_width: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for (place, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_comment()) {
                let cells = split(&line.text, delimiter);
                if holds_a_sample(&cells)
                    && !is_title(&cells, lines.get(place + 1), delimiter, by_width.is_empty())
                {
                    by_width.entry(cells.len()).or_default().push(place);
                }
            }
            for (width, places) in by_width {
                let unreadable = split(&lines[places[0]].text, delimiter)
                    .iter()
                    .filter(|cell| !cell::is_number(cell))
                    .count();
                let fit = (places.len(), Reverse(unreadable));
                if best.as_ref().is_none_or(|(best_fit, _)| fit > *best_fit) {
                    best = Some((fit, Self { delimiter, width, first_data: places[0], radixes: Vec::new() }));
                }
            }
        }
        let single_numbers =
            lines.iter().filter(|line| !line.text.contains(',') && cell::is_number(&line.text)).count();
        match best {
            Some(((count, _), dialect)) if count >= single_numbers => {
                dialect.reject_a_bad_first_row(lines).map(|()| dialect)
            }
            _ if single_numbers > 0 => {
                refuse!("has one column of numbers, so it is real-valued; save I and Q as two columns")
            }
            _ => refuse!(
                "has no rows of I and Q numbers near its start; save two columns of decimal numbers, or give the --format of a binary file"
            ),
        }
    }

    /// A damaged first sample must not pass for a title, which would shift every frame.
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
        let has_a_number = cells.len() <= self.width && cells.iter().any(|cell| cell::is_number(cell));
        let is_title = cells.first().is_some_and(is_label)
            || is_title(&cells, lines.get(self.first_data), self.delimiter, true);
        if is_error_value(&line.text) || (has_a_number && !is_title) {
            refuse!(
                "line {}: {:?} is not a whole sample; mend it, or start it with # if it is a title",
                line.number,
                line.text
            );
        }
        Ok(())
    }
}
