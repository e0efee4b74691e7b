//! The walk start: estimates each subcarrier up to a rotation, then makes the rotations agree.

use num_complex::Complex64;

use super::estimator::Estimator;
use crate::air::Constellation;
use crate::config::Settings;
use crate::number::unit_root;
use crate::receiver::walk::{LONE_ITERATIONS, NOISE_MARGIN, gains, starts};

pub(super) struct Walk {
    constellation: Constellation,
    points: Vec<Complex64>,
    /// The DFT's rows and the filter's gains, a step's taps together.
    rows: Vec<Complex64>,
    gains: Vec<Complex64>,
    /// Z: H up to a rotation of each subcarrier's own.
    pub lone: Vec<Complex64>,
    /// How far each walk's result is from Z.
    pub misfits: Vec<f64>,
    /// Every walk's taps. The walks advance together, so that none waits on its own last step.
    taps: Vec<Complex64>,
}

impl Walk {
    pub fn new(settings: &Settings) -> Self {
        let (size, taps, walks) =
            (settings.link.used_subcarriers(), settings.receiver.taps, settings.receiver.walks);
        let constellation = Constellation::new(&settings.link);
        Self {
            constellation,
            points: (0..constellation.order).map(|i| constellation.point(i)).collect(),
            rows: (0..size * taps).map(|k| unit_root(k / taps * (k % taps), size).conj()).collect(),
            gains: gains(size, taps),
            lone: vec![Complex64::ZERO; size],
            misfits: vec![0.0; walks],
            taps: vec![Complex64::ZERO; walks * taps],
        }
    }

    /// Follows the paper's start, and replaces its estimate. `priors` are still zero.
    pub fn run(&mut self, estimator: &mut Estimator, spectrum: &[Complex64], priors: &[f64]) {
        let (size, length) = (self.lone.len(), self.taps.len() / self.misfits.len());
        let between_points = unit_root(1, 2 * self.points.len());
        for (m, first) in estimator.channel.iter_mut().enumerate() {
            let sum: Complex64 =
                spectrum[m..].iter().step_by(size).map(|&y| self.turned_towards(y, between_points)).sum();
            let second = sum / (spectrum.len() / size) as f64;
            if second.norm_sqr() > first.norm_sqr() {
                *first = second;
            }
        }
        let inv_noise = estimator.inv_noise;
        estimator.inv_noise *= NOISE_MARGIN;
        for _ in 0..LONE_ITERATIONS {
            estimator.iterate_without_projection(spectrum, priors);
        }
        estimator.inv_noise = inv_noise;
        self.lone.copy_from_slice(&estimator.channel);

        let (mut taps, mut misfits) = (std::mem::take(&mut self.taps), std::mem::take(&mut self.misfits));
        taps.fill(Complex64::ZERO);
        for (step, (row, gains)) in self.rows.chunks(length).zip(self.gains.chunks(length)).enumerate() {
            for (taps, start) in taps.chunks_exact_mut(length).zip(starts(misfits.len(), size)) {
                let error = self.error(start + step, response(taps, row));
                taps.iter_mut().zip(gains).for_each(|(tap, gain)| *tap += gain * error);
            }
        }
        let mut best = (f64::INFINITY, 0, &taps[..length]);
        for ((start, misfit), taps) in starts(misfits.len(), size).zip(&mut misfits).zip(taps.chunks(length))
        {
            *misfit = self
                .rows
                .chunks(length)
                .enumerate()
                .map(|(step, row)| self.error(start + step, response(taps, row)).l1_norm())
                .sum();
            if *misfit < best.0 {
                best = (*misfit, start, taps);
            }
        }
        for (step, row) in self.rows.chunks(length).enumerate() {
            estimator.channel[(best.1 + step) % size] = response(best.2, row);
        }
        (self.taps, self.misfits) = (taps, misfits);
    }

    #[inline]
    fn error(&self, subcarrier: usize, prediction: Complex64) -> Complex64 {
        self.turned_towards(self.lone[subcarrier & (self.lone.len() - 1)], prediction) - prediction
    }

    /// The rotation of `value` that is nearest to `target`.
    #[inline]
    fn turned_towards(&self, value: Complex64, target: Complex64) -> Complex64 {
        let relative = value * target.conj();
        value
            * self.points[self.constellation.best_point(|point| (relative * self.points[point].conj()).re)]
                .conj()
    }
}

#[inline]
fn response(taps: &[Complex64], row: &[Complex64]) -> Complex64 {
    taps.iter().zip(row).map(|(tap, basis)| tap * basis).sum()
}
