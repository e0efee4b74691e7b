//! What a search reports.

use serde::Serialize;

use super::device::Shortage;
use super::goal::OperatingPoint;
use super::parallelism::{self, Build};
use super::search::Rejected;
use super::trials::Candidate;
use super::{Goal, SensitivityCurve};
use crate::config::{Effort, HardwareConfig, Settings};
use crate::experiment::evm::TransmitterQuality;
use crate::experiment::loss::{Assessment, Loss};
use crate::experiment::strata::{Figures, Strata};
use crate::experiment::verdict::Ruling;
use crate::explore::cost::Resources;
use crate::number::{Format, Formats, Signal};

/// How a design fares at one SNR on one channel.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Measurement {
    pub channel: String,
    #[serde(flatten)]
    pub assessment: Assessment,
    /// How many of the frames the float model ran.
    pub float_frames: u64,
}

/// One entry of `verdicts` in the results.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Confirmation {
    #[serde(flatten)]
    pub measurement: Measurement,
    #[serde(flatten)]
    pub ruling: Ruling,
}

/// A receiver, with its price and its measured loss.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Design {
    pub cost: f64,
    pub resources: Resources,
    /// The largest over the channels and SNRs.
    #[serde(flatten)]
    pub loss: Loss,
    pub seed: u64,
    pub points: Vec<Measurement>,
    pub formats: Formats,
    pub schedule: Effort,
    pub hardware: HardwareConfig,
}

impl Design {
    pub fn applied_to(&self, start: &Settings) -> Settings {
        Settings { formats: self.formats, hardware: self.hardware, ..start.with_effort(self.schedule) }
    }
}

/// A design one step narrower than the winner, and why it is not the winner.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Neighbour {
    pub signal: Signal,
    pub width: i32,
    pub int_bits: i32,
    pub cost: f64,
    pub failed_in: &'static str,
    /// Where it failed; the figures are those of this channel and SNR.
    pub channel: String,
    pub snr_db: f64,
    #[serde(flatten)]
    pub loss: Loss,
    pub failure_rise: f64,
}

/// The cheapest parallelism for each sample rate.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Speeds {
    pub winner: Build,
    /// The starting config at the goal's rate, if it can reach it.
    pub start: Option<Build>,
    pub winners_bits: Vec<Build>,
    pub starting_bits: Vec<Build>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Optimum {
    /// Whether every verdict holds, with no shortage. If not, `winner` is only the best found.
    pub met: bool,
    pub verdicts: Vec<Confirmation>,
    pub shortages: Vec<Shortage>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transmitter: Option<TransmitterQuality>,
    pub cost: f64,
    #[serde(flatten)]
    pub loss: Loss,
    pub uniform_cost: Option<f64>,
    pub uniform_width: Option<i32>,
    pub starting_cost: f64,
    /// The starting config's, which every loss is measured against.
    pub float_schedule: Effort,
    pub candidates: usize,
    /// How many designs had a validation run.
    pub confirmations: usize,
    pub winner: Design,
    pub uniform: Option<Design>,
    pub neighbours: Vec<Neighbour>,
    pub pareto: Vec<Design>,
    /// The shortlist, with wide formats.
    pub schedules: Vec<Design>,
    pub speeds: Option<Speeds>,
    pub sensitivity: Vec<SensitivityCurve>,
}

/// Turns counts into results.
#[derive(Clone, Copy)]
pub(super) struct Recorder<'a> {
    pub start: &'a Settings,
    pub goal: &'a Goal,
}

impl Recorder<'_> {
    /// From a sample of the frames.
    pub fn sampled(self, candidate: Candidate, seed: u64, counts: &[(OperatingPoint, Strata)]) -> Design {
        let measurement = |(point, errors): &(OperatingPoint, Strata)| {
            self.measurement(*point, errors, errors.figures_from_sample(&self.start.link))
        };
        self.design(candidate, seed, counts.iter().map(measurement).collect())
    }

    pub fn design(self, candidate: Candidate, seed: u64, points: Vec<Measurement>) -> Design {
        let settings = self.build(candidate);
        Design {
            cost: self.goal.weights.cost(&settings),
            resources: Resources::of(&settings),
            loss: Loss::worst(points.iter().map(|point| point.assessment.loss)),
            seed,
            points,
            formats: candidate.formats,
            schedule: candidate.effort,
            hardware: settings.hardware,
        }
    }

    pub fn confirmation(self, point: OperatingPoint, errors: &Strata) -> Confirmation {
        let link = &self.start.link;
        Confirmation {
            measurement: self.measurement(point, errors, errors.figures(link)),
            ruling: errors.rule(self.goal.budget, link),
        }
    }

    pub fn neighbour(self, rejected: &Rejected, effort: Effort) -> Neighbour {
        let Rejected { signal, formats, why } = *rejected;
        let Format { width, int_bits, .. } = formats[signal];
        Neighbour {
            signal,
            width,
            int_bits,
            cost: self.goal.weights.cost(&self.build(Candidate { formats, effort })),
            failed_in: if why.is_from_validation { "confirmation" } else { "search" },
            channel: self.goal.channels[why.point.channel].name.clone(),
            snr_db: why.point.snr_db,
            loss: why.loss,
            failure_rise: why.failure_rise,
        }
    }

    pub fn speeds(self, winner: &Design) -> Option<Speeds> {
        let Self { start, goal } = self;
        let (rate, winner) = (goal.rate?, winner.applied_to(start));
        let build = |settings: &Settings| Build::of(settings, rate, goal.weights);
        Some(Speeds {
            winner: build(&winner),
            start: parallelism::cheapest(start, goal).as_ref().map(build),
            winners_bits: parallelism::pareto_builds(&winner, goal, rate),
            starting_bits: parallelism::pareto_builds(start, goal, rate),
        })
    }

    /// Cheapest first, each losing less than all before it. Designs that misconverge too often are left out.
    pub fn pareto_front(self, mut designs: Vec<Design>) -> Vec<Design> {
        let most = self.goal.budget.max_failure_rise;
        designs.retain(|design| design.points.iter().all(|point| point.assessment.failure_rise <= most));
        designs.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let mut front: Vec<Design> = Vec::new();
        for design in designs.into_iter().filter(|design| design.loss.total_loss_db.is_some()) {
            if front.last().is_none_or(|last| design.loss.total_loss_db < last.loss.total_loss_db) {
                front.push(design);
            }
        }
        front
    }

    fn build(self, candidate: Candidate) -> Settings {
        parallelism::for_a_fast_schedule(&candidate.applied_to(self.start), self.goal)
    }

    fn measurement(self, point: OperatingPoint, errors: &Strata, figures: Figures) -> Measurement {
        Measurement {
            channel: self.goal.channels[point.channel].name.clone(),
            assessment: errors.assess(point.snr_db, figures, &self.start.link),
            float_frames: errors.compared_frames(),
        }
    }
}
