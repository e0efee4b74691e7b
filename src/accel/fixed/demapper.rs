//! The demapper and the deinterleaver.

use fearless_simd::i16x16;
use fearless_simd::prelude::*;

use super::cells::{Inputs, axis_llrs, axis_weights, label_metrics, label_weights};
use super::decoder::{Llrs, share_of};
use super::estimator::Estimator;
use super::lanes::{Lanes, Pair, splat};
use super::plan::{Plan, Stage};
use super::qam::{posteriors, priors_of};
use super::quantizer::{Counts, LaneQuantizer};
use super::readable::Operands;
use super::word_pair::{MOST_BETWEEN_CARRIES, WordPair};
use crate::air::Modulation;
use crate::number::Signal;

/// Where a group's LLRs go, in the code's order.
trait Output<S: Simd> {
    fn set(&mut self, place: u32, value: Lanes<S>);
    fn set_two(&mut self, places: [u32; 2], values: [Lanes<S>; 2]);
    /// Must come after the cells of each weight.
    fn carry(&mut self);
}

/// For any formats.
struct AnyOutput<'a, S: Simd> {
    llr: LaneQuantizer<S>,
    metric: Option<LaneQuantizer<S>>,
    group: usize,
    llrs: Llrs<'a, S>,
}

impl<S: Simd> AnyOutput<'_, S> {
    #[inline(always)]
    fn finish(self, counts: &mut Counts) {
        self.llr.finish(counts);
        if let Some(metric) = self.metric {
            metric.finish(counts);
        }
    }
}

impl<S: Simd> Output<S> for AnyOutput<'_, S> {
    #[inline(always)]
    fn set(&mut self, place: u32, value: Lanes<S>) {
        let mut word = self.llr.real(value);
        if let Some(metric) = &mut self.metric {
            word = metric.real(word);
        }
        self.llrs.set(place, self.group, word);
    }

    #[inline(always)]
    fn set_two(&mut self, places: [u32; 2], values: [Lanes<S>; 2]) {
        self.set(places[0], values[0]);
        self.set(places[1], values[1]);
    }

    #[inline(always)]
    fn carry(&mut self) {}
}

/// For one plain quantisation into a short decoder. It clamps two words at once.
struct PlainOutput<'a, S: Simd> {
    long: LaneQuantizer<S>,
    short: LaneQuantizer<S, S::i16s>,
    overflows: Lanes<S>,
    group: usize,
    rows: &'a mut [i16x16<S>],
}

impl<S: Simd> PlainOutput<'_, S> {
    #[inline(always)]
    fn store(&mut self, places: &[u32], rounded: [Lanes<S>; 2]) {
        let words = self.short.clamp(rounded[0].saturating_narrow(rounded[1]));
        for (&place, words) in places.iter().zip(words.as_slice().chunks_exact(Lanes::<S>::LEN)) {
            share_of(&mut self.rows[place as usize], self.group).copy_from_slice(words);
        }
    }
}

impl<S: Simd> Output<S> for PlainOutput<'_, S> {
    #[inline(always)]
    fn set(&mut self, place: u32, value: Lanes<S>) {
        self.store(&[place], [self.long.round_plainly(value), splat(value.token(), 0)]);
    }

    #[inline(always)]
    fn set_two(&mut self, places: [u32; 2], values: [Lanes<S>; 2]) {
        self.store(&places, [self.long.round_plainly(values[0]), self.long.round_plainly(values[1])]);
    }

    #[inline(always)]
    fn carry(&mut self) {
        let (firsts, seconds) = self.short.take_overflows().widen();
        self.overflows += firsts + seconds;
    }
}

/// One pass over one group of frames.
pub(super) struct Demapper<'a, S: Simd> {
    pub simd: S,
    pub plan: &'a Plan,
    pub group: usize,
    /// The LLRs are as if H were rotated by this.
    pub rotation: usize,
    /// The format to end in: `llr`, or the decoder's `metric`.
    pub signal: Signal,
}

impl<S: Simd> Demapper<'_, S> {
    pub fn run(&self, estimator: &mut Estimator<S>, mut llrs: Llrs<S>, counts: &mut Counts) {
        let plan = self.plan;
        let rounds_again = self.signal == Signal::Metric && plan.metric.dropped > 0;
        let rounds_plainly = plan.llr.is_plain() && !rounds_again && 2 * plan.symbols <= MOST_BETWEEN_CARRIES;
        let is_plain = rounds_plainly && !plan.constellation().is_qam();
        let takes_short_cells = estimator.takes_short_cells(plan);
        let Estimator { readable, cells, spectrum, weights, energies, priors, .. } = estimator;
        // Where the bits are independent the priors cancel.
        let priors = if plan.constellation().modulation.has_independent_bits() { &[] } else { &priors[..] };
        match llrs {
            _ if !plan.is_on_lanes(Stage::Demapper) => {
                let operands = Operands { spectrum, weights, priors };
                let frames = readable.demap(plan, &operands, self.rotation, rounds_again, counts);
                for (bit, &place) in plan.places.iter().enumerate() {
                    let word = |lane: usize| frames.get(lane).map_or(0, |frame| frame[bit]);
                    llrs.set(place, self.group, Lanes::<S>::from_fn(self.simd, word));
                }
            }
            Llrs::Short(rows) if is_plain && takes_short_cells => {
                let inputs = Inputs::new(plan, cells.short(plan, spectrum), weights, priors);
                self.run_plainly(&inputs, rows, counts);
            }
            Llrs::Short(rows) if is_plain => {
                let inputs = Inputs::new(plan, cells.long(plan, spectrum), weights, priors);
                self.run_plainly(&inputs, rows, counts);
            }
            llrs => {
                let inputs = Inputs::new(plan, cells.long(plan, spectrum), weights, priors);
                self.run_in_any_format(&inputs, energies, rounds_again, llrs, counts);
            }
        }
    }

    fn run_plainly<C: WordPair<S>>(
        &self,
        inputs: &Inputs<S, C>,
        rows: &mut [i16x16<S>],
        counts: &mut Counts,
    ) {
        let Self { simd, plan, group, .. } = *self;
        simd.vectorize(
            #[inline(always)]
            || {
                let (long, short) = (plan.llr.on(simd), plan.llr.on_vectors(simd));
                let mut output = PlainOutput { long, short, overflows: splat(simd, 0), group, rows };
                self.write(inputs, &mut output);
                counts.add(Signal::Llr, output.overflows);
            },
        );
    }

    /// `energies` is empty except for QAM.
    fn run_in_any_format(
        &self,
        inputs: &Inputs<S, Pair<S>>,
        energies: &[Lanes<S>],
        rounds_again: bool,
        llrs: Llrs<S>,
        counts: &mut Counts,
    ) {
        let Self { simd, plan, group, .. } = *self;
        simd.vectorize(
            #[inline(always)]
            || {
                let metric = rounds_again.then_some(plan.metric.on(simd));
                let mut output = AnyOutput { llr: plan.llr.on(simd), metric, group, llrs };
                match plan.constellation().qam_axis().map(|axis| axis.bits) {
                    None => self.write(inputs, &mut output),
                    Some(2) => self.by_axis::<2>(inputs, energies, &mut output, counts),
                    Some(_) => self.by_axis::<3>(inputs, energies, &mut output, counts),
                }
                output.finish(counts);
            },
        );
    }

    /// `BITS` are those of an axis.
    #[inline(always)]
    fn by_axis<const BITS: usize>(
        &self,
        inputs: &Inputs<S, Pair<S>>,
        energies: &[Lanes<S>],
        output: &mut AnyOutput<S>,
        counts: &mut Counts,
    ) {
        let (plan, places) = (self.plan.qam(), self.plan.places.as_chunks::<BITS>().0);
        let mut correlation = plan.correlation.on(self.simd);
        for (run, (weight, &energy)) in inputs.weights.iter().zip(energies).enumerate() {
            for cell in inputs.places_in(run) {
                let z = correlation.complex(inputs.cells[cell].times_conj(weight.axial));
                let mut parts = [z.re, z.im];
                for _ in 0..self.rotation {
                    parts = [-parts[1], parts[0]];
                }
                for (axis, &part) in parts.iter().enumerate() {
                    let priors = priors_of::<S, BITS>(inputs.priors, cell, axis);
                    let ratios = posteriors::<S, BITS>(part, energy, plan.likelihood_shift, priors);
                    for (position, (&place, &ratio)) in
                        places[2 * cell + axis].iter().zip(&ratios).enumerate()
                    {
                        output.set(place, if priors.is_empty() { ratio } else { ratio - priors[position] });
                    }
                }
            }
        }
        correlation.finish(counts);
    }

    #[inline(always)]
    fn write<C: WordPair<S>>(&self, inputs: &Inputs<S, C>, output: &mut impl Output<S>) {
        match self.plan.constellation().modulation {
            Modulation::Bpsk => self.by_label::<C, 1>(inputs, output),
            Modulation::GrayQpsk => self.gray_qpsk(inputs, output),
            Modulation::NaturalQpsk => self.by_label::<C, 2>(inputs, output),
            Modulation::Psk8 => self.by_label::<C, 3>(inputs, output),
            Modulation::Qam => unreachable!("QAM has a kernel of its own"),
        }
    }

    /// The bits are independent, so the priors cancel.
    #[inline(always)]
    fn gray_qpsk<C: WordPair<S>>(&self, inputs: &Inputs<S, C>, output: &mut impl Output<S>) {
        let places = self.plan.places.as_chunks::<2>().0.chunks_exact(inputs.run_length);
        for (weight, (cells, places)) in
            inputs.weights.iter().zip(inputs.cells.chunks_exact(inputs.run_length).zip(places))
        {
            let weights = axis_weights(weight.towards(4 - self.rotation, 4));
            for (cell, &places) in cells.iter().zip(places) {
                let llrs = axis_llrs(cell, weights);
                output.set_two(places, [llrs.re, llrs.im]);
            }
            output.carry();
        }
    }

    #[inline(always)]
    fn by_label<C: WordPair<S>, const BITS: usize>(
        &self,
        inputs: &Inputs<S, C>,
        output: &mut impl Output<S>,
    ) {
        let places = self.plan.places.as_chunks::<BITS>().0.chunks_exact(inputs.run_length);
        for (run, (weight, places)) in inputs.weights.iter().zip(places).enumerate() {
            let weights = label_weights::<S, C, BITS>(weight, self.plan.constellation(), self.rotation);
            let (cells, priors) = inputs.of_run::<BITS>(run);
            for (n, (&y, places)) in cells.iter().zip(places).enumerate() {
                let metrics = label_metrics(y, &weights, priors.get(n));
                let mut ratios = [splat(self.simd, 0); BITS];
                for (position, ratio) in ratios.iter_mut().enumerate() {
                    let mut best = [splat(self.simd, i32::MIN); 2];
                    for (label, &metric) in metrics[..1 << BITS].iter().enumerate() {
                        let best = &mut best[label >> (BITS - 1 - position) & 1];
                        *best = best.max(metric);
                    }
                    *ratio = best[0] - best[1];
                    if let Some(priors) = priors.get(n) {
                        *ratio -= priors[position];
                    }
                }
                if let ([first, second, ..], [a, b, ..]) = (&places[..], &ratios[..]) {
                    output.set_two([*first, *second], [*a, *b]);
                }
                if BITS % 2 == 1 {
                    output.set(places[BITS - 1], ratios[BITS - 1]);
                }
            }
            output.carry();
        }
    }
}
