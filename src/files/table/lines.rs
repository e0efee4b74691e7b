//! A text file's lines, in any encoding and with any line ends, less the blank ones.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use crate::error::{At, Result, refuse};
use crate::files::{is_error_value, sniff_encoding};

/// Room for a logic analyser's header, which may name thousands of bits by their whole paths.
const MAX_LINE_BYTES: usize = 1 << 20;
pub(super) const ONE_SAMPLE_A_LINE: &str =
    "save a sample a line (transpose a row vector), or give the --format of a binary file";

pub(super) struct Line {
    pub number: u64,
    /// The spaces before its text.
    pub indent: usize,
    pub text: String,
}

impl Line {
    pub fn is_comment(&self) -> bool {
        ["#", "%", "//", "```"].iter().any(|mark| self.text.starts_with(mark)) && !is_error_value(&self.text)
    }
}

pub(super) struct Lines {
    path: PathBuf,
    reader: BufReader<DecodeReaderBytes<BufReader<File>, Vec<u8>>>,
    number: u64,
    after_carriage_return: bool,
}

impl Lines {
    /// Bytes that are not text become U+FFFD, which only matters if they are in a number.
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = BufReader::new(File::open(path).at(path)?);
        let (encoding, _) = sniff_encoding(file.fill_buf().at(path)?);
        let decoder = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(file);
        Ok(Self {
            path: path.to_owned(),
            reader: BufReader::new(decoder),
            number: 0,
            after_carriage_return: false,
        })
    }

    fn read_line(&mut self) -> Result<Option<Line>> {
        let mut bytes = Vec::new();
        loop {
            let buffer = self.reader.fill_buf().at(&self.path)?;
            if std::mem::take(&mut self.after_carriage_return) && buffer.first() == Some(&b'\n') {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let (taken, at_end) = (end.unwrap_or(buffer.len()), buffer.is_empty());
            bytes.extend_from_slice(&buffer[..taken]);
            self.after_carriage_return = buffer.get(taken) == Some(&b'\r');
            self.reader.consume(taken + usize::from(end.is_some()));
            if bytes.len() > MAX_LINE_BYTES {
                refuse!("line {} is too long for one sample; {ONE_SAMPLE_A_LINE}", self.number + 1);
            }
            if at_end && bytes.is_empty() {
                return Ok(None);
            }
            if end.is_some() || at_end {
                self.number += 1;
                let text = String::from_utf8_lossy(&bytes);
                let indent = text.len() - text.trim_start_matches(' ').len();
                let text = text.trim_matches([' ', '\u{a0}', '\u{feff}', '\u{1a}']).to_owned();
                return Ok(Some(Line { number: self.number, indent, text }));
            }
        }
    }
}

impl Iterator for Lines {
    type Item = Result<Line>;

    /// A spreadsheet's empty row is a line of delimiters.
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.read_line() {
                Ok(Some(line)) if line.text.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c)) => (),
                other => return other.transpose(),
            }
        }
    }
}
