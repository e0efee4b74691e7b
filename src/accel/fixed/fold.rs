//! The starts' sums of a subcarrier's cells, each turned back by a point of the constellation.

use fearless_simd::prelude::*;

use super::lanes::{Ints, Pair, splat};
use super::plan::Plan;
use super::word_pair::WordPair;
use crate::air::Symmetry;

/// The paper's start: each cell is turned to lie nearest to point 0.
#[inline(always)]
pub(super) fn onto_a_point<S: Simd>(simd: S, plan: &Plan, cells: &[Pair<S>]) -> Pair<S> {
    let mut sum = Pair::zero(simd);
    for &y in cells {
        sum = sum.plus(match plan.constellation().symmetry() {
            Symmetry::Degrees90 => by_quarters(y, y),
            Symmetry::Degrees180 | Symmetry::Degrees45 => {
                by_any_point(simd, plan, y, |index| plan.phasors[index])
            }
        });
    }
    sum
}

/// Each cell is turned to lie nearest to the middle between points 0 and 1.
#[inline(always)]
pub(super) fn between_points<S: Simd>(simd: S, plan: &Plan, cells: &[Pair<S>]) -> Pair<S> {
    let (symmetry, last) = (plan.constellation().symmetry(), plan.phasors.len() - 1);
    let middle = |index: usize| {
        let ([re, im], [next_re, next_im]) = (plan.phasors[index], plan.phasors[(index + 1) & last]);
        if symmetry == Symmetry::Degrees180 { [0, re] } else { [re + next_re, im + next_im] }
    };
    let mut sum = Pair::zero(simd);
    for &y in cells {
        sum = sum.plus(match symmetry {
            Symmetry::Degrees90 => by_quarters(y, Pair { re: y.re + y.im, im: y.im - y.re }),
            Symmetry::Degrees180 | Symmetry::Degrees45 => by_any_point(simd, plan, y, middle),
        });
    }
    sum
}

/// `y` turned back by the half-axis that `guide` is nearest to. It takes no product.
#[inline(always)]
fn by_quarters<S: Simd>(y: Pair<S>, guide: Pair<S>) -> Pair<S> {
    let is_steep = guide.is_steep();
    let sign = is_steep.select(guide.im, guide.re).sign();
    let Pair { re, im } = Pair::select(is_steep, y.times_minus_j(), y);
    Pair { re: (re ^ sign) - sign, im: (im ^ sign) - sign }
}

/// `y` turned back by the point whose `direction` it is nearest to.
#[inline(always)]
fn by_any_point<S: Simd>(simd: S, plan: &Plan, y: Pair<S>, direction: impl Fn(usize) -> [i32; 2]) -> Pair<S> {
    let (mut best, mut point) = (splat(simd, i32::MIN), Pair::zero(simd));
    for &index in plan.constellation().tie_order() {
        let nearness = y.dot(Pair::splat(simd, direction(index)));
        point = Pair::select(nearness.simd_gt(best), Pair::splat(simd, plan.phasors[index]), point);
        best = best.max(nearness);
    }
    y.times_conj(point)
}
