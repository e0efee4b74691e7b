//! The frames of a packet link that a good design might lose.
//!
//! Few frames are near to being lost, and only those tell designs apart. They are the ones whose first decode
//! fails with a little more noise. Wide formats look for them once, and every design then gets them all.

use std::collections::BTreeMap;

use super::goal::OperatingPoint;
use super::trials::{Candidate, FrameSet, Trials};
use crate::chains::receiver::Model;
use crate::experiment::frame_list::FrameList;

/// Designs near the budget lose hardly a frame that passes at once with this much more noise.
const MORE_NOISE_DB: f64 = 0.7;
const STEP_FRAMES: u64 = 4096;
/// The search gives up after so many frames for each that it wants.
const MOST_FRAMES_FOR_EACH: u64 = 64;

/// For each frame, whether it is marginal for this design.
pub(super) fn are_marginal(design: Candidate, set: &FrameSet, trials: &Trials) -> Vec<bool> {
    let mut settings = trials.settings(design, set);
    (settings.receiver.turbo_iterations, settings.receiver.retries) = (1, 0);
    let noisier = FrameList { snr_db: set.frame_list.snr_db - MORE_NOISE_DB, ..set.frame_list.clone() };
    noisier.errors(&settings, Model::Fixed, trials.context).iter().map(|errors| errors.count > 0).collect()
}

#[derive(Default)]
struct Found {
    frames: u64,
    indices: Vec<u64>,
}

/// By channel, whole dB and seed.
#[derive(Default)]
pub(super) struct MarginalFrames(BTreeMap<(usize, i64, u64), Found>);

impl MarginalFrames {
    /// The first `count` of them, or as many as turn up. Also gives how many frames they lie among.
    pub fn first(
        &mut self,
        count: u64,
        point: OperatingPoint,
        seed: u64,
        wide: Candidate,
        trials: &Trials,
    ) -> (u64, Vec<u64>) {
        // Nearby SNRs share the work.
        let whole_db = point.snr_db.floor();
        let found = self.0.entry((point.channel, whole_db as i64, seed)).or_default();
        let point = OperatingPoint { snr_db: whole_db, ..point };

        while (found.indices.len() as u64) <= count && found.frames < MOST_FRAMES_FOR_EACH * count {
            let set = FrameSet::new(point, seed, found.frames..found.frames + STEP_FRAMES);
            let marginal: Vec<u64> = trials.context.remember(&("marginal", wide, &set), || {
                let verdicts = (found.frames..).zip(are_marginal(wide, &set, trials));
                verdicts.filter_map(|(index, is_marginal)| is_marginal.then_some(index)).collect()
            });
            found.indices.extend(marginal);
            found.frames += STEP_FRAMES;
        }
        let frames = found.indices.get(count as usize).copied().unwrap_or(found.frames);
        (frames, found.indices.iter().copied().take(count as usize).collect())
    }
}
