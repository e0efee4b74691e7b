//! What the decoder's quantisations can be given.

use super::bittrue::Bcjr;
use crate::air::LinkConfig;
use crate::blocks::common::bounds::Inventory;
use crate::number::{Format, Interval, Overflow, Quantizer, Rounding, Signal, Tie, Word};

pub(super) fn add(inventory: &mut Inventory) {
    let link = &inventory.settings.link;
    let inputs = add_recursion(inventory, inventory.port(Signal::Llr), link.code.metric_spread());
    inventory.quantize(Signal::Extrinsic, inputs.either_sign().summed(longest_detour(link)));
    inventory.add_tie(Tie::PayloadBit, None);
}

/// Gives the LLRs in the metric's format. A normalised metric is at most `spread` of them.
pub(crate) fn add_recursion(inventory: &mut Inventory, llrs: Interval, spread: usize) -> Interval {
    let inputs = inventory.quantize(Signal::Metric, llrs);
    inventory.quantize(Signal::Metric, inputs.either_sign().summed(spread));
    inputs
}

/// The most other bits that must change with a coded bit to give a codeword again. An extrinsic LLR
/// is at most that many LLRs, and equals it where all of them are 1.
fn longest_detour(link: &LinkConfig) -> usize {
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
