//! PSK points and their bit labels.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::LinkConfig;
use crate::number::unit_root;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Labelling {
    Gray,
    Natural,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Constellation {
    pub order: usize,
    pub bits: usize,
    labelling: Labelling,
}

impl Constellation {
    pub const MAX_ORDER: usize = 8;

    pub fn new(link: &LinkConfig) -> Self {
        Self { order: link.order, bits: link.bits_per_symbol(), labelling: link.labelling }
    }

    pub fn point(self, index: usize) -> Complex64 {
        unit_root(index, self.order)
    }

    pub fn points_by_label(self) -> Vec<Complex64> {
        let mut points = vec![Complex64::ZERO; self.order];
        (0..self.order).for_each(|index| points[self.label(index)] = self.point(index));
        points
    }

    #[inline]
    pub fn label(self, index: usize) -> usize {
        match self.labelling {
            Labelling::Gray => index ^ (index >> 1),
            Labelling::Natural => index,
        }
    }

    /// Bit `position` of point `index`; position 0 is sent first and is the label's top bit.
    #[inline]
    pub fn bit(self, index: usize, position: usize) -> usize {
        self.label(index) >> (self.bits - 1 - position) & 1
    }

    /// Gray QPSK is two independent BPSK symbols, which the E-step and the demapper exploit.
    #[inline]
    pub fn is_gray_qpsk(self) -> bool {
        self.order == 4 && self.labelling == Labelling::Gray
    }

    /// The point with the largest `nearness`.
    #[inline]
    pub fn best_point<T: PartialOrd>(self, nearness: impl Fn(usize) -> T) -> usize {
        let mut best = (0, nearness(0));
        for &point in &self.tie_order()[1..] {
            let next = nearness(point);
            if next > best.1 {
                best = (point, next);
            }
        }
        best.0
    }

    /// The points in the order that wins a tie for nearest: the real axis, the imaginary axis,
    /// then the diagonals.
    pub fn tie_order(self) -> &'static [usize] {
        match self.order {
            2 => &[0, 1],
            4 => &[0, 2, 1, 3],
            _ => &[0, 4, 2, 6, 1, 3, 5, 7],
        }
    }
}
