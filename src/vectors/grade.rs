//! Which faults a set's outputs show.

use serde::Serialize;

use super::set::VectorSet;
use crate::chains::block::BlockKind;
use crate::cover::{self, GradedCase, Status};
use crate::error::Result;
use crate::experiment::Progress;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Grade {
    #[serde(flatten)]
    pub blocks: Tally,
    /// The same mistakes seen only through the receiver's outer ports, in a set that has other blocks too.
    pub receiver: Option<Tally>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Tally {
    pub shown: usize,
    pub cannot_show: usize,
    pub not_found: usize,
    pub cases: Vec<GradedCase>,
}

impl Tally {
    fn of(cases: Vec<GradedCase>) -> Self {
        let count = |wanted: fn(&Status) -> bool| cases.iter().filter(|case| wanted(&case.status)).count();
        Self {
            shown: count(|status| matches!(status, Status::Shown { .. })),
            cannot_show: count(|status| matches!(status, Status::CannotShow(_))),
            not_found: count(|status| matches!(status, Status::NotFound { .. })),
            cases,
        }
    }
}

pub(crate) fn grade(set: &VectorSet, progress: &dyn Progress) -> Result<Grade> {
    let mut cases = Vec::new();
    for &block in &set.recipe.blocks {
        let inputs = set.inputs(block)?;
        progress.stage(block.name(), inputs.runs().len() as u64);
        cases.extend(cover::grade(&set.config().0, block, inputs.runs(), progress));
    }
    let (outer, inner): (Vec<_>, Vec<_>) =
        cases.into_iter().partition(|case| case.block == BlockKind::RECEIVER);
    if inner.is_empty() {
        return Ok(Grade { blocks: Tally::of(outer), receiver: None });
    }
    Ok(Grade { blocks: Tally::of(inner), receiver: (!outer.is_empty()).then(|| Tally::of(outer)) })
}
