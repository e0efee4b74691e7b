//! The output of `compare`.

use super::simulate;
use super::table::{self, Table, percent, row};
use crate::experiment::compare::Comparison;
use crate::experiment::loss::Loss;

pub(crate) fn text(points: &[Comparison], worst: Loss) -> String {
    let mut text = simulate::table(points.iter().flat_map(|point| [&point.float, &point.fixed]));
    text += "\nEach stage: SQNR against float, in dB\n";
    text += &sqnr(points).text();
    text += "\nOverflows a frame (posterior, llr and extrinsic saturate by design)\n";
    text += &overflows(points).text();

    let header = ["SNR dB", "same phase", "same bits", "frames paired", "loss in dB [95% interval]"];
    let line = |p: &Comparison| {
        row![
            p.assessment.snr_db,
            percent(p.phase_agreement),
            format!("{:.4}%", 100.0 * p.bit_agreement),
            p.assessment.paired_frames,
            table::loss(p.assessment.loss)
        ]
    };
    text += &format!("\nFixed point against float\n{}\n", Table::new(header, points.iter().map(line)).text());
    if points.iter().any(|point| point.assessment.loss.loss_db.is_none()) {
        text +=
            "A loss needs bit errors in frames that neither model failed: run more frames, or a lower SNR.\n";
    }
    for point in points.iter().filter(|point| point.assessment.failure_rise_interval[0] > 0.0) {
        let (rise, snr_db) = (percent(point.assessment.failure_rise), point.assessment.snr_db);
        text += &format!(
            "At {snr_db} dB fixed point fails {rise} more of the frames, which the loss leaves out.\n"
        );
    }
    text + &format!("Largest loss in dB: {}\n", table::loss(worst))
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
