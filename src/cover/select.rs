//! Keeps as few of a search's finds as show all that it found.

use std::collections::BTreeSet;

use super::search::Find;
use super::trial::Trial;
use crate::blocks::common::Streams;
use crate::number::{Change, Fault, Mistake};

/// The `first_runs`, then the runs that the mistakes need. Faults in one place get more, up to `roomy` runs in all.
pub(super) fn select(trial: &Trial, first_runs: Vec<Streams>, finds: &[Find], roomy: usize) -> Vec<Streams> {
    let mut unshown: BTreeSet<Fault> = finds.iter().flat_map(|find| &find.faults).copied().collect();
    for find in finds.iter().filter(|find| first_runs.contains(&find.inputs)) {
        unshown.retain(|fault| !find.faults.contains(fault));
    }
    let mut kept = first_runs;
    let mut keep = |find: &Find, unshown: &mut BTreeSet<Fault>| {
        unshown.retain(|fault| !find.faults.contains(fault));
        let also_shown = trial.shown_by(&find.inputs, unshown);
        unshown.retain(|fault| !also_shown.contains(fault));
        kept.push(find.inputs.clone());
        kept.len()
    };

    // The late finds show what is hard to show, and with it much of what is easy.
    let mut count = 0;
    for find in finds.iter().rev() {
        let is_needed = find.faults.iter().any(|fault| fault.place.is_none() && unshown.contains(fault));
        if is_needed || find.faults.is_empty() {
            count = keep(find, &mut unshown);
        }
    }
    while count < roomy {
        let worth = |find: &&Find| find.faults.intersection(&unshown).map(|&fault| worth(fault)).sum::<u32>();
        let Some(best) = finds.iter().filter(|find| worth(find) > 0).max_by_key(worth) else { break };
        count = keep(best, &mut unshown);
    }
    kept
}

/// A wrong tie or overflow costs a frame, where a wrong rounding costs an LSB.
fn worth(fault: Fault) -> u32 {
    match fault.mistake {
        Mistake::Reversed(_) | Mistake::Format(_, Change::Overflow(_) | Change::NoTopBit) => 16,
        Mistake::Format(_, Change::Rounding(_) | Change::NoLastBit) => 1,
    }
}
