//! The soft demapper, and the symbol metrics that it shares with the E-step.

use num_complex::Complex64;

use crate::air::{Constellation, Modulation};
use crate::config::FloatDecoding;
use crate::number::log_sum;

pub(crate) struct Demapper {
    pub constellation: Constellation,
    pub points: Vec<Complex64>,
    pub phasors: Vec<Complex64>,
    /// The conjugate of each weight, after its rotation.
    rotated: Vec<Complex64>,
}

impl Demapper {
    pub fn new(constellation: Constellation) -> Self {
        let points = (0..constellation.order).map(|index| constellation.point(index)).collect();
        Self { constellation, points, phasors: constellation.phasors(), rotated: Vec::new() }
    }

    /// A point's log posterior up to a constant, where z is Y·conj(H)·2/σ².
    #[inline(always)]
    pub fn metric(&self, point: usize, z: Complex64, priors: &[f64]) -> f64 {
        let ones = priors.iter().enumerate().filter(|&(b, _)| self.constellation.bit(point, b) == 1);
        ones.fold((z * self.points[point].conj()).re, |metric, (_, prior)| metric - prior)
    }

    /// Of the rotations of `value`, the one that is nearest to `target`.
    #[inline(always)]
    pub fn rotated_towards(&self, value: Complex64, target: Complex64) -> Complex64 {
        let relative = value * target.conj();
        let nearest =
            self.constellation.best_rotation(|rotation| (relative * self.phasors[rotation].conj()).re);
        value * self.phasors[nearest].conj()
    }

    /// Every cell's extrinsic LLRs, as if H were rotated back by `rotation`.
    pub fn demap(
        &mut self,
        decoding: FloatDecoding,
        spectrum: &[Complex64],
        weights: &[Complex64],
        rotation: usize,
        priors: &[f64],
        llrs: &mut [f64],
    ) {
        self.rotated.clear();
        self.rotated.extend(weights.iter().map(|weight| weight.conj() * self.phasors[rotation]));
        let (size, bits) = (weights.len(), self.constellation.bits);
        let symbols = spectrum.chunks(size).zip(priors.chunks(size * bits).zip(llrs.chunks_mut(size * bits)));
        for (symbol, (priors, llrs)) in symbols {
            let correlations = symbol.iter().zip(&self.rotated).map(|(y, weight)| y * weight);
            if self.constellation.modulation == Modulation::GrayQpsk {
                // The bits are independent, so this is exact and the priors cancel.
                correlations.zip(llrs.as_chunks_mut().0).for_each(|(z, llrs)| *llrs = gray_qpsk_llrs(z));
                continue;
            }
            for (z, (priors, llrs)) in correlations.zip(priors.chunks(bits).zip(llrs.chunks_mut(bits))) {
                match decoding {
                    FloatDecoding::LogMap => self.demap_cell::<true>(z, priors, llrs),
                    FloatDecoding::MaxLog => self.demap_cell::<false>(z, priors, llrs),
                }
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

/// From z = Y·conj(H)·2/σ².
#[inline(always)]
pub(crate) fn gray_qpsk_llrs(z: Complex64) -> [f64; 2] {
    [z.re + z.im, z.re - z.im]
}
