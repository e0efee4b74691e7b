//! A port's words from a table of text.

use super::digits::Digits;
use super::{Dump, DumpLayout, Handshakes, Purpose, Reading, Request};
use crate::blocks::common::{Field, Port};
use crate::error::{Result, refuse};
use crate::files::table::{Column, Gate, Notation, Radix, Table, listed, name_words, vector_fields};
use crate::vectors::word::Bus;

/// Words in the names of columns that count or mark rows, and hold no data.
const BOOKKEEPING: [&str; 12] = [
    "buffer", "window", "trigger", "time", "delta", "cycle", "index", "clk", "clock", "rst", "last", "tlast",
];

const USUAL_NAMES: [&str; 8] = ["data", "tdata", "valid", "tvalid", "radix", "value", "word", "real"];

pub(super) fn read(request: &Request, purpose: Purpose) -> Result<(Dump, Reading)> {
    let Request { port, layout, .. } = *request;
    if layout.clock.is_some() || layout.reset.is_some() {
        refuse!("is a table, but --clock and --reset are for VCD and FST; choose its rows with --valid");
    }
    let table = open(request)?;
    check_header(&table, port)?;
    let columns = data_columns(&table, port, layout)?;
    let cells = Cells { request, table: &table, columns: &columns, purpose };

    let plain = cells.read(&layout.buses(port, columns.len()), None);
    let mut padded = layout.padded_buses(port, columns.len());
    let (mut dump, reading) = plain
        .or_else(|error| padded.find_map(|(unit, bus)| cells.read(&[bus], Some(unit)).ok()).ok_or(error))?;
    let strange = table.headings.iter().take_while(|(_, text)| !names_a_column(text, port, layout));
    dump.strange_lines = strange.map(|&(line, _)| line).collect();
    dump.nearest_is_like_a_word = table.heading_is_like_a_word;
    Ok((dump, reading))
}

fn open(request: &Request) -> Result<Table> {
    Table::open_dump(request.file.path(), request.layout.radix.or(is_hex_file(request).then_some(Radix::Hex)))
}

fn is_hex_file(request: &Request) -> bool {
    let extension = request.file.name().extension();
    extension.is_some_and(|name| name.eq_ignore_ascii_case("hex") || name.eq_ignore_ascii_case("mem"))
}

/// The cells of a table that hold a port's words.
struct Cells<'a> {
    request: &'a Request<'a>,
    table: &'a Table,
    columns: &'a [&'a Column],
    purpose: Purpose,
}

/// Which rows of a table counted.
struct Rows {
    description: String,
    /// What the user should know of the others.
    warnings: Vec<String>,
    handshakes: Handshakes,
}

impl Cells<'_> {
    /// `buses` has what each column holds.
    fn read(&self, buses: &[Bus], padded_to: Option<u32>) -> Result<(Dump, Reading)> {
        let Request { port, layout, most_words, .. } = *self.request;
        let notations = self.notations(buses)?;
        let mut dump = Dump::default();
        let Rows { description: rows, warnings, handshakes } = self.visit(|line, place, cell| {
            buses[place].read_cell(cell, notations[place], &mut dump.values)?;
            if place == buses.len() - 1 {
                dump.end_word(line, port, most_words);
            }
            Ok(())
        })?;
        let description = format!(
            "{} in column(s) {}{}, taking {rows} from line {}",
            notations[0],
            listed(self.columns.iter().copied()),
            layout.describe_bus(padded_to),
            self.table.first_line
        );
        if dump.places.is_empty() {
            refuse!("holds no word: it was read as {description}");
        }
        Ok((Dump { handshakes, ..dump }, Reading { description, warnings }))
    }

    /// Takes a pass of its own through the file, since only the rows that count can show the radix.
    fn notations(&self, buses: &[Bus]) -> Result<Vec<Notation>> {
        let mut digits = Digits::default();
        self.visit(|_, place, cell| {
            digits.see(cell, &buses[place]);
            Ok(())
        })?;
        let is_bus = buses[0].fields.len() > 1;
        let notation = |column: &&Column| {
            let given = column.given_notation(self.request.layout.radix);
            let notation = given.map_or_else(|| digits.notation(is_bus, is_hex_file(self.request)), Ok)?;
            let may_be_bits = self.purpose == Purpose::Dump || column.bits.is_some();
            let are_bits = notation == Notation::Number && !is_bus && digits.are_unsigned() && may_be_bits;
            Ok(if are_bits { Notation::Word(Radix::Dec) } else { notation })
        };
        let notations = self.columns.iter().map(notation).collect::<Result<Vec<_>>>()?;
        if notations[0] == Notation::Word(Radix::Hex) && digits.end_in_mid_word() {
            refuse!(
                "its last word has fewer digits than all the others, as if the file were cut off; mend that line"
            );
        }
        Ok(notations)
    }

    /// Hands `each` every such cell, with its line and its column's place among ours.
    fn visit(&self, mut each: impl FnMut(u64, usize, &str) -> Result<()>) -> Result<Rows> {
        let mut rows = open(self.request)?;
        let mut gate = Gate::choose(self.table, &self.request.layout.valid, self.columns[0])?;
        let mut handshakes = Handshakes::default();
        let mut undecided = 0;
        while let Some(row) = rows.next_row()? {
            let at_line = |error: crate::Error| error.within(format!("line {}", row.line));
            let counts = gate.admits(&row).map_err(at_line)?;
            handshakes.see(row.line, counts);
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
        Ok(Rows { description: gate.description().unwrap_or("every row".into()), warnings, handshakes })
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
