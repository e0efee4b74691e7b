//! Error rates of one receiver at one SNR.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::engine::{Engine, Source};
use super::runner::run_batches;
use super::tally::{Case, Outcome, Stop, Tally};
use super::{Context, Frames};
use crate::config::Settings;

/// Counts at which a point ends early, on the very frame that reaches them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub max_errors: Option<u64>,
    pub max_failures: Option<u64>,
}

impl Limits {
    fn reached(self, tally: &Tally) -> Option<Stop> {
        if self.max_errors.is_some_and(|most| tally.bit_errors >= most) {
            Some(Stop::BitErrors)
        } else {
            self.max_failures.filter(|&most| tally.failures() >= most).map(|_| Stop::Failures)
        }
    }
}

pub(crate) fn simulate(
    settings: &Settings,
    case: Case,
    frames: Frames,
    limits: Limits,
    context: Context,
) -> (Tally, Stop) {
    let (mut tally, mut stop) = (Tally::default(), Stop::Frames);
    let new_worker = || {
        let mut source = Source::new(settings, frames.seed);
        let mut engine = Engine::new(settings, case, context);
        move |indices, outcomes: &mut Vec<Outcome>| {
            engine.score(source.batch(indices, case.snr_db), outcomes);
        }
    };
    run_batches(frames.indices(), new_worker, |outcomes| {
        for outcome in outcomes {
            tally.add(frames.first_frame + tally.frames, outcome);
            context.progress.advance(1);
            if let Some(reason) = limits.reached(&tally) {
                stop = reason;
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    });
    context.progress.advance(frames.frames - tally.frames);
    (tally, stop)
}
