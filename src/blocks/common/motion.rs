//! How the channel changed during a frame, as the estimator has it.

use num_complex::Complex64;

/// Each part is empty unless it was tracked.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Motion {
    /// What takes each OFDM symbol's common phase and gain out of its cells.
    pub factors: Vec<Complex64>,
    /// H's change from the frame's middle to its end, on each subcarrier.
    pub slope: Vec<Complex64>,
}

impl Motion {
    /// Symbol `n`'s place among `symbols`, between -1 and 1.
    pub fn time_of(n: usize, symbols: usize) -> f64 {
        (2 * n + 1) as f64 / symbols as f64 - 1.0
    }

    /// Each cell's derotated Y, and its H. `channel` is the estimate for the whole frame.
    pub fn cells(&self, spectrum: &[Complex64], channel: &[Complex64]) -> (Vec<Complex64>, Vec<Complex64>) {
        let size = channel.len();
        let cell = |(cell, &y): (usize, &Complex64)| {
            let (n, m) = (cell / size, cell % size);
            let change = self.slope.get(m).map(|slope| slope * Self::time_of(n, spectrum.len() / size));
            (self.factors.get(n).map_or(y, |factor| y * factor), channel[m] + change.unwrap_or_default())
        };
        spectrum.iter().enumerate().map(cell).unzip()
    }
}
