//! The E-step of every cell, and the sums of what it gives.

use std::ops::Range;

use num_complex::Complex;

use super::{moment, raw_moment};
use crate::blocks::estimator::bittrue::e_step::{qam_symbol, soft_symbol};
use crate::blocks::estimator::bittrue::em::Em;
use crate::blocks::estimator::gradient::Wanted;
use crate::blocks::estimator::gradient::constants::Gain;
use crate::number::{ComplexWide, ComplexWord, Quantizer, Signal, Wide, product_conj, scale, total, widen};

pub(super) struct Sums {
    /// For each subcarrier: the gradients, and the same times each symbol's time.
    pub gradients: Vec<ComplexWide>,
    pub timed_gradients: Vec<ComplexWide>,
    /// The others are in LSBs of `moment`. A misfit is the expected |Y - H·s|².
    pub subcarrier_misfits: Vec<i64>,
    pub symbol_misfits: Vec<i64>,
    /// For each symbol: the gradients times conj(H).
    pub pulls: Vec<Complex<i64>>,
}

/// Visits `symbols`. A subcarrier's sums take only those of the `window`.
pub(super) fn sweep(
    em: &mut Em,
    [symbols, window]: [&Range<usize>; 2],
    wanted: Wanted,
    quantizer: &mut Quantizer,
) -> Sums {
    em.weigh(quantizer);
    let size = em.channel.len();
    let mut sums = Sums {
        gradients: vec![ComplexWide::default(); size],
        timed_gradients: vec![ComplexWide::default(); size],
        subcarrier_misfits: vec![0; size],
        symbol_misfits: vec![0; symbols.end],
        pulls: vec![Complex::default(); symbols.end],
    };
    let add = |sum: &mut ComplexWide, term: ComplexWide| *sum = total([*sum, term].into_iter());
    for m in 0..size {
        for n in symbols.clone() {
            let (gradient, misfit, pull) = visit(em, n * size + m, wanted, quantizer);
            sums.symbol_misfits[n] += misfit;
            sums.pulls[n] += pull;
            if window.contains(&n) {
                sums.subcarrier_misfits[m] += misfit;
                add(&mut sums.gradients[m], widen(gradient));
                if !em.slope.is_empty() {
                    add(&mut sums.timed_gradients[m], scale(gradient, em.tables.times()[n]));
                }
            }
        }
    }
    sums
}

/// One cell's gradient, misfit and pull. What is not wanted is zero.
fn visit(
    em: &Em,
    cell: usize,
    wanted: Wanted,
    quantizer: &mut Quantizer,
) -> (ComplexWord, i64, Complex<i64>) {
    let (y, channel, weight) = (em.spectrum[cell], em.channel_at(cell), &em.weights[cell % em.weights.len()]);
    let constellation = em.tables.points.constellation;
    let priors = &em.priors[cell * constellation.bits..][..constellation.bits];
    weight.probe("estimator.weight", constellation, quantizer);

    // `expected` is H·|s|².
    let (symbol, expected) = match constellation.qam_axis() {
        None => (soft_symbol(y, weight, priors, &em.tables, quantizer), channel),
        Some(axis) => {
            let (symbol, power) = qam_symbol(axis, y, weight, priors, &em.tables, quantizer);
            (symbol, quantizer.complex(Signal::Gradient, scale(channel, power)))
        }
    };
    quantizer.probe("estimator.soft", [symbol]);
    let (term, opposite) = (product_conj(y, symbol), Complex::new(-expected.re, -expected.im));
    let gradient = quantizer.complex(Signal::Gradient, total([term, widen(opposite)].into_iter()));
    quantizer.probe("estimator.gradient", [gradient]);

    // The slope stays out of the pull, whose normalisation does not know of it.
    let pull = product_conj(gradient, em.channel[cell % em.channel.len()]);
    let fitted = product_conj(expected, channel).re + product_conj(gradient, channel).re * 2;
    let misfit = product_conj(y, y).re - fitted;
    let mut if_wanted = |is_wanted: bool, value: Wide| {
        let word = is_wanted.then(|| moment(value, quantizer));
        quantizer.probe("estimator.moment", word);
        word.map_or(0, |word| quantizer.formats[Signal::Moment].raw(word).into())
    };
    let misfit = if_wanted(wanted.misfits, misfit);
    (
        gradient,
        misfit,
        Complex::new(if_wanted(wanted.gain_pulls, pull.re), if_wanted(wanted.phase_pulls, pull.im)),
    )
}

/// The sum of |H|² over the band.
pub(super) fn band_power(channel: &[ComplexWord], quantizer: &mut Quantizer) -> i64 {
    channel.iter().map(|&h| raw_moment(product_conj(h, h).re, quantizer)).sum()
}

/// Each value plus its sum times the gain, as a word of `signal`.
pub(super) fn stepped(
    values: &[ComplexWord],
    sums: &[ComplexWide],
    gain: Gain,
    signal: Signal,
    quantizer: &mut Quantizer,
) -> Vec<ComplexWord> {
    let step = |(&value, &sum): (&ComplexWord, &ComplexWide)| {
        let sum = quantizer.complex_scaled(Signal::Sum, sum, gain.exponent);
        quantizer.probe("estimator.sum", [sum]);
        quantizer.complex(signal, total([widen(value), scale(sum, gain.word)].into_iter()))
    };
    values.iter().zip(sums).map(step).collect()
}
