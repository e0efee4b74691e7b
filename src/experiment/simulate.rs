//! Error rates of one receiver at one SNR.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::runner::run_batches;
use super::scorer::Scorer;
use super::source::Source;
use super::tally::{Case, Outcome, Stop, Tally};
use super::{Context, Frames};
use crate::config::Settings;
use crate::files::Journal;

/// Counts at which a point ends early, on the very frame that reaches them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub max_errors: Option<u64>,
    pub max_failures: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_packet_errors: Option<u64>,
}

impl Limits {
    fn reached(self, tally: &Tally) -> Option<Stop> {
        let counts = [
            (Stop::BitErrors, self.max_errors, tally.bit_errors),
            (Stop::Failures, self.max_failures, tally.failures()),
            (Stop::PacketErrors, self.max_packet_errors, tally.frame_errors),
        ];
        counts
            .into_iter()
            .find(|&(_, most, count)| most.is_some_and(|most| count >= most))
            .map(|(stop, ..)| stop)
    }
}

pub(crate) fn simulate(
    settings: &Settings,
    case: Case,
    frames: Frames,
    limits: Limits,
    context: Context,
) -> (Tally, Stop) {
    let key = (case, frames, limits);
    let mut tally: Tally = context.journal.load(&key).unwrap_or_default();
    context.progress.advance(tally.frames);
    let mut time_to_save = Journal::pacer();
    let new_worker = || {
        let mut source = Source::within(settings, frames.seed, context).serving(case.model, case.algorithm);
        let mut scorer = Scorer::new(settings, case, context);
        move |indices, outcomes: &mut Vec<Outcome>| {
            scorer.score(source.batch(indices, case.snr_db), outcomes);
        }
    };
    let done = if limits.reached(&tally).is_some() { frames.frames } else { tally.frames };
    run_batches(frames.after(done), new_worker, |outcomes| {
        for outcome in outcomes {
            tally.add(frames.first_frame + tally.frames, outcome);
            context.progress.advance(1);
            if limits.reached(&tally).is_some() {
                return ControlFlow::Break(());
            }
        }
        if time_to_save() {
            context.save(&key, &tally);
        }
        ControlFlow::Continue(())
    });
    context.save(&key, &tally);
    context.progress.advance(frames.frames - tally.frames);
    let stop = limits.reached(&tally).unwrap_or(Stop::Frames);
    (tally, stop)
}
