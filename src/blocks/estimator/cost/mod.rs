//! The size and the speed of the estimator's RTL.

mod expectation;
mod fetch;
mod gradient;
mod polar;
mod taps;
mod tracking;

use crate::blocks::common::cost::{Area, Design, Parts, index_bits};
use crate::blocks::estimator::gradient::Recipe;
use crate::number::Signal;
pub(crate) use gradient::GradientCycles;

pub(super) fn count(design: &Design, parts: &mut Parts) {
    let subcarrier = index_bits(design.used);
    parts.control(design.frames * 24 + 3 * index_bits(design.cells) + 4 * subcarrier + 60);
    parts.registers(design.frames * design.width.inv_noise + 90 * index_bits(design.frames) + 150);
    parts.choices((design.frames - 1) * (2 * design.width.inv_noise + 40));

    fetch::count(design, design.lanes, true, parts);
    parts.times(design.frames > 1, |parts| fetch::count(design, 1, false, parts));
    match Recipe::of(design.settings) {
        Some(recipe) => gradient::count(design, &recipe, parts),
        None => sweeper(design, parts),
    }
    emitter(design, parts);
    parts.times(design.segments > 1, |parts| cutter(design, parts));
    taps::projection(design, design.shares_multipliers, parts);
    parts.times(design.has_slope(), |parts| taps::projection(design, false, parts));
    parts.times(design.walks > 0, |parts| taps::walk(design, parts));
}

/// The lengths of the estimator's pipelines.
pub(crate) struct Latencies {
    /// From a read to its cell.
    pub fetch: i64,
    /// From a subcarrier's last row to its mean.
    pub mean: i64,
    /// From the last mean to the first subcarrier of the projection.
    pub projection: i64,
    /// The whole walk of a frame.
    pub walk: i64,
}

impl Latencies {
    pub fn of(design: &Design) -> Self {
        let (used, walks, groups) = (design.used, design.walks, design.tap_groups());
        let analysis =
            design.latency("REGISTER_LATENCY + TAP_TABLE_LATENCY + TAP_PRODUCT_LATENCY + ADD_LATENCY");
        let step = design.latency("STEP_CYCLES");
        // Only the sweeps before the walk take this, but the model gives half of it to all.
        let stronger = design.latency("STRONGER_LATENCY") / 2;
        let mean = match design.settings.takes_gradient_steps() {
            true => gradient::result_latency(design),
            false => design.latency("CELL_LATENCY + E_STEP_LATENCY + mean_latency(LANES)") + stronger,
        };
        // A restart without a slope takes the second-best walk, whose H is given too.
        let emitted = 1 + i64::from(design.settings.restarts() && !design.has_slope());
        Self {
            fetch: design.latency("CELL_LATENCY"),
            mean,
            projection: analysis + groups + design.latency("RESPONSE_LATENCY + NARROW_LATENCY"),
            walk: used * (step.max(walks * groups) + (walks + emitted) * groups) + 2 * step,
        }
    }
}

fn sweeper(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let (mut term, mut term_frac) = (0, 0);
    parts.registers(2 * design.axes() * w.weight);
    parts.within(Area::Lanes, |parts| {
        parts.times(design.lanes, |parts| (term, term_frac) = expectation::count(design, parts))
    });

    let total = term + index_bits(design.symbols);
    parts.accumulate(design.lanes, term, total);
    parts.quantize(2, Signal::Sum, total, term_frac + total - term);
    let needs_gain = !design.settings.link.symbols.is_power_of_two();
    let gain = if needs_gain { w.basis } else { 0 };
    let mean_frac = design.frac_bits(Signal::Sum) + i64::from(needs_gain) * design.frac_bits(Signal::Basis);
    parts.products(2, w.sum, gain);
    parts.quantize(2, Signal::Update, w.sum + gain, mean_frac);
    parts.quantize(2, Signal::Channel, w.sum + gain, mean_frac);

    parts.times(design.walks > 0, |parts| {
        parts.products(2, w.channel, w.channel);
        parts.sums(4 * w.channel);
        parts.registers(8 * w.channel);
    });
}

fn emitter(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let priors = if design.modulation.has_independent_bits() { 0 } else { design.cell_bits * w.extrinsic };
    let energy = if design.settings.is_qam() { w.likelihood } else { 0 };
    let symbol = index_bits(design.ambiguities) + 2 * w.weight + 2 * w.spectrum + energy;
    parts.times(design.frames == 1, |parts| parts.choices((design.lanes - 1) * (2 * w.spectrum + priors)));
    parts.registers(2 * w.weight + 2 * symbol * priors.min(1));
    parts.output(symbol + priors, 9 + 7 * (design.axes() - 1));
    parts.output(2 * w.channel, 3);
}

fn cutter(design: &Design, parts: &mut Parts) {
    let power = 2 * design.width.channel;
    let subcarrier = index_bits(design.used);
    parts.products(2, design.width.channel, design.width.channel);
    parts.sums(4 * power);
    parts.control(5 * subcarrier + 10);
    parts.times(design.segments, |parts| {
        parts.sums(power + 2 * subcarrier);
        parts.choices(power + 3 * subcarrier);
    });
}
