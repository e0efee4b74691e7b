//! Decodes one frame at a time, in either arithmetic.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::bittrue::BitTrueDatapath;
use super::datapath::Datapath;
use super::float::FloatDatapath;
use super::front_end::{Conditioning, FrontEnd, Levels};
use crate::blocks::common::{Algorithm, Decoded, Received, Schedule, Trace};
use crate::blocks::lock::detector::LockDetector;
use crate::config::{Config, Settings};
use crate::error::Result;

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

/// Sees one frame's channel estimate.
type Watch<'a> = &'a mut dyn FnMut(&[Complex64]);

/// Decodes frames, one at a time.
#[non_exhaustive]
pub struct Receiver {
    datapath: Box<dyn Datapath>,
    schedule: Schedule,
    algorithm: Algorithm,
    frame_samples: usize,
    subcarriers: usize,
    front_end: FrontEnd,
    detector: LockDetector,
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
        Ok(self.decode_at_known_noise(self.checked(samples, Some(noise_variance), None)?))
    }

    /// The same for a reference receiver. `channel` has a value for each used subcarrier: the true H for
    /// [`Algorithm::KnownChannel`], and the known symbol's Y/X for [`Algorithm::Pilots`].
    ///
    /// ```
    /// use blindrx::{Algorithm, Config, Model, Receiver, Transmitter};
    ///
    /// let config = Config::from_link("packet-64")?;
    /// let frame = Transmitter::new(&config).frame(1, 0, 12.0)?;
    /// let mut receiver = Receiver::new(&config, Model::Float, Algorithm::KnownChannel);
    /// let decoded = receiver.decode_with_channel(&frame.samples, frame.noise_variance, &frame.channel)?;
    /// assert_eq!(decoded.bits, frame.payload);
    /// # Ok::<(), blindrx::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Receiver::decode`], or if `channel` does not fit, or the algorithm is a blind one.
    pub fn decode_with_channel(
        &mut self,
        samples: &[Complex64],
        noise_variance: f64,
        channel: &[Complex64],
    ) -> Result<Decoded> {
        Ok(self.decode_at_known_noise(self.checked(samples, Some(noise_variance), Some(channel))?))
    }

    /// Decodes one aligned frame at any level. Estimates its noise, and removes a DC offset and spurs.
    ///
    /// # Errors
    /// If `samples` is not one frame of finite values.
    pub fn decode_blind(&mut self, samples: &[Complex64]) -> Result<Decoded> {
        let mut frame = self.checked(samples, None, None)?;
        let Conditioning { gain, .. } = self.front_end.condition_recorded(&mut frame, Levels::default());
        Ok(self.deliver(&frame, gain))
    }

    fn checked(
        &self,
        samples: &[Complex64],
        variance: Option<f64>,
        channel: Option<&[Complex64]>,
    ) -> Result<Received> {
        Received::checked(samples, variance, self.frame_samples)?.with_channel(
            channel,
            self.algorithm,
            self.subcarriers,
        )
    }

    fn decode_at_known_noise(&mut self, mut frame: Received) -> Decoded {
        let gain = self.front_end.condition(&mut frame);
        self.deliver(&frame, gain)
    }

    fn deliver(&mut self, frame: &Received, gain: f64) -> Decoded {
        let mut decoded = Decoded::default();
        self.receive(frame, &mut decoded, None);
        self.judge_lock(frame, &mut decoded);
        decoded.before_gain(gain)
    }

    pub(crate) fn of(settings: &Settings, model: Model, algorithm: Algorithm) -> Self {
        let datapath: Box<dyn Datapath> = match model {
            Model::Float => Box::new(FloatDatapath::new(settings, Some(crate::simd::level()))),
            Model::Fixed => Box::new(BitTrueDatapath::new(settings)),
        };
        let schedule = Schedule::new(settings, algorithm);
        Self {
            datapath,
            schedule,
            algorithm,
            frame_samples: settings.link.frame_samples(),
            subcarriers: settings.link.used_subcarriers(),
            front_end: FrontEnd::new(settings),
            detector: LockDetector::new(settings, model == Model::Fixed),
        }
    }

    /// For the frame just received.
    pub(crate) fn judge_lock(&mut self, frame: &Received, decoded: &mut Decoded) {
        self.datapath.final_llrs(&mut self.detector.llrs);
        self.detector.judge(frame, decoded);
    }

    /// Of the frame last judged: its LLRs without priors, in the code's order.
    pub(crate) fn plain_llrs(&self) -> &[f64] {
        &self.detector.llrs.plain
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
        self.datapath.load(frame);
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
