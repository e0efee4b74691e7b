//! Several walks at once, one to a lane. Each step rounds as the scalar walk's does.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use num_complex::Complex64;

use crate::blocks::estimator::float::walk::{Fit, Walk};
use crate::blocks::estimator::walk::Route;
use crate::number::{COMPLEX_LANES, ComplexVector};

/// Replaces `Walk::walk_along` on every route. All advance together, so that none waits on its own last step.
#[inline(always)]
pub(super) fn walk_every_route<S: Simd>(simd: S, walk: &Walk, length: usize) -> Vec<Fit> {
    let groups = || walk.routes.chunks(COMPLEX_LANES);
    let mut all_taps = vec![ComplexVector::all(simd, Complex64::ZERO); groups().len() * length];
    for (step, gains) in walk.gains.chunks(length).enumerate() {
        for (taps, routes) in all_taps.chunks_exact_mut(length).zip(groups()) {
            let error = error(simd, walk, routes, step, taps);
            for (tap, &gain) in taps.iter_mut().zip(gains) {
                *tap = tap.plus(ComplexVector::all(simd, gain).times(error));
            }
        }
    }

    let mut fits = Vec::new();
    for (taps, routes) in all_taps.chunks(length).zip(groups()) {
        let mut misfits = f64x4::splat(simd, 0.0);
        for step in 0..walk.per_subcarrier.len() {
            let error = error(simd, walk, routes, step, taps);
            misfits += error.re.abs() + error.im.abs();
        }
        for (lane, &route) in routes.iter().enumerate() {
            fits.push(Fit {
                route,
                taps: taps.iter().map(|tap| tap.lanes()[lane]).collect(),
                misfit: misfits[lane],
            });
        }
    }
    fits
}

/// Lanes beyond the routes repeat the last.
#[inline(always)]
fn error<S: Simd>(
    simd: S,
    walk: &Walk,
    routes: &[Route],
    step: usize,
    taps: &[ComplexVector<S>],
) -> ComplexVector<S> {
    let mut values = [Complex64::ZERO; COMPLEX_LANES];
    for (lane, value) in values.iter_mut().enumerate() {
        let route = routes[lane.min(routes.len() - 1)];
        *value = route.view(walk.per_subcarrier[route.subcarrier(step)]);
    }
    let values = ComplexVector::of(simd, values);

    // All routes take the same rows.
    let mut prediction = ComplexVector::all(simd, Complex64::ZERO);
    for (tap, &factor) in taps.iter().zip(&walk.rows[routes[0].row(step) * taps.len()..]) {
        prediction = prediction.plus(tap.times(ComplexVector::all(simd, factor)));
    }

    let relative = values.times(ComplexVector { re: prediction.re, im: -prediction.im });
    let (mut best, mut nearest) =
        (f64x4::splat(simd, f64::NEG_INFINITY), ComplexVector::all(simd, Complex64::ONE));
    for &rotation in walk.demapper.constellation.tie_order() {
        let phasor = ComplexVector::all(simd, walk.demapper.phasors[rotation].conj());
        let score = relative.times(phasor).re;
        let is_better = score.simd_gt(best);
        best = is_better.select(score, best);
        nearest.re = is_better.select(phasor.re, nearest.re);
        nearest.im = is_better.select(phasor.im, nearest.im);
    }
    values.times(nearest).minus(prediction)
}
