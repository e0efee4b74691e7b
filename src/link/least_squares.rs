//! The channel of a recorded frame whose cells are known, among the channels that the receiver allows.

use num_complex::Complex64;

use crate::blocks::common::Motion;
use crate::blocks::estimator::basis::Basis;
use crate::config::{Settings, Tracking};

/// Of fitting each unknown in turn, where they depend on each other.
const ROUNDS: usize = 6;

pub(super) struct LeastSquares {
    basis: Basis<Complex64>,
    size: usize,
    tracking: Tracking,
    rounds: usize,
}

impl LeastSquares {
    pub fn new(settings: &Settings) -> Self {
        Self {
            basis: Basis::of(settings),
            size: settings.link.used_subcarriers(),
            tracking: settings.receiver.tracking,
            rounds: if settings.takes_gradient_steps() { ROUNDS } else { 1 },
        }
    }

    /// Gives the frame's H, and each cell's.
    pub fn channel(&self, received: &[Complex64], sent: &[Complex64]) -> (Vec<Complex64>, Vec<Complex64>) {
        let (size, symbols) = (self.size, received.len() / self.size);
        let time = |cell: usize| Motion::time_of(cell / size, symbols);
        let (mut channel, mut slope) = (vec![Complex64::ZERO; size], vec![Complex64::ZERO; size]);
        let mut gains = vec![Complex64::ONE; symbols];
        if self.tracking.is_on() {
            let middle = symbols / 2 * size;
            channel = self
                .projected((middle..middle + size).map(|cell| received[cell] * sent[cell].conj()).collect());
        }
        for _ in 0..self.rounds {
            let unturned = |cell: usize| channel[cell % size] + slope[cell % size] * time(cell);
            for (n, gain) in gains.iter_mut().enumerate().filter(|_| self.tracking.is_on()) {
                *gain = ratio(
                    (n * size..(n + 1) * size).map(|cell| (received[cell], unturned(cell) * sent[cell])),
                );
            }
            // A step for each subcarrier, towards the multiple of `shape` that best explains what is left.
            let step = |shape: &dyn Fn(usize) -> f64| {
                let pair = |cell: usize| {
                    let turned = gains[cell / size] * sent[cell];
                    (received[cell] - unturned(cell) * turned, turned * shape(cell))
                };
                self.projected(
                    (0..size).map(|m| ratio((m..received.len()).step_by(size).map(pair))).collect(),
                )
            };
            let steps = [step(&|_| 1.0), if self.tracking.has_slope() { step(&time) } else { Vec::new() }];
            for (values, steps) in [&mut channel, &mut slope].into_iter().zip(steps) {
                values.iter_mut().zip(steps).for_each(|(value, step)| *value += step);
            }
        }
        let of_cell =
            |cell: usize| (channel[cell % size] + slope[cell % size] * time(cell)) * gains[cell / size];
        let common = gains[symbols / 2];
        (channel.iter().map(|h| h * common).collect(), (0..received.len()).map(of_cell).collect())
    }

    fn projected(&self, means: Vec<Complex64>) -> Vec<Complex64> {
        let basis = &self.basis;
        let gain = libm::exp2(f64::from(basis.analysis_exponent + basis.synthesis_exponent));
        let tap = |l| (0..self.size).map(|m| means[m] * basis.factor(m, l).conj()).sum::<Complex64>() * gain;
        let taps: Vec<_> = (0..basis.taps).map(tap).collect();
        (0..self.size)
            .map(|m| taps.iter().enumerate().map(|(l, tap)| tap * basis.factor(m, l)).sum())
            .collect()
    }
}

/// The factor that best makes each pair's second value into its first. Zero if those are all zero.
fn ratio(pairs: impl Iterator<Item = (Complex64, Complex64)>) -> Complex64 {
    let add = |(sum, power): (Complex64, f64), (a, b): (Complex64, Complex64)| {
        (sum + a * b.conj(), power + b.norm_sqr())
    };
    let (sum, power) = pairs.fold((Complex64::ZERO, 0.0), add);
    if power > 0.0 { sum / power } else { Complex64::ZERO }
}
