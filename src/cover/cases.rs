//! Lists each block's possible mistakes, and proves of some that no input can expose them.
//!
//! Each file follows a block of `receiver/bittrue` with bounds in place of words. A bound that is too
//! wide costs a case that is never found; one that is too narrow is a false claim, which the tests hunt.

mod decoder;
mod demod;
mod e_step;
mod estimator;
mod front_end;
mod inventory;
mod projection;
mod site;
mod span;

use super::legal::Inputs;
use crate::blocks::common::BlockKind;
use crate::blocks::estimator::tables::Tables;
use crate::config::Settings;
use crate::number::Mistake;
pub(super) use estimator::boundary_between_points;
use inventory::Inventory;
pub(crate) use inventory::{Obstacle, Reason};

/// One mistake of one block.
#[derive(Debug, Clone)]
pub(crate) struct Case {
    pub mistake: Mistake,
    pub obstacle: Option<Obstacle>,
}

impl Case {
    /// Whether no words at all can expose it.
    pub fn never_shows(&self) -> bool {
        self.obstacle.as_ref().is_some_and(|obstacle| obstacle.reason != Reason::NeedsIllegalInput)
    }
}

pub(crate) fn cases(settings: &Settings, block: BlockKind) -> Vec<Case> {
    if block == BlockKind::Receiver {
        return cases_of_all_blocks(settings);
    }
    let tables = Tables::new(settings);
    let [with_any, with_legal] = [Inputs::Any, Inputs::Legal]
        .map(|inputs| inventory(Inventory::new(settings, &tables, inputs), block));
    let case = |mistake| {
        let if_legal =
            || Some(Obstacle { reason: Reason::NeedsIllegalInput, ..with_legal.obstacle(mistake)? });
        Case { mistake, obstacle: with_any.obstacle(mistake).or_else(if_legal) }
    };
    with_any.mistakes().map(case).collect()
}

fn inventory(mut inventory: Inventory, block: BlockKind) -> Inventory {
    match block {
        BlockKind::Demod => demod::add(&mut inventory),
        BlockKind::Level => front_end::add_level(&mut inventory),
        BlockKind::Lock => front_end::add_lock(&mut inventory),
        BlockKind::Estimator => estimator::add(&mut inventory),
        BlockKind::Demapper => decoder::add_demapper(&mut inventory),
        BlockKind::PhaseSelect => decoder::add_phase_select(&mut inventory),
        BlockKind::Bcjr => decoder::add_bcjr(&mut inventory),
        BlockKind::Deinterleaver | BlockKind::Interleaver | BlockKind::Receiver => (),
    }
    inventory
}

/// In the receiver, a mistake is made by every block that can make it.
fn cases_of_all_blocks(settings: &Settings) -> Vec<Case> {
    let parts = BlockKind::of(settings).filter(|&block| block != BlockKind::Receiver);
    let mut all: Vec<_> = parts.flat_map(|block| cases(settings, block)).collect();
    all.sort_by_key(|case| (case.mistake, case.never_shows(), case.obstacle.is_some()));
    all.dedup_by_key(|case| case.mistake);
    all
}
