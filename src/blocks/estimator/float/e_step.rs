//! The E-step: what each cell's symbol is expected to be, given Y, the estimate and the priors.

use num_complex::Complex64;

use super::Estimator;
use crate::air::{Constellation, Modulation, QamAxis};
use crate::blocks::demapper::float::{Demapper, gray_qpsk_llrs, qam_llrs};
use crate::number::{decay, soft_bit};

/// The expected s and |s|² of each cell of one OFDM symbol.
pub(crate) struct Moments {
    pub means: Vec<Complex64>,
    pub powers: Vec<f64>,
}

impl Moments {
    pub fn new(subcarriers: usize) -> Self {
        Self { means: vec![Complex64::ZERO; subcarriers], powers: vec![1.0; subcarriers] }
    }
}

/// For the `cells` of symbol `n`. The weights must be up to date.
#[inline(always)]
pub(crate) fn expect(estimator: &Estimator, n: usize, cells: &[Complex64], moments: &mut Moments) {
    let (demapper, size) = (&estimator.demapper, cells.len());
    let Constellation { modulation, bits, .. } = demapper.constellation;
    let first = n * size % estimator.weights.len();
    let correlations = cells.iter().zip(&estimator.weights[first..]).map(|(y, weight)| y * weight.conj());
    moments.means.iter_mut().zip(correlations).for_each(|(own, z)| *own = z);

    let (means, priors) = (moments.means.iter_mut(), &estimator.priors[n * size * bits..]);
    match (modulation, bits) {
        (Modulation::Bpsk, _) => {
            means.zip(priors).for_each(|(z, prior)| *z = soft_bit(2.0 * z.re + prior).into())
        }
        (Modulation::GrayQpsk, _) => {
            for (z, &priors) in means.zip(priors.as_chunks().0) {
                *z = gray_qpsk_symbol(*z, priors);
            }
        }
        (Modulation::NaturalQpsk | Modulation::Psk8, _) => {
            for (z, priors) in means.zip(priors.chunks(bits)) {
                let (weighted_points, total) = softmax(demapper, *z, priors);
                *z = weighted_points / total;
            }
        }
        (Modulation::Qam, 4) => qam_symbols::<2>(&estimator.energies[first..], priors, moments),
        (Modulation::Qam, _) => qam_symbols::<3>(&estimator.energies[first..], priors, moments),
    }
}

/// The means come as Y·conj(H)·2/σ². `BITS` are those of one axis.
#[inline(always)]
fn qam_symbols<const BITS: usize>(energies: &[f64], priors: &[f64], Moments { means, powers }: &mut Moments) {
    let priors = priors.as_chunks::<BITS>().0.as_chunks().0;
    for ((z, power), (&energy, [re_priors, im_priors])) in
        means.iter_mut().zip(powers).zip(energies.iter().zip(priors))
    {
        let (re, im) = (qam_level(z.re, energy, re_priors), qam_level(z.im, energy, im_priors));
        (*z, *power) = (Complex64::new(re.0, im.0), re.1 + im.1);
    }
}

/// The mean and the mean square of one axis, as if its bits were independent. Each Gray bit, from the last,
/// mirrors the magnitude about the middle of its range.
#[inline(always)]
fn qam_level<const BITS: usize>(z: f64, energy: f64, priors: &[f64; BITS]) -> (f64, f64) {
    let (llrs, sharpening) =
        (qam_llrs::<false, BITS>(z, energy, priors), QamAxis { bits: BITS }.sharpening());
    let (mut magnitude, mut power) = (0.5, 0.25);
    for position in (1..BITS).rev() {
        let offset = soft_bit(sharpening * (llrs[position] + priors[position])) * magnitude;
        (magnitude, power) = ((1.0 + offset) / 2.0, (1.0 + 2.0 * offset + power) / 4.0);
    }
    (-soft_bit(sharpening * (llrs[0] + priors[0])) * magnitude, power)
}

/// The expected symbol, whose posterior factorises into two bits. z is Y·conj(H)·2/σ².
#[inline(always)]
pub(super) fn gray_qpsk_symbol(z: Complex64, priors: [f64; 2]) -> Complex64 {
    let llrs = gray_qpsk_llrs(z);
    let (first, second) = (soft_bit(llrs[0] + priors[0]), soft_bit(llrs[1] + priors[1]));
    Complex64::new(first + second, first - second) * 0.5
}

/// The sum of the points, each weighted by its posterior, and the sum of those weights.
#[inline(always)]
pub(super) fn softmax(demapper: &Demapper, z: Complex64, priors: &[f64]) -> (Complex64, f64) {
    let metrics = &mut [0.0; Constellation::MAX_PSK_ORDER][..demapper.points.len()];
    for (point, metric) in metrics.iter_mut().enumerate() {
        *metric = demapper.metric(point, z, priors);
    }
    let best = metrics.iter().copied().fold(f64::MIN, f64::max);
    metrics.iter_mut().for_each(|metric| *metric = decay(best - *metric));
    (demapper.points.iter().zip(&*metrics).map(|(point, share)| point * share).sum(), metrics.iter().sum())
}
