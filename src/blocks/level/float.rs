//! The ideal of the fixed-point front end.

use num_complex::Complex64;

use super::shares::{Shares, lag};
use crate::air::{Constellation, LinkConfig};
use crate::number::mean_power;

/// A frame with less power than this is silence, and is not amplified.
pub(crate) const SILENCE: f64 = 1e-200;

/// Brings the signal to unit power. Gives the gain, and 2/σ² after it.
pub(crate) fn level(spectrum: &mut [Complex64], link: &LinkConfig) -> (f64, f64) {
    let (lag, constellation) = (lag(link), Constellation::new(link));
    let power = mean_power(spectrum);
    if power <= SILENCE {
        return (1.0, Shares::of_scatter(1.0, constellation).inv_noise());
    }
    let changes = spectrum.iter().zip(&spectrum[lag..]).map(|(a, b)| (b.norm_sqr() - a.norm_sqr()) / power);
    let scatter = changes.map(|change| change * change).sum::<f64>() / (2 * (spectrum.len() - lag)) as f64;
    let shares = Shares::of_scatter(scatter, constellation);
    let gain = (shares.signal * power).sqrt().recip();
    spectrum.iter_mut().for_each(|cell| *cell *= gain);
    (gain, shares.inv_noise())
}
