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
    /// Samples of noise alone before the frames. Unless it is told otherwise, a stream has as many after them.
    pub lead: u64,
}

pub(super) struct Reception {
    extent: Extent,
    /// Samples of noise alone after the frames.
    pub tail: u64,
    frame_samples: f64,
    clock: Clock,
    pub propagation: Propagation,
    /// In cycles a sample.
    carrier_step: f64,
    phase_noise: Option<PhaseNoise>,
    noise: Xoshiro256PlusPlus,
    noise_variance: f64,
    gain: f64,
    pub frames_sent: u64,
    /// Samples given out so far.
    pub position: u64,
}

impl Reception {
    /// The channel is that of the frame `key`.
    pub fn new(settings: &Settings, key: FrameKey, extent: Extent) -> Self {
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
            extent,
            tail: extent.lead,
            frame_samples: link.frame_samples() as f64,
            clock,
            propagation,
            carrier_step: channel.carrier_offset / link.fft_size as f64,
            phase_noise: PhaseNoise::new(settings, key),
            noise: rng,
            noise_variance: noise_variance(key.snr_db),
            gain: libm::exp10(channel.gain_db / 20.0),
            frames_sent: 0,
            position: 0,
        }
    }

    pub fn total_samples(&self) -> u64 {
        self.samples_before_frame(self.extent.frames) + self.tail
    }

    pub fn has_frames_left(&self) -> bool {
        self.frames_sent < self.extent.frames
    }

    /// When the next frame's first path arrives, in samples. It is negative if `skip` cuts that frame.
    pub fn next_arrival(&self) -> f64 {
        (self.frames_sent as f64 * self.frame_samples - self.clock.first) / self.clock.period
    }

    /// Some of the noise round the frames. `None` where a frame comes next, and at the end.
    pub fn next_noise(&mut self) -> Option<Vec<Complex64>> {
        let mut samples = Vec::new();
        let lead_left = self.samples_before_frame(0).saturating_sub(self.position);
        if lead_left > 0 {
            samples.resize(lead_left.min(MOST_NOISE) as usize, Complex64::ZERO);
        } else if !self.has_frames_left() && self.position < self.total_samples() {
            let count = (self.total_samples() - self.position).min(MOST_NOISE);
            self.propagation.end(count as usize, &mut samples);
        } else {
            return None;
        }
        Some(self.receive(samples))
    }

    /// The frame that the modulator holds.
    pub fn next_frame(&mut self, modulator: &mut Modulator) -> Vec<Complex64> {
        let mut samples = Vec::new();
        modulator.spectra().for_each(|bins| self.propagation.send(bins, &mut samples));
        self.frames_sent += 1;
        self.receive(samples)
    }

    fn samples_before_frame(&self, frame: u64) -> u64 {
        self.clock.samples_before(frame as f64 * self.frame_samples)
    }

    /// Applies the CFO, the phase noise, the noise and the gain.
    fn receive(&mut self, mut samples: Vec<Complex64>) -> Vec<Complex64> {
        let carrier = phasors((self.position as f64 * self.carrier_step).fract(), self.carrier_step);
        samples.iter_mut().zip(carrier).for_each(|(sample, rotation)| *sample *= rotation);
        if let Some(oscillator) = &mut self.phase_noise {
            let phases = oscillator.phases(samples.len());
            samples.iter_mut().zip(phases).for_each(|(sample, phase)| *sample *= phasor(phase));
        }
        add_noise(self.noise_variance, &mut self.noise, &mut samples);
        samples.iter_mut().for_each(|sample| *sample *= self.gain);
        self.position += samples.len() as u64;
        samples
    }
}
