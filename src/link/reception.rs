//! Frames without a gap, through one channel, as a radio would record them.

use num_complex::Complex64;
use rand::rngs::Xoshiro256PlusPlus;

use super::FrameKey;
use super::channel::{Paths, add_noise};
use super::modulator::Modulator;
use super::phase_noise::PhaseNoise;
use super::propagation::Propagation;
use super::random::{draw_payload, frame_rng};
use super::waveform::Clock;
use crate::air::noise_variance;
use crate::config::Settings;
use crate::number::{phasor, phasors};

/// Samples in one piece of noise.
const MOST_NOISE: u64 = 1 << 16;

/// Which part of the transmission a stream holds.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    pub frames: u64,
    /// Samples of the transmission that are over before the stream begins.
    pub skip: u64,
    /// Samples of noise alone, before the frames and again after them.
    pub lead: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Piece {
    pub samples: Vec<Complex64>,
    /// The frame's payload, unless `skip` cuts the frame.
    pub payload: Option<Vec<u8>>,
}

pub(crate) struct Stream<'a> {
    settings: &'a Settings,
    /// The channel and the first payload are this frame's.
    key: FrameKey,
    extent: Extent,
    clock: Clock,
    modulator: Modulator,
    propagation: Propagation,
    phase_noise: Option<PhaseNoise>,
    noise: Xoshiro256PlusPlus,
    frames_sent: u64,
    /// Samples given out so far.
    position: u64,
}

impl<'a> Stream<'a> {
    pub fn new(settings: &'a Settings, key: FrameKey, extent: Extent) -> Self {
        let Settings { link, channel, .. } = settings;
        let mut rng = frame_rng(key.seed, key.index);
        let mut paths = Paths::default();
        draw_payload(&mut rng, link, None, &mut Vec::new());
        paths.draw(channel, link, &mut rng);

        let period = Clock::period_at(channel.clock_offset_ppm);
        let first = extent.skip as f64 - extent.lead as f64 * period - channel.timing_offset;
        let clock = Clock { first, period };
        let mut propagation = Propagation::new(settings);
        propagation.begin(&mut paths, clock, key, extent.frames);
        Self {
            settings,
            key,
            extent,
            clock,
            modulator: Modulator::new(settings),
            propagation,
            phase_noise: PhaseNoise::new(settings, key),
            noise: rng,
            frames_sent: 0,
            position: 0,
        }
    }

    pub fn total_samples(&self) -> u64 {
        self.samples_before_frame(self.extent.frames) + self.extent.lead
    }

    /// A frame, or some of the noise around the frames. `payloads` has each frame's, in place of random bits.
    pub fn next_piece(&mut self, payloads: Option<&[Vec<u8>]>) -> Option<Piece> {
        let mut piece = Piece::default();
        let lead_left = self.samples_before_frame(0).saturating_sub(self.position);
        if lead_left > 0 {
            piece.samples.resize(lead_left.min(MOST_NOISE) as usize, Complex64::ZERO);
        } else if self.frames_sent < self.extent.frames {
            piece = self.next_frame(payloads.map(|payloads| &payloads[self.frames_sent as usize][..]));
        } else if self.position < self.total_samples() {
            let count = (self.total_samples() - self.position).min(MOST_NOISE);
            self.propagation.end(count as usize, &mut piece.samples);
        } else {
            return None;
        }
        self.receive(&mut piece.samples);
        Some(piece)
    }

    fn next_frame(&mut self, given: Option<&[u8]>) -> Piece {
        let link = &self.settings.link;
        let mut rng = frame_rng(self.key.seed, self.key.index + self.frames_sent);
        let mut payload = Vec::new();
        draw_payload(&mut rng, link, given, &mut payload);
        self.modulator.map(&payload);

        let mut samples = Vec::new();
        self.modulator.spectra().for_each(|bins| self.propagation.send(bins, &mut samples));
        let is_whole = self.frames_sent * link.frame_samples() as u64 >= self.extent.skip;
        self.frames_sent += 1;
        Piece { samples, payload: is_whole.then_some(payload) }
    }

    fn samples_before_frame(&self, frame: u64) -> u64 {
        self.clock.samples_before(frame as f64 * self.settings.link.frame_samples() as f64)
    }

    /// Applies the CFO, the phase noise, the noise and the gain.
    fn receive(&mut self, samples: &mut [Complex64]) {
        let Settings { link, channel, .. } = self.settings;
        let step = channel.carrier_offset / link.fft_size as f64;
        let carrier = phasors((self.position as f64 * step).fract(), step);
        samples.iter_mut().zip(carrier).for_each(|(sample, rotation)| *sample *= rotation);
        if let Some(oscillator) = &mut self.phase_noise {
            let phases = oscillator.phases(samples.len());
            samples.iter_mut().zip(phases).for_each(|(sample, phase)| *sample *= phasor(phase));
        }
        add_noise(noise_variance(self.key.snr_db), &mut self.noise, samples);
        let gain = libm::exp10(channel.gain_db / 20.0);
        samples.iter_mut().for_each(|sample| *sample *= gain);
        self.position += samples.len() as u64;
    }
}
