//! How often each signal has overflowed.

use std::ops::{AddAssign, Index, IndexMut};

use serde::{Deserialize, Serialize};

use super::Signal;

/// The parts of a complex word count separately.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<u64>", into = "Vec<u64>")]
pub(crate) struct OverflowCounts(pub [u64; Signal::COUNT]);

impl Default for OverflowCounts {
    fn default() -> Self {
        Self([0; Signal::COUNT])
    }
}

impl Index<Signal> for OverflowCounts {
    type Output = u64;

    #[inline]
    fn index(&self, signal: Signal) -> &u64 {
        &self.0[signal as usize]
    }
}

impl IndexMut<Signal> for OverflowCounts {
    #[inline]
    fn index_mut(&mut self, signal: Signal) -> &mut u64 {
        &mut self.0[signal as usize]
    }
}

impl AddAssign for OverflowCounts {
    fn add_assign(&mut self, more: Self) {
        self.0.iter_mut().zip(more.0).for_each(|(total, count)| *total += count);
    }
}

impl From<Vec<u64>> for OverflowCounts {
    fn from(counts: Vec<u64>) -> Self {
        Self(std::array::from_fn(|signal| counts.get(signal).copied().unwrap_or(0)))
    }
}

impl From<OverflowCounts> for Vec<u64> {
    fn from(counts: OverflowCounts) -> Self {
        counts.0.to_vec()
    }
}
