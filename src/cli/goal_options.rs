//! The options that say what `optimize` is to find.

use std::collections::{BTreeMap, BTreeSet};

use clap::value_parser;

use super::channel_option::channels;
use super::explore_options::{CostOptions, parse_integers, parse_signals};
use super::options::{FrameOptions, Snrs, parse_snrs};
use super::source_options::{SourceOptions, Stimulus, Usual};
use crate::config::{Effort, Init, Settings, within};
use crate::error::{Error, Result, quoted, refuse};
use crate::experiment::Frames;
use crate::experiment::verdict::Budget;
use crate::explore::optimize::{Device, Goal, Knob, Rate};
use crate::number::{Format, Signal, Stage};

#[derive(clap::Args)]
#[command(next_help_heading = "Loss budget")]
pub(super) struct GoalOptions {
    /// The SNRs (Es/N0, dB) at and between which the bounds must hold: 6,12 or first:step:last [default: 6,12, or 5,8 with packet framing; more for QAM]
    #[arg(long, value_name = "DB", value_parser = parse_snrs, allow_hyphen_values = true)]
    snr: Option<Snrs>,
    /// A channel on which they must hold: config, paper, rayleigh:TAPS or a JSON config, with its own SNRs after an @. May be repeated [default: config]
    #[arg(long, value_name = "NAME[@DB]", conflicts_with = "from")]
    channel: Vec<String>,
    /// The most total loss against the float model, frames with a misconverged channel estimate included. In dB of BER, or of PER with packet framing
    #[arg(long, value_name = "DB", default_value_t = 0.1, allow_hyphen_values = true)]
    max_loss_db: f64,
    /// The most that the share of misconverged channel estimates may rise [default: 0.003, or 1 with packet framing]
    #[arg(long, value_name = "SHARE")]
    max_failure_rise: Option<f64>,
    /// With receiver.sync=fixed, the most that the transmitter's formats may add to its signal
    #[arg(long, value_name = "DB", default_value_t = -40.0, allow_hyphen_values = true)]
    max_evm_db: f64,
    /// The samples a second to keep up with, such as 20e6. The search then also sets the RTL's parallelism and folding
    #[arg(long, value_name = "HZ", allow_hyphen_values = true, help_heading = "Throughput and device")]
    sample_rate: Option<f64>,
    /// The RTL's clock
    #[arg(
        long,
        value_name = "HZ",
        default_value = "80e6",
        requires = "sample_rate",
        allow_hyphen_values = true,
        help_heading = "Throughput and device"
    )]
    clock: f64,
    /// Also search the initialisation, the Kalman walks, the segments, the iteration counts and the retries, up to the config's
    #[arg(long, requires = "sample_rate", help_heading = "Search space")]
    schedule: bool,
    /// The most LUTs that the winner may take, by the cost model
    #[arg(long, value_name = "N", help_heading = "Throughput and device")]
    max_luts: Option<u32>,
    /// The most 18x18 multipliers
    #[arg(long, value_name = "N", help_heading = "Throughput and device")]
    max_dsps: Option<u32>,
    /// The most RAM blocks of 18 kbit
    #[arg(long, value_name = "N", help_heading = "Throughput and device")]
    max_rams: Option<u32>,
    /// Signals that keep the config's format, and keys such as receiver.init that keep its value
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',', help_heading = "Search space")]
    pin: Vec<String>,
    /// Search only these signals
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',', help_heading = "Search space")]
    only: Vec<String>,
    /// Allowed widths: 4:18 or 8,12,16 for all, or llr=4:6 for some. May be repeated
    #[arg(long, value_name = "[SIGNALS=]WIDTHS", help_heading = "Search space")]
    widths: Vec<String>,
    /// The most frames at each SNR that the search gives a candidate
    #[arg(long, value_name = "N", default_value_t = 4096, value_parser = value_parser!(u64).range(32..=1_000_000), help_heading = "Frames")]
    frames: u64,
    /// Fresh frames at each SNR that confirm the winner [default: as many as settle it, up to 4000000 of the default size]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(32..=Frames::MAX), conflicts_with = "from", help_heading = "Frames")]
    confirm_frames: Option<u64>,
    /// The search's seed; the confirmation uses another
    #[arg(long, value_name = "S", default_value_t = 1, help_heading = "Frames")]
    seed: u64,
    #[command(flatten)]
    cost: CostOptions,
    #[command(flatten)]
    source: SourceOptions,
}

/// However short a recording is, the search leaves room only for a confirmation on this many frames.
const LEAST_PLANNED_FOR_A_RECORDING: u64 = 8192;

/// Also reads the recording, if there is one.
pub(super) fn goal(settings: &Settings, args: &GoalOptions) -> Result<(Goal, Stimulus)> {
    within("--max-loss-db", args.max_loss_db, 0.0..=3.0)?;
    let max_failure_rise = args.max_failure_rise.unwrap_or(Budget::usual_failure_rise(&settings.link));
    within("--max-failure-rise", max_failure_rise, 1e-6..=1.0)?;
    // With no misconverged estimate in n frames, the interval's upper end is z²/n.
    let least_frames = (3.85 / max_failure_rise).ceil() as u64;
    let affordable = Goal::affordable_frames(&settings.link);
    let confirm_frames = args.confirm_frames.unwrap_or(affordable);
    if confirm_frames < least_frames {
        refuse!(
            "{confirm_frames} frames cannot confirm --max-failure-rise {}; raise it, or set --confirm-frames to {least_frames} or more",
            max_failure_rise
        );
    }
    let keys = free_keys(args)?;
    // A search that may choose Kalman initialisation needs its signals too.
    let init = if keys.contains(&Knob::Init) { Init::Walk } else { settings.receiver.init };
    let with_all_signals = settings.with_effort(Effort { init, ..settings.effort() });
    let mut goal = Goal {
        snr_db: Vec::new(),
        channels: Vec::new(),
        budget: Budget { max_loss_db: args.max_loss_db, max_failure_rise },
        max_evm_db: None,
        seed: args.seed,
        frames: args.frames,
        confirm_frames,
        adds_frames: args.confirm_frames.is_none(),
        weights: args.cost.weights(settings)?,
        widths: free_widths(&with_all_signals, args)?,
        keys,
        rate: rate(args)?,
        device: Device {
            luts: args.max_luts.map(i64::from),
            dsps: args.max_dsps.map(i64::from),
            ram_blocks: args.max_rams.map(i64::from),
        },
    };

    let frames = FrameOptions { frames: None, seed: goal.confirmation_seed(), first_frame: 0 };
    let usual = Usual {
        snr_db: if settings.has_packets() { &Usual::PACKET_SNRS_DB } else { &[6.0, 12.0] },
        frames: confirm_frames,
        recorded_frames: affordable,
        counts_errors: true,
    };
    let stimulus = args.source.stimulus(settings, args.snr.as_ref(), &frames, usual)?;
    goal.channels = channels(settings, &args.channel, &stimulus.snr_db)?;
    goal.snr_db.clone_from(&stimulus.snr_db);
    if stimulus.recording.is_some() {
        goal.confirm_frames = stimulus.frames.frames.max(LEAST_PLANNED_FOR_A_RECORDING).max(least_frames);
        goal.adds_frames = false;
    }
    within("--max-evm-db", args.max_evm_db, -120.0..=0.0)?;
    goal.max_evm_db =
        goal.widths.keys().any(|signal| signal.stage() == Stage::Dac).then_some(args.max_evm_db);
    goal.check_the_evm(settings)?;
    Ok((goal, stimulus))
}

fn rate(args: &GoalOptions) -> Result<Option<Rate>> {
    let Some(sample_rate) = args.sample_rate else { return Ok(None) };
    within("--sample-rate, in Hz,", sample_rate, 1e3..=2e9)?;
    within("--clock, in Hz,", args.clock, 1e5..=2e9)?;
    Ok(Some(Rate { sample_rate, clock: args.clock }))
}

fn free_keys(args: &GoalOptions) -> Result<BTreeSet<Knob>> {
    let all = || Knob::OF_THE_SCHEDULE.into_iter().chain(Knob::OF_THE_HARDWARE);
    if let Some(text) =
        args.pin.iter().find(|text| is_a_key(text) && all().all(|knob| knob.key() != text.trim()))
    {
        let keys: Vec<_> = all().map(Knob::key).collect();
        refuse!("--pin has {}, which no search sets; use a signal, or {}", quoted(text), keys.join(", "));
    }
    let schedule = Knob::OF_THE_SCHEDULE.into_iter().filter(|_| args.schedule);
    let hardware = Knob::OF_THE_HARDWARE.into_iter().filter(|_| args.sample_rate.is_some());
    Ok(schedule
        .chain(hardware)
        .filter(|knob| args.pin.iter().all(|text| text.trim() != knob.key()))
        .collect())
}

fn is_a_key(text: &str) -> bool {
    ["receiver.", "hardware."].iter().any(|section| text.trim().starts_with(section))
}

fn free_widths(settings: &Settings, args: &GoalOptions) -> Result<BTreeMap<Signal, Vec<i32>>> {
    let signals = |texts: &[String]| {
        Ok::<_, Error>(
            texts.iter().map(|text| parse_signals(settings, text)).collect::<Result<Vec<_>>>()?.concat(),
        )
    };
    let pinned: Vec<_> = args.pin.iter().filter(|text| !is_a_key(text)).cloned().collect();
    let (pinned, only) = (signals(&pinned)?, signals(&args.only)?);
    let free = parse_signals(settings, "all")?
        .into_iter()
        .filter(|s| !pinned.contains(s) && (only.is_empty() || only.contains(s)));
    let mut widths: BTreeMap<_, Vec<_>> =
        free.map(|signal| (signal, (Format::MIN_WIDTH..=Format::MAX_WIDTH).collect())).collect();
    if widths.is_empty() && args.sample_rate.is_none() {
        refuse!("--pin and --only leave no signal to search (the metric follows llr); free one");
    }
    if pinned.contains(&Signal::Metric) && widths.contains_key(&Signal::Llr) {
        refuse!(
            "the metric follows llr, so it cannot be pinned alone; pin llr too, or limit it with --widths llr=..."
        );
    }
    // The lists for all come first, so that a signal's own list wins.
    let (own, common): (Vec<_>, Vec<_>) = args.widths.iter().partition(|text| text.contains('='));
    for text in common.into_iter().chain(own) {
        let (names, values) = text.split_once('=').unwrap_or(("all", text));
        let mut allowed = parse_integers(values).map_err(|error| error.within("--widths"))?;
        allowed.sort_unstable();
        allowed.iter().try_for_each(|&width| {
            within("a width in --widths", width, Format::MIN_WIDTH..=Format::MAX_WIDTH)
        })?;
        for signal in parse_signals(settings, names)? {
            match widths.get_mut(&signal) {
                Some(slot) => slot.clone_from(&allowed),
                None if names != "all" => {
                    refuse!("--widths names {}, which is not being searched; leave it out", signal.name())
                }
                None => (),
            }
        }
    }
    Ok(widths)
}
