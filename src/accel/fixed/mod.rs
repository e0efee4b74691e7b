//! The bit-true receiver on SIMD lanes, a frame to a lane.
//!
//! It equals the readable model on every word and overflow count, and shares its tables and its schedule.
//! Words are plain integers here; [`Plan`] knows their binary points, and that none overflows a lane.
//! A stage whose words would overflow one runs the readable model's block instead.
//!
//! Kernels are `#[inline(always)]` and avoid closures, so that they are compiled inside
//! `Simd::vectorize`, with that level's instructions.

mod bcjr;
pub(crate) mod benchmark;
mod cells;
mod checks;
mod decoder;
mod demapper;
mod demod;
mod errors;
mod estimator;
mod fold;
mod gradient;
mod group;
pub(crate) mod intermediates;
mod lanes;
mod lookup;
mod outputs;
mod pack;
mod phase_select;
mod plan;
mod planner;
mod projection;
mod qam;
mod quantizer;
mod readable;
mod resume;
mod soft_bytes;
mod soft_symbol;
mod synchroniser;
mod terms;
mod walk;
mod walk_passes;
mod weights;
mod word_pair;

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use crate::air::Code;
use crate::blocks::common::{
    Algorithm, Decoded, FinalLlrs, GivenChannel, Phase, Received, Schedule, Stages, Start, Watcher,
};
use crate::blocks::lock::detector::LockDetector;
use crate::blocks::phase_select::segments::Segments;
use crate::config::Settings;
use crate::number::Signal;
use decoder::{Decoder, either};
use demod::Demodulator;
use group::Group;
use intermediates::Intermediates;
pub(crate) use lanes::MAX_LANES;
use lanes::{Lanes, frames_in};
use phase_select::Selector;
use plan::{Plan, Stage};
use quantizer::Counts;
pub(crate) use synchroniser::fast_synchroniser;
use walk::Walk;

/// Decodes any number of frames, a batch at a time.
pub(crate) trait FastReceiver: Send {
    /// The first value that is too wide for a lane, if one is.
    fn too_wide(&self) -> Option<&'static str>;

    /// With a judge, also says whether each frame is locked.
    fn receive(
        &mut self,
        frames: &[Received],
        decoded: &mut [Decoded],
        judge: Option<&mut LockDetector>,
        watcher: Option<&mut dyn Watcher>,
    );

    /// For one batch, whose `frames` are not read if `kept` has their spectra. Says how many it decoded.
    fn resume(&mut self, frames: &[Received], kept: &mut Intermediates, decoded: &mut [Decoded]) -> usize;
}

/// A receiver for frames whose σ² is at least `least_variance`. Where a value that is too wide for a lane leaves
/// nothing to gain, gives that value instead.
pub(crate) fn fast_receiver(
    level: Level,
    settings: &Settings,
    algorithm: Algorithm,
    least_variance: f64,
) -> Result<Box<dyn FastReceiver>, &'static str> {
    let plan = Plan::new(settings, least_variance);
    let is_given_cells = algorithm == Algorithm::KnownChannel && settings.channel.varies();
    if let Some(what) =
        plan.too_wide_for_cells().filter(|_| is_given_cells || settings.takes_gradient_steps())
    {
        return Err(what);
    }
    Ok(
        dispatch!(level, simd => Box::new(Batch::new(simd, settings, algorithm, plan)) as Box<dyn FastReceiver>),
    )
}

/// The decoder takes all of a batch's frames at once, and the other steps a group at a time.
struct Batch<S: Simd> {
    simd: S,
    plan: Plan,
    schedule: Schedule,
    code: Code,
    demodulator: Option<Demodulator<S>>,
    has_level: bool,
    walk: Option<Walk<S>>,
    segments: Option<Segments>,
    selector: Selector,
    decoder: Decoder<S>,
    /// The overflows of the constants and of the decoder, by frame.
    counts: Counts,
    /// Those with frames, and the others.
    groups: Vec<Group<S>>,
    idle_groups: Vec<Group<S>>,
    /// The groups that iterate, and whose errors are shown.
    attended: Range<usize>,
    frames: usize,
    /// Each frame's, for each rotation.
    evidence: [Vec<i64>; MAX_LANES],
    /// Each frame's, for each subcarrier.
    rotations: [Vec<usize>; MAX_LANES],
    phases: [Option<Phase>; MAX_LANES],
    /// Each frame's, for a reference receiver.
    given_channels: [GivenChannel; MAX_LANES],
    decodes: usize,
    /// A bit for each frame that has not passed its CRC. The others' lanes run on, but their outputs are final.
    live: u16,
    outputs: [Decoded; MAX_LANES],
    /// Kept only for a lock detector.
    final_llrs: Option<[FinalLlrs; MAX_LANES]>,
}

impl<S: Simd> Batch<S> {
    const LANES: usize = <Lanes<S>>::LEN;

    fn new(simd: S, settings: &Settings, algorithm: Algorithm, plan: Plan) -> Self {
        let groups = MAX_LANES / Self::LANES;
        Self {
            simd,
            schedule: Schedule::new(settings, algorithm),
            code: settings.link.code,
            demodulator: plan.is_on_lanes(Stage::Demodulator).then(|| Demodulator::new(simd, &plan)),
            has_level: settings.has_level(),
            walk: plan
                .walk
                .as_ref()
                .filter(|_| plan.is_on_lanes(Stage::Start))
                .map(|walk| Walk::new(simd, &plan, walk)),
            segments: Segments::of(settings),
            selector: Selector::new(simd.level(), settings, &plan),
            decoder: Decoder::new(simd, &settings.link, plan.decoder),
            counts: Counts::default(),
            groups: Vec::with_capacity(groups),
            idle_groups: (0..groups).rev().map(|index| Group::new(simd, settings, &plan, index)).collect(),
            attended: 0..0,
            frames: 0,
            evidence: Default::default(),
            rotations: Default::default(),
            phases: [None; MAX_LANES],
            given_channels: Default::default(),
            decodes: 0,
            live: 0,
            outputs: Default::default(),
            final_llrs: None,
            plan,
        }
    }

    fn load(&mut self, frames: &[Received]) {
        self.demodulate(frames);
        self.find_levels(frames.iter().map(|frame| frame.noise_variance));
        self.given_channels
            .iter_mut()
            .zip(frames)
            .for_each(|(own, frame)| own.clone_from(&frame.given_channel));
    }

    fn live_frames(&self) -> impl Iterator<Item = usize> + use<S> {
        frames_in(self.live)
    }

    /// Lanes beyond the frames keep whatever they held, and affect only speed.
    fn begin(&mut self, frames: usize) {
        self.counts = Counts::starting_at(&self.plan.constant_overflows);
        (self.frames, self.decodes) = (frames, 0);
        self.live = ((1u32 << frames) - 1) as u16;
        self.phases.fill(None);
        self.idle_groups.extend(self.groups.drain(..).rev());
        for first in (0..frames).step_by(Self::LANES) {
            let mut group = self.idle_groups.pop().expect("a batch has a group for each vector of frames");
            group.begin(Self::LANES.min(frames - first));
            self.groups.push(group);
        }
        self.attended = 0..self.groups.len();
    }

    fn demodulate(&mut self, frames: &[Received]) {
        self.begin(frames.len());
        for (group, frames) in self.groups.iter_mut().zip(frames.chunks(Self::LANES)) {
            let Group { estimator, counts, .. } = group;
            match &mut self.demodulator {
                Some(demodulator) => demodulator.run(&self.plan, frames, &mut estimator.spectrum, counts),
                None => estimator.readable.demodulate(&self.plan, frames, &mut estimator.spectrum, counts),
            }
        }
    }

    fn find_levels(&mut self, mut noise_variances: impl Iterator<Item = f64>) {
        for group in &mut self.groups {
            match self.has_level {
                true => group.estimate_levels(&self.plan),
                false => group.take_variances(&self.plan, noise_variances.by_ref().take(Self::LANES)),
            }
        }
    }

    /// The batch's first frame is the watcher's frame `first`.
    fn take_truths(&mut self, watcher: &dyn Watcher, first: usize) {
        for frame in 0..self.frames {
            let errors = &mut self.groups[frame / Self::LANES].errors;
            errors.set_truth(frame % Self::LANES, watcher.true_channel(first + frame));
        }
    }

    fn show_errors(&mut self, watcher: &mut dyn Watcher, first: usize) {
        for group in &mut self.groups[self.attended.clone()] {
            group.measure_errors();
            let frames = group.index * Self::LANES..self.frames.min((group.index + 1) * Self::LANES);
            for (frame, error) in frames.zip(group.errors.mean_squares) {
                if self.live >> frame & 1 == 1 {
                    watcher.see(first + frame, error);
                }
            }
        }
    }

    fn weigh(&mut self) {
        self.groups.iter_mut().for_each(|group| group.estimator.weigh(&self.plan, &mut group.counts));
    }

    /// Gives a bit for each frame whose estimate is still the one that has just failed.
    fn prepare_selection(&mut self, is_retry: bool) -> u16 {
        let repaired: u16 =
            self.groups.iter_mut().map(|group| group.prepare_selection(&self.plan, is_retry)).sum();
        if is_retry { !repaired } else { 0 }
    }

    fn select(&mut self, retries: u16) {
        self.weigh();
        self.select_rotations(retries);
        for (group, rotations) in
            self.groups.iter_mut().zip(self.rotations[..self.frames].chunks(Self::LANES))
        {
            group.rotate(&self.plan, rotations);
        }
    }

    /// Sets the decoder's inputs.
    fn demap(&mut self, rotation: usize) {
        self.decoder.load(&self.plan, |decoder| {
            for group in &mut self.groups {
                group.demap(&self.plan, rotation, decoder.llrs_mut(), Signal::Metric);
            }
        });
    }
}

impl<S: Simd> Stages for Batch<S> {
    fn start(&mut self, start: Start) {
        for (group, given) in
            self.groups.iter_mut().zip(self.given_channels[..self.frames].chunks(Self::LANES))
        {
            match start {
                Start::Blind => group.start(&self.plan, self.walk.as_mut(), false),
                Start::Again => group.start(&self.plan, self.walk.as_mut(), true),
                Start::Given => group.take_channels(&self.plan, given, Signal::Channel),
                Start::GivenAndProjected => {
                    group.take_channels(&self.plan, given, Signal::Update);
                    group.estimator.project(&self.plan, &mut group.counts);
                }
            }
        }
    }

    fn em_iteration(&mut self) {
        self.groups[self.attended.clone()].iter_mut().for_each(|group| group.iterate(&self.plan));
    }

    fn select_phase(&mut self, is_retry: bool) {
        let retries = self.prepare_selection(is_retry);
        self.select(retries);
    }

    fn decode(&mut self) {
        self.weigh();
        self.demap(0);
        self.decoder.decode(&self.plan, self.code, self.frames, &mut self.counts);
        self.decodes += 1;
    }

    fn passes_crc(&mut self) -> bool {
        let passed = self.live_frames().filter(|&frame| self.deframe(frame)).map(|frame| 1 << frame).sum();
        self.retire(passed);
        self.live == 0
    }

    fn drop_priors(&mut self) {
        self.groups.iter_mut().for_each(Group::drop_priors);
    }

    fn finish(&mut self) {
        self.live_frames().for_each(|frame| self.take_bits(frame));
        self.retire(self.live);
    }

    fn feed_back(&mut self) {
        for group in &mut self.groups {
            either!(&self.decoder, bcjr => group.take_priors(&self.plan, &bcjr.llrs));
        }
    }

    fn parts(&self) -> usize {
        self.groups.len()
    }

    fn attend_to(&mut self, parts: Range<usize>) {
        self.attended = parts;
    }
}

impl<S: Simd> FastReceiver for Batch<S> {
    fn too_wide(&self) -> Option<&'static str> {
        self.plan.too_wide.first().map(|&(_, what)| what)
    }

    fn resume(&mut self, frames: &[Received], kept: &mut Intermediates, decoded: &mut [Decoded]) -> usize {
        self.final_llrs = None;
        self.take_up_spectra(frames, kept);
        self.take_up_estimates(kept);
        let schedule = self.schedule;
        schedule.run_from_selection(self, |_| ());
        decoded[..self.frames].swap_with_slice(&mut self.outputs[..self.frames]);
        self.frames
    }

    fn receive(
        &mut self,
        frames: &[Received],
        decoded: &mut [Decoded],
        mut judge: Option<&mut LockDetector>,
        mut watcher: Option<&mut dyn Watcher>,
    ) {
        let schedule = self.schedule;
        self.final_llrs = judge.is_some().then(Default::default);
        for (index, (frames, decoded)) in
            frames.chunks(MAX_LANES).zip(decoded.chunks_mut(MAX_LANES)).enumerate()
        {
            let first = index * MAX_LANES;
            self.load(frames);
            // The caller's buffers are lent for the batch.
            decoded.swap_with_slice(&mut self.outputs[..frames.len()]);
            if let Some(watcher) = &watcher {
                self.take_truths(*watcher, first);
            }
            schedule.run(self, |batch| {
                if let Some(watcher) = &mut watcher {
                    batch.show_errors(*watcher, first);
                }
            });
            decoded.swap_with_slice(&mut self.outputs[..frames.len()]);
            if let (Some(judge), Some(llrs)) = (&mut judge, &mut self.final_llrs) {
                for ((frame, decoded), llrs) in frames.iter().zip(decoded).zip(llrs) {
                    judge.llrs = std::mem::take(llrs);
                    judge.judge(frame, decoded);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests;
