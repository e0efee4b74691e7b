//! The decimal number in one cell.

use num_complex::Complex64;

/// A decimal comma reads as a point: a cell that holds a comma was not split at commas.
fn tidy(cell: &str) -> std::borrow::Cow<'_, str> {
    if cell.contains([',', '\u{2212}']) {
        cell.replace(',', ".").replace('\u{2212}', "-").into()
    } else {
        cell.into()
    }
}

pub(crate) fn real(cell: &str) -> Option<f64> {
    tidy(cell).parse().ok()
}

/// MATLAB's `1+2i`, NumPy's `(1+2j)`, and the `(1,2)` of C++ and Fortran.
pub(crate) fn complex(cell: &str) -> Option<Complex64> {
    let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    if let Some((re, im)) = bracketed.and_then(|pair| pair.split_once(','))
        && let (Ok(re), Ok(im)) = (re.trim().parse(), im.trim().parse())
    {
        return Some(Complex64::new(re, im));
    }
    let cell = cell.trim_matches(['(', ')']);
    // The commas in `75,-,198i` are delimiters, not decimal points.
    let has_delimiter = || [",-", ",+", "-,", "+,"].iter().any(|stray| cell.contains(stray));
    if !cell.ends_with(['i', 'j', 'I', 'J']) || has_delimiter() {
        return None;
    }
    let text = tidy(cell).to_lowercase().replace('\t', " ").replace("+ -", "-").replace("+-", "-");
    let has_digits = text.contains(|c: char| c.is_ascii_digit()) || text.contains("nan");
    (text.is_ascii() && has_digits).then(|| text.parse().ok()).flatten()
}

/// Whether `1,234` or `1.234` could be a whole number with its thousands marked.
pub(crate) fn may_be_grouped(cell: &str) -> bool {
    let Some((before, after)) = cell.trim_start_matches('-').split_once([',', '.']) else { return false };
    (1..=3).contains(&before.len())
        && !before.starts_with('0')
        && after.len() == 3
        && after.bytes().all(|c| c.is_ascii_digit())
}
