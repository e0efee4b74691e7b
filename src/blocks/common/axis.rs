//! What the place of a word in a run means: its iteration, its subcarrier and so on.

use crate::config::Settings;

/// One index of a port's words.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Axis {
    pub name: &'static str,
    pub length: usize,
    first: i64,
    step: i64,
}

impl Axis {
    /// Counts from 0.
    pub fn new(name: &'static str, length: usize) -> Self {
        Self { name, length, first: 0, step: 1 }
    }

    /// With `count` more places before 0.
    pub fn preceded_by(self, count: usize) -> Self {
        Self { length: self.length + count, first: -(count as i64), ..self }
    }

    /// Counts down to 0.
    pub fn reversed(self) -> Self {
        Self { first: self.length as i64 - 1, step: -1, ..self }
    }

    pub fn symbol(settings: &Settings) -> Self {
        Self::new("symbol", settings.link.symbols)
    }

    /// Counts the used subcarriers only.
    pub fn subcarrier(settings: &Settings) -> Self {
        Self::new("subcarrier", settings.link.used_subcarriers())
    }

    pub fn trellis_step(settings: &Settings) -> Self {
        Self::new("step", settings.link.trellis_steps())
    }

    /// A frame's cells, in the order sent.
    pub fn cells(settings: &Settings) -> [Self; 2] {
        [Self::symbol(settings), Self::subcarrier(settings)]
    }

    /// A frame's samples, with the cyclic prefixes.
    pub fn samples(settings: &Settings) -> [Self; 2] {
        [Self::symbol(settings), Self::new("sample", settings.link.prefix + settings.link.fft_size)]
    }
}

/// How many words `axes` span.
pub(super) fn volume(axes: &[Axis]) -> usize {
    axes.iter().map(|axis| axis.length).product()
}

/// The index of `word` on each of `axes`. The last of them changes fastest.
pub(super) fn coordinates(axes: &[Axis], word: usize) -> Vec<(&'static str, i64)> {
    let index = |(place, axis): (usize, &Axis)| {
        let count = word / volume(&axes[place + 1..]) % axis.length;
        (axis.name, axis.first + axis.step * count as i64)
    };
    axes.iter().enumerate().map(index).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_axis_changes_fastest() {
        let axes = [Axis::new("iteration", 2).preceded_by(3), Axis::new("step", 4).reversed()];
        assert_eq!(volume(&axes), 20);
        assert_eq!(coordinates(&axes, 0), [("iteration", -3), ("step", 3)]);
        assert_eq!(coordinates(&axes, 14), [("iteration", 0), ("step", 1)]);
    }
}
