//! Which words a block's inputs may have.

use crate::number::{Format, Overflow, Signal};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum InputRange {
    /// What the quantisation before the port can give. A design may rely on that, so a cover set has no others.
    Legal,
    /// All that the port can carry: also a negative 2/σ², and the most negative word of a symmetric format.
    Any,
}

impl InputRange {
    /// The least and the greatest word.
    pub fn raw_range(self, signal: Signal, format: Format) -> (i32, i32) {
        let (least, most) = format.raw_range();
        match self {
            Self::Any => (-most - 1, most),
            Self::Legal if signal == Signal::InvNoise && format.overflow != Overflow::Wrap => (0, most),
            Self::Legal => (least, most),
        }
    }
}
