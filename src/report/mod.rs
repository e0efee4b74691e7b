//! Results as tables, CSV and plots.

mod chart;
pub(crate) mod compare;
mod constellations;
pub(crate) mod decode;
pub(crate) mod diff;
mod figures;
pub(crate) mod findings;
pub(crate) mod grade;
mod headline;
pub(crate) mod html;
pub(crate) mod optimize;
pub(crate) mod ranges;
pub(crate) mod resources;
mod search_charts;
pub(crate) mod simulate;
mod speed;
pub(crate) mod sweep;
mod sweep_chart;
pub(crate) mod table;

use serde::Serialize;

use crate::config::Settings;

/// The newest layout of result files.
pub(crate) const VERSION: u32 = 1;

/// What every result file begins with.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Document<'a, T> {
    format: String,
    version: u32,
    #[serde(flatten)]
    body: T,
    config: &'a Settings,
}

impl<'a, T> Document<'a, T> {
    pub fn new(command: &str, config: &'a Settings, body: T) -> Self {
        Self { format: format!("blindrx-{command}"), version: VERSION, body, config }
    }
}

/// A file of an output folder: its name and its text.
pub(crate) type Artifact = (&'static str, String);
