//! What the quantisations of gradient steps can be given. Each operand is taken to fill its format.

use super::e_step::{self, add_constants};
use super::{add_projection, walk};
use crate::blocks::common::bounds::{Inventory, Quantization};
use crate::blocks::estimator::gradient::constants::Constants;
use crate::blocks::estimator::gradient::polar::Polar;
use crate::blocks::estimator::gradient::{LOG_GAINS, OCTAVE};
use crate::blocks::estimator::tables::Tables;
use crate::config::Init;
use crate::number::{Interval, Signal, Tie, Word};

/// Gives every H.
pub(super) fn add(inventory: &mut Inventory, tables: &Tables, constants: &Constants) -> Interval {
    use Signal::*;
    let (settings, Constants { recipe, polar, .. }) = (inventory.settings, constants);
    let [y, channel, soft] = [Spectrum, Channel, Soft].map(|signal| inventory.port(signal).either_sign());
    add_roms(inventory);
    let phasor = Interval::any_of(polar.cosines.iter().copied().map(Interval::constant)).either_sign();

    let inv_noise = inventory.add(Quantization::input(InvNoise, inventory.port(InvNoise)));
    inventory.quantize(InvNoise, inv_noise.times(Interval::constant(Word::ONE).with_frac_bits(2)));
    if recipe.constellation.is_qam() {
        add_antilogarithm(inventory, polar, InvNoise);
    }
    let weight = inventory.quantize(Weight, channel.times(inv_noise));
    let has_feedback = settings.receiver.turbo_iterations > 1;
    let priors = if has_feedback { inventory.port(Extrinsic) } else { Interval::ZERO };
    let symbol = e_step::add(inventory, tables, weight, priors);
    let mut expected = channel;
    if recipe.constellation.is_qam() {
        inventory.quantize(Likelihood, channel.times(weight).summed(2));
        expected = inventory.quantize(Gradient, channel.times(soft.summed(2))).either_sign();
    }
    let gradient = inventory.quantize(Gradient, symbol.times(y).plus(expected)).either_sign();
    let fitted = expected.plus(gradient.summed(2)).or(channel).times(channel);
    inventory.quantize(Moment, y.times(y).plus(fitted).summed(2));

    let time = Interval::any_of(constants.times.iter().copied().chain([Word::ONE]).map(Interval::constant));
    let mut stepped = channel;
    for gain in constants.gains.iter().flatten() {
        let sum = inventory.quantize(Sum, gradient.times(time).summed(recipe.symbols).scaled(gain.exponent));
        stepped = stepped.or(channel.plus(sum.times(Interval::constant(gain.word))));
    }
    let amplitude = add_antilogarithm(inventory, polar, Channel);
    // The last term has a cell's H, and a rotated one.
    let scaled = [amplitude.times(phasor), channel.plus(channel.times(time.or(turned(tables))))];
    inventory.quantize(Channel, Interval::any_of(scaled).or(stepped));
    let update = inventory.quantize(Update, stepped);
    add_projection(inventory, tables, update);

    if recipe.tracks() {
        add_tracker(inventory, constants, phasor);
    }
    if settings.receiver.init == Init::Walk {
        inventory.add_tie(Tie::NearestPoint, None);
        walk::add(inventory, tables, inventory.port(Channel));
    } else {
        inventory.add_tie(Tie::StrongerStart, None);
    }
    inventory.port(Channel)
}

/// Bounds what a rotation multiplies a part by.
fn turned(tables: &Tables) -> Interval {
    Interval::constant(tables.points.diagonal_part().unwrap_or(Word::ONE)).summed(2).either_sign()
}

fn add_roms(inventory: &mut Inventory) {
    fn own(tables: &Tables) -> &Constants {
        tables.gradient.as_ref().expect("a mistake leaves the config alone")
    }
    add_constants(inventory, Signal::Phasor, |tables| {
        [&own(tables).polar.cosines[..], &own(tables).polar.powers_of_two].concat()
    });
    add_constants(inventory, Signal::Basis, |tables| {
        own(tables)
            .gains
            .iter()
            .flatten()
            .map(|gain| gain.word)
            .chain(own(tables).times.iter().copied())
            .collect()
    });
    add_constants(inventory, Signal::InvNoise, |tables| {
        own(tables).most_inv_noise_at_start.into_iter().collect()
    });
}

/// It is taken to be any value of its ROM's sign. A proof tells values apart only to a quarter of the LSB, and
/// within four times the format's range, so these stand for them all.
fn add_antilogarithm(inventory: &mut Inventory, polar: &Polar, signal: Signal) -> Interval {
    let format = inventory.settings.formats[signal];
    let mut values = Interval::of_words(format, format.raw_range()).either_sign().summed(4);
    if polar.powers_of_two.iter().all(|&mantissa| mantissa >= 0) {
        values.low = Interval::ZERO.low;
    }
    inventory.quantize(signal, values.with_frac_bits(values.frac_bits + 2))
}

fn add_tracker(inventory: &mut Inventory, Constants { recipe, polar, .. }: &Constants, phasor: Interval) {
    use Signal::*;
    let y = inventory.port(Spectrum).either_sign();
    let mantissa = Interval::any_of(polar.powers_of_two.iter().copied().map(Interval::constant));
    let octaves = [-LOG_GAINS.1, -LOG_GAINS.0].map(|log| log.div_euclid(OCTAVE));
    let factor =
        inventory.quantize(Phasor, Interval::any_of(octaves.map(|own| phasor.times(mantissa).scaled(own))));
    inventory.quantize(Spectrum, y.times(factor).summed(2));
    if recipe.constellation.is_qam() {
        add_antilogarithm(inventory, polar, Moment);
    }

    // A mean of the stripped cells has the bits that its shift brings.
    let (stripped, sum) = (y.summed(4), inventory.port(Sum).either_sign());
    let means = stripped.or(sum);
    let shift = recipe.symbols.next_power_of_two().ilog2() as i32;
    inventory.quantize(Sum, stripped.times(phasor).or(means.with_frac_bits(means.frac_bits + shift)));
    inventory.quantize(Moment, stripped.or(sum.summed(2)).times(sum));
}
