//! The demapper and the deinterleaver, and the symbol metrics that the E-step shares.

use fearless_simd::prelude::*;

use super::lanes::{Counts, Lanes, Pair, splat};
use super::plan::Plan;
use crate::air::{Constellation, Modulation};

/// A subcarrier's weights, at the likelihoods' binary point.
#[derive(Clone, Copy)]
pub(super) struct Weight<S: Simd> {
    pub axial: Pair<S>,
    /// For 8PSK, `axial` turned by 45 degrees. For Gray QPSK, `axial` times 1 + j, so that
    /// Y·conj(diagonal) is Re z + Im z and Im z - Re z.
    pub diagonal: Pair<S>,
}

pub(super) struct Cells<'a, S: Simd> {
    pub spectrum: &'a [Pair<S>],
    pub weights: &'a [Weight<S>],
    pub priors: &'a [Lanes<S>],
    pub places: &'a [u32],
}

/// Each point's log posterior, as if H were turned by `rotation`. `priors` may be empty.
#[inline(always)]
pub(super) fn metrics<S: Simd>(
    constellation: Constellation,
    y: Pair<S>,
    weight: &Weight<S>,
    rotation: usize,
    priors: &[Lanes<S>],
) -> [Lanes<S>; Constellation::MAX_ORDER] {
    let (a, d) = (y.times_conj(weight.axial), y.times_conj(weight.diagonal));
    let zero = splat(a.re.token(), 0);
    let eighths = [a.re, d.re, a.im, d.im, zero - a.re, zero - d.re, zero - a.im, zero - d.im];
    let mut metrics = eighths;
    for (point, metric) in metrics[..constellation.order].iter_mut().enumerate() {
        *metric = eighths[((point + 8 - rotation) << (3 - constellation.bits)) % 8];
        for (position, &prior) in priors.iter().enumerate() {
            if constellation.bit(point, position) == 1 {
                *metric -= prior;
            }
        }
    }
    metrics
}

/// Writes the LLRs in the code's order.
#[inline(always)]
pub(super) fn demap<S: Simd>(
    simd: S,
    plan: &Plan,
    cells: &Cells<S>,
    rotation: usize,
    llrs: &mut [Lanes<S>],
    counts: &mut Counts,
) {
    let constellation = plan.tables.constellation;
    let (bits, mut narrow) = (constellation.bits, plan.llr.on(simd));
    for (m, weight) in cells.weights.iter().enumerate() {
        let own = m * plan.symbols..(m + 1) * plan.symbols;
        if constellation.modulation == Modulation::GrayQpsk {
            let turned = weight.diagonal.times_conj(Pair::splat(simd, plan.points[rotation]));
            for (y, places) in cells.spectrum[own.clone()].iter().zip(&cells.places.as_chunks::<2>().0[own]) {
                llrs[places[0] as usize] = narrow.real(y.re * turned.re + y.im * turned.im);
                llrs[places[1] as usize] = narrow.real(y.re * turned.im - y.im * turned.re);
            }
            continue;
        }
        for cell in own {
            let priors = cells.priors.get(cell * bits..(cell + 1) * bits).unwrap_or(&[]);
            let metrics = metrics(constellation, cells.spectrum[cell], weight, rotation, priors);
            for position in 0..bits {
                let mut best = [splat(simd, i32::MIN); 2];
                for (point, &metric) in metrics[..constellation.order].iter().enumerate() {
                    let best = &mut best[constellation.bit(point, position)];
                    *best = best.max(metric);
                }
                let own_prior = priors.get(position).copied().unwrap_or(splat(simd, 0));
                llrs[cells.places[cell * bits + position] as usize] =
                    narrow.real(best[0] - best[1] - own_prior);
            }
        }
    }
    narrow.finish(counts);
}
