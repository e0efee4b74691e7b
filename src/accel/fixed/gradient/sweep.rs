//! Takes each cell's term from the E-step, and adds up what follows from it.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::super::cells::Inputs;
use super::super::estimator::Estimator;
use super::super::lanes::{Lanes, Pair, splat};
use super::super::plan::Plan;
use super::super::plan::gradient::{GradientPlan, StepPlan, SumPlan};
use super::super::quantizer::{Counts, LaneQuantizer, ShiftPlan, specialised};
use super::super::terms::Terms;
use crate::blocks::estimator::gradient::Wanted;

/// As the readable model's.
pub(super) struct Sums<S: Simd> {
    pub gradients: Vec<Pair<S>>,
    pub timed_gradients: Vec<Pair<S>>,
    pub subcarrier_misfits: Vec<Lanes<S>>,
    pub symbol_misfits: Vec<Lanes<S>>,
    pub pulls: Vec<Pair<S>>,
}

impl<S: Simd> Sums<S> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        Self {
            gradients: vec![Pair::zero(simd); plan.subcarriers],
            timed_gradients: vec![Pair::zero(simd); plan.subcarriers],
            subcarrier_misfits: vec![splat(simd, 0); plan.subcarriers],
            symbol_misfits: vec![splat(simd, 0); plan.symbols],
            pulls: vec![Pair::zero(simd); plan.symbols],
        }
    }

    /// Visits `symbols`. A subcarrier's sums take only those of the `window`.
    pub fn sweep(
        &mut self,
        plan: &Plan,
        estimator: &mut Estimator<S>,
        [symbols, window]: [&Range<usize>; 2],
        wanted: Wanted,
        counts: &mut Counts,
    ) {
        estimator.weigh(plan, counts);
        let (simd, own) = (estimator.inv_noise.token(), plan.gradient());
        self.symbol_misfits.fill(splat(simd, 0));
        self.pulls.fill(Pair::zero(simd));
        let Estimator {
            soft_symbols,
            cells,
            spectrum,
            weights,
            priors,
            channel,
            cell_channels,
            slope,
            energies,
            ..
        } = estimator;
        let inputs = Inputs::new(plan, cells.long(plan, spectrum), weights, priors).visiting(symbols);
        let soft_symbols = soft_symbols.as_ref().expect("gradient steps are all on lanes");
        let times = &own.times[..if slope.is_empty() { 0 } else { plan.symbols }];

        let qam_steps =
            own.qam.iter().flat_map(|qam| [qam.correlation, qam.level, qam.level_power, qam.expected]);
        let steps = [own.gradient.step, own.pull, own.misfit.step, plan.estimator.posterior];
        specialised!(simd, qam_steps.chain(steps).all(ShiftPlan::is_plain), known => {
            let mut terms = Gradients {
                sums: self,
                quantizers: Quantizers::new(simd, own, known),
                wanted,
                frame: Frame { spectrum, channel, cell_channels, times, symbols: plan.symbols },
                symbols: symbols.clone(),
                window: window.clone(),
                place: (0, symbols.start),
                totals: (Pair::zero(simd), Pair::zero(simd), splat(simd, 0)),
            };
            soft_symbols.give_terms(known, &inputs, energies, &mut terms, counts);
            terms.quantizers.finish(counts);
        });
    }
}

struct Frame<'a, S: Simd> {
    spectrum: &'a [Pair<S>],
    channel: &'a [Pair<S>],
    cell_channels: &'a [Pair<S>],
    /// Empty without a slope.
    times: &'a [i32],
    symbols: usize,
}

struct Quantizers<S: Simd> {
    /// Only QAM uses this.
    expected: LaneQuantizer<S>,
    gradient: LaneQuantizer<S>,
    pull: LaneQuantizer<S>,
    misfit: LaneQuantizer<S>,
    gradient_shifts: [u32; 2],
    misfit_shifts: [u32; 3],
}

impl<S: Simd> Quantizers<S> {
    #[inline(always)]
    fn new(simd: S, plan: &GradientPlan, is_plain: bool) -> Self {
        let expected = match plan.qam {
            Some(qam) => qam.expected,
            None => plan.gradient.step,
        };
        Self {
            expected: expected.on(simd).knowing(is_plain),
            gradient: plan.gradient.step.on(simd).knowing(is_plain),
            pull: plan.pull.on(simd).knowing(is_plain),
            misfit: plan.misfit.step.on(simd).knowing(is_plain),
            gradient_shifts: plan.gradient.shifts,
            misfit_shifts: plan.misfit.shifts,
        }
    }

    #[inline(always)]
    fn finish(self, counts: &mut Counts) {
        self.expected.finish(counts);
        self.gradient.finish(counts);
        self.pull.finish(counts);
        self.misfit.finish(counts);
    }
}

struct Gradients<'a, S: Simd> {
    sums: &'a mut Sums<S>,
    quantizers: Quantizers<S>,
    wanted: Wanted,
    frame: Frame<'a, S>,
    symbols: Range<usize>,
    window: Range<usize>,
    /// The next cell's subcarrier and symbol, and that subcarrier's sums so far.
    place: (usize, usize),
    totals: (Pair<S>, Pair<S>, Lanes<S>),
}

impl<S: Simd> Terms<S> for Gradients<'_, S> {
    #[inline(always)]
    fn add(&mut self, term: Pair<S>, power: Option<Lanes<S>>) {
        let Self { sums, quantizers, frame, totals, place: (m, n), .. } = self;
        let (simd, cell) = (term.re.token(), *m * frame.symbols + *n);
        let middle = frame.channel[*m];
        let channel = *frame.cell_channels.get(cell).unwrap_or(&middle);
        let expected = match power {
            Some(power) => quantizers.expected.complex(channel.scaled(power)),
            None => channel,
        };
        let [term_shift, expected_shift] = quantizers.gradient_shifts;
        let gradient =
            quantizers.gradient.complex(term.shifted(term_shift).minus(expected.shifted(expected_shift)));

        let is_in_window = self.window.contains(n);
        if self.wanted.misfits {
            let (y, along, shifts) =
                (frame.spectrum[cell], gradient.times_conj(channel).re, quantizers.misfit_shifts);
            let fitted = (expected.times_conj(channel).re << shifts[1]) + ((along + along) << shifts[2]);
            let misfit = quantizers.misfit.real((y.times_conj(y).re << shifts[0]) - fitted);
            sums.symbol_misfits[*n] += misfit;
            if is_in_window {
                totals.2 += misfit;
            }
            if self.wanted.gain_pulls {
                sums.pulls[*n].re += quantizers.pull.real(gradient.times_conj(middle).re);
            }
        }
        if self.wanted.phase_pulls {
            sums.pulls[*n].im += quantizers.pull.real(gradient.times_conj(middle).im);
        }
        if is_in_window {
            totals.0 = totals.0.plus(gradient);
            if let Some(&time) = frame.times.get(*n) {
                totals.1 = totals.1.plus(gradient.scaled(splat(simd, time)));
            }
        }

        *n += 1;
        if *n == self.symbols.end {
            (sums.gradients[*m], sums.timed_gradients[*m], sums.subcarrier_misfits[*m]) = *totals;
            *totals = (Pair::zero(simd), Pair::zero(simd), splat(simd, 0));
            (*m, *n) = (*m + 1, self.symbols.start);
        }
    }

    #[inline(always)]
    fn end_run(&mut self) {}
}

/// Adds the gain times its sum to each value. `result` is one of the plan's two.
pub(super) fn step<S: Simd>(
    plan: &StepPlan,
    result: SumPlan<2>,
    values: &mut [Pair<S>],
    sums: &[Pair<S>],
    counts: &mut Counts,
) {
    let simd = sums[0].re.token();
    simd.vectorize(
        #[inline(always)]
        || {
            let (mut mean, mut quantizer, gain) =
                (plan.sum.on(simd), result.step.on(simd), splat(simd, plan.gain));
            for (value, &sum) in values.iter_mut().zip(sums) {
                let change = mean.complex(sum).scaled(gain);
                *value =
                    quantizer.complex(value.shifted(result.shifts[0]).plus(change.shifted(result.shifts[1])));
            }
            mean.finish(counts);
            quantizer.finish(counts);
        },
    );
}

/// The sum of the values' squared magnitudes.
#[inline(always)]
pub(super) fn power_of<'a, S: Simd>(
    simd: S,
    values: impl IntoIterator<Item = &'a Pair<S>>,
    quantizer: &mut LaneQuantizer<S>,
) -> Lanes<S> {
    let mut sum = splat(simd, 0);
    for &value in values {
        sum += quantizer.real(value.times_conj(value).re);
    }
    sum
}

/// That of each subcarrier's cells in these symbols.
pub(super) fn subcarrier_powers<S: Simd>(
    plan: &Plan,
    spectrum: &[Pair<S>],
    symbols: &Range<usize>,
    counts: &mut Counts,
) -> Vec<Lanes<S>> {
    let simd = spectrum[0].re.token();
    simd.vectorize(
        #[inline(always)]
        || {
            let (mut quantizer, mut powers) =
                (plan.gradient().cell_power.on(simd), Vec::with_capacity(plan.subcarriers));
            for cells in spectrum.chunks_exact(plan.symbols) {
                powers.push(power_of(simd, &cells[symbols.clone()], &mut quantizer));
            }
            quantizer.finish(counts);
            powers
        },
    )
}
