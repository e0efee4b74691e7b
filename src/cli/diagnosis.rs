//! What `decode` and `vectors --from` tell the user about a recording's frames.

use std::path::Path;

use num_complex::Complex64;

use super::output::{note, warn};
use crate::config::{Init, Settings};
use crate::receiver::Levels;
use crate::recording::Recording;
use crate::report::simulate::TRY_THE_WALK;

/// Kept from a recording, since reading its frames may use it up.
pub(super) struct Diagnosis {
    file: String,
    reading: String,
    suspicions: Vec<String>,
    removes_dc: bool,
    uses_papers_start: bool,
}

impl Diagnosis {
    pub fn new(path: &Path, recording: &Recording, levels: Levels, settings: &Settings) -> Self {
        Self {
            file: path.display().to_string(),
            reading: recording.reading.clone(),
            suspicions: recording.suspicions.clone(),
            removes_dc: levels.gain.is_none(),
            uses_papers_start: settings.receiver.init == Init::Paper,
        }
    }

    /// `sum` is over the `frames` that had an offset.
    pub fn report_dc_offset(&self, sum: Complex64, frames: u64) {
        if frames == 0 {
            return;
        }
        let mean = sum / frames as f64;
        let digits = (2.0 - libm::log10(mean.norm()).floor()).clamp(0.0, 12.0) as usize;
        let found = format!(
            "{frames} frame(s) have a DC offset of about ({:.digits$}, {:.digits$})",
            mean.re, mean.im
        );
        if self.removes_dc {
            note(&format!("note: {found}, which was removed"));
        } else {
            warn(&format!("{found}, which stays in because --gain is given; leave that out to remove it"));
        }
    }

    /// Gives what is known of the cause as notes, and returns the complaint itself.
    pub fn explain_unlocked(&self, unlocked: u64, total: u64) -> String {
        if unlocked == total {
            note(&format!("note: no frame locks. {} was read as {}", self.file, self.reading));
            self.suspicions.iter().for_each(|suspicion| note(&format!("note: {suspicion}")));
        }
        if self.uses_papers_start {
            note(TRY_THE_WALK);
        }
        format!(
            "{unlocked} of {total} frame(s) are not locked, and their bits are not data; check --offset, any --gain or --snr, \
             the code, the interleaver and receiver.taps, and try --swap-iq"
        )
    }
}
