//! Which OFDM symbol is a frame's first, by the evidence of the frames so far.
//!
//! A wrong start can hold a codeword too: if the payload is mostly zeros, or if the interleaver treats
//! every symbol alike. So a start is believed only when it beats every other.

use super::shifts::Shifts;

/// A start wins when the log-likelihood of each other one is this much lower.
const WINNING_LEAD: f64 = 12.0;
/// The lead is capped, so that one frame of evidence can still unseat the winner.
const MOST_LEAD: f64 = 16.0;
/// Enough to make the leader the last.
const RULED_OUT: f64 = -2.0 * MOST_LEAD;
/// Silence just before a frame, or just after it, counts for this. It takes both to win, since a dropout
/// looks like either.
const SILENCE: f64 = 7.0;
/// In a scrambled payload's codeword, the rarer bit value has at least this share.
const LEAST_BALANCE: f64 = 0.35;
/// The trellis weighs no more starts than this.
const MOST_SCORED: usize = 128;

/// Which symbols in and around a frame hold only noise.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Silence {
    /// Any of its own.
    pub inside: bool,
    pub before: bool,
    pub after: bool,
}

/// The log-likelihood, less the best one's, that frames begin at each symbol of the frame in hand.
#[derive(Debug, Clone)]
pub(super) struct Starts(Vec<f64>);

impl Starts {
    pub fn unknown(symbols: usize) -> Self {
        Self(vec![0.0; symbols])
    }

    /// The frame in hand is one.
    pub fn certain(symbols: usize) -> Self {
        Self((0..symbols).map(|symbol| if symbol == 0 { 0.0 } else { -MOST_LEAD }).collect())
    }

    /// The symbol that beats every other, if one does.
    pub fn winner(&self) -> Option<usize> {
        let mut close = (0..self.0.len()).filter(|&symbol| self.0[symbol] > -WINNING_LEAD);
        close.next().filter(|_| close.next().is_none())
    }

    /// The same evidence, for a frame that is taken `symbols` symbols later.
    pub fn symbols_on(&self, symbols: isize) -> Self {
        let mut scores = self.0.clone();
        scores.rotate_left(symbols.rem_euclid(self.0.len() as isize) as usize);
        Self(scores)
    }

    /// Adds the evidence of a frame whose LLRs are `sent`, the quickest tests first. Says whether the start
    /// is now known, or more frames like this one would tell it.
    pub fn weigh(&mut self, shifts: &mut Shifts, sent: &[f64], silence: Silence) -> bool {
        let passed = shifts.pass_the_checks(sent);
        let rivals: Vec<_> = (0..passed.len()).filter(|&symbol| passed[symbol]).collect();
        self.add(|symbol| if passed[symbol] { 0.0 } else { RULED_OUT });
        if rivals.len() == 1 {
            return true;
        }

        // The termination test is valid only if a wrong start seldom passes it, and the true start surely
        // does.
        let tails_tell = !silence.inside && is_scrambled(sent) && shifts.fit(sent, rivals[0]).is_good;
        if tails_tell {
            self.add(|symbol| if passed[symbol] { -shifts.tail_cost(sent, symbol) } else { RULED_OUT });
        }
        // Two dropouts can lie a frame apart, but the encoder is seldom in state 0 at both.
        if !silence.inside && shifts.tail_cost(sent, 0) < SILENCE / 2.0 {
            let edges = SILENCE * (f64::from(silence.before) + f64::from(silence.after));
            self.add(|symbol| if symbol == 0 { edges } else { 0.0 });
        }
        // Without the tails, nothing else would challenge an earlier frame's winner.
        if (self.winner().is_none() || !tails_tell) && rivals.len() <= MOST_SCORED {
            self.weigh_by_the_trellis(shifts, sent, &rivals);
        }
        tails_tell || self.winner().is_some()
    }

    /// If no start fits well, the scores differ by chance, so the margin grows with the shortfall.
    fn weigh_by_the_trellis(&mut self, shifts: &mut Shifts, sent: &[f64], rivals: &[usize]) {
        let mut scores = vec![f64::MIN; self.0.len()];
        let mut least = f64::MIN;
        for &symbol in rivals {
            let fit = shifts.fit(sent, symbol);
            scores[symbol] = fit.score;
            least = least.max(fit.score - fit.shortfall / 2.0 - WINNING_LEAD - shifts.seam_cost());
        }
        self.add(|symbol| if scores[symbol] < least { RULED_OUT } else { 0.0 });
    }

    fn add(&mut self, evidence: impl Fn(usize) -> f64) {
        self.0.iter_mut().enumerate().for_each(|(symbol, score)| *score += evidence(symbol));
        let best = self.0.iter().copied().fold(f64::MIN, f64::max);
        self.0.iter_mut().for_each(|score| *score = (*score - best).max(-MOST_LEAD));
    }
}

/// Whether these LLRs favour about as many ones as zeros.
pub(super) fn is_scrambled(llrs: &[f64]) -> bool {
    let ones = llrs.iter().filter(|&&llr| llr < 0.0).count() as f64 / llrs.len() as f64;
    ones.min(1.0 - ones) > LEAST_BALANCE
}
