//! The evidence of each rotation of the segments, in floating point.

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
