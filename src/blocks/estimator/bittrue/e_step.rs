//! The E-step: the expected symbol of one cell, given Y, the estimate and the priors.

use num_complex::Complex;

use crate::air::{Constellation, Modulation, QamAxis};
use crate::blocks::demapper::bittrue::{Weight, likelihoods, prior_penalty, qam_llrs};
use crate::blocks::estimator::tables::Tables;
use crate::number::{ComplexWord, Quantizer, Signal, Wide, Word, product_conj, scale, total};

/// For PSK.
#[inline]
pub(crate) fn soft_symbol(
    y: ComplexWord,
    weight: &Weight,
    priors: &[Word],
    tables: &Tables,
    quantizer: &mut Quantizer,
) -> ComplexWord {
    match tables.points.constellation.modulation {
        Modulation::Bpsk => {
            let z = product_conj(y, weight.axial);
            Complex::new(soft_bit(z.re + z.re, priors[0], tables, quantizer), Word::ZERO)
        }
        Modulation::GrayQpsk => {
            let z = product_conj(y, weight.axial);
            let first = soft_bit(z.re + z.im, priors[0], tables, quantizer);
            let second = soft_bit(z.re - z.im, priors[1], tables, quantizer);
            // Exact: a word has a spare fraction bit.
            Complex::new((first + second) >> 1, (first - second) >> 1)
        }
        Modulation::NaturalQpsk | Modulation::Psk8 => softmax_symbol(y, weight, priors, tables, quantizer),
        Modulation::Qam => unreachable!("QAM has an E-step of its own"),
    }
}

/// The expected s and |s|².
pub(crate) fn qam_symbol(
    axis: QamAxis,
    y: ComplexWord,
    weight: &Weight,
    priors: &[Word],
    tables: &Tables,
    quantizer: &mut Quantizer,
) -> (ComplexWord, Word) {
    let z = quantizer.complex(Signal::Likelihood, product_conj(y, weight.axial));
    quantizer.probe("estimator.correlation", [z]);
    let [re, im]: [(Word, Word); 2] =
        [(z.re, &priors[..axis.bits]), (z.im, &priors[axis.bits..])].map(|(part, priors)| {
            let mut bits = [Word::ZERO; QamAxis::MAX_BITS];
            for ((bit, llr), &prior) in bits.iter_mut().zip(qam_llrs(axis, part, weight, priors)).zip(priors)
            {
                *bit = soft_bit(llr, prior, tables, quantizer);
            }
            qam_level(&bits[..axis.bits], quantizer)
        });
    quantizer.probe("estimator.soft_power", [re.1, im.1]);
    (Complex::new(re.0, im.0), re.1 + im.1)
}

/// The mean and the mean square of one axis, as if its soft bits were independent. Each Gray bit, from the last,
/// mirrors the magnitude about the middle of its range.
fn qam_level(bits: &[Word], quantizer: &mut Quantizer) -> (Word, Word) {
    let (mut magnitude, mut power) = (Word::from_num(0.5), Word::from_num(0.25));
    for &bit in bits[1..].iter().rev() {
        let offset = quantizer.real(Signal::Soft, bit.wide_mul(magnitude));
        // Exact: a word has a spare fraction bit.
        magnitude = (Word::ONE + offset) >> 1;
        power = quantizer.scaled(Signal::Soft, (Word::ONE + offset * 2 + power).into(), -2);
    }
    (quantizer.real(Signal::Soft, (-bits[0]).wide_mul(magnitude)), power)
}

/// P(0) - P(1) = tanh(LLR/2). The table holds magnitudes, so the result is odd in the LLR.
#[inline]
fn soft_bit(llr: Wide, prior: Word, tables: &Tables, quantizer: &mut Quantizer) -> Word {
    let posterior = quantizer.real(Signal::Posterior, llr + Wide::from(prior));
    quantizer.probe("estimator.posterior", [posterior]);
    let magnitude = tables.tanh.at(posterior, quantizer);
    if posterior < 0 { -magnitude } else { magnitude }
}

/// Weighs each point by exp(its log posterior less the best one's), and normalises by table.
fn softmax_symbol(
    y: ComplexWord,
    weight: &Weight,
    priors: &[Word],
    tables: &Tables,
    quantizer: &mut Quantizer,
) -> ComplexWord {
    let constellation = tables.points.constellation;
    let metrics = &mut likelihoods(constellation, y, weight)[..constellation.order];
    for (point, metric) in metrics.iter_mut().enumerate() {
        *metric -= prior_penalty(constellation, point, priors);
    }
    let best = metrics.iter().copied().fold(Wide::MIN, Wide::max);

    let mut shares = [Word::ZERO; Constellation::MAX_PSK_ORDER];
    for (share, &metric) in shares.iter_mut().zip(&*metrics) {
        let posterior = quantizer.real(Signal::Posterior, metric - best);
        quantizer.probe("estimator.posterior", [posterior]);
        *share = tables.exp.at(posterior, quantizer);
    }
    let normaliser = tables.reciprocal.at(shares.iter().sum(), quantizer);
    let mean = total(tables.points.values.iter().zip(shares).map(|(&point, share)| {
        let probability = quantizer.real(Signal::Soft, share.wide_mul(normaliser));
        quantizer.probe("estimator.probability", [probability]);
        scale(point, probability)
    }));
    quantizer.complex(Signal::Soft, mean)
}
