//! EM by gradient steps, which QAM and tracking need.
//!
//! The paper's M-step replaces H by the mean of Y·conj(s), which is right only for a constant modulus and a
//! channel that stands still. Here each cell gives a gradient, Y·conj(s) - H·|s|². A subcarrier's mean gradient
//! corrects its H, and a symbol's corrects its common phase and gain.
//!
//! Both models share the recipe and the acquisition. The rest here is bit-true, and the fast engine shares it.

pub(crate) mod acquisition;
pub(crate) mod constants;
pub(crate) mod polar;
pub(crate) mod tracker;

use std::ops::Range;

use num_complex::Complex64;

use crate::air::Constellation;
use crate::blocks::common::Motion;
use crate::config::{Settings, Tracking};
use crate::number::phasor;

/// An angle counts this many steps to the cycle.
pub(crate) const CYCLE: i32 = 1024;
/// A logarithm counts this many steps to the octave.
pub(crate) const OCTAVE: i32 = 128;
/// Steps on each subcarrier alone, after the best start has been chosen.
pub(crate) const LONE_ITERATIONS: usize = 2;
/// The limits of a symbol's log gain: the estimator amplifies by 7.5 dB at most, and attenuates by 12 dB.
pub(crate) const LOG_GAINS: (i32, i32) = (-5 * OCTAVE / 4, 2 * OCTAVE);

/// What takes this angle and this log gain out of a cell.
pub(crate) fn ideal_factor(angle: f64, log_gain: f64) -> Complex64 {
    phasor(-angle / f64::from(CYCLE)) * libm::exp2(-log_gain / f64::from(OCTAVE))
}

/// The OFDM symbols that an M-step takes.
#[derive(Debug, Clone)]
pub(crate) struct Window {
    pub symbols: Range<usize>,
    /// What the sums of the gradients are multiplied by, for H and for its slope.
    pub mean_gain: f64,
    pub slope_gain: f64,
}

/// All that follows from the config.
#[derive(Debug, Clone)]
pub(crate) struct Recipe {
    pub constellation: Constellation,
    pub tracking: Tracking,
    pub subcarriers: usize,
    pub symbols: usize,
    /// Each symbol's place in the frame, between -1 and 1. Empty unless H has a slope.
    pub times: Vec<f64>,
    /// Each EM iteration takes the next, until the last, which is the whole frame.
    pub windows: Vec<Window>,
    /// Where the first start begins among them.
    pub first_window: usize,
    /// A subcarrier's power is pooled with so many neighbours on each side.
    pub neighbours: usize,
    lowest_subcarrier: usize,
}

impl Recipe {
    /// `None` for a receiver with the paper's M-step.
    pub fn of(settings: &Settings) -> Option<Self> {
        let Settings { link, receiver, .. } = settings;
        if !settings.takes_gradient_steps() {
            return None;
        }
        let (constellation, symbols) = (Constellation::new(link), link.symbols);
        let timed = if receiver.tracking.has_slope() { symbols } else { 0 };
        let times: Vec<_> = (0..timed).map(|n| Motion::time_of(n, symbols)).collect();
        let windows = windows(symbols, &times, constellation.grid_power());
        // A narrow start suits a fast channel, and a wide one a low SNR. One start alone takes the middle way.
        let is_middling = |window: &Window| 5 * window.symbols.len() >= 3 * symbols;
        let middling = windows.iter().position(is_middling).expect("the last window is the whole frame");

        // A few QAM cells say little of |H|, but H must hardly change across the pool.
        let longest_delay = receiver.delay_span.unwrap_or(receiver.taps as f64);
        let most_neighbours = (link.fft_size as f64 / (3.0 * longest_delay)) as usize;
        let wanted_neighbours = usize::from(constellation.is_qam()) * if symbols <= 5 { 2 } else { 1 };
        Some(Self {
            constellation,
            tracking: receiver.tracking,
            subcarriers: link.used_subcarriers(),
            symbols,
            times,
            first_window: if settings.restarts() { 0 } else { middling },
            windows,
            neighbours: wanted_neighbours.min(most_neighbours),
            lowest_subcarrier: link.lowest_subcarrier(),
        })
    }

    pub fn tracks(&self) -> bool {
        self.tracking.is_on()
    }

    /// With a slope, a restart estimates each subcarrier again, from the whole frame.
    pub fn has_slope(&self) -> bool {
        self.tracking.has_slope()
    }

    pub fn whole_frame(&self) -> usize {
        self.windows.len() - 1
    }

    /// The angles from which each subcarrier's estimate starts. They span one ambiguity evenly.
    pub fn start_angles(&self) -> impl Iterator<Item = i32> + use<> {
        let count = if self.constellation.is_qam() { 8 } else { 2 };
        let half_gap = CYCLE / self.constellation.ambiguities() as i32 / (2 * count);
        (0..count).map(move |k| (2 * k + 1 - count) * half_gap)
    }

    /// The subcarriers whose power is pooled with `m`'s. The band's edges stand in for what lies beyond them.
    pub fn pool(&self, m: usize) -> impl Iterator<Item = usize> + use<> {
        let Self { subcarriers: size, lowest_subcarrier: lowest, neighbours, .. } = *self;
        let place = (m + size - lowest) % size;
        (place..=place + 2 * neighbours)
            .map(move |shifted| (shifted.saturating_sub(neighbours).min(size - 1) + lowest) % size)
    }

    /// How many cells of a window go into one pooled power.
    pub fn pooled_cells(&self, window: usize) -> usize {
        (2 * self.neighbours + 1) * self.windows[window].symbols.len()
    }
}

/// The sums that a sweep makes, beside the gradients'.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Wanted {
    pub misfits: bool,
    pub phase_pulls: bool,
    pub gain_pulls: bool,
}

impl Wanted {
    pub fn at_the_start(compares: bool) -> Self {
        Self { misfits: compares, phase_pulls: false, gain_pulls: false }
    }

    pub fn in_an_iteration(recipe: &Recipe) -> Self {
        let is_qam = recipe.constellation.is_qam();
        Self { misfits: is_qam, phase_pulls: recipe.tracks(), gain_pulls: recipe.tracks() && is_qam }
    }
}

/// Scales a sum of so many terms to their mean, or to no less than half of it.
pub(crate) fn mean_exponent(terms: usize) -> i32 {
    -(terms.next_power_of_two().ilog2() as i32)
}

/// With `times`, they grow from the middle fifth of the frame.
fn windows(symbols: usize, times: &[f64], grid_power: f64) -> Vec<Window> {
    let widest_margin = if times.is_empty() { 0 } else { 2 * symbols / 5 };
    let margins = (1..=widest_margin).rev().step_by(((symbols + 5) / 10).max(1)).chain([0]);
    let window = |margin: usize| {
        let symbols = margin..symbols - margin;
        let spread: f64 = times.get(symbols.clone()).into_iter().flatten().map(|time| time * time).sum();
        Window {
            mean_gain: 1.0 / (symbols.len() as f64 * grid_power),
            slope_gain: if spread > 0.0 { 1.0 / (spread * grid_power) } else { 0.0 },
            symbols,
        }
    };
    margins.map(window).collect()
}

#[cfg(test)]
mod tests;
