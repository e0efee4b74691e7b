//! Gradient steps in floating point.

mod sweep;
mod tracker;

use num_complex::Complex64;

use super::Estimator;
use crate::blocks::estimator::gradient::{CYCLE, LONE_ITERATIONS, Recipe};
use crate::blocks::estimator::walk::NOISE_MARGIN;
use crate::config::Settings;
use crate::number::phasor;
use sweep::Sums;
use tracker::Tracker;

/// Keeps 2/σ² finite where the fit is perfect.
const LEAST_MISFIT: f64 = 1e-9;

pub(crate) struct Gradient {
    pub recipe: Recipe,
    tracker: Option<Tracker>,
    /// Of the next EM iteration.
    window: usize,
    /// H and its slope before the first selection, to which the repair of a cycle slip goes back.
    before_selection: [Vec<Complex64>; 2],
    sums: Sums,
    /// σ², as the last EM iteration found it. Only QAM's do.
    pub noise_variance: Option<f64>,
}

impl Gradient {
    pub fn of(settings: &Settings) -> Option<Self> {
        let recipe = Recipe::of(settings)?;
        Some(Self {
            tracker: recipe.tracks().then(Tracker::default),
            window: 0,
            before_selection: Default::default(),
            sums: Sums::new(&recipe),
            noise_variance: None,
            recipe,
        })
    }

    /// Empty without tracking.
    pub fn factors(&self) -> Vec<Complex64> {
        self.tracker.iter().flat_map(Tracker::factors).collect()
    }

    /// Derotates `spectrum`, and leaves each subcarrier's own estimate in H.
    pub fn start(&mut self, estimator: &mut Estimator, spectrum: &mut [Complex64]) {
        if let Some(tracker) = &mut self.tracker {
            tracker.acquire(&self.recipe, spectrum);
        }
        estimator.inv_noise = estimator.inv_noise.min(self.recipe.constellation.most_inv_noise_at_start());
        self.window = self.recipe.first_window;
        self.estimate_each_subcarrier(estimator, spectrum);
    }

    /// With a slope, it leaves each subcarrier's own estimate in H again.
    pub fn restart(&mut self, estimator: &mut Estimator, spectrum: &mut [Complex64]) {
        if let Some(tracker) = &mut self.tracker {
            tracker.restart(&self.recipe, spectrum);
        }
        self.window = self.recipe.whole_frame();
        match self.recipe.has_slope() {
            true => self.estimate_each_subcarrier(estimator, spectrum),
            false => estimator.symbol_inv_noises.fill(estimator.inv_noise),
        }
    }

    /// One EM iteration, up to the projection of H and of its slope.
    pub fn step(&mut self, estimator: &mut Estimator, spectrum: &mut [Complex64]) {
        let Self { recipe, sums, .. } = self;
        let window = &recipe.windows[self.window];
        sums.sweep(recipe, estimator, spectrum, 0..recipe.symbols, &window.symbols);
        if let Some(tracker) = &mut self.tracker {
            tracker.update(recipe, &sums.pulls, &estimator.channel, spectrum);
        }
        if recipe.constellation.is_qam() {
            for (inv_noise, misfit) in estimator.symbol_inv_noises.iter_mut().zip(&sums.symbol_misfits) {
                *inv_noise = 2.0 / (misfit / recipe.subcarriers as f64).max(LEAST_MISFIT);
            }
            self.noise_variance = Some(sums.symbol_misfits.iter().sum::<f64>() / spectrum.len() as f64);
        }
        add_scaled(&mut estimator.channel, &sums.gradients, window.mean_gain);
        add_scaled(&mut estimator.slope, &sums.timed_gradients, window.slope_gain);
        self.window = (self.window + 1).min(recipe.whole_frame());
    }

    /// Says whether the estimate is still the one that has just failed.
    pub fn prepare_selection(
        &mut self,
        is_retry: bool,
        estimator: &mut Estimator,
        spectrum: &mut [Complex64],
    ) -> bool {
        let Some(tracker) = &mut self.tracker else { return is_retry };
        if !is_retry {
            self.before_selection = [estimator.channel.clone(), estimator.slope.clone()];
        } else if tracker.repair(&self.recipe, spectrum) {
            [estimator.channel, estimator.slope] = self.before_selection.clone();
            return false;
        }
        is_retry
    }

    /// Takes a step from each of several angles, goes on from the one that fitted best, and never projects.
    fn estimate_each_subcarrier(&mut self, estimator: &mut Estimator, spectrum: &[Complex64]) {
        let Self { recipe, sums, .. } = self;
        let (window, inv_noise) = (&recipe.windows[self.window], estimator.inv_noise);
        let powers = pooled_powers(recipe, self.window, spectrum);
        estimator.hold_still();
        estimator.inv_noise *= NOISE_MARGIN;
        let mut step = |estimator: &mut Estimator| {
            sums.sweep(recipe, estimator, spectrum, window.symbols.clone(), &window.symbols);
            add_scaled(&mut estimator.channel, &sums.gradients, window.mean_gain);
            sums.subcarrier_misfits.clone()
        };

        let mut best = vec![(f64::INFINITY, Complex64::ZERO); recipe.subcarriers];
        for angle in recipe.start_angles() {
            let direction = phasor(f64::from(angle) / f64::from(CYCLE));
            for (channel, power) in estimator.channel.iter_mut().zip(&powers) {
                *channel = direction * (power / recipe.constellation.grid_power()).sqrt();
            }
            let misfits = step(estimator);
            for ((best, misfit), &channel) in best.iter_mut().zip(misfits).zip(&estimator.channel) {
                if misfit < best.0 {
                    *best = (misfit, channel);
                }
            }
        }
        estimator.channel = best.iter().map(|&(_, channel)| channel).collect();
        (0..LONE_ITERATIONS).for_each(|_| _ = step(estimator));

        estimator.inv_noise = inv_noise;
        if recipe.has_slope() {
            estimator.slope.resize(recipe.subcarriers, Complex64::ZERO);
        }
        if recipe.constellation.is_qam() {
            estimator.symbol_inv_noises.resize(recipe.symbols, inv_noise);
        }
    }
}

/// The mean |Y|² around each subcarrier.
fn pooled_powers(recipe: &Recipe, window: usize, spectrum: &[Complex64]) -> Vec<f64> {
    let (size, symbols) = (recipe.subcarriers, &recipe.windows[window].symbols);
    let mut sums = vec![0.0; size];
    for symbol in spectrum[symbols.start * size..symbols.end * size].chunks(size) {
        sums.iter_mut().zip(symbol).for_each(|(sum, y)| *sum += y.norm_sqr());
    }
    let cells = recipe.pooled_cells(window) as f64;
    (0..size).map(|m| recipe.pool(m).map(|own| sums[own]).sum::<f64>() / cells).collect()
}

fn add_scaled(values: &mut [Complex64], steps: &[Complex64], gain: f64) {
    values.iter_mut().zip(steps).for_each(|(value, step)| *value += step * gain);
}
