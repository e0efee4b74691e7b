//! The search for the cheapest formats that hold a bound on the loss.
//!
//! 1. `ladder` narrows each signal alone, and sees how much that disturbs the decoded bits.
//! 2. `space` adds those up into a chain of ever cheaper designs.
//! 3. `search` bisects the chain and polishes the result, by `judge`'s measurements against float.
//! 4. `judge` confirms a winner on frames that nothing has seen before.

mod judge;
mod ladder;
mod search;
mod space;

use std::collections::BTreeMap;

use serde::Serialize;

use super::cost::{Resources, Weights};
use crate::config::Settings;
use crate::experiment::Context;
use crate::experiment::loss::{Assessment, Loss};
use crate::number::{Formats, Signal};
use judge::{Judge, Verdict};
pub(crate) use ladder::Ladder;
use search::Search;
use space::Space;

/// What the user asks for.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Goal {
    pub snr_db: Vec<f64>,
    pub max_loss_db: f64,
    pub max_failure_rise: f64,
    pub seed: u64,
    /// The most frames at each SNR that the search spends on a candidate.
    pub frames: u64,
    pub confirm_frames: u64,
    pub weights: Weights,
    /// The signals to search, and the widths that each may have, in rising order.
    pub widths: BTreeMap<Signal, Vec<i32>>,
}

/// Some formats, with their price and their measured loss.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Design {
    pub cost: f64,
    pub resources: Resources,
    /// The largest over the SNRs.
    #[serde(flatten)]
    pub loss: Loss,
    pub seed: u64,
    pub points: Vec<Assessment>,
    pub formats: Formats,
}

/// A design one step narrower than the winner, and why it is not the winner.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Neighbour {
    pub signal: Signal,
    pub width: i32,
    pub int_bits: i32,
    pub cost: f64,
    pub failed_in: &'static str,
    #[serde(flatten)]
    pub loss: Loss,
    pub failure_rise: f64,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Optimum {
    /// If not, `winner` is only the best found.
    pub met: bool,
    pub cost: f64,
    #[serde(flatten)]
    pub loss: Loss,
    pub uniform_cost: Option<f64>,
    pub uniform_width: Option<i32>,
    pub starting_cost: f64,
    pub candidates: usize,
    pub confirmations: usize,
    pub winner: Design,
    pub uniform: Option<Design>,
    pub neighbours: Vec<Neighbour>,
    pub pareto: Vec<Design>,
    pub sensitivity: Vec<Ladder>,
}

impl Goal {
    /// Roughly how many frames a search runs, for the time left.
    pub fn expected_work(&self) -> u64 {
        self.frames * (self.snr_db.len() * (6 + 5 * self.widths.len())) as u64
    }
}

pub(crate) fn optimize(settings: &Settings, goal: &Goal, context: Context) -> Optimum {
    let left = |share: f64| (goal.expected_work() as f64 * share) as u64;
    context.progress.stage("narrowing each signal alone", left(1.0));
    let space = Space::measure(settings, goal, context);
    let mut search = Search { space: &space, judge: Judge::new(settings, goal, context) };

    context.progress.stage("searching", left(0.8));
    let chain = space.chain();
    let mut confirmed = search.descend(&chain);
    context.progress.stage("trying one bit less of each signal", left(0.45));
    let mut neighbours =
        confirmed.as_mut().map(|winner| search.exhaust_neighbours(winner)).unwrap_or_default();
    context.progress.stage("finding the best uniform width", left(0.12));
    let uniform = search.uniform();
    // With few frames the descent can stop short of designs that hold all the same.
    for rival in uniform
        .map(|(_, formats)| formats)
        .into_iter()
        .chain(space.allows(settings.formats).then_some(settings.formats))
    {
        if confirmed.is_none_or(|winner| space.cost(rival) < space.cost(winner))
            && search.holds(rival).is_ok()
        {
            neighbours = search.exhaust_neighbours(confirmed.insert(rival));
        }
    }
    context.progress.stage("measuring the Pareto front", left(0.08));

    let design = |formats: Formats, verdict: Verdict| Design {
        cost: space.cost(formats),
        resources: Resources::of(&space.settings(formats)),
        loss: Loss::worst(verdict.points.iter().map(|point| point.loss)),
        seed: verdict.seed,
        points: verdict.points,
        formats,
    };
    let best = confirmed.unwrap_or(chain[0].formats);
    let winner = design(best, search.judge.confirm(best));
    let shown = space.spread(&chain).into_iter().chain([best]);
    let measured = shown.map(|formats| design(formats, search.judge.survey(formats))).collect();
    let uniform_width = uniform.map(|(width, _)| width);
    let uniform = uniform.map(|(_, formats)| design(formats, search.judge.confirm(formats)));
    Optimum {
        met: confirmed.is_some(),
        cost: winner.cost,
        loss: winner.loss,
        uniform_cost: uniform.as_ref().map(|design| design.cost),
        uniform_width,
        starting_cost: goal.weights.cost(settings),
        candidates: search.judge.candidates(),
        confirmations: search.judge.confirmations(),
        winner,
        uniform,
        neighbours,
        pareto: pareto_front(measured, goal),
        sensitivity: space.ladders.clone(),
    }
}

/// Cheapest first, each losing less than all before it. Designs that fail too often are left out.
fn pareto_front(mut designs: Vec<Design>, goal: &Goal) -> Vec<Design> {
    designs.retain(|design| design.points.iter().all(|point| point.failure_rise <= goal.max_failure_rise));
    designs.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut least = f64::INFINITY;
    designs.retain(|design| {
        design.loss.loss_db.is_some_and(|loss_db| {
            loss_db < least && {
                least = loss_db;
                true
            }
        })
    });
    designs
}
