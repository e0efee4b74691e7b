//! What a reader of one type of file provides.

use num_complex::Complex64;

use super::framing::Gap;
use super::sample_type::SampleType;
use crate::error::Result;

/// Where a file says that its first frame is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Start {
    At(u64),
    /// At sample 0 or 1: the first row may be numeric column labels.
    MaybeAfterHeader,
}

/// A reader of one type of file.
pub(super) trait Samples: Send {
    /// Appends up to `count` samples; fewer only at the end, or from a pipe.
    fn read(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()>;
    /// How the file is being read, in words.
    fn describe_format(&self) -> String;
    /// At the end: runs the checks that need the whole file, and gives warnings.
    fn finish(&mut self) -> Result<Vec<String>>;

    /// Whether so many samples can be read without waiting for a pipe's writer.
    fn has_at_hand(&mut self, _count: usize) -> bool {
        true
    }

    fn stored_type(&self) -> Option<SampleType> {
        None
    }

    fn start(&self) -> Start {
        Start::At(0)
    }

    fn gaps(&self) -> &[Gap] {
        &[]
    }

    /// In Hz.
    fn sample_rate(&self) -> Option<f64> {
        None
    }

    /// How many channels are interleaved, if the file says.
    fn channels(&self) -> Option<u64> {
        None
    }
}
