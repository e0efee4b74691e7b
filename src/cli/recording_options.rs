//! Options that describe a recording.

use std::path::Path;

use super::output::warn;
use crate::config::{Settings, within};
use crate::error::{Result, refuse};
use crate::receiver::Levels;
use crate::recording::{Container, Layout, Recording};

#[derive(clap::Args)]
pub(super) struct RecordingOptions {
    /// The file's type, where its extension does not say: cf32, ci16, ci8, cu8, ci16_be, npy, csv, sigmf
    #[arg(long, value_name = "TYPE")]
    format: Option<Container>,
    /// A text file's I and Q columns, by name or by number from 1
    #[arg(long, value_name = "I,Q")]
    columns: Option<String>,
    /// The first sample of the first frame, counted from 0
    #[arg(long, value_name = "SAMPLES", default_value_t = 0)]
    offset: u64,
    /// Multiply the file's values by this instead of levelling each frame; 0.001953125 passes 12-bit ADC words through
    #[arg(long, value_name = "FACTOR")]
    gain: Option<f64>,
}

impl RecordingOptions {
    pub fn open(&self, path: &Path, settings: &Settings, snr_db: Option<f64>) -> Result<(Recording, Levels)> {
        within("--gain", self.gain.unwrap_or(1.0), 1e-12..=1e12)?;
        let columns = match self.columns.as_deref().map(|text| text.split_once(',')) {
            Some(None) => refuse!("--columns needs two columns, such as 2,3"),
            names => names.flatten().map(|(i, q)| [i, q].map(|name| name.trim().to_owned())),
        };
        let recording = Recording::open(
            path,
            &Layout { container: self.format, columns, offset: self.offset },
            settings.link.frame_samples(),
        )?;
        recording.warnings.iter().for_each(|warning| warn(warning));
        Ok((recording, Levels { gain: self.gain, snr_db }))
    }
}
