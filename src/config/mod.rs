//! The configuration: what is sent, through which channel, and how it is received.

mod effort;
mod hardware;
mod link;
mod modem;
mod overlay;
mod packets;
mod preset;
mod random;
mod sections;
mod sizes;
mod table;
mod validate;
mod warnings;

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::air::{Constellation, Framing, LinkConfig};
use crate::error::{Result, input_error, quoted};
use crate::files::pretty_json;
use crate::number::{Format, Formats, Presence, Signal};
pub(crate) use effort::Effort;
pub(crate) use hardware::HardwareConfig;
pub(crate) use link::BuiltInLink;
pub(crate) use modem::{GUESSES_IN_FLIGHT, StreamConfig};
pub(crate) use overlay::Overlay;
pub(crate) use preset::Preset;
#[cfg(test)]
pub(crate) use random::{random_gradient_settings, random_still_psk_settings};
pub(crate) use random::{random_modem_settings, random_settings};
pub(crate) use sections::{
    Arithmetic, ChannelConfig, ChannelKind, FftScaling, FloatDecoding, Gain, Init, Noise, ReceiverConfig,
    Search, Tracking,
};
pub use sizes::Sizes;
pub(crate) use validate::{MAX_CHECKED_SEGMENTS, MAX_INT_BITS, MAX_SEGMENTS, ROTATION_ODDS, within};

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

    /// The built-in link `packet-64` or `packet-256`, as `--link` gives it.
    ///
    /// ```
    /// assert_eq!(blindrx::Config::from_link("packet-64")?.sizes().packet_bytes, Some(125));
    /// # Ok::<(), blindrx::Error>(())
    /// ```
    ///
    /// # Errors
    /// For any other name.
    pub fn from_link(name: &str) -> Result<Self> {
        Settings::default().with([BuiltInLink::named(name)?.overlay()?]).map(Self)
    }

    /// A copy with `key.path=value` assignments applied together, as `--set` does.
    ///
    /// # Errors
    /// If a key or value is wrong.
    pub fn with(&self, assignments: &[&str]) -> Result<Self> {
        self.0.with([Overlay::from_assignments(assignments)?]).map(Self)
    }

    /// A copy with the formats of a preset, and its schedule if it has one, as `--preset` gives them.
    ///
    /// ```
    /// let config = blindrx::Config::default().with_preset("within-0.1db")?;
    /// assert_eq!(config.format("llr")?.width(), 6);
    /// # Ok::<(), blindrx::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `name` is one of [`Config::presets`].
    pub fn with_preset(&self, name: &str) -> Result<Self> {
        self.0.with([Preset::named(name)?.overlay()?]).map(Self)
    }

    /// The presets' names.
    pub fn presets() -> impl Iterator<Item = &'static str> {
        Preset::ALL.into_iter().map(Preset::name)
    }

    /// How large a frame is.
    ///
    /// ```
    /// let sizes = blindrx::Config::default().sizes();
    /// assert_eq!((sizes.frame_samples, sizes.payload_bits), (2640, 2558));
    /// ```
    pub fn sizes(&self) -> Sizes {
        Sizes::of(&self.0)
    }

    /// The name and format of each signal that this receiver has, in signal order.
    ///
    /// ```
    /// let config = blindrx::Config::default();
    /// let total_bits: i32 = config.formats().map(|(_, format)| format.width()).sum();
    /// assert_eq!(total_bits, 190);
    /// ```
    pub fn formats(&self) -> impl Iterator<Item = (&'static str, Format)> {
        self.0.signals().map(|signal| (signal.name(), self.0.formats[signal]))
    }

    /// The format of the signal with this name.
    pub fn format(&self, signal: &str) -> Result<Format> {
        self.formats().find(|(name, _)| *name == signal).map(|(_, format)| format).ok_or_else(|| {
            let names: Vec<_> = self.formats().map(|(name, _)| name).collect();
            input_error!("{} is not a signal of this config; use {}", quoted(signal), names.join(", "))
        })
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
    pub stream: StreamConfig,
    pub receiver: ReceiverConfig,
    pub formats: Formats,
    pub hardware: HardwareConfig,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            link: LinkConfig::default(),
            channel: ChannelConfig::default(),
            stream: StreamConfig::default(),
            receiver: ReceiverConfig::default(),
            formats: Formats::default(),
            hardware: HardwareConfig::default(),
        }
    }
}

impl Settings {
    /// The signals that this receiver has.
    pub fn signals(&self) -> impl Iterator<Item = Signal> + use<> {
        let walks = self.receiver.init == Init::Walk;
        let has_level = self.has_level();
        let has_lock = self.has_lock();
        let takes_gradient_steps = self.takes_gradient_steps();
        let is_qam = self.is_qam();
        let has_modem = self.has_modem();
        Signal::ALL.into_iter().filter(move |signal| match signal.presence() {
            Presence::Always => true,
            Presence::WithWalk => walks,
            Presence::WithLevel => has_level,
            Presence::WithLock => has_lock,
            Presence::WithGradient => takes_gradient_steps,
            Presence::WithQam => is_qam,
            Presence::WithModem => has_modem,
        })
    }

    /// It may be asked before the config is validated.
    pub fn is_qam(&self) -> bool {
        self.link.order > Constellation::MAX_PSK_ORDER
    }

    /// Whether the estimator leaves the paper's M-step, which needs a constant modulus and a still channel.
    pub fn takes_gradient_steps(&self) -> bool {
        self.is_qam() || self.receiver.tracking.is_on()
    }

    /// Whether the datapath has the block that finds the gain and σ².
    pub fn has_level(&self) -> bool {
        self.receiver.front_end == Arithmetic::Fixed
    }

    /// Whether it has the block that gives the lock verdict.
    pub fn has_lock(&self) -> bool {
        self.receiver.lock == Arithmetic::Fixed
    }

    /// Whether it has the block that checks the CRC, and so stops at the first decode that passes.
    pub fn has_packets(&self) -> bool {
        self.link.framing == Framing::Packet
    }

    /// Whether the second retry starts again.
    pub fn restarts(&self) -> bool {
        self.receiver.retries >= 2 && self.walks() >= 2
    }

    /// How many hypotheses the search on parity checks keeps for the trellis.
    pub fn candidates(&self) -> usize {
        const MOST: usize = 4;
        self.link.ambiguities().saturating_pow(self.receiver.segments as u32).min(MOST)
    }

    /// How many rotations phase selection has the demapper try.
    pub fn demapped_rotations(&self) -> usize {
        match self.receiver.search {
            Search::Trellis => self.link.ambiguities(),
            Search::Checks => self.link.ambiguities() / 2,
        }
    }

    /// Whether the lock detector needs its own decoder pass, since priors would bias the last pass's LLRs.
    pub fn has_lock_pass(&self) -> bool {
        self.has_lock() && !Constellation::new(&self.link).modulation.has_independent_bits()
    }

    /// The signal of the demodulator's output.
    pub fn demodulated(&self) -> Signal {
        if self.has_level() { Signal::Bin } else { Signal::Spectrum }
    }

    /// The estimator's taps: `receiver.taps`, or as many as the span of delays needs.
    pub fn taps(&self) -> usize {
        let Some(span) = self.receiver.delay_span else { return self.receiver.taps };
        if span == 0.0 {
            return 1;
        }
        // The band resolves this many delays. The extra taps keep a path at the span's end from leaking.
        let resolved = span * self.link.used_subcarriers() as f64 / self.link.fft_size as f64;
        let taps = (resolved + 1.5 + 1.3 * libm::log1p(resolved)).ceil() as usize;
        taps.max(3).min(self.link.used_subcarriers())
    }

    /// The number of Kalman walks. With `delay_span` there are at most two, one from each edge of the band.
    pub fn walks(&self) -> usize {
        match (self.receiver.init, self.receiver.delay_span) {
            (Init::Paper, _) => 0,
            (Init::Walk, None) => self.receiver.walks,
            (Init::Walk, Some(_)) => self.receiver.walks.min(2),
        }
    }

    /// A validated copy with other formats.
    /// The metric is resized for the LLRs, unless it was set by hand and the LLRs' format is unchanged.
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
