//! What the quantisations of the demapper, the decoder and phase selection can be given.

use super::inventory::{Inventory, Obstacle};
use super::span::Span;
use crate::air::{LinkConfig, Modulation};
use crate::blocks::bcjr::bittrue::Bcjr;
use crate::number::{Format, Overflow, Quantizer, Rounding, Signal, Tie, Word};

pub(super) fn add_demapper(inventory: &mut Inventory) {
    let weight = inventory.port(Signal::Weight);
    let prior = inventory.port(Signal::Extrinsic);
    let ratio = log_ratio(inventory, weight);
    let constellation = inventory.tables.constellation;
    if constellation.modulation.has_diagonals() {
        inventory.add_constants(Signal::Basis, |tables| vec![tables.phasors[1].re]);
    }
    let other_bits = if constellation.modulation.has_independent_bits() { 0 } else { constellation.bits - 1 };
    let priors = if other_bits > 0 { prior.either_sign().summed(other_bits) } else { Span::ZERO };
    inventory.quantize(Signal::Llr, ratio.plus(priors));
}

/// A bit's LLR from Y and a weight alone. For Gray QPSK that is Re z ± Im z, and for the others the
/// difference of two points' likelihoods.
pub(super) fn log_ratio(inventory: &mut Inventory, weight: Span) -> Span {
    let weight = with_diagonal(inventory, Signal::Weight, weight);
    let product = inventory.port(Signal::Spectrum).times(weight).either_sign();
    match inventory.tables.constellation.modulation {
        Modulation::GrayQpsk => product.summed(2),
        Modulation::Bpsk => product.summed(2).scaled(1),
        Modulation::NaturalQpsk | Modulation::Psk8 => product.summed(4),
    }
}

/// These words, and for 8PSK the same turned by 45 degrees.
pub(super) fn with_diagonal(inventory: &mut Inventory, signal: Signal, axial: Span) -> Span {
    if !inventory.tables.constellation.modulation.has_diagonals() {
        return axial;
    }
    let turned = Span::any_of(axial.times_complex(inventory.tables.phasors[1]));
    axial.or(inventory.quantize(signal, turned))
}

pub(super) fn add_phase_select(inventory: &mut Inventory) {
    let link = &inventory.settings.link;
    let mut llrs = inventory.port(Signal::Llr);
    if inventory.settings.receiver.segments > 1 {
        llrs = llrs.within(inventory.tables.segment_llr_limit.to_num());
        inventory.add_tie(Tie::BestTurn, None);
    }
    let inputs = add_recursion(inventory, llrs, link.code.forward_spread());
    let margin = inventory.tables.phase_margin;

    let unresolved = Obstacle::out_of_reach("tied rotations leave the phase unresolved");
    inventory.add_tie(Tie::Evidence, (margin > 0).then_some(unresolved));

    let is_on_grid = Span::constant(Word::from_num(margin)).frac_bits <= inputs.frac_bits;
    let can_meet = is_on_grid && margin <= inputs.summed(link.codeword_bits()).peak();
    let never_equal = Obstacle::out_of_reach("no sum of LLRs equals the threshold");
    inventory.add_tie(Tie::Threshold, (!can_meet).then_some(never_equal));
}

pub(super) fn add_bcjr(inventory: &mut Inventory) {
    let link = &inventory.settings.link;
    let inputs = add_recursion(inventory, inventory.port(Signal::Llr), link.code.metric_spread());
    inventory.quantize(Signal::Extrinsic, inputs.either_sign().summed(most_witnesses(link)));
    inventory.add_tie(Tie::PayloadBit, None);
}

/// Gives the LLRs in the metric's format. A normalised metric is at most `spread` of them.
fn add_recursion(inventory: &mut Inventory, llrs: Span, spread: usize) -> Span {
    let inputs = inventory.quantize(Signal::Metric, llrs);
    inventory.quantize(Signal::Metric, inputs.either_sign().summed(spread));
    inputs
}

/// The most other bits that must change with a coded bit to give a codeword again. An extrinsic LLR
/// is at most that many LLRs, and equals it where all of them are 1.
fn most_witnesses(link: &LinkConfig) -> usize {
    // Every place of a longer packet is like one of these.
    const LONGEST: usize = 256;
    let roomy = Format { width: 16, int_bits: 16, rounding: Rounding::Floor, overflow: Overflow::Saturate };
    let mut quantizer = Quantizer::new(Default::default());
    quantizer.formats[Signal::Metric] = roomy;
    quantizer.formats[Signal::Extrinsic] = roomy;

    let mut bcjr = Bcjr::new(link.code);
    bcjr.decode(&vec![Word::ONE; link.codeword_bits().min(LONGEST)], &mut quantizer);
    let uncertain = bcjr.extrinsic.iter().filter(|&&llr| llr != roomy.largest());
    uncertain.max().map_or(0, |llr| llr.to_num())
}
