//! The BCJR decoder, max-log or exact. Doubles have the range to go without normalisation.

use super::math::log_sum;
use crate::air::Code;
use crate::config::FloatDecoding;

const IMPOSSIBLE: f64 = f64::NEG_INFINITY;
/// Stands for the infinite LLR of a coded bit that is zero in every codeword.
pub(crate) const CERTAIN: f64 = 1e200;

pub(crate) struct Bcjr {
    code: Code,
    decoding: FloatDecoding,
    /// The two coded bits, as a number, for each register value `input·states + from`.
    labels: Vec<usize>,
    alphas: Vec<f64>,
    pub extrinsic: Vec<f64>,
    pub bits: Vec<u8>,
}

/// Calls a method that is generic over the number of states and the kind of sum.
macro_rules! specialised {
    ($self:ident.$method:ident($llrs:ident)) => {
        specialised!($self.$method($llrs), 2 4 8 16 32 64)
    };
    ($self:ident.$method:ident($llrs:ident), $($states:literal)*) => {
        match ($self.code.states(), $self.decoding) {
            $(($states, FloatDecoding::MaxLog) => $self.$method::<$states, false>($llrs),
              ($states, FloatDecoding::LogMap) => $self.$method::<$states, true>($llrs),)*
            _ => unreachable!("codes have constraint lengths 2 to 7"),
        }
    };
}

impl Bcjr {
    pub fn new(code: Code, decoding: FloatDecoding) -> Self {
        let labels = code.labels();
        Self { code, decoding, labels, alphas: Vec::new(), extrinsic: Vec::new(), bits: Vec::new() }
    }

    /// Runs the forward recursion, and gives the evidence: ln P(the bits form a codeword).
    pub fn forward(&mut self, llrs: &[f64]) -> f64 {
        specialised!(self.run_forward(llrs))
    }

    /// Sets the coded bits' extrinsic LLRs and the payload.
    pub fn decode(&mut self, llrs: &[f64]) {
        self.forward(llrs);
        specialised!(self.run_backward(llrs));
    }

    fn run_forward<const STATES: usize, const EXACT: bool>(&mut self, llrs: &[f64]) -> f64 {
        let labels = &self.labels[..2 * STATES];
        self.alphas.resize(llrs.len() / 2 * STATES, 0.0);
        let mut alpha = [IMPOSSIBLE; STATES];
        alpha[0] = 0.0;
        for (stored, pair) in self.alphas.as_chunks_mut::<STATES>().0.iter_mut().zip(llrs.as_chunks().0) {
            *stored = alpha;
            let gamma = branch_metrics::<EXACT>(pair);
            for (to, next) in alpha.iter_mut().enumerate() {
                let through = |register: usize| stored[register % STATES] + gamma[labels[register] % 4];
                *next = log_sum::<EXACT>(through(2 * to), through(2 * to + 1));
            }
        }
        alpha[0]
    }

    fn run_backward<const STATES: usize, const EXACT: bool>(&mut self, llrs: &[f64]) {
        let (labels, steps, sum) = (&self.labels[..2 * STATES], llrs.len() / 2, log_sum::<EXACT>);
        self.extrinsic.resize(llrs.len(), 0.0);
        self.bits.resize(steps, 0);
        let mut beta = [IMPOSSIBLE; STATES];
        beta[0] = 0.0;
        let inputs = self.alphas.as_chunks::<STATES>().0.iter().zip(llrs.as_chunks().0);
        let outputs = self.extrinsic.as_chunks_mut::<2>().0.iter_mut().zip(&mut self.bits);
        for ((alpha, pair), (extrinsic, bit)) in inputs.zip(outputs).rev() {
            let (gamma, later) = (branch_metrics::<EXACT>(pair), beta);
            let (mut by_input, mut by_label) = ([IMPOSSIBLE; 2], [IMPOSSIBLE; 4]);
            for from in 0..STATES {
                let mut onward = [0.0; 2];
                for (input, onward) in onward.iter_mut().enumerate() {
                    let register = input * STATES + from;
                    let label = labels[register] % 4;
                    *onward = later[register / 2] + gamma[label];
                    by_input[input] = sum(by_input[input], alpha[from] + *onward);
                    by_label[label] = sum(by_label[label], alpha[from] + *onward);
                }
                beta[from] = sum(onward[0], onward[1]);
            }
            let [p00, p01, p10, p11] = by_label;
            extrinsic[0] = (sum(p00, p01) - sum(p10, p11) - pair[0]).min(CERTAIN);
            extrinsic[1] = (sum(p00, p10) - sum(p01, p11) - pair[1]).min(CERTAIN);
            *bit = u8::from(by_input[1] > by_input[0]);
        }
        self.bits.truncate(steps - self.code.memory());
    }
}

/// ln P of each pair of coded bits. In max-log form, minus the |LLR| of each bit contradicted.
#[inline(always)]
fn branch_metrics<const EXACT: bool>(llrs: &[f64; 2]) -> [f64; 4] {
    let first = [-log_sum::<EXACT>(0.0, -llrs[0]), -log_sum::<EXACT>(0.0, llrs[0])];
    let second = [-log_sum::<EXACT>(0.0, -llrs[1]), -log_sum::<EXACT>(0.0, llrs[1])];
    [first[0] + second[0], first[0] + second[1], first[1] + second[0], first[1] + second[1]]
}
