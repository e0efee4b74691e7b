//! Phase selection, for the whole band or by segment.

use fearless_simd::Level;
use fearless_simd::prelude::*;

use super::Batch;
use super::checks::Checks;
use super::decoder::either;
use super::lanes::{Int, Ints, MAX_LANES};
use super::plan::{Plan, Stage};
use crate::accel::hypotheses::{Metric, PairForward};
use crate::blocks::common::{Context, Phase};
use crate::blocks::phase_select::bittrue::PhaseSelector;
use crate::blocks::phase_select::checks::{CheckSearch, Choice};
use crate::blocks::phase_select::segments::{SegmentPhases, Segments, rotations_of};
use crate::config::Settings;
use crate::number::{Quantizer, Word};

/// How each frame's rotations are weighed.
pub(super) enum Selector {
    /// The decoder's forward recursion, for a band without segments.
    WholeBand,
    /// Each frame's search by segment takes its own course, so here the lanes are one frame's hypotheses.
    Short(Passes<i16>),
    Long(Passes<i32>),
    Checks(Box<Checks>),
    Readable(Box<PhaseSelector>),
}

/// One forward recursion for each frame.
pub(super) struct Passes<T>(Vec<PairForward<T>>);

impl Selector {
    pub fn new(level: Level, settings: &Settings, plan: &Plan) -> Self {
        if !plan.is_on_lanes(Stage::Decoder) {
            Self::Readable(Box::new(PhaseSelector::new(settings)))
        } else if let Some(search) = CheckSearch::of(settings) {
            Self::Checks(Box::new(Checks::new(level, search, plan.subcarriers)))
        } else if settings.receiver.segments == 1 {
            Self::WholeBand
        } else if plan.segment_llr_limit <= PairForward::MOST_SHORT_LLR {
            Self::Short(Passes::new(level, settings))
        } else {
            Self::Long(Passes::new(level, settings))
        }
    }
}

impl<T: Int + Metric<Total = i64>> Passes<T> {
    fn new(level: Level, settings: &Settings) -> Self {
        Self((0..MAX_LANES).map(|_| PairForward::new(level, &settings.link)).collect())
    }

    /// Clips `rows` on the way.
    fn load<S: Simd, V: Ints<S>>(&mut self, rotation: usize, rows: &mut [V], frames: usize, limit: i32) {
        // Few enough rows to stay in the nearest cache while each frame takes its own.
        const RUN: usize = 128;
        let simd = rows[0].token();
        for (run, rows) in rows.chunks_mut(RUN).enumerate() {
            simd.vectorize(
                #[inline(always)]
                || {
                    let limit = V::all(simd, limit.min(!(-1 << (V::WIDTH - 1))));
                    for row in &mut *rows {
                        *row = row.min(limit).max(V::all(simd, 0) - limit);
                    }
                },
            );
            for (frame, forward) in self.0[..frames].iter_mut().enumerate() {
                forward.load(
                    rotation,
                    run * RUN,
                    rows.iter().map(|row| T::of(row[frame % MAX_LANES].into())),
                );
            }
        }
    }

    fn search(&mut self, segments: &Segments, cuts: &[usize], frame: usize) -> SegmentPhases<i64> {
        self.0[frame].segments = segments.of_coded_bits(cuts);
        segments.search(&self.0[frame])
    }
}

impl<S: Simd> Batch<S> {
    /// Sets each live frame's phase, and the rotation of each of its subcarriers. `retries` has a bit for each frame whose
    /// estimate has just failed.
    pub(super) fn select_rotations(&mut self, retries: u16) {
        let (frames, limit) = (self.frames, self.plan.segment_llr_limit);
        self.evidence.iter_mut().for_each(Vec::clear);
        let mut words: [Vec<_>; MAX_LANES] = Default::default();
        for rotation in 0..self.plan.demapped_rotations {
            self.demap(rotation);
            let decoder = &mut self.decoder;
            match &mut self.selector {
                Selector::WholeBand => {
                    self.evidence.iter_mut().zip(decoder.evidence()).for_each(|(all, own)| all.push(own))
                }
                Selector::Short(passes) => {
                    either!(decoder, bcjr => passes.load(rotation, &mut bcjr.llrs, frames, limit))
                }
                Selector::Long(passes) => {
                    either!(decoder, bcjr => passes.load(rotation, &mut bcjr.llrs, frames, limit))
                }
                Selector::Checks(checks) => {
                    either!(decoder, bcjr => checks.load(rotation, &bcjr.llrs, limit))
                }
                Selector::Readable(_) => {
                    (0..frames).for_each(|frame| words[frame].push(decoder.words_of(&self.plan, frame)))
                }
            }
        }
        let mut cuts: [Vec<_>; MAX_LANES] = Default::default();
        self.live_frames().for_each(|frame| cuts[frame] = self.cuts_of(frame));
        self.weigh_candidates(&cuts);
        self.live_frames()
            .for_each(|frame| self.select_for(frame, &words[frame], &cuts[frame], retries >> frame & 1 == 1));
    }

    /// Empty without segments.
    fn cuts_of(&self, frame: usize) -> Vec<usize> {
        let (channel, lane) = (&self.groups[frame / Self::LANES].estimator.channel, frame % Self::LANES);
        let square = |part: i32| i64::from(part).pow(2).unsigned_abs();
        let powers = || channel.iter().map(|h| square(h.re[lane]) + square(h.im[lane])).collect::<Vec<_>>();
        self.segments.as_ref().map_or_else(Vec::new, |segments| segments.cuts(&powers(), |_| false))
    }

    /// For the search on parity checks.
    fn weigh_candidates(&mut self, cuts: &[Vec<usize>]) {
        let live = self.live_frames();
        let Selector::Checks(checks) = &mut self.selector else { return };
        live.for_each(|frame| checks.find_candidates(frame, &cuts[frame]));
        for rank in 0..checks.search.candidate_count() {
            let evidence = either!(&mut self.decoder, bcjr => checks.weigh(rank, bcjr));
            self.evidence.iter_mut().zip(evidence).for_each(|(all, own)| all.push(own));
        }
    }

    fn select_for(&mut self, frame: usize, words: &[Vec<Word>], cuts: &[usize], is_retry: bool) {
        let evidence = &mut self.evidence[frame];
        let mut decide = |found: Option<SegmentPhases<i64>>| {
            let relative = found.map_or_else(Vec::new, |found| {
                *evidence = found.evidence;
                found.relative
            });
            Choice { phase: Phase::decide(evidence, self.plan.phase_margin), relative }
        };
        let segments = self.segments.as_ref();
        let Choice { phase, relative } = match &mut self.selector {
            Selector::WholeBand => decide(None),
            Selector::Short(passes) => decide(segments.map(|segments| passes.search(segments, cuts, frame))),
            Selector::Long(passes) => decide(segments.map(|segments| passes.search(segments, cuts, frame))),
            Selector::Checks(checks) => checks.search.choose(
                &checks.candidates[frame],
                evidence,
                is_retry,
                self.plan.phase_margin,
                |_| false,
            ),
            // A valid config's metrics never overflow, so there is nothing to count.
            Selector::Readable(selector) => {
                selector.run(words, cuts, is_retry, &mut Context::new(Quantizer::new(self.plan.formats)))
            }
        };
        self.phases[frame] = Some(phase);
        let rotations = &mut self.rotations[frame];
        rotations.clear();
        rotations.extend(rotations_of(segments, cuts, phase.rotation, &relative).take(self.plan.subcarriers));
    }
}
