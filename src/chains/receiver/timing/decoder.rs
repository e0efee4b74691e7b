//! When a pass of cells gets through the decoder's memories. Every stage takes passes in order, so each one's
//! times follow from those of the passes before.

use crate::blocks::common::cost::{Design, index_bits};
use crate::blocks::estimator::cost::Latencies;
use crate::blocks::{bcjr, demapper};

/// From a permutation's or a reversal's read to the next stage.
const READ: i64 = 7;
/// From a packet's last step to its first evidence, and from the last evidence to the estimator.
const EVIDENCE: i64 = 5;
const DECISION: i64 = 9;
/// The lock takes this many cycles a step.
const LOCK_STEP: i64 = 3;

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
    selector_free: i64,
    lock_free: i64,
    /// When each frame's last bit leaves.
    pub frame_ends: Vec<i64>,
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
            selector_free: 0,
            lock_free: 0,
            frame_ends: Vec::new(),
        }
    }

    /// Gives the end of the emitter's part, and when the last LLR reaches a sink that is free from `sink_free`.
    fn pass(&mut self, start: i64, sink_free: i64) -> (i64, i64) {
        let emitted = start.max(self.deinterleaver.can_write() - self.demap_latency) + self.design.cells;
        let earliest = (emitted + self.demap_latency).max(sink_free - READ);
        (emitted, self.deinterleaver.read(earliest, self.design.steps) + READ)
    }

    pub fn select(&mut self, start: i64) -> (i64, i64) {
        let Design { ambiguities, segments, steps, trellises, .. } = *self.design;
        let weighing = if segments > 1 { 0 } else { EVIDENCE + trellises };
        let mut emitted = start;
        for _ in 0..ambiguities / self.design.rotations() {
            let taken;
            (emitted, taken) = self.pass(emitted, self.selector_free);
            self.selector_free = taken + weighing;
        }
        let trials = segments * (segments - 1);
        let pass = steps + 10 + EVIDENCE + trellises;
        self.selector_free += trials * (ambiguities * ambiguities / trellises * pass + 3);
        (emitted, self.selector_free + DECISION)
    }

    /// Gives the end of the emitter's part, and when the last result is in natural order, or in its memory.
    fn decode(&mut self, start: i64, is_final: bool) -> (i64, i64) {
        let Design { steps, settings, .. } = *self.design;
        let judges = is_final && settings.has_lock() && !settings.has_lock_pass();
        let lock_free = if judges { self.lock_has_room() } else { 0 };
        let (emitted, taken) = self.pass(start, self.bcjr.can_write().max(lock_free));
        if judges {
            self.score(taken);
        }

        let is_reversed = is_final || self.design.is_from_blocks();
        let sink_free = if is_reversed { self.reversal.can_write() } else { self.interleaver.can_write() };
        let backward = self.backward_latency;
        let results = self.bcjr.read(taken.max(sink_free - backward), steps) + backward;
        if !is_reversed {
            return (emitted, results);
        }
        let sink_free = if is_final { 0 } else { self.interleaver.can_write() };
        (emitted, self.reversal.read(results.max(sink_free), steps) + READ)
    }

    pub fn feed_back(&mut self, start: i64) -> (i64, i64) {
        let (emitted, written) = self.decode(start, false);
        (emitted, self.interleaver.read(written, self.design.cells) + READ)
    }

    pub fn finish(&mut self, start: i64) -> (i64, i64) {
        let (emitted, last_bit) = self.decode(start, true);
        self.frame_ends.push(last_bit);
        (emitted, emitted + self.fetch_latency)
    }

    /// The pass that only the lock takes.
    pub fn judge(&mut self, start: i64) -> (i64, i64) {
        let (emitted, taken) = self.pass(start, self.lock_has_room());
        self.score(taken);
        (emitted, emitted + self.fetch_latency)
    }

    /// From when a packet fits in the lock's FIFO without waiting.
    fn lock_has_room(&self) -> i64 {
        let steps = self.design.steps;
        let spare = (1 << index_bits(steps + 8)) - steps;
        self.lock_free - LOCK_STEP * spare - steps
    }

    fn score(&mut self, taken: i64) {
        self.lock_free = self.lock_free.max(taken - self.design.steps) + LOCK_STEP * self.design.steps + READ;
    }
}
