//! The output of `compare`.

use super::simulate;
use super::table::{self, Table, percent, row};
use crate::experiment::compare::Comparison;
use crate::experiment::loss::{Assessment, Loss};

pub(crate) fn text(points: &[Comparison], worst: Loss) -> String {
    let mut text = simulate::table(points.iter().flat_map(|point| [&point.float, &point.fixed]));
    text += "\nEach stage: SQNR against float, in dB\n";
    text += &sqnr(points).text();
    text += "\nOverflows a frame (posterior, llr and extrinsic saturate by design)\n";
    text += &overflows(points).text();

    let header = [
        "SNR\ndB",
        "total loss in dB\n[95% interval]",
        "loss on\nsound frames",
        "sound\nframes",
        table::FAILURE_RISE,
        "PER in fixed point\n[95% interval]",
        "same\nphase",
        "same\nbits",
    ];
    let line = |p: &Comparison| {
        row![
            p.assessment.snr_db,
            table::loss(p.assessment.loss.total()),
            table::loss(p.assessment.loss.converged()),
            p.assessment.paired_frames,
            percent(p.assessment.failure_rise),
            table::per(p.assessment.per()),
            percent(p.phase_agreement),
            format!("{:.4}%", 100.0 * p.bit_agreement)
        ]
    };
    text += &format!("\nFixed point against float\n{}\n", Table::new(header, points.iter().map(line)).text());
    text += "A frame is sound if no channel estimate failed on it. It may still have bit errors, which the PER counts.\n";
    text.extend(points.iter().filter_map(|point| caveat(&point.assessment)));
    text + &format!("Largest total loss in dB: {}\n", table::loss(worst.total()))
}

/// Why a total loss is missing, or far less sure than the loss on sound frames.
fn caveat(Assessment { snr_db, loss, .. }: &Assessment) -> Option<String> {
    let Some(total) = loss.total() else {
        return Some(format!(
            "At {snr_db} dB the errors are too few to measure a loss; raise --frames, or lower the SNR.\n"
        ));
    };
    let is_wide = total.above() > 0.05
        && loss.converged().is_none_or(|converged| total.above() > 2.0 * converged.above());
    is_wide.then(|| {
        format!("At {snr_db} dB a few failed channel estimates can sway the total; more --frames narrow its interval.\n")
    })
}

fn header(first: &[&str], points: &[Comparison]) -> Vec<String> {
    first
        .iter()
        .map(|name| name.to_string())
        .chain(points.iter().map(|p| format!("at {} dB", p.assessment.snr_db)))
        .collect()
}

fn sqnr(points: &[Comparison]) -> Table {
    let lines = points[0].stages.iter().enumerate().map(|(place, stage)| {
        let cells =
            points.iter().map(|p| p.stages[place].sqnr_db.map_or("-".into(), |db| format!("{db:.1}")));
        row![stage.name].into_iter().chain(cells).collect::<Vec<_>>()
    });
    Table::new(header(&["stage"], points), lines)
}

fn overflows(points: &[Comparison]) -> Table {
    let mut lines = Vec::new();
    for (place, stage) in points[0].stages.iter().enumerate() {
        for (index, signal) in stage.signals.iter().enumerate() {
            let rates: Vec<_> = points
                .iter()
                .map(|p| p.stages[place].signals[index].overflows as f64 / p.assessment.frames as f64)
                .collect();
            if rates.iter().any(|&rate| rate > 0.0) {
                let show = |rate: f64| {
                    if rate == 0.0 || rate >= 10.0 { format!("{rate:.0}") } else { format!("{rate:.3}") }
                };
                lines.push(
                    row![stage.name, signal.name]
                        .into_iter()
                        .chain(rates.into_iter().map(show))
                        .collect::<Vec<_>>(),
                );
            }
        }
    }
    Table::new(header(&["stage", "signal"], points), lines)
}
