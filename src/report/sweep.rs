//! The output of `sweep`.

use super::table::{self, Table, estimate_cells, percent, row, tabulate, variant_name};
use super::{Artifact, sweep_chart};
use crate::experiment::verdict::{Ruling, Verdict};
use crate::explore::sweep::{Sensitivity, Sweep, SweepPoint, verdict};

pub(crate) const FILES: [&str; 2] = ["sweep.csv", "sweep.svg"];

/// Over all of a variant's SNRs.
fn ruling(variant: &[SweepPoint]) -> Ruling {
    let verdict = verdict(variant);
    let frames = variant.iter().filter_map(|point| point.ruling?.frames_to_settle).max();
    Ruling { verdict, frames_to_settle: frames.filter(|_| verdict == Verdict::Unknown) }
}

pub(crate) fn text(sweep: &Sweep, points: &[SweepPoint], ranking: &[Sensitivity]) -> String {
    let mut header = row!["variant", "cost"];
    header.extend(sweep.snr_db.iter().map(|snr_db| format!("total loss in dB at {snr_db} dB")));
    header.push(table::FAILURE_RISE.into());
    header.extend(sweep.snr_db.iter().map(|snr_db| format!("PER at {snr_db} dB")));
    header.extend(sweep.max_loss_db().map(|bound| format!("within {bound} dB")));
    let line = |variant: &[SweepPoint]| {
        let mut cells = row![variant_name(&variant[0].set), format!("{:.0}", variant[0].cost)];
        cells.extend(variant.iter().map(|point| table::loss(point.assessment.loss.total())));
        cells.push(percent(
            variant.iter().map(|point| point.assessment.failure_rise).fold(f64::MIN, f64::max),
        ));
        cells.extend(variant.iter().map(|point| table::per(point.assessment.per())));
        cells.extend(sweep.max_loss_db().map(|_| table::ruling(ruling(variant))));
        cells
    };
    let mut text = Table::new(header, points.chunks(sweep.snr_db.len()).map(line)).text();
    text += table::loss_note(&points[0].assessment);
    if let Some(tolerated_db) = sweep.ranked_at_db {
        let table = tabulate!(ranking, |s| {
            "signal" => s.signal,
            &format!("variants over {tolerated_db} dB") => format!("{} of {}", s.broken_variants, s.variants),
            "unknown" => s.unknown_variants,
            "cheapest that holds" => s.cheapest.as_ref().map_or("none".into(), |variant| variant_name(variant)),
        });
        text += &format!("\nMost sensitive first\n{}", table.text());
    }
    text
}

pub(crate) fn artifacts(sweep: &Sweep, points: &[SweepPoint]) -> Vec<Artifact> {
    let header = "set cost snr_db frames paired_frames loss_db loss_db_low loss_db_high \
        failure_rise failure_rise_low failure_rise_high total_loss_db total_loss_db_low total_loss_db_high verdict \
        per per_low per_high";
    let line = |SweepPoint { set, cost, assessment: a, ruling }: &SweepPoint| {
        let [rise_low, rise_high] = a.failure_rise_interval;
        [
            row![set.join(" "), cost, a.snr_db, a.frames, a.paired_frames],
            estimate_cells(a.loss.converged()),
            row![a.failure_rise, rise_low, rise_high],
            estimate_cells(a.loss.total()),
            row![ruling.map_or("", |ruling| ruling.verdict.name())],
            estimate_cells(a.per()),
        ]
        .concat()
    };
    vec![
        (FILES[0], Table::new(header.split(' '), points.iter().map(line)).csv()),
        (FILES[1], sweep_chart::curves(sweep, points)),
    ]
}
