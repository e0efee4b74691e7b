//! What the demapper's quantisations can be given.

use super::bittrue::Points;
use crate::air::Modulation;
use crate::blocks::common::bounds::Inventory;
use crate::number::{Interval, Signal};

pub(super) fn add(inventory: &mut Inventory) {
    let points = Points::new(inventory.settings);
    let weight = inventory.port(Signal::Weight);
    let prior = inventory.port(Signal::Extrinsic);
    let ratio = log_ratio(inventory, &points, weight);
    let constellation = points.constellation;
    if constellation.modulation.has_diagonals() {
        inventory.add_constants(Signal::Basis, |settings, quantizer| {
            vec![Points::quantized_by(settings, quantizer).phasors[1].re]
        });
    }
    let other_bits = if constellation.modulation.has_independent_bits() { 0 } else { constellation.bits - 1 };
    let priors = if other_bits > 0 { prior.either_sign().summed(other_bits) } else { Interval::ZERO };
    inventory.quantize(Signal::Llr, ratio.plus(priors));
}

/// A bit's LLR from Y and a weight alone. For Gray QPSK that is Re z ± Im z, and for the others the
/// difference of two points' likelihoods.
pub(crate) fn log_ratio(inventory: &mut Inventory, points: &Points, weight: Interval) -> Interval {
    let weight = with_diagonal(inventory, points, Signal::Weight, weight);
    let signed_product = inventory.port(Signal::Spectrum).times(weight);
    let product = signed_product.either_sign();
    match points.constellation.modulation {
        Modulation::GrayQpsk => product.summed(2),
        Modulation::Bpsk => product.summed(2).scaled(1),
        Modulation::NaturalQpsk | Modulation::Psk8 => product.summed(4),
        Modulation::Qam => {
            let parts = [signed_product.summed(2), signed_product.plus(signed_product.negated())];
            let z = inventory.quantize(Signal::Likelihood, Interval::any_of(parts));
            // Two levels are less than 2 apart, and their halved squares less than 1/2.
            let ratio = z.summed(2).plus(inventory.port(Signal::Likelihood)).either_sign();
            ratio.with_frac_bits(ratio.frac_bits + points.constellation.bits as i32 + 1)
        }
    }
}

/// These words, and for 8PSK the same rotated by 45 degrees.
pub(crate) fn with_diagonal(
    inventory: &mut Inventory,
    points: &Points,
    signal: Signal,
    axial: Interval,
) -> Interval {
    if !points.constellation.modulation.has_diagonals() {
        return axial;
    }
    let rotated = Interval::any_of(axial.times_complex(points.phasors[1]));
    axial.or(inventory.quantize(signal, rotated))
}
