//! The multipath channel and its noise.

use num_complex::Complex64;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::StandardNormal;

use crate::config::{ChannelConfig, ChannelKind};

/// Draws one frame's impulse response.
pub(super) fn draw_taps(channel: &ChannelConfig, rng: &mut Xoshiro256PlusPlus, taps: &mut Vec<Complex64>) {
    taps.clear();
    match channel.kind {
        ChannelKind::Fixed => {
            let (sin, cos) = libm::sincos(std::f64::consts::TAU * rng.random::<f64>());
            taps.extend(channel.taps.iter().map(|tap| tap.0 * Complex64::new(cos, sin)));
        }
        ChannelKind::Rayleigh => {
            taps.resize(channel.length, Complex64::ZERO);
            add_noise(2.0, rng, taps);
            let norm = taps.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
            taps.iter_mut().for_each(|tap| *tap /= norm);
        }
    }
}

/// Linear convolution, with silence before the frame.
#[inline(always)]
pub(super) fn convolve(taps: &[Complex64], sent: &[Complex64], received: &mut [Complex64]) {
    received.fill(Complex64::ZERO);
    for (delay, tap) in taps.iter().enumerate() {
        for (sample, x) in received[delay..].iter_mut().zip(sent) {
            *sample += tap * x;
        }
    }
}

/// The draws do not depend on the variance, so a frame has the same noise at every SNR, scaled.
pub(super) fn add_noise(variance: f64, rng: &mut Xoshiro256PlusPlus, samples: &mut [Complex64]) {
    // One call, on a local copy, lets the sampler be inlined and the generator stay in registers.
    let (deviation, mut local, mut draws) = ((variance / 2.0).sqrt(), rng.clone(), [0.0; 128]);
    for samples in samples.chunks_mut(draws.len() / 2) {
        draws[..2 * samples.len()].fill_with(|| local.sample(StandardNormal));
        for (sample, &[re, im]) in samples.iter_mut().zip(draws.as_chunks().0) {
            *sample += Complex64::new(re, im) * deviation;
        }
    }
    *rng = local;
}
