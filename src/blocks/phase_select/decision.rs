//! The decision among the rotations.

use std::ops::Sub;

use crate::blocks::common::Phase;
use crate::number::Tie;

impl Phase {
    /// The lowest rotation wins a tie, and a margin equal to `threshold` is enough.
    pub(crate) fn decide<T: Copy + PartialOrd + Sub<Output = T>>(evidence: &[T], threshold: T) -> Self {
        Self::decide_with(evidence, threshold, |_| false)
    }

    /// `reverses` is asked at each tie whether it goes the other way.
    pub(crate) fn decide_with<T: Copy + PartialOrd + Sub<Output = T>>(
        evidence: &[T],
        threshold: T,
        mut reverses: impl FnMut(Tie) -> bool,
    ) -> Self {
        let mut best = 0;
        for (rotation, &own) in evidence.iter().enumerate().skip(1) {
            if own > evidence[best] || (own == evidence[best] && reverses(Tie::Evidence)) {
                best = rotation;
            }
        }
        let mut margins = (0..evidence.len()).filter(|&r| r != best).map(|r| evidence[best] - evidence[r]);
        let resolved =
            margins.all(|margin| margin > threshold || (margin == threshold && !reverses(Tie::Threshold)));
        Self { rotation: if resolved { best } else { 0 }, resolved }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_and_margins() {
        assert_eq!(Phase::decide(&[-9, -2, -9, -20], 7), Phase { rotation: 1, resolved: true });
        assert_eq!(Phase::decide(&[-9, -2, -8, -20], 7), Phase { rotation: 0, resolved: false });
        assert_eq!(Phase::decide(&[-9, -2, -2, -20], 0), Phase { rotation: 1, resolved: true });
    }
}
