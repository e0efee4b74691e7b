//! Gradient steps, bit for bit.

mod acquire;
mod sweep;

use std::mem::take;

use super::em::Em;
use crate::blocks::common::Context;
use crate::blocks::estimator::gradient::constants::Constants;
use crate::blocks::estimator::gradient::tracker::Tracker;
use crate::blocks::estimator::gradient::{LONE_ITERATIONS, Wanted};
use crate::blocks::estimator::walk::NOISE_MARGIN;
use crate::number::{ComplexWord, Quantizer, Signal, Tie, Wide, Word, product, scale};
use acquire::{stripped, stripped_angles, subcarrier_powers, symbol_powers};
use sweep::{band_power, stepped, sweep};

#[track_caller]
fn moment(value: Wide, quantizer: &mut Quantizer) -> Word {
    quantizer.real(Signal::Moment, value)
}

/// The same in LSBs.
#[track_caller]
fn raw_moment(value: Wide, quantizer: &mut Quantizer) -> i64 {
    let word = moment(value, quantizer);
    quantizer.formats[Signal::Moment].raw(word).into()
}

pub(crate) struct Gradient {
    pub constants: Constants,
    /// Y as it came. The estimator's is derotated.
    received: Vec<ComplexWord>,
    pub tracker: Tracker,
    /// Of the next EM iteration.
    window: usize,
    /// H and its slope before the first selection, to which the repair of a cycle slip goes back.
    before_selection: [Vec<ComplexWord>; 2],
    /// σ², as the last EM iteration found it. Only QAM's do.
    pub noise_variance: Option<f64>,
}

impl Gradient {
    pub fn new(constants: Constants) -> Self {
        let (received, tracker, before_selection) = Default::default();
        Self { constants, received, tracker, window: 0, before_selection, noise_variance: None }
    }

    /// Derotates Y, and leaves each subcarrier's own estimate in H.
    pub fn start(&mut self, em: &mut Em, Context { quantizer, trace, .. }: &mut Context) {
        let recipe = &self.constants.recipe;
        quantizer.probe("estimator.cosine", &self.constants.polar.cosines);
        if recipe.tracks() {
            self.received.clone_from(&em.spectrum);
            let powers = symbol_powers(recipe.subcarriers, &self.received, quantizer);
            self.tracker = Tracker::of_powers(&self.constants, &powers);
            self.derotate(em, quantizer);

            let cells = stripped(&self.constants, &em.spectrum, quantizer);
            let (angles, scores) = stripped_angles(&self.constants, &cells, quantizer);
            self.tracker.follow(&self.constants, &angles, scores);
            self.derotate(em, quantizer);
            trace.record("estimator.stripped_angles", &angles);
            trace.record("estimator.acquired", self.tracked());
        }
        em.inv_noise = em.inv_noise.min(self.constants.most_inv_noise_at_start.unwrap_or(Word::MAX));
        self.window = recipe.first_window;
        self.estimate_each_subcarrier(em, quantizer);
    }

    /// With a slope, it leaves each subcarrier's own estimate in H again.
    pub fn restart(&mut self, em: &mut Em, quantizer: &mut Quantizer) {
        let recipe = &self.constants.recipe;
        if recipe.tracks() {
            self.tracker.restart(&self.constants);
            self.derotate(em, quantizer);
        }
        self.window = recipe.whole_frame();
        match recipe.has_slope() {
            true => self.estimate_each_subcarrier(em, quantizer),
            false => em.symbol_inv_noises.fill(em.inv_noise),
        }
    }

    /// One EM iteration.
    pub fn iterate(&mut self, em: &mut Em, Context { quantizer, trace, .. }: &mut Context) {
        let Constants { recipe, gains, .. } = &self.constants;
        let (window, gains) = (&recipe.windows[self.window].symbols, &gains[self.window]);
        let sums = sweep(em, [&(0..recipe.symbols), window], Wanted::in_an_iteration(recipe), quantizer);
        if recipe.tracks() {
            self.tracker.update(&self.constants, &sums.pulls, band_power(&em.channel, quantizer));
            let factors = self.derotate(em, quantizer);
            quantizer.probe("estimator.factor", factors);
            trace.record("estimator.tracked", self.tracked());
        }
        if recipe.constellation.is_qam() {
            em.symbol_inv_noises = self.constants.inv_noises(&sums.symbol_misfits, quantizer);
            self.noise_variance = Some(self.constants.noise_variance(&sums.symbol_misfits));
            trace.record("estimator.symbol_noise", &em.symbol_inv_noises);
        }
        if recipe.has_slope() {
            em.update = stepped(&em.slope, &sums.timed_gradients, gains[1], Signal::Update, quantizer);
            quantizer.probe("estimator.slope_update", &em.update);
            em.slope = em.projected(quantizer);
            trace.record("estimator.slope_taps", &em.taps);
            quantizer.probe("estimator.slope", &em.slope);
        }
        em.update = stepped(&em.channel, &sums.gradients, gains[0], Signal::Update, quantizer);
        em.project(quantizer);
        self.window = (self.window + 1).min(recipe.whole_frame());
    }

    /// Says whether the estimate is still the one that has just failed.
    pub fn prepare_selection(&mut self, is_retry: bool, em: &mut Em, quantizer: &mut Quantizer) -> bool {
        if !self.constants.recipe.tracks() {
            return is_retry;
        }
        if !is_retry {
            self.before_selection = [em.channel.clone(), em.slope.clone()];
            return false;
        }
        let has_slipped = self.tracker.repair(&self.constants);
        if has_slipped {
            [em.channel, em.slope] = self.before_selection.clone();
        }
        self.derotate(em, quantizer);
        !has_slipped
    }

    /// Each symbol's angle and log gain.
    fn tracked(&self) -> impl Iterator<Item = i32> {
        self.tracker
            .angles
            .iter()
            .zip(&self.tracker.log_gains)
            .flat_map(|(&angle, &log_gain)| [angle, log_gain])
    }

    /// Gives each symbol's factor.
    fn derotate(&self, em: &mut Em, quantizer: &mut Quantizer) -> Vec<ComplexWord> {
        let recipe = &self.constants.recipe;
        let factors: Vec<_> =
            (0..recipe.symbols).map(|n| self.tracker.factor(&self.constants, n, quantizer)).collect();
        for (cell, (y, &received)) in em.spectrum.iter_mut().zip(&self.received).enumerate() {
            *y = quantizer.complex(Signal::Spectrum, product(received, factors[cell / recipe.subcarriers]));
        }
        factors
    }

    /// Takes a step from each of several angles, goes on from the one that fitted best, and never projects.
    fn estimate_each_subcarrier(&self, em: &mut Em, quantizer: &mut Quantizer) {
        let Constants { recipe, polar, gains, .. } = &self.constants;
        let (size, window, inv_noise) =
            (recipe.subcarriers, &recipe.windows[self.window].symbols, em.inv_noise);
        // The probes of a sweep have the shape of an EM iteration.
        let probes = take(&mut quantizer.probes);
        let powers = subcarrier_powers(size, &em.spectrum[window.start * size..window.end * size], quantizer);
        let amplitudes = self.constants.amplitudes(&powers, self.window, quantizer);
        em.hold_still();
        em.inv_noise = quantizer.real(Signal::InvNoise, inv_noise.wide_mul(Word::from_num(NOISE_MARGIN)));
        let step = |em: &mut Em, compares: bool, quantizer: &mut Quantizer| {
            let sums = sweep(em, [window, window], Wanted::at_the_start(compares), quantizer);
            em.channel =
                stepped(&em.channel, &sums.gradients, gains[self.window][0], Signal::Channel, quantizer);
            sums.subcarrier_misfits
        };

        // The earlier angle wins a tie.
        let mut best = vec![(i64::MAX, ComplexWord::default()); size];
        for angle in recipe.start_angles() {
            for (channel, &amplitude) in em.channel.iter_mut().zip(&amplitudes) {
                *channel = quantizer.complex(Signal::Channel, scale(polar.phasor(angle), amplitude));
            }
            let misfits = step(em, true, quantizer);
            for ((best, misfit), &channel) in best.iter_mut().zip(misfits).zip(&em.channel) {
                if misfit < best.0 || (misfit == best.0 && quantizer.reverses(Tie::StrongerStart, (0, 1))) {
                    *best = (misfit, channel);
                }
            }
        }
        em.channel = best.iter().map(|&(_, channel)| channel).collect();
        (0..LONE_ITERATIONS).for_each(|_| _ = step(em, false, quantizer));

        (em.inv_noise, quantizer.probes) = (inv_noise, probes);
        if recipe.has_slope() {
            em.slope.resize(size, ComplexWord::default());
        }
        if recipe.constellation.is_qam() {
            em.symbol_inv_noises.resize(recipe.symbols, inv_noise);
        }
    }
}
