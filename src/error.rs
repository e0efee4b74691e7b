//! The crate's one error type.

use std::path::{Path, PathBuf};

/// Why an operation was refused or did not succeed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value, key or file is unusable. The text names it and gives the remedy.
    #[error("{0}")]
    Input(String),
    /// A check or a constraint was not met.
    #[error("{0}")]
    Check(String),
    /// The operating system refused to read or write a file.
    #[error("{}: {source}", path.display())]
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
