//! Which rows count, in a table that has a row for every clock cycle.

use super::column::{Column, flag, listed, name_words};
use super::dialect::GAP;
use super::radix::{Notation, Radix};
use super::{Row, Table};
use crate::error::{Result, quoted, refuse};

/// Words of a handshake signal's name that tie it to no bus in particular.
const NEUTRAL_WORDS: [&str; 7] = ["t", "i", "in", "data", "sample", "iq", "is"];

/// The user's choice of rows.
#[derive(Debug, Clone, Default)]
pub(crate) enum Valid {
    /// Those that the data's own valid column marks, if it has one.
    #[default]
    ByName,
    EveryRow,
    /// Those where all of these columns are 1.
    Columns(Vec<String>),
}

struct Flag {
    place: usize,
    label: String,
    rows_at_zero: u64,
}

impl Flag {
    fn of(column: &Column) -> Self {
        Self { place: column.place, label: column.to_string(), rows_at_zero: 0 }
    }
}

pub(crate) struct Gate {
    required: Vec<Flag>,
    /// Valid columns that seem to belong to another bus.
    ignored: Vec<Flag>,
    chosen_by_name: bool,
    /// The column that is 1 in rows which hold no capture.
    gap: Option<usize>,
}

impl Gate {
    /// The columns that the user named, which therefore hold no data.
    pub fn named<'a>(table: &'a Table, valid: &Valid) -> Result<Vec<&'a Column>> {
        match valid {
            Valid::Columns(names) => names.iter().map(|name| table.find("--valid", name)).collect(),
            Valid::ByName | Valid::EveryRow => Ok(Vec::new()),
        }
    }

    /// Whether its name and values are those of a valid or a ready signal, or of an ILA's mark of gaps.
    pub fn is_handshake(column: &Column) -> bool {
        is_gap(column)
            || ["valid", "vld", "ready", "rdy"].iter().any(|role| other_words(column, &[role]).is_some())
    }

    /// The gate of the bus in the column `data`.
    pub fn choose(table: &Table, valid: &Valid, data: &Column) -> Result<Self> {
        let chosen_by_name = matches!(valid, Valid::ByName);
        let mut required = Self::named(table, valid)?;
        let mut ignored = Vec::new();
        if chosen_by_name {
            (required, ignored) = own_and_foreign(table, &["valid", "vld"], data);
            if required.len() > 1 {
                refuse!(
                    "has several valid columns: {}; name those that mark a sample with --valid, or give --valid none",
                    listed(required)
                );
            }
            if !required.is_empty() {
                required.extend(own_and_foreign(table, &["ready", "rdy"], data).0);
                ignored.clear();
            }
        }
        let flags = |columns: Vec<&Column>| columns.into_iter().map(Flag::of).collect();
        Ok(Self {
            required: flags(required),
            ignored: flags(ignored),
            chosen_by_name,
            gap: table.columns.iter().position(is_gap),
        })
    }

    /// Whether the row counts, or `None` if an X or a Z leaves that open.
    pub fn admits(&mut self, row: &Row) -> Result<Option<bool>> {
        if self.gap.is_some_and(|place| row.cells[place] == "1") {
            return Ok(Some(false));
        }
        for ignored in &mut self.ignored {
            ignored.rows_at_zero += u64::from(flag(row.cells[ignored.place]) == Some(false));
        }
        let mut verdict = Some(true);
        for required in &mut self.required {
            let cell = row.cells[required.place];
            match flag(cell) {
                Some(true) => (),
                Some(false) => {
                    required.rows_at_zero += 1;
                    return Ok(Some(false));
                }
                None if [Radix::Bin, Radix::Hex]
                    .iter()
                    .any(|&radix| Notation::Word(radix).is_unknown(cell)) =>
                {
                    verdict = None;
                }
                None => refuse!(
                    "column {} is {}, but a valid column holds 0 or 1; mend the line, or choose another --valid",
                    required.label,
                    quoted(cell)
                ),
            }
        }
        Ok(verdict)
    }

    /// Which rows count, in words.
    pub fn description(&self) -> Option<String> {
        let conditions: Vec<_> =
            self.required.iter().map(|flag| format!("column {} is 1", flag.label)).collect();
        (!conditions.is_empty()).then(|| format!("rows where {}", conditions.join(" and ")))
    }

    /// After the last row: what the user did not ask for, and should know.
    pub fn warnings(&self) -> Vec<String> {
        let was_zero = |flag: &&Flag| flag.rows_at_zero > 0;
        let left_out = self.required.iter().filter(|_| self.chosen_by_name).filter(was_zero).map(|flag| {
            format!(
                "{} row(s) where column {} is 0 are left out; --valid none reads every row",
                flag.rows_at_zero, flag.label
            )
        });
        let kept = self.ignored.iter().filter(was_zero).map(|flag| {
            format!(
                "every row is read, though column {} is 0 in {} of them; if it marks the samples give --valid {}, and otherwise --valid none",
                flag.label,
                flag.rows_at_zero,
                flag.place + 1
            )
        });
        left_out.chain(kept).collect()
    }
}

fn is_gap(column: &Column) -> bool {
    column.name() == GAP && column.is_flag()
}

/// The columns in one of `roles`: those whose names fit the bus in `data`, and the rest.
fn own_and_foreign<'a>(
    table: &'a Table,
    roles: &[&str],
    data: &Column,
) -> (Vec<&'a Column>, Vec<&'a Column>) {
    let bus_words = name_words(data.name());
    let fits = |word: &String| {
        NEUTRAL_WORDS.contains(&word.as_str())
            || bus_words.iter().any(|own| own == word || (word.len() > 1 && own.starts_with(word.as_str())))
    };
    let in_role = table.columns.iter().filter_map(|column| Some((column, other_words(column, roles)?)));
    let (own, foreign): (Vec<_>, Vec<_>) = in_role.partition(|(_, words)| words.iter().all(fits));
    let columns = |found: Vec<(&'a Column, _)>| found.into_iter().map(|(column, _)| column).collect();
    (columns(own), columns(foreign))
}

/// The rest of a one-bit column's name, if a word of it ends in one of `roles`: `s`, `axis` and `t` for `s_axis_tvalid`.
fn other_words(column: &Column, roles: &[&str]) -> Option<Vec<String>> {
    let mut words = name_words(column.name().trim_end_matches("[0:0]"));
    let (place, stem) = words.iter().enumerate().rev().find_map(|(place, word)| {
        Some((place, roles.iter().find_map(|role| word.strip_suffix(role))?.to_owned()))
    })?;
    let is_negated = stem == "in";
    words[place] = stem;
    words.retain(|word| !word.is_empty());
    // Most cells suffice, so that a damaged one gives an error later and does not disable the gate.
    let flags = column.probed.iter().filter(|cell| flag(cell).is_some()).count();
    (10 * flags >= 9 * column.probed.len() && !is_negated).then_some(words)
}
