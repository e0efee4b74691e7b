//! Finds frames in a stream, in floating point, ahead of the datapath. docs/algorithm.md has the method.

mod acquisition;
mod buffer;
pub(crate) mod clues;
mod finder;
mod interference;
mod offsets;
mod placement;
mod prefix;
mod shifts;
mod starts;
mod tuner;

use std::collections::VecDeque;

use num_complex::Complex64;

use crate::blocks::common::check_samples;
use crate::chains::receiver::Spur;
use crate::config::Settings;
use crate::error::{Result, refuse};
use buffer::Buffer;
pub(crate) use clues::Clues;
use clues::MeanSpectrum;
use finder::{Detection, Finder, Search, Track};

/// How many earlier frames are looked for, once a frame is found.
const MOST_FRAMES_BACK: usize = 8;
/// After this many failed tries in a row, the symbols are assumed to be another link's.
/// The search then advances by [`LONG_HOP`] frames at a time. Looking back recovers what it skips.
const MAX_FAILED_TRIES: u32 = 6;
const LONG_HOP: f64 = 3.0;

/// One frame out of a stream, ready for [`Receiver::decode_blind`](crate::Receiver::decode_blind).
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct AlignedFrame {
    /// At the stream's level, without its DC offset, CFO, clock offset and interference.
    pub samples: Vec<Complex64>,
    /// The index in the stream of the first sample, from 0.
    /// It keeps the channel's paths within the receiver's delay span, so it may be a few samples before the
    /// first path arrives.
    pub first_sample: u64,
    /// The carrier frequency offset (CFO), in subcarrier spacings. Positive if the signal's frequency was too
    /// high.
    pub carrier_offset: f64,
    /// The DC offset that was removed, if it was too large to be the data's own mean.
    pub dc_offset: Option<Complex64>,
    /// Whether another OFDM symbol fits the start of the frame equally well.
    /// The samples could then be parts of two frames, so `samples` is all zeros, on which no receiver locks.
    pub ambiguous: bool,
    pub(crate) spurs: Vec<Spur>,
}

impl AlignedFrame {
    pub(crate) fn blank_if_ambiguous(mut self) -> Self {
        if self.ambiguous {
            self.samples.fill(Complex64::ZERO);
        }
        self
    }
}

enum State {
    /// For a frame that begins within a frame's length from this time.
    Searching(f64),
    /// For the frame that is predicted here.
    Tracking(Track),
    Finished,
}

/// It needs constant memory, and how the stream is cut into pieces changes nothing.
pub(crate) struct FloatSynchroniser {
    buffer: Buffer,
    finder: Finder,
    state: State,
    symbols: isize,
    symbol_samples: f64,
    frame_samples: f64,
    /// Frames whose start is still ambiguous. Later frames may resolve it.
    held: VecDeque<AlignedFrame>,
    /// No later frame begins before this time.
    earliest: f64,
    /// Where the last accepted detection began. A search must find a later one, or it could loop for ever.
    last_detected: f64,
    /// Tries in a row that found symbols, but no frame in them.
    failed_tries: u32,
    /// Until the first frame.
    mean_spectrum: Option<MeanSpectrum>,
}

impl FloatSynchroniser {
    pub(crate) fn of(settings: &Settings) -> Result<Self> {
        let link = &settings.link;
        if link.prefix == 0 {
            refuse!(
                "link.prefix is 0, but frames are found by their cyclic prefixes; use a link that has them"
            );
        }
        let symbol_samples = link.symbol_samples() as f64;
        let frame_samples = link.frame_samples() as f64;
        Ok(Self {
            buffer: Buffer::default(),
            finder: Finder::new(settings),
            // Tries overlap by half a frame, so this gives the first sample two of them, like any other.
            state: State::Searching(-frame_samples / 2.0 - symbol_samples),
            symbols: link.symbols as isize,
            symbol_samples,
            frame_samples,
            held: VecDeque::new(),
            earliest: f64::MIN,
            last_detected: f64::MIN,
            failed_tries: 0,
            mean_spectrum: Some(MeanSpectrum::new(link)),
        })
    }

    /// Gives the frames that these samples complete. An ambiguous frame keeps its samples.
    pub(crate) fn take(&mut self, samples: &[Complex64]) -> Result<Vec<AlignedFrame>> {
        check_samples(samples, self.buffer.end())?;
        let mut frames = Vec::new();
        for piece in samples.chunks(self.frame_samples as usize) {
            self.buffer.push(piece);
            while self.step(&mut frames) {}
            self.mean_spectrum.take_if(|_| !frames.is_empty());
            self.mean_spectrum.iter_mut().for_each(|mean_spectrum| mean_spectrum.push(piece));
        }
        Ok(frames)
    }

    /// Gives the last frames.
    pub(crate) fn end(&mut self) -> Vec<AlignedFrame> {
        self.buffer.has_ended = true;
        let mut frames = Vec::new();
        while self.step(&mut frames) {}
        self.release_held_before(f64::MAX, &mut frames);
        frames
    }

    /// What a stream without a frame seems to hold instead.
    pub(crate) fn clues(&self) -> Clues {
        self.mean_spectrum.as_ref().map(MeanSpectrum::clues).unwrap_or_default()
    }

    /// Gives false where it must wait for more samples.
    fn step(&mut self, frames: &mut Vec<AlignedFrame>) -> bool {
        let (frame, slack) = (self.frame_samples, self.finder.slack());
        let time = match &self.state {
            State::Searching(time) => *time,
            State::Tracking(predicted) => self.finder.start(predicted.tuning) - frame / 2.0,
            State::Finished => return false,
        };
        if !self.buffer.reaches(time + 2.0 * frame + slack) {
            return false;
        }
        // One more, since the start that wins may lie up to a frame earlier.
        let reach_back = time - (MOST_FRAMES_BACK + 1) as f64 * frame;
        self.release_held_before(reach_back, frames);
        self.buffer.forget_before(reach_back - 2.0 * slack);
        self.state = match std::mem::replace(&mut self.state, State::Finished) {
            _ if time + frame - slack > self.buffer.end() as f64 => State::Finished,
            State::Tracking(predicted) => self.track_frame(predicted, time, frames),
            _ => self.search(time, frames).unwrap_or_else(|| self.search_on(time)),
        };
        true
    }

    fn track_frame(&mut self, predicted: Track, time: f64, frames: &mut Vec<AlignedFrame>) -> State {
        let is_whole = self.finder.is_whole(&self.buffer, predicted.tuning);
        if is_whole && let Some(detection) = self.finder.confirm(&self.buffer, predicted.clone()) {
            return self.accept(detection, frames);
        }
        if let Some(state) = self.search(time, frames) {
            return state;
        }
        let is_worth_giving = is_whole && self.failed_tries < MAX_FAILED_TRIES;
        let Some(frame) =
            is_worth_giving.then(|| self.finder.detect_without_codeword(&self.buffer, &predicted)).flatten()
        else {
            return self.search_on(time);
        };
        if frame.ambiguous {
            self.hold(frame);
        } else {
            self.release_held_before(f64::MAX, frames);
            frames.push(frame);
            // A gap may have cut it, and then the next frame can begin soon after.
            self.earliest = self.finder.start(predicted.tuning) + self.symbol_samples / 2.0;
        }
        let mut next = self.finder.predict(&predicted, self.symbols);
        next.is_broken = true;
        State::Tracking(next)
    }

    /// Accepts the frame that begins within a frame's length from `time`.
    fn search(&mut self, time: f64, frames: &mut Vec<AlignedFrame>) -> Option<State> {
        match self.finder.search(&self.buffer, time) {
            Search::Found(detection) if self.is_new(&detection.track) => {
                return Some(self.accept(*detection, frames));
            }
            Search::Found(_) | Search::NoFrame => self.failed_tries = self.failed_tries.saturating_add(1),
            Search::NoSymbols => self.failed_tries = 0,
        }
        None
    }

    fn search_on(&self, time: f64) -> State {
        let hop = if self.failed_tries < MAX_FAILED_TRIES { 0.5 } else { LONG_HOP };
        State::Searching(time + hop * self.frame_samples)
    }

    /// Delivers the frames up to this one if their start is known, and otherwise holds this one back.
    fn accept(&mut self, detection: Detection, frames: &mut Vec<AlignedFrame>) -> State {
        self.failed_tries = 0;
        self.last_detected = self.finder.start(detection.track.tuning);
        let first_symbol = detection.track.starts.winner();
        let to_next =
            first_symbol.filter(|&symbol| symbol > 0).map_or(self.symbols, |symbol| symbol as isize);
        let next = self.finder.predict(&detection.track, to_next);
        let latest = match first_symbol {
            None => {
                self.hold(detection.frame);
                let afresh = State::Searching(self.finder.start(next.tuning) - self.frame_samples / 2.0);
                return if detection.is_promising { State::Tracking(next) } else { afresh };
            }
            Some(0) => Some(detection),
            Some(_) => self.frame_before(&next),
        };
        let mut found = Vec::from_iter(latest);
        while found.len() <= MOST_FRAMES_BACK
            && let Some(earlier) = found.last().and_then(|later| self.frame_before(&later.track))
        {
            found.push(earlier);
        }

        // The held frames that overlap those found are the same ones, or were cut in the wrong place.
        let first = self.finder.start(found.last().map_or(next.tuning, |first| first.track.tuning));
        self.release_held_before(first - self.frame_samples + self.symbol_samples / 2.0, frames);
        self.held.clear();
        for Detection { track, frame, .. } in found.into_iter().rev() {
            frames.push(frame);
            // A frame still holds a codeword when a gap takes its end, but not when it takes half of it.
            self.earliest = self.finder.start(track.tuning) + self.frame_samples / 2.0;
        }
        State::Tracking(next)
    }

    fn frame_before(&mut self, later: &Track) -> Option<Detection> {
        let predicted =
            Some(self.finder.predict(later, -self.symbols)).filter(|track| self.may_deliver(track))?;
        self.finder.confirm(&self.buffer, predicted).filter(|detection| !detection.frame.ambiguous)
    }

    fn is_new(&self, track: &Track) -> bool {
        self.may_deliver(track)
            && self.finder.start(track.tuning) > self.last_detected + self.symbol_samples / 2.0
    }

    fn may_deliver(&self, track: &Track) -> bool {
        self.finder.start(track.tuning) >= self.earliest && self.finder.is_whole(&self.buffer, track.tuning)
    }

    fn hold(&mut self, frame: AlignedFrame) {
        let overlap_from = frame.first_sample as f64 - self.frame_samples / 2.0;
        self.held.retain(|held| (held.first_sample as f64) < overlap_from);
        self.held.push_back(frame);
    }

    /// Delivers the held frames that begin before `time`, marked as ambiguous.
    fn release_held_before(&mut self, time: f64, frames: &mut Vec<AlignedFrame>) {
        while let Some(frame) = self.held.pop_front_if(|frame| (frame.first_sample as f64) < time) {
            self.earliest = frame.first_sample as f64;
            frames.push(frame);
        }
    }
}

#[cfg(test)]
mod tests;
