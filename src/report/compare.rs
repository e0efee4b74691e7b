//! The output of `compare`.

use super::simulate;
use super::table::{self, Table, percent, row, tabulate};
use crate::experiment::compare::Comparison;
use crate::experiment::loss::{Assessment, Loss};

pub(crate) fn text(points: &[Comparison], worst: Loss) -> String {
    let mut text = simulate::table(points.iter().flat_map(|point| [&point.float, &point.fixed]));
    text += "\nEach stage: SQNR against float, in dB\n";
    text += &sqnr(points).text();
    text += "\nOverflows a frame (posterior, llr and extrinsic saturate by design)\n";
    text += &overflows(points).text();

    let losses = tabulate!(points, |p| {
        "SNR\ndB" => p.assessment.snr_db,
        "total loss in dB\n[95% interval]" => table::loss(p.assessment.loss.total()),
        "loss where\nconverged" => table::loss(p.assessment.loss.converged()),
        "converged\nframes" => p.assessment.paired_frames,
        table::FAILURE_RISE => percent(p.assessment.failure_rise),
        "PER in fixed point\n[95% interval]" => table::per(p.assessment.per()),
        "same\nphase" => percent(p.phase_agreement),
        "same\nbits" => format!("{:.4}%", 100.0 * p.bit_agreement),
    });
    text += &format!("\nFixed point against float\n{}\n", losses.text());
    text += "A frame counts as converged if every receiver's channel estimate did. It may still have bit errors, which the PER counts.\n";
    text += table::loss_note(&points[0].assessment);
    text.extend(points.iter().filter_map(|point| caveat(&point.assessment)));
    text + &format!("Largest total loss in dB: {}\n", table::loss(worst.total()))
}

/// Why a total loss is missing, or far less certain than the loss on converged frames.
fn caveat(Assessment { snr_db, loss, .. }: &Assessment) -> Option<String> {
    let Some(total) = loss.total() else {
        return Some(format!(
            "At {snr_db} dB no loss can be measured: the errors are too few, or more noise adds none. \
             Raise --frames, or try another SNR.\n"
        ));
    };
    let is_wide = total.above() > 0.05
        && loss.converged().is_none_or(|converged| total.above() > 2.0 * converged.above());
    is_wide.then(|| {
        format!("At {snr_db} dB a few misconverged channel estimates can sway the total; more --frames narrow its interval.\n")
    })
}

/// The cells of `first`, and then one for each SNR.
fn by_snr(first: Vec<String>, points: &[Comparison], cell: impl Fn(&Comparison) -> String) -> Vec<String> {
    first.into_iter().chain(points.iter().map(cell)).collect()
}

fn heading(point: &Comparison) -> String {
    format!("at {} dB", point.assessment.snr_db)
}

fn sqnr(points: &[Comparison]) -> Table {
    let lines = points[0].stages.iter().enumerate().map(|(place, stage)| {
        by_snr(row![stage.name], points, |p| {
            p.stages[place].sqnr_db.map_or("-".into(), |db| format!("{db:.1}"))
        })
    });
    Table::new(by_snr(row!["stage"], points, heading), lines)
}

fn overflows(points: &[Comparison]) -> Table {
    let show =
        |rate: f64| if rate == 0.0 || rate >= 10.0 { format!("{rate:.0}") } else { format!("{rate:.3}") };
    let mut lines = Vec::new();
    for (place, stage) in points[0].stages.iter().enumerate() {
        for (index, signal) in stage.signals.iter().enumerate() {
            let rate =
                |p: &Comparison| p.stages[place].signals[index].overflows as f64 / p.assessment.frames as f64;
            if points.iter().any(|p| rate(p) > 0.0) {
                lines.push(by_snr(row![stage.name, signal.name], points, |p| show(rate(p))));
            }
        }
    }
    Table::new(by_snr(row!["stage", "signal"], points, heading), lines)
}
