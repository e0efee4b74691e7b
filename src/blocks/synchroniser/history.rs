//! Delay lines, and the sums over them that both arithmetics take. Each begins with zeros.

use std::ops::{Add, Sub};

use super::sizes::Sizes;

pub(super) struct History<T> {
    values: Vec<T>,
    oldest: usize,
}

impl<T: Copy + Default> History<T> {
    pub fn new(length: usize) -> Self {
        Self { values: vec![T::default(); length], oldest: 0 }
    }

    #[inline]
    pub fn oldest(&self) -> T {
        self.values[self.oldest]
    }

    /// Gives the value that was pushed `length` calls ago.
    #[inline]
    pub fn push(&mut self, value: T) -> T {
        let oldest = std::mem::replace(&mut self.values[self.oldest], value);
        self.oldest = if self.oldest + 1 == self.values.len() { 0 } else { self.oldest + 1 };
        oldest
    }
}

pub(super) trait Summand: Copy + Default + Add<Output = Self> + Sub<Output = Self> {}

impl<T: Copy + Default + Add<Output = T> + Sub<Output = T>> Summand for T {}

pub(super) struct MovingSum<T> {
    terms: History<T>,
    sum: T,
}

impl<T: Summand> MovingSum<T> {
    pub fn new(length: usize) -> Self {
        Self { terms: History::new(length), sum: T::default() }
    }

    #[inline]
    pub fn push(&mut self, term: T) -> T {
        self.sum = self.sum + term - self.terms.push(term);
        self.sum
    }
}

/// The smoothed sum over the cyclic prefixes of a frame that ends with the latest term.
pub(super) struct PrefixSum<T> {
    frame: History<T>,
    /// For each place in a symbol, the sum over a frame's symbols.
    comb: History<T>,
    prefix: MovingSum<T>,
    smoothing: MovingSum<T>,
}

impl<T: Summand> PrefixSum<T> {
    pub fn new(sizes: &Sizes) -> Self {
        Self {
            frame: History::new(sizes.frame_samples),
            comb: History::new(sizes.symbol_samples),
            prefix: MovingSum::new(sizes.prefix),
            smoothing: MovingSum::new(sizes.smoothing),
        }
    }

    #[inline]
    pub fn push(&mut self, term: T) -> T {
        let over_symbols = self.comb.oldest() + term - self.frame.push(term);
        self.comb.push(over_symbols);
        self.smoothing.push(self.prefix.push(over_symbols))
    }
}
