//! Buses that a table has only as a column for each bit, as SignalTap can export them.

use std::collections::BTreeMap;

use super::column::{Column, flag};
use super::radix::is_wholly_unknown;

pub(super) struct Bus {
    /// Such as `adc_i[11:0]`.
    pub title: String,
    /// Its bits' columns, from the top bit down.
    places: Vec<usize>,
}

impl Bus {
    /// Those whose bits are all there, and which have no column of their own.
    pub fn among(columns: &[Column]) -> Vec<Self> {
        let mut by_name: BTreeMap<&str, BTreeMap<u32, usize>> = BTreeMap::new();
        for column in columns.iter().filter(|column| column.is_bit_of_a_bus()) {
            if let Some((name, index)) = column.name().trim_end_matches(']').rsplit_once('[')
                && let Ok(index) = index.parse()
            {
                by_name.entry(name).or_default().insert(index, column.place);
            }
        }
        let is_there = |name| columns.iter().any(|column| column.bits.is_some() && column.is_called(name));
        let bus = |(name, bits): (&str, BTreeMap<u32, usize>)| {
            let (bottom, top) = (*bits.keys().next()?, *bits.keys().next_back()?);
            let is_whole = top > bottom && (top - bottom) as usize == bits.len() - 1;
            let places = bits.into_values().rev().collect();
            is_whole.then(|| Self { title: format!("{name}[{top}:{bottom}]"), places })
        };
        let mut buses: Vec<_> =
            by_name.into_iter().filter(|(name, _)| !is_there(name)).filter_map(bus).collect();
        buses.sort_by_key(|bus| bus.places[0]);
        buses
    }

    /// In binary. A cell that is not one bit is put between marks, so that the word is refused.
    pub fn word(&self, cells: &[&str]) -> String {
        let digit = |&place: &usize| match (flag(cells[place]), cells[place]) {
            (Some(bit), _) => u8::from(bit).to_string(),
            (None, cell) if is_wholly_unknown(cell) => "x".to_owned(),
            (None, cell) => format!("<{cell}>"),
        };
        self.places.iter().map(digit).collect()
    }
}
