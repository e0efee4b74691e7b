//! Runs in which phase selection negates an H that holds the most negative word.
//!
//! Such an H is hard to find, and one rotation of it reaches only one of the two negations.

use super::search::Find;
use crate::blocks::common::{BlockKind, Streams, Words};
use crate::chains::block::Block;
use crate::config::Settings;

/// Adds such a run of the estimator, if there is one, with each rotation that negates that word.
pub(super) fn negate_the_most_negative_word(settings: &Settings, finds: &[Find], runs: &mut Vec<Streams>) {
    let mut candidates = runs.iter().chain(finds.iter().map(|find| &find.inputs));
    let Some((run, part)) =
        candidates.find_map(|run| Some((run.clone(), most_negative_part(settings, run)?)))
    else {
        return;
    };
    // A half turn negates both parts. One quarter turn negates the real part, and three the imaginary.
    let ambiguities = settings.link.ambiguities();
    let quarter_turns = if ambiguities > 2 { vec![2, [1, 3][part]] } else { vec![2] };
    for quarters in quarter_turns {
        let turned = with_rotation(&run, (quarters * ambiguities / 4) as i64);
        if !runs.contains(&turned) {
            runs.push(turned);
        }
    }
}

/// Of H at phase selection: 0 for a real part, and 1 for an imaginary one.
fn most_negative_part(settings: &Settings, run: &Streams) -> Option<usize> {
    let trace = Block::of(settings, BlockKind::Estimator).trace(&run.as_inputs()).ok()?;
    let estimates = &trace["estimates"];
    let word = estimates.port().fields()[0].range().into_inner().0;
    let first = &estimates.values()[..2 * estimates.port().packet_words()];
    first.iter().position(|&value| value == word).map(|place| place % 2)
}

fn with_rotation(run: &Streams, rotation: i64) -> Streams {
    let own = |words: &Words| match words.port().name() {
        "phase" => Words::new(words.port().clone(), vec![1, rotation]),
        _ => words.clone(),
    };
    Streams(run.iter().map(own).collect())
}
