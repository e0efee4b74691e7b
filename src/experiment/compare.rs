//! The bit-true model beside the float one, on the same frames.

use std::ops::{ControlFlow, Range};

use serde::{Deserialize, Serialize};

use super::loss::{Assessment, PairedErrors};
use super::runner::run_batches;
use super::scorer::Scorer;
use super::source::Source;
use super::stages::{StageReport, stages};
use super::tally::{Case, Outcome, Point, Stop, Tally, differing_bits};
use super::total_loss::SLOPE_STEP_DB;
use super::{Context, Frames};
use crate::air::LinkConfig;
use crate::blocks::common::Algorithm;
use crate::chains::receiver::Model;
use crate::config::{Effort, Settings};
use crate::files::Journal;
use crate::number::OverflowCounts;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Comparison {
    #[serde(flatten)]
    pub assessment: Assessment,
    /// The share of frames with the same phase decision.
    pub phase_agreement: f64,
    /// The share of payload bits that are the same, right or wrong.
    pub bit_agreement: f64,
    pub stages: Vec<StageReport>,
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

#[derive(Default, Serialize, Deserialize)]
struct Totals {
    float: Tally,
    fixed: Tally,
    paired: PairedErrors,
    same_phase: u64,
    differing_bits: u64,
    overflows: OverflowCounts,
}

impl Totals {
    fn add(&mut self, first_frame: u64, batch: &Batch, link: &LinkConfig) {
        for ((ideal, actual), noisier) in batch.float.iter().zip(&batch.fixed).zip(&batch.noisier) {
            let index = first_frame + self.paired.frames;
            self.float.add(index, ideal);
            self.fixed.add(index, actual);
            self.paired.add(actual.errors(link), ideal.errors(link), noisier.errors(link));
            self.same_phase += u64::from(ideal.phase == actual.phase);
            self.overflows += actual.overflows;
        }
        self.differing_bits += batch.differing_bits;
    }
}

/// The float model takes `float_effort` in place of the config's schedule.
pub(crate) fn compare(
    settings: &Settings,
    float_effort: Effort,
    algorithm: Algorithm,
    snr_db: f64,
    frames: Frames,
    context: Context,
) -> Comparison {
    let of_model =
        |model| if model == Model::Float { settings.with_effort(float_effort) } else { settings.clone() };
    let new_worker = || {
        let source_for = |model| Source::within(settings, frames.seed, context).serving(model, algorithm);
        // Only the modem gives each model frames of its own.
        let (mut source, mut own_source) =
            (source_for(Model::Float), settings.has_modem().then(|| source_for(Model::Fixed)));
        let [mut float, mut fixed] = [Model::Float, Model::Fixed]
            .map(|model| Scorer::new(&of_model(model), Case::new(snr_db, model, algorithm), context));
        move |indices: Range<u64>, batch: &mut Batch| {
            let sent = source.batch(indices.clone(), snr_db);
            let own = own_source.as_mut().map_or(sent, |source| source.batch(indices.clone(), snr_db));
            let decoded = float.score(sent, &mut batch.float).iter().zip(fixed.score(own, &mut batch.fixed));
            batch.differing_bits = decoded.map(|(a, b)| differing_bits(&a.bits, &b.bits)).sum();
            float.score(source.batch(indices, snr_db - SLOPE_STEP_DB), &mut batch.noisier);
        }
    };

    let mut totals: Totals = context.journal.load(&snr_db).unwrap_or_default();
    let mut time_to_save = Journal::pacer();
    context.progress.advance(totals.paired.frames);
    run_batches(frames.after(totals.paired.frames), new_worker, |batch: &Batch| {
        totals.add(frames.first_frame, batch, &settings.link);
        context.progress.advance(batch.float.len() as u64);
        if time_to_save() {
            context.save(&snr_db, &totals);
        }
        ControlFlow::Continue(())
    });
    context.save(&snr_db, &totals);

    let point = |tally: Tally, model| {
        tally.summarise(&of_model(model), Case::new(snr_db, model, algorithm), Stop::Frames)
    };
    let (float, fixed) = (point(totals.float, Model::Float), point(totals.fixed, Model::Fixed));
    Comparison {
        assessment: Assessment::new(snr_db, &totals.paired, &settings.link),
        phase_agreement: totals.same_phase as f64 / frames.frames as f64,
        bit_agreement: 1.0 - totals.differing_bits as f64 / float.bits as f64,
        stages: stages(settings, algorithm, snr_db, frames, &totals.overflows, context),
        float,
        fixed,
    }
}
