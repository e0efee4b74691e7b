//! The loss of each of many variants of the formats and the channel, all on the same frames.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::cost::Weights;
use crate::air::LinkConfig;
use crate::chains::receiver::Model;
use crate::config::{ChannelConfig, Overlay, Settings};
use crate::error::{Result, refuse};
use crate::experiment::frame_list::FrameList;
use crate::experiment::loss::{Assessment, PairedErrors};
use crate::experiment::recorded::Origin;
use crate::experiment::verdict::{Budget, Ruling, Verdict};
use crate::experiment::{Context, Frames};
use crate::files::Journal;
use crate::number::Signal;

const MAX_VARIANTS: usize = 10_000;
/// The float model's errors are held for this many frames at a time.
const CHUNK_FRAMES: u64 = 2048;

/// One key of some signals, which take each of the values together. Without signals, it is the channel's.
#[derive(Debug, Clone)]
pub(crate) struct Axis {
    pub signals: Vec<Signal>,
    pub key: String,
    pub values: Vec<String>,
}

impl Axis {
    pub fn is_of_the_channel(&self) -> bool {
        self.signals.is_empty()
    }
}

/// Assignments, as `--set` takes them.
pub(crate) type Variant = Vec<String>;

/// Every combination of the axes' values. With `each`, one signal is varied at a time.
pub(crate) fn variants(axes: &[Axis], each: bool) -> Result<Vec<Variant>> {
    if each {
        let alone = |signal: Signal| {
            let own: Vec<_> = axes
                .iter()
                .filter(|axis| axis.signals.contains(&signal))
                .map(|axis| Axis { signals: vec![signal], ..axis.clone() })
                .collect();
            if own.is_empty() { Ok(Vec::new()) } else { variants(&own, false) }
        };
        return Ok(Signal::ALL.into_iter().map(alone).collect::<Result<Vec<_>>>()?.concat());
    }
    let mut grid = vec![Variant::new()];
    for (place, axis) in axes.iter().enumerate() {
        if axes[..place].iter().any(|other| {
            other.key == axis.key
                && (axis.is_of_the_channel() || other.signals.iter().any(|s| axis.signals.contains(s)))
        }) {
            refuse!("--vary sets the same {} twice; give all its values in one --vary", axis.key);
        }
        if grid.len() * axis.values.len() > MAX_VARIANTS {
            refuse!("the sweep has more than {MAX_VARIANTS} variants; vary less at once");
        }
        let assignments = |value: &String| {
            let of_signals =
                axis.signals.iter().map(|s| format!("formats.{}.{}={value}", s.name(), axis.key));
            of_signals
                .chain(axis.is_of_the_channel().then(|| format!("channel.{}={value}", axis.key)))
                .collect()
        };
        grid = grid
            .iter()
            .flat_map(|variant| {
                axis.values.iter().map(|value| [variant.clone(), assignments(value)].concat())
            })
            .collect();
    }
    Ok(grid)
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Sweep {
    #[serde(flatten)]
    pub frames: Frames,
    pub snr_db: Vec<f64>,
    pub variants: Vec<Variant>,
    pub weights: Weights,
    /// The loss that a ranking tolerates, if each signal was varied alone.
    pub ranked_at_db: Option<f64>,
    /// The loss that a grid's variants are judged by, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub judged_at_db: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recording: Option<Origin>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct SweepPoint {
    pub set: Variant,
    pub cost: f64,
    #[serde(flatten)]
    pub assessment: Assessment,
    #[serde(flatten)]
    pub ruling: Option<Ruling>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Sensitivity {
    pub signal: String,
    /// How many of the signal's variants lose too much, at any SNR.
    pub broken_variants: usize,
    /// How many have too few frames for a verdict.
    pub unknown_variants: usize,
    pub variants: usize,
    /// The cheapest that holds at every SNR.
    pub cheapest: Option<Variant>,
    /// Breaks ties in the ranking. Each loss is capped at 3 dB; a failing variant with no measured loss
    /// counts as 3 dB.
    pub mean_loss_db: f64,
}

/// The verdict on a variant, from its points at every SNR. Unknown if the sweep has no budget.
pub(crate) fn verdict(variant: &[SweepPoint]) -> Verdict {
    let at = |point: &SweepPoint| point.ruling.map_or(Verdict::Unknown, |ruling| ruling.verdict);
    variant.iter().map(at).max().unwrap_or(Verdict::Unknown)
}

impl Sweep {
    /// What the variants are judged by, if they are.
    pub fn max_loss_db(&self) -> Option<f64> {
        self.ranked_at_db.or(self.judged_at_db)
    }

    fn budget(&self, link: &LinkConfig) -> Option<Budget> {
        Some(Budget { max_loss_db: self.max_loss_db()?, max_failure_rise: Budget::usual_failure_rise(link) })
    }

    /// Each variant's config. Refuses the whole sweep if one is impossible.
    pub fn settings(&self, base: &Settings) -> Result<Vec<Settings>> {
        let apply = |variant: &Variant| {
            base.with([Overlay::from_assignments(variant)?]).map_err(|error| error.within(variant.join(" ")))
        };
        self.variants.iter().map(apply).collect()
    }

    /// Frames to be run, for a share of `frames`.
    pub fn work(&self, frames: Frames) -> u64 {
        frames.frames * (self.snr_db.len() * (self.variants.len() + 2 * self.channels())) as u64
    }

    /// How many different channels the variants have. Each needs the float model's errors.
    fn channels(&self) -> usize {
        let of_the_channel = |own: &&String| own.starts_with("channel.");
        let channels =
            self.variants.iter().map(|variant| variant.iter().filter(of_the_channel).collect::<Vec<_>>());
        channels.collect::<BTreeSet<_>>().len()
    }

    /// Counts for each variant at each SNR, over `frames`, which may be a shard's.
    pub fn measure(&self, variants: &[Settings], frames: Frames, context: Context) -> Vec<PairedErrors> {
        let (snrs, channels, all) = (self.snr_db.len(), self.channels(), frames.indices());
        let mut totals = context
            .journal
            .load(&"totals")
            .unwrap_or_else(|| vec![PairedErrors::default(); variants.len() * snrs]);
        let mut time_to_save = Journal::pacer();
        for start in all.clone().step_by(CHUNK_FRAMES as usize) {
            for (place, &snr_db) in self.snr_db.iter().enumerate() {
                let frame_list =
                    FrameList::new(frames.seed, snr_db, start..all.end.min(start + CHUNK_FRAMES));
                let mut baselines: Vec<(&ChannelConfig, _)> = Vec::new();
                for (variant, settings) in variants.iter().enumerate() {
                    let total = &mut totals[variant * snrs + place];
                    if all.start + total.frames > start {
                        context.progress.advance(frame_list.frames());
                        continue;
                    }
                    let known = baselines.iter().position(|(channel, _)| **channel == settings.channel);
                    let index = known.unwrap_or_else(|| {
                        let lists = [&frame_list, &frame_list.noisier()];
                        baselines.push((
                            &settings.channel,
                            lists.map(|own| own.errors(settings, Model::Float, context)),
                        ));
                        baselines.len() - 1
                    });
                    let [float, noisier] = &baselines[index].1;
                    let fixed = frame_list.errors(settings, Model::Fixed, context);
                    for (frame, fixed) in fixed.into_iter().enumerate() {
                        total.add(fixed, float[frame], noisier[frame]);
                    }
                    if time_to_save() {
                        context.save(&"totals", &totals);
                    }
                }
                context.progress.advance(2 * (channels - baselines.len()) as u64 * frame_list.frames());
            }
        }
        totals
    }

    pub fn points(&self, variants: &[Settings], totals: &[PairedErrors]) -> Vec<SweepPoint> {
        let mut points = Vec::new();
        for ((variant, settings), totals) in
            self.variants.iter().zip(variants).zip(totals.chunks(self.snr_db.len()))
        {
            let cost = self.weights.cost(settings);
            let point = |(&snr_db, errors)| SweepPoint {
                set: variant.clone(),
                cost,
                assessment: Assessment::new(snr_db, errors, &settings.link),
                ruling: self.budget(&settings.link).map(|budget| budget.rule(errors, &settings.link)),
            };
            points.extend(self.snr_db.iter().zip(totals).map(point));
        }
        points
    }

    /// The most sensitive signal first. Empty unless each was varied alone.
    pub fn ranking(&self, points: &[SweepPoint]) -> Vec<Sensitivity> {
        if self.ranked_at_db.is_none() {
            return Vec::new();
        }
        let signal_of = |point: &SweepPoint| point.set[0].split('.').nth(1).unwrap_or_default().to_owned();
        let describe = |own: &[SweepPoint]| {
            let variants = own.chunks(self.snr_db.len());
            let those_that = |wanted| variants.clone().filter(move |variant| verdict(variant) == wanted);
            let cheapest = those_that(Verdict::Holds).min_by(|a, b| a[0].cost.total_cmp(&b[0].cost));
            Sensitivity {
                signal: signal_of(&own[0]),
                broken_variants: those_that(Verdict::Fails).count(),
                unknown_variants: those_that(Verdict::Unknown).count(),
                variants: variants.len(),
                cheapest: cheapest.map(|variant| variant[0].set.clone()),
                mean_loss_db: variants.clone().map(ranked_loss_db).sum::<f64>() / variants.len() as f64,
            }
        };
        let mut ranking: Vec<_> =
            points.chunk_by(|a, b| signal_of(a) == signal_of(b)).map(describe).collect();
        ranking.sort_by(|a, b| {
            b.broken_variants.cmp(&a.broken_variants).then(b.mean_loss_db.total_cmp(&a.mean_loss_db))
        });
        ranking
    }
}

fn ranked_loss_db(variant: &[SweepPoint]) -> f64 {
    const HOPELESS_DB: f64 = 3.0;
    let unmeasured = if verdict(variant) == Verdict::Fails { HOPELESS_DB } else { 0.0 };
    let loss_db = |SweepPoint { assessment, .. }: &SweepPoint| {
        assessment.loss.total_loss_db.or(assessment.loss.loss_db).unwrap_or(unmeasured)
    };
    variant.iter().map(loss_db).fold(f64::MIN, f64::max).min(HOPELESS_DB)
}
