//! The demapper and the deinterleaver, and the symbol metrics that the E-step shares.

use fearless_simd::prelude::*;

use super::couple::{Couple, Packed};
use super::decoder::Llrs;
use super::lanes::{Lanes, Pair, splat};
use super::narrow::{Counts, LaneNarrower, specialised};
use super::plan::Plan;
use crate::air::{Constellation, Modulation};

/// A subcarrier's weights, at the likelihoods' binary point.
#[derive(Clone, Copy)]
pub(super) struct Weight<S: Simd> {
    pub axial: Pair<S>,
    /// For 8PSK, `axial` turned by 45 degrees.
    pub diagonal: Pair<S>,
}

/// Something of each point of a constellation, or of each eighth of a turn.
pub(super) type ByPoint<T> = [T; Constellation::MAX_ORDER];

/// The likelihood of a point at each eighth of a turn, from Y·conj of the two weights.
#[inline(always)]
pub(super) fn eighths<S: Simd>(axial: Pair<S>, diagonal: Pair<S>) -> ByPoint<Lanes<S>> {
    [axial.re, diagonal.re, axial.im, diagonal.im, -axial.re, -diagonal.re, -axial.im, -diagonal.im]
}

/// The eighth at which each label lies, as if H were turned by `rotation`.
pub(super) fn eighths_of_labels(constellation: Constellation, rotation: usize) -> ByPoint<usize> {
    let mut eighths = ByPoint::default();
    for point in 0..constellation.order {
        eighths[constellation.label(point)] = ((point + 8 - rotation) << (3 - constellation.bits)) % 8;
    }
    eighths
}

/// Each label's log posterior.
#[inline(always)]
pub(super) fn metrics<S: Simd, const BITS: usize>(
    likelihoods: &ByPoint<Lanes<S>>,
    eighths_of_labels: &ByPoint<usize>,
    priors: Option<&[Lanes<S>; BITS]>,
) -> ByPoint<Lanes<S>> {
    let mut metrics = [splat(likelihoods[0].token(), 0); Constellation::MAX_ORDER];
    for label in 0..1 << BITS {
        metrics[label] = likelihoods[eighths_of_labels[label] % 8];
    }
    if let Some(priors) = priors {
        for (label, metric) in metrics[..1 << BITS].iter_mut().enumerate() {
            for (position, &prior) in priors.iter().enumerate() {
                if label >> (BITS - 1 - position) & 1 == 1 {
                    *metric -= prior;
                }
            }
        }
    }
    metrics
}

/// For each LLR of Gray QPSK, what (1 + j)·conj(Y) is multiplied by.
#[inline(always)]
pub(super) fn axis_weights<S: Simd, C: Couple<S>>(Pair { re, im }: Pair<S>) -> [C; 2] {
    [C::of(Pair { re, im: -im }), C::of(Pair { re: im, im: re })]
}

#[inline(always)]
pub(super) fn axis_llrs<S: Simd, C: Couple<S>>(cell: &C, weights: [C; 2]) -> Pair<S> {
    Pair { re: cell.dot(weights[0]), im: cell.dot(weights[1]) }
}

/// What the demapper reads of one group of frames. `priors` is empty while they are uniform.
pub(super) struct Demapper<'a, S: Simd> {
    pub simd: S,
    pub plan: &'a Plan,
    pub group: usize,
    pub spectrum: &'a [Pair<S>],
    /// The E-step's form of it, if that and the weights fit 16 bits; otherwise empty.
    pub short_cells: &'a [Packed<S>],
    pub weights: &'a [Weight<S>],
    pub priors: &'a [Lanes<S>],
    /// Whether to go on from `llr` to the decoder's `metric`.
    pub rounds_to_metric: bool,
}

struct Output<'a, S: Simd> {
    llr: LaneNarrower<S>,
    metric: LaneNarrower<S>,
    rounds_to_metric: bool,
    group: usize,
    llrs: Llrs<'a, S>,
}

impl<S: Simd> Output<'_, S> {
    #[inline(always)]
    fn set(&mut self, place: u32, value: Lanes<S>) {
        let mut word = self.llr.real(value);
        if self.rounds_to_metric {
            word = self.metric.real(word);
        }
        self.llrs.set(place, self.group, word);
    }
}

impl<S: Simd> Demapper<'_, S> {
    /// Writes the LLRs in the code's order, as if H were turned by `rotation`.
    pub fn run(&self, rotation: usize, llrs: Llrs<S>, counts: &mut Counts) {
        match llrs {
            Llrs::Short(rows) => {
                let is_plain = self.plan.llr.is_plain() && !self.rounds_again();
                specialised!(self.simd, is_plain, known => self.write(known, rotation, Llrs::Short(rows), counts));
            }
            Llrs::Long(rows) => self.simd.vectorize(
                #[inline(always)]
                || self.write(false, rotation, Llrs::Long(rows), counts),
            ),
        }
    }

    #[inline(always)]
    fn rounds_again(&self) -> bool {
        self.rounds_to_metric && self.plan.metric.dropped > 0
    }

    #[inline(always)]
    fn write(&self, is_plain: bool, rotation: usize, llrs: Llrs<S>, counts: &mut Counts) {
        let mut output = Output {
            llr: self.plan.llr.on(self.simd).knowing(is_plain),
            metric: self.plan.metric.on(self.simd),
            rounds_to_metric: !is_plain && self.rounds_again(),
            group: self.group,
            llrs,
        };
        match self.plan.tables.constellation.modulation {
            Modulation::Bpsk => self.by_label::<1>(rotation, &mut output),
            Modulation::GrayQpsk if is_plain && !self.short_cells.is_empty() => {
                self.short_gray_qpsk(rotation, &mut output)
            }
            Modulation::GrayQpsk => self.gray_qpsk(rotation, &mut output),
            Modulation::NaturalQpsk => self.by_label::<2>(rotation, &mut output),
            Modulation::Psk8 => self.by_label::<3>(rotation, &mut output),
        }
        output.llr.finish(counts);
        output.metric.finish(counts);
    }

    /// With z = Y·conj(weight), the LLRs are Re z + Im z and Re z - Im z.
    #[inline(always)]
    fn gray_qpsk(&self, rotation: usize, output: &mut Output<S>) {
        let symbols = self.plan.symbols;
        let [re, im] = self.plan.points[rotation];
        let turn = Pair::splat(self.simd, [re + im, re - im]);
        let cells = self
            .spectrum
            .chunks_exact(symbols)
            .zip(self.plan.places.as_chunks::<2>().0.chunks_exact(symbols));
        for (weight, (cells, places)) in self.weights.iter().zip(cells) {
            let turned = weight.axial.times(turn);
            for (y, places) in cells.iter().zip(places) {
                output.set(places[0], y.re * turned.re + y.im * turned.im);
                output.set(places[1], y.re * turned.im - y.im * turned.re);
            }
        }
    }

    #[inline(always)]
    fn short_gray_qpsk(&self, rotation: usize, output: &mut Output<S>) {
        let symbols = self.plan.symbols;
        let point = Pair::splat(self.simd, self.plan.points[rotation]);
        let places = self.plan.places.as_chunks::<2>().0.chunks_exact(symbols);
        for (weight, (cells, places)) in
            self.weights.iter().zip(self.short_cells.chunks_exact(symbols).zip(places))
        {
            let weights = axis_weights(weight.axial.times_conj(point));
            for (cell, places) in cells.iter().zip(places) {
                let llrs = axis_llrs(cell, weights);
                output.set(places[0], llrs.re);
                output.set(places[1], llrs.im);
            }
        }
    }

    #[inline(always)]
    fn by_label<const BITS: usize>(&self, rotation: usize, output: &mut Output<S>) {
        let labels = eighths_of_labels(self.plan.tables.constellation, rotation);
        let (places, priors) = (self.plan.places.as_chunks::<BITS>().0, self.priors.as_chunks::<BITS>().0);
        for (m, weight) in self.weights.iter().enumerate() {
            let own = m * self.plan.symbols..(m + 1) * self.plan.symbols;
            for (cell, places) in own.clone().zip(&places[own]) {
                let (y, priors) = (self.spectrum[cell], priors.get(cell));
                let axial = y.times_conj(weight.axial);
                let diagonal = if BITS == 3 { y.times_conj(weight.diagonal) } else { axial };
                let metrics = metrics::<S, BITS>(&eighths(axial, diagonal), &labels, priors);

                let mut ratios = [splat(self.simd, 0); BITS];
                for (position, ratio) in ratios.iter_mut().enumerate() {
                    let mut best = [splat(self.simd, i32::MIN); 2];
                    for (label, &metric) in metrics[..1 << BITS].iter().enumerate() {
                        let best = &mut best[label >> (BITS - 1 - position) & 1];
                        *best = best.max(metric);
                    }
                    *ratio = best[0] - best[1];
                    if let Some(priors) = priors {
                        *ratio -= priors[position];
                    }
                }
                for (&place, ratio) in places.iter().zip(ratios) {
                    output.set(place, ratio);
                }
            }
        }
    }
}
