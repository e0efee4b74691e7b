//! The E-step of every cell, and the sums of what it gives.

use std::ops::Range;

use fearless_simd::dispatch;
use num_complex::Complex64;

use crate::blocks::estimator::float::Estimator;
use crate::blocks::estimator::float::e_step::{Moments, expect};
use crate::blocks::estimator::gradient::Recipe;

pub(super) struct Sums {
    /// For each subcarrier: the gradients, the same times each symbol's time, and the expected |Y - H·s|².
    pub gradients: Vec<Complex64>,
    pub timed_gradients: Vec<Complex64>,
    pub subcarrier_misfits: Vec<f64>,
    /// For each symbol: the gradients times conj(H), which pull on its gain and its phase.
    pub pulls: Vec<Complex64>,
    pub symbol_misfits: Vec<f64>,
    /// Of one symbol's cells.
    moments: Moments,
    cell_gradients: Vec<Complex64>,
    cell_pulls: Vec<Complex64>,
    cell_misfits: Vec<f64>,
}

impl Sums {
    pub fn new(&Recipe { subcarriers, symbols, .. }: &Recipe) -> Self {
        let band = vec![Complex64::ZERO; subcarriers];
        Self {
            gradients: band.clone(),
            timed_gradients: band.clone(),
            subcarrier_misfits: vec![0.0; subcarriers],
            pulls: vec![Complex64::ZERO; symbols],
            symbol_misfits: vec![0.0; symbols],
            moments: Moments::new(subcarriers),
            cell_gradients: band.clone(),
            cell_pulls: band,
            cell_misfits: vec![0.0; subcarriers],
        }
    }

    /// Visits `symbols`. A subcarrier's sums take only those of the `window`.
    pub fn sweep(
        &mut self,
        recipe: &Recipe,
        estimator: &mut Estimator,
        spectrum: &[Complex64],
        symbols: Range<usize>,
        window: &Range<usize>,
    ) {
        self.gradients.fill(Complex64::ZERO);
        self.timed_gradients.fill(Complex64::ZERO);
        self.subcarrier_misfits.fill(0.0);
        dispatch!(crate::simd::level(), _ => {
            estimator.weigh();
            for n in symbols {
                self.visit(estimator, n, &spectrum[n * recipe.subcarriers..][..recipe.subcarriers]);
                if window.contains(&n) {
                    self.add_to_subcarriers(recipe.times.get(n).copied());
                }
            }
        });
    }

    #[inline(always)]
    fn visit(&mut self, estimator: &Estimator, n: usize, cells: &[Complex64]) {
        expect(estimator, n, cells, &mut self.moments);
        let size = cells.len();
        let (channel, Moments { means, powers }) = (&estimator.channel_of_symbol(n)[..size], &self.moments);
        let (means, powers) = (&means[..size], &powers[..size]);
        let (gradients, pulls) = (&mut self.cell_gradients[..size], &mut self.cell_pulls[..size]);
        let (misfits, middle) = (&mut self.cell_misfits[..size], &estimator.channel[..size]);
        for m in 0..size {
            gradients[m] = cells[m] * means[m].conj() - channel[m] * powers[m];
            pulls[m] = gradients[m] * middle[m].conj();
            let fitted = (channel[m] * powers[m] + gradients[m] * 2.0) * channel[m].conj();
            misfits[m] = cells[m].norm_sqr() - fitted.re;
        }
        self.pulls[n] = pulls.iter().sum();
        self.symbol_misfits[n] = misfits.iter().sum();
    }

    #[inline(always)]
    fn add_to_subcarriers(&mut self, time: Option<f64>) {
        self.gradients.iter_mut().zip(&self.cell_gradients).for_each(|(sum, own)| *sum += own);
        self.subcarrier_misfits.iter_mut().zip(&self.cell_misfits).for_each(|(sum, own)| *sum += own);
        if let Some(time) = time {
            self.timed_gradients
                .iter_mut()
                .zip(&self.cell_gradients)
                .for_each(|(sum, own)| *sum += own * time);
        }
    }
}
