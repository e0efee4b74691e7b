//! The max-log demapper, and the symbol likelihoods that it shares with the E-step.

use crate::air::{Constellation, Modulation};
use crate::blocks::estimator::tables::Tables;
use crate::number::{ComplexWord, Quantizer, Signal, Wide, Word, product, product_conj};

/// A subcarrier's H·2/σ².
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Weight {
    pub axial: ComplexWord,
    /// For 8PSK, `axial` turned by 45 degrees, so that no wide product meets a second multiplier.
    pub diagonal: ComplexWord,
}

impl Weight {
    /// `signal` is the format of `axial`, which the diagonal takes too.
    pub fn new(axial: ComplexWord, signal: Signal, tables: &Tables, quantizer: &mut Quantizer) -> Self {
        Self {
            axial,
            diagonal: if tables.constellation.modulation.has_diagonals() {
                quantizer.complex(signal, product(axial, tables.phasors[1]))
            } else {
                ComplexWord::default()
            },
        }
    }
}

/// Each point's log-likelihood up to a constant: Re(Y·conj(weight·point)).
#[inline]
pub(crate) fn likelihoods(
    constellation: Constellation,
    y: ComplexWord,
    weight: &Weight,
) -> [Wide; Constellation::MAX_ORDER] {
    let (a, unused) = (product_conj(y, weight.axial), Wide::ZERO);
    match constellation.modulation {
        Modulation::Bpsk => [a.re, -a.re, unused, unused, unused, unused, unused, unused],
        Modulation::GrayQpsk | Modulation::NaturalQpsk => {
            [a.re, a.im, -a.re, -a.im, unused, unused, unused, unused]
        }
        Modulation::Psk8 => {
            let d = product_conj(y, weight.diagonal);
            [a.re, d.re, a.im, d.im, -a.re, -d.re, -a.im, -d.im]
        }
    }
}

/// Minus a point's log prior, up to a constant: the sum of the LLRs of its one bits.
#[inline]
pub(crate) fn prior_penalty(constellation: Constellation, point: usize, priors: &[Word]) -> Wide {
    (0..constellation.bits).filter(|&b| constellation.bit(point, b) == 1).map(|b| Wide::from(priors[b])).sum()
}

/// One cell's extrinsic LLRs, as if H were rotated back by `rotation`. That only permutes the likelihoods.
pub(crate) fn demap(
    constellation: Constellation,
    y: ComplexWord,
    weight: &Weight,
    rotation: usize,
    priors: &[Word],
    llrs: &mut [Word],
    quantizer: &mut Quantizer,
) {
    let likelihoods = likelihoods(constellation, y, weight);
    let metrics = &mut [Wide::ZERO; Constellation::MAX_ORDER][..constellation.order];
    for (point, metric) in metrics.iter_mut().enumerate() {
        let likelihood = likelihoods[constellation.before_rotation(point, rotation)];
        *metric = likelihood - prior_penalty(constellation, point, priors);
    }
    for (position, llr) in llrs.iter_mut().enumerate() {
        let mut best = [Wide::MIN; 2];
        for (point, &metric) in metrics.iter().enumerate() {
            let bit = constellation.bit(point, position);
            best[bit] = best[bit].max(metric);
        }
        *llr = quantizer.real(Signal::Llr, best[0] - best[1] - Wide::from(priors[position]));
    }
}
