//! The BCJR decoder in floating point, max-log or exact. Doubles have the range to go without normalisation.

use crate::air::{Branch, Code};
use crate::config::FloatDecoding;
use crate::number::log_sum;

/// Stands for the infinite LLR of a coded bit that is zero in every codeword.
pub(crate) const CERTAIN: f64 = 1e200;
/// ln 0.
pub(crate) const IMPOSSIBLE: f64 = f64::NEG_INFINITY;

pub(crate) struct Bcjr {
    code: Code,
    branches: Vec<Branch>,
    /// Adds two probabilities in the log domain.
    sum: fn(f64, f64) -> f64,
    /// The forward metrics before each step, and after the last.
    alphas: Vec<f64>,
    /// For each step, ln P of each value of each of its coded bits.
    bit_metrics: Vec<[[f64; 2]; 2]>,
    pub extrinsic: Vec<f64>,
    pub bits: Vec<u8>,
}

impl Bcjr {
    pub fn new(code: Code, decoding: FloatDecoding) -> Self {
        Self {
            code,
            branches: code.branches(),
            sum: match decoding {
                FloatDecoding::MaxLog => log_sum::<false>,
                FloatDecoding::LogMap => log_sum::<true>,
            },
            alphas: Vec::new(),
            bit_metrics: Vec::new(),
            extrinsic: Vec::new(),
            bits: Vec::new(),
        }
    }

    /// Runs the forward recursion, and gives the evidence: ln P(the bits form a codeword).
    pub fn forward(&mut self, llrs: &[f64]) -> f64 {
        let (states, steps, sum) = (self.code.states(), llrs.len() / 2, self.sum);
        let of_bit = |llr: f64| [-sum(0.0, -llr), -sum(0.0, llr)];
        self.bit_metrics = llrs.as_chunks().0.iter().map(|pair| pair.map(of_bit)).collect();
        self.alphas.clear();
        self.alphas.resize((steps + 1) * states, IMPOSSIBLE);
        self.alphas[0] = 0.0;
        for (step, bit_metrics) in self.bit_metrics.iter().enumerate() {
            let (alpha, next) = self.alphas[step * states..][..2 * states].split_at_mut(states);
            for branch in &self.branches {
                next[branch.to] =
                    sum(next[branch.to], alpha[branch.from] + branch_metric(branch, bit_metrics));
            }
        }
        self.alphas[steps * states]
    }

    /// Sets the coded bits' extrinsic LLRs and the payload.
    pub fn decode(&mut self, llrs: &[f64]) {
        self.forward(llrs);
        let (states, steps, sum) = (self.code.states(), llrs.len() / 2, self.sum);
        self.extrinsic.resize(llrs.len(), 0.0);
        self.bits.resize(steps, 0);
        let (mut beta, mut earlier_beta) = (vec![IMPOSSIBLE; states], vec![IMPOSSIBLE; states]);
        beta[0] = 0.0;

        for step in (0..steps).rev() {
            // ln P of the paths with each value of the input bit, and of the two coded bits.
            let (mut by_input, mut by_output) = ([IMPOSSIBLE; 2], [[IMPOSSIBLE; 2]; 2]);
            earlier_beta.fill(IMPOSSIBLE);
            for branch in &self.branches {
                let onward = beta[branch.to] + branch_metric(branch, &self.bit_metrics[step]);
                earlier_beta[branch.from] = sum(earlier_beta[branch.from], onward);
                let path = self.alphas[step * states + branch.from] + onward;
                let [first, second] = branch.output;
                by_input[branch.input] = sum(by_input[branch.input], path);
                by_output[first][second] = sum(by_output[first][second], path);
            }
            std::mem::swap(&mut beta, &mut earlier_beta);

            self.bits[step] = u8::from(by_input[1] > by_input[0]);
            let [[p00, p01], [p10, p11]] = by_output;
            let posteriors = [sum(p00, p01) - sum(p10, p11), sum(p00, p10) - sum(p01, p11)];
            for (bit, posterior) in (2 * step..).zip(posteriors) {
                self.extrinsic[bit] = (posterior - llrs[bit]).min(CERTAIN);
            }
        }
        self.bits.truncate(steps - self.code.memory());
    }
}

fn branch_metric(branch: &Branch, [first, second]: &[[f64; 2]; 2]) -> f64 {
    first[branch.output[0]] + second[branch.output[1]]
}
