//! Plans the gradient steps.

use super::super::plan::Stage;
use super::super::plan::gradient::{GradientPlan, QamPlan, StepPlan, SumPlan, TrackerPlan};
use super::super::quantizer::ShiftPlan;
use super::{Planner, fits, real_constant, up_to};
use crate::blocks::estimator::gradient::constants::{Constants, Gain};
use crate::blocks::estimator::gradient::mean_exponent;
use crate::number::{Interval, Signal, Word};

impl Planner<'_> {
    /// `symbol` bounds |re| + |im| of an expected symbol.
    pub(super) fn gradient(
        &mut self,
        constants: &Constants,
        symbol: Interval,
        likelihood_shift: u32,
    ) -> GradientPlan {
        use Signal::*;
        let recipe = &constants.recipe;
        let [y, channel, gradient, moment, phasor] =
            [Spectrum, Channel, Gradient, Moment, Phasor].map(|s| self.word(s));
        let basis_frac = self.word(Basis).frac_bits;
        let times = constants.times.iter().map(|&time| real_constant(time, basis_frac).0).collect();
        let time = up_to(constants.times.iter().map(|time| time.abs()).max().unwrap_or_default(), basis_frac);

        let expected = if recipe.constellation.is_qam() { gradient } else { channel };
        let (power, pull) = (y.times(y).summed(2), gradient.times(channel).summed(2));
        let misfit = [power, expected.times(channel).summed(2), pull.summed(2)];
        let terms = recipe.subcarriers.max(recipe.symbols).max(16);
        self.require(Stage::Gradient, fits(moment.summed(terms)), "a sum of moment");

        let totals = [gradient, gradient.times(time)].map(|term| term.summed(recipe.symbols));
        let mut steps_of = |gains: &Vec<_>| {
            gains.iter().zip(totals).map(|(&gain, total)| self.step_of(gain, total)).collect()
        };
        let steps = constants.gains.iter().map(&mut steps_of).collect();
        let inv_noise = self.word(InvNoise).times(up_to(Word::ONE, 2));
        GradientPlan {
            times,
            cell_channel: self.sum(Channel, [channel, channel.times(time)], "channel times basis"),
            qam: recipe.constellation.is_qam().then(|| self.qam(likelihood_shift)),
            gradient: self.sum(Gradient, [y.times(symbol), expected], "spectrum times soft"),
            pull: self.single(Moment, pull, "gradient times channel"),
            misfit: self.sum(Moment, misfit, "gradient times channel"),
            cell_power: self.single(Moment, power, "spectrum times spectrum"),
            channel_power: self.single(Moment, channel.times(channel).summed(2), "channel times channel"),
            steps,
            first_channel: self.single(Channel, channel.times(phasor), "channel times phasor"),
            inv_noise_with_margin: self.single(InvNoise, inv_noise, "inv_noise"),
            tracker: recipe.tracks().then(|| self.tracker(constants)),
        }
    }

    fn single(&mut self, signal: Signal, value: Interval, what: &'static str) -> ShiftPlan {
        self.step(Stage::Gradient, signal, value, what)
    }

    fn sum<const TERMS: usize>(
        &mut self,
        signal: Signal,
        terms: [Interval; TERMS],
        what: &'static str,
    ) -> SumPlan<TERMS> {
        let sum = terms.into_iter().reduce(Interval::plus).expect("a sum has terms");
        SumPlan {
            shifts: terms.map(|term| (sum.frac_bits - term.frac_bits) as u32),
            step: self.single(signal, sum, what),
        }
    }

    fn step_of(&mut self, Gain { word, exponent }: Gain, total: Interval) -> StepPlan {
        let (gain, bound) = real_constant(word, self.word(Signal::Basis).frac_bits);
        let terms = [self.word(Signal::Channel), self.word(Signal::Sum).times(bound)];
        StepPlan {
            sum: self.single(Signal::Sum, total.scaled(exponent), "a sum of gradient"),
            gain,
            update: self.sum(Signal::Update, terms, "sum times basis"),
            start: self.sum(Signal::Channel, terms, "sum times basis"),
        }
    }

    fn qam(&mut self, likelihood_shift: u32) -> QamPlan {
        use Signal::*;
        let [y, channel, weight, soft] = [Spectrum, Channel, Weight, Soft].map(|s| self.word(s));
        // The kernel starts from a quarter.
        self.require(Stage::Gradient, (2..16).contains(&soft.frac_bits), "soft");
        let one = up_to(Word::ONE, soft.frac_bits);
        let energy = channel.times(weight).summed(2);
        let split = (energy.frac_bits - self.word(Likelihood).frac_bits - 1).clamp(0, 7);
        let shortened = Interval { frac_bits: energy.frac_bits - split + 1, ..energy };
        self.require(Stage::Gradient, fits(weight.summed(2 << split)), "weight");
        QamPlan {
            energy_split: split as u32,
            energy: self.single(Likelihood, shortened, "channel times weight"),
            correlation: self.single(Likelihood, y.times(weight).summed(2), "spectrum times weight"),
            likelihood_shift,
            one: 1 << soft.frac_bits.clamp(0, 16),
            level: self.single(Soft, soft.times(one.plus(soft).scaled(-1)), "soft times soft"),
            level_power: self.single(Soft, one.plus(soft.summed(3)).scaled(-2), "soft"),
            expected: self.single(Gradient, channel.times(soft.summed(2)), "channel times soft"),
        }
    }

    fn tracker(&mut self, Constants { recipe, .. }: &Constants) -> TrackerPlan {
        use Signal::*;
        let [y, sum, phasor] = [Spectrum, Sum, Phasor].map(|s| self.word(s));
        // Stripping keeps |re| + |im|, and QAM doubles some cells.
        let stripped = y.summed(if recipe.constellation.is_qam() { 4 } else { 2 });
        let exponent = mean_exponent(recipe.symbols);
        let mut reference =
            |exponent| self.single(Sum, sum.summed(recipe.symbols).scaled(exponent), "a sum of sum");
        TrackerPlan {
            references: (exponent..=0).rev().map(&mut reference).collect(),
            derotated: self.single(Spectrum, y.times(phasor).summed(2), "spectrum times phasor"),
            aligned: self.single(Sum, stripped.times(phasor), "spectrum times phasor"),
            still: self.single(Sum, stripped.summed(recipe.symbols).scaled(exponent), "a sum of spectrum"),
            correlation: self.single(Moment, stripped.times(sum), "spectrum times sum"),
            score: self.single(Moment, sum.times(sum).summed(2), "sum times sum"),
        }
    }
}
