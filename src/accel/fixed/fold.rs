//! The sums of the two starts: a subcarrier's cells, each rotated to lie nearest to one direction.

use fearless_simd::prelude::*;

use super::lanes::{Pair, splat};
use super::plan::Plan;
use super::word_pair::WordPair;
use crate::air::Symmetry;

/// For each rotation, the middle between its phasor and the next one's.
pub(super) fn middles(plan: &Plan) -> Vec<[i32; 2]> {
    let middle =
        |(&[re, im], &[next_re, next_im]): (&[i32; 2], &[i32; 2])| match plan.constellation().symmetry() {
            Symmetry::Degrees180 => [0, re],
            Symmetry::Degrees90 | Symmetry::Degrees45 => [re + next_re, im + next_im],
        };
    plan.phasors.iter().zip(plan.phasors.iter().cycle().skip(1)).map(middle).collect()
}

/// Adds up each subcarrier's cells, each rotated back by the rotation whose direction it is nearest to.
pub(super) fn fold<S: Simd>(
    simd: S,
    plan: &Plan,
    directions: &[[i32; 2]],
    spectrum: &[Pair<S>],
    sums: &mut [Pair<S>],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            for (sum, cells) in sums.iter_mut().zip(spectrum.chunks_exact(plan.symbols)) {
                *sum = Pair::zero(simd);
                for &y in cells {
                    let (mut best, mut phasor) = (splat(simd, i32::MIN), Pair::zero(simd));
                    for &rotation in plan.constellation().tie_order() {
                        let score = y.dot(Pair::splat(simd, directions[rotation]));
                        phasor = Pair::select(
                            score.simd_gt(best),
                            Pair::splat(simd, plan.phasors[rotation]),
                            phasor,
                        );
                        best = best.max(score);
                    }
                    *sum = sum.plus(y.times_conj(phasor));
                }
            }
        },
    );
}
