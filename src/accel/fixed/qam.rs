//! QAM's LLRs and its E-step, one axis at a time. `BITS` are those of an axis.

use fearless_simd::prelude::*;

use super::cells::Inputs;
use super::lanes::{Lanes, Pair, splat};
use super::lookup::Lookup;
use super::quantizer::Counts;
use super::terms::Terms;
use crate::air::QamAxis;

/// Each bit's log posterior ratio, which includes its own prior. `priors` is empty while they are uniform.
#[inline(always)]
pub(super) fn posteriors<S: Simd, const BITS: usize>(
    z: Lanes<S>,
    energy: Lanes<S>,
    shift: u32,
    priors: &[Lanes<S>],
) -> [Lanes<S>; BITS] {
    let axis = QamAxis { bits: BITS };
    let (z, energy) = (z << (shift + BITS as u32 + 1), energy << shift);
    let mut best = [[splat(z.token(), i32::MIN); 2]; BITS];
    for level in 0..axis.levels() {
        let odd = axis.odd_integer(level);
        let mut metric = z * odd - energy * (odd * odd);
        if let Some(priors) = priors.first_chunk::<BITS>() {
            for (position, &prior) in priors.iter().enumerate() {
                if axis.bit(level, position) == 1 {
                    metric -= prior;
                }
            }
        }
        for (position, best) in best.iter_mut().enumerate() {
            let best = &mut best[axis.bit(level, position)];
            *best = best.max(metric);
        }
    }
    let mut ratios = [z; BITS];
    for (ratio, [zero, one]) in ratios.iter_mut().zip(best) {
        *ratio = zero - one;
    }
    ratios
}

/// The priors of one axis of a cell.
#[inline(always)]
pub(super) fn priors_of<S: Simd, const BITS: usize>(
    priors: &[Lanes<S>],
    cell: usize,
    axis: usize,
) -> &[Lanes<S>] {
    let first = (2 * cell + axis) * BITS;
    priors.get(first..first + BITS).unwrap_or_default()
}

/// Gives each cell's Y·conj(s) and |s|², as expected.
#[inline(always)]
pub(super) fn give_terms<S: Simd, const BITS: usize>(
    is_plain: bool,
    inputs: &Inputs<S, Pair<S>>,
    energies: &[Lanes<S>],
    tanh: Lookup<S>,
    terms: &mut impl Terms<S>,
    counts: &mut Counts,
) {
    let (simd, plan) = (energies[0].token(), inputs.plan.qam());
    let mut correlation = plan.correlation.on(simd).knowing(is_plain);
    let mut posterior = inputs.plan.estimator.posterior.on(simd).knowing(is_plain);
    let mut level = plan.level.on(simd).knowing(is_plain);
    let mut level_power = plan.level_power.on(simd).knowing(is_plain);
    let one = splat(simd, plan.one);
    for (run, (weight, &energy)) in inputs.weights.iter().zip(energies).enumerate() {
        for cell in inputs.places_in(run) {
            let y = inputs.cells[cell];
            let z = correlation.complex(y.times_conj(weight.axial));
            let (mut parts, mut total_power) = ([z.re, z.im], splat(simd, 0));
            for (axis, part) in parts.iter_mut().enumerate() {
                let priors = priors_of::<S, BITS>(inputs.priors, cell, axis);
                let ratios = posteriors::<S, BITS>(*part, energy, plan.likelihood_shift, priors);
                // The magnitude has one more fraction bit than the others.
                let (mut magnitude, mut power) = (one, one >> 2u32);
                for &ratio in ratios[1..].iter().rev() {
                    let offset = level.real(tanh.at(posterior.real(ratio)) * magnitude);
                    magnitude = one + offset;
                    power = level_power.real(magnitude + offset + power);
                }
                *part = level.real(-tanh.at(posterior.real(ratios[0])) * magnitude);
                total_power += power;
            }
            terms.add(y.times_conj(Pair { re: parts[0], im: parts[1] }), Some(total_power));
        }
    }
    correlation.finish(counts);
    posterior.finish(counts);
    level.finish(counts);
    level_power.finish(counts);
}
