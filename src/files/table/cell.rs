//! The value in one cell.

use num_complex::Complex64;

use crate::number::sign_extend;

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

/// MATLAB's `1+2i`, and NumPy's `(1+2j)`.
pub(crate) fn complex(cell: &str) -> Option<Complex64> {
    let text = tidy(cell.trim_matches(['(', ')'])).replace("+-", "-");
    let has_digits = text.contains(|c: char| c.is_ascii_digit()) || text.to_lowercase().contains("nan");
    (text.is_ascii() && text.ends_with(['i', 'j']) && has_digits).then(|| text.parse().ok()).flatten()
}

/// A logic analyser's bus value, as two's complement of `width` bits.
pub(crate) fn bus(cell: &str, radix: u32, width: u32) -> Option<f64> {
    let digits = if radix == 16 { cell.trim_start_matches("0x") } else { cell };
    let bits = u64::from_str_radix(digits, radix).ok().filter(|bits| bits >> width == 0)?;
    Some(sign_extend(bits, width) as f64)
}

pub(crate) fn is_number(cell: &str) -> bool {
    real(cell).is_some()
        || cell.strip_prefix("0x").is_some_and(|digits| u64::from_str_radix(digits, 16).is_ok())
}

/// Whether `1,234` or `1.234` could be a whole number with its thousands marked.
pub(crate) fn may_be_grouped(cell: &str) -> bool {
    let Some((before, after)) = cell.trim_start_matches('-').split_once([',', '.']) else { return false };
    (1..=3).contains(&before.len())
        && !before.starts_with('0')
        && after.len() == 3
        && after.bytes().all(|c| c.is_ascii_digit())
}
