//! Symbol timing and fractional CFO, from the correlation of each cyclic prefix with its copy M samples
//! later.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::buffer::Buffer;
use crate::air::LinkConfig;
use crate::number::mean_power;

/// Noise passes this at one start in e^13, which is 440000.
const THRESHOLD: f64 = 13.0;
/// A frame with few cyclic-prefix samples cannot reach that, so its threshold is this much per sample.
const THRESHOLD_A_SAMPLE: f64 = 0.2;
/// Samples are clipped at this many times the lower quartile of the power: 3% of a steady signal's.
/// The limit is at least [`LEAST_LIMIT`] times the mean power, for when most samples are silent.
const MOST_POWER: f64 = 12.0;
const LEAST_LIMIT: f64 = 1e-4;

/// N symbols in a row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Run {
    /// Where the first cyclic prefix arrives, on the channel's strongest paths.
    pub start: i64,
    /// The fractional CFO, in subcarrier spacings.
    pub carrier: f64,
    /// The standard deviation of that.
    pub carrier_error: f64,
}

impl Run {
    /// The most CFO that can be left once `carrier` is removed.
    pub fn carrier_reach(self) -> f64 {
        4.0 * self.carrier_error + 0.01
    }
}

/// A sum of products of a sample with the one M before it, and that sum's variance if they are unrelated.
#[derive(Debug, Clone, Copy, Default)]
struct Correlation {
    sum: Complex64,
    variance: f64,
}

impl Correlation {
    fn plus(self, other: Self) -> Self {
        Self { sum: self.sum + other.sum, variance: self.variance + other.variance }
    }

    /// Of a part of the terms, from two running totals.
    fn since(self, earlier: Self) -> Self {
        Self { sum: self.sum - earlier.sum, variance: self.variance - earlier.variance }
    }

    fn times(self, gain: f64) -> Self {
        Self { sum: self.sum * gain, variance: self.variance * gain * gain }
    }

    /// For noise of any level, it is exponential with a mean of 1.
    fn strength(self) -> f64 {
        if self.variance > 0.0 { self.sum.norm_sqr() / self.variance } else { 0.0 }
    }
}

pub(super) struct PrefixDetector {
    link: LinkConfig,
    samples: Vec<Complex64>,
    /// Running totals: over all samples, and over the cyclic prefixes that lie whole symbols apart.
    products: Vec<Correlation>,
    prefixes: Vec<Correlation>,
}

impl PrefixDetector {
    pub fn new(link: &LinkConfig) -> Self {
        Self { link: link.clone(), samples: Vec::new(), products: Vec::new(), prefixes: Vec::new() }
    }

    /// The strongest run that begins at one of the `starts` samples from `first` on, if it stands above noise.
    pub fn find(&mut self, buffer: &Buffer, first: i64, starts: usize) -> Option<Run> {
        let LinkConfig { fft_size, prefix, symbols, .. } = self.link;
        let (symbol, frame) = (self.link.symbol_samples(), self.link.frame_samples());
        let count = starts + frame + fft_size;
        self.samples.clear();
        buffer.read(first, count, buffer.mean(first, count), &mut self.samples);
        self.limit();
        self.correlate();

        // A tone correlates at every sample, so subtracting the mean over the symbol rejects it.
        // With a very long cyclic prefix, that would make the rest of the symbol stand out just as much.
        let share = if 2 * prefix <= fft_size { prefix as f64 / symbol as f64 } else { 0.0 };
        self.prefixes.clear();
        self.prefixes.resize(symbol, Correlation::default());
        for (time, totals) in self.products.windows(symbol + 1).enumerate() {
            let own = totals[prefix].since(totals[0]).plus(totals[symbol].since(totals[0]).times(-share));
            self.prefixes.push(self.prefixes[time].plus(own));
        }

        let mut best = (0.0, 0);
        for start in 0..starts {
            let strength = self.prefixes[start + frame].since(self.prefixes[start]).strength();
            if strength > best.0 {
                best = (strength, start);
            }
        }
        let (strength, start) = best;
        let threshold = THRESHOLD.min(THRESHOLD_A_SAMPLE * (symbols * prefix) as f64 * (1.0 - share));
        let Correlation { sum, .. } = self.prefixes[start + frame].since(self.prefixes[start]);
        (strength > threshold).then(|| Run {
            start: first + start as i64,
            carrier: libm::atan2(sum.im, sum.re) / TAU,
            carrier_error: (2.0 * strength).sqrt().recip() / TAU,
        })
    }

    /// Keeps a few large samples from outweighing the rest: the peaks of a payload that is mostly zeros,
    /// or the end of a much stronger frame.
    fn limit(&mut self) {
        // An odd step meets every place in a symbol.
        let mut powers: Vec<_> = self.samples.iter().step_by(7).map(Complex64::norm_sqr).collect();
        let quarter = powers.len() / 4;
        let limit = MOST_POWER * *powers.select_nth_unstable_by(quarter, f64::total_cmp).1;
        let limit = limit.max(LEAST_LIMIT * mean_power(&self.samples));
        for sample in &mut self.samples {
            if sample.norm_sqr() > limit {
                *sample *= (limit / sample.norm_sqr()).sqrt();
            }
        }
    }

    fn correlate(&mut self) {
        let mut total = Correlation::default();
        self.products.clear();
        self.products.push(total);
        let pairs = self.samples.iter().zip(&self.samples[self.link.fft_size..]);
        self.products.extend(pairs.map(|(early, late)| {
            let sum = late * early.conj();
            total = total.plus(Correlation { sum, variance: sum.norm_sqr() });
            total
        }));
    }
}
