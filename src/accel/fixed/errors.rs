//! How far a group's channel estimates are from the truth.

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::lanes::{Lanes, MAX_LANES, Pair};

/// A double for each frame: those of the first half of the lanes, and those of the second.
type Doubles<S> = [<S as Simd>::f64s; 2];

pub(super) struct Errors<S: Simd> {
    simd: S,
    /// Each subcarrier's real parts and imaginary parts.
    truths: Vec<[Doubles<S>; 2]>,
    /// By lane.
    pub mean_squares: [f64; MAX_LANES],
}

impl<S: Simd> Errors<S> {
    const HALF: usize = <Lanes<S>>::LEN / 2;

    pub fn new(simd: S) -> Self {
        Self { simd, truths: Vec::new(), mean_squares: [0.0; MAX_LANES] }
    }

    pub fn set_truth(&mut self, lane: usize, channel: &[Complex64]) {
        self.truths.resize(channel.len(), [[S::f64s::splat(self.simd, 0.0); 2]; 2]);
        let (half, place) = (lane / Self::HALF, lane % Self::HALF);
        for ([re, im], truth) in self.truths.iter_mut().zip(channel) {
            (re[half][place], im[half][place]) = (truth.re, truth.im);
        }
    }

    /// `steps` has the value of each lane's LSB. It sums in the order of `mean_squared_error`, so that
    /// the engines agree even on these doubles.
    pub fn measure(&mut self, channel: &[Pair<S>], steps: &[f64; MAX_LANES]) {
        let simd = self.simd;
        simd.vectorize(
            #[inline(always)]
            || {
                let steps = Self::doubles(simd, steps);
                let mut sums = [S::f64s::splat(simd, 0.0); 2];
                for (words, [true_re, true_im]) in channel.iter().zip(&self.truths) {
                    let word_re = Self::doubles(simd, words.re.as_slice());
                    let word_im = Self::doubles(simd, words.im.as_slice());
                    for (half, sum) in sums.iter_mut().enumerate() {
                        let re = word_re[half] * steps[half] - true_re[half];
                        let im = word_im[half] * steps[half] - true_im[half];
                        *sum += re * re + im * im;
                    }
                }
                for (sum, means) in sums.into_iter().zip(self.mean_squares.chunks_mut(Self::HALF)) {
                    (sum / channel.len() as f64).store_slice(means);
                }
            },
        );
    }

    #[inline(always)]
    fn doubles(simd: S, values: &[impl Copy + Into<f64>]) -> Doubles<S> {
        [
            S::f64s::from_fn(simd, |lane| values[lane].into()),
            S::f64s::from_fn(simd, |lane| values[Self::HALF + lane].into()),
        ]
    }
}
