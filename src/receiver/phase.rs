//! The decision among the rotations.

use std::ops::Sub;

use serde::Serialize;

/// The outcome of phase selection.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[non_exhaustive]
pub struct Phase {
    /// The estimate was multiplied by exp(-j2π·rotation/C). Zero when unresolved.
    pub rotation: usize,
    /// Whether the best rotation beat the runner-up by `receiver.phase_threshold`.
    pub resolved: bool,
}

impl Phase {
    /// The lowest rotation wins a tie, and a margin equal to `threshold` is enough.
    pub(crate) fn decide<T: Copy + PartialOrd + Sub<Output = T>>(evidence: &[T], threshold: T) -> Self {
        let rotations = 0..evidence.len();
        let best = rotations.clone().fold(0, |best, r| if evidence[r] > evidence[best] { r } else { best });
        let resolved = rotations.filter(|&r| r != best).all(|r| evidence[best] - evidence[r] >= threshold);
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
