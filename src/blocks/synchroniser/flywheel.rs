//! Decides which peaks are worth a decode, and follows a stream from frame to frame. Both arithmetics share it.
//!
//! It counts only samples, peaks and guesses. So its guesses do not depend on the clock, or on when a verdict comes.

use std::collections::VecDeque;

use super::peaks::Edges;
use super::sizes::Sizes;
use crate::config::GUESSES_IN_FLIGHT;

/// A stream is searched again once so many of its frames in a row are known to have failed.
const MOST_MISSES: u8 = 3;

/// Why a frame may begin here.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The level rises at its start, or falls at its end.
    Edge,
    /// It follows the frame before.
    Predicted,
    /// Nothing shows where this stream's frames begin, so each symbol gets its turn.
    Search,
    /// The same frame as the guess before, with the second-best integer CFO.
    Rival,
}

/// A frame for the receiver to try.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Guess {
    pub start: u64,
    /// In subcarrier spacings.
    pub carrier_offset: f64,
    /// The samples are divided by 2 to this power.
    pub exponent: i32,
    pub reason: Reason,
}

/// The integer CFOs that leave least in the null subcarriers.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shifts {
    pub best: i32,
    /// The next best, if it is close.
    pub rival: Option<i32>,
}

/// A peak, in the terms that a guess needs.
#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate {
    pub start: u64,
    /// Of the CFO, from -0.5 to 0.5.
    pub fraction: f64,
    pub exponent: i32,
    pub edges: Edges,
}

/// A guess without its verdict.
#[derive(Debug, Clone, Copy)]
struct Pending {
    symbol: usize,
    carrier_offset: f64,
    /// Whether its verdict says anything of the present stream.
    is_current: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Flywheel {
    sizes: Sizes,
    /// In samples. It bounds the receiver's load, whatever is on the air.
    credit: usize,
    last_start: u64,
    /// Counts the peaks, modulo the symbols in a frame.
    symbol: usize,
    /// The `symbol` at which the next frame is expected, or which the search tries next.
    expected: Option<usize>,
    /// How many more of the expected frames may fail. With none, it searches.
    misses_left: u8,
    /// That of the stream's last good packet.
    confirmed_offset: Option<f64>,
    pending: VecDeque<Pending>,
    rival: Option<(Guess, bool)>,
}

impl Flywheel {
    pub(super) fn new(sizes: Sizes) -> Self {
        Self {
            sizes,
            credit: sizes.most_credit,
            last_start: 0,
            symbol: 0,
            expected: None,
            misses_left: 0,
            confirmed_offset: None,
            pending: VecDeque::new(),
            rival: None,
        }
    }

    /// Whether it can go on only after [`Self::take_verdict`].
    pub fn awaits_verdict(&self) -> bool {
        self.pending.len() == GUESSES_IN_FLIGHT
    }

    /// That of the oldest guess without one.
    pub fn take_verdict(&mut self, crc_ok: bool) {
        let Some(guess) = self.pending.pop_front().filter(|guess| guess.is_current) else { return };
        if crc_ok {
            (self.expected, self.misses_left) = (Some(guess.symbol), MOST_MISSES);
            self.confirmed_offset = Some(guess.carrier_offset);
        } else if self.expected == Some(guess.symbol) && self.misses_left > 0 {
            self.misses_left -= 1;
            self.confirmed_offset.take_if(|_| self.misses_left == 0);
        }
    }

    pub(super) fn rival_start(&self) -> Option<u64> {
        self.rival.map(|(guess, _)| guess.start)
    }

    /// The second guess at the last peak. It comes before the next peak.
    pub(super) fn take_rival(&mut self) -> Option<Guess> {
        self.rival.take().map(|(guess, is_current)| self.issue(guess, is_current))
    }

    /// `find_shifts` is asked only if the integer CFO is needed, and not known from the stream's earlier frames.
    pub(super) fn take_peak(
        &mut self,
        peak: Candidate,
        find_shifts: impl FnOnce() -> Shifts,
    ) -> Option<Guess> {
        self.count(peak.start);
        let Edges { rises, falls, is_steady } = peak.edges;
        let is_expected = self.expected == Some(self.symbol);
        // One edge is not enough if there is another inside, as when the noise itself steps between two bursts.
        let has_edge = (rises && falls) || ((rises || falls) && is_steady);
        let reason = match self.misses_left {
            _ if has_edge => Reason::Edge,
            1.. if is_expected => Reason::Predicted,
            0 if is_steady && (is_expected || self.expected.is_none()) => Reason::Search,
            _ => return None,
        };
        let known_offset = self.confirmed_offset.filter(|_| is_expected);
        let can_pay = self.pay_for(reason);
        self.predict(reason, peak.edges, can_pay);
        if !can_pay {
            return None;
        }

        let Candidate { start, fraction, exponent, .. } = peak;
        let size = self.sizes.fft_size as f64;
        let guess =
            |offset: f64, reason| Guess { start, carrier_offset: wrapped(offset, size), exponent, reason };
        if let Some(known) = known_offset {
            return Some(self.issue(guess(known + wrapped(fraction - known, 1.0), reason), !falls));
        }
        let Shifts { best, rival } = find_shifts();
        if let Some(rival) = rival.filter(|_| self.pay_for(reason)) {
            self.rival = Some((guess(fraction + f64::from(rival), Reason::Rival), !falls));
        }
        Some(self.issue(guess(fraction + f64::from(best), reason), !falls))
    }

    fn count(&mut self, start: u64) {
        // The RTL counts samples in 32 bits.
        let elapsed = (start - self.last_start) as u32 as usize;
        self.last_start = start;
        self.credit = self.sizes.most_credit.min(self.credit + elapsed);
        self.symbol = (self.symbol + 1) % self.sizes.symbols;
        if elapsed >= self.sizes.symbol_samples * 3 / 2 {
            self.end_the_stream();
        }
    }

    /// A search leaves one guess for a burst that may come next.
    fn pay_for(&mut self, reason: Reason) -> bool {
        let cost = self.sizes.guess_cost;
        let can_pay = self.credit >= if reason == Reason::Search { 2 * cost } else { cost };
        self.credit -= if can_pay { cost } else { 0 };
        can_pay
    }

    fn predict(&mut self, reason: Reason, Edges { rises, falls, .. }: Edges, is_guessed: bool) {
        if reason == Reason::Search {
            self.expected = Some((self.symbol + usize::from(is_guessed)) % self.sizes.symbols);
        } else if falls && (rises || self.expected == Some(self.symbol)) {
            self.end_the_stream();
        } else if falls {
            // Only the gain may have dropped. The frames go on, but a rising edge can take over.
            self.forget_verdicts();
        } else if reason == Reason::Edge && self.confirmed_offset.is_none() {
            self.forget_verdicts();
            (self.expected, self.misses_left) = (Some(self.symbol), MOST_MISSES);
        }
    }

    fn end_the_stream(&mut self) {
        (self.expected, self.misses_left) = (None, 0);
        self.forget_verdicts();
    }

    fn forget_verdicts(&mut self) {
        self.confirmed_offset = None;
        self.pending.iter_mut().for_each(|guess| guess.is_current = false);
    }

    fn issue(&mut self, guess: Guess, is_current: bool) -> Guess {
        self.pending.push_back(Pending {
            symbol: self.symbol,
            carrier_offset: guess.carrier_offset,
            is_current,
        });
        guess
    }
}

/// From -`period`/2 up to, and without, `period`/2.
fn wrapped(value: f64, period: f64) -> f64 {
    value - period * (value / period + 0.5).floor()
}
