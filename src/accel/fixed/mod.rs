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
mod decoder;
mod demapper;
mod demod;
mod errors;
mod estimator;
mod fold;
mod group;
pub(crate) mod intermediates;
mod lanes;
mod lookup;
mod pack;
mod phase_select;
mod plan;
mod planner;
mod projection;
mod quantizer;
mod readable;
mod resume;
mod soft_bytes;
mod soft_symbol;
mod walk;
mod walk_passes;
mod word_pair;

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x16};
use num_complex::Complex64;

use crate::air::Code;
use crate::blocks::common::{Algorithm, Decoded, FinalLlrs, Phase, Received, Schedule, Stages, Watcher};
use crate::blocks::lock::detector::LockDetector;
use crate::blocks::phase_select::segments::Segments;
use crate::config::Settings;
use crate::number::Signal;
use decoder::{Decoder, Llrs, either};
use demod::Demodulator;
use group::Group;
use intermediates::Intermediates;
use lanes::Lanes;
pub(crate) use lanes::MAX_LANES;
use phase_select::Selector;
use plan::{Plan, Stage};
use quantizer::Counts;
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

/// A receiver for frames whose σ² is at least `least_variance`.
pub(crate) fn fast_receiver(
    level: Level,
    settings: &Settings,
    algorithm: Algorithm,
    least_variance: f64,
) -> Box<dyn FastReceiver> {
    let plan = Plan::new(settings, least_variance);
    dispatch!(level, simd => Box::new(Batch::new(simd, settings, algorithm, plan)) as Box<dyn FastReceiver>)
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
}

impl<S: Simd> Batch<S> {
    const LANES: usize = <Lanes<S>>::LEN;

    fn new(simd: S, settings: &Settings, algorithm: Algorithm, plan: Plan) -> Self {
        let groups = MAX_LANES / Self::LANES;
        Self {
            simd,
            schedule: Schedule::new(&settings.receiver, algorithm),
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
            plan,
        }
    }

    fn load(&mut self, frames: &[Received]) {
        self.demodulate(frames);
        self.find_levels(frames.iter().map(|frame| frame.noise_variance));
    }

    /// Lanes beyond the frames keep whatever they held, and affect only speed.
    fn begin(&mut self, frames: usize) {
        self.counts = Counts::starting_at(&self.plan.constant_overflows);
        self.frames = frames;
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
                watcher.see(first + frame, error);
            }
        }
    }

    fn report(&self, frame: usize, decoded: &mut Decoded) {
        let (group, lane) = (&self.groups[frame / Self::LANES], frame % Self::LANES);
        let value =
            |h: &lanes::Pair<S>| Complex64::new(h.re[lane].into(), h.im[lane].into()) * group.steps[lane];
        decoded.bits.clear();
        decoded.bits.extend(
            self.decoder.bits()[..self.plan.payload_bits].iter().map(|bits| (bits >> frame & 1) as u8),
        );
        decoded.channel.clear();
        decoded.channel.extend(group.estimator.channel.iter().map(value));
        decoded.phase = self.phases[frame];
        let (shared, own) = (self.counts.of_lane(frame), group.counts.of_lane(lane));
        decoded.overflows = std::array::from_fn(|signal| shared[signal] + own[signal]);
    }

    /// Demaps again, with and without priors. The frames must have been reported, as this adds to the counts.
    fn judge_locks(&mut self, judge: &mut LockDetector, frames: &[Received], decoded: &mut [Decoded]) {
        // With a row for a spare bit.
        let mut with_priors = vec![i32x16::splat(self.simd, 0); self.plan.codeword_bits + 1];
        let mut plain = with_priors.clone();
        for group in &mut self.groups {
            group.demap(&self.plan, 0, Llrs::Long(&mut with_priors), Signal::Llr);
            group.estimator.priors.clear();
            group.demap(&self.plan, 0, Llrs::Long(&mut plain), Signal::Llr);
        }

        with_priors.pop();
        plain.pop();

        let step = self.plan.formats[Signal::Llr].step();
        for (lane, (frame, decoded)) in frames.iter().zip(decoded).enumerate() {
            let values = |llrs: &[i32x16<S>]| llrs.iter().map(|llr| f64::from(llr[lane]) * step).collect();
            judge.llrs = FinalLlrs { with_priors: values(&with_priors), plain: values(&plain) };
            judge.judge(frame, decoded);
        }
    }

    fn weigh(&mut self) {
        self.groups.iter_mut().for_each(|group| group.estimator.weigh(&self.plan, &mut group.counts));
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
    fn start(&mut self) {
        self.groups.iter_mut().for_each(|group| group.start(&self.plan, self.walk.as_mut()));
    }

    fn em_iteration(&mut self) {
        self.groups[self.attended.clone()].iter_mut().for_each(|group| group.iterate(&self.plan));
    }

    fn select_phase(&mut self) {
        self.weigh();
        self.select_rotations();
        for (group, rotations) in
            self.groups.iter_mut().zip(self.rotations[..self.frames].chunks(Self::LANES))
        {
            group.rotate(&self.plan, rotations);
        }
    }

    fn decode(&mut self) {
        self.weigh();
        self.demap(0);
        self.decoder.decode(&self.plan, self.code, self.frames, &mut self.counts);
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
        self.take_up_spectra(frames, kept);
        self.take_up_estimates(kept);
        let schedule = self.schedule;
        schedule.run_from_selection(self, |_| ());
        (0..self.frames).for_each(|frame| self.report(frame, &mut decoded[frame]));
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
        for (index, (frames, decoded)) in
            frames.chunks(MAX_LANES).zip(decoded.chunks_mut(MAX_LANES)).enumerate()
        {
            let first = index * MAX_LANES;
            self.load(frames);
            if let Some(watcher) = &watcher {
                self.take_truths(*watcher, first);
            }
            schedule.run(self, |batch| {
                if let Some(watcher) = &mut watcher {
                    batch.show_errors(*watcher, first);
                }
            });
            decoded.iter_mut().enumerate().for_each(|(lane, decoded)| self.report(lane, decoded));
            if let Some(judge) = &mut judge {
                self.judge_locks(judge, frames, decoded);
            }
        }
    }
}

#[cfg(test)]
mod tests;
