//! Each frame's tracker, and the passes over the cells that serve them.

use fearless_simd::prelude::*;
use num_complex::Complex;

use super::super::estimator::Estimator;
use super::super::lanes::{Lanes, Pair, splat};
use super::super::plan::Plan;
use super::super::plan::gradient::TrackerPlan;
use super::super::quantizer::{Counts, LaneQuantizer, specialised};
use super::super::word_pair::WordPair;
use super::frames::{Frames, of_lane, set_lane};
use super::sweep::{power_of, subcarrier_powers};
use crate::blocks::estimator::gradient::acquisition::SWEEPS;
use crate::blocks::estimator::gradient::mean_exponent;
use crate::blocks::estimator::gradient::tracker::Tracker;
use crate::number::Signal;

pub(super) struct Trackers<S: Simd> {
    simd: S,
    /// One for each lane that holds a frame.
    pub each: Vec<Tracker>,
    /// Y as it came, and without its data. The second is stored symbol by symbol.
    received: Vec<Pair<S>>,
    stripped: Vec<Pair<S>>,
}

fn tracker_plan(plan: &Plan) -> &TrackerPlan {
    plan.gradient().tracker.as_ref().expect("a receiver that tracks has a plan for it")
}

impl<S: Simd> Trackers<S> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        let cells = vec![Pair::zero(simd); plan.subcarriers * plan.symbols];
        Self { simd, each: Vec::new(), received: cells.clone(), stripped: cells }
    }

    pub fn acquire(&mut self, plan: &Plan, estimator: &mut Estimator<S>, counts: &mut Counts) {
        let constants = plan.constants();
        std::mem::swap(&mut self.received, &mut estimator.spectrum);
        let powers = self.symbol_powers(plan, counts);
        let tracker = |lane| Tracker::of_powers(constants, &of_lane::<S>(&powers, lane));
        self.each = (0..estimator.readable.frames).map(tracker).collect();
        self.derotate(plan, estimator, counts);

        self.strip(plan, &estimator.spectrum, counts);
        let (angles, scores) = self.stripped_angles(plan, counts);
        for (lane, tracker) in self.each.iter_mut().enumerate() {
            let angles: Vec<_> = angles.iter().map(|angle| angle[lane]).collect();
            tracker.follow(constants, &angles, scores.map(|score| score[lane].into()));
        }
        self.derotate(plan, estimator, counts);
    }

    /// From the sums of an EM iteration.
    pub fn update(
        &mut self,
        plan: &Plan,
        estimator: &mut Estimator<S>,
        pulls: &[Pair<S>],
        counts: &mut Counts,
    ) {
        let power = self.simd.vectorize(
            #[inline(always)]
            || {
                let mut quantizer = plan.gradient().channel_power.on(self.simd);
                let power = power_of(self.simd, &estimator.channel, &mut quantizer);
                quantizer.finish(counts);
                power
            },
        );
        for (lane, tracker) in self.each.iter_mut().enumerate() {
            let pulls: Vec<_> =
                pulls.iter().map(|pull| Complex::new(pull.re[lane].into(), pull.im[lane].into())).collect();
            tracker.update(plan.constants(), &pulls, power[lane].into());
        }
        self.derotate(plan, estimator, counts);
    }

    pub fn derotate(&self, plan: &Plan, estimator: &mut Estimator<S>, counts: &mut Counts) {
        let mut factors = vec![Pair::zero(self.simd); plan.symbols];
        self.frames(plan, counts).each(|lane, quantizer| {
            for (n, factor) in factors.iter_mut().enumerate() {
                let word = self.each[lane].factor(plan.constants(), n, quantizer);
                set_lane(factor, lane, word, plan.formats[Signal::Phasor]);
            }
        });
        let step = tracker_plan(plan).derotated;
        specialised!(self.simd, step.is_plain(), known => {
            let mut quantizer = step.on(self.simd).knowing(known);
            let subcarriers = estimator.spectrum.chunks_exact_mut(plan.symbols);
            for (cells, received) in subcarriers.zip(self.received.chunks_exact(plan.symbols)) {
                for ((y, received), &factor) in cells.iter_mut().zip(received).zip(&factors) {
                    *y = quantizer.complex(received.times(factor));
                }
            }
            quantizer.finish(counts);
        });
        estimator.cells.forget();
    }

    fn frames<'a>(&self, plan: &Plan, counts: &'a mut Counts) -> Frames<'a> {
        Frames { count: self.each.len(), formats: plan.formats, counts }
    }

    fn symbol_powers(&self, plan: &Plan, counts: &mut Counts) -> Vec<Lanes<S>> {
        let mut powers = vec![splat(self.simd, 0); plan.symbols];
        self.simd.vectorize(
            #[inline(always)]
            || {
                let mut quantizer = plan.gradient().cell_power.on(self.simd);
                for cells in self.received.chunks_exact(plan.symbols) {
                    for (power, &y) in powers.iter_mut().zip(cells) {
                        *power += quantizer.real(y.times_conj(y).re);
                    }
                }
                quantizer.finish(counts);
            },
        );
        powers
    }

    fn strip(&mut self, plan: &Plan, spectrum: &[Pair<S>], counts: &mut Counts) {
        let (simd, constants) = (self.simd, plan.constants());
        let (rings, doublings) = (constants.recipe.rings(), plan.constellation().ambiguities().ilog2());
        let mut means = vec![splat(simd, 0); plan.subcarriers];
        if rings.is_some() {
            let powers = subcarrier_powers(plan, spectrum, &(0..plan.symbols), counts);
            self.frames(plan, counts).each(|lane, quantizer| {
                let words = constants.mean_powers(&of_lane::<S>(&powers, lane), quantizer);
                means
                    .iter_mut()
                    .zip(words)
                    .for_each(|(own, word)| own[lane] = plan.formats[Signal::Moment].raw(word));
            });
        }
        simd.vectorize(
            #[inline(always)]
            || {
                let mut quantizer = plan.gradient().cell_power.on(simd);
                for (m, (cells, &mean)) in spectrum.chunks_exact(plan.symbols).zip(&means).enumerate() {
                    for (n, &y) in cells.iter().enumerate() {
                        let mut own = y;
                        for _ in 0..doublings {
                            own = doubled(own);
                        }
                        if let Some((inner, outer)) = rings {
                            let power = quantizer.real(y.times_conj(y).re) << 3u32;
                            let within =
                                Pair::select(power.simd_lt(mean * inner), own.plus(own), Pair::zero(simd));
                            own = Pair::select(power.simd_gt(mean * outer), own, within);
                        }
                        self.stripped[n * plan.subcarriers + m] = own;
                    }
                }
                quantizer.finish(counts);
            },
        );
    }

    /// Each symbol's angle, and the scores of those angles and of still ones.
    fn stripped_angles(&self, plan: &Plan, counts: &mut Counts) -> (Vec<Lanes<S>>, [Lanes<S>; 2]) {
        let (simd, constants, own) = (self.simd, plan.constants(), tracker_plan(plan));
        let (mut angles, mut phasors) =
            (vec![splat(simd, 0); plan.symbols], vec![Pair::zero(simd); plan.symbols]);
        let mut aligned = vec![Pair::zero(simd); plan.subcarriers];
        for sweep in 0..SWEEPS {
            for (earlier, n) in constants.recipe.symbols_outwards().enumerate() {
                if sweep > 0 {
                    self.add_symbol::<false>(plan, n, phasors[n], &mut aligned, counts);
                }
                let terms = if sweep > 0 { plan.symbols } else { earlier };
                let correlation = self.correlate(plan, n, &aligned, terms, counts);
                for (lane, own) in angles[n].as_mut_slice()[..self.each.len()].iter_mut().enumerate() {
                    let angle = constants
                        .polar
                        .angle(Complex::new(correlation.re[lane].into(), correlation.im[lane].into()));
                    *own = angle;
                    set_lane(
                        &mut phasors[n],
                        lane,
                        constants.polar.phasor(angle),
                        plan.formats[Signal::Phasor],
                    );
                }
                self.add_symbol::<true>(plan, n, phasors[n], &mut aligned, counts);
            }
        }

        let scores = simd.vectorize(
            #[inline(always)]
            || {
                let mut still = vec![Pair::zero(simd); plan.subcarriers];
                for cells in self.stripped.chunks_exact(plan.subcarriers) {
                    for (sum, &cell) in still.iter_mut().zip(cells) {
                        *sum = sum.plus(cell);
                    }
                }
                let last = own.references[own.references.len() - 1];
                [
                    score(own, &mut aligned, last.on(simd), counts),
                    score(own, &mut still, own.still.on(simd), counts),
                ]
            },
        );
        (angles, scores)
    }

    /// Adds symbol `n`'s cells, less the phasor's angle, to the sums, or takes them out again.
    fn add_symbol<const ADDS: bool>(
        &self,
        plan: &Plan,
        n: usize,
        phasor: Pair<S>,
        sums: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let mut quantizer = tracker_plan(plan).aligned.on(self.simd);
                for (sum, cell) in sums.iter_mut().zip(&self.stripped[n * plan.subcarriers..]) {
                    let term = quantizer.complex(cell.times_conj(phasor));
                    *sum = if ADDS { sum.plus(term) } else { sum.minus(term) };
                }
                quantizer.finish(counts);
            },
        );
    }

    /// Of symbol `n` with sums of so many `terms`.
    fn correlate(
        &self,
        plan: &Plan,
        n: usize,
        sums: &[Pair<S>],
        terms: usize,
        counts: &mut Counts,
    ) -> Pair<S> {
        let (simd, own) = (self.simd, tracker_plan(plan));
        simd.vectorize(
            #[inline(always)]
            || {
                let mut reference = own.references[-mean_exponent(terms) as usize].on(simd);
                let (mut quantizer, mut total) = (own.correlation.on(simd), Pair::zero(simd));
                for (&sum, cell) in sums.iter().zip(&self.stripped[n * plan.subcarriers..]) {
                    total = total.plus(quantizer.complex(cell.times_conj(reference.complex(sum))));
                }
                reference.finish(counts);
                quantizer.finish(counts);
                total
            },
        )
    }
}

#[inline(always)]
fn doubled<S: Simd>(y: Pair<S>) -> Pair<S> {
    let (re, im, sign) = (y.re.abs(), y.im.abs(), (y.re ^ y.im) >> 31u32);
    Pair { re: re - im, im: ((re.min(im) << 1u32) ^ sign) - sign }
}

/// The power of the sums' means.
#[inline(always)]
fn score<S: Simd>(
    plan: &TrackerPlan,
    sums: &mut [Pair<S>],
    mut mean: LaneQuantizer<S>,
    counts: &mut Counts,
) -> Lanes<S> {
    let simd = sums[0].re.token();
    for sum in &mut *sums {
        *sum = mean.complex(*sum);
    }
    let mut quantizer = plan.score.on(simd);
    let power = power_of(simd, &*sums, &mut quantizer);
    mean.finish(counts);
    quantizer.finish(counts);
    power
}
