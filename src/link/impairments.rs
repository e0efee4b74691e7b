//! A frame's timing offset, carrier frequency offset (CFO) and gain.

use num_complex::Complex64;

use super::Truth;
use crate::air::LinkConfig;
use crate::blocks::common::Received;
use crate::config::ChannelConfig;
use crate::number::phasor;

/// Each part is empty or `None` when the config asks for none, and then changes no bit.
pub(super) struct Impairments {
    /// Phase ramps over the subcarriers: for the fractional part of the delay, and for all of it.
    fractional_delay: Vec<Complex64>,
    total_delay: Vec<Complex64>,
    delay_samples: isize,
    /// Zero phase at the frame's middle, so that the true channel is also the mean one.
    carrier: Vec<Complex64>,
    gain: Option<f64>,
}

impl Impairments {
    pub fn new(channel: &ChannelConfig, link: &LinkConfig) -> Self {
        let (size, frame_samples) = (link.fft_size, link.frame_samples());
        let ramp = |delay: f64| {
            let rotation = |bin: usize| phasor(-link.frequency_of(bin) / size as f64 * delay);
            (0..size * usize::from(delay != 0.0)).map(rotation).collect()
        };
        let delay = channel.timing_offset;
        let middle = (frame_samples - 1) as f64 / 2.0;
        let carrier = |t: usize| phasor(channel.carrier_offset * (t as f64 - middle) / size as f64);
        Self {
            fractional_delay: ramp(delay - delay.round()),
            total_delay: ramp(delay),
            delay_samples: delay.round() as isize,
            carrier: (0..frame_samples * usize::from(channel.carrier_offset != 0.0)).map(carrier).collect(),
            gain: (channel.gain_db != 0.0).then(|| libm::exp10(channel.gain_db / 20.0)),
        }
    }

    /// Before the inverse FFT.
    pub fn apply_fractional_delay(&self, bins: &mut [Complex64]) {
        multiply(bins, &self.fractional_delay);
    }

    /// After the multipath. Silence comes before and after the frame.
    pub fn apply_integer_delay(&self, samples: &mut [Complex64]) {
        let (length, shift) = (samples.len(), self.delay_samples.unsigned_abs());
        if self.delay_samples > 0 {
            samples.rotate_right(shift);
            samples[..shift].fill(Complex64::ZERO);
        } else {
            samples.rotate_left(shift);
            samples[length - shift..].fill(Complex64::ZERO);
        }
    }

    /// After the delay, before the noise. `response` has every bin's.
    pub fn on_received(&self, samples: &mut [Complex64], response: &mut [Complex64]) {
        multiply(samples, &self.carrier);
        multiply(response, &self.total_delay);
    }

    /// Sets the level of signal and noise alike.
    pub fn on_level(&self, frame: &mut Received, truth: &mut Truth) {
        if let Some(gain) = self.gain {
            frame.scale(gain);
            truth.scale(gain);
            frame.noise_variance *= gain * gain;
        }
    }
}

fn multiply(values: &mut [Complex64], factors: &[Complex64]) {
    values.iter_mut().zip(factors.iter().cycle()).for_each(|(value, factor)| *value *= factor);
}
