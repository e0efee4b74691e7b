//! As many frames as a vector has 32-bit lanes, and all that is kept of them outside the decoder.

use fearless_simd::prelude::*;
use num_complex::Complex;

use super::decoder::{Llrs, group_of};
use super::demapper::Demapper;
use super::errors::Errors;
use super::estimator::Estimator;
use super::lanes::{Ints, Lanes, MAX_LANES, Pair};
use super::pack::TwoShorts;
use super::plan::Plan;
use super::quantizer::Counts;
use super::walk::Walk;
use crate::blocks::common::Context;
use crate::blocks::level::bittrue::Agc;
use crate::number::{Quantizer, Signal};

pub(super) struct Group<S: Simd> {
    simd: S,
    /// Its place in the batch.
    pub index: usize,
    pub counts: Counts,
    /// Subcarrier by subcarrier.
    pub spectrum: Vec<Pair<S>>,
    pub estimator: Estimator<S>,
    /// The value of the LSB of each frame's H.
    pub steps: [f64; MAX_LANES],
    pub errors: Errors<S>,
    /// Shifted to the likelihoods' binary point, unless the estimator wants them packed. Empty while they are uniform.
    pub priors: Vec<Lanes<S>>,
    /// The point that phase selection turns each subcarrier back by.
    pub turns: Vec<Pair<S>>,
    /// The taps that H was made from. Empty if it came another way.
    earlier_taps: Vec<Pair<S>>,
    /// Whether the last EM iteration changed no tap. The next ones would then repeat it, overflows and all.
    is_at_rest: bool,
    counts_of_iteration: Counts,
}

impl<S: Simd> Group<S> {
    pub fn new(simd: S, plan: &Plan, index: usize) -> Self {
        Self {
            simd,
            index,
            counts: Counts::default(),
            spectrum: vec![Pair::zero(simd); plan.subcarriers * plan.symbols],
            estimator: Estimator::new(simd, plan),
            steps: [0.0; MAX_LANES],
            errors: Errors::new(simd),
            priors: Vec::with_capacity(plan.places.len()),
            turns: vec![Pair::zero(simd); plan.subcarriers],
            earlier_taps: Vec::with_capacity(plan.taps),
            is_at_rest: false,
            counts_of_iteration: Counts::default(),
        }
    }

    /// Before new frames.
    pub fn begin(&mut self) {
        self.counts = Counts::default();
        self.priors.clear();
        self.forget_the_taps();
        self.estimator.cells.forget();
    }

    /// Sets a frame's 2/σ², and its step.
    pub fn find_level(&mut self, plan: &Plan, agc: Option<&Agc>, lane: usize, variance: f64) {
        let (inv_noise, inverse_gain) = match agc {
            Some(agc) => self.level(plan, agc, lane),
            None => {
                let (word, overflowed) = plan.formats[Signal::InvNoise].quantize_real(2.0 / variance);
                self.counts.add_one(Signal::InvNoise, lane, overflowed);
                (word, 1.0)
            }
        };
        assert!(i64::from(inv_noise).abs() <= plan.largest_inv_noise, "the plan was made for more noise");
        self.estimator.inv_noise[lane] = inv_noise;
        self.steps[lane] = plan.formats[Signal::Channel].step() * inverse_gain;
    }

    /// The fixed-point front end's sums are too wide for a lane, so each frame goes through the readable
    /// block. Gives 2/σ², and the factor that undoes the gain.
    fn level(&mut self, plan: &Plan, agc: &Agc, lane: usize) -> (i32, f64) {
        let Plan { formats, symbols, subcarriers, .. } = *plan;
        let sent_order = || (0..symbols).flat_map(|n| (0..subcarriers).map(move |m| m * symbols + n));
        let [bin, y] = [formats[Signal::Bin], formats[Signal::Spectrum]];
        let word = |cell: &Pair<S>| Complex::new(bin.word(cell.re[lane]), bin.word(cell.im[lane]));
        let mut cells: Vec<_> = sent_order().map(|place| word(&self.spectrum[place])).collect();

        let mut context = Context::new(Quantizer::new(formats));
        let level = agc.run(&mut cells, &mut context);
        for (place, cell) in sent_order().zip(cells) {
            self.spectrum[place].re[lane] = y.raw(cell.re);
            self.spectrum[place].im[lane] = y.raw(cell.im);
        }
        self.counts.add_to_lane(lane, &context.quantizer.overflows);
        (formats[Signal::InvNoise].raw(level.inv_noise), level.inverse_gain())
    }

    pub fn start(&mut self, plan: &Plan, walk: Option<&mut Walk<S>>) {
        self.simd.vectorize(
            #[inline(always)]
            || self.estimator.start(plan, &self.spectrum, &mut self.counts),
        );
        if let Some((walk, walk_plan)) = walk.zip(plan.walk.as_ref()) {
            walk.run(plan, walk_plan, &mut self.estimator, &self.spectrum, &mut self.counts);
        }
    }

    pub fn iterate(&mut self, plan: &Plan) {
        if !self.is_at_rest {
            self.counts_of_iteration = Counts::default();
            self.estimator.iterate(plan, &self.spectrum, &self.priors, &mut self.counts_of_iteration);
            self.is_at_rest = self.earlier_taps == self.estimator.taps;
            self.earlier_taps.clone_from(&self.estimator.taps);
        }
        self.simd.vectorize(
            #[inline(always)]
            || self.counts.add_all(&self.counts_of_iteration),
        );
    }

    /// Must come after every change of H, if at all.
    pub fn measure_errors(&mut self) {
        if !self.is_at_rest {
            self.errors.measure(&self.estimator.channel, &self.steps);
        }
    }

    fn forget_the_taps(&mut self) {
        self.earlier_taps.clear();
        self.is_at_rest = false;
    }

    /// `signal` is the format to end in: `llr`, or the decoder's `metric`.
    pub fn demap(&mut self, plan: &Plan, rotation: usize, llrs: Llrs<S>, signal: Signal) {
        let (spectrum, priors) = (&self.spectrum, &self.priors);
        let demapper =
            Demapper { simd: self.simd, plan, group: self.index, spectrum, priors, rotation, signal };
        demapper.run(&mut self.estimator, llrs, &mut self.counts);
    }

    pub fn turn_back(&mut self, plan: &Plan) {
        self.forget_the_taps();
        self.simd.vectorize(
            #[inline(always)]
            || self.estimator.rotate(plan, &self.turns, &mut self.counts),
        );
    }

    pub fn take_priors(&mut self, plan: &Plan, extrinsics: &[impl Ints<S>]) {
        self.is_at_rest = false;
        let mut priors = std::mem::take(&mut self.priors);
        priors.clear();
        self.simd.vectorize(
            #[inline(always)]
            || {
                // Locals, or each store would make the loop read them again.
                let (extrinsics, group, shift) = (extrinsics, self.index, plan.prior_shift);
                if let Some(shift) = self.estimator.packed_prior_shift(plan) {
                    for &[first, second] in plan.places.as_chunks().0 {
                        let first = group_of(&extrinsics[first as usize], group) << shift;
                        let second = group_of(&extrinsics[second as usize], group) << shift;
                        priors.push(TwoShorts::<S>::of([first, second]).0.bitcast());
                    }
                } else {
                    for &place in &plan.places {
                        priors.push(group_of(&extrinsics[place as usize], group) << shift);
                    }
                }
            },
        );
        self.priors = priors;
    }
}
