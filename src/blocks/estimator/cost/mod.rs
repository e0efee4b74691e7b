//! The size and the speed of the estimator's RTL.

mod gradient;
mod taps;

use crate::blocks::common::cost::{Area, Design, Parts, groups_of, index_bits};
use crate::blocks::demapper::cost::{axes, correlate, point_metrics, qam_llrs};
use crate::blocks::estimator::gradient::Recipe;
use crate::number::Signal;
use taps::{nearest, rotate};

pub(super) fn count(design: &Design, parts: &mut Parts) {
    let subcarrier = index_bits(design.used);
    parts.control(design.frames * 24 + 3 * index_bits(design.cells) + 4 * subcarrier + 60);
    parts.registers(design.frames * design.width.inv_noise + 90 * index_bits(design.frames) + 150);
    parts.choices((design.frames - 1) * (2 * design.width.inv_noise + 40));

    fetch(design, design.lanes, true, parts);
    parts.times(design.frames > 1, |parts| fetch(design, 1, false, parts));
    sweeper(design, parts);
    emitter(design, parts);
    parts.times(design.segments > 1, |parts| cutter(design, parts));
    taps::projection(design, parts);
    Recipe::of(design.settings).iter().for_each(|recipe| gradient::count(design, recipe, parts));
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
            design.latency("REGISTER_LATENCY + TAP_TABLE_LATENCY + MULTIPLY_LATENCY + ADD_LATENCY");
        let step = design.latency("STEP_CYCLES");
        // Only the sweeps before the walk take this, but the model gives half of it to all.
        let stronger = design.latency("STRONGER_LATENCY") / 2;
        Self {
            fetch: design.latency("CELL_LATENCY"),
            mean: design.latency("CELL_LATENCY + E_STEP_LATENCY + mean_latency(LANES)") + stronger,
            projection: analysis + groups + design.latency("RESPONSE_LATENCY + NARROW_LATENCY"),
            walk: used * (step.max(walks * groups) + (walks + 1) * groups) + 2 * step,
        }
    }
}

fn fetch(design: &Design, lanes: i64, serves_sweeps: bool, parts: &mut Parts) {
    let w = design.width;
    let subcarrier = index_bits(design.used);
    let sources = if serves_sweeps { 2 + design.walks.min(1) } else { 1 };
    parts.times(sources, |parts| parts.ram(2 * w.channel, design.frames << subcarrier));
    parts.choices(2 * w.channel * (sources - 1));
    parts.registers(4 * w.channel + 2 * w.inv_noise + 8 * (subcarrier + 4));

    parts.times(serves_sweeps, |parts| {
        let rotated = rotate(design, w.channel, parts);
        parts.quantize(
            2,
            Signal::Channel,
            rotated,
            design.frac_bits(Signal::Channel) + design.point_frac_bits(),
        );
        parts.times(design.walks > 0, |parts| parts.sums(3 * w.inv_noise));
    });
    parts.products(2, w.channel, w.inv_noise);
    let scaled_frac = design.frac_bits(Signal::Channel) + design.frac_bits(Signal::InvNoise);
    parts.quantize(2, Signal::Weight, w.channel + w.inv_noise, scaled_frac);
    axes(design, Signal::Weight, parts);

    let lines = groups_of(design.symbols, lanes) * design.used;
    let cell_memory = |parts: &mut Parts, width: i64, buffers: i64| {
        parts.times(lanes, |parts| {
            parts.ram(width, buffers * lines);
            parts.registers(width);
        });
        parts.registers(width);
        parts.control(4 * index_bits(buffers * lines));
    };
    cell_memory(parts, 2 * w.spectrum, design.frames + 1);
    let needs_priors = serves_sweeps || !design.modulation.has_independent_bits();
    if needs_priors && design.settings.receiver.turbo_iterations > 1 {
        cell_memory(parts, design.cell_bits * w.extrinsic, design.frames);
    }
}

fn sweeper(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let soft_frac = design.frac_bits(Signal::Soft);
    let symbol_frac =
        (soft_frac + i64::from(design.modulation.has_independent_bits())).max(design.point_frac_bits());
    let symbol = (w.soft - soft_frac + 1).max(2) + symbol_frac;
    let term = w.spectrum + symbol + 1;
    parts.registers(2 * design.axes() * w.weight);
    parts.within(Area::Lanes, |parts| parts.times(design.lanes, |parts| lane(design, symbol, parts)));

    let total = term + index_bits(design.symbols);
    parts.accumulate(design.lanes, term, total);
    parts.quantize(2, Signal::Sum, total, design.frac_bits(Signal::Spectrum) + symbol_frac + total - term);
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

fn lane(design: &Design, symbol: i64, parts: &mut Parts) {
    let w = design.width;
    let z = correlate(design, w.spectrum, w.weight, parts);
    let z_frac = design.frac_bits(Signal::Spectrum) + design.frac_bits(Signal::Weight);
    nearest(design, w.spectrum + design.axes() + design.point_frac_bits() + 1, parts);

    let posterior = design.settings.formats[Signal::Posterior];
    // A table ends where its entries stop changing, which is sooner for short ones.
    let reach_bits = i64::from(posterior.int_bits - 1).min(index_bits((w.soft - 1).min(8)));
    let entry_bits = (i64::from(posterior.frac_bits().min(6)) + reach_bits).max(1);
    let lookup = |parts: &mut Parts, width: i64, entry_bits: i64| {
        parts.adders(2 * width);
        parts.table(w.soft, 1 << entry_bits);
        parts.registers(entry_bits + w.soft + 2);
    };

    if design.modulation.has_independent_bits() {
        parts.times(design.cell_bits, |parts| {
            parts.sums(z);
            parts.adders((design.cell_bits - 1) * z + w.soft + symbol);
            parts.quantize(1, Signal::Posterior, z, z_frac);
            lookup(parts, w.posterior, entry_bits);
        });
        parts.registers(7 * 2 * w.spectrum);
    } else if design.settings.is_qam() {
        let (llr, llr_frac) = qam_llrs(design, z, parts);
        parts.times(design.cell_bits, |parts| {
            parts.quantize(1, Signal::Posterior, llr, llr_frac);
            lookup(parts, w.posterior, entry_bits);
            parts.products(1, w.soft, w.soft + 1);
            parts.quantize(2, Signal::Soft, 2 * w.soft, 2 * design.frac_bits(Signal::Soft));
        });
        parts.registers(14 * 2 * w.spectrum);
    } else {
        let soft_frac = design.frac_bits(Signal::Soft);
        let metric = point_metrics(design, z, parts);
        parts.sums(design.order / 2 * z);
        parts.largest(design.order, metric);
        parts.times(design.order, |parts| {
            parts.registers(design.cell_bits * metric + (design.cell_bits + 2) * w.soft + z / 2);
            parts.sums(metric + 1 + 2 * w.soft);
            parts.quantize(1, Signal::Posterior, metric + 1, z_frac);
            lookup(parts, w.posterior, entry_bits);
            parts.products(1, w.soft, w.soft);
            parts.quantize(1, Signal::Soft, 2 * w.soft, 2 * soft_frac);
        });
        lookup(parts, w.soft + design.cell_bits, soft_frac.clamp(0, 6) + design.cell_bits);
        parts.products(2 * (design.axes() - 1), w.soft + 2, design.point_frac_bits() + 2);
        parts.quantize(
            2,
            Signal::Soft,
            w.soft + design.point_frac_bits() + 3,
            soft_frac + design.point_frac_bits(),
        );
        parts.registers((17 + 2 * design.cell_bits) * (2 * w.spectrum + design.cell_bits) + 6 * w.soft);
    }

    // BPSK's symbol is real.
    let symbol_parts = design.cell_bits.min(2);
    parts.choices(symbol_parts * symbol);
    parts.registers(symbol_parts * symbol);
    parts.products(2 * symbol_parts, w.spectrum, symbol);
    parts.adders(2 * (symbol_parts - 1) * (w.spectrum + symbol + 1));
    parts.registers(2 * (w.spectrum + symbol + 1));
}

fn emitter(design: &Design, parts: &mut Parts) {
    let w = design.width;
    let priors = if design.modulation.has_independent_bits() { 0 } else { design.cell_bits * w.extrinsic };
    let symbol = design.cell_bits + 2 * w.weight + 2 * w.spectrum;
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
