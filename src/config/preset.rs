//! Formats that `optimize` found for the default link. docs/exploring.md gives each one's command.

use super::Overlay;
use crate::error::{Result, input_error, quoted};

#[derive(Debug, Clone, Copy)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Preset {
    /// At most 0.3 dB from 6 to 12 dB.
    Compact,
    /// At most 0.1 dB from 6 to 12 dB.
    Balanced,
    /// At most 0.05 dB from 0 to 25 dB.
    Precise,
}

impl Preset {
    pub const ALL: [Self; 3] = [Self::Compact, Self::Balanced, Self::Precise];

    pub fn name(self) -> &'static str {
        match self {
            Self::Compact => "compact",
            Self::Balanced => "balanced",
            Self::Precise => "precise",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        let unknown = || {
            input_error!("there is no preset {}; use {}", quoted(name), Self::ALL.map(Self::name).join(", "))
        };
        Self::ALL.into_iter().find(|preset| preset.name() == name).ok_or_else(unknown)
    }

    pub fn overlay(self) -> Result<Overlay> {
        Overlay::from_json(match self {
            Self::Compact => include_str!("presets/compact.json"),
            Self::Balanced => include_str!("presets/balanced.json"),
            Self::Precise => include_str!("presets/precise.json"),
        })
    }
}
