//! The multipath channel and its noise.

use bytemuck::{cast_slice, cast_slice_mut};
use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use num_complex::Complex64;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::normal::add_normals;
use crate::air::LinkConfig;
use crate::config::{ChannelConfig, ChannelKind};
use crate::number::{mean_power, phasor, phasors};

/// One draw of the channel.
#[derive(Debug, Clone, Default)]
pub(super) struct Paths {
    pub gains: Vec<Complex64>,
    /// In samples, rising from 0.
    pub delays: Vec<f64>,
    /// Of the Gaussians that a multipath channel's gains were drawn from.
    pub variances: Vec<f64>,
    /// Each path's phase ramp over the bins, from the frequency -M/2 up. Empty until it is needed.
    ramps: Vec<Complex64>,
}

impl Paths {
    pub fn of(gains: &[Complex64], delays: &[f64]) -> Self {
        Self { gains: gains.to_vec(), delays: delays.to_vec(), ..Self::default() }
    }

    /// One path at unit gain. The delays must start at 0, so a path without gain comes first.
    pub fn alone(&self, path: usize) -> Self {
        Self::of(&[Complex64::ZERO, Complex64::ONE], &[0.0, self.delays[path]])
    }

    pub fn draw(&mut self, channel: &ChannelConfig, link: &LinkConfig, rng: &mut Xoshiro256PlusPlus) {
        self.gains.clear();
        self.variances.clear();
        self.ramps.clear();
        if channel.kind == ChannelKind::Fixed {
            let rotation = phasor(rng.random());
            self.gains.extend(channel.taps.iter().map(|tap| tap.0 * rotation));
        } else {
            self.gains.resize(channel.length, Complex64::ZERO);
            add_noise(2.0, rng, &mut self.gains);
        }
        self.delays.clear();
        self.delays.extend((0..self.gains.len()).map(|delay| delay as f64));

        let power = match channel.kind {
            ChannelKind::Fixed => return,
            ChannelKind::Rayleigh => self.gains.iter().map(Complex64::norm_sqr).sum(),
            ChannelKind::Multipath => {
                self.scatter(channel.delay_spread, rng);
                let response = self.response(link.fft_size);
                mean_power(&link.bins().into_iter().map(|bin| response[bin]).collect::<Vec<_>>())
            }
        };
        self.gains.iter_mut().for_each(|gain| *gain /= power.sqrt());
        self.variances.iter_mut().for_each(|variance| *variance /= power);
    }

    /// Gives each path but the first a random delay, with an exponential power delay profile.
    fn scatter(&mut self, spread: f64, rng: &mut Xoshiro256PlusPlus) {
        let shares = &mut self.delays[1..];
        shares.fill_with(|| rng.random());
        shares.sort_by(f64::total_cmp);
        for (gain, share) in self.gains.iter_mut().zip(&mut self.delays) {
            *gain *= libm::exp(-*share);
            self.variances.push(2.0 * libm::exp(-2.0 * *share));
            *share *= spread;
        }
    }

    /// H on each bin of an FFT of this size.
    fn response(&mut self, size: usize) -> Vec<Complex64> {
        let mut response = vec![Complex64::ZERO; size];
        (0..self.gains.len()).for_each(|path| self.add_response(path, &mut response));
        response.rotate_left(size / 2);
        response
    }

    /// Adds one path's H to a spectrum that rises from the frequency -M/2.
    pub fn add_response(&mut self, path: usize, rising: &mut [Complex64]) {
        let size = rising.len();
        if self.ramps.is_empty() {
            for delay in &self.delays {
                self.ramps.extend(phasors(delay / 2.0, -delay / size as f64).take(size));
            }
        }
        let (gain, ramp) = (self.gains[path], &self.ramps[path * size..]);
        rising.iter_mut().zip(ramp).for_each(|(sum, rotation)| *sum += gain * rotation);
    }
}

/// Linear convolution, with silence before the frame.
#[inline(always)]
pub(super) fn convolve<S: Simd>(simd: S, taps: &[Complex64], sent: &[Complex64], received: &mut [Complex64]) {
    const RUN: usize = 8;
    let one_sample = |time: usize| {
        taps.iter().zip(sent[..=time].iter().rev()).fold(Complex64::ZERO, |sum, (tap, x)| sum + tap * x)
    };
    // The head holds the samples that not every tap reaches, and leaves whole runs.
    let head = sent.len() - sent.len().saturating_sub(taps.len()) / RUN * RUN;
    for (time, sample) in received[..head].iter_mut().enumerate() {
        *sample = one_sample(time);
    }
    let sent: &[f64] = cast_slice(sent);
    let runs = cast_slice_mut(&mut received[head..]).as_chunks_mut::<{ 2 * RUN }>().0;
    for (index, run) in runs.iter_mut().enumerate() {
        let mut sums = [f64x4::splat(simd, 0.0); RUN / 2];
        let reach = &sent[2 * (head + index * RUN + 1 - taps.len())..2 * (head + (index + 1) * RUN)];
        for (tap, delayed) in taps.iter().zip(reach.windows(2 * RUN).rev().step_by(2)) {
            let across = f64x4::splat(simd, tap.im) * f64x4::simd_from(simd, [-1.0, 1.0, -1.0, 1.0]);
            for (sum, &parts) in sums.iter_mut().zip(delayed.as_chunks().0) {
                let parts = f64x4::simd_from(simd, parts);
                *sum += parts * tap.re + parts.slide_within_blocks::<1>(parts) * across;
            }
        }
        for (two, sum) in run.as_chunks_mut().0.iter_mut().zip(sums) {
            *two = sum.into();
        }
    }
}

/// The draws do not depend on the variance, so a frame has the same noise at every SNR, scaled.
pub(super) fn add_noise(variance: f64, rng: &mut Xoshiro256PlusPlus, samples: &mut [Complex64]) {
    add_normals(rng, (variance / 2.0).sqrt(), cast_slice_mut(samples));
}
