//! Whether a frame holds a codeword at all.
//!
//! The score is the log-likelihood ratio of "these LLRs came from a codeword" to "they came from
//! random bits". For noise, or any LLRs with random signs, its exponential has a mean of 1, so it
//! passes a threshold t with a probability below e^-t, whatever the SNR was taken to be.

use std::f64::consts::LN_2;

use super::Decoded;
use super::float::decay;
use crate::link::Code;

/// e^-12 is 6 in a million, which leaves room for having picked the best of the rotations.
const THRESHOLD: f64 = 12.0;
/// Interference makes LLRs overconfident; this keeps a few wrong ones from outweighing a frame.
const MOST_LLR: f64 = 6.0;

pub(crate) struct LockJudge {
    code: Code,
    /// The two coded bits, as a number, of each shift register.
    labels: Vec<usize>,
    /// The final estimate's LLRs without priors, in the code's order. The caller fills them in.
    pub llrs: Vec<f64>,
}

impl LockJudge {
    pub fn new(code: Code) -> Self {
        Self { code, labels: code.labels(), llrs: Vec::new() }
    }

    /// An unresolved phase is no lock: with a transparent code, the inverted bits score as well.
    pub fn judge(&self, decoded: &mut Decoded) {
        decoded.lock_score = self.score();
        decoded.locked = decoded.lock_score > THRESHOLD && decoded.phase.is_none_or(|phase| phase.resolved);
    }

    /// A forward recursion on probabilities, rescaled now and then.
    fn score(&self) -> f64 {
        let (states, pairs) = (self.code.states(), self.llrs.as_chunks::<2>().0);
        let (mut alpha, mut next, mut log_scale) = (&mut [0.0; 64][..states], &mut [0.0; 64][..states], 0.0);
        alpha[0] = 1.0;
        for pairs in pairs.chunks(16) {
            for pair in pairs {
                let [first, second] = [probabilities(pair[0]), probabilities(pair[1])];
                let gamma =
                    [first[0] * second[0], first[0] * second[1], first[1] * second[0], first[1] * second[1]];
                for (to, (next, labels)) in next.iter_mut().zip(self.labels.as_chunks::<2>().0).enumerate() {
                    let from = (2 * to) & (states - 1);
                    *next = alpha[from] * gamma[labels[0] % 4] + alpha[from + 1] * gamma[labels[1] % 4];
                }
                (alpha, next) = (next, alpha);
            }
            let total: f64 = alpha.iter().sum();
            alpha.iter_mut().for_each(|share| *share /= total);
            log_scale += libm::log(total);
        }
        log_scale + libm::log(alpha[0]) + (pairs.len() + self.code.memory()) as f64 * LN_2
    }
}

/// P(0) and P(1).
#[inline]
fn probabilities(llr: f64) -> [f64; 2] {
    let odds = decay(llr.abs().min(MOST_LLR));
    let likely = 1.0 / (1.0 + odds);
    if llr < 0.0 { [odds * likely, likely] } else { [likely, odds * likely] }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::FloatDecoding;
    use crate::receiver::float::bcjr::Bcjr;

    #[test]
    fn the_score_is_the_exact_evidence_against_random_bits() {
        for generators in [[5, 7], [0o133, 0o171]] {
            let (code, llrs): (_, Vec<_>) =
                (Code { generators }, (0..200).map(|k| 5.0 * libm::sin(f64::from(k * k))).collect());
            let parity_bits = (100 + code.memory()) as f64;
            let expected = Bcjr::new(code, FloatDecoding::LogMap).forward(&llrs) + parity_bits * LN_2;
            assert!((LockJudge { llrs, ..LockJudge::new(code) }.score() - expected).abs() < 1e-9);
            assert!(LockJudge { llrs: vec![0.0; 200], ..LockJudge::new(code) }.score().abs() < 1e-9);
        }
    }
}
