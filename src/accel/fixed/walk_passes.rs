//! The walks over the subcarriers, which make their rotations agree.

use fearless_simd::prelude::*;

use super::cells::ByPoint;
use super::estimator::Estimator;
use super::lanes::{Lanes, Pair, splat};
use super::plan::{Plan, WalkPlan};
use super::quantizer::{Counts, specialised};
use super::word_pair::{Factor, PairQuantizer, WordPair, factor, times};
use crate::air::Symmetry;
use crate::blocks::estimator::walk::Route;

pub(super) struct WalkPasses<S: Simd, C: WordPair<S>> {
    simd: S,
    rows: Vec<Factor<S, C>>,
    /// These and the points are at the binary point of the sums that they go into.
    gains: Vec<Factor<S, C>>,
    points: ByPoint<C::Constant>,
    /// Z, and -j times it; then, if a route is downward, the same of its conjugate.
    per_subcarrier: Vec<[C; 2]>,
    /// Route by route.
    taps: Vec<C>,
    best_taps: Vec<C>,
}

/// The quantisers of one pass, and their plans.
struct Step<'a, S: Simd, C: WordPair<S>> {
    plan: &'a Plan,
    walk: &'a WalkPlan,
    prediction: C::Quantizer,
    diagonal: C::Quantizer,
    error: C::Quantizer,
}

/// How near Z is to the prediction at each eighth of a turn, from Z·conj of it and of it rotated by 45 degrees.
#[inline(always)]
fn eighths<S: Simd>(axial: Pair<S>, diagonal: Pair<S>) -> ByPoint<Lanes<S>> {
    [axial.re, diagonal.re, axial.im, diagonal.im, -axial.re, -diagonal.re, -axial.im, -diagonal.im]
}

impl<S: Simd, C: WordPair<S>> WalkPasses<S, C> {
    pub fn new(simd: S, plan: &Plan, walk: &WalkPlan) -> Self {
        let zero = C::of(Pair::zero(simd));
        let views = 1 + usize::from(walk.routes.iter().any(|route| route.is_downward));
        let gain = |gain: &[i32; 2]| factor::<S, C>(gain.map(|part| part << walk.increment_shift));
        let point =
            |index: usize| plan.phasors[index % plan.phasors.len()].map(|part| part << walk.rotated_shift);
        Self {
            simd,
            rows: plan.estimator.rows.iter().map(|&row| factor::<S, C>(row)).collect(),
            gains: walk.gains.iter().map(gain).collect(),
            points: std::array::from_fn(|index| C::constant(point(index))),
            per_subcarrier: vec![[zero; 2]; views * plan.subcarriers],
            taps: vec![zero; walk.routes.len() * plan.taps],
            best_taps: vec![zero; plan.taps],
        }
    }

    /// Gives the index of each frame's route of this rank, 0 or 1, and keeps its taps.
    pub fn run(
        &mut self,
        plan: &Plan,
        walk: &WalkPlan,
        per_subcarrier: &[Pair<S>],
        rank: usize,
        counts: &mut Counts,
    ) -> Lanes<S> {
        let quantizations = [walk.prediction, walk.error, walk.tap];
        let is_plain = C::IS_PACKED && quantizations.iter().all(|quantization| quantization.is_plain());
        specialised!(self.simd, is_plain, known => {
            self.load(per_subcarrier);
            let mut step = Step::new(self.simd, plan, walk, known);
            self.filter(&mut step, known, counts);
            let mut routes = splat(self.simd, -1);
            for _ in 0..=rank {
                routes = self.keep_best_taps(&mut step, routes);
            }
            step.finish(counts);
            routes
        })
    }

    #[inline(always)]
    fn load(&mut self, per_subcarrier: &[Pair<S>]) {
        for (view, pairs) in self.per_subcarrier.chunks_exact_mut(per_subcarrier.len()).enumerate() {
            for (pairs, &z) in pairs.iter_mut().zip(per_subcarrier) {
                let z = C::of(if view == 0 { z } else { Pair { re: z.re, im: -z.im } });
                *pairs = [z, z.times_minus_j()];
            }
        }
    }

    /// The first pass. Each step of a route must wait for the last, so the routes take turns.
    #[inline(always)]
    fn filter(&mut self, step: &mut Step<S, C>, is_plain: bool, counts: &mut Counts) {
        let (simd, plan, walk) = (self.simd, step.plan, step.walk);
        let mut quantizer = C::Quantizer::new(simd, walk.tap, is_plain);
        let alignment = factor::<S, C>([1 << walk.tap_shift, 0]);
        let mut all_taps = std::mem::take(&mut self.taps);
        all_taps.fill(C::of(Pair::zero(simd)));
        for (place, gains) in self.gains.chunks_exact(plan.taps).enumerate() {
            for (&route, taps) in walk.routes.iter().zip(all_taps.chunks_exact_mut(plan.taps)) {
                let error = self.error(step, route, place, taps);
                for (tap, gain) in taps.iter_mut().zip(gains) {
                    *tap = quantizer.both(times(simd, *tap, &alignment).plus(times(simd, error, gain)));
                }
            }
            quantizer.carry();
            step.carry();
        }
        self.taps = all_taps;
        quantizer.finish(counts);
    }

    /// The second pass. Gives the index of each frame's best route but the `excluded` one.
    #[inline(always)]
    fn keep_best_taps(&mut self, step: &mut Step<S, C>, excluded: Lanes<S>) -> Lanes<S> {
        let (simd, plan, walk) = (self.simd, step.plan, step.walk);
        let (mut least_misfit, mut best_routes) = (splat(simd, i32::MAX), splat(simd, 0));
        for (index, (&route, taps)) in walk.routes.iter().zip(self.taps.chunks_exact(plan.taps)).enumerate() {
            let mut misfit = splat(simd, 0);
            for place in 0..plan.subcarriers {
                misfit += self.error(step, route, place, taps).sum_of_magnitudes();
            }
            step.carry();
            misfit = excluded.simd_eq(index as i32).select(splat(simd, i32::MAX), misfit);
            let is_better = misfit.simd_lt(least_misfit);
            least_misfit = misfit.min(least_misfit);
            best_routes = is_better.select(splat(simd, index as i32), best_routes);
            for (best, &tap) in self.best_taps.iter_mut().zip(taps) {
                *best = C::select(is_better, tap, *best);
            }
        }
        best_routes
    }

    #[inline(always)]
    pub fn store(
        &self,
        plan: &Plan,
        walk: &WalkPlan,
        best_routes: Lanes<S>,
        estimator: &mut Estimator<S>,
        counts: &mut Counts,
    ) {
        let simd = self.simd;
        let route_of = |lane: usize| walk.routes[best_routes[lane] as usize];
        let imaginary_sign =
            Lanes::<S>::from_fn(simd, |lane| if route_of(lane).is_downward { -1 } else { 1 });
        let mut quantizer = walk.channel.on(simd);
        for place in 0..plan.subcarriers {
            // All routes take the same rows.
            let Pair { re, im } = self.response(&self.best_taps, walk.routes[0].row(place));
            let own = quantizer.complex(Pair { re, im: im * imaginary_sign });
            for (lane, (&re, &im)) in own.re.as_slice().iter().zip(own.im.as_slice()).enumerate() {
                let channel = &mut estimator.channel[route_of(lane).subcarrier(place)];
                (channel.re[lane], channel.im[lane]) = (re, im);
            }
        }
        quantizer.finish(counts);
        for (tap, &best) in estimator.taps.iter_mut().zip(&self.best_taps) {
            *tap = times(simd, best, &factor::<S, C>([1, 0]));
        }
    }

    /// The rotation of Z that is nearest to the taps' prediction, less that prediction.
    #[inline(always)]
    fn error(&self, step: &mut Step<S, C>, route: Route, place: usize, taps: &[C]) -> C {
        let (simd, plan) = (self.simd, step.plan);
        let view = usize::from(route.is_downward) * plan.subcarriers;
        let [z, rotated_z] = self.per_subcarrier[view + route.subcarrier(place)];
        let z_times_conj = |other: C| Pair::<S> { re: z.dot(other), im: rotated_z.dot(other) };
        let point = |index: usize| C::spread(simd, &self.points[index]);

        let axial = step.prediction.both(self.response(taps, route.row(place)));
        let along = z_times_conj(axial);
        let nearest = match plan.constellation().symmetry() {
            Symmetry::Degrees180 => C::select(along.re.simd_lt(0), point(1), point(0)),
            Symmetry::Degrees90 => C::select(
                along.is_steep(),
                C::select(along.im.simd_lt(0), point(3), point(1)),
                C::select(along.re.simd_lt(0), point(2), point(0)),
            ),
            Symmetry::Degrees45 => {
                let diagonal = step.diagonal.both(times(simd, axial, &factor::<S, C>(plan.phasors[1])));
                let nearness = eighths(along, z_times_conj(diagonal));
                let (mut best, mut nearest) = (nearness[0], point(0));
                for &index in &plan.constellation().tie_order()[1..] {
                    nearest = C::select(nearness[index].simd_gt(best), point(index), nearest);
                    best = best.max(nearness[index]);
                }
                nearest
            }
        };
        let prediction = times(simd, axial, &factor::<S, C>([1 << step.walk.prediction_shift, 0]));
        step.error.both(z_times_conj(nearest).minus(prediction))
    }

    /// H of `taps` at subcarrier `m`.
    #[inline(always)]
    fn response(&self, taps: &[C], m: usize) -> Pair<S> {
        let mut sum = Pair::zero(self.simd);
        for (&tap, factor) in taps.iter().zip(&self.rows[m * taps.len()..]) {
            sum = sum.plus(times(self.simd, tap, factor));
        }
        sum
    }
}

impl<'a, S: Simd, C: WordPair<S>> Step<'a, S, C> {
    #[inline(always)]
    fn new(simd: S, plan: &'a Plan, walk: &'a WalkPlan, is_plain: bool) -> Self {
        Self {
            plan,
            walk,
            prediction: C::Quantizer::new(simd, walk.prediction, is_plain),
            diagonal: C::Quantizer::new(simd, walk.diagonal, false),
            error: C::Quantizer::new(simd, walk.error, is_plain),
        }
    }

    #[inline(always)]
    fn carry(&mut self) {
        self.prediction.carry();
        self.diagonal.carry();
        self.error.carry();
    }

    #[inline(always)]
    fn finish(self, counts: &mut Counts) {
        self.prediction.finish(counts);
        self.diagonal.finish(counts);
        self.error.finish(counts);
    }
}
