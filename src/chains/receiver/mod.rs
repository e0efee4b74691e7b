//! The receiver: one schedule over a floating-point and a bit-true datapath.

mod batch;
mod bittrue;
pub(crate) mod blocks;
mod dc_offset;
mod engine;
mod float;
mod front_end;
mod lock;
mod spurs;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::blocks::common::{Algorithm, Received, Schedule, Stages, Trace};
use crate::blocks::phase_select::decision::Phase;
use crate::config::{Config, Settings};
use crate::error::Result;
use crate::number::{OverflowCounts, Signal};
pub use batch::BatchReceiver;
pub(crate) use bittrue::BitTrueDatapath;
pub(crate) use blocks::{BcjrBlock, Core, DemodBlock, EstimatorBlock, LevelBlock, LockBlock, Symbol};
pub(crate) use dc_offset::stands_out_of_the_data;
pub(crate) use engine::{Engine, EngineChoice, Watcher};
pub(crate) use front_end::{Conditioning, Disturbances, FrontEnd, Levels, SILENCE, estimate_variance};
pub(crate) use lock::{FinalLlrs, LockJudge, THRESHOLD};
pub(crate) use spurs::{Spectrum, Spur};

/// Which arithmetic a receiver uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
    /// The final channel estimate on each used subcarrier.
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
}

impl Decoded {
    /// How many words of each signal in `formats` overflowed. All zero for the float model.
    pub fn overflows(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        Signal::ALL.map(Signal::name).into_iter().zip(self.overflows)
    }

    /// With the channel estimate back in the units of the caller's samples.
    fn before_gain(mut self, gain: f64) -> Self {
        self.channel.iter_mut().for_each(|channel| *channel /= gain);
        self
    }
}

/// A datapath that holds one frame at a time.
pub(crate) trait Datapath: Stages + Send {
    /// Demodulates a frame, and forgets the one before.
    fn load(&mut self, samples: &[Complex64], noise_variance: f64);
    fn channel(&self, estimate: &mut Vec<Complex64>);
    /// Fills in the bits, the phase and the overflows.
    fn report(&self, decoded: &mut Decoded);
    /// After `report`.
    fn final_llrs(&mut self, llrs: &mut FinalLlrs);
    fn trace(&mut self) -> &mut Trace;
}

/// Sees one frame's channel estimate.
type Watch<'a> = &'a mut dyn FnMut(&[Complex64]);

/// Decodes frames, one at a time.
#[non_exhaustive]
pub struct Receiver {
    datapath: Box<dyn Datapath>,
    schedule: Schedule,
    frame_samples: usize,
    front_end: FrontEnd,
    judge: LockJudge,
}

impl Receiver {
    /// Builds the tables of a receiver for `config`.
    pub fn new(config: &Config, model: Model, algorithm: Algorithm) -> Self {
        Self::of(&config.0, model, algorithm)
    }

    /// Decodes one aligned frame. `noise_variance` is σ², in the units of the samples. The signal must
    /// have about unit power, unless `receiver.gain` is `auto`.
    ///
    /// # Errors
    /// If `samples` is not one frame of finite values, or `noise_variance` is out of range.
    pub fn decode(&mut self, samples: &[Complex64], noise_variance: f64) -> Result<Decoded> {
        let mut frame = Received::checked(samples, Some(noise_variance), self.frame_samples)?;
        let gain = self.front_end.condition(&mut frame);
        Ok(self.deliver(&frame, gain))
    }

    /// Decodes one aligned frame at any level. Estimates its noise, and removes a DC offset and spurs.
    ///
    /// # Errors
    /// If `samples` is not one frame of finite values.
    pub fn decode_blind(&mut self, samples: &[Complex64]) -> Result<Decoded> {
        let mut frame = Received::checked(samples, None, self.frame_samples)?;
        let Conditioning { gain, .. } = self.front_end.condition_recorded(&mut frame, Levels::default());
        Ok(self.deliver(&frame, gain))
    }

    fn deliver(&mut self, frame: &Received, gain: f64) -> Decoded {
        let mut decoded = Decoded::default();
        self.receive(frame, &mut decoded, None);
        self.judge_lock(frame, &mut decoded);
        decoded.before_gain(gain)
    }

    pub(crate) fn of(settings: &Settings, model: Model, algorithm: Algorithm) -> Self {
        let datapath: Box<dyn Datapath> = match model {
            Model::Float => Box::new(float::FloatDatapath::new(settings)),
            Model::Fixed => Box::new(bittrue::BitTrueDatapath::new(settings)),
        };
        let schedule = Schedule::new(&settings.receiver, algorithm);
        Self {
            datapath,
            schedule,
            frame_samples: settings.link.frame_samples(),
            front_end: FrontEnd::new(settings),
            judge: LockJudge::new(settings, model),
        }
    }

    /// For the frame just received.
    pub(crate) fn judge_lock(&mut self, frame: &Received, decoded: &mut Decoded) {
        self.datapath.final_llrs(&mut self.judge.llrs);
        self.judge.judge(frame, decoded);
    }

    /// Decodes a frame, and keeps every word that passes between the blocks.
    pub(crate) fn traced(&mut self, frame: &Received) -> (Decoded, Trace) {
        let mut decoded = Decoded::default();
        *self.datapath.trace() = Trace::recording();
        self.receive(frame, &mut decoded, None);
        (decoded, std::mem::take(self.datapath.trace()))
    }

    /// Decodes a frame that has passed the front end. `watch` sees the estimate at each checkpoint.
    pub(crate) fn receive(&mut self, frame: &Received, decoded: &mut Decoded, mut watch: Option<Watch>) {
        self.datapath.load(&frame.samples, frame.noise_variance);
        self.schedule.run(self.datapath.as_mut(), |datapath| {
            if let Some(watch) = &mut watch {
                datapath.channel(&mut decoded.channel);
                watch(&decoded.channel);
            }
        });
        self.datapath.channel(&mut decoded.channel);
        self.datapath.report(decoded);
    }
}

#[cfg(test)]
mod tests {
    mod snapshots;
    mod whole;
}
