//! What the user asks for, and the frames that each stage may spend on it.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::air::LinkConfig;
use crate::experiment::loss::PairedErrors;
use crate::experiment::segment::Segment;
use crate::experiment::verdict::Budget;
use crate::explore::cost::Weights;
use crate::number::Signal;

/// Rehearsals use this far above the search's seed, and the confirmation the seed after that.
const SEED_GAP: u64 = 1_000_000;
/// Rehearsals and the confirmation advance by this many frames.
const SEGMENT_FRAMES: u64 = 2048;
/// Where errors are plentiful, a narrow interval is cheap and leaves more of the budget to spend.
const LEAST_PLANNED_FRAMES: u64 = 20_000;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Goal {
    /// The budget must hold at these, and between them.
    pub snr_db: Vec<f64>,
    #[serde(flatten)]
    pub budget: Budget,
    pub seed: u64,
    /// The most frames at each SNR that the search spends on a candidate.
    pub frames: u64,
    /// The confirmation's frames at each SNR; with `adds_frames`, the most that it may grow to.
    pub confirm_frames: u64,
    pub adds_frames: bool,
    pub weights: Weights,
    /// The signals to search, and the widths that each may have, in rising order.
    pub widths: BTreeMap<Signal, Vec<i32>>,
}

impl Goal {
    /// The most that a confirmation grows to: about two billion coded bits at one SNR.
    pub fn affordable_frames(link: &LinkConfig) -> u64 {
        (2_048_000_000 / link.coded_bits() as u64).clamp(5000, 1_000_000)
    }

    /// The lowest SNR and the highest.
    pub fn ends(&self) -> [f64; 2] {
        [f64::min, f64::max].map(|pick| self.snr_db.iter().copied().fold(self.snr_db[0], pick))
    }

    /// Roughly how many frames a search runs, for the time left.
    pub fn expected_work(&self) -> u64 {
        self.frames * (self.snr_db.len() * (120 + 10 * self.widths.len())) as u64
    }

    pub(super) fn least_planned_frames(&self) -> u64 {
        if self.adds_frames { LEAST_PLANNED_FRAMES.min(self.confirm_frames) } else { self.confirm_frames }
    }

    /// Whether the most frames allowed could show even a design that loses nothing to hold.
    pub(super) fn is_within_reach(&self, errors: &PairedErrors, link: &LinkConfig) -> bool {
        // One early failure makes the projection several times too wide, so it must be far out.
        errors.uncertainty_db_as_if(self.confirm_frames, link) <= 2.0 * self.budget.max_loss_db
    }

    pub(super) fn rehearsal_seed(&self) -> u64 {
        self.seed.wrapping_add(SEED_GAP)
    }

    pub(super) fn confirmation_seed(&self) -> u64 {
        self.rehearsal_seed().wrapping_add(1)
    }

    /// The frames that follow the first `done`.
    pub(super) fn rehearsal_segment(&self, snr_db: f64, done: u64) -> Segment {
        Segment::new(self.rehearsal_seed(), snr_db, done..self.confirm_frames.min(done + SEGMENT_FRAMES))
    }

    pub(super) fn confirmation_segment(&self, snr_db: f64, done: u64, target: u64) -> Segment {
        Segment::new(self.confirmation_seed(), snr_db, done..target.min(done + SEGMENT_FRAMES))
    }
}
