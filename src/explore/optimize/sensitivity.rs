//! Measures the sensitivity to one signal's format, on few frames, against wide formats (the anchor).
//!
//! A hundredth of a dB takes thousands of frames to see in the error rate. But the number of decoded bits
//! that *change*, for better or worse, shows at once. Relative to the errors, it grows as the square root of
//! the added noise. So its square, the `disturbance`, adds up over signals and is about the loss in dB. It
//! only orders the candidates; the evaluator decides.
//!
//! Two effects do not behave like noise. Clipping changes few bits, but mostly for the worse, so it is
//! measured by the added errors, on more frames. Misconvergence is rare, so it is counted on the samples'
//! hardest frames.
//!
//! With packet framing, packets take the place of bits. Most frames are far from being lost, so every reading
//! is on the marginal ones, and misconvergence needs no count of its own.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Goal;
use super::sample::Sample;
use crate::config::Settings;
use crate::experiment::Context;
use crate::experiment::frame_list::FrameList;
use crate::experiment::replay::Replay;
use crate::experiment::tally::{Errors, differing_bits};
use crate::number::{Format, Signal, Stage};

/// Keeps a point with hardly any errors from looking sensitive.
const ERROR_FLOOR: f64 = 50.0;
/// Bounds the memory that the anchor's bits take at each SNR.
const MAX_BITS: u64 = 8 << 20;
/// How fast ln BER falls with the SNR, near enough for a guide.
const SLOPE_PER_DB: f64 = 0.45;
/// Two equally good receivers may differ by this many misconverged frames.
const CHANCE_FAILURES: i32 = 2;
/// Misconvergence is looked for in at most one frame in this many of a pool.
const HARDEST_SHARE: u64 = 48;
/// The harm of a format that cannot be used.
pub(super) const UNUSABLE: f64 = 1e9;

/// How many frames a reading takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(super) enum Depth {
    /// Enough for the disturbance.
    Few,
    /// Enough for the added errors.
    Many,
    /// The hardest frames, for the errors that misconvergence adds.
    Hardest,
}

/// How some formats differ from the anchor: the largest over the operating points, each roughly in dB.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Reading {
    pub disturbance: f64,
    pub added_errors: f64,
}

/// The anchor's results on a sample's frames.
struct Reference {
    anchor: Settings,
    /// The frames of a reading, and the anchor's errors and bits in each.
    first_frames: FrameList,
    first: Vec<(Errors, Vec<u8>)>,
    hardest: FrameList,
    hardest_errors: Vec<Errors>,
    /// The bit errors in the whole pool, extrapolated from the first frames.
    pool_errors: f64,
}

impl Reference {
    fn measure(anchor: Settings, sample: &Sample, frames: u64, replay: &Replay, context: Context) -> Self {
        let Sample { point, seed, pool_frames, .. } = *sample;
        let mut first = Vec::new();
        let (first_frames, hardest_frames) = match anchor.has_packets() {
            true => {
                (FrameList::new(seed, point.snr_db, sample.hard.iter().copied().take(frames as usize)), 0)
            }
            false => (FrameList::new(seed, point.snr_db, 0..frames), pool_frames / HARDEST_SHARE),
        };
        replay.run(&first_frames, &anchor, context, |errors, bits| first.push((errors, bits.to_vec())));
        let errors: u64 = first.iter().map(|(errors, _)| u64::from(errors.count)).sum();
        let hard = sample.hard.iter().copied().take(hardest_frames as usize);
        let hardest = FrameList::new(seed, point.snr_db, hard);
        Self {
            hardest_errors: replay.errors(&hardest, &anchor, context),
            anchor,
            first_frames,
            first,
            hardest,
            pool_errors: errors as f64 * pool_frames as f64 / frames as f64,
        }
    }
}

/// Holds the bits that the anchor decodes, to compare other formats with.
pub(super) struct SensitivityMeter<'a> {
    pub anchor: &'a Settings,
    pub goal: &'a Goal,
    context: Context<'a>,
    replay: Replay,
    few: usize,
    references: Vec<Reference>,
    readings: BTreeMap<(Signal, Format, Depth), Reading>,
}

impl<'a> SensitivityMeter<'a> {
    pub fn new(anchor: &'a Settings, goal: &'a Goal, samples: &[Sample], context: Context<'a>) -> Self {
        let many = (goal.frames / 3).clamp(1, MAX_BITS / anchor.link.payload_bits() as u64);
        let [few, many] = [many / 8, many].map(|frames| frames.max(1).next_multiple_of(32));
        let replay = Replay::default();
        let measure = |sample: &Sample| {
            let mut anchor = goal.channels[sample.point.channel].before(anchor);
            // As in the rest of the search.
            anchor.receiver.retries = 0;
            Reference::measure(anchor, sample, many, &replay, context)
        };
        let references = samples.iter().map(measure).collect();
        Self { anchor, goal, context, replay, few: few as usize, references, readings: BTreeMap::new() }
    }

    pub fn read(&mut self, signal: Signal, format: Format, depth: Depth) -> Reading {
        let key = (signal, format, depth);
        if let Some(&reading) = self.readings.get(&key) {
            return reading;
        }
        let reading = self.context.remember(&("reading", key), || self.measure(signal, format, depth));
        self.readings.insert(key, reading);
        reading
    }

    fn measure(&self, signal: Signal, format: Format, depth: Depth) -> Reading {
        let mut formats = self.anchor.formats;
        formats[signal] = format;
        let is_usable =
            |settings: &Settings| signal.stage() != Stage::Dac || self.goal.is_evm_met_by(settings);
        let Some(settings) = &self.anchor.with_formats(formats).ok().filter(is_usable) else {
            return Reading { disturbance: UNUSABLE, added_errors: UNUSABLE };
        };
        let readings = self.references.iter().map(|reference| {
            let settings = &Settings { formats: settings.formats, ..reference.anchor.clone() };
            match depth {
                Depth::Few => self.on_first_frames(settings, reference, self.few),
                Depth::Many => self.on_first_frames(settings, reference, usize::MAX),
                Depth::Hardest => self.on_hardest_frames(settings, reference),
            }
        });
        readings.fold(Reading::default(), |a, b| Reading {
            disturbance: a.disturbance.max(b.disturbance),
            added_errors: a.added_errors.max(b.added_errors),
        })
    }

    /// Extra misconverged frames add to the disturbance, scaled so that their bound equals the loss bound.
    fn on_first_frames(&self, settings: &Settings, reference: &Reference, most: usize) -> Reading {
        let anchor_frames = &reference.first[..most.min(reference.first.len())];
        let mut anchor = anchor_frames.iter();
        let [mut changed, mut errors, mut anchor_errors] = [0; 3];
        let mut more_failures = 0;
        let frame_list = reference.first_frames.first(anchor_frames.len());
        self.replay.run(&frame_list, settings, self.context, |now, bits| {
            let Some((before, anchor_bits)) = anchor.next() else { return };
            if settings.has_packets() {
                changed += u64::from(now.count != before.count);
            } else if now.misconverged || before.misconverged {
                more_failures += i32::from(now.misconverged) - i32::from(before.misconverged);
                return;
            } else {
                changed += differing_bits(anchor_bits, bits);
            }
            errors += u64::from(now.count);
            anchor_errors += u64::from(before.count);
        });
        let budget = self.goal.budget;
        let failure_rise =
            f64::from((more_failures - CHANCE_FAILURES).max(0)) / anchor_frames.len().max(1) as f64;
        let scale = anchor_errors as f64 + ERROR_FLOOR;
        Reading {
            disturbance: (changed as f64 / scale).powi(2)
                + budget.max_loss_db * failure_rise / budget.max_failure_rise,
            added_errors: (errors as f64 - anchor_errors as f64) / scale / SLOPE_PER_DB,
        }
    }

    fn on_hardest_frames(&self, settings: &Settings, reference: &Reference) -> Reading {
        let errors = self.replay.errors(&reference.hardest, settings, self.context);
        let pairs = errors.into_iter().zip(&reference.hardest_errors);
        let misconverged = pairs.filter(|(now, before)| now.misconverged || before.misconverged);
        let differences: Vec<_> =
            misconverged.map(|(now, before)| f64::from(now.count) - f64::from(before.count)).collect();
        // One standard deviation is subtracted, since any change tips some frames each way.
        let chance = differences.iter().map(|difference| difference * difference).sum::<f64>().sqrt();
        let added = differences.iter().sum::<f64>() - chance;
        Reading {
            disturbance: 0.0,
            added_errors: added / (reference.pool_errors + ERROR_FLOOR) / SLOPE_PER_DB,
        }
    }
}
