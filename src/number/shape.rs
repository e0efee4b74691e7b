//! How many bits an exact result has.

use super::Format;

/// A signed word's bits on each side of the binary point. Unlike a [`Format`], it drops none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape {
    pub int_bits: i32,
    pub frac_bits: i32,
}

impl Shape {
    pub fn width(self) -> i32 {
        self.int_bits + self.frac_bits
    }

    /// A sum of `count` such words.
    pub fn summed(self, count: usize) -> Self {
        Self { int_bits: self.int_bits + count.next_power_of_two().ilog2() as i32, ..self }
    }
}

impl From<Format> for Shape {
    fn from(format: Format) -> Self {
        Self { int_bits: format.int_bits, frac_bits: format.frac_bits() }
    }
}
