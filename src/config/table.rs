//! Reads a user's interleaver table.

use std::path::Path;

use crate::error::{Result, input_error, quoted, refuse};
use crate::files::{MAX_CONFIG_VALUES, numbered_lines, read_text};

/// Decimal indices apart by white space, commas or semicolons, with optional brackets or quotes.
/// `#`, `%` and `//` start comments.
pub(super) fn read(path: &Path) -> Result<Vec<u32>> {
    let text = read_text(path)?;
    let mut table = Vec::new();
    for (number, line) in numbered_lines(&text) {
        let data = line.split(['#', '%']).next().and_then(|l| l.split("//").next()).unwrap_or("");
        let separator = |c: char| c.is_whitespace() || ",;[]\"".contains(c);
        for token in data.split(separator).filter(|token| !token.is_empty()) {
            // numpy.savetxt and MATLAB's save write integers as 7.240000e+02.
            let index = token.parse::<f64>().ok().filter(|x| f64::from(*x as u32) == *x);
            table.push(index.map(|x| x as u32).ok_or_else(|| {
                input_error!(
                    "{}:{number}: {} is not an index; write whole numbers from 0, and start other lines with #",
                    path.display(),
                    quoted(token)
                )
            })?);
            if table.len() > MAX_CONFIG_VALUES {
                refuse!(
                    "{}: holds over {MAX_CONFIG_VALUES} indices; write one for each coded bit of a frame",
                    path.display()
                );
            }
        }
    }
    Ok(table)
}
