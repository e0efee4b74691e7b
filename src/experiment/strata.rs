//! The total loss by stratified sampling, so that the float model can skip most frames.
//!
//! A verdict needs many frames only because misconvergence is rare, and the bit-true model's own can be seen
//! without float. So one stratum holds the frames that are singled out, which float all runs. The other is a
//! sample that stands for the rest. The slope comes from fewer frames again.

use serde::{Deserialize, Serialize};

use super::excess::{Excess, ScaledExcess, Unseen};
use super::loss::{Assessment, ErrorRate, Loss, misconverged_errors};
use super::statistics::Estimate;
use super::tally::Errors;
use super::total_loss::{Growth, Slope};
use super::verdict::{Budget, Ruling, Verdict};
use crate::air::LinkConfig;

/// The frames that each receiver runs. Each count includes the next.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct RunLength {
    pub fixed: u64,
    pub float: u64,
    pub noisier: u64,
}

impl RunLength {
    pub fn for_all(frames: u64) -> Self {
        Self { fixed: frames, float: frames, noisier: frames }
    }

    pub fn times(self, factor: u64) -> Self {
        Self { fixed: factor * self.fixed, float: factor * self.float, noisier: factor * self.noisier }
    }
}

/// Frames that both models have run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stratum {
    pub frames: u64,
    float_errors: u64,
    fixed_packet_errors: u64,
    excess: Excess,
    only_fixed_failed: u64,
    only_float_failed: u64,
    converged_frames: u64,
    converged_fixed_errors: u64,
    converged_float_errors: u64,
}

impl Stratum {
    pub fn of(pairs: impl IntoIterator<Item = (Errors, Errors)>) -> Self {
        let mut stratum = Self::default();
        pairs.into_iter().for_each(|(fixed, float)| stratum.add(fixed, float));
        stratum
    }

    pub fn add(&mut self, fixed: Errors, float: Errors) {
        self.frames += 1;
        self.float_errors += u64::from(float.count);
        self.fixed_packet_errors += u64::from(fixed.count > 0);
        self.excess.add(fixed, float);
        self.only_fixed_failed += u64::from(fixed.misconverged && !float.misconverged);
        self.only_float_failed += u64::from(float.misconverged && !fixed.misconverged);
        if !fixed.misconverged && !float.misconverged {
            self.converged_frames += 1;
            self.converged_fixed_errors += u64::from(fixed.count);
            self.converged_float_errors += u64::from(float.count);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.frames += other.frames;
        self.float_errors += other.float_errors;
        self.fixed_packet_errors += other.fixed_packet_errors;
        self.excess.merge(&other.excess);
        self.only_fixed_failed += other.only_fixed_failed;
        self.only_float_failed += other.only_float_failed;
        self.converged_frames += other.converged_frames;
        self.converged_fixed_errors += other.converged_fixed_errors;
        self.converged_float_errors += other.converged_float_errors;
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Strata {
    /// All that the two strata stand for.
    pub frames: u64,
    pub singled_out: Stratum,
    pub sampled: Stratum,
    pub slope: Slope,
}

/// The two figures that a budget bounds.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Figures {
    growth: Growth,
    pub failure_rise: Estimate,
}

impl Figures {
    /// `None` where there are too few errors to tell.
    pub fn loss_db(self) -> Option<Estimate> {
        self.growth.loss_db()
    }

    /// How far the interval reaches above the loss; infinite where there is none.
    pub fn uncertainty_db(self) -> f64 {
        self.loss_db().map_or(f64::INFINITY, Estimate::above)
    }

    pub fn verdict(self, budget: Budget) -> Verdict {
        budget.verdict(self.growth.bounds_db(), self.failure_rise)
    }
}

impl Strata {
    pub fn merge(&mut self, other: &Self) {
        self.frames += other.frames;
        self.singled_out.merge(&other.singled_out);
        self.sampled.merge(&other.sampled);
        self.slope.merge(&other.slope);
    }

    /// For a run that has singled out every frame on which the bit-true model misconverged.
    pub fn figures(&self, link: &LinkConfig) -> Figures {
        let failure = misconverged_errors(link);
        let (frames, weight) = (self.frames as f64, self.weight().max(1.0));
        let unseen = Unseen { more: failure, fewer: weight * failure };
        Figures {
            growth: self.conservative().growth(unseen).or_as_low_as(self.growth(unseen)),
            failure_rise: self.failure_rise(frames, frames / weight),
        }
    }

    /// Gives a weight of 1 to one sampled frame on which only float misconverged.
    /// At full weight, one such frame could outweigh the bit-true model's whole loss.
    /// An interval with one event less has about the same lower end as the exact one.
    pub fn conservative(&self) -> Self {
        let Self { mut singled_out, mut sampled, .. } = *self;
        let errors = sampled.excess.move_one_lucky_frame(&mut singled_out.excess);
        sampled.float_errors -= errors;
        singled_out.float_errors += errors;
        Self { singled_out, sampled, ..*self }
    }

    /// For any other run. It assumes that only singled-out frames can misconverge, so it cannot give a
    /// verdict.
    pub fn figures_from_sample(&self, link: &LinkConfig) -> Figures {
        let growth = self.growth(Unseen::either_way(misconverged_errors(link)));
        Figures { growth, failure_rise: self.sampled_failure_rise() }
    }

    /// With no allowance for misconverged frames that the run has not seen.
    pub fn figures_as_seen(&self) -> Figures {
        Figures { growth: self.growth(Unseen::default()), failure_rise: self.sampled_failure_rise() }
    }

    /// What [`Strata::figures`] would give for a run of another length, at the same rates.
    pub fn figures_as_if(&self, length: RunLength, link: &LinkConfig) -> Figures {
        let failure = misconverged_errors(link);
        let scale = length.fixed as f64 / self.frames as f64;
        let thinning = length.fixed as f64 / length.float as f64;
        let singled_out = self.singled_out.excess.repeated(scale).with_luck_thinned(thinning);
        let sampled = self.sampled.excess.repeated(scale * self.weight()).thinned(thinning);
        let extra =
            (singled_out + sampled).in_all_frames(Unseen { more: failure, fewer: thinning * failure });
        let float_errors = scale * self.total(|stratum| stratum.float_errors);
        Figures {
            growth: self.slope.growth(length.noisier, failure).with(float_errors, extra),
            failure_rise: self.failure_rise(length.fixed as f64, length.float as f64),
        }
    }

    /// As if float had never misconverged where the bit-true model converged.
    pub fn without_luck(&self) -> Self {
        let unlucky = |stratum: Stratum| Stratum {
            excess: stratum.excess.without_luck(),
            only_float_failed: 0,
            ..stratum
        };
        Self { singled_out: unlucky(self.singled_out), sampled: unlucky(self.sampled), ..*self }
    }

    /// Its interval leaves out the slope's error, which is the same for every design.
    pub fn loss_db_at_this_slope(&self) -> Option<Estimate> {
        self.growth(Unseen::default()).with_exact_slope().loss_db()
    }

    pub fn converged_loss_db(&self) -> Option<Estimate> {
        let float_errors = self.total(|stratum| stratum.converged_float_errors);
        self.slope
            .growth_on_converged_frames()
            .with(float_errors, self.excess().in_converged_frames())
            .loss_db()
    }

    /// The bit-true model's packet error rate. `None` if there are frames that no sample stands for.
    fn per(&self) -> Option<Estimate> {
        let (frames, Self { singled_out, sampled, .. }) = (self.frames as f64, self);
        let known = singled_out.fixed_packet_errors as f64 / frames;
        let rest = 1.0 - singled_out.frames as f64 / frames;
        let per = known + rest * sampled.fixed_packet_errors as f64 / sampled.frames.max(1) as f64;
        // The effective number of trials is the frame count divided by the sample's weight.
        let trials = frames / self.weight().max(1.0);
        (sampled.frames > 0 || rest == 0.0).then(|| Estimate::of_rate(per.min(1.0), trials))
    }

    pub fn assess(&self, snr_db: f64, figures: Figures, link: &LinkConfig) -> Assessment {
        let mut compared = self.singled_out;
        compared.merge(&self.sampled);
        Assessment {
            per: self.per().map(|per| per.value),
            per_interval: self.per().map(|per| per.interval),
            snr_db,
            frames: self.frames,
            loss_of: ErrorRate::of(link),
            paired_frames: compared.converged_frames,
            paired_fixed_errors: compared.converged_fixed_errors,
            paired_float_errors: compared.converged_float_errors,
            loss: Loss::new(figures.loss_db(), self.converged_loss_db()),
            failure_rise: figures.failure_rise.value,
            failure_rise_interval: figures.failure_rise.interval,
        }
    }

    /// By [`Strata::figures`].
    pub fn rule(&self, budget: Budget, link: &LinkConfig) -> Ruling {
        let as_if = |fixed: u64| {
            let share =
                |frames: u64| (u128::from(fixed) * u128::from(frames) / u128::from(self.frames)) as u64;
            let length =
                RunLength { fixed, float: share(self.compared_frames()), noisier: share(self.slope.frames) };
            // The frames already run gave no verdict, whatever the projection says.
            if fixed == self.frames {
                Verdict::Unknown
            } else {
                self.conservative().figures_as_if(length, link).verdict(budget)
            }
        };
        match self.figures(link).verdict(budget) {
            Verdict::Unknown => Ruling::unknown(self.frames, as_if),
            verdict => Ruling::settled(verdict),
        }
    }

    /// For a packet link: the packets that only one model loses, and all that float loses.
    pub fn disagreements_and_float_errors(&self) -> (f64, f64) {
        (self.total(|stratum| stratum.excess.squares()), self.total(|stratum| stratum.float_errors))
    }

    /// The frames that both models have run.
    pub fn compared_frames(&self) -> u64 {
        self.singled_out.frames + self.sampled.frames
    }

    fn growth(&self, unseen: Unseen) -> Growth {
        let float_errors = self.total(|stratum| stratum.float_errors);
        self.slope
            .growth(self.slope.frames, unseen.more)
            .with(float_errors, self.excess().in_all_frames(unseen))
    }

    /// How many frames each sampled one stands for.
    fn weight(&self) -> f64 {
        (self.frames - self.singled_out.frames) as f64 / self.sampled.frames.max(1) as f64
    }

    fn total(&self, count: impl Fn(&Stratum) -> u64) -> f64 {
        count(&self.singled_out) as f64 + self.weight() * count(&self.sampled) as f64
    }

    fn excess(&self) -> ScaledExcess {
        self.singled_out.excess.weighted(1.0) + self.sampled.excess.weighted(self.weight())
    }

    /// For a run in which either model may have misconverged on frames that neither stratum has.
    fn sampled_failure_rise(&self) -> Estimate {
        let frames = self.frames as f64 / self.weight().max(1.0);
        self.failure_rise(frames, frames)
    }

    fn failure_rise(&self, fixed_frames: f64, float_frames: f64) -> Estimate {
        let share = |count: fn(&Stratum) -> u64| (self.total(count) / self.frames as f64).min(1.0);
        Estimate::of_rate(share(|stratum| stratum.only_fixed_failed), fixed_frames)
            - Estimate::of_rate(share(|stratum| stratum.only_float_failed), float_frames)
    }
}
