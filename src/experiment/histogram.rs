//! Quantiles in constant memory.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Counts non-negative values in 256 bins an octave, so a quantile is right to 0.2%.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Histogram(BTreeMap<u32, u64>);

/// A bin is a double's exponent and its top eight fraction bits.
const DROPPED_BITS: u32 = 44;

impl Histogram {
    pub fn add(&mut self, value: f64) {
        *self.0.entry((value.to_bits() >> DROPPED_BITS) as u32).or_default() += 1;
    }

    pub fn quantile(&self, fraction: f64) -> f64 {
        let rank = (fraction * self.count() as f64).ceil() as u64;
        let mut seen = 0;
        let reached = self.bins().find(|&(_, count)| {
            seen += count;
            seen >= rank
        });
        reached.map_or(f64::NAN, |(centre, _)| centre)
    }

    pub fn mean(&self) -> f64 {
        self.bins().map(|(centre, count)| centre * count as f64).sum::<f64>() / self.count() as f64
    }

    fn count(&self) -> u64 {
        self.0.values().sum()
    }

    fn bins(&self) -> impl Iterator<Item = (f64, u64)> {
        let centre = |bin: u32| f64::from_bits((u64::from(bin) * 2 + 1) << (DROPPED_BITS - 1));
        self.0.iter().map(move |(&bin, &count)| (centre(bin), count))
    }
}
