//! What `optimize` found for the default link. docs/exploring.md gives each one's command.

use super::Overlay;
use crate::error::{Result, input_error, quoted};

#[derive(Debug, Clone, Copy)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Preset {
    /// At most 0.1 dB of total loss from 6 to 12 dB.
    #[cfg_attr(feature = "cli", value(name = "within-0.1db"))]
    WithinOneTenth,
    /// At most 0.3 dB of total loss from 6 to 12 dB.
    #[cfg_attr(feature = "cli", value(name = "within-0.3db"))]
    WithinThreeTenths,
    /// Also sets Kalman initialisation and a short schedule. At most 0.1 dB against the full schedule, from 2 to 12 dB, on 3 Rayleigh taps too.
    #[cfg_attr(feature = "cli", value(name = "robust-0.1db"))]
    Robust,
    // The legacy presets. Only the long help of `--preset` names them.
    #[cfg_attr(feature = "cli", value(hide = true))]
    Compact,
    #[cfg_attr(feature = "cli", value(hide = true))]
    Balanced,
    #[cfg_attr(feature = "cli", value(hide = true))]
    Precise,
}

impl Preset {
    pub const ALL: [Self; 6] = [
        Self::WithinOneTenth,
        Self::WithinThreeTenths,
        Self::Compact,
        Self::Balanced,
        Self::Precise,
        Self::Robust,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::WithinOneTenth => "within-0.1db",
            Self::WithinThreeTenths => "within-0.3db",
            Self::Robust => "robust-0.1db",
            Self::Compact => "compact",
            Self::Balanced => "balanced",
            Self::Precise => "precise",
        }
    }

    /// Whether it sets more than the formats.
    #[cfg(feature = "cli")]
    pub fn sets_the_schedule(self) -> bool {
        self.overlay().is_ok_and(|overlay| overlay.section("receiver").is_some())
    }

    pub fn named(name: &str) -> Result<Self> {
        let unknown = || {
            input_error!("there is no preset {}; use {}", quoted(name), Self::ALL.map(Self::name).join(", "))
        };
        Self::ALL.into_iter().find(|preset| preset.name() == name).ok_or_else(unknown)
    }

    pub fn overlay(self) -> Result<Overlay> {
        Overlay::from_json(match self {
            Self::WithinOneTenth => include_str!("presets/within-0.1db.json"),
            Self::WithinThreeTenths => include_str!("presets/within-0.3db.json"),
            Self::Robust => include_str!("presets/robust-0.1db.json"),
            Self::Compact => include_str!("presets/compact.json"),
            Self::Balanced => include_str!("presets/balanced.json"),
            Self::Precise => include_str!("presets/precise.json"),
        })
        .map(Overlay::into_preset)
    }
}
