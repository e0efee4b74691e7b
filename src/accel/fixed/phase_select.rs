//! Phase selection, for the whole band or by segment.

use fearless_simd::Level;
use fearless_simd::prelude::*;

use super::Batch;
use super::decoder::either;
use super::lanes::{Int, Ints, MAX_LANES};
use super::plan::Plan;
use crate::accel::hypotheses::{Metric, PairForward};
use crate::blocks::common::Phase;
use crate::blocks::phase_select::segments::{SegmentPhases, Segments};
use crate::config::Settings;

/// Each frame's search takes its own course, so here the lanes are one frame's hypotheses.
pub(super) struct SegmentSearch {
    segments: Segments,
    passes: Width,
}

enum Width {
    Short(Passes<i16>),
    Long(Passes<i32>),
}

/// Each frame's.
struct Passes<T>(Vec<PairForward<T>>);

impl SegmentSearch {
    pub fn of(level: Level, settings: &Settings, plan: &Plan) -> Option<Self> {
        let segments = Segments::of(settings)?;
        let passes = if plan.segment_llr_limit <= PairForward::MOST_SHORT_LLR {
            Width::Short(Passes::new(level, settings))
        } else {
            Width::Long(Passes::new(level, settings))
        };
        Some(Self { segments, passes })
    }
}

impl<T: Int + Metric<Total = i32>> Passes<T> {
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

    fn search(&mut self, segments: &Segments, cuts: &[usize], frame: usize) -> SegmentPhases<i32> {
        self.0[frame].segments = segments.of_coded_bits(cuts);
        segments.search(&self.0[frame])
    }
}

/// Each of these sets the evidence, the phases, and the point that each subcarrier is to be turned by.
impl<S: Simd> Batch<S> {
    pub(super) fn select_for_the_band(&mut self) {
        for rotation in 0..self.plan.phasors.len() {
            self.demap(rotation);
            self.evidence[rotation] = self.decoder.evidence();
        }
        for frame in 0..self.frames {
            let rotation = self.decide(frame);
            let (turn, lane) = (&mut self.groups[frame / Self::LANES].turns[0], frame % Self::LANES);
            [turn.re[lane], turn.im[lane]] = self.plan.phasors[rotation];
        }
        for group in &mut self.groups {
            let turn = group.turns[0];
            group.turns.fill(turn);
        }
    }

    pub(super) fn select_by_segment(&mut self, SegmentSearch { segments, passes }: &mut SegmentSearch) {
        let limit = self.plan.segment_llr_limit;
        for rotation in 0..self.plan.phasors.len() {
            self.demap(rotation);
            either!(&mut self.decoder, bcjr => match passes {
                Width::Short(passes) => passes.load(rotation, &mut bcjr.llrs, self.frames, limit),
                Width::Long(passes) => passes.load(rotation, &mut bcjr.llrs, self.frames, limit),
            });
        }
        for frame in 0..self.frames {
            let (group, lane) = (frame / Self::LANES, frame % Self::LANES);
            let square = |part: i32| i64::from(part).pow(2).unsigned_abs();
            let powers =
                self.groups[group].estimator.channel.iter().map(|h| square(h.re[lane]) + square(h.im[lane]));
            let cuts = segments.cuts(&powers.collect::<Vec<_>>(), |_| false);

            let SegmentPhases { relative, evidence } = match passes {
                Width::Short(passes) => passes.search(segments, &cuts, frame),
                Width::Long(passes) => passes.search(segments, &cuts, frame),
            };
            self.evidence.iter_mut().zip(evidence).for_each(|(all, own)| all[frame] = own);
            let rotation = self.decide(frame);
            for (turn, own) in
                self.groups[group].turns.iter_mut().zip(segments.rotations(&cuts, rotation, &relative))
            {
                [turn.re[lane], turn.im[lane]] = self.plan.phasors[own];
            }
        }
    }

    /// Sets a frame's phase, and gives its rotation.
    fn decide(&mut self, frame: usize) -> usize {
        let evidence = self.evidence.map(|evidence| i64::from(evidence[frame]));
        let phase = Phase::decide(&evidence[..self.plan.phasors.len()], self.plan.phase_margin);
        self.phases[frame] = Some(phase);
        phase.rotation
    }
}
