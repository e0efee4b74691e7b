//! The configuration: what is sent, through which channel, and how it is received.

mod overlay;
mod preset;
mod sections;
mod table;
mod validate;
mod warnings;

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::air::LinkConfig;
use crate::error::Result;
use crate::files::pretty_json;
use crate::number::{Formats, Presence, Signal};
pub(crate) use overlay::Overlay;
pub(crate) use preset::Preset;
pub(crate) use sections::{ChannelConfig, ChannelKind, FloatDecoding, Gain, Init, Noise, ReceiverConfig};
pub(crate) use validate::{MAX_INT_BITS, within};

const VERSION: u32 = 1;

/// A complete, valid configuration. The default is the paper's link and receiver.
///
/// Its keys are those that `blindrx config` prints.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Config(pub(crate) Settings);

impl Config {
    /// Reads a JSON file. Missing keys take their defaults.
    ///
    /// # Errors
    /// If the file cannot be read, or a key or value is wrong.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Settings::default().with([Overlay::from_file(path.as_ref())?]).map(Self)
    }

    /// Parses JSON text. Missing keys take their defaults.
    ///
    /// # Errors
    /// If a key or value is wrong.
    pub fn from_json(text: &str) -> Result<Self> {
        Settings::default().with([Overlay::from_json(text)?]).map(Self)
    }

    /// A copy with `key.path=value` assignments applied together, as `--set` does.
    ///
    /// # Errors
    /// If a key or value is wrong.
    pub fn with(&self, assignments: &[&str]) -> Result<Self> {
        self.0.with([Overlay::from_assignments(assignments)?]).map(Self)
    }

    /// Every key and its value, in a form that [`Config::from_json`] reads.
    pub fn to_json(&self) -> String {
        pretty_json(&self.0)
    }

    /// Choices that are allowed but are likely to hurt.
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }
}

/// The contents of a [`Config`]. Outside input reaches it only through [`Settings::with`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Settings {
    pub version: u32,
    pub link: LinkConfig,
    pub channel: ChannelConfig,
    pub receiver: ReceiverConfig,
    pub formats: Formats,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            link: LinkConfig::default(),
            channel: ChannelConfig::default(),
            receiver: ReceiverConfig::default(),
            formats: Formats::default(),
        }
    }
}

impl Settings {
    /// The signals that this receiver has.
    pub fn signals(&self) -> impl Iterator<Item = Signal> + use<> {
        let walks = self.receiver.init == Init::Walk;
        Signal::ALL.into_iter().filter(move |signal| match signal.presence() {
            Presence::Always => true,
            Presence::WithWalk => walks,
        })
    }

    /// A validated copy with other formats. The metric follows the LLRs, unless it was set apart and they stay.
    pub fn with_formats(&self, formats: Formats) -> Result<Self> {
        let mut settings = Self { formats, ..self.clone() };
        if formats[Signal::Llr] != self.formats[Signal::Llr]
            || self.formats[Signal::Metric] == self.lossless_metric()
        {
            settings.formats[Signal::Metric] = settings.lossless_metric();
        }
        settings.validate().map(|()| settings)
    }
}

#[cfg(test)]
impl Settings {
    /// The defaults with whitespace-separated assignments.
    pub fn of(assignments: &str) -> Self {
        Config::default().with(&assignments.split_whitespace().collect::<Vec<_>>()).unwrap().0
    }
}
