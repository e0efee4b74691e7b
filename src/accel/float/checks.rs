//! The search on parity checks. Its scores are in single precision.

use fearless_simd::Level;

use super::decoder::MaxLogDecoder;
use crate::accel::check_scores::CheckScores;
use crate::air::Code;
use crate::blocks::phase_select::checks::{CheckSearch, Hypothesis};
use crate::blocks::phase_select::float::clipped_passes;

pub(crate) struct CheckKernels {
    scores: CheckScores<f32>,
    decoder: MaxLogDecoder,
}

impl CheckKernels {
    pub fn new(level: Level, search: &CheckSearch, code: Code) -> Self {
        Self { scores: CheckScores::new(level, search), decoder: MaxLogDecoder::new(level, code) }
    }

    /// Replaces [`crate::blocks::phase_select::float::weigh_candidates`].
    pub fn weigh_candidates(
        &mut self,
        search: &CheckSearch,
        passes: &[Vec<f64>],
        cuts: &[usize],
    ) -> (Vec<Hypothesis>, Vec<f64>) {
        let (passes, segments) = (clipped_passes(passes), search.segments.of_coded_bits(cuts));
        for (single, double) in self.scores.passes.iter_mut().zip(&passes) {
            single.iter_mut().zip(double).for_each(|(single, &double)| *single = double as f32);
        }
        let candidates = search.candidates(self.scores.run(search, cuts, &segments), cuts, |_| false);
        let llrs: Vec<_> = candidates.iter().map(|&own| search.llrs(&passes, &segments, own)).collect();
        (candidates, self.decoder.evidence(&llrs).collect())
    }
}
