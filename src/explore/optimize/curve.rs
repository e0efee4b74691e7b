//! Quantises one signal at a time, and finds its best binary point at each width.

use serde::Serialize;

use super::sensitivity::{Depth, SensitivityMeter, UNUSABLE};
use super::snr_ranges::SnrRanges;
use crate::number::{Format, Rounding, Signal};

/// Words this short can make some frames misconverge while hardly disturbing the others.
const SHORT_WORD: i32 = 5;

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct CurveEntry {
    #[serde(flatten)]
    pub format: Format,
    pub disturbance: f64,
}

/// A signal's best binary point at each width, widest first, with and without rounding.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct SensitivityCurve {
    pub signal: Signal,
    #[serde(rename = "rungs")]
    pub entries: Vec<CurveEntry>,
}

impl SensitivityCurve {
    /// Reduces the anchor's width until this signal alone is far over the bound.
    pub(super) fn measure(signal: Signal, snr_ranges: &SnrRanges, meter: &mut SensitivityMeter) -> Self {
        let bound = meter.goal.budget.max_loss_db;
        let widest = meter.anchor.formats[signal];
        let clipping = clipping(signal, meter);
        let clipping_at = |int_bits: i32| clipping.get((widest.int_bits - int_bits).max(0) as usize).copied();
        let mut entry = |format: Format| {
            if !snr_ranges.admits(signal, format) {
                return CurveEntry { format, disturbance: UNUSABLE };
            }
            let rounding = meter.read(signal, format, Depth::Few).disturbance;
            let mut disturbance = rounding + clipping_at(format.int_bits).unwrap_or(bound);
            if disturbance < bound && (format.width <= SHORT_WORD || rounding > bound / 10.0) {
                disturbance += meter.read(signal, format, Depth::Hardest).added_errors;
            }
            CurveEntry { format, disturbance }
        };

        let mut previous = CurveEntry { format: widest, disturbance: 0.0 };
        let mut entries = vec![previous];
        let mut floor_is_usable = signal.is_rounded_in_rtl() && widest.rounding != Rounding::Floor;
        for width in (Format::MIN_WIDTH..widest.width).rev() {
            let int_bits = previous.format.int_bits;
            let mut at = |int_bits| entry(Format { width, int_bits, ..widest });
            let mut best = at(int_bits - i32::from(clipping_at(int_bits - 1) == Some(0.0)));
            if clipping_at(int_bits - 1).is_some_and(|harm| harm > 0.0 && harm < best.disturbance) {
                best = better(best, at(int_bits - 1));
            }
            // A short word's largest value is well below full scale, so it may need an integer bit back.
            if width <= 4 {
                best = better(best, at(best.format.int_bits + 1));
            }
            if best.disturbance >= UNUSABLE {
                break;
            }
            best.disturbance = best.disturbance.max(previous.disturbance);
            previous = best;
            entries.push(best);
            if best.disturbance > (3.0 * bound).max(0.3) {
                break;
            }
            if floor_is_usable && width <= 12 {
                let floored = entry(Format { rounding: Rounding::Floor, ..best.format });
                floor_is_usable = floored.disturbance < bound / 4.0;
                entries
                    .push(CurveEntry { disturbance: floored.disturbance.max(best.disturbance), ..floored });
            }
        }
        Self { signal, entries }
    }
}

/// The loss from dropping 0, 1, 2, ... MSBs, for as long as it is within the bound.
fn clipping(signal: Signal, meter: &mut SensitivityMeter) -> Vec<f64> {
    let bound = meter.goal.budget.max_loss_db;
    let widest = meter.anchor.formats[signal];
    let mut harms = vec![0.0];
    for dropped in 1..=widest.width - Format::MIN_WIDTH {
        let format = Format { width: widest.width - dropped, int_bits: widest.int_bits - dropped, ..widest };
        let mut reading = meter.read(signal, format, Depth::Few);
        if reading.disturbance > 0.0 && reading.disturbance < bound {
            reading = meter.read(signal, format, Depth::Many);
            reading.added_errors += meter.read(signal, format, Depth::Hardest).added_errors;
        }
        let harm = reading.added_errors.max(reading.disturbance).max(harms[harms.len() - 1]);
        if harm > bound {
            break;
        }
        harms.push(harm);
    }
    harms
}

fn better(a: CurveEntry, b: CurveEntry) -> CurveEntry {
    if b.disturbance < a.disturbance { b } else { a }
}
