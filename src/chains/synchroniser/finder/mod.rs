//! Finds one frame, by acquisition or by tracking from its neighbour.

use num_complex::Complex64;

use super::AlignedFrame;
use super::acquisition::AcquisitionReceiver;
use super::buffer::Buffer;
use super::interference::{Band, Cleaned, Cleaner};
use super::offsets::{PowerLaw, integer_cfos, offsets_by_decisions};
use super::placement::Placement;
use super::prefix::{PrefixDetector, Run};
use super::shifts::Shifts;
use super::starts::{Silence, Starts, is_scrambled};
use super::tuner::{Offsets, Tuner, Tuning};
use crate::air::LinkConfig;
use crate::chains::receiver::{Spur, stands_out_of_the_data};
use crate::config::Settings;
use crate::number::mean_power;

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

/// N symbols that hold a codeword. They are a frame if `track.starts` says so.
pub(super) struct Detection {
    pub track: Track,
    pub frame: AlignedFrame,
    /// False where the start is ambiguous, and following this track would not settle it.
    pub is_promising: bool,
}

/// How a search ended.
pub(super) enum Search {
    NoSymbols,
    NoFrame,
    Found(Box<Detection>),
}

pub(super) struct Finder {
    link: LinkConfig,
    cleaner: Cleaner,
    detector: PrefixDetector,
    tuner: Tuner,
    acquisition: AcquisitionReceiver,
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
        let span = placement.span + 2.0 * room;
        Self {
            link: link.clone(),
            cleaner: Cleaner::new(link),
            detector: PrefixDetector::new(link),
            tuner: Tuner::new(link, span),
            acquisition: AcquisitionReceiver::new(settings, span),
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
            let found = (self.tune_blindly(buffer, tuning, run))
                .and_then(|tuned| {
                    self.find_first_symbol(stream, buffer, tuned, time, MOST_SEARCHES / cfos.len())
                })
                .and_then(|track| self.refine(stream, track, self.middle_delay()));
            let Some(detection) = found else { continue };
            let fit = self.shifts.fit(&self.acquisition.sent, detection.track.starts.winner().unwrap_or(0));
            if fit.is_good && detection.is_promising {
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
        self.acquisition.normalise(&mut cells).map(|gain| (cells, gain))
    }

    /// Estimates the offsets and the channel, which need no frame boundary.
    /// The channel stays in the acquisition receiver. Returns the tuning and the cells' gain.
    fn tune_blindly(&mut self, buffer: &Buffer, mut tuning: Tuning, run: Run) -> Option<(Tuning, f64)> {
        let (cells, _) = self.normalised_cells(buffer, tuning)?;
        tuning.correct(PowerLaw::new(&self.link, &cells).offsets(4.0 * run.carrier_error + 0.01));

        let (cells, _) = self.normalised_cells(buffer, tuning)?;
        let middle = self.middle_delay();
        let timing_offset = PowerLaw::new(&self.link, &cells).mean_delay(middle) - middle;
        // The cyclic prefixes have already put the strongest paths somewhere in the span.
        tuning = tuning.later_by(timing_offset.clamp(-middle, middle), &self.link);

        let (cells, _) = self.normalised_cells(buffer, tuning)?;
        self.acquisition.start(&cells);
        self.acquisition.improve(&cells);
        tuning.correct(offsets_by_decisions(&self.link, &cells, self.acquisition.channel()));

        let (cells, gain) = self.normalised_cells(buffer, tuning)?;
        self.acquisition.improve(&cells);
        Some((tuning, gain))
    }

    /// Tries each symbol within a frame's length from `time` as the first, the likeliest first.
    fn find_first_symbol(
        &mut self,
        stream: &Buffer,
        buffer: &Buffer,
        (tuning, gain): (Tuning, f64),
        time: f64,
        most_searches: usize,
    ) -> Option<Track> {
        let link = &self.link;
        let (symbols, width) = (link.symbols, link.used_subcarriers());
        let first = ((time - self.start(tuning)) / link.symbol_samples() as f64).ceil() as isize;
        let mut cells = self.tuner.cells(buffer, tuning, first..first + 2 * symbols as isize - 1);
        cells.iter_mut().for_each(|cell| *cell *= gain);
        let is_silent: Vec<_> = cells.chunks(width).map(|cells| self.is_silent(cells, 1.0)).collect();
        let rotations = self.acquisition.rotations(&cells);

        let mut candidates = Vec::new();
        for symbol in 0..symbols {
            let tuning = tuning.symbols_on(first + symbol as isize, link);
            if self.is_whole(stream, tuning) {
                let has_a_silent_end = is_silent[symbol] || is_silent[symbol + symbols - 1];
                candidates.push((
                    has_a_silent_end,
                    self.acquisition.evidence(&rotations, symbol),
                    symbol,
                    tuning,
                ));
            }
        }
        candidates.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));

        let unresolved = self.acquisition.channel().clone();
        candidates.into_iter().take(most_searches).find_map(|(_, _, symbol, tuning)| {
            self.acquisition.channel().clone_from(&unresolved);
            let is_found = self.acquisition.resolve_phases(&rotations, symbol)
                && self.acquisition.holds_a_codeword(&cells[symbol * width..][..symbols * width]);
            let channel = self.acquisition.channel().clone();
            is_found.then(|| Track {
                tuning,
                starts: Starts::unknown(symbols),
                is_broken: false,
                channel,
                dc_mean: Complex64::ZERO,
                dc_frames: 0,
            })
        })
    }

    /// Checks that the frame holds a codeword, and refines all that is known of it.
    fn refine(&mut self, stream: &Buffer, mut track: Track, reach: f64) -> Option<Detection> {
        let cleaned = self.clean_frame(stream, track.tuning);
        let (cells, gain) = self.normalised_cells(&cleaned.buffer, track.tuning)?;
        self.acquisition.channel().clone_from(&track.channel);
        self.acquisition.improve(&cells);
        if !self.acquisition.holds_a_codeword(&cells) {
            return None;
        }
        let mut silence = self.silence_around(stream, &cleaned.buffer, track.tuning, gain);
        silence.inside |= self.has_a_gap(&cells);
        if std::mem::take(&mut track.is_broken) || silence.inside {
            track.starts = Starts::unknown(self.link.symbols);
        }
        let is_promising = track.starts.weigh(&mut self.shifts, &self.acquisition.sent, silence);
        if silence.inside && track.starts.winner().is_none() {
            // Part of a burst, whose own start another search will find.
            return None;
        }

        self.track_dc_offset(&cleaned.buffer, &mut track, gain);
        track.channel.clone_from(self.acquisition.channel());
        let residual = offsets_by_decisions(&self.link, &cells, &track.channel);
        track.tuning.correct(Offsets { clock: CLOCK_GAIN * residual.clock, ..residual });
        let unprojected = self.acquisition.unprojected(&cells);
        let variance = self.acquisition.noise_variance();
        let timing_offset =
            self.placement.best_timing_offset(&unprojected, variance, self.room, reach) - self.room;
        self.placement.advance(&mut track.channel, timing_offset);
        track.tuning = track.tuning.later_by(timing_offset, &self.link);
        Some(Detection { frame: self.cut_out(&cleaned, &track), track, is_promising })
    }

    /// Averages the samples over the last frames.
    /// Without null subcarriers the data has a mean of its own, especially if it is not scrambled. So only a
    /// mean too large for that is removed here. The front end can detect a smaller one.
    fn track_dc_offset(&self, buffer: &Buffer, track: &mut Track, gain: f64) {
        let mean = buffer.mean(self.start(track.tuning) as i64, self.link.frame_samples());
        let to_its_bin = gain * (self.link.fft_size as f64).sqrt();
        let is_no_data = self.link.used.is_some() || (mean * to_its_bin).norm_sqr() > STRONGEST_SUBCARRIER;
        if is_no_data || is_scrambled(&self.acquisition.sent) {
            track.dc_frames = DC_FRAMES.min(track.dc_frames + 1);
            track.dc_mean += (mean - track.dc_mean) / track.dc_frames as f64;
        }
        let cell_power = 1.0 + self.acquisition.noise_variance();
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
        let (width, variance) = (self.link.used_subcarriers(), self.acquisition.noise_variance());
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

    /// `gain` takes these cells to the level of those that the acquisition receiver last normalised.
    fn is_silent(&self, cells: &[Complex64], gain: f64) -> bool {
        mean_power(cells) * gain * gain < self.acquisition.noise_variance() + SILENT_SHARE
    }
}
