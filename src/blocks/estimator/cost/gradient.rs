//! What gradient steps add to the estimator's size.

use crate::blocks::common::cost::{Area, Design, Parts, index_bits};
use crate::blocks::estimator::gradient::Wanted;
use crate::blocks::estimator::gradient::{CYCLE, OCTAVE, Recipe};
use crate::number::Signal;

/// A symbol's angle and log gain.
const TRACKED_BITS: i64 = 20;

pub(super) fn count(design: &Design, recipe: &Recipe, parts: &mut Parts) {
    let w = design.width;
    let moment_sum = w.moment + index_bits(design.used.max(design.symbols));
    parts.within(Area::Lanes, |parts| parts.times(design.lanes, |parts| lane(design, recipe, parts)));

    // The best start so far, and the ROMs of angles and logarithms.
    parts.ram(2 * w.channel + moment_sum, design.used);
    parts.sums(2 * moment_sum + 2 * (w.sum + w.basis));
    parts.rom(w.phasor, i64::from(CYCLE / 4 + OCTAVE), 2);
    parts.table(8, OCTAVE.into());
    parts.choices(2 * moment_sum * index_bits(moment_sum));
    parts.products(2, w.phasor, w.channel.max(w.phasor));
    parts.quantize(2, Signal::Phasor, 2 * w.phasor, 2 * design.frac_bits(Signal::Phasor));
    parts.control(40);

    parts.times(recipe.tracks(), |parts| {
        parts.ram(2 * moment_sum + 2 * TRACKED_BITS, design.frames * design.symbols);
        parts.ram(2 * (w.sum + index_bits(design.symbols)), design.used);
        parts.ram(2 * w.channel, design.frames * design.used);
        parts.products(2, moment_sum, w.phasor);
        parts.control(4 * TRACKED_BITS + 60);
    });
    parts.times(recipe.has_slope(), |parts| {
        parts.ram(4 * w.channel, design.frames * design.used);
        parts.accumulate(
            design.lanes,
            w.gradient + w.basis,
            w.gradient + w.basis + index_bits(design.symbols),
        );
    });
    parts.times(recipe.constellation.is_qam(), |parts| {
        parts.ram(moment_sum + w.inv_noise, design.frames * design.symbols)
    });
}

fn lane(design: &Design, recipe: &Recipe, parts: &mut Parts) {
    use Signal::*;
    let w = design.width;
    let frac = |a: Signal, b: Signal| design.frac_bits(a) + design.frac_bits(b);
    let Wanted { gain_pulls, phase_pulls, .. } = Wanted::in_an_iteration(recipe);
    parts.sums(2 * (w.spectrum + w.soft));
    parts.quantize(2, Gradient, w.spectrum + w.soft + 2, frac(Spectrum, Soft));
    parts.registers(8 * 2 * w.channel);

    // The misfit, which the start needs, and the pulls.
    parts.products(2, w.spectrum, w.spectrum);
    parts.products(4 + 2 * i64::from(phase_pulls), w.gradient, w.channel);
    let moments = 1 + i64::from(gain_pulls) + i64::from(phase_pulls);
    parts.sums((3 + moments) * (w.gradient + w.channel) + moments * (w.moment + index_bits(design.used)));
    parts.quantize(moments, Moment, w.gradient + w.channel + 3, frac(Gradient, Channel));

    parts.times(recipe.tracks(), |parts| {
        let width = parts.complex_product(w.spectrum, w.phasor);
        parts.quantize(2, Spectrum, width, frac(Spectrum, Phasor));
        parts.sums(3 * (w.spectrum + 1) * index_bits(design.ambiguities));
    });
    parts.times(recipe.has_slope(), |parts| {
        parts.products(2, w.channel, w.basis);
        parts.products(2, w.gradient, w.basis);
        parts.quantize(2, Channel, w.channel + w.basis + 1, frac(Channel, Basis));
    });
    parts.times(recipe.has_slope() || recipe.constellation.is_qam(), |parts| {
        parts.products(2, w.channel, w.inv_noise);
        parts.quantize(2, Weight, w.channel + w.inv_noise, frac(Channel, InvNoise));
    });
    parts.times(recipe.constellation.is_qam(), |parts| {
        parts.products(2, w.channel, w.weight);
        parts.quantize(1, Likelihood, w.channel + w.weight + 1, frac(Channel, Weight));
        parts.products(2, w.channel, w.soft + 1);
        parts.quantize(2, Gradient, w.channel + w.soft + 1, frac(Channel, Soft));
    });
}
