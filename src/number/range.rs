//! What values a quantisation was given.

/// Integer bits that a histogram tells apart; values beyond count at its ends.
const INT_BITS: std::ops::RangeInclusive<i32> = -32..=63;

#[derive(Debug, Clone)]
pub(crate) struct Range {
    pub min: f64,
    pub max: f64,
    pub zeros: u64,
    /// The other values, by the integer bits that they need, from the start of [`INT_BITS`].
    pub needs: Vec<u64>,
}

impl Default for Range {
    fn default() -> Self {
        Self { min: f64::INFINITY, max: f64::NEG_INFINITY, zeros: 0, needs: vec![0; INT_BITS.count()] }
    }
}

impl Range {
    pub fn add(&mut self, value: f64) {
        (self.min, self.max) = (self.min.min(value), self.max.max(value));
        if value == 0.0 {
            self.zeros += 1;
            return;
        }
        // I integer bits hold -2^(I-1), but not +2^(I-1).
        let (mantissa, exponent) = libm::frexp(value);
        let int_bits = exponent + i32::from(mantissa != -0.5);
        self.needs[(int_bits.clamp(*INT_BITS.start(), *INT_BITS.end()) - INT_BITS.start()) as usize] += 1;
    }

    pub fn merge(&mut self, other: &Self) {
        (self.min, self.max) = (self.min.min(other.min), self.max.max(other.max));
        self.zeros += other.zeros;
        self.needs.iter_mut().zip(&other.needs).for_each(|(count, more)| *count += more);
    }

    pub fn count(&self) -> u64 {
        self.zeros + self.needs.iter().sum::<u64>()
    }

    /// The bins that are not empty.
    pub fn histogram(&self) -> impl DoubleEndedIterator<Item = (i32, u64)> {
        self.needs
            .iter()
            .enumerate()
            .filter(|(_, count)| **count > 0)
            .map(|(bin, &count)| (bin as i32 + INT_BITS.start(), count))
    }

    /// The fewest integer bits that leave at most `share` of the values outside.
    pub fn int_bits_for(&self, share: f64) -> Option<i32> {
        let (allowed, mut outside) = (share * self.count() as f64, 0);
        let enough = self.histogram().rev().find(|&(_, count)| {
            outside += count;
            outside as f64 > allowed
        });
        enough.map(|(int_bits, _)| int_bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bins_follow_twos_complement() {
        let mut range = Range::default();
        [0.0, -4.0, 3.99, 4.0, -4.01, 0.25, 100.0].into_iter().for_each(|value| range.add(value));
        assert_eq!(range.histogram().collect::<Vec<_>>(), [(0, 1), (3, 2), (4, 2), (8, 1)]);
        assert_eq!([0.0, 0.15, 0.5].map(|share| range.int_bits_for(share)), [Some(8), Some(4), Some(3)]);
    }
}
