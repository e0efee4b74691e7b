//! Tests each OFDM symbol as the frame's first, from one frame's LLRs.
//!
//! Shift d rotates the N symbols cyclically, to begin at symbol d. If a frame really begins there, every bit
//! of the two frames involved lands in its right place. So the true start's shift looks at least as much like
//! a codeword as any other.

use std::f64::consts::LN_2;

use crate::air::{Code, Constellation, Interleaver, LinkConfig, ParityChecks};
use crate::blocks::lock::float::{MOST_SCORED_LLR, Trellis};
use crate::number::decay;

/// A longer codeword has only this many of its parity checks weighed, evenly spread.
const MOST_CHECKS: usize = 8192;
/// An LLR of this size counts as certain in a parity check.
const SURE_LLR: f64 = 3.0;
/// The checks tell two shifts apart when their sums differ by this many standard deviations.
const LEAST_DEVIATIONS: f32 = 5.0;
/// No LLR counts for more than this in the tail's test.
const MOST_TAIL_LLR: f64 = 10.0;
/// Noise often costs a correct termination this much, so it is subtracted.
const TAIL_ALLOWANCE: f64 = 3.0;
/// Shifts are weighed this many at a time, which vectorises.
const LANES: usize = 16;

#[derive(Debug, Clone, Copy)]
pub(super) struct Fit {
    /// The log-likelihood ratio of a codeword to random bits.
    pub score: f64,
    /// How much lower that is than the LLRs' own noise would make it.
    pub shortfall: f64,
    /// Whether chance explains the shortfall.
    pub is_good: bool,
}

pub(super) struct Shifts {
    code: Code,
    symbols: usize,
    bits_in_a_symbol: usize,
    /// Whether a channel estimate that inverts every bit gives a codeword too.
    may_be_inverted: bool,
    /// Where each coded bit is sent. One that is not lies beyond them all.
    places: Vec<u32>,
    /// Each check's bits in turn, as their places in `soft` under shift 0.
    checks: Vec<u32>,
    check_weight: usize,
    /// The bits that a codeword's first `memory` steps can send, and those that its tail can.
    heads: Vec<Vec<u8>>,
    tails: Vec<Vec<u8>>,
    trellis: Trellis,
    /// A row for each bit of a symbol, from -1 to 1, with the frame's symbols twice over.
    soft: Vec<f32>,
}

impl Shifts {
    pub fn new(link: &LinkConfig) -> Self {
        let (code, symbols) = (link.code, link.symbols);
        let bits_in_a_symbol = link.transmitted_bits() / symbols;
        let places = Interleaver::new(link).inverse;
        let in_soft = |coded_bit: usize| {
            let place = places[coded_bit] as usize;
            (place % bits_in_a_symbol * 2 * symbols + place / bits_in_a_symbol) as u32
        };
        let all = ParityChecks::of(link);
        let count = all.count.min(MOST_CHECKS);
        let first_bits = (0..count).map(|index| all.period * (index * all.count / count));
        let checks =
            first_bits.flat_map(|first| all.bits.iter().map(move |bit| first + bit)).map(in_soft).collect();
        Self {
            code,
            symbols,
            bits_in_a_symbol,
            may_be_inverted: code.is_transparent()
                && Constellation::new(link).modulation.half_turn_inverts_every_bit(),
            checks,
            check_weight: all.bits.len(),
            heads: (0..code.states()).map(|inputs| code.path_bits(0, inputs)).collect(),
            tails: (0..code.states()).map(|state| code.path_bits(state, 0)).collect(),
            places,
            trellis: Trellis::new(code),
            soft: vec![0.0; 2 * link.transmitted_bits() + LANES],
        }
    }

    /// Whether each shift may be the true one, by the code's parity checks. `sent` has a frame's LLRs.
    pub fn pass_the_checks(&mut self, sent: &[f64]) -> Vec<bool> {
        for (symbol, llrs) in sent.chunks(self.bits_in_a_symbol).enumerate() {
            for (row, llr) in self.soft.chunks_exact_mut(2 * self.symbols).zip(llrs) {
                let value = (llr / SURE_LLR).clamp(-1.0, 1.0) as f32;
                (row[symbol], row[symbol + self.symbols]) = (value, value);
            }
        }
        let mut leads = self.leads_over(0);
        let best = (0..self.symbols).max_by(|&a, &b| leads[a].total_cmp(&leads[b])).unwrap_or(0);
        if leads[best] > LEAST_DEVIATIONS {
            leads = self.leads_over(best);
        }
        leads.iter().map(|&lead| lead > -LEAST_DEVIATIONS).collect()
    }

    /// How much better each shift meets the checks than this one does, in standard deviations.
    fn leads_over(&self, reference: usize) -> Vec<f32> {
        let checks = || self.checks.chunks_exact(self.check_weight);
        let value = |check: &[u32]| check.iter().map(|&bit| self.soft[bit as usize + reference]).product();
        let references: Vec<f32> = checks().map(value).collect();
        let mut leads = Vec::new();
        for first in (0..self.symbols).step_by(LANES) {
            let (mut sums, mut squares) = ([0.0; LANES], [f32::MIN_POSITIVE; LANES]);
            for (check, reference) in checks().zip(&references) {
                let mut values = [1.0; LANES];
                for &bit in check {
                    let row = &self.soft[bit as usize + first..][..LANES];
                    values.iter_mut().zip(row).for_each(|(value, factor)| *value *= factor);
                }
                for ((sum, square), value) in sums.iter_mut().zip(&mut squares).zip(values) {
                    *sum += value - reference;
                    *square += (value - reference) * (value - reference);
                }
            }
            leads.extend(sums.iter().zip(squares).map(|(sum, square)| sum / square.sqrt()));
        }
        leads.truncate(self.symbols);
        leads
    }

    /// How well a codeword explains the LLRs under this shift, whatever its two ends hold. It is slower than
    /// the checks, and tells more at a low SNR.
    pub fn fit(&mut self, sent: &[f64], shift: usize) -> Fit {
        let mut llrs: Vec<_> =
            (0..self.places.len()).map(|coded_bit| self.llr(sent, shift, coded_bit)).collect();
        let end = 2 * self.code.memory();
        llrs[..end].fill(0.0);
        llrs[self.places.len() - end..].fill(0.0);
        let score = self.trellis.score(&llrs);

        // The mean and the variance of the true codeword's own share of that score.
        let mut expected = (llrs.len() / 2 + self.code.memory()) as f64 * LN_2;
        let mut variance = 0.0f64;
        for size in llrs.iter().map(|llr| llr.abs().min(MOST_SCORED_LLR)) {
            let odds = decay(size);
            let wrong = odds / (1.0 + odds);
            expected -= libm::log1p(odds) + wrong * size;
            variance += wrong * (1.0 - wrong) * size * size;
        }
        let tolerance = f64::from(LEAST_DEVIATIONS) * variance.sqrt() + self.seam_cost();
        Fit { score, shortfall: (expected - score).max(0.0), is_good: expected - score < tolerance }
    }

    /// A shift joins the frame's last symbol to its first. The jump in the encoder's state there can cost
    /// even the true start this much of its score.
    pub fn seam_cost(&self) -> f64 {
        MOST_SCORED_LLR * (2.0 + self.code.memory() as f64 / 2.0)
    }

    /// The sum of the |LLR|s that must be wrong if, under this shift, the encoder begins and ends in state 0.
    pub fn tail_cost(&self, sent: &[f64], shift: usize) -> f64 {
        let length = 2 * self.code.memory();
        let llrs_from = |first: usize| -> Vec<_> {
            (first..first + length).map(|coded_bit| self.llr(sent, shift, coded_bit)).collect()
        };
        let (head, tail) = (llrs_from(0), llrs_from(self.places.len() - length));
        let least_cost = |llrs: &[f64], paths: &[Vec<u8>], sign: f64| {
            let against = |(&bit, llr): (&u8, &f64)| if bit == 1 { sign * llr } else { -sign * llr };
            let cost = |bits: &Vec<u8>| -> f64 {
                bits.iter().zip(llrs).map(against).map(|own| own.clamp(0.0, MOST_TAIL_LLR)).sum()
            };
            paths.iter().map(cost).fold(f64::MAX, f64::min)
        };
        let cost = |sign: f64| least_cost(&head, &self.heads, sign) + least_cost(&tail, &self.tails, sign);
        let cost = if self.may_be_inverted { cost(1.0).min(cost(-1.0)) } else { cost(1.0) };
        (cost - TAIL_ALLOWANCE).max(0.0)
    }

    fn llr(&self, sent: &[f64], shift: usize, coded_bit: usize) -> f64 {
        let place = self.places[coded_bit] as usize;
        if place < sent.len() { sent[(place + shift * self.bits_in_a_symbol) % sent.len()] } else { 0.0 }
    }
}
