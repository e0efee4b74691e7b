//! What the mismatches have in common, which often names the bug.

use serde::Serialize;

use super::{Aligned, is_same};
use crate::blocks::common::{Field, Port};
use crate::vectors::word::Value;

/// The furthest slip that is looked for, in words.
const MOST_SHIFT: isize = 16;
/// A shift must explain at least this many bits, or it could be chance.
const LEAST_SHIFTED_BITS: usize = 24;

#[derive(Debug, Serialize)]
pub(crate) struct Pattern {
    /// `unknown-bits`, `shifted`, `swapped`, `saturated`, `last-place`, `negated` or `one-field`.
    pub kind: &'static str,
    pub text: String,
}

/// One field of one word that differs.
struct Wrong<'a> {
    field: &'a Field,
    expected: i64,
    actual: Value,
}

/// `first` is the place in the dump of the first mismatch.
pub(super) fn find(aligned: &Aligned, first: usize, port: &Port) -> Vec<Pattern> {
    let fields =
        aligned.pairs().flat_map(|(expected, actual)| port.fields().iter().zip(expected).zip(actual));
    let all = fields.map(|((field, &expected), &actual)| Wrong { field, expected, actual });
    let wrong: Vec<_> = all.filter(|wrong| wrong.actual != Some(wrong.expected)).collect();
    let cause = unknown_bits(&wrong)
        .or_else(|| shifted(aligned, first, port))
        .or_else(|| swapped(aligned, port))
        .or_else(|| saturated(&wrong))
        .or_else(|| last_place(&wrong))
        .or_else(|| negated(&wrong));
    cause.into_iter().chain(one_field(&wrong, port)).collect()
}

fn pattern(holds: bool, kind: &'static str, text: impl Into<String>) -> Option<Pattern> {
    holds.then(|| Pattern { kind, text: text.into() })
}

fn unknown_bits(wrong: &[Wrong]) -> Option<Pattern> {
    let text = "every wrong field has X or Z, and the rest are right: look for a register or a memory that is read before it is set";
    pattern(wrong.iter().all(|wrong| wrong.actual.is_none()), "unknown-bits", text)
}

/// From the first mismatch on, the dump is the set again, some words late or early.
fn shifted(Aligned { set, dump, offset }: &Aligned, first: usize, port: &Port) -> Option<Pattern> {
    let explains = |late: &isize| {
        // Words that were put in may be anything.
        let resumed = first + (*late).max(0) as usize;
        let expected = set.iter().skip((offset + resumed).saturating_add_signed(-late));
        let pairs = expected.zip(dump.iter().skip(resumed));
        pairs.len() * port.width() as usize >= LEAST_SHIFTED_BITS && pairs.clone().all(|(a, b)| is_same(a, b))
    };
    // A lone wrong word in a constant stretch would fit any shift.
    let stays_wrong =
        set[offset + first..].iter().zip(&dump[first..]).filter(|(a, b)| !is_same(a, b)).nth(2).is_some();
    let late = (1..=MOST_SHIFT).flat_map(|shift| [shift, -shift]).find(explains)?;
    let (side, cause) = if late > 0 { ("late", "extra") } else { ("early", "missing") };
    let count = late.abs();
    let text = format!(
        "from word {} on, the dump is shifted by {count} word(s), {side}: {count} word(s) are {cause} there",
        offset + first
    );
    pattern(stays_wrong, "shifted", text)
}

/// Whether each pair of like fields, such as re and im, has changed places.
pub(super) fn is_swapped(expected: &[i64], actual: &[Value], port: &Port) -> bool {
    let unpaired = port.fields().len() % 2;
    let pairs = port.fields().len() / 2;
    let is_pair_swapped = |pair: usize| {
        let place = unpaired + 2 * pair;
        actual[place] == Some(expected[place + 1]) && actual[place + 1] == Some(expected[place])
    };
    pairs > 0 && is_same(&expected[..unpaired], &actual[..unpaired]) && (0..pairs).all(is_pair_swapped)
}

fn swapped(aligned: &Aligned, port: &Port) -> Option<Pattern> {
    let [.., first, second] = port.fields() else { return None };
    let names = if second.name.ends_with("im") {
        "I and Q".into()
    } else {
        format!("{} and {}", first.name, second.name)
    };
    let holds = aligned.pairs().all(|(expected, actual)| is_swapped(expected, actual, port));
    pattern(
        holds,
        "swapped",
        format!(
            "{names} are swapped in every word; the first field belongs in the top bits, or in the lowest with --layout amd"
        ),
    )
}

fn saturated(wrong: &[Wrong]) -> Option<Pattern> {
    let is_at_an_end =
        |wrong: &Wrong| wrong.field.signed && wrong.expected.abs() >= *wrong.field.range().end();
    let text = "the words differ only where the model's are saturated: check the overflow mode";
    pattern(wrong.iter().all(is_at_an_end), "saturated", text)
}

fn last_place(wrong: &[Wrong]) -> Option<Pattern> {
    let is_off_by = |steps: &[i64]| {
        wrong.iter().all(|wrong| {
            wrong.field.signed
                && wrong.actual.is_some_and(|actual| steps.contains(&(actual - wrong.expected)))
        })
    };
    let ways = [(&[1][..], "too high"), (&[-1], "too low"), (&[1, -1], "either way")];
    let (_, way) = ways.into_iter().find(|(steps, _)| is_off_by(steps))?;
    pattern(true, "last-place", format!("every wrong field is one LSB off, {way}: check the rounding mode"))
}

fn negated(wrong: &[Wrong]) -> Option<Pattern> {
    // The most negative word has no negative, so it may have become anything.
    let is_negated = |wrong: &Wrong| {
        wrong.actual == Some(-wrong.expected) || wrong.expected == *wrong.field.range().start()
    };
    let holds = wrong.iter().all(|wrong| wrong.field.signed && is_negated(wrong));
    pattern(
        holds,
        "negated",
        "every wrong field has the opposite sign: check the sign convention, or look for a conjugate",
    )
}

fn one_field(wrong: &[Wrong], port: &Port) -> Option<Pattern> {
    let name = &wrong[0].field.name;
    let holds =
        port.fields().len() > 1 && wrong.len() > 3 && wrong.iter().all(|wrong| wrong.field.name == *name);
    pattern(holds, "one-field", format!("only {name} differs"))
}
