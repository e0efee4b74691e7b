//! A dump of one port against a vector set: where it belongs, where it first differs, and how.

mod metrics;
mod pattern;
mod place;

use std::path::Path;

use serde::Serialize;
use serde_json::{Map, Value as Json};

use super::dump::Dump;
use super::word::Value;
use super::{DumpFile, DumpLayout, Reading, VectorSet};
use crate::blocks::common::{Field, Port, Words};
use crate::chains::block::BlockKind;
use crate::error::{Result, refuse};
pub(super) use metrics::is_unreached;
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
    /// The same in a waveform.
    pub unknown_handshake_time: Option<String>,
    pub first_mismatch: Option<Mismatch>,
    pub patterns: Vec<Pattern>,
    /// Each stretch between resets. The other fields describe the first that differs, if one does.
    #[serde(skip)]
    pub observed: Vec<Observed>,
}

/// The words of a dump that have a place in the set.
#[derive(Debug)]
pub(crate) struct Observed {
    pub port: Port,
    /// The set's word that they begin at.
    pub offset: usize,
    /// Each word's fields in turn.
    pub values: Vec<Value>,
    /// The set's word where they first differ.
    pub first_mismatch: Option<usize>,
    /// Whether more words followed, past the set's end.
    pub has_extra_words: bool,
}

#[derive(Debug, Serialize)]
pub(crate) struct Mismatch {
    /// Among the set's words.
    pub word: usize,
    pub frame: usize,
    pub packet: usize,
    pub index: usize,
    /// What its place means, such as its iteration and subcarrier.
    pub coordinates: Map<String, Json>,
    /// `None` for a probe that the set has no file for.
    pub set_file: Option<String>,
    pub set_line: usize,
    /// A table has lines, and a waveform has times.
    pub dump_line: Option<u64>,
    pub dump_time: Option<String>,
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
pub(crate) fn diff(
    set: &VectorSet,
    port: &str,
    path: &Path,
    layout: &DumpLayout,
    at: Option<usize>,
) -> Result<(Diff, Reading)> {
    let words = set.words(port)?;
    let port = words.port();
    if words.is_empty() {
        refuse!("the set has no words for {}; use a config in which that port is used", port.full_name());
    }
    if let Some(at) = at.filter(|&at| at >= words.len()) {
        refuse!("--at is {at}, but the set has {} words for {}", words.len(), port.full_name());
    }
    let reference = Reference { set, words: &words };
    let mut so_far: Option<Result<(usize, Diff)>> = None;
    let reading = DumpFile::open(path)?.read(port, layout, words.len(), &mut |mut dump| {
        metrics::normalise(port, &mut dump.values);
        so_far = Some(match so_far.take() {
            None => reference.place(&dump, at).map(|diff| (diff.end(), diff)),
            Some(so_far) => so_far.map(|(end, earlier)| reference.after_reset(earlier, end, &dump)),
        });
    })?;
    let (_, diff) = so_far.expect("a file without words is refused")?;
    Ok((diff, reading))
}

impl Diff {
    /// The set's word after the dump's last.
    fn end(&self) -> usize {
        self.offset + self.dump_words
    }

    /// The first of two stretches that differs, or as much of the set as they cover without a gap.
    fn followed_by(self, later: Self) -> Self {
        if self.ok && !later.ok {
            return later;
        }
        if !self.ok || later.end() < self.offset {
            return self;
        }
        let offset = self.offset.min(later.offset);
        Self { offset, dump_words: self.end().max(later.end()) - offset, ..self }
    }
}

/// The set's words for one port.
struct Reference<'a> {
    set: &'a VectorSet,
    words: &'a Words,
}

impl Reference<'_> {
    fn place(&self, dump: &Dump, at: Option<usize>) -> Result<Diff> {
        if let Some(offset) = at {
            return Ok(self.compare(dump, offset, &[]));
        }
        let offset = place::best_offset(&self.align(&dump.values, 0), self.words.port())?;
        let unreadable = dump.unreadable_words(offset);
        Ok(self.compare(dump, offset - unreadable.len(), unreadable))
    }

    /// After a reset, a bench goes on from `end`, or begins the set again. Gives the new end, and the result so far.
    fn after_reset(&self, mut earlier: Diff, end: usize, dump: &Dump) -> (usize, Diff) {
        let offsets = [end, 0].into_iter().filter(|&offset| offset < self.words.len());
        let tries = offsets.map(|offset| self.compare(dump, offset, &[]));
        let mut later =
            tries.min_by_key(|diff| diff.mismatches + diff.extra_words).expect("the set has words");
        let mut observed = std::mem::take(&mut earlier.observed);
        observed.append(&mut later.observed);
        (later.end(), Diff { observed, ..earlier.followed_by(later) })
    }

    fn align<'a>(&'a self, values: &'a [Value], offset: usize) -> Aligned<'a> {
        Aligned {
            set: self.words.rows().collect(),
            dump: values.chunks(self.words.port().fields().len()).collect(),
            offset,
        }
    }

    /// `unreadable` has the lines of words that come before the dump's, the nearest first.
    fn compare(&self, dump: &Dump, offset: usize, unreadable: &[u64]) -> Diff {
        let port = self.words.port();
        let expected = &self.words.values()[offset * port.fields().len()..];
        let unknown = std::iter::repeat_n(None, unreadable.len() * port.fields().len());
        let mut values: Vec<_> = unknown.chain(dump.values.iter().copied()).take(expected.len()).collect();
        metrics::excuse_unreached_states(port, expected, &mut values);

        let aligned = self.align(&values, offset);
        let mismatches = aligned.pairs().filter(|(expected, actual)| !is_same(expected, actual)).count();
        let first = aligned.pairs().position(|(expected, actual)| !is_same(expected, actual));
        let dump_words = unreadable.len() + dump.places.len() + dump.unkept_words;
        let extra_words = dump_words - aligned.dump.len();
        let line = |place: u64| dump.timescale.is_none().then_some(place);
        let time = |place: u64| dump.timescale.map(|scale| scale.time(place));
        let mismatch = |index: usize| {
            let place =
                *unreadable.iter().rev().chain(&dump.places).nth(index).expect("each word has a place");
            Mismatch {
                dump_line: line(place),
                dump_time: time(place),
                ..self.mismatch(offset + index, aligned.dump[index])
            }
        };
        let unknown_handshake = dump.handshakes.unknown_in_mid_stream;
        Diff {
            ok: mismatches == 0 && extra_words == 0 && unknown_handshake.is_none(),
            port: port.full_name(),
            set_words: self.words.len(),
            dump_words,
            offset,
            mismatches,
            extra_words,
            unknown_handshake_line: unknown_handshake.and_then(line),
            unknown_handshake_time: unknown_handshake.and_then(time),
            first_mismatch: first.map(mismatch),
            patterns: first.map_or(Vec::new(), |first| pattern::find(&aligned, first, port)),
            observed: vec![Observed {
                port: port.clone(),
                offset,
                values,
                first_mismatch: first.map(|index| offset + index),
                has_extra_words: extra_words > 0,
            }],
        }
    }

    fn mismatch(&self, word: usize, actual: &[Value]) -> Mismatch {
        let port = self.words.port();
        let recipe = &self.set.recipe;
        let (frame, in_frame) = recipe.frames_on(port).locate(word);
        let is_driven = recipe.driven_blocks().any(|driven| driven.block == BlockKind::owning(port));
        let has_runs = !is_driven && port.packets_per_frame() > port.packets_per_run();
        let run = has_runs.then_some(("run", (in_frame / port.run_words()) as i64));
        let coordinates = run.into_iter().chain(port.coordinates(in_frame));
        let values = port.fields().iter().zip(&self.words.values()[word * actual.len()..]).zip(actual);
        let field_values = |((field, &expected), &actual): ((&Field, _), _)| FieldValues {
            name: field.name.clone(),
            expected,
            actual,
            step: field.step(),
        };
        Mismatch {
            word,
            frame,
            packet: in_frame / port.packet_words(),
            index: word % port.packet_words(),
            coordinates: coordinates.map(|(name, index)| (name.to_owned(), index.into())).collect(),
            set_file: self.set.ports().contains(port).then(|| self.set.path(port).display().to_string()),
            set_line: word + 2,
            dump_line: None,
            dump_time: None,
            fields: values.map(field_values).collect(),
        }
    }
}
