//! ModelSim's and Questa's `write list`: a row for each change, under names that are staggered over several lines.

use super::column::name_words;
use super::lines::Line;
use crate::error::Result;

const TIME_UNITS: [&str; 6] = ["fs", "ps", "ns", "us", "ms", "sec"];

/// With one line of names. If a clock is listed, only the row before each of its rising edges is kept.
/// Other files pass unchanged.
pub(super) fn plain_rows(lines: impl Iterator<Item = Result<Line>>) -> impl Iterator<Item = Result<Line>> {
    let mut lines = lines.peekable();
    let mut head = Vec::new();
    while head.len() < super::PROBED_LINES
        && let Some(Ok(line)) = lines.next_if(|line| line.as_ref().is_ok_and(|line| is_heading(line, &head)))
    {
        head.push(line);
    }
    let names = names(&head);
    let is_clock = |name: &String| {
        name_words(name).last().is_some_and(|word| ["clk", "aclk", "clock"].contains(&word.as_str()))
    };
    let clock = names.as_ref().and_then(|names| names.iter().position(is_clock));
    if let Some(names) = &names {
        head = vec![Line { number: head[0].number, indent: 0, text: names.join(" ") }];
    }
    let mut edges = clock.map(|column| Edges { column, settled: None, latest: None });
    let rows = lines.filter_map(move |line| match (line, &names) {
        (Ok(line), Some(_)) => {
            let row = without_strengths(line);
            match &mut edges {
                Some(edges) => edges.sample(row).map(Ok),
                None => Some(Ok(row)),
            }
        }
        (line, _) => Some(line),
    });
    head.into_iter().map(Ok).chain(rows)
}

fn is_heading(line: &Line, above: &[Line]) -> bool {
    let first = first_cell(line);
    if above.is_empty() { TIME_UNITS.contains(&first) } else { first.parse::<f64>().is_err() }
}

fn first_cell(line: &Line) -> &str {
    line.text.split_whitespace().next().unwrap_or_default()
}

/// From left to right. Each name ends above its column's last character.
fn names(head: &[Line]) -> Option<Vec<String>> {
    let mut names = Vec::new();
    for line in head {
        let mut end = line.indent;
        for piece in line.text.split(' ') {
            end += piece.len() + 1;
            names.extend((!piece.is_empty()).then(|| (end, piece.to_owned())));
        }
    }
    names.sort();
    let mut names: Vec<_> = names.into_iter().map(|(_, name)| name).collect();
    let is_list = names.get(1).is_some_and(|name| name == "delta");
    names.first_mut()?.replace_range(.., "time");
    is_list.then_some(names)
}

/// A net's value has its strength, as in `St1`.
fn without_strengths(line: Line) -> Line {
    let plain = |cell| match cell {
        "St0" | "Su0" => "0",
        "St1" | "Su1" => "1",
        "StX" | "HiZ" => "x",
        cell => cell,
    };
    Line { text: line.text.split_whitespace().map(plain).collect::<Vec<_>>().join(" "), ..line }
}

struct Edges {
    /// The clock's.
    column: usize,
    /// The last row before the time of `latest`.
    settled: Option<Line>,
    latest: Option<Line>,
}

impl Edges {
    /// If the clock rises in `row`, the last row of an earlier time.
    fn sample(&mut self, row: Line) -> Option<Line> {
        if self.latest.as_ref().is_some_and(|latest| first_cell(latest) != first_cell(&row)) {
            self.settled = self.latest.take();
        }
        let is_at = |row: &Line, level| {
            row.text.split(' ').nth(self.column).is_some_and(|cell| cell.ends_with(level))
        };
        let is_high = is_at(&row, '1');
        self.latest = Some(row);
        self.settled.take_if(|settled| is_high && is_at(settled, '0'))
    }
}
