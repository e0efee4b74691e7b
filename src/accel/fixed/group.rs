//! As many frames as a vector has 32-bit lanes, and all that is kept of them outside the decoder.

use fearless_simd::prelude::*;

use super::decoder::{Llrs, group_of};
use super::demapper::Demapper;
use super::errors::Errors;
use super::estimator::Estimator;
use super::gradient::Gradient;
use super::lanes::{Ints, Lanes, MAX_LANES, Pair, splat};
use super::plan::{Plan, Stage};
use super::quantizer::Counts;
use super::readable::transposed;
use super::walk::Walk;
use crate::blocks::common::GivenChannel;
use crate::config::Settings;
use crate::number::Signal;

pub(super) struct Group<S: Simd> {
    simd: S,
    /// Its place in the batch.
    pub index: usize,
    pub counts: Counts,
    pub estimator: Estimator<S>,
    pub gradient: Option<Gradient<S>>,
    /// From the units of each frame's spectrum to those of its samples.
    inverse_gains: [f64; MAX_LANES],
    /// The value of the LSB of each frame's H.
    pub steps: [f64; MAX_LANES],
    pub errors: Errors<S>,
    /// The taps that H was made from. Empty if it came another way.
    earlier_taps: Vec<Pair<S>>,
    /// Whether the last EM iteration changed no tap. The next ones would then repeat it, overflows and all.
    has_converged: bool,
    counts_of_iteration: Counts,
}

impl<S: Simd> Group<S> {
    pub fn new(simd: S, settings: &Settings, plan: &Plan, index: usize) -> Self {
        Self {
            simd,
            index,
            counts: Counts::default(),
            estimator: Estimator::new(simd, settings, plan),
            gradient: plan.gradient.is_some().then(|| Gradient::new(simd, plan)),
            inverse_gains: [1.0; MAX_LANES],
            steps: [0.0; MAX_LANES],
            errors: Errors::new(simd),
            earlier_taps: Vec::with_capacity(plan.taps),
            has_converged: false,
            counts_of_iteration: Counts::default(),
        }
    }

    /// Before new frames.
    pub fn begin(&mut self, frames: usize) {
        self.estimator.readable.frames = frames;
        self.counts = Counts::default();
        self.estimator.priors.clear();
        self.forget_the_taps();
        self.estimator.cells.forget();
        self.estimator.hold_still();
        self.gradient.iter_mut().for_each(|gradient| gradient.noise_variances.fill(None));
    }

    /// Sets each frame's 2/σ² from its σ².
    pub fn take_variances(&mut self, plan: &Plan, variances: impl Iterator<Item = f64>) {
        for (lane, variance) in variances.enumerate() {
            let (word, overflowed) = plan.formats[Signal::InvNoise].quantize_real(2.0 / variance);
            assert!(i64::from(word).abs() <= plan.largest_inv_noise, "the plan was made for more noise");
            self.counts.add_one(Signal::InvNoise, lane, overflowed);
            self.estimator.inv_noise[lane] = word;
        }
        self.steps.fill(plan.channel_step());
    }

    /// The fixed-point front end: applies each frame's gain, and estimates its 2/σ².
    pub fn estimate_levels(&mut self, plan: &Plan) {
        let Estimator { readable, spectrum, inv_noise, .. } = &mut self.estimator;
        for (lane, level) in readable.level(plan, spectrum, &mut self.counts).into_iter().enumerate() {
            inv_noise[lane] = plan.formats[Signal::InvNoise].raw(level.inv_noise);
            self.inverse_gains[lane] = level.inverse_gain();
            self.steps[lane] = plan.channel_step() * level.inverse_gain();
        }
    }

    /// σ² in the units of the samples, where the estimator finds its own.
    pub fn noise_variance(&self, lane: usize) -> Option<f64> {
        Some(self.gradient.as_ref()?.noise_variances[lane]? * self.inverse_gains[lane].powi(2))
    }

    /// The first start, or the one of a retry.
    pub fn start(&mut self, plan: &Plan, walk: Option<&mut Walk<S>>, is_again: bool) {
        let has_slope = plan.gradient.is_some() && plan.constants().recipe.has_slope();
        let rank = usize::from(is_again && !has_slope);
        self.forget_the_taps();
        if !plan.is_on_lanes(Stage::Start) {
            let Estimator { readable, spectrum, inv_noise, channel, .. } = &mut self.estimator;
            return readable.start(plan, spectrum, *inv_noise, rank, channel, &mut self.counts);
        }
        match (&mut self.gradient, is_again) {
            (Some(gradient), false) => gradient.start(plan, &mut self.estimator, &mut self.counts),
            (Some(gradient), true) => gradient.restart(plan, &mut self.estimator, &mut self.counts),
            (None, _) => {}
        }
        // The specification keeps the second walk's taps. Here they are found again, which must not count twice.
        let mut repeated = Counts::default();
        let counts = if rank == 0 { &mut self.counts } else { &mut repeated };
        if self.gradient.is_none() {
            self.estimator.start(plan, &plan.phasors, counts);
        }
        let Some((walk, walk_plan)) = walk.zip(plan.walk.as_ref()) else { return };
        let lone = match &self.gradient {
            Some(gradient) => &gradient.lone,
            None => {
                walk.estimate_each_subcarrier(plan, walk_plan, &mut self.estimator, counts);
                &self.estimator.channel
            }
        };
        let routes = walk.find(plan, walk_plan, lone, rank, counts);
        walk.store(plan, walk_plan, routes, &mut self.estimator, &mut self.counts);
    }

    /// Quantises each frame's H into the estimate, as a word of `signal`.
    pub fn take_channels(&mut self, plan: &Plan, channels: &[GivenChannel], signal: Signal) {
        let Estimator { channel, cell_channels, spectrum, .. } = &mut self.estimator;
        if !channels[0].of_cells.is_empty() {
            cell_channels.resize(spectrum.len(), Pair::zero(self.simd));
        }
        for (lane, GivenChannel { of_subcarriers, of_cells }) in channels.iter().enumerate() {
            let scale = self.steps[lane] / plan.formats[Signal::Channel].step();
            let mut word = |part: f64| {
                let (word, overflowed) = plan.formats[signal].quantize_real(part / scale);
                self.counts.add_one(signal, lane, overflowed);
                word
            };
            let means = channel.iter_mut().zip(of_subcarriers.iter().copied());
            for (own, h) in means.chain(cell_channels.iter_mut().zip(transposed(of_cells, plan.subcarriers)))
            {
                (own.re[lane], own.im[lane]) = (word(h.re), word(h.im));
            }
        }
    }

    /// Gives a bit for each frame of the batch whose cycle slip it has repaired.
    pub fn prepare_selection(&mut self, plan: &Plan, is_retry: bool) -> u16 {
        let Some(gradient) = &mut self.gradient else { return 0 };
        gradient.prepare_selection(plan, is_retry, &mut self.estimator, &mut self.counts)
            << (self.index * Lanes::<S>::LEN)
    }

    pub fn drop_priors(&mut self) {
        self.has_converged = false;
        self.estimator.priors.clear();
    }

    pub fn iterate(&mut self, plan: &Plan) {
        if let Some(gradient) = &mut self.gradient {
            return gradient.iterate(plan, &mut self.estimator, &mut self.counts);
        }
        if !self.has_converged {
            self.counts_of_iteration = Counts::default();
            self.estimator.iterate(plan, &mut self.counts_of_iteration);
            self.has_converged = self.earlier_taps == self.estimator.taps;
            self.earlier_taps.clone_from(&self.estimator.taps);
        }
        self.simd.vectorize(
            #[inline(always)]
            || self.counts.add_all(&self.counts_of_iteration),
        );
    }

    /// Call after every change of H, or never.
    pub fn measure_errors(&mut self) {
        if !self.has_converged {
            self.errors.measure(&self.estimator.channel, &self.steps);
        }
    }

    fn forget_the_taps(&mut self) {
        self.earlier_taps.clear();
        self.has_converged = false;
    }

    /// `signal` is the format to end in: `llr`, or the decoder's `metric`.
    pub fn demap(&mut self, plan: &Plan, rotation: usize, llrs: Llrs<S>, signal: Signal) {
        let demapper = Demapper { simd: self.simd, plan, group: self.index, rotation, signal };
        demapper.run(&mut self.estimator, llrs, &mut self.counts);
    }

    /// `rotations` has each frame's, for each subcarrier.
    pub fn rotate(&mut self, plan: &Plan, rotations: &[Vec<usize>]) {
        self.forget_the_taps();
        self.estimator.rotate(plan, rotations, &mut self.counts);
        self.estimator.on_the_slope(|estimator| estimator.rotate(plan, rotations, &mut self.counts));
    }

    pub fn take_priors(&mut self, plan: &Plan, extrinsics: &[impl Ints<S>]) {
        self.has_converged = false;
        let mut priors = std::mem::take(&mut self.estimator.priors);
        priors.clear();
        self.simd.vectorize(
            #[inline(always)]
            || {
                // Locals, or each store would make the loop read them again.
                let (extrinsics, group, shift) = (extrinsics, self.index, plan.prior_shift);
                let spare = splat(self.simd, 0);
                for &place in &plan.places {
                    priors.push(match extrinsics.get(place as usize) {
                        Some(row) => group_of(row, group) << shift,
                        None => spare,
                    });
                }
            },
        );
        self.estimator.priors = priors;
    }
}
