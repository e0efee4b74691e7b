//! The search on parity checks. Each frame's scores take all the lanes; the trellis then weighs a candidate of
//! every frame at once.

use fearless_simd::prelude::*;
use fearless_simd::{Level, i32x16};

use super::bcjr::{Bcjr, Row};
use super::lanes::{Int, MAX_LANES};
use crate::accel::check_scores::CheckScores;
use crate::blocks::phase_select::checks::{CheckSearch, Hypothesis};
use crate::config::MAX_CHECKED_SEGMENTS;

pub(super) struct Checks {
    pub search: CheckSearch,
    scores: CheckScores<i32>,
    /// For each demapped rotation, the clipped LLRs: a row of frames for each coded bit.
    rows: Vec<Vec<[i32; MAX_LANES]>>,
    /// Each frame's segment, for each subcarrier.
    segments: Vec<[u8; MAX_LANES]>,
    /// Each frame's.
    pub candidates: [Vec<Hypothesis>; MAX_LANES],
}

impl Checks {
    pub fn new(level: Level, search: CheckSearch, subcarriers: usize) -> Self {
        Self {
            scores: CheckScores::new(level, &search),
            rows: vec![vec![[0; MAX_LANES]; search.is_flipped.len()]; search.half],
            segments: vec![[0; MAX_LANES]; subcarriers],
            candidates: Default::default(),
            search,
        }
    }

    /// Takes one rotation's LLRs from the decoder's input.
    pub fn load<S: Simd, V: Row<S>>(&mut self, rotation: usize, llrs: &[V], limit: i32) {
        llrs[0].token().vectorize(
            #[inline(always)]
            || {
                for (own, llrs) in self.rows[rotation].iter_mut().zip(llrs) {
                    for (own, &llr) in own.iter_mut().zip(llrs.as_slice()) {
                        *own = Into::<i32>::into(llr).max(-limit).min(limit);
                    }
                }
            },
        );
    }

    pub fn find_candidates(&mut self, frame: usize, cuts: &[usize]) {
        for (pass, rows) in self.scores.passes.iter_mut().zip(&self.rows) {
            pass.iter_mut().zip(rows).for_each(|(llr, row)| *llr = row[frame % MAX_LANES]);
        }
        let of_subcarriers = self.search.segments.of_subcarriers(cuts);
        self.segments.iter_mut().zip(&of_subcarriers).for_each(|(row, &segment)| row[frame] = segment);
        let of_bits: Vec<_> =
            self.search.segments.carriers.iter().map(|&m| of_subcarriers[usize::from(m)]).collect();
        let scores = self.scores.run(&self.search, cuts, &of_bits);
        self.candidates[frame] = self.search.candidates(scores, cuts, |_| false);
    }

    /// The evidence of each frame's candidate of this rank.
    pub fn weigh<S: Simd, V: Row<S>>(&self, rank: usize, bcjr: &mut Bcjr<S, V>) -> [i64; MAX_LANES] {
        let (search, simd) = (&self.search, bcjr.llrs[0].token());
        let mut of_segments = [[0; MAX_LANES]; MAX_CHECKED_SEGMENTS];
        for (frame, candidates) in self.candidates.iter().enumerate() {
            let rotations = search.rotations(candidates.get(rank).copied().unwrap_or(0));
            of_segments.iter_mut().zip(rotations).for_each(|(row, rotation)| row[frame] = rotation as i32);
        }
        let of_subcarrier = |segments: &[u8; MAX_LANES]| {
            i32x16::from_fn(simd, |frame| of_segments[usize::from(segments[frame])][frame])
        };
        let rotations: Vec<_> = self.segments.iter().map(of_subcarrier).collect();

        let half = search.half as i32;
        simd.vectorize(
            #[inline(always)]
            || {
                for (bit, own) in bcjr.llrs.iter_mut().enumerate() {
                    let rotations = rotations[usize::from(search.segments.carriers[bit])];
                    let mut llrs = i32x16::simd_from(simd, self.rows[0][bit]);
                    for (rotation, rows) in (1..).zip(&self.rows[1..]) {
                        let is_taken = (rotations & (half - 1)).simd_eq(rotation);
                        llrs = is_taken.select(i32x16::simd_from(simd, rows[bit]), llrs);
                    }
                    if search.is_flipped[bit] {
                        llrs = rotations.simd_lt(half).select(llrs, -llrs);
                    }
                    for (own, &llr) in own.as_mut_slice().iter_mut().zip(llrs.as_slice()) {
                        *own = Int::of(llr);
                    }
                }
            },
        );
        bcjr.evidence()
    }
}
