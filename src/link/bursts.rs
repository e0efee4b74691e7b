//! The streams that the `stream` section describes: bursts at unknown times, each with its own channel.

use num_complex::Complex64;
use rand::RngExt;

use super::modulator::Modulator;
use super::random::{Purpose, side_rng};
use super::reception::{Extent, Reception};
use super::{FrameKey, check_snr};
use crate::blocks::common::check_samples;
use crate::config::{Config, Settings, within};
use crate::error::{Result, refuse};
use crate::number::phasor;

/// OFDM symbols of noise after a stream. A synchroniser needs two to see that the last frame has ended.
const TAIL_SYMBOLS: u64 = 3;

/// Where and how a frame has reached the receiver.
#[derive(Debug, Clone, Default)]
pub(crate) struct Arrival {
    /// Of its first path, in samples from the stream's start.
    pub time: f64,
    /// In subcarrier spacings.
    pub carrier_offset: f64,
    /// H on each FFT bin.
    pub response: Vec<Complex64>,
}

/// The air between a DAC and a free-running ADC. It has the config's `channel`, and its `stream`: the gaps between
/// the frames, and each burst's CFO, clock offset and level. It is the channel of `blindrx transmit --bursts`.
///
/// ```
/// use blindrx::{Block, Channel, Complex64, Config};
///
/// let config = Config::from_link("packet-64")?.with(&["receiver.sync=fixed"])?;
/// let dac = &Block::new(&config, "transmitter")?.run(&[("bytes", &[7; 125])])?["dac"];
/// let lsb = 0.5_f64.powi(config.format("dac")?.frac_bits());
/// let sent: Vec<_> = dac.rows().map(|word| Complex64::new(word[0] as f64, word[1] as f64) * lsb).collect();
///
/// let received = Channel::new(&config, 1, 15.0, 1)?.send(&sent)?;
/// assert!(received.len() > sent.len());
/// # Ok::<(), blindrx::Error>(())
/// ```
#[non_exhaustive]
pub struct Channel {
    settings: Settings,
    pub(crate) modulator: Modulator,
    /// Of the first frame.
    key: FrameKey,
    frames: u64,
    frames_sent: u64,
    /// The present burst, and its CFO.
    burst: Option<(Reception, f64)>,
    /// Samples in the bursts before it.
    position: u64,
}

impl Channel {
    /// For a stream of so many `frames`.
    ///
    /// # Errors
    /// Unless `snr_db` is between -50 and 150, and there is a frame.
    pub fn new(config: &Config, seed: u64, snr_db: f64, frames: u64) -> Result<Self> {
        check_snr(snr_db)?;
        within("the number of frames", frames, 1..=1 << 40)?;
        Ok(Self::of(&config.0, FrameKey { seed, index: 0, snr_db }, frames))
    }

    /// Takes the next frame's samples. Gives the ADC's input from halfway through the gap before that frame to
    /// halfway through the one after. The cyclic prefixes are taken to be true copies.
    ///
    /// # Errors
    /// Unless `samples` is one frame of finite samples, and the stream has a frame left.
    pub fn send(&mut self, samples: &[Complex64]) -> Result<Vec<Complex64>> {
        let frame_samples = self.settings.link.frame_samples();
        if samples.len() != frame_samples {
            refuse!("got {} samples; pass one frame of {frame_samples}", samples.len());
        }
        if self.frames_sent == self.frames {
            refuse!("this channel's {} frame(s) have been sent; make it for more", self.frames);
        }
        check_samples(samples, 0)?;
        self.modulator.load(samples);
        Ok(self.send_mapped().0)
    }

    pub(crate) fn of(settings: &Settings, key: FrameKey, frames: u64) -> Self {
        let modulator = Modulator::new(settings);
        Self { settings: settings.clone(), modulator, key, frames, frames_sent: 0, burst: None, position: 0 }
    }

    /// Begins another stream.
    pub(crate) fn restart(&mut self, key: FrameKey, frames: u64) {
        (self.key, self.frames, self.frames_sent, self.burst, self.position) = (key, frames, 0, None, 0);
    }

    /// That of the frame that is sent next.
    pub(crate) fn next_key(&self) -> FrameKey {
        self.key.after(self.frames_sent)
    }

    /// The same as [`Self::send`], for the frame that the modulator holds.
    pub(crate) fn send_mapped(&mut self) -> (Vec<Complex64>, Arrival) {
        let (mut reception, carrier_offset) = self.burst.take().unwrap_or_else(|| self.next_burst());
        let time = self.position as f64 + reception.next_arrival();
        let mut arrival = Arrival { time, carrier_offset, response: Vec::new() };
        reception.propagation.response(&mut arrival.response);

        let mut samples: Vec<_> = std::iter::from_fn(|| reception.next_noise()).flatten().collect();
        samples.extend(reception.next_frame(&mut self.modulator));
        samples.extend(std::iter::from_fn(|| reception.next_noise()).flatten());
        let dc_offset = self.stream_draws().0;
        samples.iter_mut().for_each(|sample| *sample += dc_offset);

        self.frames_sent += 1;
        match reception.has_frames_left() {
            true => self.burst = Some((reception, carrier_offset)),
            false => self.position += reception.position,
        }
        (samples, arrival)
    }

    /// Of a whole stream, without sending it.
    pub(crate) fn total_samples(&mut self) -> u64 {
        let mut total = 0;
        while self.frames_sent < self.frames {
            total += self.next_burst().0.total_samples();
            self.frames_sent += self.frames_in_a_burst();
        }
        self.restart(self.key, self.frames);
        total
    }

    /// The DC offset, and the samples of noise that come first.
    fn stream_draws(&self) -> (Complex64, u64) {
        let (mut rng, symbol) =
            (side_rng(self.key, Purpose::Stream), self.settings.link.symbol_samples() as u64);
        let size = self.settings.stream.dc_offset_db.map_or(0.0, |db| libm::exp10(db / 20.0));
        (size * phasor(rng.random()), rng.random_range(2 * symbol..3 * symbol))
    }

    fn frames_in_a_burst(&self) -> u64 {
        if self.settings.stream.gap == 0.0 { self.frames } else { 1 }
    }

    fn next_burst(&self) -> (Reception, f64) {
        let (mut settings, key, frames) = (self.settings.clone(), self.next_key(), self.frames_in_a_burst());
        let Settings { link, channel, stream, .. } = &mut settings;
        let mut rng = side_rng(key, Purpose::Burst);
        let mut up_to = |most: f64| most * rng.random_range(-1.0..1.0);
        channel.carrier_offset += up_to(stream.carrier_offset);
        channel.clock_offset_ppm += up_to(stream.clock_offset_ppm);
        channel.gain_db += up_to(stream.level_range_db / 2.0);
        channel.timing_offset += up_to(0.5);

        let symbol = link.symbol_samples() as u64;
        let half_gap = (stream.gap * symbol as f64 / 2.0).round() as u64;
        let lead = half_gap + if self.frames_sent == 0 { self.stream_draws().1 } else { 0 };
        let mut reception = Reception::new(&settings, key, Extent { frames, skip: 0, lead });
        let is_last = self.frames_sent + frames == self.frames;
        reception.tail = half_gap + if is_last { TAIL_SYMBOLS * symbol } else { 0 };
        (reception, settings.channel.carrier_offset)
    }
}
