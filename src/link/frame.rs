//! A simulated frame: what the receiver is given, and the truth that only the experiment knows.

use num_complex::Complex64;

use crate::receiver::Received;

/// What was sent, and through which channel.
#[derive(Debug, Clone, Default)]
pub(crate) struct Truth {
    pub payload: Vec<u8>,
    pub channel: Vec<Complex64>,
}

impl Truth {
    /// Keeps the channel true of samples that were multiplied by `gain`.
    pub fn scale(&mut self, gain: f64) {
        self.channel.iter_mut().for_each(|channel| *channel *= gain);
    }

    /// The mean squared error of a channel estimate.
    pub fn error_of(&self, estimate: &[Complex64]) -> f64 {
        let errors =
            estimate.iter().zip(&self.channel).map(|(estimate, truth)| (estimate - truth).norm_sqr());
        errors.sum::<f64>() / self.channel.len() as f64
    }
}

/// One simulated frame as it reaches the receiver, with the truth behind it.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Frame {
    /// The received samples, prefixes included.
    pub samples: Vec<Complex64>,
    /// The payload, a bit (0 or 1) to an element.
    pub payload: Vec<u8>,
    /// The channel's true response on each subcarrier.
    pub channel: Vec<Complex64>,
    /// σ², the variance of the complex noise in each sample.
    pub noise_variance: f64,
}

impl Frame {
    pub(super) fn new(
        Received { samples, noise_variance }: Received,
        Truth { payload, channel }: Truth,
    ) -> Self {
        Self { samples, payload, channel, noise_variance }
    }

    pub(crate) fn received(&self) -> Received {
        Received { samples: self.samples.clone(), noise_variance: self.noise_variance }
    }
}
