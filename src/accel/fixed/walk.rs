//! The walk start.

use fearless_simd::prelude::*;

use super::estimator::Estimator;
use super::fold;
use super::lanes::{Lanes, Pair};
use super::plan::{Plan, WalkPlan};
use super::quantizer::Counts;
use super::walk_passes::WalkPasses;
use super::word_pair::{Packed, WordPair};
use crate::blocks::estimator::walk::SUBCARRIER_ITERATIONS;

enum Walker<S: Simd> {
    Short(WalkPasses<S, Packed<S>>),
    Long(WalkPasses<S, Pair<S>>),
}

pub(super) struct Walk<S: Simd> {
    simd: S,
    papers_start: Vec<Pair<S>>,
    /// The directions of the second start.
    middles: Vec<[i32; 2]>,
    walker: Walker<S>,
}

impl<S: Simd> Walk<S> {
    pub fn new(simd: S, plan: &Plan, walk: &WalkPlan) -> Self {
        Self {
            simd,
            papers_start: vec![Pair::zero(simd); plan.subcarriers],
            middles: fold::middles(plan),
            walker: if walk.is_short {
                Walker::Short(WalkPasses::new(simd, plan, walk))
            } else {
                Walker::Long(WalkPasses::new(simd, plan, walk))
            },
        }
    }

    /// Follows the paper's start, and replaces its estimate by Z.
    pub fn estimate_each_subcarrier(
        &mut self,
        plan: &Plan,
        walk: &WalkPlan,
        estimator: &mut Estimator<S>,
        counts: &mut Counts,
    ) {
        let (simd, inv_noise) = (self.simd, estimator.inv_noise);
        simd.vectorize(
            #[inline(always)]
            || {
                self.keep_stronger_of_two_starts(plan, estimator, counts);
                let mut quantizer = walk.inv_noise.on(simd);
                estimator.inv_noise = quantizer.real(inv_noise * walk.noise_margin);
                quantizer.finish(counts);
            },
        );
        for _ in 0..SUBCARRIER_ITERATIONS {
            estimator.maximise(plan, plan.estimator.start, counts);
        }
        estimator.inv_noise = inv_noise;
    }

    /// Gives each frame's route of this rank, and keeps its taps. `lone` is Z.
    pub fn find(
        &mut self,
        plan: &Plan,
        walk: &WalkPlan,
        lone: &[Pair<S>],
        rank: usize,
        counts: &mut Counts,
    ) -> Lanes<S> {
        match &mut self.walker {
            Walker::Short(passes) => passes.run(plan, walk, lone, rank, counts),
            Walker::Long(passes) => passes.run(plan, walk, lone, rank, counts),
        }
    }

    /// Sets H to the response of those taps.
    pub fn store(
        &self,
        plan: &Plan,
        walk: &WalkPlan,
        routes: Lanes<S>,
        estimator: &mut Estimator<S>,
        counts: &mut Counts,
    ) {
        self.simd.vectorize(
            #[inline(always)]
            || match &self.walker {
                Walker::Short(passes) => passes.store(plan, walk, routes, estimator, counts),
                Walker::Long(passes) => passes.store(plan, walk, routes, estimator, counts),
            },
        );
    }

    #[inline(always)]
    fn keep_stronger_of_two_starts(
        &mut self,
        plan: &Plan,
        estimator: &mut Estimator<S>,
        counts: &mut Counts,
    ) {
        self.papers_start.copy_from_slice(&estimator.channel);
        estimator.start(plan, &self.middles, counts);
        for (second, &first) in estimator.channel.iter_mut().zip(&self.papers_start) {
            let is_stronger = second.times_conj(*second).re.simd_gt(first.times_conj(first).re);
            *second = Pair::select(is_stronger, *second, first);
        }
    }
}
