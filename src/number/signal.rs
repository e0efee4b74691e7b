//! The named quantisations of the datapath, and their formats.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

use super::{Format, Overflow, Rounding};

/// The output that a quantisation leads to, by which `compare` groups the signals. In signal order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Dac,
    Frame,
    Adc,
    Spectrum,
    Start,
    Taps,
    Channel,
    Weight,
    Llr,
    Extrinsic,
}

/// Which receivers have a signal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence {
    Always,
    WithWalk,
    WithLevel,
    WithLock,
    /// QAM or tracking.
    WithGradient,
    WithQam,
    /// The bit-true synchroniser and transmitter.
    WithModem,
}

macro_rules! signals {
    ($($(#[$doc:meta])* $variant:ident $name:ident: <$width:literal, $int_bits:literal>, $stage:ident, $presence:ident;)*) => {
        /// A place where the datapath drops bits.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub(crate) enum Signal {
            $($(#[$doc])* $variant,)*
        }

        impl Signal {
            pub(crate) const COUNT: usize = [$(Self::$variant),*].len();
            pub(crate) const ALL: [Self; Self::COUNT] = [$(Self::$variant),*];

            pub(crate) fn name(self) -> &'static str {
                [$(stringify!($name)),*][self as usize]
            }

            pub(crate) fn stage(self) -> Stage {
                [$(Stage::$stage),*][self as usize]
            }

            pub(crate) fn presence(self) -> Presence {
                [$(Presence::$presence),*][self as usize]
            }

            fn default_format(self) -> Format {
                let (width, int_bits) = [$(($width, $int_bits)),*][self as usize];
                Format { width, int_bits, rounding: Rounding::HalfUp, overflow: Overflow::Saturate }
            }
        }

        /// A value for each signal, by name. A field that nothing reads is a warning, and so an error in CI.
        #[derive(Debug, Clone, Copy)]
        pub(crate) struct BySignal<T> {
            $(pub $name: T,)*
        }

        impl<T> BySignal<T> {
            pub fn from_fn(value: impl Fn(Signal) -> T) -> Self {
                Self { $($name: value(Signal::$variant),)* }
            }
        }
    };
}

// The one table of signals: each one's name, default format, stage, and when it is in use.
signals! {
    /// Time samples.
    Adc adc: <12, 3>, Adc, Always;
    /// The FFT's constants.
    Twiddle twiddle: <12, 2>, Spectrum, Always;
    /// The FFT's working memory.
    Fft fft: <14, 4>, Spectrum, Always;
    /// Y, the demodulator's output.
    Spectrum spectrum: <12, 3>, Spectrum, Always;
    /// 2/σ².
    InvNoise inv_noise: <16, 11>, Weight, Always;
    /// H·2/σ².
    Weight weight: <18, 13>, Weight, Always;
    /// The E-step's log ratios, which address its tables.
    Posterior posterior: <6, 4>, Taps, Always;
    /// The E-step's table outputs and soft symbols.
    Soft soft: <8, 2>, Taps, Always;
    /// The M-step's sum over the OFDM symbols, scaled by a power of two.
    Sum sum: <14, 4>, Taps, Always;
    /// The M-step's estimate before projection.
    Update update: <12, 3>, Taps, Always;
    /// The estimator's constants.
    Basis basis: <12, 2>, Taps, Always;
    /// The impulse response.
    Tap tap: <14, 2>, Taps, Always;
    /// H, the channel estimate.
    Channel channel: <14, 3>, Channel, Always;
    /// The demapper's output.
    Llr llr: <8, 6>, Llr, Always;
    /// Branch and state metrics.
    Metric metric: <10, 8>, Extrinsic, Always;
    /// The decoder's output.
    Extrinsic extrinsic: <8, 6>, Extrinsic, Always;
    /// The walk's Kalman gains.
    WalkGain walk_gain: <12, 1>, Start, WithWalk;
    /// The walk's impulse response.
    WalkTap walk_tap: <15, 2>, Start, WithWalk;
    /// The walk's H at one subcarrier.
    WalkPrediction walk_prediction: <12, 3>, Start, WithWalk;
    /// What that misses the subcarrier's own estimate by.
    WalkError walk_error: <12, 3>, Start, WithWalk;
    /// The demodulator's output before the gain.
    Bin bin: <16, 6>, Spectrum, WithLevel;
    /// Its squared magnitude.
    Power power: <18, 9>, Spectrum, WithLevel;
    /// What brings the signal to unit power.
    Gain gain: <14, 5>, Spectrum, WithLevel;
    /// The lock score as it is reported. The verdict does not depend on it.
    Score score: <16, 14>, Extrinsic, WithLock;
    /// A cell's Y·conj(s) - H·|s|², and its second term.
    Gradient gradient: <13, 4>, Taps, WithGradient;
    /// A cell's products of two words: its power, its misfit, and its pull on its symbol's phase and gain.
    Moment moment: <18, 7>, Taps, WithGradient;
    /// The ROMs of cosines and of powers of two, and the factor that derotates a symbol.
    Phasor phasor: <14, 3>, Taps, WithGradient;
    /// The two terms of a QAM point's log-likelihood: Y·conj(H)·2/σ² and |H|²·2/σ².
    Likelihood likelihood: <18, 16>, Weight, WithQam;
    /// A frame's samples without their DC offset, at about unit power.
    Centred centred: <12, 4>, Frame, WithModem;
    /// The ROM of phasors that removes the CFO.
    Oscillator oscillator: <10, 2>, Frame, WithModem;
    /// The constants of the FFT that finds the integer CFO.
    SyncTwiddle sync_twiddle: <7, 2>, Frame, WithModem;
    /// That FFT's working memory.
    SyncFft sync_fft: <10, 4>, Frame, WithModem;
    /// The constants of the transmitter's inverse FFT.
    TxTwiddle tx_twiddle: <10, 2>, Dac, WithModem;
    /// The constellation's points, and that FFT's working memory.
    TxFft tx_fft: <14, 4>, Dac, WithModem;
    /// The transmitter's samples.
    Dac dac: <12, 3>, Dac, WithModem;
}

impl Signal {
    /// Before the fixed-point front end's gain, words need room for 15 dB above and below unit power.
    /// QAM's noise estimate is a small difference of powers, and needs fine soft symbols.
    pub(crate) fn default_format_for(self, has_level: bool, is_qam: bool) -> Format {
        let format = self.default_format();
        match self {
            Self::Adc if has_level => Format { width: 16, int_bits: 6, ..format },
            Self::Fft if has_level => Format { width: 18, int_bits: 7, ..format },
            Self::Soft if is_qam => Format { width: 11, ..format },
            _ => format,
        }
    }

    /// Whether the RTL spends logic on rounding it. There is no wildcard, so that a new signal cannot be
    /// left out of the cost.
    pub(crate) fn is_rounded_in_rtl(self) -> bool {
        use Signal::*;
        match self {
            Posterior | Channel | Fft | Spectrum | Weight | Sum | Update | Tap | Llr | Extrinsic => true,
            WalkTap | WalkPrediction | WalkError | Bin | Power | Score => true,
            Gradient | Moment | Phasor | Likelihood => true,
            Centred | SyncFft | TxFft | Dac => true,
            Oscillator | SyncTwiddle | TxTwiddle => false,
            // These arrive quantised, are mostly constants, or wrap by design.
            Adc | InvNoise | Twiddle | Basis | Soft | WalkGain | Gain | Metric => false,
        }
    }

    /// Whether its width is a trade between size and loss. The metric follows the LLRs, and the score
    /// reaches no bit.
    pub(crate) fn is_free(self) -> bool {
        !matches!(self, Self::Metric | Self::Score)
    }
}

/// A format for every signal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "BTreeMap<String, FormatKeys>", into = "BTreeMap<Signal, Format>")]
pub(crate) struct Formats([Format; Signal::COUNT]);

impl Default for Formats {
    fn default() -> Self {
        Self(Signal::ALL.map(Signal::default_format))
    }
}

/// A format as a config has it. `Format` itself cannot be deserialised, which would bypass its limits.
#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
struct FormatKeys {
    width: i32,
    int_bits: i32,
    rounding: Rounding,
    overflow: Overflow,
}

/// Keyed by text, so that an error's path names the signal.
impl From<BTreeMap<String, FormatKeys>> for Formats {
    fn from(named: BTreeMap<String, FormatKeys>) -> Self {
        let format = |&FormatKeys { width, int_bits, rounding, overflow }: &FormatKeys| Format {
            width,
            int_bits,
            rounding,
            overflow,
        };
        Self(Signal::ALL.map(|s| named.get(s.name()).map_or(s.default_format(), format)))
    }
}

impl From<Formats> for BTreeMap<Signal, Format> {
    fn from(formats: Formats) -> Self {
        Signal::ALL.into_iter().zip(formats.0).collect()
    }
}

impl Index<Signal> for Formats {
    type Output = Format;

    #[inline]
    fn index(&self, signal: Signal) -> &Format {
        &self.0[signal as usize]
    }
}

impl IndexMut<Signal> for Formats {
    fn index_mut(&mut self, signal: Signal) -> &mut Format {
        &mut self.0[signal as usize]
    }
}
