//! The injected faults that a vector set does not detect.

use std::fmt::Write;

use super::table::{Table, row};
use crate::cover::{GradedCase, Reason, Status};
use crate::vectors::Grade;

pub(crate) fn text(Grade { blocks, receiver }: &Grade) -> String {
    let mut text = String::new();
    for (title, is_missed) in [("Cannot show", false), ("Not found in this set", true)] {
        let is_listed = |case: &&GradedCase| match case.status {
            Status::Shown { .. } => false,
            Status::CannotShow(_) => !is_missed,
            Status::NotFound { .. } => is_missed,
        };
        let cases: Vec<_> = blocks.cases.iter().filter(is_listed).collect();
        if !cases.is_empty() {
            let _ = writeln!(text, "{title}\n{}", table(&cases).left_aligned_text());
        }
    }
    let _ = writeln!(
        text,
        "Of {} faults, the outputs show {}; {} cannot show, and {} were not found.",
        blocks.cases.len(),
        blocks.shown,
        blocks.cannot_show,
        blocks.not_found
    );
    if let Some(receiver) = receiver {
        let _ = writeln!(
            text,
            "That is with each block checked on its own ports. The receiver's outer ports alone miss {} of {}.",
            receiver.not_found,
            receiver.shown + receiver.not_found
        );
    }
    text
}

/// Neighbours with the same block, subject and status share a row.
fn table(cases: &[&GradedCase]) -> Table {
    let groups = cases.chunk_by(|a, b| (a.block, a.subject, &a.status) == (b.block, b.subject, &b.status));
    let rows = groups.map(|group| {
        let GradedCase { block, subject, status, .. } = group[0];
        let why = match status {
            Status::CannotShow(obstacle) => match obstacle.reason {
                Reason::NoBitsDropped => format!("no bits dropped: {}", obstacle.detail),
                Reason::NeedsIllegalInput => format!("out of reach of legal inputs: {}", obstacle.detail),
                Reason::OutOfReach => format!("out of reach: {}", obstacle.detail),
            },
            Status::NotFound { probe: Some(probe) } => {
                format!("not on an output; the probe {probe} shows it")
            }
            Status::Shown { .. } | Status::NotFound { probe: None } => "not found".into(),
        };
        // A mode's name says which kind it is.
        let choices: Vec<_> = group.iter().filter_map(|case| case.choice.rsplit('=').next()).collect();
        row![block.name(), subject, choices.join(", "), why]
    });
    Table::new(["block", "signal or tie", "faults", "why"], rows)
}
