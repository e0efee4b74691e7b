//! Where a word's fields lie on a bus.

use serde::Serialize;

use super::Field;

/// How `tdata` holds a word.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum BusLayout {
    /// The fields side by side, with I or the first field in the top bits.
    #[default]
    Packed,
    /// As AMD's IP: I or the first field in the lowest lane, and each sign-extended to whole bytes.
    Amd,
}

/// The bits of a bus that one field has, with its sign extension.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Lane {
    pub lowest_bit: u32,
    pub width: u32,
}

impl BusLayout {
    /// In the order of `fields`.
    pub fn lanes(self, fields: &[Field]) -> Vec<Lane> {
        match self {
            Self::Packed => lanes_from_the_top(fields, 1),
            Self::Amd => lanes_upwards(fields.iter(), 8),
        }
    }
}

/// The first field on top, and each padded to a multiple of `unit` bits.
pub(crate) fn lanes_from_the_top(fields: &[Field], unit: u32) -> Vec<Lane> {
    lanes_upwards(fields.iter().rev(), unit).into_iter().rev().collect()
}

fn lanes_upwards<'a>(fields: impl Iterator<Item = &'a Field>, unit: u32) -> Vec<Lane> {
    let mut next_bit = 0;
    let lane = |field: &Field| {
        let lane = Lane { lowest_bit: next_bit, width: (field.width as u32).next_multiple_of(unit) };
        next_bit += lane.width;
        lane
    };
    fields.map(lane).collect()
}

pub(crate) fn bus_width(lanes: &[Lane]) -> u32 {
    lanes.iter().map(|lane| lane.width).sum()
}
