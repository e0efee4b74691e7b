//! Decides which columns of a table hold the samples.

use super::names::{self, REMEDY, pair_remedy};
use crate::error::{Result, refuse};
use crate::files::table::{Column, Gate, Table, cell, listed};
use crate::recording::Layout;

const MIN_ROWS_FOR_A_TREND: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Choice<'a> {
    /// I and Q, or magnitude and phase.
    Pair([&'a Column; 2]),
    /// Complex numbers, or words that hold both parts.
    Single(&'a Column),
}

pub(super) fn choose<'a>(table: &'a Table, layout: &Layout) -> Result<Choice<'a>> {
    let find = |name: &String| table.find("--columns", name);
    match &layout.columns[..] {
        [] => by_evidence(table, layout),
        [name] => find(name).map(Choice::Single),
        [first, second] => {
            let pair = [find(first)?, find(second)?];
            if pair[0].place == pair[1].place {
                refuse!("--columns names the same column twice; give I's and then Q's");
            }
            Ok(Choice::Pair(pair))
        }
        _ => refuse!("--columns takes I's and Q's, such as 2,3, or one column that holds both"),
    }
}

pub(super) fn is_complex(column: &Column) -> bool {
    let cells = || column.probed.iter().take(20);
    let is_complex = |text: &String| cell::complex(text).is_some();
    // Among real numbers, `(1,5)` is a spreadsheet's -1.5.
    let has_unit = |text: &&String| text.contains(['i', 'j', 'I', 'J']);
    cells().filter(has_unit).any(is_complex)
        || (cells().any(is_complex) && !cells().any(|text| cell::real(text).is_some()))
}

fn by_evidence<'a>(table: &'a Table, layout: &Layout) -> Result<Choice<'a>> {
    match table.columns.iter().filter(|column| is_complex(column)).collect::<Vec<_>>()[..] {
        [] => (),
        [column] => return Ok(Choice::Single(column)),
        ref more => refuse!(
            "has {} complex columns, which is multi-channel data; choose one with --columns, such as --columns {}",
            more.len(),
            more[0].place + 1
        ),
    }
    let gates = Gate::named(table, &layout.valid)?;
    let mut signals: Vec<_> = table.columns.iter().filter(|column| !column.is_text).collect();
    signals
        .retain(|column| !gates.iter().any(|gate| gate.place == column.place) && !Gate::is_handshake(column));
    if signals.iter().any(|column| column.bits.is_some_and(|bits| bits > 1)) {
        signals.retain(|column| !column.is_bit_of_a_bus());
    }
    if layout.coding.polar.is_none()
        && layout.packing.is_none()
        && let Some(pair) = names::i_and_q(&signals)?
    {
        return Ok(Choice::Pair(pair));
    }
    if let Some([magnitude, phase]) = names::magnitude_and_phase(&signals) {
        if layout.coding.polar.is_none() {
            refuse!(
                "columns {magnitude} and {phase} are magnitude and phase, not I and Q; add --polar rad or --polar deg"
            );
        }
        return Ok(Choice::Pair([magnitude, phase]));
    }
    by_position(signals, layout)
}

/// The columns of values that are not a time or an index.
fn by_position<'a>(mut signals: Vec<&'a Column>, layout: &Layout) -> Result<Choice<'a>> {
    signals.retain(|column| {
        let values = column.rough_values(layout.radix);
        let rises =
            values.len() > MIN_ROWS_FOR_A_TREND && values.is_sorted() && values[0] < values[values.len() - 1];
        // A column of nothing but X is a bus that has yet to start.
        (!values.is_empty() || column.probed.is_empty()) && !rises
    });
    let wanted = if layout.packing.is_some() { 1 } else { 2 };
    if signals.len() > wanted || signals.iter().any(|column| column.bits.is_some()) {
        signals.retain(|column| !names::is_bookkeeping(column));
    }
    match signals[..] {
        [] => refuse!("has no column of samples beside a time or an index; {REMEDY}"),
        [column] => Ok(Choice::Single(column)),
        _ if wanted == 1 => refuse!(
            "the packed word may be in any of the columns {}; choose one with --columns",
            listed(signals)
        ),
        [flag, other] | [other, flag] if is_flag_beside_signal(flag, other, layout) => refuse!(
            "column {flag} holds only 0 and 1, so it is neither I nor Q; {REMEDY}, or give it as --valid"
        ),
        [first, second] => Ok(Choice::Pair(names::i_and_q(&signals)?.unwrap_or([first, second]))),
        _ => refuse!(
            "has {} columns of samples, which looks like multi-channel data: {}; {}, and any that marks the rows with --valid",
            signals.len(),
            listed(signals.iter().copied()),
            pair_remedy(&signals)
        ),
    }
}

/// A quiet input may also be only 0 or 1, but then its other part is quiet too.
fn is_flag_beside_signal(flag: &Column, other: &Column, layout: &Layout) -> bool {
    let reaches = |column: &Column, level: f64| {
        column.rough_values(layout.radix).iter().any(|value| value.abs() >= level)
    };
    flag.probed.len() > MIN_ROWS_FOR_A_TREND && flag.is_flag() && reaches(flag, 1.0) && reaches(other, 16.0)
}
