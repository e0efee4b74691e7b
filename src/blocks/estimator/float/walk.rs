//! The walk start: estimates each subcarrier up to a rotation, then makes the rotations agree.
//!
//! Walks that agree tie but for rounding, so the last bits here decide which rotation a frame starts in.
//! That is why no kernel stands in for this code.

use num_complex::Complex64;

use super::Estimator;
use crate::air::Constellation;
use crate::blocks::demapper::float::Demapper;
use crate::blocks::estimator::basis::Basis;
use crate::blocks::estimator::walk::{NOISE_MARGIN, Route, SUBCARRIER_ITERATIONS, gains};
use crate::config::Settings;
use crate::number::unit_root;

pub(crate) struct Walk {
    demapper: Demapper,
    routes: Vec<Route>,
    /// The basis and the Kalman gains, a row's taps together.
    rows: Vec<Complex64>,
    gains: Vec<Complex64>,
    /// Z: H up to a rotation of each subcarrier's own.
    pub per_subcarrier: Vec<Complex64>,
    /// How far each walk's result is from Z.
    pub misfits: Vec<f64>,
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
            misfits: Vec::new(),
        }
    }

    /// Follows the paper's start, and replaces its estimate. The priors are still uniform.
    pub fn run(&mut self, estimator: &mut Estimator, spectrum: &[Complex64]) {
        self.keep_stronger_of_two_starts(spectrum, &mut estimator.channel);
        let inv_noise = estimator.inv_noise;
        estimator.inv_noise *= NOISE_MARGIN;
        for _ in 0..SUBCARRIER_ITERATIONS {
            estimator.iterate_without_projection(spectrum);
        }
        estimator.inv_noise = inv_noise;
        self.per_subcarrier.clone_from(&estimator.channel);

        // One pass with the Kalman filter, and a second to add up |re| + |im| of what its result misses.
        let steps = 0..self.per_subcarrier.len();
        let mut walks: Vec<_> =
            self.routes.iter().map(|&route| (route, vec![Complex64::ZERO; estimator.taps.len()])).collect();
        for (step, gains) in self.gains.chunks(estimator.taps.len()).enumerate() {
            for (route, taps) in &mut walks {
                let error = self.error(*route, step, taps);
                taps.iter_mut().zip(gains).for_each(|(tap, gain)| *tap += gain * error);
            }
        }
        let misfit = |(route, taps): &(Route, Vec<_>)| {
            steps.clone().map(|step| self.error(*route, step, taps).l1_norm()).sum()
        };
        self.misfits = walks.iter().map(misfit).collect();

        // The first walk wins a tie.
        let best = (0..walks.len()).min_by(|&a, &b| self.misfits[a].total_cmp(&self.misfits[b]));
        let (route, taps) = &walks[best.expect("there is a walk")];
        for step in steps {
            estimator.channel[route.subcarrier(step)] = route.view(self.predict(*route, step, taps));
        }
    }

    /// The paper's start cancels itself where H lies between two points. So fold Y again, onto the middle
    /// between two points, and keep whichever mean is larger.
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
    #[inline(always)]
    fn error(&self, route: Route, step: usize, taps: &[Complex64]) -> Complex64 {
        let z = route.view(self.per_subcarrier[route.subcarrier(step)]);
        let prediction = self.predict(route, step, taps);
        self.demapper.rotated_towards(z, prediction) - prediction
    }

    #[inline(always)]
    fn predict(&self, route: Route, step: usize, taps: &[Complex64]) -> Complex64 {
        taps.iter().zip(&self.rows[route.row(step) * taps.len()..]).map(|(tap, factor)| tap * factor).sum()
    }
}
