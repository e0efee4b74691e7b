//! The lengths and the limits that follow from a config, for both arithmetics and the RTL.

use crate::config::Settings;

/// The DC blocker forgets in 2 to this power of samples. That is quick, so that a strong burst leaves no trace
/// in a weak one behind it.
pub(super) const BLOCKER_SHIFT: i32 = 5;
/// The length of the phasor that one pair of samples adds to the correlation.
pub(super) const UNIT: f64 = 15.0;
/// A peak stands so many times the correlation's RMS on noise above its floor...
const LEAST_CONTRAST: f64 = 4.5;
/// ...or else this share of a perfect correlation, since a frame of few samples could never reach that.
const MOST_THRESHOLD: f64 = 0.4;
/// The integer CFO has a rival within so many times a null bin's level, over the root of the symbols.
/// That is about two standard deviations.
const RIVAL_MARGIN: f64 = 2.2;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Sizes {
    pub fft_size: usize,
    pub prefix: usize,
    pub symbols: usize,
    pub symbol_samples: usize,
    pub frame_samples: usize,
    /// An odd number of samples. Smoothing moves the peak from the strongest path towards the paths' mean delay.
    pub smoothing: usize,
    /// By how much the correlation lags the level, so that the symbol after a frame is known at its peak.
    pub correlation_lag: usize,
    /// From a frame's first sample to its peak. It puts the paths in the middle of the estimator's span.
    pub peak_delay: usize,
    pub threshold: i64,
    pub carrier_range: usize,
    /// A score has a rival within this fraction of itself.
    pub rival_ratio: i64,
    /// The samples that earn one guess. A stream without gaps leaves a sixteenth to spare.
    pub guess_cost: usize,
    pub most_credit: usize,
}

impl Sizes {
    pub fn of(settings: &Settings) -> Self {
        let link = &settings.link;
        let (symbol_samples, frame_samples) = (link.symbol_samples(), link.frame_samples());
        let smoothing = (link.prefix / 4) | 1;
        // A level is summed over the middle of a symbol, where a timing error does not reach.
        let level_lag = symbol_samples - link.prefix / 2;
        let span = settings.receiver.delay_span.unwrap_or(0.0).min(link.prefix as f64);
        let pairs = (link.symbols * link.prefix) as f64;
        let threshold = (LEAST_CONTRAST / pairs.sqrt()).min(MOST_THRESHOLD) * pairs * UNIT * smoothing as f64;
        let nulls = (link.fft_size - link.used_subcarriers()) as f64;
        let guess_cost = frame_samples - frame_samples / 16;
        Self {
            fft_size: link.fft_size,
            prefix: link.prefix,
            symbols: link.symbols,
            symbol_samples,
            frame_samples,
            smoothing,
            correlation_lag: level_lag - smoothing / 2,
            peak_delay: frame_samples - 1 + level_lag + (span / 2.0).round() as usize,
            threshold: threshold.round() as i64,
            carrier_range: settings.carrier_range(),
            rival_ratio: (nulls * (link.symbols as f64).sqrt() / RIVAL_MARGIN).ceil().max(1.0) as i64,
            guess_cost,
            most_credit: settings.sync_guesses() * guess_cost,
        }
    }

    /// From a frame's first sample until the sample that reveals it.
    pub fn detection_delay(&self) -> usize {
        self.peak_delay + self.symbol_samples / 2
    }

    /// The samples that wait in the RTL while a receiver that just keeps up works off all of the credit.
    pub fn buffer_samples(&self) -> usize {
        /// Covers the detector's pipeline.
        const SLACK: usize = 128;
        self.detection_delay() + self.most_credit + SLACK
    }
}
