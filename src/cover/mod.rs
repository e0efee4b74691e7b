//! The wrong choices that a block could make: which of them some words show, and words that show them all.

mod grade;
mod legal;
mod patterns;
mod reach;
mod search;
mod select;
mod trial;
mod turns;

use crate::blocks::common::{Algorithm, BlockKind, Schedule, Streams};
use crate::blocks::phase_select::segments::selection_passes;
use crate::chains::block::ports;
use crate::config::Settings;
use crate::experiment::Progress;
pub(crate) use grade::{GradedCase, Status, grade};
use legal::Inputs;
use patterns::Patterns;
pub(crate) use reach::Reason;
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
    let mut patterns = Patterns::new(settings, block, Inputs::Legal, seed);
    let mut openers = patterns.openers();
    if aim == Aim::Wiring {
        openers.extend([patterns.fresh(), patterns.fresh()]);
        return openers;
    }
    let cases = reach::cases(settings, block);
    let mistakes: Vec<_> =
        cases.iter().filter(|case| case.obstacle.is_none()).map(|case| case.mistake).collect();
    if mistakes.is_empty() {
        return openers;
    }

    let trial = Trial::new(settings, block);
    let effort = effort(settings, block);
    let finds =
        Search::new(settings, &trial, &mistakes).run(openers.clone(), &mut patterns, effort, progress);
    let roomy = roomy_runs(settings, block);
    let mut runs = select::select(&trial, openers, &finds, roomy);
    if block == BlockKind::Estimator {
        turns::negate_the_most_negative_word(settings, &finds, &mut runs);
        for rotation in 0..settings.link.ambiguities() {
            if runs.len() < roomy && runs.iter().all(|run| run["phase"].values()[1] != rotation as i64) {
                runs.push(patterns.link_run(12.0, rotation));
            }
        }
    }
    runs
}

/// In work and not in time, so that a seed gives the same set on every machine.
fn effort(settings: &Settings, block: BlockKind) -> Effort {
    /// About half a minute on one core.
    const CELL_VISITS: usize = 300_000_000;
    let Settings { link, receiver, .. } = settings;
    let iterations = Schedule::new(receiver, Algorithm::PhaseAware).step_counts().em_iterations;
    let laps = 2 * settings.walks();
    let sweep = link.symbols + 3 + settings.taps() / 2;
    let estimator = link.used_subcarriers() * ((iterations + 8) * sweep + laps * (3 + settings.taps()));
    let trellis = link.codeword_bits() * link.code.states() / 4;
    let visits = match block {
        BlockKind::Demod => link.cells() * link.fft_size.ilog2() as usize / 2,
        BlockKind::Estimator => estimator,
        BlockKind::Level | BlockKind::Demapper | BlockKind::Deinterleaver | BlockKind::Interleaver => {
            link.codeword_bits()
        }
        BlockKind::PhaseSelect => trellis * selection_passes(settings),
        BlockKind::Bcjr | BlockKind::Lock => trellis * link.ambiguities(),
        BlockKind::Receiver => estimator + trellis * (link.ambiguities() + selection_passes(settings)),
    };
    let most_runs = (CELL_VISITS / visits).clamp(1000, 100_000);
    Effort { least_rounds: (most_runs / 200).min(64), most_runs }
}

/// How many runs a block may have before only a mistake that was asked for can add another.
fn roomy_runs(settings: &Settings, block: BlockKind) -> usize {
    let bytes = if block == BlockKind::Estimator { 3_500_000 } else { 250_000 };
    let ports = ports(settings, block);
    let run_bytes: usize =
        ports.iter().map(|port| port.run_words() * (port.width().div_ceil(4) + 1) as usize).sum();
    (bytes / run_bytes).min(32)
}

#[cfg(test)]
mod tests;
