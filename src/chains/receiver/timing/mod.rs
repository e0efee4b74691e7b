//! How many cycles the reference RTL takes for a frame. It simulates the RTL's schedule a job at a time: each of the
//! estimator's workers takes the oldest frame that is ready for it.

mod decoder;
mod jobs;

use crate::blocks::common::cost::Design;
use crate::blocks::estimator::cost::{GradientCycles, Latencies};
use crate::blocks::{demod, level};
use crate::config::Settings;
use decoder::Decoder;
use jobs::{Job, Worker};

/// The rate is that of their middle half, as in the plain bench.
const FRAMES: usize = 48;
const CUT_PASSES: i64 = 3;
/// From a frame's request to its worker's first cycle, and from a job's result to the next request.
const GRANT: i64 = 2;
const DONE: i64 = 1;
/// What it adds that gradient steps keep a job until its last result.
const KEPT: i64 = 2;

/// On average, with frames back to back, each with the longest search by segment and every retry.
pub(crate) fn frame_cycles(settings: &Settings) -> i64 {
    let design = Design::of(settings);
    let ends = Simulation::new(&design).frame_ends();
    let (first, count) = (FRAMES / 4 - 1, FRAMES / 2);
    (ends[first + count] - ends[first]) / count as i64
}

#[derive(Debug, Clone, Copy, Default)]
struct Frame {
    next_job: usize,
    ready: i64,
    /// When the last subcarrier of its H is written.
    settled: i64,
    last_bit: i64,
}

struct Simulation<'a> {
    design: &'a Design<'a>,
    latency: Latencies,
    gradient: Option<GradientCycles>,
    decoder: Decoder<'a>,
    jobs: Vec<Job>,
    /// Oldest first.
    in_flight: Vec<Frame>,
    workers_free: [i64; 3],
    /// When the cuts are free, unless a frame holds them.
    cuts_free: Option<i64>,
    /// When the projection is through with its multipliers.
    projected: i64,
    /// When the newest frame had left the demodulator, was whole in the estimator, and had left the acquisition.
    demodulated: i64,
    stored: i64,
    acquired: i64,
    retired: Vec<i64>,
}

impl<'a> Simulation<'a> {
    fn new(design: &'a Design) -> Self {
        Self {
            design,
            latency: Latencies::of(design),
            gradient: GradientCycles::of(design),
            decoder: Decoder::new(design),
            jobs: Job::all(design.settings),
            in_flight: Vec::new(),
            workers_free: [0; 3],
            cuts_free: Some(0),
            projected: 0,
            demodulated: 0,
            stored: 0,
            acquired: 0,
            retired: Vec::new(),
        }
    }

    /// When each frame's last bit leaves.
    fn frame_ends(mut self) -> Vec<i64> {
        let mut ends = Vec::new();
        (0..self.design.frames).for_each(|_| self.admit());
        while let Some((start, place)) = self.next_start() {
            let mut frame = self.in_flight[place];
            let job = self.jobs[frame.next_job];
            let selected = self.decoder.selected();
            self.work(job, start, &mut frame);
            if job != Job::Select {
                self.put_off_the_search(selected);
            }
            frame.next_job += 1;
            self.in_flight[place] = frame;
            if job == Job::Report {
                self.in_flight.remove(place);
                self.retired.push(frame.ready);
                ends.push(frame.last_bit);
                self.admit();
            }
        }
        ends
    }

    /// A decode may have taken the trellis first, from the search that was to answer at `selected`.
    fn put_off_the_search(&mut self, selected: i64) {
        let waits =
            |frame: &&mut Frame| self.jobs[frame.next_job] == Job::Rotate && frame.ready == selected + DONE;
        if let Some(frame) = self.in_flight.iter_mut().find(waits) {
            frame.ready = self.decoder.selected() + DONE;
        }
    }

    /// The earliest that any job can start, and whose it is. The oldest frame wins a tie.
    fn next_start(&self) -> Option<(i64, usize)> {
        let start = |(place, frame): (usize, &Frame)| {
            let job = self.jobs[frame.next_job];
            let cuts_free = if job == Job::Cut { self.cuts_free? } else { 0 };
            let earliest = frame.ready.max(cuts_free).max(self.workers_free[job.worker() as usize]);
            Some((self.with_multipliers(job, earliest)?, place))
        };
        self.in_flight.iter().enumerate().filter_map(start).min()
    }

    /// When a job has any shared multipliers that it needs. `None` if it must wait for a walk that has not begun.
    fn with_multipliers(&self, job: Job, earliest: i64) -> Option<i64> {
        let walks_first = |start| {
            self.in_flight.iter().any(|frame| self.jobs[frame.next_job] == Job::Walk && frame.ready <= start)
        };
        match job {
            Job::Walk if self.design.shares_multipliers => Some(earliest.max(self.projected)),
            Job::Iterate | Job::Rotate if self.design.shares_multipliers => {
                Some(earliest.max(self.workers_free[Worker::Walker as usize]))
                    .filter(|&start| !walks_first(start))
            }
            _ => Some(earliest),
        }
    }

    /// Brings in the next frame. It needs a buffer for Y, of which there is one more than there are slots.
    fn admit(&mut self) {
        let number = self.retired.len() + self.in_flight.len();
        if number == FRAMES {
            return;
        }
        let Design { cells, frames, symbols, .. } = *self.design;
        let retired = |back: i64| number.checked_sub(back as usize).map_or(0, |frame| self.retired[frame]);
        let buffer_free = retired(frames + 1).max(self.acquired);
        let symbol_cycles = demod::cost::symbol_cycles(self.design);
        let period = symbols * symbol_cycles;
        if self.design.settings.has_level() {
            // The AGC buffers a whole frame, and takes the next while it gives that one.
            self.demodulated = self.demodulated.max(self.stored - cells) + period;
            self.stored = (self.demodulated + level::cost::LATENCY).max(buffer_free) + cells;
        } else {
            // Each FFT unit has a symbol ready by then.
            let head_start = self.design.fft_units.min(symbols) * (symbol_cycles - self.design.used);
            self.stored = self.stored.max(buffer_free - head_start) + period;
        }
        if let Some(cycles) = self.gradient.as_ref().and_then(|gradient| gradient.acquisition) {
            self.acquired = self.stored + cycles;
        }
        let ready = self.stored.max(self.acquired).max(retired(frames));
        self.in_flight.push(Frame { ready, ..Frame::default() });
    }

    fn work(&mut self, job: Job, granted: i64, frame: &mut Frame) {
        let (design, latency) = (self.design, &self.latency);
        let start = granted + GRANT;
        let (used, rows, groups) = (design.used, design.rows(), design.tap_groups());
        // A reading in the order sent cannot overtake the projection.
        let first_read = start.max(frame.settled - used);
        let kept_for = |cycles: i64| (start + cycles, start + cycles);

        let (end, answered) = match (job, &self.gradient) {
            (Job::Adopt, Some(gradient)) => kept_for(gradient.adopt),
            (Job::Measure, Some(gradient)) => kept_for(gradient.measure),
            (Job::Start, Some(gradient)) => kept_for(gradient.start),
            (Job::PerSubcarrier, Some(gradient)) => kept_for(gradient.per_subcarrier),
            (Job::Adopt | Job::Measure, None) => unreachable!("only gradient steps have these jobs"),
            (Job::Start | Job::PerSubcarrier, None) => {
                let visits = if job == Job::Start && design.walks > 0 { 2 } else { 1 };
                let end = start + visits * used * rows;
                (end, end + latency.mean)
            }
            (Job::Iterate | Job::Rotate, gradient) => {
                let end = start + used * rows.max(groups);
                let last_read = end - rows.max(groups) + rows;
                let first_written = last_read + latency.mean + latency.projection;
                frame.settled = first_written + used * groups;
                self.projected = frame.settled;
                match gradient {
                    Some(gradient) => {
                        kept_for(first_written.max(last_read + gradient.symbols) + KEPT - start)
                    }
                    None => (end, first_written),
                }
            }
            (Job::Walk, _) => kept_for(latency.walk),
            (Job::Cut, _) => (first_read + CUT_PASSES * used, first_read + CUT_PASSES * used + latency.fetch),
            (Job::Report, _) => (start + used, start + used + latency.fetch),
            (Job::Select, _) => self.decoder.select(first_read),
            (Job::Decode, _) => self.decoder.feed_back(first_read),
            (Job::Final, _) => {
                let (end, answered);
                (end, answered, frame.last_bit) = self.decoder.finish(first_read);
                (end, answered)
            }
            (Job::LockPass, _) => self.decoder.judge(first_read),
        };
        match job {
            Job::Cut => self.cuts_free = None,
            Job::Rotate => self.cuts_free = Some(end),
            _ => {}
        }
        self.workers_free[job.worker() as usize] = end;
        frame.ready = answered + DONE;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_design_beats_its_busiest_part_and_more_frames_come_near_it() {
        // The emitter makes five passes over the 2560 cells.
        let emitter = 5 * 2560;
        let fast = "hardware.lanes=10 hardware.tap_lanes=3 hardware.trellises=4 hardware.fft_units=2";
        let cycles = [1, 2, 4, 8]
            .map(|frames| frame_cycles(&Settings::of(&format!("{fast} hardware.frames={frames}"))));
        assert!(cycles.is_sorted_by(|fewer, more| fewer > more), "{cycles:?}");
        assert!((emitter..emitter * 11 / 10).contains(&cycles[3]), "{cycles:?}");
    }

    fn packet_cycles(keys: &str) -> i64 {
        let common =
            "link.framing=packet link.subcarriers=64 link.symbols=5 receiver.retries=0 hardware.frames=4";
        frame_cycles(&Settings::of(&format!("{common} {keys}")))
    }

    #[test]
    fn each_search_waits_until_the_sums_of_the_one_before_are_cleared() {
        let keys = "link.order=8 link.used_subcarriers=12 receiver.segments=5 hardware.check_lanes=16";
        let hypotheses = 8_i64.pow(5);
        assert!(packet_cycles(keys) > 2 * hypotheses);
    }

    #[test]
    fn decodes_use_a_shared_trellis_while_a_search_scores_its_checks() {
        let keys =
            "link.generators=133,171 receiver.segments=5 receiver.turbo_iterations=3 hardware.check_lanes=1";
        let [own, shared] =
            [false, true].map(|shares| packet_cycles(&format!("{keys} hardware.shared_trellis={shares}")));
        assert!(shared < own * 101 / 100, "{own} {shared}");
    }
}
