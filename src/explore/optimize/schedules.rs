//! The schedules that can meet the rate, and a shortlist of the cheapest that lose little.

use std::collections::BTreeMap;

use super::Goal;
use super::builds::{Builds, built};
use super::evaluator::{Counts, Evaluator};
use super::goal::Rate;
use super::knob::{Knob, vary};
use super::parallelism;
use super::space::{ChainStep, cheapest_within};
use super::trials::Candidate;
use crate::config::{Effort, Init, Settings};
use crate::number::Formats;

/// Below the config's own count, these are tried.
const COUNTS: [usize; 14] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128];
/// A longer schedule replaces a shorter one if it costs no more than this many times as much.
const AS_CHEAP: f64 = 1.01;
/// A schedule that loses at most this share of the budget leaves the formats enough.
const SMALL_SHARE: f64 = 0.4;
/// The rest of a budget goes on the confirmation's interval.
const SPENDABLE_SHARE: f64 = 0.7;
/// The shortlist ends once it has this many such schedules.
const ENOUGH: usize = 6;

/// A schedule that has passed the search's frames, with wide formats.
pub(super) struct Entry {
    pub effort: Effort,
    pub spent_db: f64,
    pub counts: Counts,
}

pub(super) struct Shortlist {
    /// Cheapest first.
    pub entries: Vec<Entry>,
    /// The schedule with which the sensitivities are measured.
    pub favourite: Effort,
}

impl Shortlist {
    /// `efforts` are from [`by_price`].
    pub fn measure(efforts: &[Effort], wide: Formats, goal: &Goal, evaluator: &mut Evaluator) -> Self {
        if let [favourite] = *efforts {
            return Self { entries: Vec::new(), favourite };
        }
        let loses_little = |entry: &&Entry| entry.spent_db <= SMALL_SHARE * goal.budget.max_loss_db;
        let mut entries: Vec<Entry> = Vec::new();
        let mut too_lossy: Vec<Effort> = Vec::new();
        for &effort in efforts {
            if too_lossy.iter().any(|&lossy| covers(lossy, effort)) {
                continue;
            }
            match evaluator.screen(Candidate { formats: wide, effort }) {
                Ok(counts) => entries.push(Entry { effort, spent_db: evaluator.spent_db(&counts), counts }),
                Err(_) => too_lossy.push(effort),
            }
            if entries.iter().filter(loses_little).count() == ENOUGH {
                break;
            }
        }
        let least_lossy = || entries.iter().min_by(|a, b| a.spent_db.total_cmp(&b.spent_db));
        let favourite = entries.iter().find(loses_little).or_else(least_lossy);
        let favourite = favourite.map_or_else(|| most_thorough(efforts), |entry| entry.effort);
        Self { entries, favourite }
    }

    /// Ranks the schedules that share the favourite's initialisation, by their predicted final cost.
    /// The prediction lets the formats spend what the schedule leaves of the budget.
    /// Each result is `anchor` with that schedule, and with the parallelism for the predicted formats.
    pub fn ranked(&self, anchor: &Settings, chain: &[ChainStep], goal: &Goal) -> Vec<Settings> {
        let mut losses: Vec<_> = self.entries.iter().map(|entry| (entry.effort, entry.spent_db)).collect();
        losses.retain(|(effort, _)| effort.init == self.favourite.init);
        if losses.is_empty() {
            losses.push((self.favourite, 0.0));
        }
        let priced = |(effort, spent_db): (Effort, f64)| {
            let formats = cheapest_within(chain, SPENDABLE_SHARE * goal.budget.max_loss_db - spent_db);
            let likely =
                parallelism::for_a_fast_schedule(&Candidate { formats, effort }.applied_to(anchor), goal);
            (goal.price(&likely), Settings { formats: anchor.formats, ..likely })
        };
        let mut priced: Vec<_> = losses.into_iter().map(priced).collect();
        priced.sort_by(|a, b| a.0.total_cmp(&b.0));
        priced.into_iter().map(|(_, settings)| settings).collect()
    }
}

/// For when a shortlist has been `rejected`: the cheapest of `efforts` that holds, or else the most thorough.
pub(super) fn next_to_hold(
    efforts: &[Effort],
    mut rejected: Vec<Effort>,
    mut holds: impl FnMut(Effort) -> bool,
) -> Effort {
    let last_resort = most_thorough(efforts);
    if rejected.contains(&last_resort) || !holds(last_resort) {
        return last_resort;
    }
    for &effort in efforts {
        if rejected.iter().any(|&lossy| covers(lossy, effort)) {
            continue;
        }
        if holds(effort) {
            return effort;
        }
        rejected.push(effort);
    }
    last_resort
}

/// Those that meet the rate, cheapest first with the formats of `start`. One is left out if another
/// does more of everything for the same price.
pub(super) fn by_price(start: &Settings, goal: &Goal, rate: Rate) -> Vec<Effort> {
    let mut families: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for effort in options(start, goal) {
        families.entry((effort.init, effort.segments)).or_default().push(effort);
    }
    let mut priced: Vec<_> = families.values().flat_map(|family| price(family, start, goal, rate)).collect();
    priced.sort_by(|a, b| a.0.total_cmp(&b.0).then(thoroughness(b.1).cmp(&thoroughness(a.1))));
    let is_outdone = |&(price, effort): &(f64, Effort)| {
        let mut as_cheap = priced.iter().take_while(|(other_price, _)| *other_price <= AS_CHEAP * price);
        as_cheap.any(|&(_, other)| other != effort && covers(other, effort))
    };
    priced.iter().filter(|entry| !is_outdone(entry)).map(|&(_, effort)| effort).collect()
}

/// The most that any schedule and parallelism reach.
pub(super) fn highest_rate(start: &Settings, goal: &Goal, rate: Rate) -> f64 {
    let mut lightest = options(start, goal);
    lightest.dedup_by_key(|effort| effort.init);
    let builds = lightest
        .into_iter()
        .flat_map(|effort| parallelism::pareto_builds(&start.with_effort(effort), goal, rate));
    builds.map(|build| build.sample_rate).fold(0.0, f64::max)
}

/// `family` shares an initialisation and a segment count. Lighter schedules come first.
fn price(family: &[Effort], start: &Settings, goal: &Goal, rate: Rate) -> Vec<(f64, Effort)> {
    let lightest = start.with_effort(family[0]);
    let builds = Builds::of(&lightest, goal, Some(rate));
    let ranked: Vec<_> = builds.by_price().into_iter().map(|build| build.hardware).collect();
    let fullest = builds.fullest();

    let mut ranks: Vec<(Effort, usize)> = Vec::new();
    let mut priced = Vec::new();
    for &effort in family {
        let settings = start.with_effort(effort);
        let keeps_up = |hardware| rate.is_met_by(&built(&settings, hardware));
        if !keeps_up(fullest) {
            continue;
        }
        // What was too slow for less work is too slow for this.
        let lighter = ranks.iter().filter(|&&(other, _)| covers(effort, other));
        let first = lighter.map(|&(_, rank)| rank).max().unwrap_or(0);
        let rank = (first..ranked.len()).find(|&rank| keeps_up(ranked[rank])).unwrap_or(ranked.len());
        ranks.push((effort, rank));
        // This schedule may need a build that gains nothing for the lightest.
        let hardware =
            ranked.get(rank).copied().or_else(|| Builds::of(&settings, goal, Some(rate)).cheapest());
        priced.extend(hardware.map(|hardware| (goal.price(&built(&settings, hardware)), effort)));
    }
    priced
}

/// No count is above the config's. Each initialisation's lightest comes first.
fn options(start: &Settings, goal: &Goal) -> Vec<Effort> {
    let given = start.effort();
    let up_to = |knob, most: usize| {
        let fewer = COUNTS.into_iter().filter(|&count| count < most && goal.keys.contains(&knob));
        fewer.chain([most]).collect::<Vec<_>>()
    };
    let mut starts = vec![Effort { init: Init::Paper, ..given }];
    let walk = Effort { init: Init::Walk, ..given };
    let most_walks =
        if goal.keys.contains(&Knob::Walks) { start.with_effort(walk).walks() } else { given.walks };
    starts.extend(vary(vec![walk], &up_to(Knob::Walks, most_walks), |base, walks| Effort { walks, ..base }));
    starts.retain(|effort| effort.init == given.init || goal.keys.contains(&Knob::Init));

    let segments = up_to(Knob::Segments, given.segments);
    let initial = up_to(Knob::InitialIterations, given.initial_iterations);
    let turbo = up_to(Knob::TurboIterations, given.turbo_iterations);
    let per_turbo = up_to(Knob::EmPerTurbo, given.em_per_turbo);
    let options = vary(starts, &segments, |base, segments| Effort { segments, ..base });
    let options = vary(options, &initial, |base, initial_iterations| Effort { initial_iterations, ..base });
    let options = vary(options, &turbo, |base, turbo_iterations| Effort { turbo_iterations, ..base });
    let options = vary(options, &per_turbo, |base, em_per_turbo| Effort { em_per_turbo, ..base });
    let fewest_retries = if goal.keys.contains(&Knob::Retries) { 0 } else { given.retries };
    let retries: Vec<_> = (fewest_retries..=given.retries).collect();
    vary(options, &retries, |base, retries| Effort { retries, ..base })
}

fn counts(effort: Effort) -> [usize; 6] {
    let Effort { walks, segments, initial_iterations, turbo_iterations, em_per_turbo, retries, init: _ } =
        effort;
    [walks, segments, initial_iterations, turbo_iterations, em_per_turbo, retries + 1]
}

/// Whether `one` does at least as much of everything as `other`.
fn covers(one: Effort, other: Effort) -> bool {
    one.init == other.init && counts(one).into_iter().zip(counts(other)).all(|(one, other)| one >= other)
}

/// An order for when nothing has been measured: by initialisation, then by the product of the counts.
fn thoroughness(effort: Effort) -> (Init, usize) {
    (effort.init, counts(effort).into_iter().product())
}

fn most_thorough(efforts: &[Effort]) -> Effort {
    efforts.iter().copied().max_by_key(|&effort| thoroughness(effort)).expect("some schedule meets the rate")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_a_rejected_shortlist_the_costlier_schedules_get_their_turn() {
        let effort =
            |init, initial_iterations| Effort { init, initial_iterations, ..Settings::default().effort() };
        let (paper, walk) = (|count| effort(Init::Paper, count), |count| effort(Init::Walk, count));
        let efforts = [paper(2), paper(4), walk(1), paper(20), walk(3), walk(20)];

        let mut tried = Vec::new();
        let holds = |effort: Effort| {
            tried.push(effort);
            effort.init == Init::Walk && effort.initial_iterations > 1
        };
        assert_eq!(next_to_hold(&efforts, vec![paper(4)], holds), walk(3));
        assert_eq!(tried, [walk(20), walk(1), paper(20), walk(3)]);
        assert_eq!(next_to_hold(&efforts, vec![paper(4)], |_| false), walk(20));
    }
}
