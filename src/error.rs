//! The crate's one error type.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

/// Why an operation was refused or did not succeed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value, key or file is unusable. The text names it and gives the remedy.
    #[error("{}", abridged(.0))]
    Input(String),
    /// A check or a constraint was not met.
    #[error("{}", abridged(.0))]
    Check(String),
    /// The operating system refused to read or write a file.
    #[error("{}: {source}", abridged(&path.to_string_lossy()))]
    #[non_exhaustive]
    Io {
        /// The file or folder concerned.
        path: PathBuf,
        /// The operating system's reason.
        source: std::io::Error,
    },
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Prefixes a complaint about input with the place it came from.
    pub(crate) fn within(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Input(text) => Self::Input(format!("{place}: {text}")),
            other => other,
        }
    }
}

/// A message names its place first and its remedy last, so a huge value is cut from its middle.
pub(crate) fn abridged(message: &str) -> Cow<'_, str> {
    const MAX_BYTES: usize = 2000;
    const KEPT_AT_EACH_END: usize = 300;
    if message.len() <= MAX_BYTES {
        return message.into();
    }
    let head = &message[..message.floor_char_boundary(KEPT_AT_EACH_END)];
    let tail = &message[message.ceil_char_boundary(message.len() - KEPT_AT_EACH_END)..];
    format!("{head}[... {} bytes left out ...]{tail}", message.len() - head.len() - tail.len()).into()
}

/// A user's text in quotes, or just its start if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const MAX_BYTES: usize = 100;
    let shown = &text[..text.floor_char_boundary(MAX_BYTES)];
    format!("{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
}

/// Attaches the path to an I/O error.
pub(crate) trait At<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> At<T> for std::io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|source| Error::Io { path: path.to_owned(), source })
    }
}

/// Builds an [`Error::Input`] from a format string.
macro_rules! input_error {
    ($($text:tt)*) => { $crate::error::Error::Input(format!($($text)*)) };
}

/// Returns an [`Error::Input`] from the enclosing function.
macro_rules! refuse {
    ($($text:tt)*) => { return Err($crate::error::input_error!($($text)*)) };
}

pub(crate) use {input_error, refuse};
