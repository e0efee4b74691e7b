//! Splits a line into cells.

use super::cell;

/// The cells of a line, less the empty ones at its end.
pub(super) fn split(line: &str, delimiter: char) -> Vec<&str> {
    let mut cells = split_fully(line, delimiter);
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// Delimiters between quotes do not count. A space as the delimiter stands for any run of white space.
pub(super) fn split_fully(line: &str, delimiter: char) -> Vec<&str> {
    let is_delimiter = |c: char| c == delimiter || (delimiter == ' ' && c.is_whitespace());
    let (mut cells, mut start, mut quoted) = (Vec::new(), 0, false);
    for (place, letter) in line.char_indices() {
        quoted ^= letter == '"';
        // A Vivado ILA shows an ASCII probe that holds a quote as three quotes.
        if is_delimiter(letter) && (!quoted || &line[start..place] == r#"""""#) {
            cells.push(trim(&line[start..place]));
            (start, quoted) = (place + letter.len_utf8(), false);
        }
    }
    cells.push(trim(&line[start..]));
    if delimiter == ' ' {
        cells.retain(|cell| !cell.is_empty());
    }
    if delimiter.is_whitespace() {
        join_spaced_complex(line, &mut cells);
    }
    cells
}

/// Takes off quotes, and a bracket whose partner is in another cell, as in `(75` and `-198)`.
fn trim(cell: &str) -> &str {
    const OPENING: [char; 3] = ['(', '[', '{'];
    const CLOSING: [char; 3] = [')', ']', '}'];
    let cell = cell.trim().trim_matches(['"', '\'']).trim();
    if cell.starts_with(OPENING) && !cell.contains(CLOSING) {
        cell.trim_start_matches(OPENING).trim()
    } else if cell.ends_with(CLOSING) && !cell.contains(OPENING) {
        cell.trim_end_matches(CLOSING).trim()
    } else {
        cell
    }
}

/// MATLAB and Octave display a complex number as `75 - 198i`, which white space cuts in three.
fn join_spaced_complex<'a>(line: &'a str, cells: &mut Vec<&'a str>) {
    let is_spaced = |parts: &[&str]| {
        ["+", "-", "\u{2212}"].contains(&parts[1])
            && cell::real(parts[0]).is_some()
            && cell::complex(parts[2]).is_some()
    };
    let offset = |part: &str| part.as_ptr().addr() - line.as_ptr().addr();
    while let Some(place) = cells.windows(3).position(is_spaced) {
        let end = offset(cells[place + 2]) + cells[place + 2].len();
        cells[place] = &line[offset(cells[place])..end];
        cells.drain(place + 1..place + 3);
    }
}
