//! Paths that fade with Clarke's spectrum.
//!
//! A path's gain is a sum of tones with Gaussian amplitudes, which arrive from evenly spaced directions.
//! So it is Gaussian, and over many draws its autocorrelation is J0.

use std::f64::consts::PI;

use num_complex::Complex64;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::channel::add_noise;
use crate::number::phasor;

const TONES: usize = 16;

/// One path's gain. Times are in samples.
pub(super) struct Fading {
    amplitudes: [Complex64; TONES],
    /// In cycles a sample.
    frequencies: [f64; TONES],
    /// When the tones add up to the gain that the path would have if it stood still.
    anchor: f64,
}

impl Fading {
    /// `still` is a draw from a complex Gaussian of this `variance`.
    pub fn through(
        still: Complex64,
        anchor: f64,
        variance: f64,
        largest_shift: f64,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Self {
        let mut amplitudes = [Complex64::ZERO; TONES];
        add_noise(variance / TONES as f64, rng, &mut amplitudes);
        // Independent Gaussians are also independent of their sum, so it can be swapped for another draw.
        let change = (still - amplitudes.iter().sum::<Complex64>()) / TONES as f64;
        let offset: f64 = rng.random();
        let frequency = |tone: usize| largest_shift * libm::cos(PI * (tone as f64 + offset) / TONES as f64);
        Self {
            amplitudes: amplitudes.map(|own| own + change),
            frequencies: std::array::from_fn(frequency),
            anchor,
        }
    }

    pub fn scale(&mut self, gain: f64) {
        self.amplitudes.iter_mut().for_each(|amplitude| *amplitude *= gain);
    }

    /// From the time `first` on, `period` apart.
    #[inline(always)]
    pub fn gains(&self, first: f64, period: f64) -> impl Iterator<Item = Complex64> + use<> {
        let tone = |k: usize| self.amplitudes[k] * phasor(self.frequencies[k] * (first - self.anchor));
        let tones: [Complex64; TONES] = std::array::from_fn(tone);
        let turns = self.frequencies.map(|frequency| phasor(frequency * period));
        // The parts are kept apart, so that the loop over the tones takes vectors.
        let (mut re, mut im) = (tones.map(|tone| tone.re), tones.map(|tone| tone.im));
        let (cos, sin) = (turns.map(|turn| turn.re), turns.map(|turn| turn.im));
        std::iter::repeat_with(move || {
            let gain = Complex64::new(sum_in_pairs(re), sum_in_pairs(im));
            for k in 0..TONES {
                (re[k], im[k]) = (re[k] * cos[k] - im[k] * sin[k], im[k] * cos[k] + re[k] * sin[k]);
            }
            gain
        })
    }
}

#[inline(always)]
fn sum_in_pairs(mut terms: [f64; TONES]) -> f64 {
    for half in [8, 4, 2, 1] {
        for k in 0..half {
            terms[k] += terms[half + k];
        }
    }
    terms[0]
}
