//! Runs that take the estimator through each rotation of H.

use crate::blocks::common::Streams;
use crate::blocks::common::patterns::Patterns;

/// The same run, with phase selection's first answer replaced.
pub(super) fn rotated(run: Streams, rotation: usize) -> Streams {
    let phases = [&[1, rotation as i64], &run["phase"].values()[2..]].concat();
    run.with("phase", phases)
}

/// Adds a simulated run for each rotation that none has, up to `room` runs in all.
pub(super) fn take_every_rotation(patterns: &mut Patterns, runs: &mut Vec<Streams>, room: usize) {
    for rotation in 0..patterns.settings.link.ambiguities() {
        if runs.len() < room && runs.iter().all(|run| run["phase"].values()[1] != rotation as i64) {
            runs.push(rotated(patterns.simulated(12.0), rotation));
        }
    }
}

/// An H that holds the most negative word is hard to find, and one rotation of it reaches only one of the
/// two negations. If a run has such an H, this repeats it with each rotation that negates that word.
pub(super) fn negate_the_most_negative_word(
    patterns: &Patterns,
    found: &[&Streams],
    runs: &mut Vec<Streams>,
) {
    let with_part = |run: &Streams| Some((run.clone(), most_negative_part(&patterns.simulator.trace(run))?));
    let Some((run, part)) = runs.iter().chain(found.iter().copied()).find_map(with_part) else { return };
    // 180 degrees negate both parts, 90 the real part, and 270 the imaginary one.
    let ambiguities = patterns.settings.link.ambiguities();
    let quadrants = if ambiguities > 2 { vec![2, [1, 3][part]] } else { vec![2] };
    for quadrant in quadrants {
        let negating = rotated(run.clone(), quadrant * ambiguities / 4);
        if !runs.contains(&negating) {
            runs.push(negating);
        }
    }
}

/// Of H at phase selection: 0 for a real part, and 1 for an imaginary one.
fn most_negative_part(trace: &Streams) -> Option<usize> {
    let estimates = &trace["estimates"];
    let word = estimates.port().fields()[0].range().into_inner().0;
    let first = &estimates.values()[..2 * estimates.port().packet_words()];
    first.iter().position(|&value| value == word).map(|place| place % 2)
}
