//! Counts over the frames of one point, and the figures drawn from them.

use serde::{Deserialize, Serialize};

use super::histogram::Histogram;
use super::statistics::{bit_error_interval, wilson};
use crate::air::packet::CRC_BYTES;
use crate::air::{Framing, LinkConfig};
use crate::blocks::common::{Algorithm, Phase, Schedule};
use crate::chains::receiver::{Decoded, Model};
use crate::config::Settings;
use crate::link::Truth;
use crate::number::{OverflowCounts, mean_power};

/// A channel estimate is misconverged if its MSE exceeds this share of the channel's power.
const MISCONVERGED_MSE: f64 = 0.1;
const NAMED_FAILURES: usize = 100;
const EXAMPLE_CURVES: usize = 30;

/// All that a loss needs to know of a frame.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Errors {
    /// Its wrong bits. With packet framing, 1 for a packet that is lost or wrong.
    pub count: u32,
    pub misconverged: bool,
    /// In any decode. A slightly different receiver may well lose such a packet.
    #[serde(default)]
    pub failed_a_crc: bool,
}

impl Errors {
    pub fn of(link: &LinkConfig, truth: &Truth, decoded: &Decoded) -> Self {
        Outcome::of(truth, decoded).errors(link)
    }
}

fn is_misconverged(mse: f64, channel_energy: f64) -> bool {
    mse > MISCONVERGED_MSE * channel_energy
}

/// How one frame went.
#[derive(Debug, Clone, Default)]
pub(crate) struct Outcome {
    pub bit_errors: u64,
    /// Whether it passed its CRC with wrong bytes.
    is_undetected: bool,
    is_missed: bool,
    decodes: u64,
    pub phase: Option<Phase>,
    pub locked: bool,
    pub overflows: OverflowCounts,
    /// The estimate's error at each checkpoint of the schedule.
    pub mse: Vec<f64>,
    /// The mean of |H|² over the subcarriers.
    channel_energy: f64,
}

impl Outcome {
    /// For a frame of which only the end was seen.
    pub fn of(truth: &Truth, decoded: &Decoded) -> Self {
        let mut outcome = Self { mse: vec![truth.error_of(&decoded.channel)], ..Self::default() };
        outcome.score(truth, decoded);
        outcome
    }

    /// All but `mse`, which is gathered while the receiver runs.
    pub fn score(&mut self, truth: &Truth, decoded: &Decoded) {
        self.bit_errors = bit_errors(truth, decoded);
        self.is_undetected = decoded.packet.is_some() && self.bit_errors > 0;
        self.decodes = decoded.decodes as u64;
        self.phase = decoded.phase;
        self.locked = decoded.locked;
        self.overflows = decoded.overflows;
        self.overflows += truth.overflows;
        self.is_missed = truth.is_missed;
        self.channel_energy = mean_power(&truth.channel);
    }

    /// Whether the final channel estimate misconverged.
    pub fn failed(&self) -> bool {
        self.mse.last().is_some_and(|&mse| is_misconverged(mse, self.channel_energy))
    }

    pub fn errors(&self, link: &LinkConfig) -> Errors {
        let (count, failed_a_crc) = match link.framing {
            Framing::Bits => (self.bit_errors as u32, false),
            Framing::Packet => (u32::from(self.bit_errors > 0), self.bit_errors > 0 || self.decodes > 1),
        };
        Errors { count, misconverged: self.failed(), failed_a_crc }
    }

    /// How many checkpoints the estimate took to converge, up to phase selection.
    /// An estimate that is still far off after the selection counts as the slowest.
    pub fn settling_time(&self, schedule: &Schedule) -> usize {
        let relative = |checkpoint: usize| self.mse[checkpoint] / self.channel_energy;
        let last = schedule.before_selection();
        if relative(last + 1) > MISCONVERGED_MSE / 5.0 {
            return last + 1;
        }
        // About what moving the estimate by a twentieth of the channel's size does to the MSE.
        let tolerance = 0.1 * (relative(last) + 0.01).sqrt();
        (0..last)
            .rfind(|&checkpoint| (relative(checkpoint) - relative(last)).abs() > tolerance)
            .map_or(0, |c| c + 1)
    }
}

/// The padding after a delivered packet's CRC does not count.
fn bit_errors(truth: &Truth, decoded: &Decoded) -> u64 {
    let length = decoded.packet.as_ref().map_or(decoded.bits.len(), |bytes| 8 * (bytes.len() + CRC_BYTES));
    differing_bits(&truth.payload, &decoded.bits[..length])
}

pub(crate) fn differing_bits(a: &[u8], b: &[u8]) -> u64 {
    a.iter().zip(b).map(|(a, b)| u32::from(a ^ b)).sum::<u32>().into()
}

/// What was run at a point.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Case {
    pub snr_db: f64,
    pub model: Model,
    pub algorithm: Algorithm,
    /// Whether to run the lock detector, which takes extra time.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub judges_locks: bool,
}

impl Case {
    pub fn new(snr_db: f64, model: Model, algorithm: Algorithm) -> Self {
        Self { snr_db, model, algorithm, judges_locks: false }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
struct Checkpoint {
    failures: u64,
    mse: Histogram,
}

/// Frames that were reported as locked, and how many of those had misconverged.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Locks {
    pub locked: u64,
    pub locked_failures: u64,
}

/// Integers only, but for the example curves, so sums do not depend on their order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub frames: u64,
    pub bit_errors: u64,
    squared_errors: u64,
    pub frame_errors: u64,
    #[serde(default)]
    undetected_errors: u64,
    #[serde(default, skip_serializing_if = "is_zero")]
    missed: u64,
    #[serde(default)]
    decodes: u64,
    unresolved: u64,
    locks: Locks,
    checkpoints: Vec<Checkpoint>,
    failed_frames: Vec<u64>,
    #[serde(default)]
    lost_frames: Vec<u64>,
    examples: Vec<Vec<f64>>,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

impl Tally {
    pub fn add(&mut self, index: u64, outcome: &Outcome) {
        self.frames += 1;
        self.bit_errors += outcome.bit_errors;
        self.squared_errors += outcome.bit_errors.pow(2);
        self.frame_errors += u64::from(outcome.bit_errors > 0);
        self.undetected_errors += u64::from(outcome.is_undetected);
        self.missed += u64::from(outcome.is_missed);
        self.decodes += outcome.decodes;
        self.unresolved += u64::from(outcome.phase.is_some_and(|phase| !phase.resolved));
        self.locks.locked += u64::from(outcome.locked);
        self.locks.locked_failures += u64::from(outcome.locked && outcome.failed());
        self.checkpoints.resize_with(outcome.mse.len(), Checkpoint::default);
        for (checkpoint, &mse) in self.checkpoints.iter_mut().zip(&outcome.mse) {
            checkpoint.failures += u64::from(is_misconverged(mse, outcome.channel_energy));
            checkpoint.mse.add(mse);
        }
        if outcome.failed() && self.failed_frames.len() < NAMED_FAILURES {
            self.failed_frames.push(index);
        }
        if outcome.bit_errors > 0 && self.lost_frames.len() < NAMED_FAILURES {
            self.lost_frames.push(index);
        }
        if self.examples.len() < EXAMPLE_CURVES {
            self.examples.push(outcome.mse.clone());
        }
    }

    /// Adds the frames that follow this tally's.
    pub fn merge(&mut self, later: &Self) {
        self.frames += later.frames;
        self.bit_errors += later.bit_errors;
        self.squared_errors += later.squared_errors;
        self.frame_errors += later.frame_errors;
        self.undetected_errors += later.undetected_errors;
        self.missed += later.missed;
        self.decodes += later.decodes;
        self.unresolved += later.unresolved;
        self.locks.locked += later.locks.locked;
        self.locks.locked_failures += later.locks.locked_failures;
        self.checkpoints.resize_with(later.checkpoints.len(), Checkpoint::default);
        for (checkpoint, later) in self.checkpoints.iter_mut().zip(&later.checkpoints) {
            checkpoint.failures += later.failures;
            checkpoint.mse.merge(&later.mse);
        }
        self.failed_frames.extend(&later.failed_frames);
        self.failed_frames.truncate(NAMED_FAILURES);
        self.lost_frames.extend(&later.lost_frames);
        self.lost_frames.truncate(NAMED_FAILURES);
        self.examples.extend_from_slice(&later.examples);
        self.examples.truncate(EXAMPLE_CURVES);
    }

    pub fn failures(&self) -> u64 {
        self.checkpoints.last().map_or(0, |checkpoint| checkpoint.failures)
    }

    pub fn summarise(self, settings: &Settings, case: Case, stopped_by: Stop) -> Point {
        let schedule = Schedule::new(settings, case.algorithm);
        let iterations: Vec<_> = (self.checkpoints.iter().enumerate())
            .map(|(index, Checkpoint { failures, mse })| Iteration {
                iteration: schedule.iteration_at(index),
                failures: *failures,
                mse_mean: mse.mean(),
                mse_p15: mse.quantile(0.15),
                mse_median: mse.quantile(0.5),
                mse_p85: mse.quantile(0.85),
            })
            .collect();
        let (frames, payload) = (self.frames, settings.link.payload_bits() as u64);
        let end = iterations[schedule.checkpoints() - 1];
        let failure_rate = end.failures as f64 / frames as f64;
        let per = self.frame_errors as f64 / frames as f64;
        Point {
            case,
            frames,
            stopped_by,
            failures_before_selection: iterations[schedule.before_selection()].failures,
            failures_after_selection: iterations[schedule.before_selection() + 1].failures,
            failures: end.failures,
            failure_rate,
            failure_rate_interval: wilson(failure_rate, frames as f64),
            unresolved: self.unresolved,
            locks: case.judges_locks.then_some(self.locks),
            frame_errors: self.frame_errors,
            per,
            per_interval: wilson(per, frames as f64),
            packets: settings.has_packets().then(|| PacketCounts {
                undetected_errors: self.undetected_errors,
                missed: (settings.has_modem() && case.algorithm.is_blind()).then_some(self.missed),
                mean_decodes: self.decodes as f64 / frames as f64,
                lost_frames: self.lost_frames,
            }),
            bits: frames * payload,
            bit_errors: self.bit_errors,
            ber: self.bit_errors as f64 / (frames * payload) as f64,
            ber_interval: bit_error_interval(self.bit_errors, self.squared_errors, frames, payload),
            mse_median: end.mse_median,
            mse_mean: end.mse_mean,
            failed_frames: self.failed_frames,
            iterations,
            examples: self.examples,
        }
    }
}

/// Which limit ended a point.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stop {
    Frames,
    BitErrors,
    Failures,
    PacketErrors,
}

impl Stop {
    pub fn name(self) -> &'static str {
        match self {
            Self::Frames => "frames",
            Self::BitErrors => "bit-errors",
            Self::Failures => "failures",
            Self::PacketErrors => "packet-errors",
        }
    }
}

/// The estimate at one checkpoint. The iteration of phase selection appears twice: before and after.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Iteration {
    pub iteration: usize,
    pub failures: u64,
    pub mse_mean: f64,
    pub mse_p15: f64,
    pub mse_median: f64,
    pub mse_p85: f64,
}

/// What a point has only with packet framing.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct PacketCounts {
    /// Packets that passed their CRC with wrong bytes. `frame_errors` counts them too.
    pub undetected_errors: u64,
    /// With `receiver.sync=fixed`, the frames that the synchroniser did not hand on. Each is a lost packet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub missed: Option<u64>,
    pub mean_decodes: f64,
    /// The first frames that count in `frame_errors`.
    pub lost_frames: Vec<u64>,
}

/// One entry of `points` in the results.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Point {
    #[serde(flatten)]
    pub case: Case,
    pub frames: u64,
    pub stopped_by: Stop,
    pub failures_before_selection: u64,
    pub failures_after_selection: u64,
    pub failures: u64,
    pub failure_rate: f64,
    pub failure_rate_interval: [f64; 2],
    pub unresolved: u64,
    #[serde(flatten)]
    pub locks: Option<Locks>,
    pub frame_errors: u64,
    /// The packet error rate: the share of frames with any wrong payload bit.
    pub per: f64,
    pub per_interval: [f64; 2],
    #[serde(flatten)]
    pub packets: Option<PacketCounts>,
    pub bits: u64,
    pub bit_errors: u64,
    pub ber: f64,
    pub ber_interval: [f64; 2],
    pub mse_median: f64,
    pub mse_mean: f64,
    pub failed_frames: Vec<u64>,
    pub iterations: Vec<Iteration>,
    /// The first frames' MSE at each checkpoint, for the plot.
    #[serde(skip)]
    pub examples: Vec<Vec<f64>>,
}
