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

    pub fn times(self, other: Self) -> Self {
        Self { int_bits: self.int_bits + other.int_bits, frac_bits: self.frac_bits + other.frac_bits }
    }

    /// A sum of `count` such words.
    pub fn summed(self, count: usize) -> Self {
        Self { int_bits: self.int_bits + count.next_power_of_two().ilog2() as i32, ..self }
    }

    /// One part of the product of two complex words.
    pub fn complex_times(self, other: Self) -> Self {
        self.times(other).summed(2)
    }
}

impl From<Format> for Shape {
    fn from(format: Format) -> Self {
        Self { int_bits: format.int_bits, frac_bits: format.frac_bits() }
    }
}
