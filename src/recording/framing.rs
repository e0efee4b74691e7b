//! Where a recording's whole frames lie, given its start and its gaps.

use std::collections::VecDeque;

/// Further gaps are only counted.
const MAX_GAPS_LISTED: usize = 5;

/// Samples that the radio took and the file lacks.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    /// The file's first sample after the gap.
    pub at: u64,
    /// Negative if the radio's count went back.
    pub missing: i128,
}

/// Frames that follow each other in the file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Run {
    pub first_sample: u64,
    pub frames: u64,
}

pub(super) struct Framing {
    pub runs: VecDeque<Run>,
    /// Samples of a partial frame at the end.
    pub left_over: u64,
    pub warnings: Vec<String>,
}

impl Framing {
    /// Frame timing continues through a gap, since the transmitter did not stop. `gaps` are in order.
    pub fn new(start: u64, total: u64, frame_samples: u64, gaps: &[Gap]) -> Self {
        let gaps: Vec<_> = gaps.iter().filter(|gap| start < gap.at && gap.at < total).collect();
        let length = i128::from(frame_samples);
        let mut framing = Self { runs: VecDeque::new(), left_over: 0, warnings: Vec::new() };
        let (mut frames_before, mut missing) = (0, 0);
        for stretch in 0..=gaps.len() {
            let gap_before = stretch.checked_sub(1).map(|place| gaps[place]);
            let begin = gap_before.map_or(start, |gap| gap.at);
            let end = gaps.get(stretch).map_or(total, |gap| gap.at);
            missing += gap_before.map_or(0, |gap| gap.missing);

            let place_in_stream = i128::from(begin - start) + missing;
            let to_next_frame = (-place_in_stream).rem_euclid(length);
            let first_sample = begin + to_next_frame as u64;
            let usable = end.saturating_sub(first_sample);
            let frames = usable / frame_samples;
            framing.left_over = usable % frame_samples;
            if frames > 0 {
                framing.runs.push_back(Run { first_sample, frames });
            }
            if let Some(gap) = gap_before.filter(|_| stretch <= MAX_GAPS_LISTED) {
                let sequel = match frames {
                    0 => "no whole frame follows before the next break".into(),
                    _ => format!(
                        "frame {frames_before} of the output is the next whole one, which starts at sample {first_sample} and was sent as frame {}",
                        (place_in_stream + to_next_frame) / length
                    ),
                };
                framing.warnings.push(format!(
                    "core:global_index jumps by {} at sample {}, and any frame that this cuts is left out; {sequel}",
                    gap.missing, gap.at
                ));
            }
            frames_before += frames;
        }
        if gaps.len() > MAX_GAPS_LISTED {
            framing
                .warnings
                .push(format!("core:global_index jumps {} more time(s)", gaps.len() - MAX_GAPS_LISTED));
        }
        framing
    }

    pub fn frames(&self) -> u64 {
        self.runs.iter().map(|run| run.frames).sum()
    }
}
