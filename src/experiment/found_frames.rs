//! The frames that a synchroniser finds in a recording, as they come.

use std::collections::VecDeque;

use fearless_simd::Level;
use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::blocks::common::Received;
use crate::chains::modem::{Delivery, StreamReceiver};
use crate::chains::receiver::{Conditioning, Decoded, Disturbances, FrontEnd, Levels, Model};
use crate::chains::synchroniser::clues::{Clues, MeanSpectrum};
use crate::chains::synchroniser::{AlignedFrame, FloatSynchroniser};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::files::interrupt;
use crate::recording::SampleStream;

/// Samples in the frames that wait for the decoder, unless one frame is larger.
pub(super) const MAX_WAITING: usize = 1 << 18;

/// Where a frame lay in the recording.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Place {
    pub first_sample: u64,
    /// The CFO, in subcarrier spacings.
    pub carrier_offset: f64,
}

/// A frame that has passed the synchroniser and the front end.
pub(crate) struct FoundFrame {
    pub frame: Received,
    pub conditioning: Conditioning,
    pub place: Place,
    /// Whether it may be parts of two frames. Never with packet framing, where the CRC tells.
    pub ambiguous: bool,
    /// The modem has decoded it already.
    pub decoded: Option<Decoded>,
}

/// What is known once the stream has ended.
#[derive(Debug, Default)]
pub(crate) struct Ending {
    pub samples: u64,
    /// Those that `--offset` left out.
    pub skipped: u64,
    pub warnings: Vec<String>,
    pub clues: Clues,
    /// Whether an interrupt left some of a file unread. For a pipe, an interrupt is a normal end.
    pub is_cut_short: bool,
}

/// One of the two synchronisers.
enum Finder {
    Float(Box<FloatSynchroniser>, Levels),
    Modem {
        receiver: Box<StreamReceiver>,
        /// Until the first packet.
        mean_spectrum: Option<MeanSpectrum>,
        /// Samples since the last decoding.
        undecoded: usize,
    },
}

/// The frames of a stream, in order. It ends after an error.
pub(crate) struct FoundFrames {
    stream: SampleStream,
    finder: Finder,
    front_end: FrontEnd,
    has_crc: bool,
    /// Whether the modem may put off decoding while more samples are at hand. That fills the fast engine's lanes.
    may_put_off: bool,
    ready: VecDeque<FoundFrame>,
    /// It follows the frames that are ready.
    fault: Option<Error>,
    pub ending: Option<Ending>,
}

impl FoundFrames {
    /// The modem's synchroniser needs a receiver. That is of this `model`, on these lanes.
    pub fn new(
        settings: &Settings,
        stream: SampleStream,
        levels: Levels,
        model: Model,
        simd: Option<Level>,
    ) -> Result<Self> {
        let finder = match settings.has_modem() {
            true => Finder::Modem {
                receiver: Box::new(StreamReceiver::new(settings, model, simd, levels.gain)),
                mean_spectrum: Some(MeanSpectrum::new(&settings.link)),
                undecoded: 0,
            },
            false => Finder::Float(Box::new(FloatSynchroniser::of(settings)?), levels),
        };
        let (front_end, has_crc) = (FrontEnd::new(settings), settings.has_packets());
        Ok(Self {
            stream,
            finder,
            front_end,
            has_crc,
            may_put_off: true,
            ready: VecDeque::new(),
            fault: None,
            ending: None,
        })
    }

    /// The modem's ADC words since the last call. The first call starts to keep them.
    pub fn take_adc_words(&mut self) -> Vec<Complex64> {
        let Finder::Modem { receiver, .. } = &mut self.finder else { return Vec::new() };
        self.may_put_off = false;
        receiver.adc_words.replace(Vec::new()).unwrap_or_default()
    }

    /// The recording's samples for each of the link's.
    pub fn ratio(&self) -> f64 {
        self.stream.ratio
    }

    /// Reads one more piece.
    pub fn read_on(&mut self) -> Result<()> {
        let mut samples = Vec::new();
        let has_more = self.stream.read(&mut samples)?;
        let clues = self.find(has_more.then_some(&samples))?;
        if !has_more {
            let (samples, warnings) = self.stream.finish()?;
            self.ending = Some(Ending {
                samples,
                skipped: self.stream.offset.min(samples),
                warnings,
                clues,
                is_cut_short: interrupt::has_come() && !self.stream.is_live,
            });
        }
        Ok(())
    }

    pub fn next_ready(&mut self) -> Option<FoundFrame> {
        self.ready.pop_front()
    }

    /// `None` is the stream's end, where this gives the clues.
    fn find(&mut self, samples: Option<&[Complex64]>) -> Result<Clues> {
        let may_put_off = self.may_put_off && self.stream.is_ready();
        let Self { stream, front_end, ready, .. } = self;
        let place = |first_sample: u64, carrier_offset| Place {
            first_sample: stream.offset + (first_sample as f64 * stream.ratio).round() as u64,
            carrier_offset,
        };
        match &mut self.finder {
            Finder::Float(synchroniser, levels) => {
                let frames = if let Some(samples) = samples {
                    synchroniser.take(samples)?
                } else {
                    synchroniser.end()
                };
                ready.extend(frames.into_iter().map(|aligned| {
                    let (place, ambiguous) =
                        (place(aligned.first_sample, aligned.carrier_offset), aligned.ambiguous);
                    let (frame, conditioning) = conditioned(aligned, front_end, *levels);
                    FoundFrame {
                        frame,
                        conditioning,
                        place,
                        ambiguous: ambiguous && !self.has_crc,
                        decoded: None,
                    }
                }));
                Ok(if samples.is_none() { synchroniser.clues() } else { Clues::default() })
            }
            Finder::Modem { receiver, mean_spectrum, undecoded } => {
                let deliveries = match samples {
                    Some(samples) => {
                        receiver.push(samples)?;
                        mean_spectrum.iter_mut().for_each(|own| own.push(samples));
                        *undecoded += samples.len();
                        if may_put_off && *undecoded < MAX_WAITING {
                            return Ok(Clues::default());
                        }
                        *undecoded = 0;
                        receiver.decode()
                    }
                    None => receiver.end(),
                };
                mean_spectrum.take_if(|_| !deliveries.is_empty());
                ready.extend(deliveries.into_iter().map(|delivery| {
                    let Delivery { mut frame, decoded, first_sample, carrier_offset, gain, dc_offset } =
                        delivery;
                    let disturbances = Disturbances { dc_offset, spurs: Vec::new() };
                    let conditioning =
                        Conditioning { gain, amplitude: front_end.measure(&mut frame), disturbances };
                    let place = place(first_sample, carrier_offset);
                    FoundFrame { frame, conditioning, place, ambiguous: false, decoded: Some(decoded) }
                }));
                Ok(mean_spectrum
                    .as_ref()
                    .filter(|_| samples.is_none())
                    .map(MeanSpectrum::clues)
                    .unwrap_or_default())
            }
        }
    }
}

fn conditioned(aligned: AlignedFrame, front_end: &mut FrontEnd, levels: Levels) -> (Received, Conditioning) {
    let AlignedFrame { samples, dc_offset, spurs, .. } = aligned;
    let mut frame = Received { samples, noise_variance: 0.0, ..Received::default() };
    let mut conditioning = front_end.condition_recorded(&mut frame, levels);
    // With `--gain`, the front end does not remove the spurs that it finds.
    let further_spurs = conditioning.disturbances.spurs.into_iter().filter(|_| levels.gain.is_none());
    conditioning.disturbances =
        Disturbances { dc_offset, spurs: spurs.into_iter().chain(further_spurs).collect() };
    (frame, conditioning)
}

impl Iterator for FoundFrames {
    type Item = Result<FoundFrame>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && self.ending.is_none() {
            if let Err(error) = self.read_on() {
                (self.ending, self.may_put_off) = (Some(Ending::default()), false);
                self.fault = Some(self.find(Some(&[])).err().unwrap_or(error));
            }
        }
        self.next_ready().map(Ok).or_else(|| self.fault.take().map(Err))
    }
}
