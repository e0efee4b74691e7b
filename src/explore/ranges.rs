//! The values that reach each quantisation, and the integer bits that they call for.

use std::ops::ControlFlow;

use serde::Serialize;

use crate::blocks::common::{Algorithm, Schedule};
use crate::blocks::transmitter::bittrue::Transmitter;
use crate::chains::receiver::{BitTrueDatapath, Datapath};
use crate::config::{MAX_INT_BITS, Settings};
use crate::experiment::runner::run_batches;
use crate::experiment::source::Source;
use crate::experiment::{Frames, Progress};
use crate::link::RecordedFrames;
use crate::number::{Format, OverflowCounts, Quantizer, Range, Signal};

pub(crate) const TOLERATED_OVERFLOW_RATE: f64 = 1e-4;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct SignalRange {
    pub name: &'static str,
    pub format: Format,
    pub count: u64,
    /// Before quantisation.
    pub min: f64,
    pub max: f64,
    pub zeros: u64,
    pub histogram: Vec<Bin>,
    pub overflows: u64,
    pub overflow_rate: f64,
    pub unused_top_bits: i32,
    pub proposed_int_bits: i32,
}

/// How many values need just this many integer bits.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Bin {
    pub int_bits: i32,
    pub count: u64,
}

/// `tolerated` is the share of a signal's values that its proposal may leave outside.
pub(crate) fn ranges(
    settings: &Settings,
    snrs: &[f64],
    frames: Frames,
    tolerated: f64,
    recording: Option<&RecordedFrames>,
    progress: &dyn Progress,
) -> Vec<SignalRange> {
    let mut total = Quantizer::with_ranges(settings.formats);
    BitTrueDatapath::quantized_by(settings, &mut total);
    let constants = total.overflows;
    if settings.has_modem() {
        Transmitter::new(settings, &mut total);
    }
    let schedule = Schedule::new(settings, Algorithm::PhaseAware);
    for &snr_db in snrs {
        let new_worker = || {
            let (mut source, mut datapath) =
                (Source::of(settings, frames.seed, recording), BitTrueDatapath::new(settings));
            move |indices, (ranges, overflows, count): &mut (Vec<Range>, OverflowCounts, u64)| {
                datapath.context.quantizer = Quantizer::with_ranges(settings.formats);
                (*overflows, *count) = Default::default();
                source
                    .modem_quantizer()
                    .into_iter()
                    .for_each(|own| *own = Quantizer::with_ranges(settings.formats));
                let batch = source.batch(indices, snr_db);
                for (frame, truth) in batch.frames.iter().zip(batch.truths) {
                    *overflows += truth.overflows;
                    datapath.load(frame);
                    schedule.run(&mut datapath, |_| ());
                    // Here a constant counts once, not once a frame.
                    for signal in Signal::ALL {
                        overflows[signal] += datapath.context.quantizer.overflows[signal] - constants[signal];
                    }
                    *count += 1;
                }
                *ranges = std::mem::take(&mut datapath.context.quantizer.ranges);
                if let Some(modem) = source.modem_quantizer() {
                    ranges.iter_mut().zip(&modem.ranges).for_each(|(total, range)| total.merge(range));
                }
            }
        };
        run_batches(frames.indices(), new_worker, |(ranges, overflows, count)| {
            total.ranges.iter_mut().zip(ranges).for_each(|(total, range)| total.merge(range));
            total.overflows += *overflows;
            progress.advance(*count);
            ControlFlow::Continue(())
        });
    }

    let describe = |signal: Signal| {
        let (range, overflows, format) =
            (&total.ranges[signal as usize], total.overflows[signal], settings.formats[signal]);
        SignalRange {
            name: signal.name(),
            format,
            count: range.count(),
            min: range.min,
            max: range.max,
            zeros: range.zeros,
            histogram: range.histogram().map(|(int_bits, count)| Bin { int_bits, count }).collect(),
            overflows,
            overflow_rate: overflows as f64 / range.count() as f64,
            unused_top_bits: range
                .int_bits_for(0.0)
                .map_or(format.width - 1, |needed| (format.int_bits - needed).clamp(0, format.width - 1)),
            proposed_int_bits: proposal(settings, signal, range, tolerated),
        }
    };
    settings.signals().map(describe).collect()
}

fn proposal(settings: &Settings, signal: Signal, range: &Range, tolerated: f64) -> i32 {
    let format = settings.formats[signal];
    let needed = range
        .int_bits_for(tolerated)
        .unwrap_or(format.int_bits)
        .clamp(format.width - Format::MAX_FRAC_BITS, MAX_INT_BITS);
    match signal {
        // Only a proof will do here, not a sample.
        Signal::Metric => settings.lossless_metric().int_bits,
        // These grow with the SNR without meaning more: tanh is flat beyond 8, and odds of e^32 are certainty.
        Signal::Posterior => needed.min(4),
        Signal::Llr | Signal::Extrinsic => needed.min(6),
        _ => needed,
    }
}
