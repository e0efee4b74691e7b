//! The receiver's input and output.

use num_complex::Complex64;
use serde::Serialize;

use super::motion::Motion;
use super::schedule::Algorithm;
use crate::error::{Result, refuse};
use crate::number::{OverflowCounts, Signal, Traced};

/// What a reference receiver is told of H. Empty for a blind one.
#[derive(Debug, Clone, Default)]
pub(crate) struct GivenChannel {
    pub of_subcarriers: Vec<Complex64>,
    /// Empty unless H varies over the frame.
    pub of_cells: Vec<Complex64>,
}

impl GivenChannel {
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Complex64> {
        self.of_subcarriers.iter_mut().chain(&mut self.of_cells)
    }
}

/// All that a receiver is given of one frame.
#[derive(Debug, Clone, Default)]
pub(crate) struct Received {
    /// Cyclic prefixes included.
    pub samples: Vec<Complex64>,
    /// σ², as the datapath is to believe it.
    pub noise_variance: f64,
    pub given_channel: GivenChannel,
}

impl Received {
    /// All but σ².
    pub fn scale(&mut self, gain: f64) {
        self.samples.iter_mut().chain(self.given_channel.values_mut()).for_each(|value| *value *= gain);
    }

    /// For samples from outside. Without a `noise_variance`, the front end has to estimate it.
    pub fn checked(samples: &[Complex64], noise_variance: Option<f64>, frame_samples: usize) -> Result<Self> {
        if let Some(variance) = noise_variance.filter(|variance| !(1e-50..=1e50).contains(variance)) {
            refuse!("the noise variance is {variance:?}; use 1e-50 to 1e50");
        }
        if samples.len() != frame_samples {
            refuse!("got {} samples; pass one frame of {frame_samples}", samples.len());
        }
        check_samples(samples, 0)?;
        Ok(Self {
            samples: samples.to_vec(),
            noise_variance: noise_variance.unwrap_or(0.0),
            ..Self::default()
        })
    }

    /// Adds the channel that a reference receiver needs, and that a blind one must not be given.
    pub fn with_channel(
        self,
        channel: Option<&[Complex64]>,
        algorithm: Algorithm,
        subcarriers: usize,
    ) -> Result<Self> {
        let name = algorithm.name();
        match channel {
            None if algorithm.is_blind() => Ok(self),
            None => refuse!("the receiver {name} must be given each frame's channel; pass that too"),
            Some(_) if algorithm.is_blind() => {
                refuse!("the receiver {name} estimates the channel itself; use known-channel or pilots")
            }
            Some(channel) if channel.len() != subcarriers => {
                refuse!(
                    "the channel has {} values; give one for each of the {subcarriers} used subcarriers",
                    channel.len()
                )
            }
            Some(channel) => {
                check_samples(channel, 0).map_err(|error| error.within("the channel"))?;
                let given_channel = GivenChannel { of_subcarriers: channel.to_vec(), of_cells: Vec::new() };
                Ok(Self { given_channel, ..self })
            }
        }
    }
}

/// Refuses a sample whose power would not be finite. `first` is the number of `samples[0]`.
pub(crate) fn check_samples(samples: &[Complex64], first: i64) -> Result<()> {
    if let Some(place) = samples.iter().position(|x| x.is_nan() || x.l1_norm() > 1e50) {
        let index = first + place as i64;
        refuse!("sample {index} is {:e}; samples must be finite and below 1e50", samples[place]);
    }
    Ok(())
}

/// The outcome of phase selection.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[non_exhaustive]
pub struct Phase {
    /// The estimate was multiplied by exp(-j2π·rotation/C). With several segments, the others may have been
    /// rotated further than the first. Zero when unresolved, unless `receiver.search` is `checks`.
    pub rotation: usize,
    /// Whether the best rotation beat the runner-up by `receiver.phase_threshold`.
    pub resolved: bool,
}

impl Traced for Phase {
    fn add_fields(&self, packet: &mut Vec<f64>) {
        packet.extend([self.resolved.into(), self.rotation as f64]);
    }
}

/// What a receiver made of one frame.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Decoded {
    /// The payload, a bit (0 or 1) to an element.
    pub bits: Vec<u8>,
    /// With packet framing, the packet's bytes if its CRC passes. The lock verdict then says the same.
    pub packet: Option<Vec<u8>>,
    /// How often the decoder ran. With packet framing, the first decode that passes the CRC is the last.
    pub decodes: usize,
    /// The final channel estimate on each used subcarrier. With tracking, it is that of the frame's middle, at the
    /// symbols' mean phase and gain.
    pub channel: Vec<Complex64>,
    /// The outcome of phase selection, for the phase-aware algorithm.
    pub phase: Option<Phase>,
    /// Whether the whole frame holds a codeword, by the receiver's own evidence. If not, `bits` is garbage.
    pub locked: bool,
    /// The log-likelihood ratio of a codeword to random bits, behind `locked`.
    pub lock_score: f64,
    /// The first OFDM symbol, counted from 0, that does not fit an otherwise good frame. It means no lock.
    pub misfit_symbol: Option<usize>,
    /// How many of `bits` are wrong, as the decoder's LLRs have it. To be believed only if `locked`.
    pub expected_bit_errors: f64,
    pub(crate) overflows: OverflowCounts,
    /// σ², where the estimator finds its own.
    pub(crate) noise_variance: Option<f64>,
    pub(crate) motion: Motion,
}

impl Decoded {
    /// How many words of each signal in `formats` overflowed. All zero for the float model.
    pub fn overflows(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        Signal::ALL.map(Signal::name).into_iter().zip(self.overflows.0)
    }

    /// With the channel estimate back in the units of the caller's samples.
    pub(crate) fn before_gain(mut self, gain: f64) -> Self {
        self.channel.iter_mut().chain(&mut self.motion.slope).for_each(|channel| *channel /= gain);
        self.noise_variance = self.noise_variance.map(|variance| variance / (gain * gain));
        self
    }
}

/// What a datapath hands the lock detector, each in the code's order.
#[derive(Default)]
pub(crate) struct FinalLlrs {
    /// The last decode's input.
    pub with_priors: Vec<f64>,
    /// The same without priors, so that they owe nothing to the code.
    pub plain: Vec<f64>,
}

/// Is told how far each frame's channel estimate is from the truth, at every checkpoint of the schedule.
/// Frames are named by their place in the batch.
pub(crate) trait Watcher {
    fn true_channel(&self, frame: usize) -> &[Complex64];
    fn see(&mut self, frame: usize, mean_squared_error: f64);
}
