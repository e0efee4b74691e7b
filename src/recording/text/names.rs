//! Finds the I and Q columns by their names.

use crate::error::{Error, Result, input_error};
use crate::files::table::{Column, listed, name_words};

const I_WORDS: [&str; 6] = ["i", "re", "real", "inphase", "idata", "datai"];
const Q_WORDS: [&str; 7] = ["q", "im", "imag", "imaginary", "quadrature", "qdata", "dataq"];
/// What tells I's name from Q's, anywhere in them.
const MARKS: [(&str, &str); 4] = [("i", "q"), ("re", "im"), ("real", "imag"), ("real", "imaginary")];
/// The same, but only as whole words: `adc_r` beside `adc_i`.
const WORD_MARKS: [(&str, &str); 2] = [("r", "i"), ("r", "q")];
const MAGNITUDE_WORDS: [&str; 9] =
    ["abs", "mag", "magnitude", "amp", "ampl", "amplitude", "modulus", "envelope", "rho"];
const PHASE_WORDS: [&str; 8] = ["phi", "phase", "angle", "ang", "arg", "theta", "rad", "deg"];
const BOOKKEEPING_WORDS: [&str; 9] =
    ["time", "timestamp", "index", "idx", "buffer", "window", "trigger", "clk", "clock"];

pub(super) const REMEDY: &str = "name the I and Q columns with --columns";

/// [`REMEDY`] with an example: the first pair by name, so as not to mix two channels, or else by position.
pub(super) fn pair_remedy(signals: &[&Column]) -> String {
    let by_word = |header: usize| {
        let first =
            |known: &[&str]| signals.iter().copied().find(|column| has_word(&column.titles[header], known));
        Some([first(&I_WORDS)?, first(&Q_WORDS)?]).filter(|[i, q]| i.place != q.place)
    };
    let by_name = |header: usize| named_pairs(signals, header).first().copied().or_else(|| by_word(header));
    let [i, q] = (0..signals[0].titles.len()).find_map(by_name).unwrap_or([signals[0], signals[1]]);
    format!("{REMEDY}, such as --columns {},{}", i.place + 1, q.place + 1)
}

/// The I and Q columns among `signals`, if their names tell.
pub(super) fn i_and_q<'a>(signals: &[&'a Column]) -> Result<Option<[&'a Column; 2]>> {
    let header_count = signals.first().map_or(0, |column| column.titles.len());
    for header in 0..header_count {
        let found = match named_pairs(signals, header)[..] {
            [] => by_words(signals, header)?,
            [pair] => Some(pair),
            _ => return Err(several(signals)),
        };
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

fn several(signals: &[&Column]) -> Error {
    input_error!(
        "has several I or Q columns among {}, which looks like multi-channel data; {}",
        listed(signals.iter().copied()),
        pair_remedy(signals)
    )
}

/// Pairs whose names differ only in a mark of I and Q, so that `design_1_i/adc_q` is not taken for I.
fn named_pairs<'a>(signals: &[&'a Column], header: usize) -> Vec<[&'a Column; 2]> {
    let pairs = || signals.iter().flat_map(|&i| signals.iter().map(move |&q| [i, q]));
    let by_mark = |[i, q]: &[&Column; 2]| {
        let (i, q) = (i.titles[header].to_lowercase(), q.titles[header].to_lowercase());
        MARKS.iter().any(|(i_mark, q_mark)| {
            i.match_indices(i_mark).any(|(at, _)| [&i[..at], q_mark, &i[at + i_mark.len()..]].concat() == q)
        })
    };
    let by_word = |[i, q]: &[&Column; 2]| {
        let (i, q) = (name_words(&i.titles[header]), name_words(&q.titles[header]));
        let differences: Vec<_> =
            i.iter().zip(&q).filter(|(i, q)| i != q).map(|(i, q)| (i.as_str(), q.as_str())).collect();
        i.len() == q.len() && matches!(differences[..], [difference] if WORD_MARKS.contains(&difference))
    };
    let marked: Vec<_> = pairs().filter(by_mark).collect();
    if marked.is_empty() { pairs().filter(by_word).collect() } else { marked }
}

/// Names with no common stem, such as `In-phase` and `Quadrature (V)`.
fn by_words<'a>(signals: &[&'a Column], header: usize) -> Result<Option<[&'a Column; 2]>> {
    let matching = |known: &[&str]| -> Vec<&'a Column> {
        signals.iter().copied().filter(|column| has_word(&column.titles[header], known)).collect()
    };
    // An input port's suffix is no mark of I, unless nothing else could be I.
    let may_be_a_port =
        |column: &Column| signals.len() > 2 && column.titles[header].to_lowercase().contains("_i");
    Ok(match (&matching(&I_WORDS)[..], &matching(&Q_WORDS)[..], signals) {
        (&[i], &[q], _) if i.place != q.place && !may_be_a_port(i) => Some([i, q]),
        ([], &[q], &[first, second]) if q.place == first.place => Some([second, first]),
        ([_, _, ..], [_, ..], [_, _, _, ..]) | ([_], [_, _, ..], _) => return Err(several(signals)),
        _ => None,
    })
}

/// The magnitude and phase columns among `signals`, if their names tell.
pub(super) fn magnitude_and_phase<'a>(signals: &[&'a Column]) -> Option<[&'a Column; 2]> {
    let first = |known: &[&str]| {
        signals.iter().copied().find(|column| column.titles.iter().any(|title| has_word(title, known)))
    };
    let (magnitude, phase) = (first(&MAGNITUDE_WORDS)?, first(&PHASE_WORDS)?);
    (magnitude.place != phase.place).then_some([magnitude, phase])
}

/// A time, an index, a clock or a trigger.
pub(super) fn is_bookkeeping(column: &Column) -> bool {
    let name = column.leaf_words().join(" ");
    has_word(&name, &BOOKKEEPING_WORDS) && !has_word(&name, &I_WORDS) && !has_word(&name, &Q_WORDS)
}

/// A Vivado ILA's count of rows, which starts again in each trigger window.
pub(super) fn is_place_in_window(column: &Column) -> bool {
    column.leaf_words() == ["sample", "in", "window"]
}

fn has_word(title: &str, known: &[&str]) -> bool {
    let words = name_words(title).join(" ").replace("in phase", "inphase");
    words.split(' ').any(|word| known.contains(&word))
}
