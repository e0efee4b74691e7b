//! Each channel's range of SNRs, and where in it a design must be checked.
//!
//! The loss is smooth in the SNR, except that the quantised 2/σ² moves in steps. A coarse format can suit the
//! SNRs that were tried and be far off between them.

use super::Goal;
use super::goal::{Channel, OperatingPoint};
use crate::config::Settings;
use crate::experiment::source::Source;
use crate::link::RecordedFrames;
use crate::number::{Format, Formats, Signal};

/// The widest gap between two SNRs that are checked.
const CHECK_STEP_DB: f64 = 1.0;
const SCAN_STEP_DB: f64 = 0.02;
/// A word within this share of 2/σ² makes steps in the loss that are too small to matter.
const FINE_ERROR: f64 = 1.0 / 32.0;

/// A range for each of the goal's channels.
pub(super) struct SnrRanges(Vec<SnrRange>);

impl SnrRanges {
    pub fn new(settings: &Settings, goal: &Goal, recording: Option<&RecordedFrames>) -> Self {
        let range = |channel: &Channel| {
            SnrRange::new(Source::of(&channel.before(settings), goal.seed, recording), channel)
        };
        Self(goal.channels.iter().map(range).collect())
    }

    pub fn points(&self, formats: Formats) -> Vec<OperatingPoint> {
        let points = |(channel, range): (usize, &SnrRange)| {
            range.snrs(formats).into_iter().map(move |snr_db| OperatingPoint { channel, snr_db })
        };
        self.0.iter().enumerate().flat_map(points).collect()
    }

    /// Whether the search may choose this format.
    pub fn admits(&self, signal: Signal, format: Format) -> bool {
        let mut errors = self.0.iter().flat_map(|range| range.errors(format));
        signal != Signal::InvNoise || errors.all(|(_, error)| error.abs() <= FINE_ERROR)
    }
}

struct SnrRange {
    grid: Vec<f64>,
    /// A fine grid of SNRs, each with the exact 2/σ² that the datapath gets there.
    scan: Vec<(f64, f64)>,
}

impl SnrRange {
    fn new(mut source: Source, channel: &Channel) -> Self {
        let mut told = |snr_db| (snr_db, 2.0 / source.frame(0, snr_db).0.noise_variance);
        let between =
            if channel.snr_db.len() > 1 { filled(&channel.snr_db, SCAN_STEP_DB) } else { Vec::new() };
        Self {
            grid: filled(&channel.snr_db, CHECK_STEP_DB),
            scan: between.into_iter().map(&mut told).collect(),
        }
    }

    /// The grid in rising order, with the SNRs where a coarse `inv_noise` is furthest off each way.
    fn snrs(&self, formats: Formats) -> Vec<f64> {
        let coarse = || self.errors(formats[Signal::InvNoise]).filter(|(_, error)| error.abs() > FINE_ERROR);
        let lowest = coarse().min_by(|a, b| a.1.total_cmp(&b.1));
        let highest = coarse().max_by(|a, b| a.1.total_cmp(&b.1));
        let worst = lowest.into_iter().chain(highest).map(|(snr_db, _)| snr_db);
        sorted(self.grid.iter().copied().chain(worst).collect())
    }

    /// The word's relative error at each SNR. Saturation is no error here, since it makes no steps.
    fn errors(&self, inv_noise: Format) -> impl Iterator<Item = (f64, f64)> {
        let largest: f64 = inv_noise.largest().to_num();
        self.scan.iter().map(move |&(snr_db, exact)| {
            let word = f64::from(inv_noise.quantize_real(exact).0) * inv_noise.step();
            (snr_db, word / exact.min(largest) - 1.0)
        })
    }
}

/// The given SNRs, with each gap split evenly into steps of at most `step_db`.
pub(super) fn filled(given: &[f64], step_db: f64) -> Vec<f64> {
    let given = sorted(given.to_vec());
    let mut snrs = given.clone();
    for pair in given.windows(2) {
        let gap = pair[1] - pair[0];
        let steps = (gap / step_db - 1e-9).ceil();
        let inner = (1..steps as u32).map(|step| pair[0] + gap * f64::from(step) / steps);
        snrs.extend(inner.map(|snr_db| (snr_db * 100.0).round() / 100.0));
    }
    sorted(snrs)
}

fn sorted(mut snrs: Vec<f64>) -> Vec<f64> {
    snrs.sort_by(f64::total_cmp);
    snrs.dedup();
    snrs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_that_fits_only_the_ends_is_not_admitted() {
        // 2/σ² is 8 at the one end and 16 at the other.
        let scan = (0..=80).map(|step| (6.0, 8.0 + f64::from(step) / 10.0)).collect();
        let snr_ranges = SnrRanges(vec![SnrRange { grid: Vec::new(), scan }]);
        let admits = |width| {
            snr_ranges.admits(
                Signal::InvNoise,
                Format { width, int_bits: 6, ..Formats::default()[Signal::InvNoise] },
            )
        };
        assert_eq!([3, 6, 7].map(admits), [false, false, true]);
    }

    #[test]
    fn gaps_are_split_evenly() {
        assert_eq!(filled(&[9.0, 6.0, 6.5], 1.0), [6.0, 6.5, 7.33, 8.17, 9.0]);
        assert_eq!(filled(&[4.0], 1.0), [4.0]);
    }
}
