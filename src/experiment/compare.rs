//! The bit-true model beside the float one, on the same frames.

use std::ops::{ControlFlow, Range};

use serde::Serialize;

use super::engine::{Engine, Source};
use super::loss::{Loss, PairedErrors, SLOPE_STEP_DB};
use super::runner::run_batches;
use super::stages::{Stage, stages};
use super::tally::{Case, Outcome, Point, Stop, Tally, differing_bits};
use super::{Context, Frames};
use crate::config::Settings;
use crate::number::OverflowCounts;
use crate::receiver::{Algorithm, Model};

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Comparison {
    pub snr_db: f64,
    pub frames: u64,
    /// The frames that the loss was measured on.
    pub paired_frames: u64,
    #[serde(flatten)]
    pub loss: Loss,
    pub failure_rise: f64,
    pub failure_rise_interval: [f64; 2],
    /// The share of frames with the same phase decision.
    pub phase_agreement: f64,
    /// The share of payload bits that are the same, right or wrong.
    pub bit_agreement: f64,
    pub stages: Vec<Stage>,
    pub float: Point,
    pub fixed: Point,
}

#[derive(Default)]
struct Batch {
    float: Vec<Outcome>,
    fixed: Vec<Outcome>,
    noisier: Vec<Outcome>,
    differing_bits: u64,
}

pub(crate) fn compare(
    settings: &Settings,
    algorithm: Algorithm,
    snr_db: f64,
    frames: Frames,
    context: Context,
) -> Comparison {
    let new_worker = || {
        let mut source = Source::new(settings, frames.seed);
        let [mut float, mut fixed] = [Model::Float, Model::Fixed]
            .map(|model| Engine::new(settings, Case { snr_db, model, algorithm }, context));
        move |indices: Range<u64>, batch: &mut Batch| {
            let sent = source.batch(indices.clone(), snr_db);
            let decoded = float.score(sent, &mut batch.float).iter().zip(fixed.score(sent, &mut batch.fixed));
            batch.differing_bits = decoded.map(|(a, b)| differing_bits(&a.bits, &b.bits)).sum();
            float.score(source.batch(indices, snr_db - SLOPE_STEP_DB), &mut batch.noisier);
        }
    };

    let (mut float, mut fixed, mut paired) = (Tally::default(), Tally::default(), PairedErrors::default());
    let (mut same_phase, mut differing, mut overflows) = (0u64, 0, OverflowCounts::default());
    run_batches(frames.indices(), new_worker, |batch: &Batch| {
        for ((ideal, actual), noisier) in batch.float.iter().zip(&batch.fixed).zip(&batch.noisier) {
            let index = frames.first_frame + paired.frames;
            float.add(index, ideal);
            fixed.add(index, actual);
            paired.add(actual.errors(), ideal.errors(), noisier.errors());
            same_phase += u64::from(ideal.phase == actual.phase);
            overflows.iter_mut().zip(actual.overflows).for_each(|(total, count)| *total += count);
        }
        differing += batch.differing_bits;
        context.progress.advance(batch.float.len() as u64);
        ControlFlow::Continue(())
    });

    let point =
        |tally: Tally, model| tally.summarise(settings, Case { snr_db, model, algorithm }, Stop::Frames);
    let (float, fixed, rise) =
        (point(float, Model::Float), point(fixed, Model::Fixed), paired.failure_rise());
    Comparison {
        snr_db,
        frames: frames.frames,
        paired_frames: paired.paired_frames,
        loss: Loss::from(&paired),
        failure_rise: rise.value,
        failure_rise_interval: rise.interval,
        phase_agreement: same_phase as f64 / frames.frames as f64,
        bit_agreement: 1.0 - differing as f64 / float.bits as f64,
        stages: stages(settings, algorithm, snr_db, frames, &overflows),
        float,
        fixed,
    }
}
