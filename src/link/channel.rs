//! The multipath channel and its noise.

use num_complex::Complex64;
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use crate::config::{ChannelConfig, ChannelKind};

/// Two standard normal draws: a complex Gaussian of variance 2.
#[inline]
fn gaussian(rng: &mut impl Rng) -> Complex64 {
    Complex64::new(rng.sample(StandardNormal), rng.sample(StandardNormal))
}

/// Draws one frame's impulse response.
pub(super) fn draw_taps(channel: &ChannelConfig, rng: &mut impl Rng, taps: &mut Vec<Complex64>) {
    taps.clear();
    match channel.kind {
        ChannelKind::Fixed => {
            let (sin, cos) = libm::sincos(std::f64::consts::TAU * rng.random::<f64>());
            taps.extend(channel.taps.iter().map(|tap| tap.0 * Complex64::new(cos, sin)));
        }
        ChannelKind::Rayleigh => {
            taps.extend((0..channel.length).map(|_| gaussian(rng)));
            let norm = taps.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
            taps.iter_mut().for_each(|tap| *tap /= norm);
        }
    }
}

/// Linear convolution, with silence before the frame.
pub(super) fn convolve(taps: &[Complex64], sent: &[Complex64], received: &mut [Complex64]) {
    received.fill(Complex64::ZERO);
    for (delay, tap) in taps.iter().enumerate() {
        for (sample, x) in received[delay..].iter_mut().zip(sent) {
            *sample += tap * x;
        }
    }
}

/// The draws do not depend on the variance, so a frame has the same noise at every SNR, scaled.
pub(super) fn add_noise(variance: f64, rng: &mut impl Rng, samples: &mut [Complex64]) {
    let deviation = (variance / 2.0).sqrt();
    for sample in samples {
        *sample += gaussian(rng) * deviation;
    }
}
