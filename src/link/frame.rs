//! A simulated frame: what the receiver is given, and the truth that only the experiment knows.

use num_complex::Complex64;

use crate::blocks::common::{Received, Streams};
use crate::chains::block::receiver_inputs;
use crate::chains::receiver::FrontEnd;
use crate::config::Config;
use crate::error::Result;
use crate::number::{OverflowCounts, mean_squared_error};

/// What was sent, and through which channel.
#[derive(Debug, Clone, Default)]
pub(crate) struct Truth {
    pub payload: Vec<u8>,
    pub channel: Vec<Complex64>,
    /// Before the receiver: in the bit-true transmitter and synchroniser.
    pub overflows: OverflowCounts,
    /// Whether the synchroniser made no guess with the right start and CFO.
    pub is_missed: bool,
}

impl Truth {
    /// Scales the channel, for samples that were multiplied by `gain`.
    pub fn scale(&mut self, gain: f64) {
        self.channel.iter_mut().for_each(|channel| *channel *= gain);
    }

    /// The mean squared error of a channel estimate.
    pub fn error_of(&self, estimate: &[Complex64]) -> f64 {
        mean_squared_error(estimate, &self.channel)
    }
}

/// One simulated frame as it reaches the receiver, with the truth behind it.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Frame {
    /// The received samples, cyclic prefixes included.
    pub samples: Vec<Complex64>,
    /// The payload, a bit (0 or 1) to an element.
    pub payload: Vec<u8>,
    /// The channel's true response on each used subcarrier.
    pub channel: Vec<Complex64>,
    /// σ², the variance of the complex noise in each sample.
    pub noise_variance: f64,
}

impl Frame {
    /// The words that this frame puts on the inputs of the block `receiver`: `adc`, and `inv_noise` if it has that.
    /// They are those of a vector set, so the config's gain and noise estimate apply.
    ///
    /// # Errors
    /// If this is not a frame of that config.
    pub fn input_words(&self, config: &Config) -> Result<Streams> {
        let settings = &config.0;
        let mut frame =
            Received::checked(&self.samples, Some(self.noise_variance), settings.link.frame_samples())?;
        FrontEnd::new(settings).condition(&mut frame);
        Ok(receiver_inputs(settings, &frame))
    }

    pub(super) fn new(
        Received { samples, noise_variance, .. }: Received,
        Truth { payload, channel, .. }: Truth,
    ) -> Self {
        Self { samples, payload, channel, noise_variance }
    }

    #[cfg(test)]
    pub(crate) fn received(&self) -> Received {
        Received { samples: self.samples.clone(), noise_variance: self.noise_variance, ..Received::default() }
    }
}
