//! The bit-true signals against the float ones, stage by stage.

use rayon::prelude::*;
use serde::Serialize;

use super::Frames;
use super::engine::Source;
use super::tally::Outcome;
use crate::config::Settings;
use crate::number::{OverflowCounts, Signal};
use crate::receiver::{Algorithm, Model, Probe, Receiver};

/// Tracing needs the readable model, and a ratio of powers settles within a few frames.
const TRACED_FRAMES: u64 = 24;

/// Each stage's output, and the narrowings on the way to it.
const STAGES: [(Probe, &[Signal]); 8] = [
    (Probe::Adc, &[Signal::Adc]),
    (Probe::Spectrum, &[Signal::Twiddle, Signal::Fft, Signal::Spectrum]),
    (Probe::Start, &[Signal::WalkGain, Signal::WalkTap, Signal::WalkPrediction, Signal::WalkError]),
    (
        Probe::Taps,
        &[Signal::Posterior, Signal::Soft, Signal::Sum, Signal::Update, Signal::Basis, Signal::Tap],
    ),
    (Probe::Channel, &[Signal::Channel]),
    (Probe::Weight, &[Signal::InvNoise, Signal::Weight]),
    (Probe::Llr, &[Signal::Llr]),
    (Probe::Extrinsic, &[Signal::Extrinsic, Signal::Metric]),
];

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Stage {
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
) -> Vec<Stage> {
    let indices: Vec<u64> = frames.indices().take(TRACED_FRAMES as usize).collect();
    let powers: Vec<_> = indices
        .par_iter()
        .map(|&index| frame_powers(settings, algorithm, snr_db, frames.seed, index))
        .collect();
    let stage = |(place, (probe, signals)): (usize, (Probe, &[Signal]))| {
        let [signal, error] = [0, 1].map(|part| powers.iter().map(|frame| frame[place][part]).sum::<f64>());
        let signals: Vec<_> = signals
            .iter()
            .map(|&s| SignalOverflows { name: s.name(), overflows: overflows[s as usize] })
            .collect();
        Stage {
            name: probe.name(),
            sqnr_db: (error > 0.0 && signal > 0.0).then(|| 10.0 * libm::log10(signal / error)),
            overflows: signals.iter().map(|signal| signal.overflows).sum(),
            signals,
        }
    };
    STAGES
        .into_iter()
        .enumerate()
        .filter(|(_, (_, signals))| settings.signals().any(|s| s == signals[0]))
        .map(stage)
        .collect()
}

/// The float signal's energy and the error's, at each stage.
fn frame_powers(
    settings: &Settings,
    algorithm: Algorithm,
    snr_db: f64,
    seed: u64,
    index: u64,
) -> [[f64; 2]; STAGES.len()] {
    let frame = Source::new(settings, seed).frame(index, snr_db);
    let [(float, ideal), (fixed, actual)] =
        [Model::Float, Model::Fixed].map(|model| Receiver::of(settings, model, algorithm).traced(&frame));
    let failed = [&float, &fixed].iter().any(|decoded| Outcome::of(&frame, decoded).failed());
    STAGES.map(|(probe, signals)| {
        // Estimates that failed, or took different rotations, differ by more than quantisation.
        if probe > Probe::Spectrum && (failed || float.phase != fixed.phase) {
            return [0.0; 2];
        }
        // LLRs saturate by design, which would hide the error that matters.
        let limit = match probe {
            Probe::Llr | Probe::Extrinsic => settings.formats[signals[0]].largest().to_num(),
            _ => f64::MAX,
        };
        let pairs = ideal.packets(probe).iter().flatten().zip(actual.packets(probe).iter().flatten());
        pairs.fold([0.0; 2], |[signal, error], (ideal, actual)| {
            let (ideal, actual) = (ideal.clamp(-limit, limit), actual.clamp(-limit, limit));
            [signal + ideal * ideal, error + (actual - ideal) * (actual - ideal)]
        })
    })
}
