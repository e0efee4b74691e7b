//! How many cycles the reference RTL takes for a frame. It simulates the RTL's schedule a job at a time: each of the
//! estimator's workers takes the oldest frame that is ready for it.

mod decoder;

use crate::blocks::common::cost::Design;
use crate::blocks::estimator::cost::Latencies;
use crate::blocks::estimator::walk::SUBCARRIER_ITERATIONS;
use crate::blocks::{demod, level};
use crate::config::Settings;
use decoder::Decoder;

/// The rate is that of their middle half, as in the plain bench.
const FRAMES: usize = 48;
const CUT_PASSES: i64 = 3;
/// From a frame's request to its worker's first cycle, and from a job's result to the next request.
const GRANT: i64 = 2;
const DONE: i64 = 1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Job {
    Start,
    PerSubcarrier,
    Walk,
    Iterate,
    /// The iteration after phase selection, which frees the cuts for the next frame.
    Rotate,
    Cut,
    Select,
    Decode,
    Final,
    LockPass,
    Report,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Worker {
    Sweeper,
    Walker,
    Emitter,
}

impl Job {
    fn worker(self) -> Worker {
        match self {
            Self::Start | Self::PerSubcarrier | Self::Iterate | Self::Rotate => Worker::Sweeper,
            Self::Walk => Worker::Walker,
            Self::Cut | Self::Select | Self::Decode | Self::Final | Self::LockPass | Self::Report => {
                Worker::Emitter
            }
        }
    }

    fn all(settings: &Settings) -> Vec<Self> {
        let receiver = &settings.receiver;
        let mut jobs = vec![Self::Start];
        if settings.walks() > 0 {
            jobs.extend([Self::PerSubcarrier; SUBCARRIER_ITERATIONS]);
            jobs.push(Self::Walk);
        }
        jobs.extend(vec![Self::Iterate; receiver.initial_iterations]);
        jobs.extend((receiver.segments > 1).then_some(Self::Cut));
        jobs.extend([Self::Select, Self::Rotate]);
        jobs.extend(vec![Self::Iterate; receiver.em_per_turbo - 1]);
        for _ in 1..receiver.turbo_iterations {
            jobs.push(Self::Decode);
            jobs.extend(vec![Self::Iterate; receiver.em_per_turbo]);
        }
        jobs.push(Self::Final);
        jobs.extend(settings.has_lock_pass().then_some(Self::LockPass));
        jobs.push(Self::Report);
        jobs
    }
}

/// On average, with frames back to back, each with the longest search by segment.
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
}

struct Simulation<'a> {
    design: &'a Design<'a>,
    latency: Latencies,
    decoder: Decoder<'a>,
    jobs: Vec<Job>,
    /// Oldest first.
    in_flight: Vec<Frame>,
    workers_free: [i64; 3],
    /// When the cuts are free, unless a frame holds them.
    cuts_free: Option<i64>,
    /// When the newest frame had left the demodulator, and when it was whole in the estimator.
    demodulated: i64,
    stored: i64,
    retired: Vec<i64>,
}

impl<'a> Simulation<'a> {
    fn new(design: &'a Design) -> Self {
        Self {
            design,
            latency: Latencies::of(design),
            decoder: Decoder::new(design),
            jobs: Job::all(design.settings),
            in_flight: Vec::new(),
            workers_free: [0; 3],
            cuts_free: Some(0),
            demodulated: 0,
            stored: 0,
            retired: Vec::new(),
        }
    }

    fn frame_ends(mut self) -> Vec<i64> {
        (0..self.design.frames).for_each(|_| self.admit());
        while let Some((start, place)) = self.next_start() {
            let mut frame = self.in_flight[place];
            let job = self.jobs[frame.next_job];
            self.work(job, start, &mut frame);
            frame.next_job += 1;
            self.in_flight[place] = frame;
            if job == Job::Report {
                self.in_flight.remove(place);
                self.retired.push(frame.ready);
                self.admit();
            }
        }
        self.decoder.frame_ends
    }

    /// The earliest that any job can start, and whose it is. The oldest frame wins a tie.
    fn next_start(&self) -> Option<(i64, usize)> {
        let start = |(place, frame): (usize, &Frame)| {
            let job = self.jobs[frame.next_job];
            let cuts_free = if job == Job::Cut { self.cuts_free? } else { 0 };
            Some((frame.ready.max(cuts_free).max(self.workers_free[job.worker() as usize]), place))
        };
        self.in_flight.iter().enumerate().filter_map(start).min()
    }

    /// Brings in the next frame. It needs a buffer for Y, of which there is one more than there are slots.
    fn admit(&mut self) {
        let number = self.retired.len() + self.in_flight.len();
        if number == FRAMES {
            return;
        }
        let Design { cells, frames, symbols, .. } = *self.design;
        let retired = |back: i64| number.checked_sub(back as usize).map_or(0, |frame| self.retired[frame]);
        let buffer_free = retired(frames + 1);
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
        self.in_flight.push(Frame { ready: self.stored.max(retired(frames)), ..Frame::default() });
    }

    fn work(&mut self, job: Job, granted: i64, frame: &mut Frame) {
        let (design, latency) = (self.design, &self.latency);
        let start = granted + GRANT;
        let (used, rows, groups) = (design.used, design.rows(), design.tap_groups());
        // A reading in the order sent cannot overtake the projection.
        let first_read = start.max(frame.settled - used);

        let (end, answered) = match job {
            Job::Start | Job::PerSubcarrier => {
                let visits = if job == Job::Start && design.walks > 0 { 2 } else { 1 };
                let end = start + visits * used * rows;
                (end, end + latency.mean)
            }
            Job::Iterate | Job::Rotate => {
                let end = start + used * rows.max(groups);
                let first_written = end - rows.max(groups) + rows + latency.mean + latency.projection;
                frame.settled = first_written + used * groups;
                (end, first_written)
            }
            Job::Walk => (start + latency.walk, start + latency.walk),
            Job::Cut => (first_read + CUT_PASSES * used, first_read + CUT_PASSES * used + latency.fetch),
            Job::Report => (start + used, start + used + latency.fetch),
            Job::Select => self.decoder.select(first_read),
            Job::Decode => self.decoder.feed_back(first_read),
            Job::Final => self.decoder.finish(first_read),
            Job::LockPass => self.decoder.judge(first_read),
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
}
