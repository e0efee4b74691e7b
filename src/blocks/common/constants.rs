//! The constants that a block hands its RTL: ROMs and parameters.

use super::field::{Field, hex_lines, integers, word_width};
use crate::air::LinkConfig;
use crate::config::Settings;
use crate::number::{ComplexWord, Signal, Traced};

pub(crate) struct Rom {
    pub name: &'static str,
    pub fields: Vec<Field>,
    /// A word a line.
    pub lines: String,
    /// For a sampled function, the fraction bits of its address.
    pub address_frac_bits: Option<i32>,
}

impl Rom {
    /// `values` has each word's fields in turn.
    pub fn new(
        name: &'static str,
        fields: Vec<Field>,
        values: impl IntoIterator<Item = impl Traced>,
    ) -> Self {
        let mut exact = Vec::new();
        values.into_iter().for_each(|value| value.add_fields(&mut exact));
        Self { name, lines: hex_lines(&fields, &integers(&fields, &exact)), fields, address_frac_bits: None }
    }

    /// Named after its signal.
    pub fn complex(settings: &Settings, signal: Signal, words: &[ComplexWord]) -> Self {
        Self::new(signal.name(), Field::complex("", signal, settings), words)
    }

    pub fn permutation(name: &'static str, table: &[u32], link: &LinkConfig) -> Self {
        let index = Field::index("index", link.permutation_indices());
        Self::new(name, vec![index], table.iter().copied().map(f64::from))
    }

    pub fn depth(&self) -> usize {
        self.lines.lines().count()
    }

    pub fn width(&self) -> u32 {
        word_width(&self.fields)
    }

    /// Too large to be a constant: some tools refuse those above a million bits.
    pub fn is_large(&self) -> bool {
        self.depth() * self.width() as usize > 1_000_000
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Value {
    Integer(i64),
    /// Needs more than 32 bits at some formats.
    Long(i64),
    Octal(usize),
    /// The top bit first.
    Bits(Vec<u8>),
}

pub(crate) struct Parameter {
    pub name: &'static str,
    pub value: Value,
    /// About this one and those that follow it.
    pub comment: Option<&'static str>,
}

impl Parameter {
    pub fn new(name: &'static str, value: Value) -> Self {
        Self { name, value, comment: None }
    }

    pub fn integer(name: &'static str, value: i32) -> Self {
        Self::new(name, Value::Integer(value.into()))
    }

    pub fn count(name: &'static str, value: usize) -> Self {
        Self::new(name, Value::Integer(value as i64))
    }

    pub fn with_comment(self, comment: &'static str) -> Self {
        Self { comment: Some(comment), ..self }
    }
}
