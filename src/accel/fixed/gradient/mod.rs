//! Gradient steps for one group of frames. The steps are those of the readable model, one for one.

mod frames;
mod sweep;
mod trackers;

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::estimator::Estimator;
use super::lanes::{Lanes, MAX_LANES, Pair, splat};
use super::plan::Plan;
use super::quantizer::Counts;
use super::word_pair::WordPair;
use crate::blocks::estimator::gradient::LONE_ITERATIONS;
use crate::blocks::estimator::gradient::Wanted;
use crate::blocks::estimator::walk::NOISE_MARGIN;
use crate::number::Signal;
use frames::{Frames, of_lane};
use sweep::{Sums, step, subcarrier_powers};
use trackers::Trackers;

pub(super) struct Gradient<S: Simd> {
    simd: S,
    trackers: Option<Trackers<S>>,
    sums: Sums<S>,
    window: usize,
    /// Each subcarrier's own estimate.
    pub lone: Vec<Pair<S>>,
    before_selection: [Vec<Pair<S>>; 2],
    pub noise_variances: [Option<f64>; MAX_LANES],
}

impl<S: Simd> Gradient<S> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        Self {
            simd,
            trackers: plan.constants().recipe.tracks().then(|| Trackers::new(simd, plan)),
            sums: Sums::new(simd, plan),
            window: 0,
            lone: Vec::new(),
            before_selection: Default::default(),
            noise_variances: [None; MAX_LANES],
        }
    }

    /// Each symbol's derotation. Empty without tracking.
    pub fn factors(&self, lane: usize) -> Vec<Complex64> {
        let tracker = self.trackers.as_ref().and_then(|trackers| trackers.each.get(lane));
        tracker.map_or_else(Vec::new, |tracker| tracker.ideal_factors())
    }

    pub fn start(&mut self, plan: &Plan, estimator: &mut Estimator<S>, counts: &mut Counts) {
        self.trackers.iter_mut().for_each(|trackers| trackers.acquire(plan, estimator, counts));
        if let Some(most) = plan.constants().most_inv_noise_at_start {
            estimator.inv_noise = estimator.inv_noise.min(plan.formats[Signal::InvNoise].raw(most));
        }
        self.window = plan.constants().recipe.first_window;
        self.estimate_each_subcarrier(plan, estimator, counts);
    }

    pub fn restart(&mut self, plan: &Plan, estimator: &mut Estimator<S>, counts: &mut Counts) {
        let constants = plan.constants();
        if let Some(trackers) = &mut self.trackers {
            trackers.each.iter_mut().for_each(|tracker| tracker.restart(constants));
            trackers.derotate(plan, estimator, counts);
        }
        self.window = constants.recipe.whole_frame();
        match constants.recipe.has_slope() {
            true => self.estimate_each_subcarrier(plan, estimator, counts),
            false => estimator.symbol_inv_noises.fill(estimator.inv_noise),
        }
    }

    pub fn iterate(&mut self, plan: &Plan, estimator: &mut Estimator<S>, counts: &mut Counts) {
        let (constants, sums) = (plan.constants(), &mut self.sums);
        let (recipe, steps) = (&constants.recipe, &plan.gradient().steps[self.window]);
        let symbols = [&(0..plan.symbols), &recipe.windows[self.window].symbols];
        sums.sweep(plan, estimator, symbols, Wanted::in_an_iteration(recipe), counts);
        self.trackers.iter_mut().for_each(|trackers| trackers.update(plan, estimator, &sums.pulls, counts));
        if recipe.constellation.is_qam() {
            Frames { count: estimator.readable.frames, formats: plan.formats, counts }.each(
                |lane, quantizer| {
                    let misfits = of_lane::<S>(&sums.symbol_misfits, lane);
                    for (own, word) in
                        estimator.symbol_inv_noises.iter_mut().zip(constants.inv_noises(&misfits, quantizer))
                    {
                        own[lane] = plan.formats[Signal::InvNoise].raw(word);
                    }
                    self.noise_variances[lane] = Some(constants.noise_variance(&misfits));
                },
            );
        }
        if let [_, of_slope] = &steps[..] {
            step(of_slope, of_slope.update, &mut estimator.slope, &sums.timed_gradients, counts);
            estimator.on_the_slope(|estimator| estimator.project(plan, counts));
        }
        step(&steps[0], steps[0].update, &mut estimator.channel, &sums.gradients, counts);
        estimator.project(plan, counts);
        self.window = (self.window + 1).min(recipe.whole_frame());
    }

    /// Gives a bit for each lane whose cycle slip it has repaired.
    pub fn prepare_selection(
        &mut self,
        plan: &Plan,
        is_retry: bool,
        estimator: &mut Estimator<S>,
        counts: &mut Counts,
    ) -> u16 {
        let Some(trackers) = &mut self.trackers else { return 0 };
        if !is_retry {
            self.before_selection[0].clone_from(&estimator.channel);
            self.before_selection[1].clone_from(&estimator.slope);
            return 0;
        }
        let mut repaired = 0;
        for (lane, tracker) in trackers.each.iter_mut().enumerate() {
            if tracker.repair(plan.constants()) {
                repaired |= 1 << lane;
                let now = estimator.channel.iter_mut().chain(&mut estimator.slope);
                for (now, before) in now.zip(self.before_selection.iter().flatten()) {
                    (now.re[lane], now.im[lane]) = (before.re[lane], before.im[lane]);
                }
            }
        }
        trackers.derotate(plan, estimator, counts);
        repaired
    }

    fn estimate_each_subcarrier(&mut self, plan: &Plan, estimator: &mut Estimator<S>, counts: &mut Counts) {
        let (simd, recipe, inv_noise) = (self.simd, &plan.constants().recipe, estimator.inv_noise);
        let amplitudes = self.amplitudes(plan, estimator, counts);
        estimator.hold_still();
        let mut quantizer = plan.gradient().inv_noise_with_margin.on(simd);
        estimator.inv_noise = quantizer.real(inv_noise * (4.0 * NOISE_MARGIN) as i32);
        quantizer.finish(counts);

        let mut least_misfits = vec![splat(simd, i32::MAX); plan.subcarriers];
        self.lone.resize(plan.subcarriers, Pair::zero(simd));
        for angle in recipe.start_angles() {
            point(plan, angle, &amplitudes, &mut estimator.channel, counts);
            self.step_alone(plan, estimator, true, counts);
            self.keep_the_better(&estimator.channel, &mut least_misfits);
        }
        estimator.channel.copy_from_slice(&self.lone);
        (0..LONE_ITERATIONS).for_each(|_| self.step_alone(plan, estimator, false, counts));
        self.lone.copy_from_slice(&estimator.channel);

        estimator.inv_noise = inv_noise;
        if recipe.has_slope() {
            estimator.slope.resize(plan.subcarriers, Pair::zero(simd));
        }
        if recipe.constellation.is_qam() {
            estimator.symbol_inv_noises.resize(plan.symbols, inv_noise);
        }
    }

    fn amplitudes(&self, plan: &Plan, estimator: &Estimator<S>, counts: &mut Counts) -> Vec<Lanes<S>> {
        let constants = plan.constants();
        let mut values = subcarrier_powers(
            plan,
            &estimator.spectrum,
            &constants.recipe.windows[self.window].symbols,
            counts,
        );
        Frames { count: estimator.readable.frames, formats: plan.formats, counts }.each(|lane, quantizer| {
            let words = constants.amplitudes(&of_lane::<S>(&values, lane), self.window, quantizer);
            values
                .iter_mut()
                .zip(words)
                .for_each(|(own, word)| own[lane] = plan.formats[Signal::Channel].raw(word));
        });
        values
    }

    fn step_alone(&mut self, plan: &Plan, estimator: &mut Estimator<S>, compares: bool, counts: &mut Counts) {
        let window = &plan.constants().recipe.windows[self.window].symbols;
        self.sums.sweep(plan, estimator, [window, window], Wanted::at_the_start(compares), counts);
        let own = &plan.gradient().steps[self.window][0];
        step(own, own.start, &mut estimator.channel, &self.sums.gradients, counts);
    }

    fn keep_the_better(&mut self, channel: &[Pair<S>], least_misfits: &mut [Lanes<S>]) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let rivals = channel.iter().zip(&self.sums.subcarrier_misfits);
                for ((best, least), (&channel, &misfit)) in
                    self.lone.iter_mut().zip(least_misfits).zip(rivals)
                {
                    (*best, *least) =
                        (Pair::select(misfit.simd_lt(*least), channel, *best), misfit.min(*least));
                }
            },
        );
    }
}

/// Sets H to these amplitudes, at one angle.
fn point<S: Simd>(
    plan: &Plan,
    angle: i32,
    amplitudes: &[Lanes<S>],
    channel: &mut [Pair<S>],
    counts: &mut Counts,
) {
    let (simd, phasor) = (amplitudes[0].token(), plan.constants().polar.phasor(angle));
    let parts = [phasor.re, phasor.im].map(|part| plan.formats[Signal::Phasor].raw(part));
    simd.vectorize(
        #[inline(always)]
        || {
            let mut quantizer = plan.gradient().first_channel.on(simd);
            for (channel, &amplitude) in channel.iter_mut().zip(amplitudes) {
                *channel = quantizer.complex(Pair::splat(simd, parts).scaled(amplitude));
            }
            quantizer.finish(counts);
        },
    );
}
