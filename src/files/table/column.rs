//! What a table's header and first rows say of one column.

use super::cell;
use super::radix::{Notation, Prefixed, Radix, is_bare_word, is_wholly_unknown};
use crate::error::{Result, quoted, refuse};

pub(crate) struct Column {
    /// From 0.
    pub place: usize,
    /// Its cell in each header, the nearest first. A row of units may stand between the names and the data.
    pub titles: Vec<String>,
    /// The width of a bus, from a name such as `adc_i[11:0]` or a value such as `12'h04b`.
    pub bits: Option<u32>,
    /// Its cells in the first rows, less the unknown ones.
    pub probed: Vec<String>,
    /// Whether it is an ASCII probe, which holds no number.
    pub is_text: bool,
    /// By a row of radices, or by its values' prefixes.
    stated: Option<Notation>,
}

impl Column {
    pub(super) fn new(place: usize, headers: &[Vec<&str>], radix: Option<&str>, rows: &[Vec<&str>]) -> Self {
        let titles: Vec<_> = headers.iter().map(|names| names[place].to_owned()).collect();
        let probed: Vec<_> = rows
            .iter()
            .map(|row| row[place])
            .filter(|cell| !is_wholly_unknown(cell))
            .map(str::to_owned)
            .collect();
        let prefixed: Vec<_> = probed.iter().filter_map(|cell| Prefixed::parse(cell)).collect();
        // A few hex words look prefixed by chance, such as 0b1.
        let prefix = prefixed.first().filter(|_| 2 * prefixed.len() > probed.len());
        let bits = titles.iter().find_map(|title| bus_width(title)).or(prefix.and_then(|word| word.bits));
        let stated = radix.and_then(Notation::from_vivado).or(prefix.map(|word| Notation::Word(word.radix)));
        Self { place, titles, bits, probed, is_text: radix == Some("ASCII"), stated }
    }

    /// The longest title, since units are short.
    pub fn name(&self) -> &str {
        self.titles.iter().rev().max_by_key(|title| title.len()).map_or("", String::as_str)
    }

    pub(super) fn has_title(&self, wanted: &str) -> bool {
        self.titles.iter().any(|title| title.eq_ignore_ascii_case(wanted))
    }

    /// Whether `wanted` is its name without the bit range, or without the path too.
    pub(super) fn is_called(&self, wanted: &str) -> bool {
        self.titles.iter().any(|title| {
            let unranged = without_range(title);
            unranged.eq_ignore_ascii_case(wanted) || leaf(unranged).eq_ignore_ascii_case(wanted)
        })
    }

    /// The words of its name, without the path through the design or the bit range.
    pub fn leaf_words(&self) -> Vec<String> {
        name_words(leaf(without_range(self.name())))
    }

    /// Whether it never holds anything but 0 or 1.
    pub fn is_flag(&self) -> bool {
        self.bits.is_none_or(|bits| bits == 1) && self.probed.iter().all(|cell| flag(cell).is_some())
    }

    /// SignalTap follows a bus with a column for each bit, such as `adc_i[3]`.
    pub fn is_bit_of_a_bus(&self) -> bool {
        self.name().ends_with(']') && self.is_flag()
    }

    /// How it is written: as the user says, as the file says, or as its cells and its `peers`' show.
    pub fn notation(&self, radix: Option<Radix>, peers: &[&Self]) -> Result<Notation> {
        self.given_notation(radix).map_or_else(|| self.evident_notation(peers), Ok)
    }

    /// As the user or the file says, if either does.
    pub fn given_notation(&self, radix: Option<Radix>) -> Option<Notation> {
        match (radix, self.stated) {
            (None, stated) | (Some(Radix::Dec), stated @ Some(Notation::Word(Radix::Dec))) => stated,
            (Some(Radix::Dec), _) => Some(Notation::Number),
            (Some(radix), _) => Some(Notation::Word(radix)),
        }
    }

    fn evident_notation(&self, peers: &[&Self]) -> Result<Notation> {
        let cells: Vec<_> =
            peers.iter().filter(|peer| peer.stated.is_none()).flat_map(|peer| &peer.probed).collect();
        let longest = cells.iter().map(|cell| cell.len()).max().unwrap_or(0);
        if longest >= 4 && cells.iter().all(|cell| cell.bytes().all(|digit| b"01xXzZuU".contains(&digit))) {
            if self.bits == Some(longest as u32) {
                return Ok(Notation::Word(Radix::Bin));
            }
            // Zeros alone are an idle bus in any radix.
            if let Some(example) = cells.iter().find(|cell| cell.len() >= 4 && cell.contains('1')) {
                refuse!(
                    "column {self} has only the digits 0 and 1, as in {}; give --radix bin, hex or dec",
                    quoted(example)
                );
            }
        }
        Ok(if look_like_hex(&cells) { Notation::Word(Radix::Hex) } else { Notation::Number })
    }

    /// Its first rows' values, near enough to judge their trend. Empty unless it starts with a value.
    pub fn rough_values(&self, radix: Option<Radix>) -> Vec<f64> {
        let notation = self.notation(radix, &[self]).unwrap_or(Notation::Number);
        let value = |cell: &String| match notation {
            Notation::Number => cell::real(cell),
            Notation::Word(radix) => radix.digits(cell).chars().try_fold(0.0, |value, digit| {
                Some(value * f64::from(radix.base()) + f64::from(digit.to_digit(radix.base())?))
            }),
        };
        if self.probed.first().is_some_and(|first| value(first).is_none() && !notation.is_unknown(first)) {
            return Vec::new();
        }
        self.probed.iter().filter_map(value).collect()
    }
}

/// Its number from 1, and its name if it has one.
impl std::fmt::Display for Column {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.name() {
            "" => write!(f, "{}", self.place + 1),
            name => write!(f, "{} ({})", self.place + 1, quoted(name)),
        }
    }
}

pub(crate) fn listed<'a>(columns: impl IntoIterator<Item = &'a Column>) -> String {
    columns.into_iter().map(Column::to_string).collect::<Vec<_>>().join(", ")
}

/// One damaged cell neither makes hex of decimals, as `12a` might, nor the reverse.
fn look_like_hex(cells: &[&String]) -> bool {
    let words: Vec<_> = cells.iter().filter(|cell| is_bare_word(cell)).collect();
    let lettered = words.iter().filter(|word| cell::real(word).is_none()).count();
    let is_padded = words.iter().all(|word| word.len() == words[0].len())
        && words.iter().any(|word| word.starts_with('0'));
    let has_letters = if is_padded { lettered >= 1 } else { lettered >= 2 && 10 * lettered >= words.len() };
    has_letters && 50 * words.len() >= 49 * cells.len()
}

/// The value of a one-bit signal.
pub(super) fn flag(cell: &str) -> Option<bool> {
    let digits = Prefixed::parse(cell).map_or(cell, |word| word.radix.digits(cell));
    match cell::real(digits) {
        Some(0.0) => Some(false),
        Some(1.0) => Some(true),
        _ => cell.to_lowercase().parse().ok(),
    }
}

/// The lower-case words and numbers in a name such as `rx_dataI0`.
pub(crate) fn name_words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in name.chars() {
        if (previous.is_lowercase() && letter.is_uppercase()) || previous.is_numeric() != letter.is_numeric()
        {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        previous = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

fn without_range(title: &str) -> &str {
    title.rsplit_once('[').filter(|_| title.ends_with(']')).map_or(title, |(name, _)| name.trim_end())
}

fn leaf(name: &str) -> &str {
    name.rsplit(['/', '|', '.']).next().unwrap_or(name)
}

/// Verilog's `[11:0]`, or SignalTap's `[11..0]`.
fn bus_width(title: &str) -> Option<u32> {
    let range = title.rsplit_once('[')?.1.trim_end_matches(']');
    let (top, bottom) = range.split_once(':').or(range.split_once(".."))?;
    top.parse::<u32>().ok()?.abs_diff(bottom.parse().ok()?).checked_add(1)
}
