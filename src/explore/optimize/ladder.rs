//! Narrows one signal at a time, and measures the harm with few frames.
//!
//! A hundredth of a dB takes thousands of frames to see in the error rate. But the number of bits
//! that *change*, for better or worse, shows at once. Relative to the errors it grows as the root
//! of the added noise, so its square adds up over signals and is about the loss in dB. This
//! "disturbance" only orders the candidates; the judge decides.
//!
//! Clipping is not like noise: it changes few bits, but mostly for the worse. Its harm is counted
//! from the errors themselves, on more frames, and added.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::Goal;
use crate::config::Settings;
use crate::experiment::Context;
use crate::experiment::engine::{Engine, Source};
use crate::experiment::loss::Errors;
use crate::experiment::runner::run_batches;
use crate::experiment::tally::{Case, Outcome, differing_bits};
use crate::explore::structure::narrowings;
use crate::number::{Format, Rounding, Signal};
use crate::receiver::{Algorithm, Model};

/// Keeps a point with hardly any errors from looking sensitive.
const ERROR_FLOOR: f64 = 50.0;
/// Bounds the memory that the anchor's bits take at each SNR.
const MAX_BITS: u64 = 8 << 20;
/// How fast ln BER falls with the SNR, near enough for a guide.
const SLOPE_PER_DB: f64 = 0.45;
/// Frames that two receivers fail or not by chance alone.
const CHANCE_FAILURES: i32 = 2;

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Rung {
    #[serde(flatten)]
    pub format: Format,
    pub disturbance: f64,
}

/// A signal's best binary point at each width, widest first, with and without rounding.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Ladder {
    pub signal: Signal,
    pub rungs: Vec<Rung>,
}

/// Holds the bits that generous formats decode, to compare others' with.
pub(super) struct Gauge<'a> {
    anchor: &'a Settings,
    goal: &'a Goal,
    context: Context<'a>,
    /// Frames at each SNR for a reading of disturbance, and for one of added errors.
    few: u64,
    many: u64,
    anchor_frames: Vec<Vec<(Errors, Vec<u8>)>>,
}

/// How some formats differ from the anchor: the largest over the SNRs, each roughly in dB.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
struct Reading {
    disturbance: f64,
    added_errors: f64,
}

impl<'a> Gauge<'a> {
    pub fn new(anchor: &'a Settings, goal: &'a Goal, context: Context<'a>) -> Self {
        let many = (goal.frames / 3).clamp(1, MAX_BITS / anchor.link.payload_bits() as u64);
        let [few, many] = [many / 8, many].map(|frames| frames.max(1).next_multiple_of(32));
        let mut gauge = Self { anchor, goal, context, few, many, anchor_frames: Vec::new() };
        for &snr_db in &goal.snr_db {
            let mut frames = Vec::new();
            gauge.run(anchor, snr_db, many, |outcome, bits| frames.push((outcome.errors(), bits.to_vec())));
            gauge.anchor_frames.push(frames);
        }
        gauge
    }

    /// Walks down from the anchor's format until the signal alone is far over the bound.
    pub fn ladder(&self, signal: Signal) -> Ladder {
        let (bound, widest, clipping) =
            (self.goal.max_loss_db, self.anchor.formats[signal], self.clipping(signal));
        let clipping_at = |int_bits: i32| clipping.get((widest.int_bits - int_bits).max(0) as usize).copied();
        let rung = |format: Format| Rung {
            format,
            disturbance: self.read(signal, format, self.few).disturbance
                + clipping_at(format.int_bits).unwrap_or(bound),
        };
        let mut rungs = vec![Rung { format: widest, disturbance: 0.0 }];
        let (mut previous, mut floor_is_usable) =
            (rungs[0], narrowings(signal, 1) > 0 && widest.rounding != Rounding::Floor);
        for width in (Format::MIN_WIDTH..widest.width).rev() {
            let int_bits = previous.format.int_bits;
            let at = |int_bits| rung(Format { width, int_bits, ..widest });
            let mut best = at(int_bits - i32::from(clipping_at(int_bits - 1) == Some(0.0)));
            if clipping_at(int_bits - 1).is_some_and(|harm| harm > 0.0 && harm < best.disturbance) {
                best = better(best, at(int_bits - 1));
            }
            // A short word's largest value is well below its range's end, which may call a top bit back.
            if width <= 4 {
                best = better(best, at(best.format.int_bits + 1));
            }
            best.disturbance = best.disturbance.max(previous.disturbance);
            previous = best;
            rungs.push(best);
            if best.disturbance > (3.0 * bound).max(0.3) {
                break;
            }
            if floor_is_usable && width <= 12 {
                let floored = rung(Format { rounding: Rounding::Floor, ..best.format });
                floor_is_usable = floored.disturbance < bound / 4.0;
                rungs.push(Rung { disturbance: floored.disturbance.max(best.disturbance), ..floored });
            }
        }
        Ladder { signal, rungs }
    }

    /// The harm of dropping no top bit, one, two and so on, for as long as it is within the bound.
    fn clipping(&self, signal: Signal) -> Vec<f64> {
        let (widest, mut harms) = (self.anchor.formats[signal], vec![0.0]);
        for dropped in 1..=widest.width - Format::MIN_WIDTH {
            let format =
                Format { width: widest.width - dropped, int_bits: widest.int_bits - dropped, ..widest };
            let mut reading = self.read(signal, format, self.few);
            if reading.disturbance > 0.0 && reading.disturbance < self.goal.max_loss_db {
                reading = self.read(signal, format, self.many);
            }
            let harm = reading.added_errors.max(reading.disturbance).max(harms[harms.len() - 1]);
            if harm > self.goal.max_loss_db {
                break;
            }
            harms.push(harm);
        }
        harms
    }

    fn read(&self, signal: Signal, format: Format, frames: u64) -> Reading {
        let mut formats = self.anchor.formats;
        formats[signal] = format;
        let Ok(settings) = self.anchor.with_formats(formats) else {
            return Reading { disturbance: 1e9, added_errors: 1e9 };
        };
        self.context.remember(&("reading", formats, frames), || {
            let readings = self
                .goal
                .snr_db
                .iter()
                .zip(&self.anchor_frames)
                .map(|(&snr_db, anchor)| self.read_at(&settings, snr_db, &anchor[..frames as usize]));
            readings.fold(Reading::default(), |a, b| Reading {
                disturbance: a.disturbance.max(b.disturbance),
                added_errors: a.added_errors.max(b.added_errors),
            })
        })
    }

    /// Frames newly failed disturb in proportion to their own bound.
    fn read_at(&self, settings: &Settings, snr_db: f64, anchor_frames: &[(Errors, Vec<u8>)]) -> Reading {
        let (mut anchor, mut changed, mut errors, mut anchor_errors, mut more_failures) =
            (anchor_frames.iter(), 0, 0, 0, 0);
        self.run(settings, snr_db, anchor_frames.len() as u64, |outcome, bits| {
            match (anchor.next(), outcome.failed()) {
                (Some((Some(count), anchor_bits)), false) => {
                    changed += differing_bits(anchor_bits, bits);
                    errors += outcome.bit_errors;
                    anchor_errors += u64::from(*count);
                }
                (Some((count, _)), failed) => more_failures += i32::from(failed) - i32::from(count.is_none()),
                (None, _) => (),
            }
        });
        let failure_rise = f64::from((more_failures - CHANCE_FAILURES).max(0)) / anchor_frames.len() as f64;
        let scale = anchor_errors as f64 + ERROR_FLOOR;
        Reading {
            disturbance: (changed as f64 / scale).powi(2)
                + self.goal.max_loss_db * failure_rise / self.goal.max_failure_rise,
            added_errors: (errors as f64 - anchor_errors as f64) / scale / SLOPE_PER_DB,
        }
    }

    fn run(
        &self,
        settings: &Settings,
        snr_db: f64,
        frames: u64,
        mut each: impl FnMut(&Outcome, &[u8]) + Send,
    ) {
        let (context, case) = (self.context, Case::new(snr_db, Model::Fixed, Algorithm::PhaseAware));
        let new_worker = || {
            let (mut source, mut engine) =
                (Source::new(settings, self.goal.seed), Engine::new(settings, case, context));
            move |indices, (outcomes, bits): &mut (Vec<Outcome>, Vec<u8>)| {
                bits.clear();
                engine
                    .score(source.batch(indices, snr_db), outcomes)
                    .iter()
                    .for_each(|decoded| bits.extend(&decoded.bits));
            }
        };
        let payload = settings.link.payload_bits();
        run_batches(0..frames, new_worker, |(outcomes, bits)| {
            outcomes.iter().zip(bits.chunks(payload)).for_each(|(outcome, bits)| each(outcome, bits));
            context.progress.advance(outcomes.len() as u64);
            ControlFlow::Continue(())
        });
    }
}

fn better(a: Rung, b: Rung) -> Rung {
    if b.disturbance < a.disturbance { b } else { a }
}
