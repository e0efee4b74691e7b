//! Gray QPSK, whose two bits are independent.

use std::iter::Zip;
use std::ops::Range;
use std::slice::Iter;

use fearless_simd::prelude::*;

use super::posteriors::{Posteriors, RUN, rounded};
use crate::accel::fixed::cells::{Inputs, axis_llrs, axis_weights};
use crate::accel::fixed::lanes::{Lanes, Pair};
use crate::accel::fixed::lookup::Table;
use crate::accel::fixed::pack::FourBytes;
use crate::accel::fixed::quantizer::Counts;
use crate::accel::fixed::word_pair::{Packed, WordPair};
use crate::number::Signal;

/// Gives twice the sum. It takes two subcarriers at a time, whose four posteriors fill a lane; their number is even.
#[inline(always)]
pub(super) fn sum<S: Simd>(
    simd: S,
    tanh: &Table<S>,
    inputs: &Inputs<S, Packed<S>>,
    sums: &mut [Pair<S>],
    counts: &mut Counts,
) {
    let symbols = inputs.plan.symbols;
    let mut posteriors = Posteriors::new(simd, inputs.plan, tanh);
    let mut bits = [FourBytes::splat(simd, [0; 4]); RUN];
    let run = inputs.plan.estimator.cells_of_bytes.clamp(1, RUN);
    for first in (0..symbols).step_by(run) {
        let own = first..symbols.min(first + run);
        let bits = &mut bits[..own.len()];
        let mut priors = inputs.priors.chunks_exact(4 * symbols);
        let subcarriers = sums.as_chunks_mut::<2>().0.iter_mut().zip(inputs.weights.as_chunks::<2>().0);
        for ((sums, weights), cells) in subcarriers.zip(inputs.cells.chunks_exact(2 * symbols)) {
            let weights = [axis_weights(weights[0].axial), axis_weights(weights[1].axial)];
            let cells = side_by_side(cells, &own);
            let (long, outputs) = (&posteriors.long, bits.iter_mut().zip(cells.clone()));
            match priors.next() {
                None => {
                    for (bits, cells) in outputs {
                        *bits = FourBytes::of(rounded(long, llrs_of(cells, weights)));
                    }
                }
                Some(priors) => {
                    for ((bits, cells), (a, b)) in outputs.zip(side_by_side(priors.as_chunks::<2>().0, &own))
                    {
                        let llrs = llrs_of(cells, weights);
                        let sums = [llrs[0] + a[0], llrs[1] + a[1], llrs[2] + b[0], llrs[3] + b[1]];
                        *bits = FourBytes::of(rounded(long, sums));
                    }
                }
            }
            for bits in &mut *bits {
                let (words, magnitudes) = posteriors.entries(*bits);
                *bits = magnitudes.with_signs(words);
            }
            posteriors.carry();

            let mut totals = [Pair::zero(simd); 2];
            for (&bits, cells) in bits.iter().zip(cells) {
                let [lower, upper] = terms_of(cells, bits);
                totals = [totals[0].plus(lower), totals[1].plus(upper)];
            }
            for (sum, total) in sums.iter_mut().zip(totals) {
                let total = Pair { re: total.re >> 8u32, im: total.im >> 8u32 };
                *sum = if first == 0 { total } else { sum.plus(total) };
            }
        }
    }
    counts.add(Signal::Posterior, posteriors.overflows);
}

/// These symbols of two subcarriers that follow each other in `both`.
#[inline(always)]
fn side_by_side<'a, T>(both: &'a [T], symbols: &Range<usize>) -> Zip<Iter<'a, T>, Iter<'a, T>> {
    let (lower, upper) = both.split_at(both.len() / 2);
    lower[symbols.clone()].iter().zip(&upper[symbols.clone()])
}

#[inline(always)]
fn llrs_of<S: Simd>(cells: (&Packed<S>, &Packed<S>), weights: [[Packed<S>; 2]; 2]) -> [Lanes<S>; 4] {
    let (lower, upper) = (axis_llrs(cells.0, weights[0]), axis_llrs(cells.1, weights[1]));
    [lower.re, lower.im, upper.re, upper.im]
}

/// 256 times what each cell adds to its sum.
#[inline(always)]
fn terms_of<S: Simd>(cells: (&Packed<S>, &Packed<S>), bits: FourBytes<S>) -> [Pair<S>; 2] {
    let negated = bits.with_signs(FourBytes::splat(bits.0.token(), [-1, 1, -1, 1]));
    [
        Pair {
            re: cells.0.dot(Packed(bits.halves_times_256([0, 1]))),
            im: cells.0.dot(Packed(negated.halves_times_256([1, 0]))),
        },
        Pair {
            re: cells.1.dot(Packed(bits.halves_times_256([2, 3]))),
            im: cells.1.dot(Packed(negated.halves_times_256([3, 2]))),
        },
    ]
}
