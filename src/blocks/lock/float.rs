//! Exact sums over all codewords, on probabilities that are rescaled now and then.

use std::f64::consts::LN_2;

use crate::air::Code;
use crate::number::decay;

/// The least score of a lock. e^-12 is 6 in a million, which leaves room for having picked the best of the rotations.
pub(crate) const THRESHOLD: f64 = 12.0;
/// Interference makes LLRs overconfident; this keeps a few wrong ones from outweighing a frame.
pub(crate) const MOST_SCORED_LLR: f64 = 6.0;
/// Odds of e^20 are certainty, and a few steps of them still fit a double.
const MOST_LLR: f64 = 20.0;
const STEPS_BETWEEN_RESCALING: usize = 4;

pub(crate) struct Trellis {
    code: Code,
    /// The two coded bits, as a number, of each shift register.
    labels: Vec<usize>,
    /// Each step's probability of each label.
    gammas: Vec<[f64; 4]>,
    /// The states' probabilities before each step, and after the last.
    alphas: Vec<f64>,
}

impl Trellis {
    pub fn new(code: Code) -> Self {
        Self { code, labels: code.labels(), gammas: Vec::new(), alphas: Vec::new() }
    }

    /// The log-likelihood ratio of "these LLRs came from a codeword" to "they came from random bits".
    /// For noise, or any LLRs with random signs, its exponential has a mean of 1, so it passes a
    /// threshold t with a probability below e^-t, whatever the SNR was taken to be.
    pub fn score(&mut self, llrs: &[f64]) -> f64 {
        let parity_bits = llrs.len() / 2 + self.code.memory();
        self.forward(llrs, MOST_SCORED_LLR) + parity_bits as f64 * LN_2
    }

    /// The sum, over the payload, of each bit's probability of not being as in `bits`.
    pub fn expected_errors(&mut self, llrs: &[f64], bits: &[u8]) -> f64 {
        self.forward(llrs, MOST_LLR);
        let states = self.code.states();
        let (mut beta, mut earlier) = (&mut [0.0; 64][..states], &mut [0.0; 64][..states]);
        beta[0] = 1.0;
        let mut errors = 0.0;
        for (step, (alpha, gamma)) in self.alphas.chunks_exact(states).zip(&self.gammas).enumerate().rev() {
            let mut by_input = [0.0; 2];
            for (from, earlier) in earlier.iter_mut().enumerate() {
                let onward = [from, states + from]
                    .map(|register| beta[register / 2] * gamma[self.labels[register] % 4]);
                by_input[0] += alpha[from] * onward[0];
                by_input[1] += alpha[from] * onward[1];
                *earlier = onward[0] + onward[1];
            }
            if let Some(&bit) = bits.get(step) {
                errors += by_input[usize::from(bit == 0)] / (by_input[0] + by_input[1]);
            }
            (beta, earlier) = (earlier, beta);
            if step.is_multiple_of(STEPS_BETWEEN_RESCALING) {
                rescale(beta);
            }
        }
        errors
    }

    /// ln P(the bits form a codeword).
    fn forward(&mut self, llrs: &[f64], most_llr: f64) -> f64 {
        let states = self.code.states();
        self.gammas.clear();
        self.gammas.extend(llrs.as_chunks().0.iter().map(|&pair| label_probabilities(pair, most_llr)));
        self.alphas.resize((self.gammas.len() + 1) * states, 0.0);
        self.alphas[0] = 1.0;

        let mut log_scale = 0.0;
        for (step, gamma) in self.gammas.iter().enumerate() {
            let (alpha, next) = self.alphas[step * states..][..2 * states].split_at_mut(states);
            for (to, (next, labels)) in next.iter_mut().zip(self.labels.as_chunks::<2>().0).enumerate() {
                let from = (2 * to) & (states - 1);
                *next = alpha[from] * gamma[labels[0] % 4] + alpha[from + 1] * gamma[labels[1] % 4];
            }
            if step.is_multiple_of(STEPS_BETWEEN_RESCALING) {
                log_scale += libm::log(rescale(next));
            }
        }
        log_scale + libm::log(self.alphas[self.gammas.len() * states])
    }
}

/// Brings the sum to 1, and gives what it was.
fn rescale(shares: &mut [f64]) -> f64 {
    let total: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= total);
    total
}

#[inline(always)]
fn label_probabilities(llrs: [f64; 2], most_llr: f64) -> [f64; 4] {
    let [first, second] = llrs.map(|llr| {
        let odds = decay(if llr.abs() < most_llr { llr.abs() } else { most_llr });
        let likely = 1.0 / (1.0 + odds);
        if llr < 0.0 { [odds * likely, likely] } else { [likely, odds * likely] }
    });
    [first[0] * second[0], first[0] * second[1], first[1] * second[0], first[1] * second[1]]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blocks::bcjr::float::Bcjr;
    use crate::config::FloatDecoding;

    const CODES: [Code; 2] = [Code::PAPER, Code { generators: [0o133, 0o171] }];

    fn scattered(count: usize, size: f64) -> Vec<f64> {
        (0..count).map(|k| size * libm::sin((k * k) as f64)).collect()
    }

    #[test]
    fn the_score_is_the_exact_evidence_against_random_bits() {
        for code in CODES {
            let llrs = scattered(200, 5.0);
            let parity_bits = (100 + code.memory()) as f64;
            let expected = Bcjr::new(code, FloatDecoding::LogMap).forward(&llrs) + parity_bits * LN_2;
            assert!((Trellis::new(code).score(&llrs) - expected).abs() < 1e-9);
            assert!(Trellis::new(code).score(&[0.0; 200]).abs() < 1e-9);
        }
    }

    #[test]
    fn expected_errors_equal_the_mean_over_all_codewords() {
        let decided = [1, 0, 0, 1, 1, 0, 1, 0];
        for code in CODES {
            let llrs = scattered(2 * (decided.len() + code.memory()), 2.0);
            let (mut errors, mut total) = (0.0, 0.0);
            for number in 0..256 {
                let payload: Vec<u8> = (0..8).map(|place| (number >> place & 1) as u8).collect();
                let penalty: f64 =
                    code.encode(&payload).iter().zip(&llrs).map(|(&bit, llr)| f64::from(bit) * llr).sum();
                errors +=
                    (-penalty).exp() * payload.iter().zip(decided).filter(|(a, b)| **a != *b).count() as f64;
                total += (-penalty).exp();
            }
            assert!((Trellis::new(code).expected_errors(&llrs, &decided) - errors / total).abs() < 1e-9);
        }
    }

    #[test]
    fn confident_nonsense_stays_finite() {
        for code in CODES {
            let errors = Trellis::new(code).expected_errors(&scattered(4000, 1e6), &[0; 1990]);
            assert!((500.0..1500.0).contains(&errors), "{errors}");
        }
    }
}
