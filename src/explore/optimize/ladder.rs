//! Quantises one signal at a time, and finds its best binary point at each width.

use serde::Serialize;

use super::gauge::{Depth, Gauge, UNUSABLE};
use super::span::Span;
use crate::number::{Format, Rounding, Signal};

/// Words this short can fail frames while they hardly disturb the others.
const SHORT_WORD: i32 = 5;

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

impl Ladder {
    /// Walks down from the anchor's format until the signal alone is far over the bound.
    pub(super) fn measure(signal: Signal, span: &Span, gauge: &mut Gauge) -> Self {
        let bound = gauge.goal.budget.max_loss_db;
        let widest = gauge.anchor.formats[signal];
        let clipping = clipping(signal, gauge);
        let clipping_at = |int_bits: i32| clipping.get((widest.int_bits - int_bits).max(0) as usize).copied();
        let mut rung = |format: Format| {
            if !span.admits(signal, format) {
                return Rung { format, disturbance: UNUSABLE };
            }
            let rounding = gauge.read(signal, format, Depth::Few).disturbance;
            let mut disturbance = rounding + clipping_at(format.int_bits).unwrap_or(bound);
            if disturbance < bound && (format.width <= SHORT_WORD || rounding > bound / 10.0) {
                disturbance += gauge.read(signal, format, Depth::Hardest).added_errors;
            }
            Rung { format, disturbance }
        };

        let mut previous = Rung { format: widest, disturbance: 0.0 };
        let mut rungs = vec![previous];
        let mut floor_is_usable = signal.is_rounded_in_rtl() && widest.rounding != Rounding::Floor;
        for width in (Format::MIN_WIDTH..widest.width).rev() {
            let int_bits = previous.format.int_bits;
            let mut at = |int_bits| rung(Format { width, int_bits, ..widest });
            let mut best = at(int_bits - i32::from(clipping_at(int_bits - 1) == Some(0.0)));
            if clipping_at(int_bits - 1).is_some_and(|harm| harm > 0.0 && harm < best.disturbance) {
                best = better(best, at(int_bits - 1));
            }
            // A short word's largest value is well below its range's end, which may call a top bit back.
            if width <= 4 {
                best = better(best, at(best.format.int_bits + 1));
            }
            if best.disturbance >= UNUSABLE {
                break;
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
        Self { signal, rungs }
    }
}

/// The harm of dropping no top bit, one, two and so on, for as long as it is within the bound.
fn clipping(signal: Signal, gauge: &mut Gauge) -> Vec<f64> {
    let bound = gauge.goal.budget.max_loss_db;
    let widest = gauge.anchor.formats[signal];
    let mut harms = vec![0.0];
    for dropped in 1..=widest.width - Format::MIN_WIDTH {
        let format = Format { width: widest.width - dropped, int_bits: widest.int_bits - dropped, ..widest };
        let mut reading = gauge.read(signal, format, Depth::Few);
        if reading.disturbance > 0.0 && reading.disturbance < bound {
            reading = gauge.read(signal, format, Depth::Many);
            reading.added_errors += gauge.read(signal, format, Depth::Hardest).added_errors;
        }
        let harm = reading.added_errors.max(reading.disturbance).max(harms[harms.len() - 1]);
        if harm > bound {
            break;
        }
        harms.push(harm);
    }
    harms
}

fn better(a: Rung, b: Rung) -> Rung {
    if b.disturbance < a.disturbance { b } else { a }
}
