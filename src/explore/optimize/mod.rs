//! The search for the cheapest receiver that holds a bound on the loss. See docs/methods.md.
//!
//! 1. `schedules` shortlists the cheapest schedules that meet the rate, each with its `parallelism`.
//! 2. `curve` quantises each signal alone, and measures how many decoded bits change.
//! 3. `space` adds those sensitivities up, to order the designs from exact to cheap.
//! 4. `search` bisects that chain and refines the result. The `evaluator` compares each design with float:
//!    first on a `sample` of frames, then in a validation run over all the `snr_ranges`.
//! 5. `confirm` gives the winner its verdicts, on frames that played no part in choosing it.

mod acceptance;
mod builds;
mod confirm;
mod curve;
mod device;
mod evaluator;
mod goal;
mod knob;
mod length;
mod marginal;
mod parallelism;
mod pre_run;
mod results;
mod sample;
mod sampler;
mod schedules;
mod search;
mod sensitivity;
mod snr_ranges;
mod space;
mod trials;

use crate::config::{Effort, Init, Settings};
use crate::error::{quoted, refuse};
use crate::experiment::Context;
use crate::experiment::evm::TransmitterQuality;
use crate::experiment::verdict::Verdict;
use crate::number::Signal;
pub(crate) use curve::SensitivityCurve;
pub(crate) use device::{Device, Shortage};
use evaluator::Evaluator;
pub(crate) use goal::Rate;
pub(crate) use goal::{Channel, Goal};
pub(crate) use knob::Knob;
pub(crate) use parallelism::Build;
use results::Recorder;
pub(crate) use results::{Design, Optimum, Speeds};
use schedules::Shortlist;
use search::Search;
use sensitivity::SensitivityMeter;
use snr_ranges::SnrRanges;
use space::Space;
use trials::{Candidate, Trials};

/// The schedules that a search may choose from, cheapest first. There is at least one.
pub(crate) struct Efforts(Vec<Effort>);

impl Efforts {
    /// If no schedule meets the goal's sample rate, the error is the highest rate that one reaches.
    pub fn of(start: &Settings, goal: &Goal) -> Result<Self, f64> {
        let Some(rate) = goal.rate else { return Ok(Self(vec![start.effort()])) };
        let efforts = schedules::by_price(start, goal, rate);
        if efforts.is_empty() { Err(schedules::highest_rate(start, goal, rate)) } else { Ok(Self(efforts)) }
    }
}

impl Goal {
    /// The samples' error must meet the bound too, since it holds the leak beside the band.
    fn is_evm_met_by(&self, settings: &Settings) -> bool {
        let quality = || TransmitterQuality::of(settings);
        self.max_evm_db.is_none_or(|most| quality().is_some_and(|quality| quality.worst_db() <= most))
    }

    /// Refuses an EVM that even the widest formats of the search miss.
    pub fn check_the_evm(&self, start: &Settings) -> crate::error::Result<()> {
        let Some(most) = self.max_evm_db else { return Ok(()) };
        match TransmitterQuality::of(&space::anchor(start, self)).map(TransmitterQuality::worst_db) {
            Some(least) if least > most => refuse!(
                "--max-evm-db is {most}, but the transmitter reaches only {least:.1} dB; raise it, or start from \
                 wider formats.tx_twiddle, formats.tx_fft and formats.dac"
            ),
            _ => Ok(()),
        }
    }
}

pub(crate) fn optimize(start: &Settings, goal: &Goal, efforts: &Efforts, context: Context) -> Optimum {
    // No stage's length is known beforehand.
    let stage = |name: &str| context.progress.stage(name, 0);
    let wide = space::anchor(start, goal);
    let snr_ranges = &SnrRanges::new(start, goal, context.recording);

    stage("pre-run");
    let mut evaluator = Evaluator::new(Candidate::of(&wide), snr_ranges, Trials::new(start, goal, context));
    warn_of_floors(&evaluator);
    warn_of_idle_tracking(start, goal, context);
    stage("measuring schedules");
    let shortlist = Shortlist::measure(&efforts.0, wide.formats, goal, &mut evaluator);

    let study = |effort: Effort, evaluator: &mut Evaluator| {
        stage("quantising each signal alone");
        let anchor = parallelism::for_a_fast_schedule(&wide.with_effort(effort), goal);
        evaluator.favour_hard_frames_of(Candidate::of(&anchor));
        Space::measure(
            snr_ranges,
            &mut SensitivityMeter::new(&anchor, goal, &evaluator.samples, context),
            goal,
        )
    };
    let mut space = study(shortlist.favourite, &mut evaluator);
    if efforts.0.len() > 1 {
        let ranked = shortlist.ranked(&space.anchor, &space.chain(), goal);
        let mut holds = |effort| evaluator.holds(Candidate { formats: wide.formats, effort });
        match ranked.iter().find(|anchor| holds(anchor.effort())) {
            Some(anchor) => space.anchor = anchor.clone(),
            None => {
                let rejected = ranked.iter().map(Settings::effort).collect();
                let effort = schedules::next_to_hold(&efforts.0, rejected, holds);
                if effort != shortlist.favourite {
                    space = study(effort, &mut evaluator);
                }
            }
        }
    }

    let chain = space.chain();
    let mut choice = Search { space: &space, evaluator: &mut evaluator }.choose(&chain, start.formats, stage);
    let is_start_cheaper =
        space.allows(start.formats) && space.price(start.formats) < space.price(choice.formats);
    let starts_counts = is_start_cheaper
        .then(|| confirm::if_within_budget(space.candidate(start.formats), &mut evaluator))
        .flatten();
    if starts_counts.is_some() {
        (choice.formats, choice.rejects) = (start.formats, Vec::new());
    }
    let best = space.candidate(choice.formats);

    stage("measuring the Pareto front");
    let recorder = Recorder { start, goal };
    let validation_seed = goal.validation_seed();
    let shown = space.spread(&chain).into_iter().map(|formats| space.candidate(formats)).chain([best]);
    let surveyed = shown
        .map(|design| recorder.sampled(design, validation_seed, &evaluator.survey(design, best)))
        .collect();
    let uniform = choice.uniform.map(|(_, formats)| space.candidate(formats));
    let uniform =
        uniform.map(|design| recorder.sampled(design, validation_seed, evaluator.validated(design)));
    let schedules = shortlist.entries.iter().map(|entry| {
        recorder.sampled(Candidate { formats: wide.formats, effort: entry.effort }, goal.seed, &entry.counts)
    });

    evaluator.trials.clear_frame_cache();
    let counts = starts_counts.unwrap_or_else(|| confirm::confirm(best, &mut evaluator));
    let verdicts: Vec<_> =
        counts.iter().map(|(point, errors)| recorder.confirmation(*point, errors)).collect();
    let points = verdicts.iter().map(|point| point.measurement.clone()).collect();
    let winner = recorder.design(best, goal.confirmation_seed(), points);
    let shortages: Vec<_> = goal.device.shortages(winner.resources).collect();
    let winning_settings = winner.applied_to(start);
    Optimum {
        transmitter: TransmitterQuality::of(&winning_settings),
        met: goal.is_evm_met_by(&winning_settings)
            && shortages.is_empty()
            && verdicts.iter().all(|point| point.ruling.verdict == Verdict::Holds),
        verdicts,
        shortages,
        cost: winner.cost,
        loss: winner.loss,
        uniform_cost: uniform.as_ref().map(|design| design.cost),
        uniform_width: choice.uniform.map(|(width, _)| width),
        starting_cost: goal.weights.cost(start),
        float_schedule: start.effort(),
        candidates: evaluator.trials.designs(),
        confirmations: evaluator.validations(),
        uniform,
        neighbours: choice.rejects.iter().map(|rejected| recorder.neighbour(rejected, best.effort)).collect(),
        pareto: recorder.pareto_front(surveyed),
        schedules: schedules.collect(),
        speeds: recorder.speeds(&winner),
        winner,
        sensitivity: space.curves,
    }
}

fn warn_of_idle_tracking(start: &Settings, goal: &Goal, context: Context) {
    let is_still =
        context.recording.is_none() && goal.channels.iter().all(|channel| !channel.config.varies());
    if is_still && start.receiver.tracking.is_on() && goal.widths.contains_key(&Signal::Phasor) {
        context.progress.notice(
            "no channel moves, so the winner's formats may be too coarse to track; \
             set channel.carrier_offset and channel.phase_noise to what your radio has",
        );
    }
}

fn warn_of_floors(evaluator: &Evaluator) {
    let Trials { start, goal, context, .. } = evaluator.trials;
    let remedy = match start.receiver.init {
        Init::Paper => "try --set receiver.init=walk",
        Init::Walk => "raise the SNR, or see whether receiver.taps, delay_span and segments suit the channel",
    };
    for (index, channel) in goal.channels.iter().enumerate() {
        let mut samples = evaluator.samples.iter().filter(|sample| sample.point.channel == index);
        if samples.all(|sample| !sample.pre_run.seldom_misconverges()) {
            context.progress.notice(&format!(
                "the float model's channel estimate often misconverges on the channel {}, so a loss against it says little; {remedy}",
                quoted(&channel.name)
            ));
        }
    }
}
