//! The gains of the walk's Kalman filter. They depend on no data, so they are a ROM.

use num_complex::Complex64;

/// The filter's view of the error in a subcarrier's estimate, at every SNR.
pub(crate) const MEASUREMENT_VARIANCE: f64 = 0.04;

/// Each tap's at each step, for taps of this covariance that a step sees through its row.
pub(crate) fn gains(rows: &[Complex64], mut covariance: Vec<Complex64>) -> Vec<Complex64> {
    let taps = covariance.len().isqrt();
    let mut gains = Vec::with_capacity(rows.len());
    for row in rows.chunks(taps) {
        let cross: Vec<Complex64> = covariance
            .chunks(taps)
            .map(|line| line.iter().zip(row).map(|(p, f)| p * f.conj()).sum())
            .collect();
        let spread = row.iter().zip(&cross).map(|(f, c)| (f * c).re).sum::<f64>() + MEASUREMENT_VARIANCE;
        for (line, own) in covariance.chunks_mut(taps).zip(&cross) {
            line.iter_mut().zip(&cross).for_each(|(p, other)| *p -= own * other.conj() / spread);
        }
        gains.extend(cross.iter().map(|own| own / spread));
    }
    gains
}
