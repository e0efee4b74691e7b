//! Finds one frame, by acquisition or by tracking from its neighbour.

mod by_decoding;
mod by_estimate;

use num_complex::Complex64;

use super::AlignedFrame;
use super::acquisition::{AcquisitionReceiver, normalise};
use super::buffer::Buffer;
use super::interference::{Band, Cleaned, Cleaner};
use super::offsets::integer_cfos;
use super::placement::Placement;
use super::prefix::{PrefixDetector, Run};
use super::shifts::Shifts;
use super::starts::{Silence, Starts, is_scrambled};
use super::tuner::{Offsets, Tuner, Tuning};
use crate::air::LinkConfig;
use crate::chains::receiver::{Spur, stands_out_of_the_data};
use crate::config::{Settings, Tracking};
use crate::number::mean_power;
use by_decoding::TrialReceivers;

/// The acquisition receiver widens the delay span by this much on each side, for the error of coarse timing.
/// Whole-sample taps have no such margin of their own.
const ROOM_BESIDE_TAPS: f64 = 2.0;
/// How far the timing may move from one frame to the next, beyond what the clock's estimate predicts.
const TRACKING_REACH: f64 = 0.5;
/// The loop gain of the clock offset's tracking.
const CLOCK_GAIN: f64 = 0.5;
/// The DC offset is the mean of about this many frames.
const DC_FRAMES: usize = 8;
/// No subcarrier is taken to have more than this times the mean power.
const STRONGEST_SUBCARRIER: f64 = 8.0;
/// An OFDM symbol is silent if it has less than this share of the signal's power above the noise.
const SILENT_SHARE: f64 = 0.25;
/// Amid a frame, it must also be this many standard deviations weaker than the others.
const GAP_DEVIATIONS: f64 = 5.0;
/// The search by segment is tried on at most this many pairs of a start and an integer CFO.
const MOST_SEARCHES: usize = 80;

/// A frame, and all that is needed to follow it to the next.
#[derive(Debug, Clone)]
pub(super) struct Track {
    pub tuning: Tuning,
    pub starts: Starts,
    /// Whether a frame without a codeword came since `starts` was last weighed. Frames may have moved there.
    pub is_broken: bool,
    channel: Vec<Complex64>,
    /// The samples' mean over the last `dc_frames` frames.
    dc_mean: Complex64,
    dc_frames: usize,
}

impl Track {
    fn new(tuning: Tuning, symbols: usize) -> Self {
        let starts = Starts::unknown(symbols);
        Self { tuning, starts, is_broken: false, channel: Vec::new(), dc_mean: Complex64::ZERO, dc_frames: 0 }
    }
}

/// What tells whether some cells hold a codeword.
enum Judge {
    Estimate(Box<AcquisitionReceiver>),
    Decoding(Box<TrialReceivers>),
}

/// What it learnt from cells that do.
struct Findings {
    residual: Offsets,
    /// At unit power.
    channel: Vec<Complex64>,
    passes_crc: bool,
}

/// N symbols that hold a codeword. They are a frame if `track.starts` says so.
pub(super) struct Detection {
    pub track: Track,
    pub frame: AlignedFrame,
    /// False where the start is ambiguous, and following this track would not settle it.
    pub is_promising: bool,
    passes_crc: bool,
}

/// How a search ended.
pub(super) enum Search {
    NoSymbols,
    NoFrame,
    Found(Box<Detection>),
}

pub(super) struct Finder {
    link: LinkConfig,
    tracking: Tracking,
    cleaner: Cleaner,
    detector: PrefixDetector,
    tuner: Tuner,
    judge: Judge,
    /// σ² of the cells last normalised, and the LLRs of those last examined, in the order sent.
    noise_variance: f64,
    sent: Vec<f64>,
    shifts: Shifts,
    placement: Placement,
    /// The acquisition receiver's span is the receiver's plus this on each side. A `Tuning` refers to the
    /// wider span.
    room: f64,
}

impl Finder {
    pub fn new(settings: &Settings) -> Self {
        let (link, placement) = (&settings.link, Placement::new(settings));
        let room = match settings.receiver.delay_span {
            Some(span) => (ROOM_BESIDE_TAPS - span / 2.0).max(0.0),
            None => ROOM_BESIDE_TAPS,
        };
        let decodes = settings.takes_gradient_steps() || link.irregular_key().is_some();
        // A trial has only the cyclic prefixes' timing to go by.
        let room = if decodes { room.max(placement.span / 6.0) } else { room };
        let span = placement.span + 2.0 * room;
        Self {
            link: link.clone(),
            tracking: settings.receiver.tracking,
            cleaner: Cleaner::new(link),
            detector: PrefixDetector::new(link),
            tuner: Tuner::new(link, span),
            judge: match decodes {
                true => Judge::Decoding(Box::new(TrialReceivers::new(settings, span))),
                false => Judge::Estimate(Box::new(AcquisitionReceiver::new(settings, span))),
            },
            noise_variance: 0.0,
            sent: Vec::new(),
            shifts: Shifts::new(link),
            placement,
            room,
        }
    }

    /// The time of the frame's first sample, as the receiver will see it.
    pub fn start(&self, tuning: Tuning) -> f64 {
        tuning.time_of(0.0, &self.link) + self.room
    }

    /// Whether the stream holds enough of the frame. Some of the first cyclic prefix may be missing.
    pub fn is_whole(&self, stream: &Buffer, tuning: Tuning) -> bool {
        let prefix = self.link.prefix as f64;
        let end = tuning.time_of(self.link.frame_samples() as f64, &self.link) + self.room;
        self.start(tuning) >= -(prefix / 2.0 + self.placement.span + 0.5)
            && end <= stream.end() as f64 + prefix / 4.0 + 1.0
    }

    /// How far beyond two frames a search may read, since its estimates move it by some symbols.
    pub fn slack(&self) -> f64 {
        4.0 * self.link.symbol_samples() as f64 + self.link.frame_samples() as f64 / 128.0
    }

    /// The predicted track, `symbols` OFDM symbols later.
    pub fn predict(&self, track: &Track, symbols: isize) -> Track {
        Track {
            tuning: track.tuning.symbols_on(symbols, &self.link),
            starts: track.starts.symbols_on(symbols),
            ..track.clone()
        }
    }

    /// The frame that begins within a frame's length from `time`.
    pub fn search(&mut self, stream: &Buffer, time: f64) -> Search {
        let frame = self.link.frame_samples();
        let times = time - self.slack()..time + 2.0 * frame as f64 + self.slack();
        let mut outcome = Search::NoSymbols;
        // With a large CFO, the filter takes the link itself for a neighbour.
        for band in [Band::Centred, Band::Anywhere] {
            let Cleaned { buffer, is_filtered, .. } = self.cleaner.clean(stream, times.clone(), band);
            if let Some(run) = self.detector.find(&buffer, time as i64, frame) {
                match self.acquire(stream, &buffer, run, time) {
                    Some(detection) => return Search::Found(Box::new(detection)),
                    None => outcome = Search::NoFrame,
                }
            }
            if !is_filtered {
                break;
            }
        }
        outcome
    }

    /// The frame that was predicted, if it is there.
    pub fn confirm(&mut self, stream: &Buffer, predicted: Track) -> Option<Detection> {
        self.refine(stream, predicted, TRACKING_REACH)
    }

    /// The predicted frame without the codeword test, if at least its cyclic prefixes are there.
    pub fn detect_without_codeword(&mut self, stream: &Buffer, predicted: &Track) -> Option<AlignedFrame> {
        let cleaned = self.clean_frame(stream, predicted.tuning);
        let starts = self.placement.span as usize + 1;
        self.detector.find(&cleaned.buffer, self.start(predicted.tuning).round() as i64, starts)?;
        if matches!(self.judge, Judge::Decoding(_)) {
            // The prefixes may be those of a later burst. The other links keep such a frame, as they always have.
            let (cells, _) = self.normalised_cells(&cleaned.buffer, predicted.tuning)?;
            if self.is_silent(&cells[..self.link.used_subcarriers()], 1.0) {
                return None;
            }
        }
        Some(self.cut_out(&cleaned, predicted))
    }

    /// The frame that begins within a frame's length from `time`, on the symbols of this run.
    fn acquire(&mut self, stream: &Buffer, buffer: &Buffer, run: Run, time: f64) -> Option<Detection> {
        let frame = self.link.frame_samples();
        let tuning = Tuning {
            centre: run.start as f64 + frame as f64 / 2.0 - self.middle_delay(),
            phase: 0.0,
            offsets: Offsets { carrier: run.carrier, clock: 0.0 },
            dc: buffer.mean(run.start, frame),
        };
        let grid = self.tuner.grid(buffer, tuning, 0..self.link.symbols as isize, 0.0);
        let cfos = integer_cfos(&self.link, &grid);
        // Some payloads and interleavers leave a poorer codeword at a wrong integer CFO too.
        let mut best: Option<(f64, Detection)> = None;
        for &cfo in &cfos {
            let mut tuning = tuning;
            tuning.offsets.carrier += cfo as f64;
            let track = match self.judge {
                Judge::Decoding(_) => self.decode_each_start(stream, buffer, tuning, run, time),
                Judge::Estimate(_) => (self.tune_blindly(buffer, tuning, run)).and_then(|tuned| {
                    self.find_first_symbol(stream, buffer, tuned, time, MOST_SEARCHES / cfos.len())
                }),
            };
            let found = track.and_then(|track| self.refine(stream, track, self.middle_delay()));
            let Some(detection) = found else { continue };
            let fit = self.shifts.fit(&self.sent, detection.track.starts.winner().unwrap_or(0));
            if detection.passes_crc || (fit.is_good && detection.is_promising) {
                return Some(detection);
            }
            if best.as_ref().is_none_or(|(score, _)| fit.score > *score) {
                best = Some((fit.score, detection));
            }
        }
        best.map(|(_, detection)| detection)
    }

    fn clean_frame(&mut self, stream: &Buffer, tuning: Tuning) -> Cleaned {
        let times = [0, self.link.frame_samples()].map(|sample| tuning.time_of(sample as f64, &self.link));
        // The timing may still move, and the symbols on both sides are tested for silence.
        let margin = 1.25 * self.link.symbol_samples() as f64 + self.middle_delay();
        self.cleaner.clean(stream, times[0] - margin..times[1] + margin, Band::At(tuning.offsets.carrier))
    }

    fn cut_out(&self, cleaned: &Cleaned, track: &Track) -> AlignedFrame {
        let Track { tuning, dc_frames, .. } = *track;
        let (size, carrier) = (self.link.fft_size as f64, tuning.offsets.carrier);
        let samples = self.tuner.aligned_samples(&cleaned.buffer, tuning, self.room);
        let cell_power = mean_power(&samples) * size / self.link.used_subcarriers() as f64;
        let from_the_carrier = |spur: &Spur| Spur {
            frequency: (spur.frequency - carrier + size / 2.0).rem_euclid(size) - size / 2.0,
            ..*spur
        };
        AlignedFrame {
            samples,
            first_sample: self.start(tuning).round() as u64,
            carrier_offset: carrier,
            dc_offset: self.stands_out(tuning.dc * size.sqrt(), cell_power, dc_frames).then_some(tuning.dc),
            ambiguous: track.starts.winner() != Some(0),
            spurs: cleaned.spurs.iter().map(from_the_carrier).collect(),
        }
    }

    /// The middle of the acquisition receiver's delay span.
    fn middle_delay(&self) -> f64 {
        self.placement.span / 2.0 + self.room
    }

    /// A frame's cells at unit signal power, and the gain that took them there.
    fn normalised_cells(&mut self, buffer: &Buffer, tuning: Tuning) -> Option<(Vec<Complex64>, f64)> {
        let mut cells = self.tuner.cells(buffer, tuning, 0..self.link.symbols as isize);
        let gain;
        (gain, self.noise_variance) = normalise(&self.link, self.tracking, &mut cells)?;
        if let Judge::Estimate(acquisition) = &mut self.judge {
            acquisition.take_noise_variance(self.noise_variance);
        }
        Some((cells, gain))
    }

    /// Checks that the frame holds a codeword, and refines all that is known of it.
    fn refine(&mut self, stream: &Buffer, mut track: Track, reach: f64) -> Option<Detection> {
        let cleaned = self.clean_frame(stream, track.tuning);
        let (cells, gain) = self.normalised_cells(&cleaned.buffer, track.tuning)?;
        let Findings { residual, channel, passes_crc } = match self.judge {
            Judge::Estimate(_) => self.examine_by_estimate(&cells, &mut track),
            Judge::Decoding(_) => self.examine_by_decoding(&cleaned.buffer, &cells, track.tuning),
        }?;
        let is_promising = if passes_crc {
            (track.starts, track.is_broken) = (Starts::certain(self.link.symbols), false);
            true
        } else {
            let mut silence = self.silence_around(stream, &cleaned.buffer, track.tuning, gain);
            silence.inside |= self.has_a_gap(&cells);
            self.weigh_starts(&mut track, silence)?
        };
        self.track_dc_offset(&cleaned.buffer, &mut track, gain);
        track.tuning.correct(Offsets { clock: CLOCK_GAIN * residual.clock, ..residual });

        let timing_offset =
            self.placement.best_timing_offset(&channel, self.noise_variance, self.room, reach) - self.room;
        self.placement.advance(&mut track.channel, timing_offset);
        track.tuning = track.tuning.later_by(timing_offset, &self.link);
        Some(Detection { frame: self.cut_out(&cleaned, &track), track, is_promising, passes_crc })
    }

    /// Says whether the start is promising. `None` for part of a burst, whose own start another search will find.
    fn weigh_starts(&mut self, track: &mut Track, silence: Silence) -> Option<bool> {
        if std::mem::take(&mut track.is_broken) || silence.inside {
            track.starts = Starts::unknown(self.link.symbols);
        }
        let is_promising = track.starts.weigh(&mut self.shifts, &self.sent, silence);
        (!silence.inside || track.starts.winner().is_some()).then_some(is_promising)
    }

    /// Averages the samples over the last frames.
    /// Without null subcarriers the data has a mean of its own, especially if it is not scrambled. So only a
    /// mean too large for that is removed here. The front end can detect a smaller one.
    fn track_dc_offset(&self, buffer: &Buffer, track: &mut Track, gain: f64) {
        let mean = buffer.mean(self.start(track.tuning) as i64, self.link.frame_samples());
        let to_its_bin = gain * (self.link.fft_size as f64).sqrt();
        let is_no_data = self.link.used.is_some() || (mean * to_its_bin).norm_sqr() > STRONGEST_SUBCARRIER;
        if is_no_data || is_scrambled(&self.sent) {
            track.dc_frames = DC_FRAMES.min(track.dc_frames + 1);
            track.dc_mean += (mean - track.dc_mean) / track.dc_frames as f64;
        }
        let cell_power = 1.0 + self.noise_variance;
        let stands_out = self.stands_out(track.dc_mean * to_its_bin, cell_power, track.dc_frames);
        track.tuning.dc = if is_no_data || stands_out { track.dc_mean } else { Complex64::ZERO };
    }

    /// Whether a bin's mean over `frames` frames is more than its data could make.
    fn stands_out(&self, mean: Complex64, cell_power: f64, frames: usize) -> bool {
        let symbols = (self.link.symbols * frames) as f64 / (STRONGEST_SUBCARRIER / 2.0);
        stands_out_of_the_data(mean, cell_power, symbols)
    }

    /// Whether any symbol of these normalised cells is too weak for chance.
    fn has_a_gap(&self, cells: &[Complex64]) -> bool {
        let (width, variance) = (self.link.used_subcarriers(), self.noise_variance);
        let deviation = (variance * (variance + 2.0) / width as f64).sqrt();
        let least = 1.0 + variance - GAP_DEVIATIONS * deviation;
        cells.chunks(width).any(|symbol| self.is_silent(symbol, 1.0) && mean_power(symbol) < least)
    }

    /// What lies beyond the stream's ends is not known to be silent.
    fn silence_around(&self, stream: &Buffer, buffer: &Buffer, tuning: Tuning, gain: f64) -> Silence {
        let is_silent =
            |symbol: isize| self.is_silent(&self.tuner.cells(buffer, tuning, symbol..symbol + 1), gain);
        let is_in_stream = |symbols: isize| self.is_whole(stream, tuning.symbols_on(symbols, &self.link));
        let symbols = self.link.symbols as isize;
        Silence {
            inside: is_silent(0) || is_silent(symbols - 1),
            before: is_in_stream(-1) && is_silent(-1),
            after: is_in_stream(1) && is_silent(symbols),
        }
    }

    /// `gain` takes these cells to the level of those last normalised.
    fn is_silent(&self, cells: &[Complex64], gain: f64) -> bool {
        mean_power(cells) * gain * gain < self.noise_variance + SILENT_SHARE
    }
}
