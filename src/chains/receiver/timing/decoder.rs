//! When a pass of cells gets through the decoder's memories. Every stage takes passes in order, so each one's
//! times follow from those of the passes before.

use crate::blocks::common::cost::{Design, groups_of, index_bits};
use crate::blocks::estimator::cost::Latencies;
use crate::blocks::phase_select::cost::CheckSearch;
use crate::blocks::{bcjr, demapper};

/// From a permutation's or a reversal's read to the next stage.
const READ: i64 = 7;
/// From a packet's last step to its first evidence, and from the last evidence to the estimator.
const EVIDENCE: i64 = 5;
const DECISION: i64 = 9;
/// The lock takes this many cycles a beat.
const LOCK_BEAT: i64 = 3;
/// Between the replays of two windows of forward metrics.
const WINDOW_GAP: i64 = 3;
/// From a decode's last bit to the estimator's word of its CRC.
const CRC: i64 = 3;

/// A memory of one or two packets, each of which is written whole and then read.
struct Buffers {
    /// When each is free, the next to be written first.
    free: Vec<i64>,
    last_read: i64,
}

impl Buffers {
    fn new(count: i64) -> Self {
        Self { free: vec![0; count as usize], last_read: 0 }
    }

    fn can_write(&self) -> i64 {
        self.free[0]
    }

    /// Reads the packet that was written last, and gives the end of that.
    fn read(&mut self, earliest: i64, words: i64) -> i64 {
        self.last_read = self.last_read.max(earliest) + words;
        self.free[0] = self.last_read;
        self.free.rotate_left(1);
        self.last_read
    }
}

/// The search's use of the decoder's trellis. A decode that is ready before the `request` goes first.
#[derive(Clone, Copy)]
struct Loan {
    request: i64,
    cycles: i64,
}

/// The methods take the earliest start of a pass. They give when the emitter is through with it, and when
/// the frame can go on.
pub(super) struct Decoder<'a> {
    design: &'a Design<'a>,
    fetch_latency: i64,
    demap_latency: i64,
    backward_latency: i64,
    deinterleaver: Buffers,
    bcjr: Buffers,
    reversal: Buffers,
    interleaver: Buffers,
    checks: Option<CheckSearch>,
    /// When the sums of the checks have been cleared.
    sums_free: i64,
    selector_free: i64,
    /// Leaves out the `loan`.
    forward_free: i64,
    /// That of the last search, while a decode may yet come before it.
    loan: Option<Loan>,
    lock_free: i64,
}

impl<'a> Decoder<'a> {
    pub fn new(design: &'a Design) -> Self {
        let buffers = || Buffers::new(design.decoder_buffers());
        Self {
            design,
            fetch_latency: Latencies::of(design).fetch,
            demap_latency: demapper::cost::latency(design),
            backward_latency: bcjr::cost::backward_latency(design),
            deinterleaver: Buffers::new(2),
            bcjr: buffers(),
            reversal: buffers(),
            interleaver: buffers(),
            checks: CheckSearch::of(design),
            sums_free: 0,
            selector_free: 0,
            forward_free: 0,
            loan: None,
            lock_free: 0,
        }
    }

    /// The end of the emitter's part in the next pass.
    fn emitted(&self, start: i64) -> i64 {
        start.max(self.deinterleaver.can_write() - self.demap_latency) + self.design.cells
    }

    /// Gives the end of the emitter's part, and when the last LLR reaches a sink. That is free from `sink_free`,
    /// and takes `cycles` for a packet.
    fn pass(&mut self, start: i64, sink_free: i64, cycles: i64) -> (i64, i64) {
        let emitted = self.emitted(start);
        let earliest = (emitted + self.demap_latency).max(sink_free - READ);
        (emitted, self.deinterleaver.read(earliest, cycles) + READ)
    }

    pub fn select(&mut self, start: i64) -> (i64, i64) {
        let design = self.design;
        let Design { ambiguities, segments, steps, trellises, .. } = *design;
        // A search stores the LLRs. For the whole band, the trellises take them as they come.
        let is_stored = segments > 1 || self.checks.is_some();
        self.grant_the_loan();
        let mut emitted = start;
        for _ in 0..design.demapped() / design.rotations() {
            let taken;
            if is_stored {
                (emitted, self.selector_free) = self.pass(emitted, self.selector_free, steps);
            } else {
                (emitted, taken) = self.pass(emitted, self.trellises_free(), design.recursion());
                self.selector_free = taken + EVIDENCE + trellises;
                self.forward_free =
                    if design.shares_trellis { self.selector_free } else { self.forward_free };
            }
        }

        let pass = design.recursion() + 10 + EVIDENCE + trellises;
        if let Some(checks) = &self.checks {
            self.selector_free = self.selector_free.max(self.sums_free) + checks.scoring_cycles(design);
            self.sums_free = self.selector_free + checks.clearing_cycles();
            self.weigh_for(design.settings.candidates() as i64 / trellises * pass);
        } else if is_stored {
            let trials = segments * (segments - 1);
            self.weigh_for(trials * (ambiguities * ambiguities / trellises * pass + 3));
        }
        (emitted, self.selected())
    }

    /// When the last search answers. A later decode may put that off.
    pub fn selected(&self) -> i64 {
        self.selector_free + DECISION
    }

    /// When phase selection can begin a recursion.
    fn trellises_free(&self) -> i64 {
        self.selector_free.max(if self.design.shares_trellis { self.forward_free } else { 0 })
    }

    fn weigh_for(&mut self, cycles: i64) {
        self.loan = self.design.shares_trellis.then_some(Loan { request: self.selector_free, cycles });
        self.selector_free = self.trellises_free() + cycles;
    }

    fn grant_the_loan(&mut self) {
        if self.loan.take().is_some() {
            self.forward_free = self.selector_free;
        }
    }

    fn use_trellis_until(&mut self, end: i64) {
        self.forward_free = end;
        if let Some(Loan { request, cycles }) = self.loan {
            self.selector_free = request.max(end) + cycles;
        }
    }

    /// Gives the end of the emitter's part, and when the last result has left the backward recursion.
    fn decode(&mut self, start: i64, is_final: bool, sink_free: i64) -> (i64, i64) {
        let design = self.design;
        let judges = is_final && design.settings.has_lock() && !design.settings.has_lock_pass();
        let lock_free = if judges { self.lock_has_room() } else { 0 };
        let free = self.bcjr.can_write().max(self.forward_free).max(lock_free);
        let first_llr = (self.emitted(start) + self.demap_latency).max(self.deinterleaver.last_read) + READ;
        if self.loan.is_some_and(|loan| loan.request <= first_llr.max(free)) {
            self.grant_the_loan();
        }
        let (emitted, taken) = self.pass(start, free.max(self.forward_free), design.recursion());
        if judges {
            self.score(taken, design.recursion());
        }

        let backward = self.backward_latency;
        let Some(window) = design.window else {
            self.use_trellis_until(taken);
            return (emitted, self.bcjr.read(taken.max(sink_free - backward), design.recursion()) + backward);
        };
        // The backward recursion is one window behind the replay of the forward one.
        let lag = window * design.step_beats + backward;
        let replay = design.recursion() + groups_of(design.steps, window) * WINDOW_GAP;
        let replayed = self.bcjr.read(taken.max(sink_free - lag), replay);
        self.use_trellis_until(replayed);
        (emitted, replayed + lag)
    }

    /// Gives when the last result is in natural order.
    fn reverse(&mut self, earliest: i64) -> i64 {
        self.reversal.read(earliest, self.design.steps) + READ
    }

    pub fn feed_back(&mut self, start: i64) -> (i64, i64) {
        let (reversal_free, interleaver_free) = (self.reversal.can_write(), self.interleaver.can_write());
        let (emitted, known);
        if self.design.is_from_blocks() {
            let results;
            (emitted, results) = self.decode(start, false, reversal_free);
            known = self.reverse(results.max(interleaver_free));
        } else if self.design.settings.has_packets() {
            // The priors wait for the CRC.
            let results;
            (emitted, results) = self.decode(start, false, reversal_free.max(interleaver_free));
            known = self.reverse(results) + CRC - READ;
        } else {
            (emitted, known) = self.decode(start, false, interleaver_free);
        }
        (emitted, self.interleaver.read(known, self.design.cells) + READ)
    }

    /// An attempt's last decode. Gives the time of its last bit too.
    pub fn finish(&mut self, start: i64) -> (i64, i64, i64) {
        let (emitted, results) = self.decode(start, true, self.reversal.can_write());
        let last_bit = self.reverse(results);
        let answered =
            if self.design.settings.has_packets() { last_bit + CRC } else { emitted + self.fetch_latency };
        (emitted, answered, last_bit)
    }

    /// The pass that only the lock takes.
    pub fn judge(&mut self, start: i64) -> (i64, i64) {
        let (emitted, taken) = self.pass(start, self.lock_has_room(), self.design.steps);
        self.score(taken, self.design.steps);
        (emitted, emitted + self.fetch_latency)
    }

    /// From when a packet fits in the lock's FIFO without waiting.
    fn lock_has_room(&self) -> i64 {
        let steps = self.design.steps;
        let spare = (1 << index_bits(steps + 8)) - steps;
        self.lock_free - LOCK_BEAT * self.design.step_beats * spare - steps
    }

    /// The LLRs came over `cycles`, until `taken`.
    fn score(&mut self, taken: i64, cycles: i64) {
        self.lock_free = self.lock_free.max(taken - cycles) + LOCK_BEAT * self.design.recursion() + READ;
    }
}
