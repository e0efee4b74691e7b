//! The walk start.

use fearless_simd::prelude::*;

use super::demapper::eighths;
use super::estimator::Estimator;
use super::lanes::{Lanes, Pair, splat};
use super::narrow::{Counts, LaneNarrower};
use super::plan::{Plan, WalkPlan};
use crate::air::{Constellation, Modulation};
use crate::receiver::walk::{LONE_ITERATIONS, Route};

pub(super) struct Walk<S: Simd> {
    simd: S,
    lone: Vec<Pair<S>>,
    taps: Vec<Pair<S>>,
}

/// The narrowings of one step's error.
struct Step<S: Simd> {
    prediction: LaneNarrower<S>,
    diagonal: LaneNarrower<S>,
    error: LaneNarrower<S>,
}

impl<S: Simd> Walk<S> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        Self { simd, lone: vec![Pair::zero(simd); plan.subcarriers], taps: vec![Pair::zero(simd); plan.taps] }
    }

    /// Follows the paper's start, and replaces its estimate.
    pub fn run(
        &mut self,
        plan: &Plan,
        walk: &WalkPlan,
        estimator: &mut Estimator<S>,
        spectrum: &[Pair<S>],
        counts: &mut Counts,
    ) {
        let (simd, inv_noise) = (self.simd, estimator.inv_noise);
        simd.vectorize(
            #[inline(always)]
            || {
                self.keep_stronger_of_two_starts(plan, estimator, spectrum, counts);
                let mut narrow = walk.inv_noise.on(simd);
                estimator.inv_noise = narrow.real(inv_noise * walk.noise_margin);
                narrow.finish(counts);
            },
        );
        for _ in 0..LONE_ITERATIONS {
            estimator.iterate_without_projection(plan, spectrum, counts);
        }
        estimator.inv_noise = inv_noise;
        self.lone.copy_from_slice(&estimator.channel);

        let best_walks = simd.vectorize(
            #[inline(always)]
            || self.walk_every_route(plan, walk, estimator, counts),
        );
        for (lane, &best) in best_walks.as_slice().iter().enumerate() {
            let route = walk.routes[best as usize];
            for (step, own) in self.lone.iter().enumerate() {
                let channel = &mut estimator.channel[route.subcarrier(step)];
                (channel.re[lane], channel.im[lane]) = (own.re[lane], own.im[lane]);
            }
        }
    }

    #[inline(always)]
    fn keep_stronger_of_two_starts(
        &mut self,
        plan: &Plan,
        estimator: &mut Estimator<S>,
        spectrum: &[Pair<S>],
        counts: &mut Counts,
    ) {
        let (simd, order) = (self.simd, plan.points.len());
        self.lone.copy_from_slice(&estimator.channel);
        for (sum, cells) in estimator.channel.iter_mut().zip(spectrum.chunks_exact(plan.symbols)) {
            *sum = Pair::zero(simd);
            for y in cells {
                let mut nearness = [splat(simd, 0); Constellation::MAX_ORDER];
                for (i, nearness) in nearness[..order].iter_mut().enumerate() {
                    let ([re, im], [next_re, next_im]) = (plan.points[i], plan.points[(i + 1) & (order - 1)]);
                    let between = match plan.tables.constellation.modulation {
                        Modulation::Bpsk => [0, re],
                        Modulation::GrayQpsk | Modulation::NaturalQpsk | Modulation::Psk8 => {
                            [re + next_re, im + next_im]
                        }
                    };
                    *nearness = y.times_conj(Pair::splat(simd, between)).re;
                }
                *sum = sum.plus(y.times_conj(best_point(simd, plan, &nearness)));
            }
        }
        estimator.average(plan, plan.estimator.start_sum, plan.estimator.start, counts);
        for (second, first) in estimator.channel.iter_mut().zip(&self.lone) {
            let stronger = second.times_conj(*second).re.simd_gt(first.times_conj(*first).re);
            *second =
                Pair { re: stronger.select(second.re, first.re), im: stronger.select(second.im, first.im) };
        }
    }

    /// Gives each lane's best walk, and leaves its H in `lone`, step by step.
    #[inline(always)]
    fn walk_every_route(
        &mut self,
        plan: &Plan,
        walk: &WalkPlan,
        estimator: &mut Estimator<S>,
        counts: &mut Counts,
    ) -> Lanes<S> {
        let (simd, size) = (self.simd, plan.subcarriers);
        let mut narrow = Step {
            prediction: walk.prediction.on(simd),
            diagonal: walk.diagonal.on(simd),
            error: walk.error.on(simd),
        };
        let mut narrow_tap = walk.tap.on(simd);
        let mut least_misfit = splat(simd, i32::MAX);
        let mut best_walk = splat(simd, 0);
        let mut imaginary_sign = splat(simd, 1);
        for (index, &route) in walk.routes.iter().enumerate() {
            self.taps.fill(Pair::zero(simd));
            for (step, gains) in walk.gains.chunks_exact(plan.taps).enumerate() {
                let error = self.error(plan, walk, route, step, &mut narrow).shifted(walk.increment_shift);
                for (tap, &gain) in self.taps.iter_mut().zip(gains) {
                    *tap = narrow_tap
                        .complex(tap.shifted(walk.tap_shift).plus(error.times(Pair::splat(simd, gain))));
                }
            }
            let mut misfit = splat(simd, 0);
            for step in 0..size {
                let error = self.error(plan, walk, route, step, &mut narrow);
                misfit += error.re.abs() + error.im.abs();
            }
            let better = misfit.simd_lt(least_misfit);
            least_misfit = misfit.min(least_misfit);
            best_walk = better.select(splat(simd, index as i32), best_walk);
            imaginary_sign =
                better.select(splat(simd, if route.is_downward { -1 } else { 1 }), imaginary_sign);
            for (best, tap) in estimator.taps.iter_mut().zip(&self.taps) {
                *best = Pair { re: better.select(tap.re, best.re), im: better.select(tap.im, best.im) };
            }
        }
        let mut narrow_channel = walk.channel.on(simd);
        for (step, own) in self.lone.iter_mut().enumerate() {
            // All routes take the same rows.
            let Pair { re, im } = response(simd, plan, &estimator.taps, walk.routes[0].row(step));
            *own = narrow_channel.complex(Pair { re, im: im * imaginary_sign });
        }
        for narrow in [narrow.prediction, narrow.diagonal, narrow.error, narrow_tap, narrow_channel] {
            narrow.finish(counts);
        }
        best_walk
    }

    #[inline(always)]
    fn error(
        &self,
        plan: &Plan,
        walk: &WalkPlan,
        route: Route,
        step: usize,
        narrow: &mut Step<S>,
    ) -> Pair<S> {
        let simd = self.simd;
        let mut z = self.lone[route.subcarrier(step)];
        if route.is_downward {
            z.im = splat(simd, 0) - z.im;
        }
        let axial = narrow.prediction.complex(response(simd, plan, &self.taps, route.row(step)));
        let along = z.times_conj(axial);
        let mut nearness = [along.re; Constellation::MAX_ORDER];
        match plan.points.len() {
            2 => nearness[1] = -along.re,
            4 => nearness[1..4].copy_from_slice(&[along.im, -along.re, -along.im]),
            _ => {
                let diagonal = narrow.diagonal.complex(axial.times(Pair::splat(simd, plan.points[1])));
                nearness = eighths(along, z.times_conj(diagonal));
            }
        }
        let turned = z.times_conj(best_point(simd, plan, &nearness));
        narrow.error.complex(turned.shifted(walk.turned_shift).minus(axial.shifted(walk.prediction_shift)))
    }
}

#[inline(always)]
fn best_point<S: Simd>(simd: S, plan: &Plan, nearness: &[Lanes<S>; Constellation::MAX_ORDER]) -> Pair<S> {
    let (mut best, mut point) = (splat(simd, i32::MIN), Pair::zero(simd));
    for &index in plan.tables.constellation.tie_order() {
        let (nearer, next) = (nearness[index].simd_gt(best), Pair::splat(simd, plan.points[index]));
        best = best.max(nearness[index]);
        point = Pair { re: nearer.select(next.re, point.re), im: nearer.select(next.im, point.im) };
    }
    point
}

/// H of `taps` at subcarrier `m`.
#[inline(always)]
fn response<S: Simd>(simd: S, plan: &Plan, taps: &[Pair<S>], m: usize) -> Pair<S> {
    let mut sum = Pair::zero(simd);
    for (tap, &factor) in taps.iter().zip(&plan.estimator.rows[m * plan.taps..]) {
        sum = sum.plus(tap.times(Pair::splat(simd, factor)));
    }
    sum
}
