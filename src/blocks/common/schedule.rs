//! The order of the receiver's steps, written once for every model.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::config::{ReceiverConfig, Settings};

/// How a receiver comes by its channel estimate.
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
    /// A reference that decodes once with the true channel.
    KnownChannel,
    /// A reference that estimates the channel from one known OFDM symbol, and decodes once.
    Pilots,
}

impl Algorithm {
    pub(crate) const BLIND: [Self; 3] = [Self::Conventional, Self::CodeAided, Self::PhaseAware];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Conventional => "conventional",
            Self::CodeAided => "code-aided",
            Self::PhaseAware => "phase-aware",
            Self::KnownChannel => "known-channel",
            Self::Pilots => "pilots",
        }
    }

    pub(crate) fn is_blind(self) -> bool {
        Self::BLIND.contains(&self)
    }
}

/// Where a channel estimate begins.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Start {
    /// The config's initialisation.
    Blind,
    /// The second-best walk of that initialisation. With channel tracking, the best walk of the whole frame.
    Again,
    /// The channel that came with the frame.
    Given,
    /// The same, projected on the taps.
    GivenAndProjected,
}

/// The steps that a model provides. Priors are uniform until the first `feed_back`.
pub(crate) trait Stages {
    fn start(&mut self, start: Start);
    /// E-step, M-step and projection on the taps.
    fn em_iteration(&mut self);
    /// Weighs the rotations' evidence, and turns the estimate. On a retry, the estimate as it is has just failed.
    fn select_phase(&mut self, is_retry: bool);
    /// Demapper, deinterleaver and BCJR.
    fn decode(&mut self);
    /// Whether the last decode passes its CRC. A batch passes once each of its frames has.
    fn passes_crc(&mut self) -> bool;
    /// Interleaves the extrinsic LLRs into the priors.
    fn feed_back(&mut self);
    /// Makes the priors uniform again.
    fn drop_priors(&mut self);
    /// Comes after the last decode.
    fn finish(&mut self) {}

    /// Where several frames do not fit the cache together, each part of them takes its EM iterations in one go.
    fn parts(&self) -> usize {
        1
    }

    /// Keeps the EM iterations and the checkpoints that follow to these parts.
    fn attend_to(&mut self, _parts: Range<usize>) {}
}

/// Skips every step from the moment that `is_done`.
struct Until<'a, S> {
    stages: &'a mut S,
    is_done: fn(&S) -> bool,
}

impl<S> Until<'_, S> {
    fn take(&mut self, step: impl FnOnce(&mut S)) {
        if !(self.is_done)(self.stages) {
            step(self.stages);
        }
    }
}

impl<S: Stages> Stages for Until<'_, S> {
    fn start(&mut self, start: Start) {
        self.take(|stages| stages.start(start));
    }

    fn em_iteration(&mut self) {
        self.take(S::em_iteration);
    }

    fn select_phase(&mut self, is_retry: bool) {
        self.take(|stages| stages.select_phase(is_retry));
    }

    fn decode(&mut self) {
        self.take(S::decode);
    }

    fn passes_crc(&mut self) -> bool {
        (self.is_done)(self.stages) || self.stages.passes_crc()
    }

    fn feed_back(&mut self) {
        self.take(S::feed_back);
    }

    fn drop_priors(&mut self) {
        self.take(S::drop_priors);
    }

    fn finish(&mut self) {
        self.take(S::finish);
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Schedule {
    algorithm: Algorithm,
    initial_iterations: usize,
    turbo_iterations: usize,
    em_per_turbo: usize,
    checks_crc: bool,
    retries: usize,
    restarts: bool,
}

impl Schedule {
    /// The retry that starts again from the other walk. The others go on from the estimate as it is.
    const RESTART: usize = 2;

    pub fn new(settings: &Settings, algorithm: Algorithm) -> Self {
        let ReceiverConfig { initial_iterations, turbo_iterations, em_per_turbo, retries, .. } =
            settings.receiver;
        let blind = usize::from(algorithm.is_blind());
        Self {
            algorithm,
            initial_iterations: blind * initial_iterations,
            turbo_iterations,
            em_per_turbo: blind * em_per_turbo,
            checks_crc: settings.has_packets(),
            retries: if algorithm == Algorithm::PhaseAware { retries } else { 0 },
            restarts: settings.restarts(),
        }
    }

    /// Calls `checkpoint` after a start, after each EM iteration, and after the place of phase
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
        let start = match self.algorithm {
            Algorithm::Conventional | Algorithm::CodeAided | Algorithm::PhaseAware => Start::Blind,
            Algorithm::KnownChannel => Start::Given,
            Algorithm::Pilots => Start::GivenAndProjected,
        };
        self.converge(stages, start, &mut checkpoint);
    }

    pub fn run_from_selection<S: Stages + ?Sized>(&self, stages: &mut S, mut checkpoint: impl FnMut(&mut S)) {
        for retry in 0..=self.retries {
            let restarts = self.restarts && retry == Self::RESTART;
            if retry > 0 {
                stages.drop_priors();
            }
            if restarts {
                self.converge(stages, Start::Again, &mut checkpoint);
            }
            if self.algorithm == Algorithm::PhaseAware {
                stages.select_phase(retry > 0 && !restarts);
            }
            checkpoint(stages);
            if self.refine(stages, &mut checkpoint) {
                break;
            }
        }
        stages.finish();
    }

    fn converge<S: Stages + ?Sized>(
        &self,
        stages: &mut S,
        start: Start,
        checkpoint: &mut impl FnMut(&mut S),
    ) {
        stages.start(start);
        checkpoint(stages);
        iterate(stages, self.initial_iterations, checkpoint);
    }

    /// The turbo iterations. Says whether a decode passed its CRC.
    fn refine<S: Stages + ?Sized>(&self, stages: &mut S, checkpoint: &mut impl FnMut(&mut S)) -> bool {
        let uses_the_decoder = matches!(self.algorithm, Algorithm::CodeAided | Algorithm::PhaseAware);
        for later in (0..self.turbo_iterations).rev() {
            iterate(stages, self.em_per_turbo, checkpoint);
            if uses_the_decoder || later == 0 {
                stages.decode();
                if self.checks_crc && stages.passes_crc() {
                    return true;
                }
            }
            if uses_the_decoder && later > 0 {
                stages.feed_back();
            }
        }
        false
    }

    /// Of a frame that neither stops early nor retries.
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
