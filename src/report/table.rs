//! Rows of text, for the terminal or for CSV, and the way numbers appear in them.

use comfy_table::CellAlignment;

use crate::experiment::Frames;
use crate::experiment::loss::{Assessment, ErrorRate};
use crate::experiment::statistics::Estimate;
use crate::experiment::verdict::Ruling;

pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new<H: ToString, R: Into<Vec<String>>>(
        header: impl IntoIterator<Item = H>,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        Self {
            header: header.into_iter().map(|name| name.to_string()).collect(),
            rows: rows.into_iter().map(R::into).collect(),
        }
    }

    /// For a terminal.
    pub fn text(&self) -> String {
        self.aligned_text(CellAlignment::Right)
    }

    /// For rows of words.
    pub fn left_aligned_text(&self) -> String {
        self.aligned_text(CellAlignment::Left)
    }

    fn aligned_text(&self, alignment: CellAlignment) -> String {
        let mut table = comfy_table::Table::new();
        table.load_style(comfy_table::presets::NOTHING).set_header(&self.header).add_rows(&self.rows);
        table.column_iter_mut().for_each(|column| column.set_cell_alignment(alignment));
        table.trim_fmt() + "\n"
    }

    pub fn csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in std::iter::once(&self.header).chain(&self.rows) {
            writer.write_record(row).expect("rows are as long as the header");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}

/// The cells of a row, from any values that can be displayed.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use row;

/// A table with a row for each item. Each column's heading stands beside its value.
macro_rules! tabulate {
    ($items:expr, |$item:pat_param| { $($heading:expr => $cell:expr,)* }) => {
        Table::new([$($heading),*], $items.into_iter().map(|$item| row![$($cell),*]))
    };
}
pub(super) use tabulate;

pub(crate) fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

/// In percent, with its interval.
pub(crate) fn rate(share: f64, ends: [f64; 2]) -> String {
    format!("{} {}", percent(share), interval(ends, |end| format!("{:.2}", 100.0 * end)))
}

pub(crate) fn per(per: Option<Estimate>) -> String {
    per.map_or("not measured".into(), |per| rate(per.value, per.interval))
}

/// Heads a column of `failure_rise`.
pub(crate) const FAILURE_RISE: &str = "misconverged\nestimates, over float";

/// Rounded down, so that the rate is never overstated.
pub(crate) fn megasamples(sample_rate: f64) -> String {
    ((sample_rate / 1e3).floor() / 1e3).to_string()
}

pub(crate) fn scientific(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.2e}") }
}

pub(crate) fn interval([low, high]: [f64; 2], show: impl Fn(f64) -> String) -> String {
    format!("[{}, {}]", show(low), show(high))
}

pub(crate) fn loss(loss_db: Option<Estimate>) -> String {
    match loss_db {
        Some(loss) => format!("{:.3} {}", loss.value, interval(loss.interval, |x| format!("{x:.3}"))),
        None => "not measurable".into(),
    }
}

/// For CSV: a value and the ends of its interval, or three empty cells.
pub(crate) fn estimate_cells(estimate: Option<Estimate>) -> Vec<String> {
    estimate.map_or(row!["", "", ""], |estimate| row![estimate.value, estimate.low(), estimate.high()])
}

pub(crate) fn ruling(ruling: Ruling) -> String {
    match ruling.frames_to_settle {
        Some(frames) => format!("unknown: needs {}", frame_count(frames)),
        None => ruling.verdict.name().into(),
    }
}

/// A sweep's assignments. Signals that take one value together are named once.
pub(crate) fn variant_name(variant: &[String]) -> String {
    let parts: Vec<_> =
        variant.iter().filter_map(|text| text.strip_prefix("formats.")?.split_once('.')).collect();
    let group = |same: &[(&str, &str)]| match same.len() {
        1..=3 => format!("{}.{}", same.iter().map(|part| part.0).collect::<Vec<_>>().join("+"), same[0].1),
        count => format!("({count} signals).{}", same[0].1),
    };
    let of_the_channel = variant.iter().filter(|text| text.starts_with("channel.")).cloned();
    of_the_channel.chain(parts.chunk_by(|a, b| a.1 == b.1).map(group)).collect::<Vec<_>>().join(" ")
}

/// For a number of frames that would settle a verdict.
pub(crate) fn frame_count(frames: u64) -> String {
    if frames < Frames::MAX { format!("about {frames} frames") } else { "10^8 frames or more".into() }
}

/// A line under a table of losses, unless they are in dB of BER.
pub(super) fn loss_note(assessment: &Assessment) -> &'static str {
    match assessment.loss_of {
        ErrorRate::Ber => "",
        ErrorRate::Per => "The losses are in dB of PER, so a lost packet counts once.\n",
    }
}
