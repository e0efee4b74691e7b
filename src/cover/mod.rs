//! Cover sets: the faults that a block could have, which of them some words expose, and words that expose them all.

mod cases;
mod grade;
mod search;
mod select;
mod trial;

pub(crate) use crate::blocks::common::bounds::Reason;
use crate::blocks::common::{InputRange, Streams};
use crate::chains::block::BlockKind;
use crate::config::Settings;
use crate::experiment::Progress;
pub(crate) use cases::mistakes;
pub(crate) use grade::{GradedCase, Status, grade};
use search::{Effort, Search};
use trial::Trial;

/// What a block's runs are for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// To show each of its mistakes.
    Cover,
    /// To check the receiver's wiring, in a set whose other blocks show the mistakes.
    Wiring,
}

/// The inputs of each run.
pub(crate) fn stimulus(
    settings: &Settings,
    block: BlockKind,
    aim: Aim,
    seed: u64,
    progress: &dyn Progress,
) -> Vec<Streams> {
    let trial = Trial::new(settings, block);
    let mut patterns = trial.patterns(InputRange::Legal, seed);
    let mut first_runs = block.first_runs(&mut patterns);
    if aim == Aim::Wiring {
        first_runs.extend([block.random_run(&mut patterns), block.random_run(&mut patterns)]);
        return first_runs;
    }
    let cases = cases::cases(settings, block);
    let mistakes: Vec<_> =
        cases.iter().filter(|case| case.obstacle.is_none()).map(|case| case.mistake).collect();
    if mistakes.is_empty() {
        return first_runs;
    }

    let effort = effort(settings, block);
    let finds =
        Search::new(settings, &trial, &mistakes).run(first_runs.clone(), &mut patterns, effort, progress);
    let roomy = roomy_runs(settings, block);
    let mut runs = select::select(&trial, first_runs, &finds, roomy);
    let found: Vec<_> = finds.iter().map(|find| &find.inputs).collect();
    block.last_runs(&mut patterns, &found, &mut runs, roomy);
    runs
}

/// In work and not in time, so that a seed gives the same set on every machine.
fn effort(settings: &Settings, block: BlockKind) -> Effort {
    /// About half a minute on one core.
    const CELL_VISITS: usize = 300_000_000;
    let most_runs = (CELL_VISITS / block.work(settings)).clamp(1000, 100_000);
    Effort { least_rounds: (most_runs / 200).min(64), most_runs }
}

/// How many runs a block may have before only a mistake that was asked for can add another.
fn roomy_runs(settings: &Settings, block: BlockKind) -> usize {
    let ports = block.ports(settings);
    let run_bytes: usize =
        ports.iter().map(|port| port.run_words() * (port.width().div_ceil(4) + 1) as usize).sum();
    (block.cover_bytes() / run_bytes).min(32)
}

#[cfg(test)]
mod tests;
