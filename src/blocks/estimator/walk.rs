//! The constants of the walk start, which both models share.

use std::ops::Neg;

use num_complex::{Complex, Complex64};

use super::basis::{Basis, SpanBasis};
use super::kalman;
use crate::config::Settings;

/// EM iterations on each subcarrier alone, before the walk.
pub(crate) const SUBCARRIER_ITERATIONS: usize = 3;
/// Those take 2/σ² times this. Overstating the noise shrinks a faded subcarrier's estimate towards
/// zero, so that it cannot mislead the walk.
pub(crate) const NOISE_MARGIN: f64 = 0.75;

/// The order in which one walk visits the subcarriers.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Route {
    /// The conjugate of a channel in reverse has the same delays, so such a walk needs no ROM of its own.
    pub is_downward: bool,
    first: usize,
    first_row: usize,
    size: usize,
}

impl Route {
    /// Round the ring from evenly spaced starts; or, with a span of delays, up the band and down it.
    pub fn all(settings: &Settings) -> Vec<Self> {
        let (size, walks) = (settings.link.used_subcarriers(), settings.walks());
        let lowest = settings.link.lowest_subcarrier();
        let route = |walk: usize| match settings.receiver.delay_span {
            None => Self { is_downward: false, first: walk * size / walks, first_row: 0, size },
            Some(_) => Self { is_downward: walk == 1, first: lowest, first_row: lowest, size },
        };
        (0..walks).map(route).collect()
    }

    #[inline(always)]
    pub fn subcarrier(self, step: usize) -> usize {
        self.wrapped(self.first + if self.is_downward { self.size - 1 - step } else { step })
    }

    /// The row of the basis that predicts a step.
    #[inline(always)]
    pub fn row(self, step: usize) -> usize {
        self.wrapped(self.first_row + step)
    }

    /// A value as this walk sees it. The conjugate is exact, even of the most negative word.
    #[inline(always)]
    pub fn view<T: Neg<Output = T>>(self, value: Complex<T>) -> Complex<T> {
        if self.is_downward { Complex::new(value.re, -value.im) } else { value }
    }

    #[inline(always)]
    fn wrapped(self, index: usize) -> usize {
        if index < self.size { index } else { index - self.size }
    }
}

/// The Kalman gain of each tap at each step.
pub(crate) fn gains(settings: &Settings) -> Vec<Complex64> {
    match SpanBasis::of(settings) {
        Some(basis) => basis.walk_gains.clone(),
        None => ring_gains(&Basis::of(settings)),
    }
}

fn ring_gains(basis: &Basis<Complex64>) -> Vec<Complex64> {
    let taps = basis.taps;
    let mut covariance = vec![Complex64::ZERO; taps * taps];
    covariance.iter_mut().step_by(taps + 1).for_each(|variance| *variance = (1.0 / taps as f64).into());
    kalman::gains(&basis.rows(), covariance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::unit_root;

    /// A whole pass's rows are orthogonal, so the filter must end at the regularised least squares.
    #[test]
    fn a_pass_of_exact_measurements_finds_the_taps() {
        let (size, truth) =
            (64, [Complex64::new(0.3, -0.2), Complex64::new(0.0, 0.7), Complex64::new(-0.5, 0.1)]);
        let response = |taps: &[Complex64], m: usize| {
            (0..3).map(|l| taps[l] * unit_root(m * l, size).conj()).sum::<Complex64>()
        };
        let mut taps = [Complex64::ZERO; 3];
        for (m, gains) in gains(&Settings::of("link.subcarriers=64 receiver.taps=3")).chunks(3).enumerate() {
            let error = response(&truth, m) - response(&taps, m);
            taps.iter_mut().zip(gains).for_each(|(tap, gain)| *tap += gain * error);
        }
        let shrinkage = 64.0 / (64.0 + 3.0 * kalman::MEASUREMENT_VARIANCE);
        assert!(taps.iter().zip(truth).all(|(tap, truth)| (tap - truth * shrinkage).norm() < 1e-12));
    }
}
