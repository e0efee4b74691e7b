//! The loss of each of many variants of the formats, all on the same frames.

use serde::{Deserialize, Serialize};

use super::cost::Weights;
use crate::config::{Overlay, Settings};
use crate::error::{Result, refuse};
use crate::experiment::baseline::{Baseline, Segment};
use crate::experiment::loss::{Assessment, PairedErrors};
use crate::experiment::{Context, Frames};
use crate::files::Journal;
use crate::number::{Formats, Signal};

const MAX_VARIANTS: usize = 10_000;
/// The float model's errors are held for this many frames at a time.
const SEGMENT_FRAMES: u64 = 2048;
/// A ranking counts a failure rate that has surely risen by this as a broken receiver.
const TOLERATED_FAILURE_RISE: f64 = 0.005;

/// One key of some signals, which take each of the values together.
#[derive(Debug, Clone)]
pub(crate) struct Axis {
    pub signals: Vec<Signal>,
    pub key: String,
    pub values: Vec<String>,
}

/// Assignments, as `--set` takes them.
pub(crate) type Variant = Vec<String>;

/// Every combination of the axes' values; or with `each`, of every signal's alone.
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
        if axes[..place]
            .iter()
            .any(|other| other.key == axis.key && other.signals.iter().any(|s| axis.signals.contains(s)))
        {
            refuse!("--vary sets the same {} twice; give all its values in one --vary", axis.key);
        }
        if grid.len() * axis.values.len() > MAX_VARIANTS {
            refuse!("the sweep has more than {MAX_VARIANTS} variants; vary less at once");
        }
        let assignments = |value: &String| {
            axis.signals.iter().map(|s| format!("formats.{}.{}={value}", s.name(), axis.key)).collect()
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
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct SweepPoint {
    pub set: Variant,
    pub cost: f64,
    #[serde(flatten)]
    pub assessment: Assessment,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Sensitivity {
    pub signal: String,
    /// How many of the signal's variants lose too much, at any SNR.
    pub broken_variants: usize,
    pub variants: usize,
    /// The cheapest that was measured not to.
    pub cheapest: Option<Variant>,
    /// Breaks ties in the ranking. An unmeasurable loss counts as 3 dB, and so does any above that.
    pub mean_loss_db: f64,
}

impl Sweep {
    /// Each variant's formats. Refuses the whole sweep if one is impossible.
    pub fn formats(&self, base: &Settings) -> Result<Vec<Formats>> {
        let apply = |variant: &Variant| {
            Ok(base
                .with([Overlay::from_assignments(variant)?])
                .map_err(|error| error.within(variant.join(" ")))?
                .formats)
        };
        self.variants.iter().map(apply).collect()
    }

    /// Frames to be run, for a share of `frames`.
    pub fn work(&self, frames: Frames) -> u64 {
        frames.frames * (self.snr_db.len() * (self.variants.len() + 2)) as u64
    }

    /// Counts for each variant at each SNR, over `frames`, which may be a shard's.
    pub fn measure(
        &self,
        base: &Settings,
        formats: &[Formats],
        frames: Frames,
        context: Context,
    ) -> Vec<PairedErrors> {
        let (snrs, all) = (self.snr_db.len(), frames.indices());
        let mut totals = context
            .journal
            .load(&"totals")
            .unwrap_or_else(|| vec![PairedErrors::default(); formats.len() * snrs]);
        let mut time_to_save = Journal::pacer();
        for start in all.clone().step_by(SEGMENT_FRAMES as usize) {
            for (place, &snr_db) in self.snr_db.iter().enumerate() {
                let segment = Segment {
                    seed: frames.seed,
                    snr_db,
                    indices: start..all.end.min(start + SEGMENT_FRAMES),
                };
                let mut baseline = None;
                for (variant, &formats) in formats.iter().enumerate() {
                    let total = &mut totals[variant * snrs + place];
                    if all.start + total.frames > start {
                        context.progress.advance(segment.frames());
                        continue;
                    }
                    let baseline = baseline.get_or_insert_with(|| Baseline::measure(base, &segment, context));
                    total.merge(&baseline.pair(&Settings { formats, ..base.clone() }, &segment, context));
                    if time_to_save() {
                        context.save(&"totals", &totals);
                    }
                }
                context.progress.advance(if baseline.is_none() { 2 * segment.frames() } else { 0 });
            }
        }
        totals
    }

    pub fn points(&self, base: &Settings, formats: &[Formats], totals: &[PairedErrors]) -> Vec<SweepPoint> {
        let mut points = Vec::new();
        for ((variant, &formats), totals) in
            self.variants.iter().zip(formats).zip(totals.chunks(self.snr_db.len()))
        {
            let cost = self.weights.cost(&Settings { formats, ..base.clone() });
            let point = |(&snr_db, errors)| SweepPoint {
                set: variant.clone(),
                cost,
                assessment: Assessment::new(snr_db, errors),
            };
            points.extend(self.snr_db.iter().zip(totals).map(point));
        }
        points
    }

    /// The most sensitive signal first. Empty unless each was varied alone.
    pub fn ranking(&self, points: &[SweepPoint]) -> Vec<Sensitivity> {
        const HOPELESS_DB: f64 = 3.0;
        let Some(tolerated_db) = self.ranked_at_db else { return Vec::new() };
        let signal_of = |point: &SweepPoint| point.set[0].split('.').nth(1).unwrap_or_default().to_owned();
        let loss_db = |variant: &[SweepPoint]| {
            let loss = |SweepPoint { assessment: a, .. }: &SweepPoint| match a.loss.loss_db {
                _ if a.failure_rise_interval[0] > TOLERATED_FAILURE_RISE => HOPELESS_DB,
                Some(loss_db) => loss_db.min(HOPELESS_DB),
                None => {
                    if a.errors_look_alike() {
                        0.0
                    } else {
                        HOPELESS_DB
                    }
                }
            };
            variant.iter().map(loss).fold(f64::MIN, f64::max)
        };
        let describe = |own: &[SweepPoint]| {
            let variants: Vec<_> =
                own.chunks(self.snr_db.len()).map(|variant| (variant, loss_db(variant))).collect();
            let sound = variants.iter().filter(|(_, loss_db)| *loss_db <= tolerated_db);
            let measured = sound
                .clone()
                .filter(|(variant, _)| variant.iter().any(|point| point.assessment.loss.loss_db.is_some()));
            Sensitivity {
                signal: signal_of(&own[0]),
                broken_variants: variants.len() - sound.count(),
                variants: variants.len(),
                cheapest: measured
                    .map(|(variant, _)| &variant[0])
                    .min_by(|a, b| a.cost.total_cmp(&b.cost))
                    .map(|point| point.set.clone()),
                mean_loss_db: variants.iter().map(|(_, loss_db)| loss_db).sum::<f64>()
                    / variants.len() as f64,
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
