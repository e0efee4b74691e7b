//! The criteria by which the search accepts or rejects a design, from its error counts on a sample.

use super::goal::OperatingPoint;
use super::pre_run::PLANNED_PRECISION;
use super::sample::Sample;
use crate::air::LinkConfig;
use crate::experiment::loss::Loss;
use crate::experiment::statistics::Estimate;
use crate::experiment::strata::Strata;
use crate::experiment::verdict::{Budget, Verdict};

/// A design is dropped early once it is over the budget by this share of a half-interval (one standard
/// error).
/// A design dropped by mistake was too near the budget to be worth more frames.
const CLEARANCE: f64 = 0.5;

/// Why a design was turned down.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rejection {
    pub point: OperatingPoint,
    pub is_from_validation: bool,
    pub loss: Loss,
    pub failure_rise: f64,
}

pub(super) struct Acceptance<'a> {
    pub budget: Budget,
    pub link: &'a LinkConfig,
    pub search_seed: u64,
}

impl Acceptance<'_> {
    /// Whether the loss, less `allowance_db`, leaves room in the budget for the confirmation's interval.
    pub fn leaves_room(&self, errors: &Strata, sample: &Sample, allowance_db: f64) -> bool {
        let budget = self.budget;
        let longest = errors.figures_as_if(sample.pre_run.tolerated, self.link);
        let needs = |loss: Estimate| loss.value - allowance_db + self.margin_db(errors, sample);
        let rise = longest.failure_rise;
        let rise_margin = rise.above().max(PLANNED_PRECISION * budget.max_failure_rise);
        longest.loss_db().is_some_and(|loss| needs(loss) <= budget.max_loss_db)
            && rise.value + rise_margin <= budget.max_failure_rise
    }

    /// The half-interval that the confirmation is expected to have.
    /// If misconverged frames would widen it beyond the plan, a longer confirmation is assumed.
    fn margin_db(&self, errors: &Strata, sample: &Sample) -> f64 {
        let uncertainty = |length| errors.figures_as_if(length, self.link).uncertainty_db();
        let planned = uncertainty(sample.pre_run.planned).min(PLANNED_PRECISION * self.budget.max_loss_db);
        sample.caution * planned.max(uncertainty(sample.pre_run.tolerated))
    }

    /// Whether the design is so far over the budget that more frames would be wasted.
    pub fn is_clearly_over(&self, errors: &Strata, sample: &Sample, allowance_db: f64) -> bool {
        let budget = self.budget;
        // With few frames, the predicted interval can be far too wide.
        let margin = self.margin_db(errors, sample).min(budget.max_loss_db / 3.0);
        let seen = errors.figures_as_seen();
        let is_over = |loss: Estimate| {
            loss.value - allowance_db - CLEARANCE * loss.below() + margin > budget.max_loss_db
        };
        // Frames on which only float misconverged lower the loss by luck, which the confirmation may not
        // have.
        let is_over_where_converged =
            sample.pre_run.seldom_misconverges() && errors.converged_loss_db().is_some_and(is_over);
        seen.loss_db().is_some_and(is_over)
            || is_over_where_converged
            || seen.verdict(budget) == Verdict::Fails
    }

    pub fn rejection(&self, errors: &Strata, sample: &Sample) -> Rejection {
        let figures = errors.figures_from_sample(self.link);
        Rejection {
            point: sample.point,
            is_from_validation: sample.seed != self.search_seed,
            loss: Loss::new(figures.loss_db(), errors.converged_loss_db()),
            failure_rise: figures.failure_rise.value,
        }
    }
}
