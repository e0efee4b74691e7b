//! Where the E-step's Y·conj(the expected symbol) goes.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Pair};

/// Takes the cells' terms in turn. Gray QPSK's have one more fraction bit.
pub(super) trait Terms<S: Simd> {
    /// QAM's come with the expected |s|².
    fn add(&mut self, term: Pair<S>, power: Option<Lanes<S>>);
    /// After the last cell of a weight.
    fn end_run(&mut self);
}

/// Adds up each subcarrier's.
pub(super) struct Totals<'a, S: Simd> {
    total: Pair<S>,
    sums: std::slice::IterMut<'a, Pair<S>>,
}

impl<'a, S: Simd> Totals<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, sums: &'a mut [Pair<S>]) -> Self {
        Self { total: Pair::zero(simd), sums: sums.iter_mut() }
    }
}

impl<S: Simd> Terms<S> for Totals<'_, S> {
    #[inline(always)]
    fn add(&mut self, term: Pair<S>, _: Option<Lanes<S>>) {
        self.total = self.total.plus(term);
    }

    #[inline(always)]
    fn end_run(&mut self) {
        *self.sums.next().expect("each subcarrier has a sum") = self.total;
        self.total = Pair::zero(self.total.re.token());
    }
}
