//! The walk start: estimates each subcarrier up to a rotation, then makes the rotations agree.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use num_complex::Complex64;

use crate::air::Constellation;
use crate::blocks::estimator::basis::SpanBasis;
use crate::blocks::estimator::float::Estimator;
use crate::blocks::estimator::walk::{NOISE_MARGIN, Route, SUBCARRIER_ITERATIONS, dft_rows, gains};
use crate::config::Settings;
use crate::number::{COMPLEX_LANES, ComplexVector, unit_root};

/// The real parts of a few complex numbers, and their imaginary parts.
type Parts = [[f64; COMPLEX_LANES]; 2];

pub(crate) struct Walk {
    level: Level,
    constellation: Constellation,
    points: Vec<Complex64>,
    routes: Vec<Route>,
    /// The basis and the filter's gains, a row's taps together.
    rows: Vec<Complex64>,
    gains: Vec<Complex64>,
    /// Z: H up to a rotation of each subcarrier's own.
    pub lone: Vec<Complex64>,
    /// How far each walk's result is from Z.
    pub misfits: Vec<f64>,
    /// The taps of each few walks. All walks advance together, so that none waits on its own last step.
    taps: Vec<Parts>,
}

impl Walk {
    pub fn new(settings: &Settings) -> Self {
        let (size, taps, walks) = (settings.link.used_subcarriers(), settings.taps(), settings.walks());
        let rows = match SpanBasis::of(settings) {
            Some(basis) => {
                basis.rows.iter().map(|row| row * libm::exp2(basis.synthesis_exponent.into())).collect()
            }
            None => dft_rows(size, taps),
        };
        let constellation = Constellation::new(&settings.link);
        Self {
            level: crate::simd::level(),
            constellation,
            points: (0..constellation.order).map(|i| constellation.point(i)).collect(),
            routes: Route::all(settings),
            rows,
            gains: gains(settings),
            lone: vec![Complex64::ZERO; size],
            misfits: vec![0.0; walks],
            taps: vec![Parts::default(); walks.div_ceil(COMPLEX_LANES) * taps],
        }
    }

    /// Follows the paper's start, and replaces its estimate.
    pub fn run(&mut self, estimator: &mut Estimator, spectrum: &[Complex64]) {
        dispatch!(self.level, simd => self.keep_stronger_of_two_starts(simd, spectrum, &mut estimator.channel));
        let inv_noise = estimator.inv_noise;
        estimator.inv_noise *= NOISE_MARGIN;
        for _ in 0..SUBCARRIER_ITERATIONS {
            estimator.iterate_without_projection(spectrum);
        }
        estimator.inv_noise = inv_noise;
        self.lone.copy_from_slice(&estimator.channel);

        dispatch!(self.level, simd => self.walk_every_route(simd, &mut estimator.channel));
    }

    #[inline(always)]
    fn keep_stronger_of_two_starts<S: Simd>(
        &self,
        simd: S,
        spectrum: &[Complex64],
        channel: &mut [Complex64],
    ) {
        let size = channel.len();
        let between_points = ComplexVector::all(simd, unit_root(1, 2 * self.points.len()));
        for (run, firsts) in channel.chunks_mut(COMPLEX_LANES).enumerate() {
            let mut sums = ComplexVector::all(simd, Complex64::ZERO);
            for symbol in spectrum.chunks_exact(size) {
                let cells = std::array::from_fn(|lane| symbol[(run * COMPLEX_LANES + lane).min(size - 1)]);
                sums = sums.plus(self.turned_towards(simd, ComplexVector::of(simd, cells), between_points));
            }
            for (first, sum) in firsts.iter_mut().zip(sums.lanes()) {
                let second = sum / (spectrum.len() / size) as f64;
                if second.norm_sqr() > first.norm_sqr() {
                    *first = second;
                }
            }
        }
    }

    /// Leaves the H of the walk that fits best.
    #[inline(always)]
    fn walk_every_route<S: Simd>(&mut self, simd: S, channel: &mut [Complex64]) {
        let length = self.rows.len() / channel.len();
        let mut all_taps = std::mem::take(&mut self.taps);
        all_taps.fill(Parts::default());
        for (step, gains) in self.gains.chunks(length).enumerate() {
            for (taps, routes) in all_taps.chunks_exact_mut(length).zip(self.routes.chunks(COMPLEX_LANES)) {
                let error = self.error(simd, routes, step, taps);
                for (tap, &gain) in taps.iter_mut().zip(gains) {
                    let ComplexVector { re, im } =
                        load(simd, tap).plus(ComplexVector::all(simd, gain).times(error));
                    *tap = [re.into(), im.into()];
                }
            }
        }

        for (few, taps) in all_taps.chunks(length).enumerate() {
            let own = few * COMPLEX_LANES..self.routes.len().min((few + 1) * COMPLEX_LANES);
            let mut misfits = f64x4::splat(simd, 0.0);
            for step in 0..channel.len() {
                let error = self.error(simd, &self.routes[own.clone()], step, taps);
                misfits += error.re.abs() + error.im.abs();
            }
            self.misfits[own.clone()].copy_from_slice(&misfits.as_slice()[..own.len()]);
        }

        let lesser =
            |best: usize, next: usize| if self.misfits[next] < self.misfits[best] { next } else { best };
        let best = (0..self.routes.len()).fold(0, lesser);
        let (route, taps) = (self.routes[best], &all_taps[best / COMPLEX_LANES * length..][..length]);
        for step in 0..channel.len() {
            channel[route.subcarrier(step)] =
                route.view(self.predict(simd, step, taps).lanes()[best % COMPLEX_LANES]);
        }
        self.taps = all_taps;
    }

    /// Lanes beyond the routes repeat the last.
    #[inline(always)]
    fn error<S: Simd>(&self, simd: S, routes: &[Route], step: usize, taps: &[Parts]) -> ComplexVector<S> {
        let mut values = [Complex64::ZERO; COMPLEX_LANES];
        for (lane, value) in values.iter_mut().enumerate() {
            let route = routes[lane.min(routes.len() - 1)];
            *value = route.view(self.lone[route.subcarrier(step)]);
        }
        let prediction = self.predict(simd, step, taps);
        self.turned_towards(simd, ComplexVector::of(simd, values), prediction).minus(prediction)
    }

    #[inline(always)]
    fn predict<S: Simd>(&self, simd: S, step: usize, taps: &[Parts]) -> ComplexVector<S> {
        // All routes take the same rows.
        let row = &self.rows[self.routes[0].row(step) * taps.len()..];
        let mut sum = ComplexVector::all(simd, Complex64::ZERO);
        for (tap, &basis) in taps.iter().zip(row) {
            sum = sum.plus(load(simd, tap).times(ComplexVector::all(simd, basis)));
        }
        sum
    }

    /// The rotation of each value that is nearest to its target.
    #[inline(always)]
    fn turned_towards<S: Simd>(
        &self,
        simd: S,
        values: ComplexVector<S>,
        targets: ComplexVector<S>,
    ) -> ComplexVector<S> {
        let relative = values.times(targets.conj());
        let mut nearest = f64x4::splat(simd, f64::NEG_INFINITY);
        let mut turns = ComplexVector::all(simd, Complex64::ONE);
        for &point in self.constellation.tie_order() {
            let turn = ComplexVector::all(simd, self.points[point].conj());
            let nearness = relative.times(turn).re;
            let is_nearer = nearness.simd_gt(nearest);
            nearest = is_nearer.select(nearness, nearest);
            turns = ComplexVector {
                re: is_nearer.select(turn.re, turns.re),
                im: is_nearer.select(turn.im, turns.im),
            };
        }
        values.times(turns)
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, &[re, im]: &Parts) -> ComplexVector<S> {
    ComplexVector { re: re.simd_into(simd), im: im.simd_into(simd) }
}
