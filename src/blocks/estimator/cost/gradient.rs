//! The size and the speed of the sweeper for gradient steps.

use super::polar::{self, LOG_BITS};
use super::{expectation, tracking};
use crate::blocks::common::cost::{Area, Design, Parts, index_bits};
use crate::blocks::estimator::gradient::Recipe;
use crate::number::Signal;

/// How long the sweeper keeps each job.
pub(crate) struct GradientCycles {
    pub adopt: i64,
    pub measure: i64,
    pub start: i64,
    pub per_subcarrier: i64,
    /// From an EM iteration's last read until each symbol has its factor and its noise.
    pub symbols: i64,
    /// From a frame's last cell until it may begin, with tracking.
    pub acquisition: Option<i64>,
}

impl GradientCycles {
    pub fn of(design: &Design) -> Option<Self> {
        let recipe = Recipe::of(design.settings)?;
        let (pool_size, angles) = (pool_size(&recipe), recipe.start_angles().count() as i64);
        let (sweep, result) = (design.used * design.rows(), result_latency(design) + 4);
        let polar = design.latency("LOGARITHM_LATENCY + EXPONENTIAL_LATENCY");
        let (tracked, adopt) = tracking::tracker_cycles(design);
        let noise = design.latency("MOMENTS_LATENCY") + design.symbols + polar + 4;
        Some(Self {
            adopt: adopt + 2,
            measure: sweep + result + design.used * pool_size.max(angles) + pool_size + polar + 6,
            start: angles * sweep + result,
            per_subcarrier: sweep + result,
            symbols: if recipe.tracks() { tracked } else { noise },
            acquisition: recipe.tracks().then(|| tracking::acquisition_cycles(design, pool_size)),
        })
    }
}

/// From a subcarrier's last row to its step.
pub(super) fn result_latency(design: &Design) -> i64 {
    design.latency("GRADIENT_LATENCY + REGISTER_LATENCY + step_latency(LANES)")
}

fn pool_size(recipe: &Recipe) -> i64 {
    2 * recipe.neighbours as i64 + 1
}

pub(super) fn count(design: &Design, recipe: &Recipe, parts: &mut Parts) {
    let w = design.width;
    let (symbol, subcarrier) = (index_bits(design.symbols), index_bits(design.used));
    parts.within(Area::Lanes, |parts| parts.times(design.lanes, |parts| lane(design, parts)));
    parts.registers(2 * design.axes() * w.weight);
    // H waits for the gradients. Lanes without a slope share that line.
    let lines = if recipe.has_slope() { 2 + design.lanes } else { 1 };
    parts.registers(
        lines * 2 * w.channel * (result_latency(design) - design.latency("DEROTATED_LATENCY") - 2),
    );
    parts.registers(design.latency("MOMENTS_LATENCY") * (index_bits(design.rows()) + 9));
    parts.control(2 * subcarrier + symbol + 20);

    step(design, recipe, w.gradient, &[Signal::Update, Signal::Channel], parts);
    parts.times(recipe.has_slope(), |parts| {
        step(design, recipe, w.gradient + w.basis, &[Signal::Update], parts)
    });

    // The start with the least misfit
    parts.sums((design.lanes + 1) * (w.moment + symbol));
    parts.choices(w.moment + symbol);
    parts.registers(2 * w.channel);
    let pooled = polar::pool(design, pool_size(recipe), parts);
    parts.sums(LOG_BITS);
    polar::exponential(design, 1, 0, pooled / 2 + 1, w.channel, parts);
    parts.products(2, w.phasor + 1, w.channel);
    let frac_bits = design.frac_bits(Signal::Phasor) + design.frac_bits(Signal::Channel);
    parts.quantize(2, Signal::Channel, w.phasor + 1 + w.channel, frac_bits);
    parts.registers(8 * (subcarrier + 4));

    parts.times(recipe.tracks(), |parts| {
        tracking::acquisition(design, pool_size(recipe), parts);
        tracking::tracker(design, parts);
    });
    parts.times(design.settings.is_qam(), |parts| {
        tracking::symbol_sums(design, 1, parts);
        polar::logarithm(w.moment + subcarrier, parts);
        parts.sums(LOG_BITS);
        polar::exponential(design, 1, 0, w.moment + subcarrier - 1, w.inv_noise, parts);
    });
}

/// The M-step of H or of its slope, from terms of this width.
fn step(design: &Design, recipe: &Recipe, term: i64, signals: &[Signal], parts: &mut Parts) {
    let w = design.width;
    let total = term + index_bits(design.symbols);
    parts.accumulate(design.lanes, term, total);
    polar::shift(2, total, index_bits(recipe.windows.len() as i64), w.sum, parts);
    parts.products(2, w.sum, w.basis);
    parts.sums(2 * (w.sum + w.basis + 1));
    for &signal in signals {
        let frac_bits = design.frac_bits(Signal::Sum) + design.frac_bits(Signal::Basis);
        parts.quantize(2, signal, w.sum + w.basis + 1, frac_bits);
    }
}

fn lane(design: &Design, parts: &mut Parts) {
    use Signal::*;
    let w = design.width;
    let frac = |a: Signal, b: Signal| design.frac_bits(a) + design.frac_bits(b);
    let is_qam = design.settings.is_qam();
    let (term, term_frac) = expectation::count(design, parts);
    parts.times(is_qam, |parts| {
        parts.products(2, w.channel, w.soft + 1);
        parts.quantize(2, Gradient, w.channel + w.soft + 1, frac(Channel, Soft));
        parts.registers(4 * w.gradient);
    });
    parts.sums(2 * (term + 1));
    parts.quantize(2, Gradient, term + 1, term_frac);
    parts.registers(2 * w.gradient + w.moment);

    // The pulls on the phase and, for QAM, on the gain
    parts.times(i64::from(design.tracks()) * (1 + i64::from(is_qam)), |parts| {
        parts.products(2, w.gradient, w.channel);
        parts.sums(w.gradient + w.channel + 1);
        parts.quantize(1, Moment, w.gradient + w.channel + 1, frac(Gradient, Channel));
        parts.registers(2 * w.moment);
    });

    // The misfit
    let sum = w.gradient.max(w.channel) + 2;
    let misfit = (sum + w.channel).max(2 * w.spectrum) + 2;
    parts.sums(2 * sum + 2 * misfit + 2 * w.spectrum);
    parts.products(2, sum, w.channel);
    parts.products(2, w.spectrum, w.spectrum);
    parts.registers(5 * 2 * w.spectrum);
    parts.quantize(1, Moment, misfit, frac(Gradient, Channel).max(frac(Spectrum, Spectrum)));
    parts.times(design.has_slope(), |parts| parts.products(2, w.gradient, w.basis));
}
