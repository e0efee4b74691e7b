//! The soft demapper, and the symbol metrics that it shares with the E-step.

use num_complex::Complex64;

use crate::air::{Constellation, Modulation, QamAxis};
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

    /// Every cell's extrinsic LLRs, as if H were rotated back by `rotation`. Only QAM has `energies`.
    pub fn demap(
        &mut self,
        decoding: FloatDecoding,
        spectrum: &[Complex64],
        (weights, energies): (&[Complex64], &[f64]),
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
            let cells = correlations.zip(priors.chunks(bits).zip(llrs.chunks_mut(bits)));
            for (m, (z, (priors, llrs))) in cells.enumerate() {
                let energy = energies.get(m).copied();
                match decoding {
                    FloatDecoding::LogMap => self.demap_cell::<true>(z, energy, priors, llrs),
                    FloatDecoding::MaxLog => self.demap_cell::<false>(z, energy, priors, llrs),
                }
            }
        }
    }

    fn demap_cell<const EXACT: bool>(
        &self,
        z: Complex64,
        energy: Option<f64>,
        priors: &[f64],
        llrs: &mut [f64],
    ) {
        match (energy, priors.len()) {
            (None, _) => self.demap_psk::<EXACT>(z, priors, llrs),
            (Some(energy), 4) => demap_qam::<EXACT, 2>(z, energy, priors, llrs),
            (Some(energy), _) => demap_qam::<EXACT, 3>(z, energy, priors, llrs),
        }
    }

    fn demap_psk<const EXACT: bool>(&self, z: Complex64, priors: &[f64], llrs: &mut [f64]) {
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

fn demap_qam<const EXACT: bool, const BITS: usize>(
    z: Complex64,
    energy: f64,
    priors: &[f64],
    llrs: &mut [f64],
) {
    for ((part, priors), llrs) in
        [z.re, z.im].into_iter().zip(priors.as_chunks().0).zip(llrs.as_chunks_mut().0)
    {
        *llrs = qam_llrs::<EXACT, BITS>(part, energy, priors);
    }
}

/// The extrinsic LLRs of one axis. `z` is its part of Y·conj(H)·2/σ², and `energy` is |H|²·2/σ².
#[inline(always)]
pub(crate) fn qam_llrs<const EXACT: bool, const BITS: usize>(
    z: f64,
    energy: f64,
    priors: &[f64; BITS],
) -> [f64; BITS] {
    let axis = QamAxis { bits: BITS };
    let mut sums = [[f64::NEG_INFINITY; 2]; BITS];
    for level in 0..axis.levels() {
        let likelihood = (z - energy * axis.value(level) / 2.0) * axis.value(level);
        for (position, sums) in sums.iter_mut().enumerate() {
            let other_ones = (0..BITS).filter(|&other| other != position && axis.bit(level, other) == 1);
            let sum = &mut sums[axis.bit(level, position)];
            *sum =
                log_sum::<EXACT>(*sum, other_ones.fold(likelihood, |metric, other| metric - priors[other]));
        }
    }
    sums.map(|[zero, one]| zero - one)
}

/// From z = Y·conj(H)·2/σ².
#[inline(always)]
pub(crate) fn gray_qpsk_llrs(z: Complex64) -> [f64; 2] {
    [z.re + z.im, z.re - z.im]
}
