//! A port's words from a user's file: a simulator's or a logic analyser's dump, or a stimulus.

use std::path::Path;

use super::digits::Digits;
use super::word::{Value, read_cell};
use crate::blocks::common::{Field, Port};
use crate::error::{Result, refuse};
use crate::files::table::{Column, Gate, Notation, Radix, Table, Valid, listed, name_words, vector_fields};

/// Words in the names of columns that count or mark rows, and hold no data.
const BOOKKEEPING: [&str; 11] =
    ["buffer", "window", "trigger", "time", "cycle", "index", "clk", "clock", "rst", "last", "tlast"];

const USUAL_NAMES: [&str; 8] = ["data", "tdata", "valid", "tvalid", "radix", "value", "word", "real"];

/// What a file is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// A number past a signed field's top is the field's bits, printed without a sign.
    Dump,
    /// Such a number is a mistake.
    Stimulus,
}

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
    /// The first line where a handshake is X or Z, after a word and before a known handshake. A word may have moved there.
    pub unknown_handshake: Option<u64>,
    /// The lines just above the data that name no column, the nearest first.
    strange_lines: Vec<u64>,
    nearest_is_like_a_word: bool,
}

impl Dump {
    pub fn read(path: &Path, port: &Port, layout: &DumpLayout, purpose: Purpose) -> Result<Self> {
        Self::read_table(path, port, layout, purpose).map_err(|error| error.within(path.display()))
    }

    /// The lines above the data that are more likely words than titles, if the data begins at the set's word
    /// `offset`. Simulators have many ways to print a word that nothing drives.
    pub fn unreadable_words(&self, offset: usize) -> &[u64] {
        let begins_the_set = offset <= self.strange_lines.len();
        let count = if begins_the_set { offset } else { usize::from(self.nearest_is_like_a_word) };
        &self.strange_lines[..count.min(self.strange_lines.len())]
    }

    /// For a stimulus, where every bit must be known.
    pub fn known_values(&self, path: &Path) -> Result<Vec<i64>> {
        if let Some(line) = self.unknown_handshake {
            refuse!("{}: line {line}: valid or ready is X or Z; make it 0 or 1", path.display());
        }
        if let Some(place) = self.values.iter().position(Option::is_none) {
            let line = self.lines[place * self.lines.len() / self.values.len()];
            refuse!(
                "{}: line {line}: has X or Z, which the model cannot take; give every bit",
                path.display()
            );
        }
        Ok(self.values.iter().flatten().copied().collect())
    }

    /// Goes through the file twice, since only the rows that count can show the radix.
    fn read_table(path: &Path, port: &Port, layout: &DumpLayout, purpose: Purpose) -> Result<Self> {
        let is_hex_file = path
            .extension()
            .is_some_and(|name| name.eq_ignore_ascii_case("hex") || name.eq_ignore_ascii_case("mem"));
        let open = || Table::open_dump(path, layout.radix.or(is_hex_file.then_some(Radix::Hex)));
        let table = open()?;
        check_header(&table, port)?;
        let columns = data_columns(&table, port, layout)?;
        let shares: Vec<&[Field]> =
            if columns.len() == 1 { vec![port.fields()] } else { port.fields().chunks(1).collect() };
        let cells = Cells { table: &table, columns: &columns, layout };

        let mut digits = Digits::default();
        cells.visit(open()?, |_, place, cell| {
            digits.see(cell, shares[place]);
            Ok(())
        })?;
        let is_bus = shares[0].len() > 1;
        let notation = |column: &&Column| match column
            .given_notation(layout.radix)
            .map_or_else(|| digits.notation(is_bus, is_hex_file), Ok)?
        {
            Notation::Number
                if !is_bus
                    && digits.are_unsigned()
                    && (purpose == Purpose::Dump || column.bits.is_some()) =>
            {
                Ok(Notation::Word(Radix::Dec))
            }
            notation => Ok(notation),
        };
        let notations = columns.iter().map(notation).collect::<Result<Vec<_>>>()?;
        if notations[0] == Notation::Word(Radix::Hex) && digits.end_in_mid_word() {
            refuse!(
                "its last word has fewer digits than all the others, as if the file were cut off; mend that line"
            );
        }

        let (mut values, mut lines) = (Vec::new(), Vec::new());
        let Rows { description: rows, warnings, unknown_handshake } =
            cells.visit(open()?, |line, place, cell| {
                lines.extend((place == 0).then_some(line));
                read_cell(cell, notations[place], shares[place], &mut values)
            })?;
        let reading = format!(
            "{} in column(s) {}, taking {rows} from line {}",
            notations[0],
            listed(columns),
            table.first_line
        );
        if lines.is_empty() {
            refuse!("holds no word: it was read as {reading}");
        }
        let strange = table.headings.iter().take_while(|(_, text)| !names_a_column(text, port, layout));
        let strange_lines = strange.map(|&(line, _)| line).collect();
        let nearest_is_like_a_word = table.heading_is_like_a_word;
        Ok(Self {
            values,
            lines,
            reading,
            warnings,
            unknown_handshake,
            strange_lines,
            nearest_is_like_a_word,
        })
    }
}

/// The cells of a table that hold a port's words.
struct Cells<'a> {
    table: &'a Table,
    columns: &'a [&'a Column],
    layout: &'a DumpLayout,
}

/// Which rows of a table counted.
struct Rows {
    description: String,
    /// What the user should know of the others.
    warnings: Vec<String>,
    unknown_handshake: Option<u64>,
}

impl Cells<'_> {
    /// Hands `each` every such cell of `rows`, with its line and its column's place among ours.
    fn visit(&self, mut rows: Table, mut each: impl FnMut(u64, usize, &str) -> Result<()>) -> Result<Rows> {
        let mut gate = Gate::choose(self.table, &self.layout.valid, self.columns[0])?;
        let mut undecided = 0;
        // Before reset, and where an analyser pads its capture, an unknown handshake is usual.
        let (mut has_begun, mut unknown_since, mut unknown_handshake) = (false, None, None);
        while let Some(row) = rows.next_row()? {
            let at_line = |error: crate::Error| error.within(format!("line {}", row.line));
            let counts = gate.admits(&row).map_err(at_line)?;
            match counts {
                Some(moves) => (has_begun, unknown_handshake) = (has_begun || moves, unknown_since),
                None => unknown_since = unknown_since.or(has_begun.then_some(row.line)),
            }
            match counts {
                Some(true) => {
                    for (place, column) in self.columns.iter().enumerate() {
                        each(row.line, place, row.cells[column.place]).map_err(at_line)?;
                    }
                }
                Some(false) => (),
                None => undecided += 1,
            }
        }
        let mut warnings = gate.warnings();
        warnings.extend(
            (undecided > 0).then(|| format!("{undecided} row(s) where valid is X or Z are left out")),
        );
        Ok(Rows {
            description: gate.description().unwrap_or("every row".into()),
            warnings,
            unknown_handshake,
        })
    }
}

fn names_a_column(heading: &str, port: &Port, layout: &DumpLayout) -> bool {
    let own = port.fields().iter().map(Field::name).chain([port.name()]);
    let given = layout.columns.iter().map(String::as_str);
    let known: Vec<_> = own.chain(given).chain(BOOKKEEPING).chain(USUAL_NAMES).flat_map(name_words).collect();
    let is_a_name = |word: &String| word.parse::<u64>().is_err() && known.contains(word);
    name_words(heading).iter().any(is_a_name)
}

/// A vector set's own file states its fields. With other formats, its words would be cut in the wrong places.
fn check_header(table: &Table, port: &Port) -> Result<()> {
    let Some(stated) = table.titles.iter().find_map(|title| vector_fields(title)) else { return Ok(()) };
    let own = port.fields().iter().map(Field::to_string).collect::<Vec<_>>().join(", ");
    let formats = |fields: &str| fields.split(' ').skip(1).step_by(2).collect::<String>();
    if formats(stated) != formats(&own) {
        refuse!(
            "its words are {stated}, but those of {} are {own}; use the config that it was made with",
            port.full_name()
        );
    }
    Ok(())
}

/// One column of whole words, or one for each field in the port's order.
fn data_columns<'a>(table: &'a Table, port: &Port, layout: &DumpLayout) -> Result<Vec<&'a Column>> {
    let fields = port.fields();
    let fits = |columns: &[&Column]| columns.len() == 1 || columns.len() == fields.len();
    let mut columns =
        layout.columns.iter().map(|name| table.find("--columns", name)).collect::<Result<Vec<_>>>()?;
    if columns.is_empty() {
        let is_stray_bit = |column: &Column| column.is_bit_of_a_bus() && port.width() > 1;
        let marks = Gate::named(table, &layout.valid)?;
        let is_mark = |column: &Column| {
            Gate::is_handshake(column) || marks.iter().any(|mark| mark.place == column.place)
        };
        let is_bookkeeping =
            |column: &Column| column.leaf_words().iter().any(|word| BOOKKEEPING.contains(&word.as_str()));
        columns = table
            .columns
            .iter()
            .filter(|c| !c.is_text && !is_mark(c) && !is_bookkeeping(c) && !is_stray_bit(c))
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
