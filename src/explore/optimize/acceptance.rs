//! The criteria by which the search accepts or rejects a design, from its error counts on a sample.

use super::goal::OperatingPoint;
use super::pre_run::PLANNED_PRECISION;
use super::sample::Sample;
use crate::air::{Framing, LinkConfig};
use crate::experiment::loss::Loss;
use crate::experiment::statistics::Estimate;
use crate::experiment::strata::Strata;
use crate::experiment::verdict::{Budget, Verdict};

/// A design is dropped early once it is over the budget by this share of a half-interval (one standard
/// error).
/// A design dropped by mistake was too near the budget to be worth more frames.
const CLEARANCE: f64 = 0.5;

/// Lost packets are few, so a close verdict on them takes long. A design may use this share of the budget.
const PACKET_SHARE: f64 = 0.6;
/// Noise of ε times the channel's costs 4.3·ε² dB. Where the PER falls tenfold in 2 dB, it changes the fate of
/// 2.5·ε packets for each that is lost. So the loss in dB is about this times the square of that ratio.
const DB_FOR_DISAGREEMENT: f64 = 0.7;

/// A sample that resolves this share of the budget is trusted, and gets no allowance.
pub(super) const RESOLVED_SHARE: f64 = 0.4;
/// Such a sample judges packets by the measured loss alone, whose upper end may be this share of the budget.
/// That is fairer: with tracking, the models differ on many packets whatever the formats.
const MEASURED_SHARE: f64 = 0.9;

/// A packet link's loss, less so many standard errors.
///
/// The packets that only one model loses are many more than their difference, so they give the loss more finely.
/// That holds if quantisation acts as noise does. A bias, such as from clipping or fewer retries, shows in the difference.
fn packet_loss_db(errors: &Strata, standard_errors: f64) -> f64 {
    let (disagreements, float_errors) = errors.disagreements_and_float_errors();
    let ratio = (disagreements - standard_errors * disagreements.sqrt()).max(0.0) / float_errors.max(1.0);
    let by_difference = errors.loss_db_at_this_slope().map_or(0.0, Estimate::low);
    (DB_FOR_DISAGREEMENT * ratio * ratio).max(by_difference)
}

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
        let needs = |loss: Estimate| match self.link.framing {
            Framing::Bits => loss.value - allowance_db + self.margin_db(errors, sample),
            Framing::Packet if self.resolution_db(sample).is_some() => {
                errors.loss_db_at_this_slope().map_or(f64::INFINITY, Estimate::high) / MEASURED_SHARE
            }
            Framing::Packet => packet_loss_db(errors, 0.0) / PACKET_SHARE,
        };
        let rise = longest.failure_rise;
        let rise_margin = rise.above().max(PLANNED_PRECISION * budget.max_failure_rise);
        longest.loss_db().is_some_and(|loss| needs(loss) <= budget.max_loss_db)
            && rise.value + rise_margin <= budget.max_failure_rise
    }

    /// Of a packet link's whole sample, if that is fine enough to judge by.
    fn resolution_db(&self, sample: &Sample) -> Option<f64> {
        let resolution_db = sample.pre_run.slope.resolution_db(sample.pool_frames);
        (resolution_db <= RESOLVED_SHARE * self.budget.max_loss_db).then_some(resolution_db)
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
        if self.link.framing == Framing::Packet {
            return match self.resolution_db(sample) {
                Some(resolution_db) => errors
                    .loss_db_at_this_slope()
                    .is_some_and(|loss| loss.low() + resolution_db > MEASURED_SHARE * budget.max_loss_db),
                None => packet_loss_db(errors, 1.5) > PACKET_SHARE * budget.max_loss_db,
            };
        }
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
