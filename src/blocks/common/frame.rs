//! The receiver's input.

use num_complex::Complex64;

use crate::error::{Result, refuse};

/// All that a receiver is given of one frame.
#[derive(Debug, Clone, Default)]
pub(crate) struct Received {
    /// Prefixes included.
    pub samples: Vec<Complex64>,
    /// σ², as the datapath is to believe it.
    pub noise_variance: f64,
}

impl Received {
    /// For samples from outside. Without a `noise_variance`, the front end has to estimate it.
    pub fn checked(samples: &[Complex64], noise_variance: Option<f64>, frame_samples: usize) -> Result<Self> {
        if let Some(variance) = noise_variance.filter(|variance| !(1e-50..=1e50).contains(variance)) {
            refuse!("the noise variance is {variance:?}; use 1e-50 to 1e50");
        }
        if samples.len() != frame_samples {
            refuse!("got {} samples; pass one frame of {frame_samples}", samples.len());
        }
        check_samples(samples, 0)?;
        Ok(Self { samples: samples.to_vec(), noise_variance: noise_variance.unwrap_or(0.0) })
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
