//! The walk start: estimates each subcarrier up to a rotation, then makes the rotations agree.
//!
//! Walks that agree tie but for rounding, so the last bits here decide which rotation a frame starts in.
//! A kernel must therefore equal this code bit for bit.

use num_complex::Complex64;

use super::Estimator;
use crate::air::Constellation;
use crate::blocks::demapper::float::Demapper;
use crate::blocks::estimator::basis::Basis;
use crate::blocks::estimator::walk::{NOISE_MARGIN, Route, SUBCARRIER_ITERATIONS, gains};
use crate::config::Settings;
use crate::number::unit_root;

/// What one walk found, and how far that is from Z.
pub(crate) struct Fit {
    pub route: Route,
    pub taps: Vec<Complex64>,
    pub misfit: f64,
}

pub(crate) struct Walk {
    pub demapper: Demapper,
    pub routes: Vec<Route>,
    /// The basis and the Kalman gains, a row's taps together.
    pub rows: Vec<Complex64>,
    pub gains: Vec<Complex64>,
    /// Z: H up to a rotation of each subcarrier's own.
    pub per_subcarrier: Vec<Complex64>,
    /// The best first.
    fits: Vec<Fit>,
}

impl Walk {
    pub fn new(settings: &Settings) -> Self {
        let basis = Basis::of(settings);
        Self {
            demapper: Demapper::new(Constellation::new(&settings.link)),
            routes: Route::all(settings),
            rows: basis.map(|value| value * libm::exp2(basis.synthesis_exponent.into())).rows(),
            gains: gains(settings),
            per_subcarrier: Vec::new(),
            fits: Vec::new(),
        }
    }

    /// Replaces Z, which is in `channel`, by the best walk's H.
    pub fn run(&mut self, Estimator { channel, taps, .. }: &mut Estimator) {
        self.per_subcarrier.clone_from(channel);
        let walks = self.routes.iter().map(|&route| self.walk_along(route, taps.len())).collect();
        self.keep_best(walks, channel);
    }

    /// Follows the paper's start, and replaces its estimate by Z. The priors are still uniform.
    #[inline(always)]
    pub fn estimate_each_subcarrier(&self, estimator: &mut Estimator, spectrum: &[Complex64]) {
        self.keep_stronger_of_two_starts(spectrum, &mut estimator.channel);
        let inv_noise = estimator.inv_noise;
        estimator.inv_noise *= NOISE_MARGIN;
        for _ in 0..SUBCARRIER_ITERATIONS {
            estimator.iterate_without_projection(spectrum);
        }
        estimator.inv_noise = inv_noise;
    }

    /// One pass with the Kalman filter, and a second to add up |re| + |im| of what its result misses.
    fn walk_along(&self, route: Route, taps: usize) -> Fit {
        let mut taps = vec![Complex64::ZERO; taps];
        for (step, gains) in self.gains.chunks(taps.len()).enumerate() {
            let error = self.error(route, step, &taps);
            taps.iter_mut().zip(gains).for_each(|(tap, gain)| *tap += gain * error);
        }
        let misfit =
            (0..self.per_subcarrier.len()).map(|step| self.error(route, step, &taps).l1_norm()).sum();
        Fit { route, taps, misfit }
    }

    /// The first walk wins a tie.
    pub fn keep_best(&mut self, walks: Vec<Fit>, channel: &mut [Complex64]) {
        self.fits = walks;
        self.fits.sort_by(|a, b| a.misfit.total_cmp(&b.misfit));
        self.take(0, channel);
    }

    /// Sets H to the response of a walk's taps. The best walk has rank 0.
    pub fn take(&self, rank: usize, channel: &mut [Complex64]) {
        let Fit { route, ref taps, .. } = self.fits[rank];
        for step in 0..channel.len() {
            channel[route.subcarrier(step)] = route.view(self.predict(route, step, taps));
        }
    }

    /// The paper's start cancels itself where H lies between two points. So fold Y again, onto the middle
    /// between two points, and keep whichever mean is larger.
    #[inline(always)]
    fn keep_stronger_of_two_starts(&self, spectrum: &[Complex64], channel: &mut [Complex64]) {
        let size = channel.len();
        let middle = unit_root(1, 2 * self.demapper.phasors.len());
        for (m, first) in channel.iter_mut().enumerate() {
            let folded =
                spectrum[m..].iter().step_by(size).map(|&y| self.demapper.rotated_towards(y, middle));
            let second = folded.sum::<Complex64>() / (spectrum.len() / size) as f64;
            if second.norm_sqr() > first.norm_sqr() {
                *first = second;
            }
        }
    }

    /// The rotation of Z that is nearest to the taps' prediction, less that prediction.
    fn error(&self, route: Route, step: usize, taps: &[Complex64]) -> Complex64 {
        let z = route.view(self.per_subcarrier[route.subcarrier(step)]);
        let prediction = self.predict(route, step, taps);
        self.demapper.rotated_towards(z, prediction) - prediction
    }

    fn predict(&self, route: Route, step: usize, taps: &[Complex64]) -> Complex64 {
        taps.iter().zip(&self.rows[route.row(step) * taps.len()..]).map(|(tap, factor)| tap * factor).sum()
    }
}
