//! The search for the cheapest formats that hold a bound on the loss.
//!
//! 1. `ladder` narrows each signal alone, and sees how much that disturbs the decoded bits.
//! 2. `space` adds those up into a chain of ever cheaper designs.
//! 3. `search` bisects the chain and polishes the result, by `judge`'s measurements against float:
//!    first on a `sample`, then in a rehearsal over the whole `span` of SNRs.
//! 4. `confirm` gives the winner its verdicts, on frames that have chosen nothing.

mod confirm;
mod gauge;
mod goal;
mod judge;
mod ladder;
mod sample;
mod search;
mod space;
mod span;
mod trials;

use serde::Serialize;

use super::cost::Resources;
use crate::config::Settings;
use crate::experiment::Context;
use crate::experiment::loss::{Assessment, Loss};
use crate::experiment::verdict::Verdict;
use crate::number::{Formats, Signal};
pub(crate) use confirm::Confirmation;
use gauge::Gauge;
pub(crate) use goal::Goal;
use judge::Judge;
pub(crate) use ladder::Ladder;
use sample::Sample;
use search::Search;
use space::Space;
use span::Span;
use trials::Trials;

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
    /// Where it failed; the figures are those of this SNR.
    pub snr_db: f64,
    #[serde(flatten)]
    pub loss: Loss,
    pub failure_rise: f64,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Optimum {
    /// Whether every verdict holds. If not, `winner` is only the best found.
    pub met: bool,
    pub verdicts: Vec<Confirmation>,
    pub cost: f64,
    #[serde(flatten)]
    pub loss: Loss,
    pub uniform_cost: Option<f64>,
    pub uniform_width: Option<i32>,
    pub starting_cost: f64,
    pub candidates: usize,
    /// The designs that were measured over the whole span.
    pub confirmations: usize,
    pub winner: Design,
    pub uniform: Option<Design>,
    pub neighbours: Vec<Neighbour>,
    pub pareto: Vec<Design>,
    pub sensitivity: Vec<Ladder>,
}

pub(crate) fn optimize(settings: &Settings, goal: &Goal, context: Context) -> Optimum {
    let left = |share: f64| (goal.expected_work() as f64 * share) as u64;
    context.progress.stage("narrowing each signal alone", left(1.0));
    let anchor = &space::anchor(settings, goal);
    let span = &Span::new(settings, goal);
    let mut trials = Trials::new(settings, context);
    let samples: Vec<_> =
        goal.snr_db.iter().map(|&snr_db| Sample::draw(anchor, goal, snr_db, &mut trials)).collect();
    let space = &Space::measure(anchor, goal, span, &mut Gauge::new(anchor, goal, &samples, context));
    let mut search = Search { space, judge: Judge::new(anchor, goal, span, trials, samples) };

    context.progress.stage("searching", left(0.85));
    let chain = space.chain();
    let mut chosen = search.descend(&chain);
    context.progress.stage("trying one bit less of each signal", left(0.5));
    let mut neighbours = chosen.as_mut().map(|winner| search.exhaust_neighbours(winner)).unwrap_or_default();
    context.progress.stage("finding the best uniform width", left(0.35));
    let uniform = search.uniform();
    // With few frames the descent can stop short of designs that hold all the same.
    let start = space.allows(settings.formats).then_some(settings.formats);
    for rival in uniform.map(|(_, formats)| formats).into_iter().chain(start) {
        if chosen.is_none_or(|winner| space.cost(rival) < space.cost(winner)) && search.holds(rival).is_ok() {
            neighbours = search.exhaust_neighbours(chosen.insert(rival));
        }
    }
    let best = chosen.unwrap_or(chain[0].formats);

    context.progress.stage("measuring the Pareto front", left(0.3));
    let mut judge = search.judge;
    let design = |formats: Formats, seed: u64, points: Vec<Assessment>| Design {
        cost: space.cost(formats),
        resources: Resources::of(&space.settings(formats)),
        loss: Loss::worst(points.iter().map(|point| point.loss)),
        seed,
        points,
        formats,
    };
    let shown = space.spread(&chain).into_iter().chain([best]);
    let measured =
        shown.map(|formats| design(formats, goal.rehearsal_seed(), judge.survey(formats, best))).collect();
    let uniform_width = uniform.map(|(width, _)| width);
    let uniform = uniform.map(|(_, formats)| {
        let points = judge
            .rehearsed(formats)
            .iter()
            .map(|(snr_db, errors)| Assessment::new(*snr_db, errors, &settings.link));
        design(formats, goal.rehearsal_seed(), points.collect())
    });

    let verdicts = confirm::confirm(best, judge.rehearsed(best), goal, &judge.trials);
    let winner =
        design(best, goal.confirmation_seed(), verdicts.iter().map(|point| point.assessment).collect());
    Optimum {
        met: verdicts.iter().all(|point| point.ruling.verdict == Verdict::Holds),
        verdicts,
        cost: winner.cost,
        loss: winner.loss,
        uniform_cost: uniform.as_ref().map(|design| design.cost),
        uniform_width,
        starting_cost: goal.weights.cost(settings),
        candidates: judge.trials.designs(),
        confirmations: judge.rehearsals(),
        winner,
        uniform,
        neighbours,
        pareto: pareto_front(measured, goal),
        sensitivity: space.ladders.clone(),
    }
}

/// Cheapest first, each losing less than all before it. Designs that fail too often are left out.
fn pareto_front(mut designs: Vec<Design>, goal: &Goal) -> Vec<Design> {
    designs.retain(|design| {
        design.points.iter().all(|point| point.failure_rise <= goal.budget.max_failure_rise)
    });
    designs.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut front: Vec<Design> = Vec::new();
    for design in designs.into_iter().filter(|design| design.loss.total_loss_db.is_some()) {
        if front.last().is_none_or(|last| design.loss.total_loss_db < last.loss.total_loss_db) {
            front.push(design);
        }
    }
    front
}
