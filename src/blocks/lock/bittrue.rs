//! The lock verdict in fixed point: a log-MAP forward recursion that weighs a codeword against random bits.
//!
//! Every rounding lowers the score. So it never exceeds the exact score of its LLRs, and keeps that one's
//! promise: LLRs with random signs pass a threshold t with a probability below e^-t.

use super::float::{MOST_SCORED_LLR, THRESHOLD};
use crate::air::{Branch, Code};
use crate::blocks::common::{Context, Phase};
use crate::number::{Quantizer, Signal, Traced, Wide, Word};

/// The fraction bits of the recursion, of the table's address, and of an LLR's magnitude.
pub(crate) const SUM_FRAC_BITS: i32 = 8;
const ADDRESS_FRAC_BITS: i32 = 4;
const LLR_FRAC_BITS: i32 = 2;

#[derive(Debug, Clone, Copy)]
pub(crate) struct LockDecision {
    pub locked: bool,
    pub score: Word,
}

impl Traced for LockDecision {
    fn add_fields(&self, packet: &mut Vec<f64>) {
        packet.extend([self.locked.into(), self.score.to_num::<f64>()]);
    }
}

pub(crate) struct Lock {
    code: Code,
    branches: Vec<Branch>,
    /// ln(1 + e^-x) rounded down, as far as an LLR reaches. The last entry is zero.
    pub softplus: Vec<i64>,
}

impl Lock {
    pub fn new(code: Code) -> Self {
        let entry = |address: i32| {
            let x = libm::scalbn(address.into(), -ADDRESS_FRAC_BITS);
            libm::scalbn(libm::log1p(libm::exp(-x)), SUM_FRAC_BITS).floor() as i64
        };
        let last = (MOST_SCORED_LLR as i32) << ADDRESS_FRAC_BITS;
        Self { code, branches: code.branches(), softplus: (0..=last).map(entry).collect() }
    }

    pub fn run(
        &self,
        llrs: &[Word],
        phase: Phase,
        Context { quantizer, trace, .. }: &mut Context,
    ) -> LockDecision {
        let decision = self.judge(llrs, phase.resolved, quantizer);
        trace.record("lock.llr", llrs);
        trace.record("lock.phase", [phase]);
        trace.record("lock.verdict", [decision]);
        decision
    }

    /// `llrs` owe nothing to priors, and are in the code's order.
    pub fn judge(&self, llrs: &[Word], is_resolved: bool, quantizer: &mut Quantizer) -> LockDecision {
        let llrs: Vec<_> = llrs.iter().map(|&llr| coarse(llr)).collect();
        // A bit that agrees with its LLR has the probability 1/(1 + e^-|LLR|).
        let normaliser: i64 = llrs.iter().map(|llr| self.softplus(llr.abs()) + 1).sum();
        let parity_bits = (llrs.len() / 2 + self.code.memory()) as i64;
        let sum = self.codewords(&llrs) - normaliser + parity_bits * self.softplus(0);
        let score = Wide::from_num(sum) >> SUM_FRAC_BITS;
        LockDecision { locked: is_resolved && score > THRESHOLD, score: quantizer.real(Signal::Score, score) }
    }

    /// ln of the sum, over all codewords, of exp(-the |LLRs| that each contradicts).
    fn codewords(&self, llrs: &[i64]) -> i64 {
        let mut alphas = vec![None; self.code.states()];
        let mut next = alphas.clone();
        alphas[0] = Some(0);
        for pair in llrs.chunks_exact(2) {
            next.fill(None);
            for branch in &self.branches {
                let Some(alpha) = alphas[branch.from] else { continue };
                let agreements = branch.output.iter().zip(pair).map(|(&bit, &llr)| [llr, -llr][bit]);
                let own = alpha + agreements.map(|agreement| agreement.min(0)).sum::<i64>();
                next[branch.to] = Some(next[branch.to].map_or(own, |other| self.log_sum(own, other)));
            }
            std::mem::swap(&mut alphas, &mut next);
        }
        alphas[0].expect("the all-zero codeword ends in state 0")
    }

    fn log_sum(&self, a: i64, b: i64) -> i64 {
        a.max(b) + self.softplus((a - b).abs())
    }

    /// The address is rounded up, which lowers the entry.
    fn softplus(&self, x: i64) -> i64 {
        let address = (x as usize).div_ceil(1 << (SUM_FRAC_BITS - ADDRESS_FRAC_BITS));
        self.softplus[address.min(self.softplus.len() - 1)]
    }
}

/// Clipped, and cut towards zero, so that both signs fare alike.
fn coarse(llr: Word) -> i64 {
    let magnitude = llr.abs().min(Word::from_num(MOST_SCORED_LLR));
    let steps = magnitude.to_bits() >> (Word::FRAC_NBITS as i32 - LLR_FRAC_BITS);
    llr.to_bits().signum() * (steps << (SUM_FRAC_BITS - LLR_FRAC_BITS))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::air::SplitMix64;
    use crate::blocks::lock::float::Trellis;
    use crate::config::Settings;

    #[test]
    fn the_score_is_just_below_the_exact_one() {
        let mut random = SplitMix64(1);
        let mut locks = 0;
        let mut quantizer = Quantizer::new(Settings::of("formats.score.width=22").formats);
        for generators in [[0o5, 0o7], [0o3, 0o1], [0o133, 0o171]] {
            let code = Code { generators };
            for (reach, lean) in [(1, 0), (2, 0), (9, 0), (9, 6), (40, 0), (40, 30)] {
                let mut quarters = || (random.next() % (2 * reach - 1)) as i64 - (reach as i64 - 1) + lean;
                let values: Vec<_> = (0..400).map(|_| quarters() as f64 / 4.0).collect();
                let words: Vec<_> = values.iter().copied().map(Word::from_num).collect();
                let verdict = Lock::new(code).judge(&words, true, &mut quantizer);
                let exact = Trellis::new(code).score(&values);
                let shortfall = exact - verdict.score.to_num::<f64>();
                assert!((0.0..6.0).contains(&shortfall), "{shortfall} with {code}, {reach}, {lean}");
                assert!(if verdict.locked { lean > 0 && exact > THRESHOLD } else { exact < THRESHOLD + 6.0 });
                locks += usize::from(verdict.locked);
                assert!(!Lock::new(code).judge(&words, false, &mut quantizer).locked);
            }
        }
        assert!(locks >= 3, "each code must lock on the LLRs that lean furthest");
    }
}
