//! Reads a user's interleaver table.

use std::path::Path;

use crate::error::{Result, input_error};
use crate::files::read_text;

/// Decimal indices apart by white space, commas or semicolons, with optional brackets or quotes.
/// `#`, `%` and `//` start comments.
pub(super) fn read(path: &Path) -> Result<Vec<u32>> {
    let text = read_text(path)?.replace("\r\n", "\n");
    let mut table = Vec::new();
    for (line_index, line) in text.split(['\n', '\r']).enumerate() {
        let data = line.split(['#', '%']).next().and_then(|l| l.split("//").next()).unwrap_or("");
        let separator = |c: char| c.is_whitespace() || ",;[]\"".contains(c);
        for token in data.split(separator).filter(|token| !token.is_empty()) {
            // numpy.savetxt and MATLAB's save write integers as 7.240000e+02.
            let index = token.parse::<f64>().ok().filter(|x| f64::from(*x as u32) == *x);
            table.push(index.map(|x| x as u32).ok_or_else(|| {
                input_error!(
                    "{}:{}: {token:?} is not an index; write whole numbers from 0, and start other lines with #",
                    path.display(),
                    line_index + 1
                )
            })?);
        }
    }
    Ok(table)
}
