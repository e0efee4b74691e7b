//! The plan of the gradient steps.

use super::super::quantizer::ShiftPlan;

/// The quantisation of a sum, and the shift that aligns each of its terms.
#[derive(Debug, Clone, Copy)]
pub(in crate::accel::fixed) struct SumPlan<const TERMS: usize> {
    pub shifts: [u32; TERMS],
    pub step: ShiftPlan,
}

/// A word plus a gain times a sum of gradients.
pub(in crate::accel::fixed) struct StepPlan {
    pub sum: ShiftPlan,
    pub gain: i32,
    pub update: SumPlan<2>,
    pub start: SumPlan<2>,
}

pub(in crate::accel::fixed) struct GradientPlan {
    pub times: Vec<i32>,
    pub cell_channel: SumPlan<2>,
    pub qam: Option<QamPlan>,
    pub gradient: SumPlan<2>,
    pub pull: ShiftPlan,
    pub misfit: SumPlan<3>,
    pub cell_power: ShiftPlan,
    pub channel_power: ShiftPlan,
    /// For each window: H's, and its slope's if there is one.
    pub steps: Vec<Vec<StepPlan>>,
    pub first_channel: ShiftPlan,
    pub inv_noise_with_margin: ShiftPlan,
    pub tracker: Option<TrackerPlan>,
}

#[derive(Debug, Clone, Copy)]
pub(in crate::accel::fixed) struct QamPlan {
    /// The whole product would overflow a lane. So H is split at this bit, and the low half's last bits become one
    /// sticky bit, which rounds as they would.
    pub energy_split: u32,
    pub energy: ShiftPlan,
    pub correlation: ShiftPlan,
    /// Brings both, once they are multiplied by a level's integers, to the priors' binary point.
    pub likelihood_shift: u32,
    /// 1, as a word of `soft`.
    pub one: i32,
    pub level: ShiftPlan,
    pub level_power: ShiftPlan,
    pub expected: ShiftPlan,
}

pub(in crate::accel::fixed) struct TrackerPlan {
    pub derotated: ShiftPlan,
    pub aligned: ShiftPlan,
    /// The mean of the aligned cells, for each shift that makes it one.
    pub references: Vec<ShiftPlan>,
    /// The mean of the cells as they came.
    pub still: ShiftPlan,
    pub correlation: ShiftPlan,
    pub score: ShiftPlan,
}
