//! Runs designs against the float model, and never runs the same thing twice.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde::Serialize;

use super::Goal;
use super::goal::{OperatingPoint, PointKey};
use super::knob::Knob;
use crate::chains::receiver::Model;
use crate::config::{Effort, Settings};
use crate::experiment::Context;
use crate::experiment::frame_list::FrameList;
use crate::experiment::replay::Replay;
use crate::experiment::strata::Stratum;
use crate::experiment::tally::Errors;
use crate::files::digest;
use crate::number::Formats;

/// The choices that affect a receiver's output: its formats and its schedule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(super) struct Candidate {
    pub formats: Formats,
    pub effort: Effort,
}

impl Candidate {
    pub fn of(settings: &Settings) -> Self {
        Self { formats: settings.formats, effort: settings.effort() }
    }

    pub fn applied_to(self, start: &Settings) -> Settings {
        Settings { formats: self.formats, ..start.with_effort(self.effort) }
    }
}

/// Some frames at one operating point.
#[derive(Debug, Clone, Serialize)]
pub(super) struct FrameSet {
    pub channel: usize,
    pub frame_list: FrameList,
    /// Whether to keep the frames in memory, because many designs will run them.
    #[serde(skip)]
    pub is_cached: bool,
}

impl FrameSet {
    pub fn new(point: OperatingPoint, seed: u64, indices: impl IntoIterator<Item = u64>) -> Self {
        Self {
            channel: point.channel,
            frame_list: FrameList::new(seed, point.snr_db, indices),
            is_cached: false,
        }
    }

    pub fn noisier(&self) -> Self {
        Self { frame_list: self.frame_list.noisier(), ..*self }
    }

    fn point(&self) -> OperatingPoint {
        OperatingPoint { channel: self.channel, snr_db: self.frame_list.snr_db }
    }
}

pub(super) struct Trials<'a> {
    /// The user's config. The float model always runs its schedule.
    pub start: &'a Settings,
    pub goal: &'a Goal,
    pub context: Context<'a>,
    /// By operating point and seed, and then by frame.
    float: BTreeMap<(PointKey, u64), HashMap<u64, Errors>>,
    /// By the frame set's digest.
    results: BTreeMap<(Candidate, String), Stratum>,
    replay: Replay,
}

impl<'a> Trials<'a> {
    pub fn new(start: &'a Settings, goal: &'a Goal, context: Context<'a>) -> Self {
        Self {
            start,
            goal,
            context,
            float: BTreeMap::new(),
            results: BTreeMap::new(),
            replay: Replay::default(),
        }
    }

    pub fn designs(&self) -> usize {
        self.results.keys().map(|(candidate, _)| candidate).collect::<BTreeSet<_>>().len()
    }

    /// Makes room for the frames of the next stage.
    pub fn clear_frame_cache(&mut self) {
        self.replay = Replay::default();
    }

    pub fn run(&mut self, candidate: Candidate, set: &FrameSet) -> Stratum {
        let key = (candidate, digest(set));
        if let Some(&result) = self.results.get(&key) {
            return result;
        }
        let float = self.float_errors(set);
        let result = self.context.remember(&key, || {
            let fixed = if set.is_cached {
                self.replay.errors(&set.frame_list, &self.settings(candidate, set), self.context)
            } else {
                self.fixed_errors_once(candidate, set)
            };
            Stratum::of(fixed.into_iter().zip(float))
        });
        self.results.insert(key, result);
        result
    }

    pub fn float_errors(&mut self, set: &FrameSet) -> Vec<Errors> {
        let (point, FrameList { seed, indices, .. }) = (set.point(), &set.frame_list);
        let mut known = self.float.remove(&(point.key(), *seed)).unwrap_or_default();
        let new =
            FrameSet::new(point, *seed, indices.iter().copied().filter(|index| !known.contains_key(index)));
        if !new.frame_list.indices.is_empty() {
            let errors = self.context.remember(&("float", &new), || self.float_errors_once(&new));
            known.extend(new.frame_list.indices.into_iter().zip(errors));
        }
        let errors = indices.iter().map(|index| known[index]).collect();
        self.float.insert((point.key(), *seed), known);
        errors
    }

    /// Not cached, like [`Self::fixed_errors_once`]: for frames that no other design will run.
    pub fn float_errors_once(&self, set: &FrameSet) -> Vec<Errors> {
        set.frame_list.errors(&self.settings(Candidate::of(self.start), set), Model::Float, self.context)
    }

    pub fn fixed_errors_once(&self, candidate: Candidate, set: &FrameSet) -> Vec<Errors> {
        set.frame_list.errors(&self.settings(candidate, set), Model::Fixed, self.context)
    }

    /// The candidate, on the frame set's channel. Retries are slow, and save much the same packets whatever the
    /// formats. So only the confirmation has them, unless their count is searched.
    pub fn settings(&self, candidate: Candidate, set: &FrameSet) -> Settings {
        let mut settings = self.goal.channels[set.channel].before(&candidate.applied_to(self.start));
        let is_confirmation = set.frame_list.seed == self.goal.confirmation_seed();
        if !is_confirmation && !self.goal.keys.contains(&Knob::Retries) {
            settings.receiver.retries = 0;
        }
        settings
    }
}
