//! The user's options for reading a file.

use std::path::Path;

use super::{Channel, Coding, Packing, SampleType};
use crate::error::{Result, refuse};
use crate::files::table::{Radix, Valid};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Container {
    SigMf,
    Npy,
    Npz,
    GnuRadio,
    Wav,
    Mat,
    Text,
    Raw(SampleType),
}

impl Container {
    pub(super) fn from_extension(path: &Path) -> Option<Self> {
        let is_packed_sigmf = path.with_extension("").extension().is_some_and(|inner| inner == "sigmf");
        match path.extension()?.to_str()? {
            "gz" | "xz" | "zip" if is_packed_sigmf => Some(Self::SigMf),
            extension => extension.parse().ok(),
        }
    }
}

impl std::str::FromStr for Container {
    type Err = String;

    fn from_str(name: &str) -> std::result::Result<Self, String> {
        match name.to_lowercase().as_str() {
            "sigmf" | "sigmf-meta" | "sigmf-data" => Ok(Self::SigMf),
            "npy" => Ok(Self::Npy),
            "npz" => Ok(Self::Npz),
            "wav" => Ok(Self::Wav),
            "mat" => Ok(Self::Mat),
            "csv" | "tsv" | "txt" | "text" | "hex" | "mem" => Ok(Self::Text),
            other => other
                .parse()
                .map(Self::Raw)
                .map_err(|reason| format!("{reason}; or sigmf, npy, npz, wav, mat or csv")),
        }
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Layout {
    pub container: Option<Container>,
    /// Samples before the first frame, if not as the file says.
    pub offset: Option<u64>,
    pub coding: Coding,
    pub channel: Option<Channel>,
    /// A text file's I and Q columns, or the one that holds both, by name or by number from 1.
    pub columns: Vec<String>,
    pub radix: Option<Radix>,
    pub packing: Option<Packing>,
    pub valid: Valid,
    /// A MAT file's I and Q variables, or the one that holds both; or an `.npz` file's array.
    pub variables: Vec<String>,
}

impl Layout {
    /// Refuses an option that `container` would ignore.
    pub(super) fn check_fits(&self, container: Container) -> Result<()> {
        let text_options = [
            ("--columns", !self.columns.is_empty()),
            ("--radix", self.radix.is_some()),
            ("--packing", self.packing.is_some()),
            ("--valid", !matches!(self.valid, Valid::ByName)),
        ];
        if container != Container::Text
            && let Some((option, _)) = text_options.iter().find(|(_, is_given)| *is_given)
        {
            refuse!("{option} is for text files; leave it out, or add --format csv");
        }
        if ![Container::Mat, Container::Npz].contains(&container) && !self.variables.is_empty() {
            refuse!("--variable is for MAT and .npz files; leave it out, or add --format mat");
        }
        Ok(())
    }
}
