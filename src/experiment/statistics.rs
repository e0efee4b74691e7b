//! 95% confidence intervals. Errors come in bursts, so the frame is always the unit.

use std::ops::{Add, Sub};

/// The normal quantile of a two-sided 95% interval.
pub(super) const Z: f64 = 1.959_963_984_540_054;

/// A value with its 95% interval. Sums and ratios of independent estimates recover a variance for
/// each side from the intervals' ends (Newcombe; Zou and Donner), so a skewed interval stays skewed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Estimate {
    pub value: f64,
    pub interval: [f64; 2],
}

impl Estimate {
    pub fn around(value: f64, half_interval: f64) -> Self {
        Self { value, interval: [value - half_interval, value + half_interval] }
    }

    /// Of a rate seen in `trials` independent trials.
    pub fn of_rate(rate: f64, trials: f64) -> Self {
        Self { value: rate, interval: wilson(rate, trials) }
    }

    pub fn low(self) -> f64 {
        self.interval[0]
    }

    pub fn high(self) -> f64 {
        self.interval[1]
    }

    pub fn below(self) -> f64 {
        self.value - self.low()
    }

    pub fn above(self) -> f64 {
        self.high() - self.value
    }

    /// Applies a non-decreasing function.
    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Self { value: function(self.value), interval: self.interval.map(function) }
    }

    /// The ratio to a divisor whose whole interval is above zero.
    pub fn over(self, divisor: Self) -> Self {
        let high = self.highest_ratio(divisor);
        let low = -self.negated().highest_ratio(divisor);
        Self { value: self.value / divisor.value, interval: [low, high] }
    }

    /// The r at which the interval of `self` - r·`divisor` ends at zero, found by bisection.
    fn highest_ratio(self, divisor: Self) -> f64 {
        let slack = if self.high() > 0.0 { divisor.below() } else { -divisor.above() };
        let mut inside = self.value / divisor.value;
        let mut outside = self.high() / (divisor.value - slack);
        for _ in 0..60 {
            let ratio = (inside + outside) / 2.0;
            let reaches_zero = ratio * divisor.value - self.value <= libm::hypot(self.above(), ratio * slack);
            if reaches_zero {
                inside = ratio;
            } else {
                outside = ratio;
            }
        }
        outside
    }

    fn negated(self) -> Self {
        Self { value: -self.value, interval: [-self.high(), -self.low()] }
    }
}

impl Add for Estimate {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let value = self.value + other.value;
        let below = libm::hypot(self.below(), other.below());
        let above = libm::hypot(self.above(), other.above());
        Self { value, interval: [value - below, value + above] }
    }
}

impl Sub for Estimate {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(other.negated())
    }
}

/// Wilson's interval for a rate seen in `trials` independent trials.
pub(super) fn wilson(rate: f64, trials: f64) -> [f64; 2] {
    let pull = Z * Z / trials;
    let half = (pull * rate * (1.0 - rate) + pull * pull / 4.0).sqrt();
    let [low, high] = [-half, half].map(|side| (rate + pull / 2.0 + side) / (1.0 + pull));
    [if rate > 0.0 { low } else { 0.0 }, if rate < 1.0 { high } else { 1.0 }]
}

/// Wilson's interval, for the number of independent bits that would have the frames' variance.
/// If that variance is zero, each frame counts as one trial.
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
    // Student's t, to first order, because the variance is itself estimated from the frames.
    let widening = 1.0 + (Z * Z + 1.0) / (4.0 * (n - 1.0));
    wilson(rate, (rate * (1.0 - rate) / (variance * widening * widening)).clamp(n, n * bits))
}
