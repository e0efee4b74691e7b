//! Many frames at once, on the fast engine and on every core.

use std::sync::Mutex;

use num_complex::Complex64;
use rayon::prelude::*;

use super::engine::{Engine, EngineChoice};
use super::front_end::{FrontEnd, Levels};
use super::single::Model;
use crate::accel::fixed::MAX_LANES;
use crate::blocks::common::{Algorithm, Decoded, Received};
use crate::config::{Config, Settings};
use crate::error::{Result, refuse};

/// Decodes many frames at once, with the results of a [`Receiver`](super::Receiver).
///
/// The bit-true model runs on SIMD lanes, which is some 100 times faster. The frames are shared among
/// the threads of `rayon`'s pool.
///
/// ```
/// use blindrx::{Algorithm, BatchReceiver, Config, Model, Transmitter};
///
/// let config = Config::default();
/// let mut transmitter = Transmitter::new(&config);
/// let frames = (0..20).map(|index| transmitter.frame(1, index, 25.0)).collect::<Result<Vec<_>, _>>()?;
/// let samples: Vec<_> = frames.iter().flat_map(|frame| frame.samples.clone()).collect();
///
/// let receiver = BatchReceiver::new(&config, Model::Fixed, Algorithm::PhaseAware);
/// let decoded = receiver.decode(&samples, &[frames[0].noise_variance])?;
/// assert!(decoded.iter().zip(&frames).all(|(decoded, frame)| decoded.locked && decoded.bits == frame.payload));
/// # Ok::<(), blindrx::Error>(())
/// ```
#[non_exhaustive]
pub struct BatchReceiver {
    settings: Settings,
    choice: EngineChoice,
    /// Those that no thread is using. Building one takes as long as some frames do.
    idle: Mutex<Vec<Worker>>,
}

struct Worker {
    front_end: FrontEnd,
    engine: Engine,
}

impl BatchReceiver {
    /// A receiver for `config`.
    pub fn new(config: &Config, model: Model, algorithm: Algorithm) -> Self {
        let choice = EngineChoice {
            model,
            algorithm,
            simd: Some(crate::simd::level()),
            least_variance: 0.0,
            judges_locks: true,
        };
        Self { settings: config.0.clone(), choice, idle: Mutex::default() }
    }

    /// Saves the time of the lock verdict. [`Decoded::locked`] is then always false, and the figures
    /// behind it are zero. [`Decoded::packet`] needs no verdict.
    #[must_use]
    pub fn without_lock_verdict(self) -> Self {
        Self { choice: EngineChoice { judges_locks: false, ..self.choice }, idle: Mutex::default(), ..self }
    }

    /// The first product that is too wide for the lanes, if one is. Its stage runs on the slower readable model.
    pub fn too_wide_for_lanes(&self) -> Option<String> {
        self.with_worker(|worker| worker.engine.too_wide().map(String::from))
    }

    /// Decodes aligned frames that follow each other in `samples`. `noise_variances` has one σ² for all
    /// of them, or one for each.
    ///
    /// # Errors
    /// If `samples` is not whole frames of finite values, or `noise_variances` does not fit.
    pub fn decode(&self, samples: &[Complex64], noise_variances: &[f64]) -> Result<Vec<Decoded>> {
        self.with_variances(samples, noise_variances, None)
    }

    /// The same for a reference receiver, as [`Receiver::decode_with_channel`](super::Receiver::decode_with_channel).
    /// `channels` has those of each frame in turn.
    ///
    /// # Errors
    /// As for [`BatchReceiver::decode`], or if `channels` does not fit, or the algorithm is a blind one.
    pub fn decode_with_channels(
        &self,
        samples: &[Complex64],
        noise_variances: &[f64],
        channels: &[Complex64],
    ) -> Result<Vec<Decoded>> {
        let (frames, each) = (self.count_frames(samples)?, self.settings.link.used_subcarriers());
        if channels.len() != frames * each {
            refuse!("got {} channel values for {frames} frame(s); give {each} for each", channels.len());
        }
        self.with_variances(samples, noise_variances, Some(channels))
    }

    fn with_variances(
        &self,
        samples: &[Complex64],
        noise_variances: &[f64],
        channels: Option<&[Complex64]>,
    ) -> Result<Vec<Decoded>> {
        let frames = self.count_frames(samples)?;
        match *noise_variances {
            [common] => self.run(samples, channels, |_| Some(common)),
            _ if noise_variances.len() == frames => {
                self.run(samples, channels, |frame| Some(noise_variances[frame]))
            }
            _ => refuse!(
                "got {} noise variances for {frames} frames; give one, or one for each",
                noise_variances.len()
            ),
        }
    }

    /// Decodes such frames at any level. Estimates each one's noise, and removes a DC offset and spurs.
    ///
    /// # Errors
    /// If `samples` is not whole frames of finite values.
    pub fn decode_blind(&self, samples: &[Complex64]) -> Result<Vec<Decoded>> {
        self.count_frames(samples)?;
        self.run(samples, None, |_| None)
    }

    fn count_frames(&self, samples: &[Complex64]) -> Result<usize> {
        let length = self.settings.link.frame_samples();
        if !samples.len().is_multiple_of(length) {
            refuse!("got {} samples; pass whole frames of {length}", samples.len());
        }
        Ok(samples.len() / length)
    }

    fn run(
        &self,
        samples: &[Complex64],
        channels: Option<&[Complex64]>,
        variance_of: impl Fn(usize) -> Option<f64> + Sync,
    ) -> Result<Vec<Decoded>> {
        let (length, subcarriers) =
            (self.settings.link.frame_samples(), self.settings.link.used_subcarriers());
        let decode_group = |(group, samples): (usize, &[Complex64])| {
            self.with_worker(|Worker { front_end, engine }| {
                let mut frames = Vec::new();
                let mut gains = Vec::new();
                for (index, samples) in (group * MAX_LANES..).zip(samples.chunks(length)) {
                    let variance = variance_of(index);
                    let channel = channels.map(|all| &all[index * subcarriers..][..subcarriers]);
                    let checked = Received::checked(samples, variance, length)
                        .and_then(|frame| frame.with_channel(channel, self.choice.algorithm, subcarriers));
                    let mut frame = checked.map_err(|error| error.within(format!("frame {index}")))?;
                    gains.push(match variance {
                        Some(_) => front_end.condition(&mut frame),
                        None => front_end.condition_recorded(&mut frame, Levels::default()).gain,
                    });
                    frames.push(frame);
                }
                let decoded = engine.receive(&frames, None).iter().cloned();
                Ok(decoded.zip(gains).map(|(decoded, gain)| decoded.before_gain(gain)).collect())
            })
        };
        // Not straight into one `Result`, which would name whichever bad frame a thread met first.
        let groups: Vec<Result<Vec<_>>> =
            samples.par_chunks(MAX_LANES * length).enumerate().map(decode_group).collect();
        Ok(groups.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    fn with_worker<T>(&self, work: impl FnOnce(&mut Worker) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let spare = idle().pop();
        let mut worker = spare.unwrap_or_else(|| Worker {
            front_end: FrontEnd::new(&self.settings),
            engine: Engine::new(&self.settings, self.choice),
        });
        let result = work(&mut worker);
        idle().push(worker);
        result
    }
}
