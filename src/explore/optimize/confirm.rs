//! The last measurement, and the only one that gives verdicts. It comes after every choice, on a
//! seed that nothing else has used, and the winner stays the winner whatever it shows.

use serde::Serialize;

use super::Goal;
use super::trials::Trials;
use crate::experiment::loss::{Assessment, PairedErrors};
use crate::experiment::verdict::{Ruling, Verdict};
use crate::number::Formats;

const LEAST_FRAMES: u64 = 5000;
/// Every look at the counts is one more chance for luck to pass a design, so there are few.
const LOOKS: usize = 3;

/// One entry of `verdicts` in the results.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Confirmation {
    #[serde(flatten)]
    pub assessment: Assessment,
    #[serde(flatten)]
    pub ruling: Ruling,
}

/// `rehearsed` has the SNRs to check, and says how many frames each has needed before.
pub(super) fn confirm(
    formats: Formats,
    rehearsed: &[(f64, PairedErrors)],
    goal: &Goal,
    trials: &Trials,
) -> Vec<Confirmation> {
    let link = &trials.settings.link;
    let first_look = |errors: &PairedErrors| match goal.adds_frames {
        true => (errors.frames + errors.frames / 4).max(LEAST_FRAMES).min(goal.confirm_frames),
        false => goal.confirm_frames,
    };
    let mut targets: Vec<_> = rehearsed.iter().map(|(_, errors)| first_look(errors)).collect();
    let mut counts = vec![PairedErrors::default(); targets.len()];
    for _ in 0..LOOKS {
        let frames_left: u64 =
            targets.iter().zip(&counts).map(|(target, errors)| target - errors.frames).sum();
        trials.context.progress.stage("confirming the winner", 3 * frames_left);
        for ((&(snr_db, _), errors), &target) in rehearsed.iter().zip(&mut counts).zip(&targets) {
            while errors.frames < target {
                errors.merge(
                    &trials.run_once(formats, &goal.confirmation_segment(snr_db, errors.frames, target)),
                );
            }
        }
        // Once one SNR cannot hold, frames at the others would not change the outcome.
        let Some(next) = counts.iter().map(|errors| next_look(errors, goal, trials)).collect() else { break };
        targets = next;
    }
    let confirmation = |(&(snr_db, _), errors)| Confirmation {
        assessment: Assessment::new(snr_db, errors, link),
        ruling: goal.budget.rule(errors, link),
    };
    rehearsed.iter().zip(&counts).map(confirmation).collect()
}

/// The frames to have at the next look, or `None` if this SNR cannot come to hold.
fn next_look(errors: &PairedErrors, goal: &Goal, trials: &Trials) -> Option<u64> {
    let (link, now) = (&trials.settings.link, errors.frames);
    match goal.budget.verdict_as_if(now, errors, link) {
        Verdict::Holds => Some(now),
        Verdict::Unknown if now < goal.confirm_frames && goal.is_within_reach(errors, link) => {
            let needed = goal.budget.frames_to_settle(errors, link);
            Some((2 * needed).min(8 * now).min(goal.confirm_frames))
        }
        Verdict::Unknown | Verdict::Fails => None,
    }
}
