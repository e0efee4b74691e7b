//! Turns the cells of a row into a sample.

use num_complex::Complex64;

use super::columns::{Choice, is_complex};
use crate::error::{Error, Result, input_error, quoted, refuse};
use crate::files::table::{Column, Notation, Radix, Table, cell};
use crate::number::sign_extend;
use crate::recording::Layout;
use crate::recording::packing::Packing;

/// A wider word would lose bits as a float.
const MAX_PART_BITS: u32 = 52;

pub(super) enum Decoder {
    Pair([Field; 2]),
    Complex(Field),
    Packed(Field, Packing),
}

pub(super) struct Field {
    place: usize,
    label: String,
    notation: Notation,
    /// The word's width. Unused for a decimal number.
    bits: u32,
}

impl Decoder {
    pub fn new(choice: Choice, table: &Table, layout: &Layout) -> Result<Self> {
        let column = match choice {
            Choice::Single(column) => column,
            Choice::Pair(_) if layout.packing.is_some() => {
                refuse!("--packing is for one column that holds both I and Q; give --columns just that one")
            }
            Choice::Pair(pair) => {
                reject_grouped_thousands(pair.iter().flat_map(|column| &column.probed))?;
                let part = |column| Field::part(column, &pair, layout);
                return Ok(Self::Pair([part(pair[0])?, part(pair[1])?]));
            }
        };
        if is_complex(column) && layout.packing.is_none() {
            return Ok(Self::Complex(Field::new(column, Notation::Number, 0)));
        }
        let notation = column.notation(layout.radix, &[column])?;
        match layout.packing.or_else(|| table.titles.iter().find_map(|title| Packing::of_vector_file(title)))
        {
            Some(packing) => Ok(Self::Packed(Field::new(column, notation, packing.word_bits()), packing)),
            None => Err(single_column_error(column, notation)),
        }
    }

    /// `None` if a part is X or Z.
    pub fn sample(&self, cells: &[&str]) -> Result<Option<Complex64>> {
        if self.fields().iter().any(|field| field.notation.is_unknown(cells[field.place])) {
            return Ok(None);
        }
        Ok(Some(match self {
            Self::Pair([i, q]) => Complex64::new(i.value(cells)?, q.value(cells)?),
            Self::Complex(field) => match cell::complex(cells[field.place]) {
                Some(sample) => sample,
                None => field.value(cells)?.into(),
            },
            Self::Packed(field, packing) => packing.unpack(field.word(cells)?),
        }))
    }

    fn fields(&self) -> &[Field] {
        match self {
            Self::Pair(fields) => fields,
            Self::Complex(field) | Self::Packed(field, _) => std::slice::from_ref(field),
        }
    }
}

impl std::fmt::Display for Decoder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Pair([i, q]) => write!(f, "I in {i} and Q in {q}"),
            Self::Complex(field) => write!(f, "complex numbers in column {}", field.label),
            Self::Packed(field, packing) => write!(f, "{packing} in {field}"),
        }
    }
}

impl Field {
    fn new(column: &Column, notation: Notation, bits: u32) -> Self {
        Self { place: column.place, label: column.to_string(), notation, bits }
    }

    /// I or Q alone.
    fn part(column: &Column, pair: &[&Column], layout: &Layout) -> Result<Self> {
        let notation = column.notation(layout.radix, pair)?;
        match (notation, column.bits.or(layout.coding.word_bits)) {
            (Notation::Number, _) => Ok(Self::new(column, notation, 0)),
            (_, Some(bits @ 2..=MAX_PART_BITS)) => Ok(Self::new(column, notation, bits)),
            (_, Some(bits)) => refuse!(
                "column {column} has {bits} bit(s), but I and Q have 2 to {MAX_PART_BITS}; choose others with --columns"
            ),
            (_, None) => refuse!(
                "column {column} is {notation} with no sign, and has no width such as [11:0] in its name; \
                 give the width with --word-bits, or export it as signed decimal"
            ),
        }
    }

    fn value(&self, cells: &[&str]) -> Result<f64> {
        let text = cells[self.place];
        match self.notation {
            Notation::Word(_) => Ok(sign_extend(self.word(cells)?, self.bits) as f64),
            Notation::Number => cell::real(text).ok_or_else(|| {
                input_error!(
                    "{} is not a number; mend the line, start it with # if it is no sample, or give the column's --radix",
                    quoted(text)
                )
            }),
        }
    }

    fn word(&self, cells: &[&str]) -> Result<u64> {
        let text = cells[self.place];
        let (word, least) = match self.notation {
            Notation::Word(radix) => (i128::from_str_radix(radix.digits(text), radix.base()).ok(), 0),
            Notation::Number => (text.parse().ok(), -(1 << (self.bits - 1))),
        };
        match word {
            Some(word) if (least..1 << self.bits).contains(&word) => Ok(word as u64),
            Some(_) => refuse!(
                "{} does not fit in {} bits as {}; check --radix, --word-bits and --packing",
                quoted(text),
                self.bits,
                self.notation
            ),
            None => refuse!(
                "{} is not a whole {} number; mend the line, start it with # if it is no sample, or give another --radix",
                quoted(text),
                self.notation
            ),
        }
    }
}

impl std::fmt::Display for Field {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.notation {
            Notation::Number => write!(f, "column {} as decimal", self.label),
            word => write!(f, "column {} as {}-bit {word}", self.label, self.bits),
        }
    }
}

/// One column that is not complex: packed words if it looks like a bus, and otherwise a real signal.
fn single_column_error(column: &Column, notation: Notation) -> Error {
    let bits_from_digits = match notation {
        Notation::Number | Notation::Word(Radix::Dec) => None,
        Notation::Word(radix) => {
            column.probed.iter().map(|text| radix.digits(text).len() as u32 * radix.base().ilog2()).max()
        }
    };
    match column.bits.or(bits_from_digits).map(|bits| bits / 2).filter(|half| (2..=32).contains(half)) {
        Some(half) => input_error!(
            "column {column} is the only one with samples; if each word holds I and Q, add --packing iq{half} \
             (I in the top {half} bits) or --packing qi{half} (Q on top)"
        ),
        None => input_error!(
            "column {column} is the only one with samples, so the data is real-valued; save I and Q as two columns, \
             or if each number holds both, give its --packing"
        ),
    }
}

/// Refuses a column such as 987, 1,234 with no cell like 0,123: its comma may group thousands or mark
/// decimals.
fn reject_grouped_thousands<'a>(cells: impl Iterator<Item = &'a String>) -> Result<()> {
    let (marked, whole): (Vec<_>, Vec<_>) = cells.partition(|cell| cell.contains([',', '.']));
    if !marked.is_empty()
        && marked.iter().all(|cell| cell::may_be_grouped(cell))
        && whole.iter().any(|cell| cell.len() >= 3)
    {
        refuse!(
            "{} could be a decimal or have a thousands separator; save the numbers without thousands separators",
            quoted(marked[0])
        );
    }
    Ok(())
}
