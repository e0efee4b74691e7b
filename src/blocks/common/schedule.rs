//! The order of the receiver's steps, written once for every model.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::config::{ReceiverConfig, Settings};

/// How the channel estimator uses the decoder.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// EM with uniform priors throughout.
    Conventional,
    /// EM with the decoder's extrinsic LLRs as priors.
    CodeAided,
    /// Code-aided EM after the decoder has chosen among the constellation's rotations.
    PhaseAware,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 3] = [Self::Conventional, Self::CodeAided, Self::PhaseAware];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Conventional => "conventional",
            Self::CodeAided => "code-aided",
            Self::PhaseAware => "phase-aware",
        }
    }
}

/// The steps that a model provides. Priors are uniform until the first `feed_back`.
pub(crate) trait Stages {
    /// Makes the first channel estimate.
    fn start(&mut self);
    /// E-step, M-step and projection on the taps.
    fn em_iteration(&mut self);
    /// Weighs each rotation's evidence, and turns the estimate if one clearly wins.
    fn select_phase(&mut self);
    /// Demapper, deinterleaver and BCJR.
    fn decode(&mut self);
    /// Interleaves the extrinsic LLRs into the priors.
    fn feed_back(&mut self);
    /// Comes after the last decode.
    fn finish(&mut self) {}

    /// Where several frames do not fit the cache together, each part of them takes its EM iterations in one go.
    fn parts(&self) -> usize {
        1
    }

    /// Keeps the EM iterations and the checkpoints that follow to these parts.
    fn attend_to(&mut self, _parts: Range<usize>) {}
}

/// How often the schedule takes each step for one frame.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct StepCounts {
    pub em_iterations: usize,
    pub selections: usize,
    pub decodes: usize,
    pub feedbacks: usize,
}

impl StepCounts {
    /// In the hardware, which is always phase-aware.
    pub fn of(settings: &Settings) -> Self {
        let mut counts = Self::default();
        Schedule::new(&settings.receiver, Algorithm::PhaseAware).run(&mut counts, |_| ());
        counts
    }

    /// How often a frame's cells go through the demapper and the deinterleaver.
    pub fn demapper_passes(settings: &Settings) -> usize {
        let Self { selections, decodes, .. } = Self::of(settings);
        selections * settings.link.ambiguities() + decodes + usize::from(settings.has_lock_pass())
    }
}

impl Stages for StepCounts {
    fn start(&mut self) {}

    fn em_iteration(&mut self) {
        self.em_iterations += 1;
    }

    fn select_phase(&mut self) {
        self.selections += 1;
    }

    fn decode(&mut self) {
        self.decodes += 1;
    }

    fn feed_back(&mut self) {
        self.feedbacks += 1;
    }
}

/// Skips every step from the moment that `is_done`.
struct Until<'a, S> {
    stages: &'a mut S,
    is_done: fn(&S) -> bool,
}

impl<S> Until<'_, S> {
    fn take(&mut self, step: fn(&mut S)) {
        if !(self.is_done)(self.stages) {
            step(self.stages);
        }
    }
}

impl<S: Stages> Stages for Until<'_, S> {
    fn start(&mut self) {
        self.take(S::start);
    }

    fn em_iteration(&mut self) {
        self.take(S::em_iteration);
    }

    fn select_phase(&mut self) {
        self.take(S::select_phase);
    }

    fn decode(&mut self) {
        self.take(S::decode);
    }

    fn feed_back(&mut self) {
        self.take(S::feed_back);
    }

    fn finish(&mut self) {
        self.take(S::finish);
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Schedule {
    pub algorithm: Algorithm,
    pub initial_iterations: usize,
    pub turbo_iterations: usize,
    pub em_per_turbo: usize,
}

impl Schedule {
    pub fn new(receiver: &ReceiverConfig, algorithm: Algorithm) -> Self {
        let ReceiverConfig { initial_iterations, turbo_iterations, em_per_turbo, .. } = *receiver;
        Self { algorithm, initial_iterations, turbo_iterations, em_per_turbo }
    }

    /// Calls `checkpoint` after the start, after each EM iteration, and after the place of phase
    /// selection, whether or not the algorithm has one.
    pub fn run<S: Stages + ?Sized>(&self, stages: &mut S, mut checkpoint: impl FnMut(&mut S)) {
        self.run_until_selection(stages, &mut checkpoint);
        self.run_from_selection(stages, checkpoint);
    }

    /// For a caller that may not need the whole run.
    pub fn run_until<S: Stages>(&self, stages: &mut S, is_done: fn(&S) -> bool) {
        self.run(&mut Until { stages, is_done }, |_| ());
    }

    pub fn run_until_selection<S: Stages + ?Sized>(
        &self,
        stages: &mut S,
        mut checkpoint: impl FnMut(&mut S),
    ) {
        stages.start();
        checkpoint(stages);
        iterate(stages, self.initial_iterations, &mut checkpoint);
    }

    pub fn run_from_selection<S: Stages + ?Sized>(&self, stages: &mut S, mut checkpoint: impl FnMut(&mut S)) {
        if self.algorithm == Algorithm::PhaseAware {
            stages.select_phase();
        }
        checkpoint(stages);
        for turbo in 0..self.turbo_iterations {
            if turbo > 0 && self.algorithm != Algorithm::Conventional {
                stages.decode();
                stages.feed_back();
            }
            iterate(stages, self.em_per_turbo, &mut checkpoint);
        }
        stages.decode();
        stages.finish();
    }

    pub fn checkpoints(&self) -> usize {
        self.initial_iterations + self.turbo_iterations * self.em_per_turbo + 2
    }

    /// The checkpoint just before phase selection. The next is just after it.
    pub fn before_selection(&self) -> usize {
        self.initial_iterations
    }

    /// How many EM iterations have run at a checkpoint.
    pub fn iteration_at(&self, checkpoint: usize) -> usize {
        checkpoint - usize::from(checkpoint > self.initial_iterations)
    }
}

fn iterate<S: Stages + ?Sized>(stages: &mut S, iterations: usize, checkpoint: &mut impl FnMut(&mut S)) {
    let parts = stages.parts();
    for part in 0..parts {
        stages.attend_to(part..part + 1);
        for _ in 0..iterations {
            stages.em_iteration();
            checkpoint(stages);
        }
    }
    stages.attend_to(0..parts);
}
