//! An oscillator whose phase takes a random walk.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::rngs::Xoshiro256PlusPlus;

use super::FrameKey;
use super::normal::add_normals;
use super::random::{Purpose, side_rng};
use crate::config::Settings;
use crate::number::phasor;

pub(super) struct PhaseNoise {
    /// Of one sample's step, in cycles.
    deviation: f64,
    phase: f64,
    rng: Xoshiro256PlusPlus,
}

impl PhaseNoise {
    /// `None` for a perfect oscillator.
    pub fn new(Settings { link, channel, .. }: &Settings, key: FrameKey) -> Option<Self> {
        (channel.phase_noise > 0.0).then(|| Self {
            deviation: (TAU * channel.phase_noise / link.fft_size as f64).sqrt() / TAU,
            phase: 0.0,
            rng: side_rng(key, Purpose::PhaseNoise),
        })
    }

    /// Of the next `count` samples, in cycles.
    pub fn phases(&mut self, count: usize) -> Vec<f64> {
        let mut phases = vec![0.0; count];
        add_normals(&mut self.rng, self.deviation, &mut phases);
        for step in &mut phases {
            self.phase += *step;
            *step = self.phase;
        }
        phases
    }

    /// For `lead` samples and then a frame. The frame's mean phase is zero, so that the true channel is also
    /// the mean one.
    pub fn around_a_frame(mut self, lead: usize, frame_samples: usize) -> Vec<Complex64> {
        let phases = self.phases(lead + frame_samples);
        let mean = phases[lead..].iter().sum::<f64>() / frame_samples as f64;
        phases.iter().map(|phase| phasor(phase - mean)).collect()
    }
}
