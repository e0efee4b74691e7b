//! The output of `diff`.

use std::path::Path;

use super::table::{Table, row};
use crate::vectors::diff::{Diff, FieldValues, Mismatch};
use crate::vectors::explain::{Explained, Explanation, Scope, Search};

pub(crate) fn text(diff: &Diff, dump: &Path) -> String {
    let Diff { port, set_words, dump_words, offset, mismatches, extra_words, .. } = diff;
    let compared = dump_words - extra_words;
    let mut text = match compared < *set_words {
        true if !diff.ok && diff.observed.len() > 1 => format!(
            "{port}: between two resets, the dump has words {offset} to {} of {set_words}\n",
            offset + compared - 1
        ),
        true => format!(
            "{port}: the dump is words {offset} to {} of {set_words}; the others are not checked\n",
            offset + compared - 1
        ),
        false => String::new(),
    };
    if diff.ok {
        return text + &format!("{port}: all {compared} words of the dump equal the set\n");
    }
    if let Some(place) = place_in(dump, diff.unknown_handshake_line, diff.unknown_handshake_time.as_deref()) {
        text += &format!("{place}: valid or ready is X or Z in mid-stream, so a word may be extra or lost\n");
    }
    text += &format!("{port}: {mismatches} of {compared} words differ\n");
    if *extra_words > 0 {
        text += &format!("The dump has {extra_words} word(s) past the end of the set\n");
    }
    text.extend(diff.first_mismatch.as_ref().map(|first| mismatch(first, dump)));
    text.extend(diff.patterns.iter().map(|pattern| format!("Pattern: {}\n", pattern.text)));
    text
}

fn mismatch(first: &Mismatch, dump: &Path) -> String {
    let Mismatch {
        word,
        frame,
        packet,
        index,
        coordinates,
        set_file,
        set_line,
        dump_line,
        dump_time,
        fields,
    } = first;
    let line = |field: &FieldValues| {
        let show = |integer: i64| format!("{integer} ({})", integer as f64 * field.step);
        let error = field.actual.map_or("?".into(), |actual| format!("{:+}", actual - field.expected));
        row![field.name, show(field.expected), field.actual.map_or("X".into(), show), error]
    };
    let table = Table::new(["field", "expected", "actual", "LSBs"], fields.iter().map(line));
    let coordinates: Vec<_> = coordinates.iter().map(|(name, index)| format!("{name} {index}")).collect();
    let places = [
        ("at", (!coordinates.is_empty()).then(|| coordinates.join(", "))),
        ("set", set_file.as_ref().map(|file| format!("{file}:{set_line}"))),
        ("dump", place_in(dump, *dump_line, dump_time.as_deref())),
    ];
    let places: String =
        places.into_iter().filter_map(|(label, place)| Some(format!("  {label:6}{}\n", place?))).collect();
    format!(
        "First mismatch: word {word} (frame {frame}, packet {packet}, index {index})\n{places}{}",
        table.text()
    )
}

fn place_in(dump: &Path, line: Option<u64>, time: Option<&str>) -> Option<String> {
    let place = line.map(|line| format!(":{line}")).or(time.map(|time| format!(" at {time}")))?;
    Some(format!("{}{place}", dump.display()))
}

pub(crate) fn explanation(Explained { explanations, search }: &Explained) -> String {
    let Search { obstacle, words, singles_tried, pairs_tried, pairs_left } = search;
    if let Some(obstacle) = obstacle {
        return format!("No explanation: {obstacle}\n");
    }
    let tried = match pairs_left {
        0 => format!("{singles_tried} single changes and {pairs_tried} pairs were tried"),
        _ => format!(
            "{singles_tried} single changes and {pairs_tried} pairs were tried; a longer --pair-seconds tries the other {pairs_left}"
        ),
    };
    let listed: String = explanations.iter().map(listed).collect();
    match explanations.len() {
        0 => format!("No explanation: no mode, width, tie-break or scaling reproduces the dump. {tried}\n"),
        1 if *pairs_left > 0 => format!("Explanation: this reproduces all {words} words. {tried}\n{listed}"),
        1 => format!("Explanation: this reproduces all {words} words\n{listed}"),
        count => format!(
            "Explanation: each of these {count} reproduces all {words} words. More words, a probe or a cover set may tell them apart\n{listed}"
        ),
    }
}

fn listed(Explanation { set, changes, scope }: &Explanation) -> String {
    let flag = |assignment: &str| match assignment.contains(['{', '[']) {
        true => format!("--set '{assignment}'"),
        false => format!("--set {assignment}"),
    };
    let flags =
        set.as_ref().map(|set| format!(" ({})", set.split(' ').map(flag).collect::<Vec<_>>().join(" ")));
    let scope = match scope {
        Scope::Block => "",
        Scope::Receiver => ", in a run of the whole receiver",
        Scope::Samples => ", in a run from the unquantised samples",
    };
    format!("  {}{scope}{}\n", changes.join(", and "), flags.unwrap_or_default())
}
