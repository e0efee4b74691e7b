//! What phase selection's quantisations can be given.

use super::bittrue::Thresholds;
use super::clips_llrs;
use crate::blocks::bcjr::bounds::add_recursion;
use crate::blocks::common::bounds::{Inventory, Obstacle};
use crate::config::Search;
use crate::number::{Interval, Signal, Tie, Word};

pub(super) fn add(inventory: &mut Inventory) {
    let link = &inventory.settings.link;
    let Thresholds { margin, llr_limit } = Thresholds::of(inventory.settings);
    let mut llrs = inventory.port(Signal::Llr);
    if clips_llrs(inventory.settings) {
        llrs = llrs.within(llr_limit.to_num());
        inventory.add_tie(Tie::BestTurn, None);
    }
    let inputs = add_recursion(inventory, llrs, link.code.forward_spread());

    let unresolved = Obstacle::out_of_reach("tied rotations leave the phase unresolved");
    inventory.add_tie(
        Tie::Evidence,
        (margin > 0 && inventory.settings.receiver.search == Search::Trellis).then_some(unresolved),
    );

    let is_on_grid = Interval::constant(Word::from_num(margin)).frac_bits <= inputs.frac_bits;
    let can_meet = is_on_grid && margin <= inputs.summed(link.codeword_bits()).peak();
    let never_equal = Obstacle::out_of_reach("no sum of LLRs equals the threshold");
    inventory.add_tie(Tie::Threshold, (!can_meet).then_some(never_equal));
}
