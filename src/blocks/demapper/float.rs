//! The soft demapper, and the symbol metrics that it shares with the E-step.

use fearless_simd::dispatch;
use num_complex::Complex64;

use crate::accel::float::gray_qpsk;
use crate::accel::float::math::log_sum;
use crate::air::{Constellation, Modulation};
use crate::config::FloatDecoding;

pub(crate) struct Demapper {
    pub constellation: Constellation,
    pub points: Vec<Complex64>,
}

impl Demapper {
    pub fn new(constellation: Constellation) -> Self {
        Self { constellation, points: (0..constellation.order).map(|i| constellation.point(i)).collect() }
    }

    /// A point's log posterior up to a constant, where z is Y·conj(H)·2/σ².
    #[inline(always)]
    pub fn metric(&self, point: usize, z: Complex64, priors: &[f64]) -> f64 {
        let ones = priors.iter().enumerate().filter(|&(b, _)| self.constellation.bit(point, b) == 1);
        ones.fold((z * self.points[point].conj()).re, |metric, (_, prior)| metric - prior)
    }

    /// Every cell's extrinsic LLRs, as if H were multiplied by exp(-j2π·rotation/C).
    pub fn demap(
        &self,
        decoding: FloatDecoding,
        spectrum: &[Complex64],
        weights: &[Complex64],
        rotation: usize,
        priors: &[f64],
        llrs: &mut [f64],
    ) {
        let (turn, bits) = (self.points[rotation], self.constellation.bits);
        if self.constellation.modulation == Modulation::GrayQpsk {
            // The bits are independent, so this is exact and the priors cancel.
            return dispatch!(crate::simd::level(), simd => gray_qpsk::demap(simd, spectrum, weights, turn, llrs));
        }
        let cells = spectrum.iter().zip(weights.iter().cycle()).map(|(y, weight)| y * weight.conj() * turn);
        for (z, (priors, llrs)) in cells.zip(priors.chunks_exact(bits).zip(llrs.chunks_exact_mut(bits))) {
            match decoding {
                FloatDecoding::LogMap => self.demap_cell::<true>(z, priors, llrs),
                FloatDecoding::MaxLog => self.demap_cell::<false>(z, priors, llrs),
            }
        }
    }

    fn demap_cell<const EXACT: bool>(&self, z: Complex64, priors: &[f64], llrs: &mut [f64]) {
        for (position, llr) in llrs.iter_mut().enumerate() {
            // Leaving the bit's own prior out is safe where subtracting a huge one is not.
            let mut others = [0.0; 3];
            others[..priors.len()].copy_from_slice(priors);
            others[position] = 0.0;
            let mut sums = [f64::NEG_INFINITY; 2];
            for point in 0..self.points.len() {
                let sum = &mut sums[self.constellation.bit(point, position)];
                *sum = log_sum::<EXACT>(*sum, self.metric(point, z, &others[..priors.len()]));
            }
            *llr = sums[0] - sums[1];
        }
    }
}
