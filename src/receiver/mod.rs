//! The receiver: one schedule over a floating-point and a bit-true datapath.

pub(crate) mod bittrue;
pub(crate) mod fast;
pub(crate) mod float;
mod phase;
mod schedule;
mod trace;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::config::{Config, Settings};
use crate::error::{Result, refuse};
use crate::link::Frame;
use crate::number::{OverflowCounts, Signal};
pub use phase::Phase;
pub use schedule::Algorithm;
pub(crate) use schedule::{Schedule, Stages};
pub(crate) use trace::{Probe, Trace};

/// Which arithmetic a receiver uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Model {
    /// Double precision: the ideal.
    Float,
    /// The configured fixed-point formats: the hardware's bits.
    Fixed,
}

impl Model {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Float => "float",
            Self::Fixed => "fixed",
        }
    }
}

/// What a receiver made of one frame.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Decoded {
    /// The payload, a bit (0 or 1) to an element.
    pub bits: Vec<u8>,
    /// The final channel estimate on each subcarrier.
    pub channel: Vec<Complex64>,
    /// The outcome of phase selection, for the phase-aware algorithm.
    pub phase: Option<Phase>,
    pub(crate) overflows: OverflowCounts,
    /// The estimate's error at each checkpoint of the schedule, where the truth is known.
    pub(crate) mse: Vec<f64>,
}

impl Decoded {
    /// How many words of each signal in `formats` overflowed. All zero for the float model.
    pub fn overflows(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        Signal::ALL.map(Signal::name).into_iter().zip(self.overflows)
    }
}

/// A datapath that holds one frame at a time.
pub(crate) trait Datapath: Stages + Send {
    /// Demodulates a frame, and forgets the one before.
    fn load(&mut self, samples: &[Complex64], noise_variance: f64);
    fn channel(&self, estimate: &mut Vec<Complex64>);
    /// Fills in the bits, the phase and the overflows.
    fn report(&self, decoded: &mut Decoded);
    fn trace(&mut self) -> &mut Trace;
}

/// Decodes frames, one at a time.
#[non_exhaustive]
pub struct Receiver {
    datapath: Box<dyn Datapath>,
    schedule: Schedule,
    frame_samples: usize,
}

impl Receiver {
    /// Builds the tables of a receiver for `config`.
    pub fn new(config: &Config, model: Model, algorithm: Algorithm) -> Self {
        Self::of(&config.0, model, algorithm)
    }

    /// Decodes one aligned frame. `noise_variance` is σ², for a signal of about unit power.
    ///
    /// # Errors
    /// If `samples` is not one frame of finite values, or `noise_variance` is out of range.
    pub fn decode(&mut self, samples: &[Complex64], noise_variance: f64) -> Result<Decoded> {
        if samples.len() != self.frame_samples {
            refuse!("got {} samples; pass one frame of {}", samples.len(), self.frame_samples);
        }
        if let Some(index) = samples.iter().position(|x| x.is_nan() || x.l1_norm() > 1e50) {
            refuse!("sample {index} is {:e}; samples must be finite and below 1e50", samples[index]);
        }
        if !(1e-50..=1e50).contains(&noise_variance) {
            refuse!("the noise variance is {noise_variance}; use 1e-50 to 1e50");
        }
        let mut decoded = Decoded::default();
        self.run(samples, noise_variance, None, &mut decoded);
        Ok(decoded)
    }

    pub(crate) fn of(settings: &Settings, model: Model, algorithm: Algorithm) -> Self {
        let datapath: Box<dyn Datapath> = match model {
            Model::Float => Box::new(float::FloatDatapath::new(settings)),
            Model::Fixed => Box::new(bittrue::BitTrueDatapath::new(settings)),
        };
        let schedule = Schedule::new(&settings.receiver, algorithm);
        Self { datapath, schedule, frame_samples: settings.link.frame_samples() }
    }

    /// Decodes a simulated frame, and measures the estimate against its true channel.
    pub(crate) fn receive(&mut self, frame: &Frame, decoded: &mut Decoded) {
        self.run(&frame.samples, frame.noise_variance, Some(&frame.channel), decoded);
    }

    /// Decodes a frame, and keeps every word that passes between the blocks.
    pub(crate) fn traced(&mut self, frame: &Frame) -> (Decoded, Trace) {
        let mut decoded = Decoded::default();
        *self.datapath.trace() = Trace::recording();
        self.receive(frame, &mut decoded);
        (decoded, std::mem::take(self.datapath.trace()))
    }

    fn run(
        &mut self,
        samples: &[Complex64],
        variance: f64,
        truth: Option<&[Complex64]>,
        decoded: &mut Decoded,
    ) {
        self.datapath.load(samples, variance);
        decoded.mse.clear();
        self.schedule.run(self.datapath.as_mut(), |datapath| {
            if let Some(truth) = truth {
                datapath.channel(&mut decoded.channel);
                let errors = decoded.channel.iter().zip(truth).map(|(a, b)| (a - b).norm_sqr());
                decoded.mse.push(errors.sum::<f64>() / truth.len() as f64);
            }
        });
        self.datapath.channel(&mut decoded.channel);
        self.datapath.report(decoded);
    }
}

#[cfg(test)]
mod tests {
    mod decoder;
    mod demod;
    mod snapshots;
    mod whole;
}
