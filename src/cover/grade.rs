//! Which of a block's mistakes some runs show.

use std::collections::BTreeSet;

use rayon::prelude::*;
use serde::Serialize;

use super::cases::{Case, cases};
use super::trial::Trial;
use crate::blocks::common::Streams;
use crate::blocks::common::bounds::Obstacle;
use crate::chains::block::BlockKind;
use crate::config::Settings;
use crate::experiment::Progress;
use crate::number::Fault;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub(crate) enum Status {
    /// With the first run whose outputs differ.
    Shown {
        run: usize,
    },
    CannotShow(Obstacle),
    /// No output shows it.
    NotFound {
        /// One that does.
        #[serde(skip_serializing_if = "Option::is_none")]
        probe: Option<String>,
    },
}

const UNSEEN: Status = Status::NotFound { probe: None };

#[derive(Debug, Clone, Serialize)]
pub(crate) struct GradedCase {
    pub block: BlockKind,
    /// A signal, or a tie.
    pub subject: &'static str,
    pub choice: String,
    #[serde(flatten)]
    pub status: Status,
}

/// Each of `runs` holds the block's inputs for one run.
pub(crate) fn grade(
    settings: &Settings,
    block: BlockKind,
    mut runs: impl Iterator<Item = Streams>,
    progress: &dyn Progress,
) -> Vec<GradedCase> {
    let trial = Trial::new(settings, block);
    let cases = cases(settings, block);
    let mut statuses: Vec<_> =
        cases.iter().map(|case| case.obstacle.clone().map_or(UNSEEN, Status::CannotShow)).collect();

    for first_run in (0..).step_by(rayon::current_num_threads()) {
        let is_open =
            |&case: &usize| !cases[case].never_shows() && !matches!(statuses[case], Status::Shown { .. });
        let open: Vec<_> = (0..cases.len()).filter(is_open).collect();
        let group: Vec<_> = runs.by_ref().take(rayon::current_num_threads()).collect();
        if open.is_empty() || group.is_empty() {
            break;
        }
        let mistakes: Vec<_> = open.iter().map(|&case| cases[case].mistake).collect();
        let observe = |inputs| trial.observe(inputs, &mistakes, &BTreeSet::new());
        let observations: Vec<_> = group.into_par_iter().map(observe).collect();
        let first_to_show = |&mistake| {
            observations.iter().position(|observation| trial.shows(observation, Fault::everywhere(mistake)))
        };
        let firsts: Vec<_> = mistakes.par_iter().map(first_to_show).collect();
        for (case, first) in open.into_iter().zip(firsts) {
            if let Some(first) = first {
                statuses[case] = Status::Shown { run: first_run + first };
            } else if statuses[case] == UNSEEN && block != BlockKind::RECEIVER {
                let fault = Fault::everywhere(cases[case].mistake);
                let mut changed = observations.iter().filter(|run| run.changed_words(fault) > 0);
                let probe = changed.find_map(|run| trial.probe_that_shows(&run.inputs, fault));
                statuses[case] = Status::NotFound { probe };
            }
        }
        progress.advance(observations.len() as u64);
    }

    let graded = |(Case { mistake, .. }, status): (Case, Status)| GradedCase {
        block,
        subject: mistake.subject(),
        choice: mistake.choice(),
        status,
    };
    cases.into_iter().zip(statuses).map(graded).collect()
}
