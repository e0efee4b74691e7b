//! Decides which columns hold I and Q, and reads them.

use num_complex::Complex64;

use super::dialect::Dialect;
use crate::error::{Result, input_error, refuse};
use crate::files::table::cell;
use crate::files::table::lines::Line;

const I_NAMES: [&str; 6] = ["i", "re", "real", "inphase", "idata", "datai"];
const Q_NAMES: [&str; 7] = ["q", "im", "imag", "imaginary", "quadrature", "qdata", "dataq"];
const REMEDY: &str = "name the I and Q columns with --columns, such as --columns 2,3";

pub(super) enum Columns {
    Pair([Column; 2]),
    Complex(usize),
}

pub(super) struct Column {
    place: usize,
    /// The radix and width of a bus that is shown without a sign.
    bus: Option<(u32, u32)>,
}

impl Columns {
    pub fn choose(dialect: &Dialect, lines: &[Line], wanted: Option<&[String; 2]>) -> Result<Self> {
        let (titles, data) = lines.split_at(dialect.first_data);
        let rows: Vec<_> = data
            .iter()
            .filter(|line| !line.is_comment())
            .map(|line| dialect.cells(&line.text))
            .filter(|row| row.len() == dialect.width)
            .collect();
        let Some(first_row) = rows.first() else { refuse!("has a header but no samples") };
        // The nearest first. A row of units may stand between the names and the data.
        let mut headers: Vec<_> = titles
            .iter()
            .rev()
            .map(|line| dialect.cells(line.text.trim_start_matches(['#', '%', '/', ' '])))
            .collect();
        headers.retain(|names| names.len() == dialect.width);

        let places = if let Some(wanted) = wanted {
            [by_choice(&wanted[0], &headers, dialect.width)?, by_choice(&wanted[1], &headers, dialect.width)?]
        } else {
            let complex: Vec<_> = (0..dialect.width)
                .filter(|&place| rows.iter().take(20).any(|row| cell::complex(row[place]).is_some()))
                .collect();
            match complex[..] {
                [place] => return Ok(Self::Complex(place)),
                [] => by_name(&headers)?.map_or_else(|| by_position(&rows), Ok)?,
                _ => refuse!(
                    "has {} complex columns, which is multi-channel data; save one channel alone",
                    complex.len()
                ),
            }
        };
        if places[0] == places[1] {
            refuse!("--columns names the same column twice; give I's and then Q's");
        }
        reject_grouped_thousands(rows.iter().flat_map(|row| places.map(|place| row[place])))?;
        let column = |place: usize| {
            let radix = match dialect.radixes.get(place).map(String::as_str) {
                Some("HEX") => 16,
                Some("UNSIGNED") => 10,
                Some("OCTAL") => 8,
                Some("BINARY") => 2,
                _ if first_row[place].starts_with("0x") => 16,
                _ => return Ok(Column { place, bus: None }),
            };
            match headers.iter().find_map(|names| bus_width(names[place])) {
                Some(width) => Ok(Column { place, bus: Some((radix, width)) }),
                None => refuse!(
                    "column {} has no sign, and no width such as [11:0] in its name; export it as signed decimal",
                    place + 1
                ),
            }
        };
        Ok(Self::Pair([column(places[0])?, column(places[1])?]))
    }

    pub fn sample(&self, dialect: &Dialect, line: &str) -> Result<Complex64> {
        let cells = dialect.cells(line);
        let unreadable = |text: &str| {
            input_error!("{text:?} is not a number; mend the line, or start it with # if it is no sample")
        };
        if cells.len() != dialect.width {
            refuse!(
                "{line:?} has {} cell(s) where the other rows have {}; mend it, or start it with # if it is no sample",
                cells.len(),
                dialect.width
            );
        }
        let read = |Column { place, bus }: &Column| {
            let text = cells[*place];
            bus.map_or_else(|| cell::real(text), |(radix, width)| cell::bus(text, radix, width))
                .ok_or_else(|| unreadable(text))
        };
        let sample = match self {
            Self::Pair([i, q]) => Complex64::new(read(i)?, read(q)?),
            Self::Complex(place) => cell::complex(cells[*place])
                .or(cell::real(cells[*place]).map(Complex64::from))
                .ok_or_else(|| unreadable(cells[*place]))?,
        };
        if !sample.is_finite() {
            refuse!("{line:?} holds NaN or an infinity; mend the data");
        }
        Ok(sample)
    }
}

fn by_choice(wanted: &str, headers: &[Vec<&str>], width: usize) -> Result<usize> {
    let is_named = |name: &&str| name.eq_ignore_ascii_case(wanted) || name.split('[').next() == Some(wanted);
    let numbered =
        wanted.parse::<usize>().ok().filter(|number| (1..=width).contains(number)).map(|number| number - 1);
    numbered.or_else(|| headers.iter().find_map(|names| names.iter().position(is_named))).ok_or_else(|| {
        let names = headers.last().map_or(String::new(), |names| format!(", or one of {names:?}"));
        input_error!("--columns: there is no column {wanted:?}; give a number from 1 to {width}{names}")
    })
}

pub(super) fn names_i_and_q(cells: &[&str]) -> bool {
    matches!(by_name(&[cells.to_vec()]), Ok(Some(_)))
}

/// A name such as `I`, `adc_q[11:0]`, `Real (V)` or `I0`.
fn by_name(headers: &[Vec<&str>]) -> Result<Option<[usize; 2]>> {
    for names in headers {
        let matching = |known: &[&str]| -> Vec<usize> {
            let has_word = |name: &str| {
                name.to_lowercase()
                    .replace("in-phase", "i")
                    .split(|c: char| !c.is_alphabetic())
                    .any(|word| known.contains(&word))
            };
            (0..names.len()).filter(|&place| has_word(names[place])).collect()
        };
        match (&matching(&I_NAMES)[..], &matching(&Q_NAMES)[..]) {
            (&[i], &[q]) if i != q => return Ok(Some([i, q])),
            ([_, _, ..], [_, ..]) | ([_], [_, _, ..]) => refuse!(
                "has several I or Q columns ({names:?}), which looks like multi-channel data; {REMEDY}"
            ),
            _ => (),
        }
    }
    Ok(None)
}

/// The two columns of numbers that are not a time or an index.
fn by_position(rows: &[Vec<&str>]) -> Result<[usize; 2]> {
    let is_signal = |&place: &usize| {
        let values: Vec<_> = rows.iter().filter_map(|row| cell::real(row[place])).collect();
        let rises = values.len() > 8 && values.is_sorted() && values[0] < values[values.len() - 1];
        cell::is_number(rows[0][place]) && !rises
    };
    match (0..rows[0].len()).filter(is_signal).collect::<Vec<_>>()[..] {
        [i, q] => Ok([i, q]),
        [] | [_] => refuse!(
            "has one column of samples beside a time or an index, so it is real-valued; save I and Q as two columns"
        ),
        ref more => {
            refuse!("has {} columns of samples, which looks like multi-channel data; {REMEDY}", more.len())
        }
    }
}

fn bus_width(name: &str) -> Option<u32> {
    let (top, bottom) = name.rsplit_once('[')?.1.trim_end_matches(']').split_once(':')?;
    top.parse::<u32>()
        .ok()?
        .abs_diff(bottom.parse().ok()?)
        .checked_add(1)
        .filter(|width| (2..=52).contains(width))
}

/// Whole numbers such as 987 beside 1,234 and never 0,123: the mark may be of thousands or of decimals.
fn reject_grouped_thousands<'a>(cells: impl Iterator<Item = &'a str>) -> Result<()> {
    let (marked, whole): (Vec<_>, Vec<_>) = cells.partition(|cell| cell.contains([',', '.']));
    if !marked.is_empty()
        && marked.iter().all(|cell| cell::may_be_grouped(cell))
        && whole.iter().any(|cell| cell.len() >= 3)
    {
        refuse!(
            "{:?} could be a decimal or have a thousands separator; save the numbers without thousands separators",
            marked[0]
        );
    }
    Ok(())
}
