//! The max-log BCJR decoder.
//!
//! A branch costs the |LLR| of each coded bit that it contradicts. After every step the metric of
//! state 0, which is always reachable, is subtracted from all. The config guarantees that the
//! rest then fit `formats.metric` (see `Code::metric_spread`), so the results are those of
//! unbounded integers.

use crate::air::{Branch, Code};
use crate::blocks::common::Context;
use crate::number::{Quantizer, Signal, Tie, Wide, Word};

/// `None` for a state that no path reaches, which orders below every number.
type Metric = Option<Word>;

pub(crate) struct Bcjr {
    code: Code,
    branches: Vec<Branch>,
    inputs: Vec<Word>,
    /// The forward metrics before each step, and after the last.
    alphas: Vec<Metric>,
    beta: Vec<Metric>,
    earlier_beta: Vec<Metric>,
    pub extrinsic: Vec<Word>,
    pub bits: Vec<u8>,
}

impl Bcjr {
    pub fn new(code: Code) -> Self {
        Self {
            code,
            branches: code.branches(),
            inputs: Vec::new(),
            alphas: Vec::new(),
            beta: vec![None; code.states()],
            earlier_beta: vec![None; code.states()],
            extrinsic: Vec::new(),
            bits: Vec::new(),
        }
    }

    pub fn run(&mut self, llrs: &[Word], Context { quantizer, trace, .. }: &mut Context) {
        self.decode(llrs, quantizer);
        self.probe_alphas("bcjr.alpha", quantizer);
        trace.record("bcjr.llr", llrs);
        trace.record("bcjr.extrinsic", &self.extrinsic);
        trace.record("bcjr.bits", &self.bits);
    }

    /// Of the last forward recursion, after each step.
    pub fn probe_alphas(&self, name: &str, quantizer: &mut Quantizer) {
        probe_metrics(name, &self.alphas[self.code.states()..], quantizer);
    }

    /// Runs the forward recursion, and gives the evidence: the best codeword's metric, which is
    /// the sum of the offsets that normalisation removed.
    pub fn forward(&mut self, llrs: &[Word], quantizer: &mut Quantizer) -> Wide {
        let states = self.code.states();
        self.inputs.clear();
        self.inputs.extend(llrs.iter().map(|&llr| quantizer.real(Signal::Metric, llr.into())));
        self.alphas.clear();
        self.alphas.resize((llrs.len() / 2 + 1) * states, None);
        self.alphas[0] = Some(Word::ZERO);

        let mut evidence = Wide::ZERO;
        for (step, pair) in self.inputs.chunks_exact(2).enumerate() {
            let (alpha, next) = self.alphas[step * states..][..2 * states].split_at_mut(states);
            for branch in &self.branches {
                let candidate = alpha[branch.from].map(|alpha| alpha + branch_metric(branch, pair));
                next[branch.to] = next[branch.to].max(candidate);
            }
            evidence += Wide::from(normalise(next, quantizer));
        }
        evidence
    }

    /// Sets the coded bits' extrinsic LLRs and the payload.
    pub fn decode(&mut self, llrs: &[Word], quantizer: &mut Quantizer) {
        self.forward(llrs, quantizer);
        let (states, steps) = (self.code.states(), llrs.len() / 2);
        self.extrinsic.resize(llrs.len(), Word::ZERO);
        self.bits.resize(steps, 0);
        self.beta.fill(None);
        self.beta[0] = Some(Word::ZERO);

        for step in (0..steps).rev() {
            let (alpha, pair) = (&self.alphas[step * states..][..states], &self.inputs[2 * step..][..2]);
            // The best whole path with each value of the input bit, and of each coded bit.
            let mut by_input: [Metric; 2] = [None; 2];
            let mut by_output: [[Metric; 2]; 2] = [[None; 2]; 2];
            self.earlier_beta.fill(None);
            for branch in &self.branches {
                let onward = self.beta[branch.to].map(|beta| beta + branch_metric(branch, pair));
                self.earlier_beta[branch.from] = self.earlier_beta[branch.from].max(onward);
                let path = alpha[branch.from].zip(onward).map(|(alpha, onward)| alpha + onward);
                by_input[branch.input] = by_input[branch.input].max(path);
                for (best, bit) in by_output.iter_mut().zip(branch.output) {
                    best[bit] = best[bit].max(path);
                }
            }
            normalise(&mut self.earlier_beta, quantizer);
            probe_metrics("bcjr.beta", &self.earlier_beta, quantizer);
            std::mem::swap(&mut self.beta, &mut self.earlier_beta);

            let [zero, one] = by_input;
            self.bits[step] =
                u8::from(one > zero || (one == zero && quantizer.reverses(Tie::PayloadBit, (0, 1))));
            for (position, best) in by_output.into_iter().enumerate() {
                self.extrinsic[2 * step + position] = match best {
                    [Some(zero), Some(one)] => {
                        quantizer.real(Signal::Extrinsic, (zero - one - pair[position]).into())
                    }
                    // No codeword has a one here, as near the ends with generators of unequal span.
                    _ => quantizer.formats[Signal::Extrinsic].largest(),
                };
            }
        }
        self.bits.truncate(steps - self.code.memory());
    }
}

#[inline]
fn branch_metric(branch: &Branch, llrs: &[Word]) -> Word {
    let agreement = |bit: usize, llr: Word| if bit == 0 { llr } else { -llr };
    branch.output.iter().zip(llrs).map(|(&bit, &llr)| agreement(bit, llr).min(Word::ZERO)).sum()
}

/// The most negative word stands for a state that no path reaches.
#[inline]
fn probe_metrics(name: &str, metrics: &[Metric], quantizer: &mut Quantizer) {
    let format = quantizer.formats[Signal::Metric];
    let unreached = || -format.largest() - format.word(1);
    quantizer.probe(name, metrics.iter().map(|metric| metric.unwrap_or_else(unreached)));
}

/// Subtracts state 0's metric from all, and gives it.
#[inline]
fn normalise(metrics: &mut [Metric], quantizer: &mut Quantizer) -> Word {
    let offset = metrics[0].expect("the all-zero codeword passes through state 0");
    for metric in metrics.iter_mut().flatten() {
        *metric = quantizer.real(Signal::Metric, (*metric - offset).into());
    }
    offset
}
