//! What a real link adds, and this receiver does not correct.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Truth;
use crate::config::ChannelConfig;
use crate::receiver::Received;

fn turn(cycles: f64) -> Complex64 {
    let (sin, cos) = libm::sincos(TAU * cycles);
    Complex64::new(cos, sin)
}

/// Each part is empty or `None` when the config asks for none, and then changes no bit.
pub(super) struct Impairments {
    /// What the fraction of a sample's delay does to each subcarrier, and what the whole delay does.
    fine_delay: Vec<Complex64>,
    whole_delay: Vec<Complex64>,
    delay_samples: isize,
    clip_level: Option<f64>,
    /// Zero phase at the frame's middle, so that the true channel is also the mean one.
    carrier: Vec<Complex64>,
    gain: Option<f64>,
}

impl Impairments {
    pub fn new(channel: &ChannelConfig, subcarriers: usize, frame_samples: usize) -> Self {
        let ramp = |delay: f64| {
            let frequency = |m: usize| m as f64 / subcarriers as f64 - f64::from(2 * m >= subcarriers);
            (0..subcarriers * usize::from(delay != 0.0)).map(|m| turn(-frequency(m) * delay)).collect()
        };
        let (delay, middle) = (channel.timing_offset, (frame_samples - 1) as f64 / 2.0);
        let carrier = |t: usize| turn(channel.carrier_offset * (t as f64 - middle) / subcarriers as f64);
        let amplitude = |db: f64| libm::exp10(db / 20.0);
        Self {
            fine_delay: ramp(delay - delay.round()),
            whole_delay: ramp(delay),
            delay_samples: delay.round() as isize,
            clip_level: channel.clip_db.map(amplitude),
            carrier: (0..frame_samples * usize::from(channel.carrier_offset != 0.0)).map(carrier).collect(),
            gain: (channel.gain_db != 0.0).then(|| amplitude(channel.gain_db)),
        }
    }

    /// Before the inverse FFT.
    pub fn on_cells(&self, cells: &mut [Complex64]) {
        multiply(cells, &self.fine_delay);
    }

    /// The transmitter's amplifier limits the envelope.
    pub fn on_sent(&self, sent: &mut [Complex64]) {
        if let Some(level) = self.clip_level {
            sent.iter_mut().for_each(|sample| *sample *= (level / sample.norm_sqr().sqrt()).min(1.0));
        }
    }

    /// After the multipath, before the noise. Silence comes before and after the frame.
    pub fn on_received(&self, samples: &mut [Complex64], response: &mut [Complex64]) {
        let (length, shift) = (samples.len(), self.delay_samples.unsigned_abs());
        if self.delay_samples > 0 {
            samples.rotate_right(shift);
            samples[..shift].fill(Complex64::ZERO);
        } else {
            samples.rotate_left(shift);
            samples[length - shift..].fill(Complex64::ZERO);
        }
        multiply(samples, &self.carrier);
        multiply(response, &self.whole_delay);
    }

    /// Sets the level of signal and noise alike.
    pub fn on_level(&self, frame: &mut Received, truth: &mut Truth) {
        if let Some(gain) = self.gain {
            frame.samples.iter_mut().for_each(|sample| *sample *= gain);
            truth.scale(gain);
            frame.noise_variance *= gain * gain;
        }
    }
}

fn multiply(values: &mut [Complex64], factors: &[Complex64]) {
    values.iter_mut().zip(factors.iter().cycle()).for_each(|(value, factor)| *value *= factor);
}
