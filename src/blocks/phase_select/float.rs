//! The evidence of each rotation of the segments, in floating point.

use super::checks::{CheckSearch, Hypothesis};
use super::segments::{Hypotheses, MOST_LLR, Scorer};
use crate::air::Code;
use crate::blocks::bcjr::float::Bcjr;
use crate::config::FloatDecoding;

/// A max-log forward pass for each hypothesis, whichever way the decoder adds probabilities.
pub(crate) struct OneByOne<'a> {
    pub code: Code,
    /// The LLRs of each rotation, in the code's order.
    pub passes: &'a [Vec<f64>],
    /// Of each coded bit.
    pub segments: Vec<u8>,
}

impl Scorer<f64> for OneByOne<'_> {
    fn weigh(&mut self, hypotheses: &Hypotheses) -> Vec<f64> {
        let mut bcjr = Bcjr::new(self.code, FloatDecoding::MaxLog);
        hypotheses.each_llrs(self.passes, &self.segments, MOST_LLR).map(|llrs| bcjr.forward(&llrs)).collect()
    }
}

/// The candidates of the search on parity checks, and the max-log evidence of each.
pub(crate) fn weigh_candidates(
    search: &CheckSearch,
    code: Code,
    passes: &[Vec<f64>],
    cuts: &[usize],
) -> (Vec<Hypothesis>, Vec<f64>) {
    let (passes, segments) = (clipped_passes(passes), search.segments.of_coded_bits(cuts));
    let candidates = search.candidates(&search.scores(&passes, &segments), cuts, |_| false);
    let mut bcjr = Bcjr::new(code, FloatDecoding::MaxLog);
    let evidence =
        candidates.iter().map(|&own| bcjr.forward(&search.llrs(&passes, &segments, own))).collect();
    (candidates, evidence)
}

pub(crate) fn clipped_passes(passes: &[Vec<f64>]) -> Vec<Vec<f64>> {
    passes.iter().map(|llrs| llrs.iter().map(|llr| llr.clamp(-MOST_LLR, MOST_LLR)).collect()).collect()
}
