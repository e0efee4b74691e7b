//! Tables of numbers in text files.

pub(crate) mod cell;
pub(crate) mod lines;
