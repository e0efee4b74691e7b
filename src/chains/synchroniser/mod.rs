//! Finds frames in a stream. It stands before the datapath, in floating point. docs/algorithm.md has the method.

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
use crate::config::{Config, Settings};
use crate::error::{Result, refuse};
use buffer::Buffer;
pub(crate) use clues::Clues;
use clues::Listener;
use finder::{Finder, Search, Sighting, Track};

/// From a frame that was found, so many before it are looked for.
const MOST_FRAMES_BACK: usize = 8;
/// After so many vain tries in a row, the symbols are taken to be somebody else's. The search then
/// moves on by this many frames at a time, which looking back makes up for.
const PATIENCE: u32 = 6;
const LONG_HOP: f64 = 3.0;

/// One frame out of a stream, ready for [`Receiver::decode_blind`](crate::Receiver::decode_blind).
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct AlignedFrame {
    /// At the stream's level, without its DC offset, carrier offset, clock offset and interference.
    pub samples: Vec<Complex64>,
    /// Where they begin in the stream, counted from 0. That leaves the channel's paths within the
    /// receiver's span, so it may be a few samples before the first path arrives.
    pub first_sample: u64,
    /// In subcarrier spacings; positive where the signal lay too high.
    pub carrier_offset: f64,
    /// What was taken from each sample, if it stood clear of the signal's own mean.
    pub dc_offset: Option<Complex64>,
    /// Whether frames may as well begin at another OFDM symbol. These could then be parts of two frames,
    /// so `samples` is all zeros, on which no receiver locks.
    pub ambiguous: bool,
    pub(crate) spurs: Vec<Spur>,
}

impl AlignedFrame {
    fn blank_if_ambiguous(mut self) -> Self {
        if self.ambiguous {
            self.samples.fill(Complex64::ZERO);
        }
        self
    }
}

enum State {
    /// For a frame that begins within a frame's length from this time.
    Searching(f64),
    /// For the frame that was foreseen here.
    Following(Track),
    Finished,
}

/// Finds the frames in a stream of samples, in constant memory. How the stream is cut into pieces
/// changes nothing.
///
/// ```
/// use blindrx::{Algorithm, Complex64, Config, Model, Receiver, Synchroniser, Transmitter};
///
/// let link = ["link.used_subcarriers=200", "link.prefix=32", "channel.kind=multipath"];
/// let config = Config::default().with(&link)?;
/// let sent = Transmitter::new(&config.with(&["channel.carrier_offset=2.3"])?).frame(1, 0, 20.0)?;
///
/// let mut synchroniser = Synchroniser::new(&config)?;
/// let mut frames = synchroniser.push(&[Complex64::ZERO; 1000])?;
/// frames.extend(synchroniser.push(&sent.samples)?);
/// frames.extend(synchroniser.finish());
/// assert!(frames[0].first_sample.abs_diff(1000) < 8 && (frames[0].carrier_offset - 2.3).abs() < 0.01);
///
/// let mut receiver = Receiver::new(&config, Model::Fixed, Algorithm::PhaseAware);
/// let decoded = receiver.decode_blind(&frames[0].samples)?;
/// assert!(decoded.locked && decoded.bits == sent.payload);
/// # Ok::<(), blindrx::Error>(())
/// ```
#[non_exhaustive]
pub struct Synchroniser {
    buffer: Buffer,
    finder: Finder,
    state: State,
    symbols: isize,
    symbol_samples: f64,
    frame_samples: f64,
    /// Those whose start is ambiguous so far. Later frames may settle it.
    held: VecDeque<AlignedFrame>,
    /// No later frame begins before this time.
    earliest: f64,
    /// Where the last accepted sighting began. A search must find a later one, or it could go round in a circle.
    last_sighted: f64,
    /// Tries in a row that found symbols, but no frame in them.
    vain_tries: u32,
    /// Until the first frame.
    listener: Option<Listener>,
}

impl Synchroniser {
    /// For the link and the receiver of `config`.
    ///
    /// # Errors
    /// If the link has no cyclic prefix.
    pub fn new(config: &Config) -> Result<Self> {
        Self::of(&config.0)
    }

    /// Takes the stream's next samples, and gives the frames that they complete.
    ///
    /// A frame that was foreseen, and whose prefixes are there, is given even if it holds no codeword.
    /// The receiver's lock verdict has the last word.
    ///
    /// # Errors
    /// If a sample is not finite. None of these samples is then taken.
    pub fn push(&mut self, samples: &[Complex64]) -> Result<Vec<AlignedFrame>> {
        Ok(self.take(samples)?.into_iter().map(AlignedFrame::blank_if_ambiguous).collect())
    }

    /// Ends the stream, and gives its last frames.
    pub fn finish(mut self) -> Vec<AlignedFrame> {
        self.end().into_iter().map(AlignedFrame::blank_if_ambiguous).collect()
    }

    pub(crate) fn of(settings: &Settings) -> Result<Self> {
        let link = &settings.link;
        if link.prefix == 0 {
            refuse!("link.prefix is 0, but frames are found by their prefixes; use a link that has them");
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
            last_sighted: f64::MIN,
            vain_tries: 0,
            listener: Some(Listener::new(link)),
        })
    }

    /// As [`Self::push`], but an ambiguous frame keeps its samples.
    pub(crate) fn take(&mut self, samples: &[Complex64]) -> Result<Vec<AlignedFrame>> {
        check_samples(samples, self.buffer.end())?;
        let mut frames = Vec::new();
        for piece in samples.chunks(self.frame_samples as usize) {
            self.buffer.push(piece);
            while self.step(&mut frames) {}
            self.listener.take_if(|_| !frames.is_empty());
            self.listener.iter_mut().for_each(|listener| listener.push(piece));
        }
        Ok(frames)
    }

    /// The same for [`Self::finish`].
    pub(crate) fn end(&mut self) -> Vec<AlignedFrame> {
        self.buffer.has_ended = true;
        let mut frames = Vec::new();
        while self.step(&mut frames) {}
        self.give_up_before(f64::MAX, &mut frames);
        frames
    }

    /// What a stream without a frame seems to hold instead.
    pub(crate) fn clues(&self) -> Clues {
        self.listener.as_ref().map(Listener::clues).unwrap_or_default()
    }

    /// Gives false where it must wait for more samples.
    fn step(&mut self, frames: &mut Vec<AlignedFrame>) -> bool {
        let (frame, slack) = (self.frame_samples, self.finder.slack());
        let time = match &self.state {
            State::Searching(time) => *time,
            State::Following(foreseen) => self.finder.start(foreseen.tuning) - frame / 2.0,
            State::Finished => return false,
        };
        if !self.buffer.reaches(time + 2.0 * frame + slack) {
            return false;
        }
        // One more, since the start that wins may lie up to a frame earlier.
        let reach_back = time - (MOST_FRAMES_BACK + 1) as f64 * frame;
        self.give_up_before(reach_back, frames);
        self.buffer.forget_before(reach_back - 2.0 * slack);
        self.state = match std::mem::replace(&mut self.state, State::Finished) {
            _ if time + frame - slack > self.buffer.end() as f64 => State::Finished,
            State::Following(foreseen) => self.follow(foreseen, time, frames),
            _ => self.search(time, frames).unwrap_or_else(|| self.search_on(time)),
        };
        true
    }

    fn follow(&mut self, foreseen: Track, time: f64, frames: &mut Vec<AlignedFrame>) -> State {
        let is_whole = self.finder.is_whole(&self.buffer, foreseen.tuning);
        if is_whole && let Some(sighting) = self.finder.confirm(&self.buffer, foreseen.clone()) {
            return self.accept(sighting, frames);
        }
        if let Some(state) = self.search(time, frames) {
            return state;
        }
        let is_worth_giving = is_whole && self.vain_tries < PATIENCE;
        let Some(frame) = is_worth_giving.then(|| self.finder.overhear(&self.buffer, &foreseen)).flatten()
        else {
            return self.search_on(time);
        };
        if frame.ambiguous {
            self.hold(frame);
        } else {
            self.give_up_before(f64::MAX, frames);
            frames.push(frame);
            // A gap may have cut it, and then the next frame can begin soon after.
            self.earliest = self.finder.start(foreseen.tuning) + self.symbol_samples / 2.0;
        }
        let mut next = self.finder.foresee(&foreseen, self.symbols);
        next.is_broken = true;
        State::Following(next)
    }

    /// Accepts the frame that begins within a frame's length from `time`.
    fn search(&mut self, time: f64, frames: &mut Vec<AlignedFrame>) -> Option<State> {
        match self.finder.search(&self.buffer, time) {
            Search::Found(sighting) if self.is_new(&sighting.track) => {
                return Some(self.accept(*sighting, frames));
            }
            Search::Found(_) | Search::NoFrame => self.vain_tries = self.vain_tries.saturating_add(1),
            Search::NoSymbols => self.vain_tries = 0,
        }
        None
    }

    fn search_on(&self, time: f64) -> State {
        let hop = if self.vain_tries < PATIENCE { 0.5 } else { LONG_HOP };
        State::Searching(time + hop * self.frame_samples)
    }

    /// Delivers the frames up to this one if their start is known, and otherwise holds this one back.
    fn accept(&mut self, sighting: Sighting, frames: &mut Vec<AlignedFrame>) -> State {
        self.vain_tries = 0;
        self.last_sighted = self.finder.start(sighting.track.tuning);
        let first_symbol = sighting.track.starts.winner();
        let to_next =
            first_symbol.filter(|&symbol| symbol > 0).map_or(self.symbols, |symbol| symbol as isize);
        let next = self.finder.foresee(&sighting.track, to_next);
        let latest = match first_symbol {
            None => {
                self.hold(sighting.frame);
                let afresh = State::Searching(self.finder.start(next.tuning) - self.frame_samples / 2.0);
                return if sighting.is_promising { State::Following(next) } else { afresh };
            }
            Some(0) => Some(sighting),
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
        self.give_up_before(first - self.frame_samples + self.symbol_samples / 2.0, frames);
        self.held.clear();
        for Sighting { track, frame, .. } in found.into_iter().rev() {
            frames.push(frame);
            // A frame still holds a codeword when a gap takes its end, but not when it takes half of it.
            self.earliest = self.finder.start(track.tuning) + self.frame_samples / 2.0;
        }
        State::Following(next)
    }

    fn frame_before(&mut self, later: &Track) -> Option<Sighting> {
        let foreseen =
            Some(self.finder.foresee(later, -self.symbols)).filter(|track| self.may_deliver(track))?;
        self.finder.confirm(&self.buffer, foreseen).filter(|sighting| !sighting.frame.ambiguous)
    }

    fn is_new(&self, track: &Track) -> bool {
        self.may_deliver(track)
            && self.finder.start(track.tuning) > self.last_sighted + self.symbol_samples / 2.0
    }

    fn may_deliver(&self, track: &Track) -> bool {
        self.finder.start(track.tuning) >= self.earliest && self.finder.is_whole(&self.buffer, track.tuning)
    }

    fn hold(&mut self, frame: AlignedFrame) {
        let overlap_from = frame.first_sample as f64 - self.frame_samples / 2.0;
        self.held.retain(|held| (held.first_sample as f64) < overlap_from);
        self.held.push_back(frame);
    }

    /// Gives the held frames that begin before `time` as they are: ambiguous.
    fn give_up_before(&mut self, time: f64, frames: &mut Vec<AlignedFrame>) {
        while let Some(frame) = self.held.pop_front_if(|frame| (frame.first_sample as f64) < time) {
            self.earliest = frame.first_sample as f64;
            frames.push(frame);
        }
    }
}

#[cfg(test)]
mod tests;
