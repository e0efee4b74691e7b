//! A dump of one port against a vector set: where it belongs, where it first differs, and how.

mod pattern;
mod place;

use serde::Serialize;

use super::word::Value;
use super::{Dump, VectorSet};
use crate::blocks::common::Words;
use crate::chains::block::BlockKind;
use crate::error::{Result, refuse};
pub(crate) use pattern::Pattern;

#[derive(Debug, Serialize)]
pub(crate) struct Diff {
    /// Whether every word of the dump is the set's, and no handshake leaves a doubt.
    pub ok: bool,
    pub port: String,
    pub set_words: usize,
    pub dump_words: usize,
    /// The set's word that the dump's first is compared with.
    pub offset: usize,
    pub mismatches: usize,
    /// Words of the dump past the set's end.
    pub extra_words: usize,
    /// The dump's first line where valid or ready is X or Z in mid-stream.
    pub unknown_handshake_line: Option<u64>,
    pub first_mismatch: Option<Mismatch>,
    pub patterns: Vec<Pattern>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Mismatch {
    /// Among the set's words.
    pub word: usize,
    pub frame: usize,
    pub packet: usize,
    pub index: usize,
    pub set_file: String,
    pub set_line: usize,
    pub dump_line: u64,
    pub fields: Vec<FieldValues>,
}

#[derive(Debug, Serialize)]
pub(crate) struct FieldValues {
    pub name: String,
    pub expected: i64,
    /// `None` for X or Z.
    pub actual: Value,
    /// The value of the LSB.
    pub step: f64,
}

/// The two lists of words, and how they line up.
struct Aligned<'a> {
    set: Vec<&'a [i64]>,
    dump: Vec<&'a [Value]>,
    offset: usize,
}

impl Aligned<'_> {
    /// Each word of the dump that has one in the set: the set's, then the dump's.
    fn pairs(&self) -> impl Iterator<Item = (&[i64], &[Value])> + Clone {
        self.set[self.offset..].iter().copied().zip(self.dump.iter().copied())
    }
}

fn is_same(expected: &[i64], actual: &[Value]) -> bool {
    expected.iter().zip(actual).all(|(&expected, &actual)| actual == Some(expected))
}

/// Without `at`, a dump that is shorter than the set is placed where it fits best.
pub(crate) fn diff(set: &VectorSet, words: &Words, dump: &Dump, at: Option<usize>) -> Result<Diff> {
    let port = words.port();
    if words.is_empty() {
        refuse!("the set has no words for {}; use a config in which that port is used", port.full_name());
    }
    if let Some(at) = at.filter(|&at| at >= words.len()) {
        refuse!("--at is {at}, but the set has {} words for {}", words.len(), port.full_name());
    }
    let unknown_word = vec![None; port.fields().len()];
    let mut aligned = Aligned {
        set: words.rows().collect(),
        dump: dump.values.chunks(port.fields().len()).collect(),
        offset: 0,
    };
    aligned.offset = at.map_or_else(|| place::best_offset(&aligned, port), Ok)?;
    let unreadable = if at.is_none() { dump.unreadable_words(aligned.offset) } else { &[] };
    let lines: Vec<_> = unreadable.iter().rev().chain(&dump.lines).copied().collect();
    aligned.offset -= unreadable.len();
    aligned.dump.splice(..0, unreadable.iter().map(|_| unknown_word.as_slice()));

    let mismatches = aligned.pairs().filter(|(expected, actual)| !is_same(expected, actual)).count();
    let first = aligned.pairs().position(|(expected, actual)| !is_same(expected, actual));
    let extra_words = (aligned.offset + aligned.dump.len()).saturating_sub(words.len());
    let describe = |place: usize| {
        let word = aligned.offset + place;
        let frame_words = words.len() / set.recipe.frames_of(BlockKind::owning(port));
        let values = port.fields().iter().zip(aligned.set[word]).zip(aligned.dump[place]);
        Mismatch {
            word,
            frame: word / frame_words,
            packet: word % frame_words / port.packet_words(),
            index: word % port.packet_words(),
            set_file: set.path(port).display().to_string(),
            set_line: word + 2,
            dump_line: lines[place],
            fields: values
                .map(|((field, &expected), &actual)| FieldValues {
                    name: field.name.clone(),
                    expected,
                    actual,
                    step: field.step(),
                })
                .collect(),
        }
    };
    Ok(Diff {
        ok: mismatches == 0 && extra_words == 0 && dump.unknown_handshake.is_none(),
        port: port.full_name(),
        set_words: words.len(),
        dump_words: aligned.dump.len(),
        offset: aligned.offset,
        mismatches,
        extra_words,
        unknown_handshake_line: dump.unknown_handshake,
        first_mismatch: first.map(describe),
        patterns: first.map_or(Vec::new(), |first| pattern::find(&aligned, first, port)),
    })
}
