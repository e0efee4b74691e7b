//! Quantiles in constant memory.

use serde::{Deserialize, Serialize};

/// Counts non-negative values in 256 bins an octave, so a quantile is right to 0.2%.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<(u32, u32)>", into = "Vec<(u32, u32)>")]
pub(super) struct Histogram {
    first_bin: u32,
    counts: Vec<u32>,
}

/// A bin is a double's exponent and its top eight fraction bits.
const DROPPED_BITS: u32 = 44;
/// Values beyond 2^-80 to 2^80 count as those.
const BINS: std::ops::RangeInclusive<u32> = (1023 - 80) << 8..=(1023 + 80) << 8;

impl Histogram {
    pub fn add(&mut self, value: f64) {
        self.add_to_bin((value.to_bits() >> DROPPED_BITS) as u32, 1);
    }

    pub fn merge(&mut self, other: &Self) {
        other.bins().for_each(|(bin, count)| self.add_to_bin(bin, count));
    }

    fn add_to_bin(&mut self, bin: u32, count: u32) {
        let bin = bin.clamp(*BINS.start(), *BINS.end());
        if self.counts.is_empty() {
            self.first_bin = bin;
        } else if bin < self.first_bin {
            self.counts.splice(..0, std::iter::repeat_n(0, (self.first_bin - bin) as usize));
            self.first_bin = bin;
        }
        let place = (bin - self.first_bin) as usize;
        if place >= self.counts.len() {
            self.counts.resize(place + 1, 0);
        }
        self.counts[place] = self.counts[place].saturating_add(count);
    }

    pub fn quantile(&self, fraction: f64) -> f64 {
        let (rank, mut seen) = ((fraction * self.count()).ceil(), 0.0);
        let reached = self.bins().find(|&(_, count)| {
            seen += f64::from(count);
            seen >= rank
        });
        reached.map_or(f64::NAN, |(bin, _)| centre(bin))
    }

    pub fn mean(&self) -> f64 {
        self.bins().map(|(bin, count)| centre(bin) * f64::from(count)).sum::<f64>() / self.count()
    }

    fn count(&self) -> f64 {
        self.counts.iter().copied().map(f64::from).sum()
    }

    fn bins(&self) -> impl Iterator<Item = (u32, u32)> {
        (self.first_bin..).zip(self.counts.iter().copied()).filter(|&(_, count)| count > 0)
    }
}

fn centre(bin: u32) -> f64 {
    f64::from_bits((u64::from(bin) * 2 + 1) << (DROPPED_BITS - 1))
}

impl From<Vec<(u32, u32)>> for Histogram {
    fn from(bins: Vec<(u32, u32)>) -> Self {
        let mut histogram = Self::default();
        bins.into_iter().for_each(|(bin, count)| histogram.add_to_bin(bin, count));
        histogram
    }
}

impl From<Histogram> for Vec<(u32, u32)> {
    fn from(histogram: Histogram) -> Self {
        histogram.bins().collect()
    }
}
