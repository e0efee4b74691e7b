//! The output of `ranges`.

use super::Artifact;
use super::table::{Table, row, scientific, tabulate};
use crate::explore::ranges::SignalRange;

pub(crate) const FILES: [&str; 2] = ["ranges.csv", "histograms.csv"];
/// The bar's columns run from this many bits below the format's top to this many above.
const BAR: std::ops::RangeInclusive<i32> = -11..=4;

pub(super) fn table(ranges: &[SignalRange]) -> Table {
    tabulate!(ranges, |r| {
        "signal" => r.name,
        "format" => format!("<{},{}>", r.format.width, r.format.int_bits),
        "min" => format!("{:.3}", r.min),
        "max" => format!("{:.3}", r.max),
        "bits needed | over" => bar(r),
        "overflow rate" => scientific(r.overflow_rate),
        "unused top bits" => r.unused_top_bits,
        "proposed int_bits" => r.proposed_int_bits,
    })
}

pub(crate) fn text(ranges: &[SignalRange]) -> String {
    table(ranges).text()
        + "Values are taken before quantisation. A bar has a column for each integer bit, and the format ends at |.\n"
}

/// Heights are logarithmic, so that the rare large values show.
fn bar(range: &SignalRange) -> String {
    let mut text = String::new();
    for column in BAR {
        let own = range
            .histogram
            .iter()
            .filter(|bin| (bin.int_bits - range.format.int_bits).clamp(*BAR.start(), *BAR.end()) == column);
        let count: u64 = own.map(|bin| bin.count).sum();
        let height = (7.5 + 1.5 * libm::log10(count as f64 / range.count as f64)).clamp(0.0, 7.0) as usize;
        text.push(if count == 0 {
            '·'
        } else {
            ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][height]
        });
        text.extend((column == 0).then_some('|'));
    }
    text
}

pub(crate) fn artifacts(ranges: &[SignalRange]) -> Vec<Artifact> {
    let summary = tabulate!(ranges, |r| {
        "signal" => r.name,
        "width" => r.format.width,
        "int_bits" => r.format.int_bits,
        "count" => r.count,
        "min" => r.min,
        "max" => r.max,
        "overflows" => r.overflows,
        "overflow_rate" => r.overflow_rate,
        "unused_top_bits" => r.unused_top_bits,
        "proposed_int_bits" => r.proposed_int_bits,
    });
    let bins =
        ranges.iter().flat_map(|r| r.histogram.iter().map(|bin| row![r.name, bin.int_bits, bin.count]));
    let texts = [summary.csv(), Table::new(["signal", "int_bits", "count"], bins).csv()];
    FILES.into_iter().zip(texts).collect()
}
