//! The keys of each section, and their defaults.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::air::{Framing, LinkConfig};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ChannelKind {
    Fixed,
    Rayleigh,
    /// Paths that fall between samples.
    Multipath,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ChannelConfig {
    pub kind: ChannelKind,
    /// Used by the fixed channel.
    pub taps: Vec<Tap>,
    /// The Rayleigh channel's taps, or the multipath channel's paths.
    pub length: usize,
    /// The multipath channel's longest delay, in samples.
    pub delay_spread: f64,
    /// The gain on both signal and noise at the receiver's input.
    pub gain_db: f64,
    /// The carrier frequency offset (CFO), in subcarrier spacings.
    pub carrier_offset: f64,
    /// In samples; positive when the frame arrives late.
    pub timing_offset: f64,
    /// Positive when the receiver's sample clock is the faster one.
    pub clock_offset_ppm: f64,
    /// The transmitter's envelope limit, above its mean power.
    pub clip_db: Option<f64>,
    /// The linewidth of Wiener phase noise, in subcarrier spacings.
    #[serde(default)]
    pub phase_noise: f64,
    /// The multipath channel's largest Doppler shift, in subcarrier spacings.
    #[serde(default)]
    pub doppler: f64,
}

impl Default for ChannelConfig {
    fn default() -> Self {
        let taps = [0.5, 0.7, 0.5].map(|re| Tap(re.into())).to_vec();
        Self {
            kind: ChannelKind::Fixed,
            taps,
            length: 3,
            delay_spread: 6.0,
            gain_db: 0.0,
            carrier_offset: 0.0,
            timing_offset: 0.0,
            clock_offset_ppm: 0.0,
            clip_db: None,
            phase_noise: 0.0,
            doppler: 0.0,
        }
    }
}

impl ChannelConfig {
    /// Whether H differs from one OFDM symbol to the next.
    pub fn varies(&self) -> bool {
        [self.carrier_offset, self.clock_offset_ppm, self.phase_noise, self.doppler] != [0.0; 4]
    }

    /// In samples.
    pub fn longest_delay(&self) -> f64 {
        match self.kind {
            ChannelKind::Fixed => (self.taps.len() - 1) as f64,
            ChannelKind::Rayleigh => (self.length - 1) as f64,
            ChannelKind::Multipath if self.length == 1 => 0.0,
            ChannelKind::Multipath => self.delay_spread,
        }
    }
}

/// Written as a number, or as `[re, im]`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "Value")]
pub(crate) struct Tap(pub Complex64);

impl TryFrom<Value> for Tap {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let tap = value.as_f64().map(Complex64::from).or(Complex64::deserialize(&value).ok());
        tap.map(Self).ok_or_else(|| format!("{value} is not a tap; write a number or [re, im]"))
    }
}

impl From<Tap> for Value {
    fn from(Tap(tap): Tap) -> Self {
        if tap.im == 0.0 { tap.re.into() } else { [tap.re, tap.im].into() }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Init {
    Paper,
    Walk,
}

/// How phase selection searches the rotations of the segments.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Search {
    /// The trellis weighs every hypothesis that a greedy search tries.
    #[default]
    Trellis,
    /// The parity checks score all hypotheses, and the trellis weighs the best few.
    Checks,
}

/// What the estimator lets change from one OFDM symbol to the next.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Tracking {
    #[default]
    None,
    /// A phase and a gain that all subcarriers share.
    Phase,
    /// Those, and H itself, along a straight line.
    Channel,
}

impl Tracking {
    pub fn is_on(self) -> bool {
        self != Self::None
    }

    pub fn has_slope(self) -> bool {
        self == Self::Channel
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Gain {
    /// The samples reach the ADC as they are.
    Fixed,
    /// Each frame's signal is brought to unit power first.
    Auto,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Noise {
    Known,
    Estimated,
}

/// How a part of the receiver that is not in the paper computes.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Arithmetic {
    /// Outside the datapath, for both models.
    #[default]
    Float,
    /// As a block of the datapath, with vectors and RTL.
    Fixed,
}

/// How the float model's demapper and decoder add probabilities.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FloatDecoding {
    MaxLog,
    LogMap,
}

/// Which FFT stages halve their outputs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(
    rename_all = "kebab-case",
    expecting = "use \"alternate\", \"every-stage\", \"none\", or a list with 0 or 1 for each stage"
)]
pub(crate) enum FftScaling {
    Alternate,
    EveryStage,
    None,
    #[serde(untagged)]
    Shifts(Vec<u8>),
}

impl FftScaling {
    /// The right shift after each stage of an FFT of `size` points.
    pub fn shifts(&self, size: usize) -> Vec<u8> {
        let stages = 0..size.ilog2() as u8;
        match self {
            Self::Alternate => stages.map(|stage| stage % 2).collect(),
            Self::EveryStage => stages.map(|_| 1).collect(),
            Self::None => stages.map(|_| 0).collect(),
            Self::Shifts(shifts) => shifts.clone(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ReceiverConfig {
    pub taps: usize,
    /// In place of `taps`: any delay from 0 to this many samples.
    pub delay_span: Option<f64>,
    pub init: Init,
    /// How many starting subcarriers Kalman initialisation tries.
    pub walks: usize,
    /// The most parts of the band that get a phase candidate of their own.
    pub segments: usize,
    #[serde(default)]
    pub search: Search,
    #[serde(default)]
    pub tracking: Tracking,
    pub gain: Gain,
    pub noise: Noise,
    /// The receiver overstates the given or estimated σ² by this much.
    pub noise_error_db: f64,
    /// Fixed: the datapath finds its own gain and σ², after the FFT.
    pub front_end: Arithmetic,
    pub lock: Arithmetic,
    /// Fixed: the whole modem is bit-true, with a synchroniser and a transmitter.
    #[serde(default)]
    pub sync: Arithmetic,
    /// The integer CFOs that the bit-true synchroniser tries, in subcarrier spacings to either side.
    #[serde(default)]
    pub carrier_range: Option<usize>,
    /// How many guesses at a frame it may make in a row. `None` is enough to try every first symbol.
    #[serde(default)]
    pub sync_guesses: Option<usize>,
    pub initial_iterations: usize,
    pub turbo_iterations: usize,
    pub em_per_turbo: usize,
    /// How often a packet that fails its CRC goes back to phase selection.
    #[serde(default)]
    pub retries: usize,
    /// The likelihood ratio by which the best phase candidate must beat the runner-up.
    pub phase_threshold: f64,
    pub fft_scaling: FftScaling,
    pub float_decoding: FloatDecoding,
}

impl ReceiverConfig {
    /// The defaults, which for packets or null subcarriers are not the paper's.
    pub fn default_for(link: &LinkConfig) -> Self {
        let mut receiver = Self::default();
        if !link.fills_every_bin() {
            receiver.delay_span = Some(0.375 * link.prefix as f64);
            receiver.init = Init::Walk;
            receiver.segments = 5;
        }
        if link.framing == Framing::Packet {
            receiver.search = Search::Checks;
            (receiver.initial_iterations, receiver.turbo_iterations, receiver.em_per_turbo) = (6, 2, 2);
            receiver.retries = 2;
        }
        receiver
    }
}

impl Default for ReceiverConfig {
    fn default() -> Self {
        Self {
            taps: 3,
            delay_span: None,
            init: Init::Paper,
            walks: 32,
            segments: 1,
            search: Search::Trellis,
            tracking: Tracking::None,
            gain: Gain::Fixed,
            noise: Noise::Known,
            noise_error_db: 0.0,
            front_end: Arithmetic::Float,
            lock: Arithmetic::Float,
            sync: Arithmetic::Float,
            carrier_range: None,
            sync_guesses: None,
            initial_iterations: 20,
            turbo_iterations: 4,
            em_per_turbo: 5,
            retries: 0,
            phase_threshold: 1000.0,
            fft_scaling: FftScaling::Alternate,
            float_decoding: FloatDecoding::MaxLog,
        }
    }
}
