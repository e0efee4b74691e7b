//! The bit-true receiver on SIMD lanes of 32 bits, a frame to a lane.
//!
//! It equals `bittrue` on every word and overflow count, and shares its tables and its schedule.
//! Words are plain integers here; [`Plan`] knows their binary points, and that none overflows a lane.
//!
//! Kernels are `#[inline(always)]` and avoid closures, so that they are compiled inside
//! `Simd::vectorize`, with that level's instructions.

mod bcjr;
pub(crate) mod benchmark;
mod demapper;
mod demod;
mod estimator;
mod lanes;
mod lookup;
mod phase_select;
mod plan;
mod planner;
mod soft_symbol;
mod walk;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use num_complex::{Complex, Complex64};

use super::bittrue::level::Leveller;
use super::{
    Algorithm, Decoded, FinalLlrs, LaneEstimates, LockJudge, Phase, Received, Schedule, Stages, Watcher,
};
use crate::air::{Constellation, Interleaver};
use crate::config::Settings;
use crate::number::{Narrower, Signal};
use bcjr::Bcjr;
use demod::Demodulator;
use estimator::Estimator;
pub(crate) use lanes::MAX_LANES;
use lanes::{Counts, Lanes, Pair, splat};
use phase_select::SegmentSearch;
use plan::Plan;
use walk::Walk;

/// Decodes any number of frames, a vector's worth at a time.
pub(crate) trait FastReceiver: Send {
    /// With a judge, also says whether each frame is locked.
    fn receive(
        &mut self,
        frames: &[Received],
        decoded: &mut [Decoded],
        judge: Option<&mut LockJudge>,
        watcher: Option<&mut dyn Watcher>,
    );
}

/// A receiver for frames whose σ² is at least `least_variance`, or why the lanes are too narrow.
pub(crate) fn fast_receiver(
    level: Level,
    settings: &Settings,
    algorithm: Algorithm,
    least_variance: f64,
) -> Result<Box<dyn FastReceiver>, String> {
    let plan = Plan::new(settings, least_variance)?;
    Ok(
        dispatch!(level, simd => Box::new(Batch::new(simd, settings, algorithm, plan)) as Box<dyn FastReceiver>),
    )
}

/// Cells are stored subcarrier by subcarrier, which is the order that the estimator reads them in.
struct Batch<S: Simd> {
    simd: S,
    plan: Plan,
    schedule: Schedule,
    counts: Counts,
    demodulator: Demodulator<S>,
    leveller: Option<Leveller>,
    estimator: Estimator<S>,
    walk: Walk<S>,
    segment_search: Option<SegmentSearch<S>>,
    bcjr: Bcjr<S>,
    /// How many lanes are in use.
    frames: usize,
    spectrum: Vec<Pair<S>>,
    /// For each bit of each cell, its place in the codeword.
    places: Vec<u32>,
    /// Shifted to the likelihoods' binary point. Empty while they are uniform.
    priors: Vec<Lanes<S>>,
    llrs: Vec<Lanes<S>>,
    evidence: [Lanes<S>; Constellation::MAX_ORDER],
    phases: [Option<Phase>; MAX_LANES],
    /// The point that phase selection turns each subcarrier back by.
    turns: Vec<Pair<S>>,
    shown: LaneEstimates,
}

impl<S: Simd> Batch<S> {
    const LANES: usize = <Lanes<S>>::LEN;

    fn new(simd: S, settings: &Settings, algorithm: Algorithm, plan: Plan) -> Self {
        let (link, zero) = (&settings.link, splat(simd, 0));
        let (table, bits) = (Interleaver::new(link).table, link.bits_per_symbol());
        let cells =
            (0..link.used_subcarriers()).flat_map(|m| (m..link.cells()).step_by(link.used_subcarriers()));
        Self {
            simd,
            schedule: Schedule::new(&settings.receiver, algorithm),
            counts: Counts::default(),
            demodulator: Demodulator::new(simd, &plan),
            leveller: settings.has_level().then(|| Leveller::new(settings)),
            estimator: Estimator::new(simd, &plan),
            walk: Walk::new(simd, &plan),
            segment_search: SegmentSearch::of(simd, settings),
            bcjr: Bcjr::new(simd, link.code, link.coded_bits() / 2),
            frames: 0,
            spectrum: vec![Pair::zero(simd); link.cells()],
            places: cells.flat_map(|cell| table[cell * bits..][..bits].iter().copied()).collect(),
            priors: Vec::with_capacity(link.coded_bits()),
            llrs: vec![zero; link.coded_bits()],
            evidence: [zero; Constellation::MAX_ORDER],
            phases: [None; MAX_LANES],
            turns: vec![Pair::zero(simd); link.used_subcarriers()],
            shown: LaneEstimates {
                steps: [settings.formats[Signal::Channel].step(); MAX_LANES],
                words: vec![[[0; MAX_LANES]; 2]; link.used_subcarriers()],
            },
            plan,
        }
    }

    /// Lanes beyond the frames keep whatever they held, and are never read.
    fn load(&mut self, frames: &[Received]) {
        self.counts = Counts::starting_at(&self.plan.tables.overflows);
        self.frames = frames.len();
        self.priors.clear();
        self.phases.fill(None);
        self.simd.vectorize(
            #[inline(always)]
            || self.demodulator.run(&self.plan, frames, &mut self.spectrum, &mut self.counts),
        );
        for (lane, frame) in frames.iter().enumerate() {
            let word = self.level(lane).unwrap_or_else(|| {
                let format = self.plan.formats[Signal::InvNoise];
                let (word, overflowed) = format.quantize_real(2.0 / frame.noise_variance);
                self.counts.add_one(Signal::InvNoise, lane, overflowed);
                word
            });
            assert!(i64::from(word).abs() <= self.plan.largest_inv_noise, "the plan was made for more noise");
            self.estimator.inv_noise[lane] = word;
        }
    }

    /// The fixed-point front end's sums are too wide for a lane, so each frame goes through the readable
    /// block. Gives 2/σ².
    fn level(&mut self, lane: usize) -> Option<i32> {
        let leveller = self.leveller.as_ref()?;
        let Plan { formats, symbols, subcarriers, .. } = self.plan;
        let sent_order = || (0..symbols).flat_map(|n| (0..subcarriers).map(move |m| m * symbols + n));
        let [bin, y] = [formats[Signal::Bin], formats[Signal::Spectrum]];
        let word = |cell: Pair<S>| Complex::new(bin.word(cell.re[lane]), bin.word(cell.im[lane]));
        let mut cells: Vec<_> = sent_order().map(|place| word(self.spectrum[place])).collect();

        let mut narrow = Narrower::new(formats);
        let level = leveller.run(&mut cells, &mut narrow);
        for (place, cell) in sent_order().zip(cells) {
            self.spectrum[place].re[lane] = y.raw(cell.re);
            self.spectrum[place].im[lane] = y.raw(cell.im);
        }
        self.counts.add_to_lane(lane, &narrow.overflows);
        self.shown.steps[lane] = formats[Signal::Channel].step() * level.undoing();
        Some(formats[Signal::InvNoise].raw(level.inv_noise))
    }

    fn estimates(&mut self) -> &LaneEstimates {
        for ([re, im], estimate) in self.shown.words.iter_mut().zip(&self.estimator.channel) {
            re[..Self::LANES].copy_from_slice(estimate.re.as_slice());
            im[..Self::LANES].copy_from_slice(estimate.im.as_slice());
        }
        &self.shown
    }

    fn report(&self, lane: usize, decoded: &mut Decoded) {
        let step = self.shown.steps[lane];
        decoded.bits.clear();
        decoded.bits.extend(self.bcjr.payload().iter().map(|bits| (bits >> lane & 1) as u8));
        decoded.channel.clear();
        decoded.channel.extend(
            self.estimator
                .channel
                .iter()
                .map(|h| Complex64::new(h.re[lane].into(), h.im[lane].into()) * step),
        );
        decoded.phase = self.phases[lane];
        decoded.overflows = self.counts.of_lane(lane);
    }

    /// Demaps again, with and without priors. The frames must have been reported, as this adds to the counts.
    fn judge_locks(&mut self, judge: &mut LockJudge, frames: &[Received], decoded: &mut [Decoded]) {
        self.demap_unrounded(0);
        let with_priors = self.llrs.clone();
        self.priors.clear();
        self.demap_unrounded(0);

        let step = self.plan.formats[Signal::Llr].step();
        for (lane, (frame, decoded)) in frames.iter().zip(decoded).enumerate() {
            let values = |llrs: &[Lanes<S>]| llrs.iter().map(|llr| f64::from(llr[lane]) * step).collect();
            judge.llrs = FinalLlrs { with_priors: values(&with_priors), plain: values(&self.llrs) };
            judge.judge(frame, decoded);
        }
    }

    /// The decoder's inputs, in the code's order.
    fn demap(&mut self, rotation: usize) {
        self.demap_unrounded(rotation);
        if self.plan.metric.dropped > 0 {
            self.simd.vectorize(
                #[inline(always)]
                || {
                    let mut narrow = self.plan.metric.on(self.simd);
                    for llr in &mut self.llrs {
                        *llr = narrow.real(*llr);
                    }
                    narrow.finish(&mut self.counts);
                },
            );
        }
    }

    fn demap_unrounded(&mut self, rotation: usize) {
        let cells = demapper::Cells {
            spectrum: &self.spectrum,
            weights: &self.estimator.weights,
            priors: &self.priors,
            places: &self.places,
        };
        self.simd.vectorize(
            #[inline(always)]
            || demapper::demap(self.simd, &self.plan, &cells, rotation, &mut self.llrs, &mut self.counts),
        );
    }
}

impl<S: Simd> Stages for Batch<S> {
    fn start(&mut self) {
        self.simd.vectorize(
            #[inline(always)]
            || self.estimator.start(&self.plan, &self.spectrum, &mut self.counts),
        );
        if let Some(walk) = &self.plan.walk {
            self.walk.run(&self.plan, walk, &mut self.estimator, &self.spectrum, &mut self.counts);
        }
    }

    fn em_iteration(&mut self) {
        self.estimator.iterate(&self.plan, &self.spectrum, &self.priors, &mut self.counts);
    }

    fn select_phase(&mut self) {
        self.estimator.weigh(&self.plan, &mut self.counts);
        let mut search = self.segment_search.take();
        match &mut search {
            Some(search) => self.select_by_segment(search),
            None => self.select_for_the_band(),
        }
        self.segment_search = search;
        self.simd.vectorize(
            #[inline(always)]
            || self.estimator.rotate(&self.plan, &self.turns, &mut self.counts),
        );
    }

    fn decode(&mut self) {
        self.estimator.weigh(&self.plan, &mut self.counts);
        self.demap(0);
        self.bcjr.decode(&self.plan, &mut self.llrs, &mut self.counts);
    }

    fn feed_back(&mut self) {
        self.priors.resize(self.places.len(), splat(self.simd, 0));
        self.simd.vectorize(
            #[inline(always)]
            || {
                for (prior, &place) in self.priors.iter_mut().zip(&self.places) {
                    *prior = self.llrs[place as usize] << self.plan.prior_shift;
                }
            },
        );
    }
}

impl<S: Simd> FastReceiver for Batch<S> {
    fn receive(
        &mut self,
        frames: &[Received],
        decoded: &mut [Decoded],
        mut judge: Option<&mut LockJudge>,
        mut watcher: Option<&mut dyn Watcher>,
    ) {
        let schedule = self.schedule;
        for (group, (frames, decoded)) in
            frames.chunks(Self::LANES).zip(decoded.chunks_mut(Self::LANES)).enumerate()
        {
            let first = group * Self::LANES;
            self.load(frames);
            schedule.run(self, |batch| {
                if let Some(watcher) = &mut watcher {
                    watcher.see_lanes(first..first + frames.len(), batch.estimates());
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
