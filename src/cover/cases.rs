//! Each block's possible mistakes, with the reason why some cannot show.

use crate::blocks::common::InputRange;
use crate::blocks::common::bounds::{Inventory, Obstacle, Reason};
use crate::chains::block::BlockKind;
use crate::config::Settings;
use crate::number::Mistake;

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
    if block == BlockKind::RECEIVER {
        return cases_of_all_blocks(settings);
    }
    let [with_any, with_legal] = [InputRange::Any, InputRange::Legal].map(|inputs| {
        let mut inventory = Inventory::new(settings, inputs);
        block.bounds(&mut inventory);
        inventory
    });
    let case = |mistake| {
        let if_legal =
            || Some(Obstacle { reason: Reason::NeedsIllegalInput, ..with_legal.obstacle(mistake)? });
        Case { mistake, obstacle: with_any.obstacle(mistake).or_else(if_legal) }
    };
    with_any.mistakes().map(case).collect()
}

/// All that a block could get wrong, whether or not it can show.
pub(crate) fn mistakes(settings: &Settings, block: BlockKind) -> Vec<Mistake> {
    cases(settings, block).into_iter().map(|case| case.mistake).collect()
}

/// In the receiver, a mistake is made by every block that can make it.
fn cases_of_all_blocks(settings: &Settings) -> Vec<Case> {
    let parts = BlockKind::of_receiver(settings).filter(|&block| block != BlockKind::RECEIVER);
    let mut all: Vec<_> = parts.flat_map(|block| cases(settings, block)).collect();
    all.sort_by_key(|case| (case.mistake, case.never_shows(), case.obstacle.is_some()));
    all.dedup_by_key(|case| case.mistake);
    all
}
