//! What the tracker finds before the start: each OFDM symbol's gain and phase, roughly.
//!
//! The gains come from the symbols' powers. The phases come from cells whose angles were multiplied by the
//! number of ambiguities, which strips their data. Such an angle leaves the ambiguity open, so a large jump
//! can be unwrapped the wrong way. That is a cycle slip, and a retry repairs it.

use std::cmp::Reverse;

use super::{CYCLE, LOG_GAINS, OCTAVE, Recipe};

/// How often each symbol's angle is measured against all the others.
pub(crate) const SWEEPS: usize = 2;
/// The phases count as moving only if they fit better than still ones by this ratio.
pub(crate) const MOVING_RATIO: (i64, i64) = (4, 3);
/// A jump this far from the usual one may be a cycle slip.
const SUSPECT_JUMP: i32 = CYCLE / 4;
const LEAST_SYMBOLS_OF_A_LINE: i64 = 6;
const RECIPROCAL_BITS: u32 = 32;

#[derive(Debug, Clone, Default)]
pub(crate) struct Acquisition {
    pub log_gains: Vec<i32>,
    /// The usual step of the stripped angle from one symbol to the next, as from a CFO.
    rate: i32,
    /// What each step has beyond that. Empty while the phases stand still.
    jumps: Vec<i32>,
    retries: usize,
}

impl Acquisition {
    /// From the logarithm of each symbol's power. The gains are left alone unless they take a step.
    pub fn of_powers(recipe: &Recipe, log_powers: &[i32]) -> Self {
        let (least_step, usual) = (recipe.least_gain_step(), mean(log_powers));
        let has_step = log_powers.windows(2).any(|pair| (pair[1] - pair[0]).abs() > least_step);
        let log_gain =
            |own: &i32| if has_step { ((own - usual) >> 1).clamp(LOG_GAINS.0, LOG_GAINS.1) } else { 0 };
        Self { log_gains: log_powers.iter().map(log_gain).collect(), ..Self::default() }
    }

    /// Takes the stripped angles of phases that move.
    pub fn follow(&mut self, stripped: &[i32], rate: i32) {
        self.rate = wrapped(rate);
        self.jumps = stripped.windows(2).map(|pair| wrapped(pair[1] - pair[0] - rate)).collect();
    }

    /// Takes those of phases that nearly stand still. Even a slow drift spoils QAM's start, so that gets their
    /// least-squares line.
    pub fn drift(&mut self, recipe: &Recipe, stripped: &[i32]) {
        let count = stripped.len() as i64;
        if recipe.constellation.is_qam() && count >= LEAST_SYMBOLS_OF_A_LINE {
            let middle = stripped[stripped.len() / 2];
            let term = |(n, angle): (i64, &i32)| (2 * n + 1 - count) * i64::from(wrapped(angle - middle));
            self.rate = divided(6 * (0..).zip(stripped).map(term).sum::<i64>(), count * (count * count - 1));
        }
    }

    /// Each retry suspects the next largest jump, and the earlier of two equal ones. Gives it if it is large enough.
    pub fn next_slip(&mut self) -> Option<usize> {
        let mut places: Vec<_> = (0..self.jumps.len()).collect();
        places.sort_by_key(|&place| Reverse(self.jumps[place].abs()));
        self.retries += 1;
        places.get(self.retries - 1).copied().filter(|&place| self.jumps[place].abs() >= SUSPECT_JUMP)
    }

    /// Each symbol's phase. The jump at a `slip` is unwrapped the other way. Without one, their mean is zero.
    pub fn angles(&self, recipe: &Recipe, slip: Option<usize>) -> Vec<i32> {
        // A repair must leave each symbol at its old phase, up to an ambiguity, or the estimate would no longer fit.
        let usual = mean(&self.unwrapped(recipe, None));
        let ambiguities = recipe.constellation.ambiguities() as i32;
        let own = |stripped: i32| wrapped((stripped - usual + ambiguities / 2).div_euclid(ambiguities));
        self.unwrapped(recipe, slip).into_iter().map(own).collect()
    }

    /// The stripped angles.
    fn unwrapped(&self, recipe: &Recipe, slip: Option<usize>) -> Vec<i32> {
        let mut angles = vec![0; recipe.symbols];
        for (place, &jump) in self.jumps.iter().enumerate() {
            let repair = if slip == Some(place) { CYCLE * jump.signum() } else { 0 };
            angles[place + 1] = angles[place] + jump - repair;
        }
        for _ in 0..recipe.smoothing_passes() {
            let at = |n: usize| angles[n.min(recipe.symbols - 1)];
            let smoothed = |n: usize| (at(n.saturating_sub(1)) + 2 * at(n) + at(n + 1) + 2) >> 2;
            angles = (0..recipe.symbols).map(smoothed).collect();
        }
        angles.iter_mut().zip(0..).for_each(|(angle, n)| *angle += n * self.rate);
        angles
    }
}

impl Recipe {
    /// Of the power from one symbol to the next, as a logarithm. The data and the noise alone seldom reach it.
    pub fn least_gain_step(&self) -> i32 {
        let by_chance_db = 16.0 / (self.subcarriers as f64).sqrt();
        // A fade also changes the power, and the slope follows that better.
        let decibels = if self.has_slope() { by_chance_db.max(2.5) } else { by_chance_db };
        (f64::from(OCTAVE) * libm::log2(10.0) * decibels / 10.0).round() as i32
    }

    /// Few QAM cells give noisy angles. Each pass weighs a symbol and its neighbours 1, 2, 1.
    pub fn smoothing_passes(&self) -> usize {
        match self.constellation.order {
            16 => 32 / self.subcarriers,
            64 => (256 / self.subcarriers).min(8),
            _ => 0,
        }
    }

    /// Only QAM's innermost and outermost points lie near the diagonals. They have less power than the first of
    /// these, or more than the second, in eighths of the mean.
    pub fn rings(&self) -> Option<(i32, i32)> {
        self.constellation.qam_axis().map(|axis| if axis.levels() == 4 { (4, 11) } else { (1, 13) })
    }

    /// From the middle outwards, the earlier side first.
    pub fn symbols_outwards(&self) -> impl Iterator<Item = usize> + use<> {
        let middle = self.symbols / 2;
        (0..self.symbols).map(move |k| if k % 2 == 1 { middle - k.div_ceil(2) } else { middle + k / 2 })
    }
}

/// From minus half a cycle to just below half a cycle.
pub(crate) fn wrapped(angle: i32) -> i32 {
    (angle + CYCLE / 2).rem_euclid(CYCLE) - CYCLE / 2
}

pub(crate) fn mean(values: &[i32]) -> i32 {
    divided(values.iter().copied().map(i64::from).sum(), values.len() as i64)
}

/// By a multiplier, since the divisor follows from the config. To the nearest integer.
fn divided(value: i64, divisor: i64) -> i32 {
    let reciprocal = ((1 << RECIPROCAL_BITS) + divisor / 2) / divisor;
    ((value * reciprocal + (1 << (RECIPROCAL_BITS - 1))) >> RECIPROCAL_BITS) as i32
}
