//! The bit-true signals against the float ones, stage by stage.

use std::collections::BTreeSet;

use rayon::prelude::*;
use serde::Serialize;

use super::evm::TransmitterQuality;
use super::source::Source;
use super::stream_source::StreamSource;
use super::tally::Outcome;
use super::{Context, Frames};
use crate::blocks::common::{Algorithm, Received};
use crate::chains::receiver::{Model, Receiver};
use crate::config::Settings;
use crate::link::{FrameKey, Truth};
use crate::number::{OverflowCounts, Signal, Stage};

/// Tracing needs the readable model, and a ratio of powers settles within a few frames.
const TRACED_FRAMES: u64 = 24;

/// A stage's name in result files, and where its output is in a trace.
fn name_and_port(stage: Stage) -> (&'static str, &'static str) {
    match stage {
        Stage::Dac => ("dac", "transmitter.dac"),
        Stage::Frame => ("frame", "synchroniser.frame"),
        Stage::Adc => ("adc", "demod.adc"),
        Stage::Spectrum => ("spectrum", "estimator.spectrum"),
        Stage::Start => ("start", "estimator.start"),
        Stage::Taps => ("taps", "estimator.taps"),
        Stage::Channel => ("channel", "estimator.estimates"),
        Stage::Weight => ("weight", "estimator.weight"),
        Stage::Llr => ("llr", "demapper.llr"),
        Stage::Extrinsic => ("extrinsic", "bcjr.extrinsic"),
    }
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct StageReport {
    pub name: &'static str,
    /// All the error up to this stage. `None` if there was no error, or no frame to compare.
    pub sqnr_db: Option<f64>,
    pub overflows: u64,
    pub signals: Vec<SignalOverflows>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct SignalOverflows {
    pub name: &'static str,
    pub overflows: u64,
}

pub(super) fn stages(
    settings: &Settings,
    algorithm: Algorithm,
    snr_db: f64,
    frames: Frames,
    overflows: &OverflowCounts,
    context: Context,
) -> Vec<StageReport> {
    let stages: BTreeSet<_> = settings.signals().map(Signal::stage).collect();
    let transmitter = TransmitterQuality::of(settings);
    let indices: Vec<u64> = frames.indices().take(TRACED_FRAMES as usize).collect();
    let by_frame: Vec<_> = indices
        .par_iter()
        .map(|&index| {
            let mut source = Source::within(settings, frames.seed, context).serving(Model::Float, algorithm);
            let mut energies = frame_energies(settings, algorithm, &stages, source.frame(index, snr_db));
            if let (Some(quality), Some(_)) = (transmitter, source.modem_quantizer()) {
                energies[Stage::Dac as usize] = [1.0, libm::exp10(quality.sample_error_db / 10.0)];
                let key = FrameKey { seed: frames.seed, index, snr_db };
                energies[Stage::Frame as usize] = StreamSource::new(settings).frame_energies(key);
            }
            energies
        })
        .collect();
    let report = |(place, &stage): (usize, &Stage)| {
        let [signal, error] = [0, 1].map(|part| by_frame.iter().map(|frame| frame[place][part]).sum::<f64>());
        let mut own: Vec<_> = settings.signals().filter(|signal| signal.stage() == stage).collect();
        // Result files have the decoder's output before its metric.
        own.sort_by_key(|&signal| signal == Signal::Metric);
        let signals: Vec<_> =
            own.into_iter().map(|s| SignalOverflows { name: s.name(), overflows: overflows[s] }).collect();
        StageReport {
            name: name_and_port(stage).0,
            sqnr_db: (error > 0.0 && signal > 0.0).then(|| 10.0 * libm::log10(signal / error)),
            overflows: signals.iter().map(|signal| signal.overflows).sum(),
            signals,
        }
    };
    stages.iter().enumerate().map(report).collect()
}

/// The float signal's energy and the error's, at each stage.
fn frame_energies(
    settings: &Settings,
    algorithm: Algorithm,
    stages: &BTreeSet<Stage>,
    (frame, truth): (Received, Truth),
) -> Vec<[f64; 2]> {
    let [(float, ideal), (fixed, actual)] =
        [Model::Float, Model::Fixed].map(|model| Receiver::of(settings, model, algorithm).traced(&frame));
    let failed = [&float, &fixed].iter().any(|decoded| Outcome::of(&truth, decoded).failed());
    let [ideal_turns, actual_turns] =
        [&ideal, &actual].map(|trace| trace.packets("estimator.turns").concat());
    let turns_alike =
        (float.phase, float.decodes) == (fixed.phase, fixed.decodes) && ideal_turns == actual_turns;
    let energies = |&stage: &Stage| {
        // Estimates that failed, or took different rotations, differ by more than quantisation.
        if stage > Stage::Spectrum && (failed || !turns_alike) {
            return [0.0; 2];
        }
        // LLRs saturate by design, which would hide the error that matters.
        let limit = match stage {
            Stage::Llr => settings.formats[Signal::Llr].largest().to_num(),
            Stage::Extrinsic => settings.formats[Signal::Extrinsic].largest().to_num(),
            _ => f64::MAX,
        };
        let [ideal, actual] =
            [&ideal, &actual].map(|trace| trace.packets(name_and_port(stage).1).iter().flatten());
        ideal.zip(actual).fold([0.0; 2], |[signal, error], (ideal, actual)| {
            let (ideal, actual) = (ideal.clamp(-limit, limit), actual.clamp(-limit, limit));
            [signal + ideal * ideal, error + (actual - ideal) * (actual - ideal)]
        })
    };
    stages.iter().map(energies).collect()
}
