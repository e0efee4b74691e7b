//! 95% confidence intervals. Errors come in bursts, so the frame is always the unit.

/// The normal quantile of a two-sided 95% interval.
pub(super) const Z: f64 = 1.959_963_984_540_054;

/// Wilson's interval for a rate seen in `trials` independent trials.
pub(super) fn wilson(rate: f64, trials: f64) -> [f64; 2] {
    let pull = Z * Z / trials;
    let half = (pull * rate * (1.0 - rate) + pull * pull / 4.0).sqrt();
    let [low, high] = [-half, half].map(|side| (rate + pull / 2.0 + side) / (1.0 + pull));
    [if rate > 0.0 { low } else { 0.0 }, if rate < 1.0 { high } else { 1.0 }]
}

/// Wilson's interval at the number of independent bits that would vary as much as the frames do.
/// With no variation to go by, a frame counts as a single trial.
pub(super) fn bit_error_interval(
    errors: u64,
    squared_errors: u64,
    frames: u64,
    bits_per_frame: u64,
) -> [f64; 2] {
    let (n, bits) = (frames as f64, bits_per_frame as f64);
    let rate = errors as f64 / (n * bits);
    let scatter = (u128::from(squared_errors) * u128::from(frames)).saturating_sub(u128::from(errors).pow(2));
    if scatter == 0 {
        return wilson(rate, n);
    }
    let variance = scatter as f64 / (n * n * (n - 1.0) * bits * bits);
    // Student's t, to first order, allows for a variance that few frames gave.
    let widening = 1.0 + (Z * Z + 1.0) / (4.0 * (n - 1.0));
    wilson(rate, (rate * (1.0 - rate) / (variance * widening * widening)).clamp(n, n * bits))
}
