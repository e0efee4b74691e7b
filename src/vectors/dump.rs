//! A port's words from a user's file: a simulator's or a logic analyser's dump, or a stimulus.

use std::path::Path;

use super::word::{Value, read_cell};
use crate::block::{Field, Port};
use crate::error::{Result, refuse};
use crate::files::table::{Column, Gate, Notation, Radix, Table, Valid, listed, name_words};

/// Words in the names of columns that count or mark rows, and hold no data.
const BOOKKEEPING: [&str; 11] =
    ["buffer", "window", "trigger", "time", "cycle", "index", "clk", "clock", "rst", "last", "tlast"];

/// What the user says of the file.
#[derive(Debug, Clone, Default)]
pub(crate) struct DumpLayout {
    /// The one column of whole words, or one for each field.
    pub columns: Vec<String>,
    pub radix: Option<Radix>,
    pub valid: Valid,
}

pub(crate) struct Dump {
    /// Each word's fields in turn.
    pub values: Vec<Value>,
    /// The line of each word.
    pub lines: Vec<u64>,
    /// How the file was read, in words that follow "it was read as".
    pub reading: String,
    pub warnings: Vec<String>,
}

impl Dump {
    pub fn read(path: &Path, port: &Port, layout: &DumpLayout) -> Result<Self> {
        Self::read_table(path, port, layout).map_err(|error| error.within(path.display()))
    }

    /// For a stimulus, where every bit must be known.
    pub fn known_values(&self, path: &Path) -> Result<Vec<i64>> {
        if let Some(place) = self.values.iter().position(Option::is_none) {
            let line = self.lines[place * self.lines.len() / self.values.len()];
            refuse!(
                "{}: line {line}: has X or Z, which the model cannot take; give every bit",
                path.display()
            );
        }
        Ok(self.values.iter().flatten().copied().collect())
    }

    fn read_table(path: &Path, port: &Port, layout: &DumpLayout) -> Result<Self> {
        let is_hex_file = path
            .extension()
            .is_some_and(|name| name.eq_ignore_ascii_case("hex") || name.eq_ignore_ascii_case("mem"));
        let mut table = Table::open(path, layout.radix.or(is_hex_file.then_some(Radix::Hex)))?;
        let columns = data_columns(&table, port, layout)?;
        let shares: Vec<&[Field]> =
            if columns.len() == 1 { vec![port.fields()] } else { port.fields().chunks(1).collect() };
        let evident = || {
            if is_hex_file && columns.len() == 1 {
                Ok(Notation::Word(Radix::Hex))
            } else {
                evident_notation(&columns, &shares)
            }
        };
        let notation = |column: &&Column| column.given_notation(layout.radix).map_or_else(evident, Ok);
        let notations = columns.iter().map(notation).collect::<Result<Vec<_>>>()?;
        let places: Vec<_> = columns.iter().map(|column| column.place).collect();
        let mut gate = Gate::choose(&table, &layout.valid, columns[0])?;
        let rows = gate.description().unwrap_or("every row".into());
        let reading = format!(
            "{} in column(s) {}, taking {rows} from line {}",
            notations[0],
            listed(columns),
            table.first_line
        );

        let mut dump = Self { values: Vec::new(), lines: Vec::new(), reading, warnings: Vec::new() };
        let mut undecided_rows = 0;
        while let Some(row) = table.next_row()? {
            let at_line = |error: crate::Error| error.within(format!("line {}", row.line));
            match gate.admits(&row).map_err(at_line)? {
                Some(true) => (),
                Some(false) => continue,
                None => {
                    undecided_rows += 1;
                    continue;
                }
            }
            for ((&place, &notation), fields) in places.iter().zip(&notations).zip(&shares) {
                read_cell(row.cells[place], notation, fields, &mut dump.values).map_err(at_line)?;
            }
            dump.lines.push(row.line);
        }
        if dump.lines.is_empty() {
            refuse!("holds no word: it was read as {}", dump.reading);
        }
        dump.warnings = gate.warnings();
        dump.warnings.extend(
            (undecided_rows > 0)
                .then(|| format!("{undecided_rows} row(s) where valid is X or Z are left out")),
        );
        Ok(dump)
    }
}

/// One column of whole words, or one for each field in the port's order.
fn data_columns<'a>(table: &'a Table, port: &Port, layout: &DumpLayout) -> Result<Vec<&'a Column>> {
    let fields = port.fields();
    let fits = |columns: &[&Column]| columns.len() == 1 || columns.len() == fields.len();
    let mut columns =
        layout.columns.iter().map(|name| table.find("--columns", name)).collect::<Result<Vec<_>>>()?;
    if columns.is_empty() {
        let marks = Gate::named(table, &layout.valid)?;
        let is_mark = |column: &Column| {
            Gate::is_handshake(column) || marks.iter().any(|mark| mark.place == column.place)
        };
        let is_bookkeeping =
            |column: &Column| column.leaf_words().iter().any(|word| BOOKKEEPING.contains(&word.as_str()));
        columns = table
            .columns
            .iter()
            .filter(|c| !is_mark(c) && !is_bookkeeping(c) && !c.is_bit_of_a_bus())
            .collect();
        if let Some(named) = fields.iter().map(|field| only(&columns, &name_words(field.name()))).collect() {
            columns = named;
        } else if let Some(named) = only(&columns, &name_words(port.name())) {
            columns = vec![named];
        } else if columns.len() > 1 && columns.iter().any(|column| !column.name().is_empty()) {
            // Names that say something else may also say another order.
            columns.clear();
        }
    }
    if !fits(&columns) {
        let names: Vec<_> = fields.iter().map(Field::name).collect();
        refuse!(
            "{} needs one column of whole words, or one for each of {}; choose with --columns from {}",
            port.full_name(),
            names.join(", "),
            listed(&table.columns)
        );
    }
    Ok(columns)
}

/// The column whose name has these words, if there is just one.
fn only<'a>(columns: &[&'a Column], words: &[String]) -> Option<&'a Column> {
    let usual = |word: String| match word.as_str() {
        "i" | "real" => "re".into(),
        "q" | "imag" => "im".into(),
        _ => word,
    };
    let has_words = |column: &&&Column| {
        let own: Vec<_> = column.leaf_words().into_iter().map(usual).collect();
        own.windows(words.len()).any(|part| part == words)
    };
    let mut matching = columns.iter().filter(has_words);
    matching.next().copied().filter(|_| matching.next().is_none())
}

/// What the cells themselves show, given how wide their words are.
fn evident_notation(columns: &[&Column], shares: &[&[Field]]) -> Result<Notation> {
    let widths = shares.iter().map(|fields| fields.iter().map(|field| field.width as usize).sum::<usize>());
    let cells: Vec<(&str, usize)> = columns
        .iter()
        .zip(widths)
        .flat_map(|(column, width)| column.probed.iter().map(move |cell| (cell.as_str(), width)))
        .collect();
    let is_binary =
        |&(cell, width): &(&str, usize)| cell.len() == width && !cell.contains(|c| !"01xXzZuU".contains(c));
    let is_digits = |&(cell, _): &(&str, usize)| !cell.contains(['-', '+', '.', ',']);
    let has_hex_length = |&(cell, width): &(&str, usize)| cell.len() == width.div_ceil(4);
    let has_letter =
        |&(cell, _): &(&str, usize)| cell.contains(|c: char| c.is_ascii_hexdigit() && !c.is_ascii_digit());
    let is_padded = |&(cell, _): &(&str, usize)| cell.len() > 1 && cell.starts_with('0');

    if cells.iter().all(is_binary) {
        return Ok(Notation::Word(Radix::Bin));
    }
    if !cells.iter().all(is_digits) {
        return Ok(Notation::Number);
    }
    let all_have_hex_length = cells.iter().all(has_hex_length);
    if cells.iter().any(has_letter) || (all_have_hex_length && cells.iter().any(is_padded)) {
        return Ok(Notation::Word(Radix::Hex));
    }
    // A bare column of a multi-field word is a bus, whose digits could be either.
    let is_bus = shares[0].len() > 1;
    if let Some((example, _)) =
        cells.iter().find(|(cell, _)| cell.len() > 1).filter(|_| all_have_hex_length && is_bus)
    {
        refuse!("its words, such as {example}, could be hex or decimal; give --radix hex or --radix dec");
    }
    // With no sign anywhere, a number past a signed field's top is its bits.
    let is_past_top = |(column, fields): (&&Column, &&[Field])| {
        column.probed.iter().any(|cell| cell.parse().is_ok_and(|value: i64| value > *fields[0].range().end()))
    };
    let are_bits = shares[0].len() > 1
        || (columns.iter().any(|column| column.bits.is_some())
            && columns.iter().zip(shares).any(is_past_top));
    Ok(if are_bits { Notation::Word(Radix::Dec) } else { Notation::Number })
}
