//! The scores of the search on parity checks, with a choice of rotations on each lane.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::hypotheses::Metric;
use crate::air::{Constellation, ParityChecks};
use crate::blocks::phase_select::checks::{CheckSearch, walsh_hadamard};
use crate::config::MAX_CHECKED_SEGMENTS;

const LANES: usize = 16;
/// The most recent bits, which hold a whole check.
const RING: usize = ParityChecks::MAX_SPAN.next_power_of_two();
const MAX_HALF: usize = Constellation::MAX_PSK_ORDER / 2;

/// Replaces [`CheckSearch::scores`].
pub(crate) struct CheckScores<T> {
    level: Level,
    /// The clipped LLRs of each rotation below a half turn. The caller fills them in.
    pub passes: Vec<Vec<T>>,
    choices: Vec<usize>,
    /// For each coded bit, the pattern bits that flip it.
    flips: Vec<u8>,
    /// Each check's.
    bins: Vec<u8>,
    scores: Vec<T>,
}

impl<T: Metric> CheckScores<T> {
    pub fn new(level: Level, search: &CheckSearch) -> Self {
        Self {
            level,
            passes: vec![vec![T::ZERO; search.is_flipped.len()]; search.half],
            choices: Vec::new(),
            flips: Vec::new(),
            bins: vec![0; search.checks.count],
            scores: vec![T::ZERO; search.choices() * search.patterns()],
        }
    }

    /// Only those of the distinct choices are brought up to date. `segments` has each coded bit's.
    pub fn run(&mut self, search: &CheckSearch, cuts: &[usize], segments: &[u8]) -> &[T] {
        self.choices.clear();
        self.choices.extend(search.distinct_choices(cuts));
        dispatch!(self.level, simd => {
            self.find_bins(search, segments);
            for first in (0..self.choices.len()).step_by(LANES) {
                match search.half {
                    1 => self.score::<_, 1>(simd, search, segments, first),
                    2 => self.score::<_, 2>(simd, search, segments, first),
                    _ => self.score::<_, MAX_HALF>(simd, search, segments, first),
                }
            }
        });
        &self.scores
    }

    #[inline(always)]
    fn find_bins(&mut self, search: &CheckSearch, segments: &[u8]) {
        let flips = |(&segment, &is_flipped): (&u8, &bool)| {
            u8::from(is_flipped) * search.pattern_bits(segment.into()) as u8
        };
        self.flips.clear();
        self.flips.extend(segments.iter().zip(&search.is_flipped).map(flips));

        // A check at every place costs less than one that strides, since it vectorises.
        let ParityChecks { bits, period, count } = &search.checks;
        self.bins.clear();
        self.bins.resize(count * period, 0);
        for &bit in bits {
            let flips = self.flips.get(bit..).unwrap_or_default();
            self.bins.iter_mut().zip(flips).for_each(|(bin, flip)| *bin ^= flip);
        }
    }

    /// The choices from `first` on, as many as there are lanes.
    #[inline(always)]
    fn score<S: Simd, const HALF: usize>(
        &mut self,
        simd: S,
        search: &CheckSearch,
        segments: &[u8],
        first: usize,
    ) {
        let choices = &self.choices[first..self.choices.len().min(first + LANES)];
        let zero = T::Lanes::splat(simd, T::ZERO);
        // 1 on the lanes where a segment takes a rotation, and 0 elsewhere.
        let mut takes = [[zero; HALF]; MAX_CHECKED_SEGMENTS];
        for (segment, takes) in takes.iter_mut().enumerate().take(search.segments.count) {
            for (lane, &choice) in choices.iter().enumerate() {
                takes[search.digit(choice, segment)].as_mut_slice()[lane] = T::ONE;
            }
        }

        let ParityChecks { bits, period, count } = &search.checks;
        let passes: [&[T]; HALF] = std::array::from_fn(|rotation| &self.passes[rotation][..segments.len()]);
        let (mut ring, mut loaded) = ([zero; RING], 0);
        let mut sums = [zero; 1 << MAX_CHECKED_SEGMENTS];
        for start in (0..count * period).step_by(*period) {
            while loaded <= start + bits[bits.len() - 1] {
                let takes = &takes[usize::from(segments[loaded]) % MAX_CHECKED_SEGMENTS];
                let mut llr = zero;
                for (&takes, pass) in takes.iter().zip(passes) {
                    llr += takes * T::Lanes::splat(simd, pass[loaded]);
                }
                ring[loaded % RING] = llr;
                loaded += 1;
            }
            let mut value = ring[(start + bits[0]) % RING];
            for bit in &bits[1..] {
                // The product of the two signs, times the lesser magnitude.
                let llr = ring[(start + bit) % RING];
                value = value.min(llr).max(zero - value.max(llr));
            }
            sums[usize::from(self.bins[start])] += value;
        }

        let sums = &mut sums[..search.patterns()];
        walsh_hadamard(sums);
        for (lane, &choice) in choices.iter().enumerate() {
            for (score, sum) in self.scores[choice * sums.len()..].iter_mut().zip(&*sums) {
                *score = sum.as_slice()[lane];
            }
        }
    }
}
