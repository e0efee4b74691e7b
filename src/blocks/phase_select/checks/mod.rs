//! The search on parity checks: scores every rotation of every segment, and keeps the best few for the trellis.
//!
//! A half turn only flips the signs of known bits. So a hypothesis is a choice of a rotation below a half turn
//! for each segment, and a pattern of half turns. A Walsh-Hadamard transform scores all patterns of one choice.
//!
//! Every model shares this control, and brings its own numbers.

use std::ops::{Add, Neg, Sub};

use super::segments::Segments;
use crate::air::{Constellation, Interleaver, ParityChecks};
use crate::blocks::common::Phase;
use crate::config::{Search, Settings};
use crate::number::Tie;

/// Choice·2^S + pattern. The choice has a digit for each segment, the first one's lowest. The pattern's bit 0
/// turns the whole band, and bit s + 1 turns segment s once more. So two hypotheses that a transparent code's
/// checks cannot tell apart are neighbours, and become candidates together.
pub(crate) type Hypothesis = usize;

/// Exact in fixed point.
pub(crate) trait Number:
    Copy + Default + PartialOrd + Neg<Output = Self> + Add<Output = Self> + Sub<Output = Self>
{
}
impl<T: Copy + Default + PartialOrd + Neg<Output = T> + Add<Output = T> + Sub<Output = T>> Number for T {}

#[derive(Debug, Clone)]
pub(crate) struct CheckSearch {
    pub checks: ParityChecks,
    /// The rotations below a half turn. Only these go through the demapper.
    pub half: usize,
    /// For each coded bit, whether a half turn flips it.
    pub is_flipped: Vec<bool>,
    pub segments: Segments,
    candidate_count: usize,
}

/// What the search decided.
pub(crate) struct Choice {
    pub phase: Phase,
    /// Each segment's rotation against the first one's. Empty without segments.
    pub relative: Vec<usize>,
}

impl CheckSearch {
    pub fn of(settings: &Settings) -> Option<Self> {
        let (link, constellation) = (&settings.link, Constellation::new(&settings.link));
        let is_flipped = |&sent: &u32| constellation.half_turn_flips(sent as usize % constellation.bits);
        let segments = (settings.receiver.search == Search::Checks).then(|| Segments::new(settings))?;
        Some(Self {
            checks: ParityChecks::of(link),
            half: link.ambiguities() / 2,
            is_flipped: Interleaver::new(link).inverse.iter().map(is_flipped).collect(),
            segments,
            candidate_count: settings.candidates(),
        })
    }

    pub fn patterns(&self) -> usize {
        1 << self.segments.count
    }

    pub fn choices(&self) -> usize {
        self.half.pow(self.segments.count as u32)
    }

    pub fn candidate_count(&self) -> usize {
        self.candidate_count
    }

    /// A segment's rotation under a choice.
    #[inline]
    pub fn digit(&self, choice: usize, segment: usize) -> usize {
        choice >> (segment * self.half.ilog2() as usize) & (self.half - 1)
    }

    /// The bits of a pattern that turn this segment.
    #[inline]
    pub fn pattern_bits(&self, segment: usize) -> usize {
        (1 | 2 << segment) & (self.patterns() - 1)
    }

    pub fn rotation(&self, hypothesis: Hypothesis, segment: usize) -> usize {
        let half_turns = (hypothesis & self.pattern_bits(segment)).count_ones() as usize % 2;
        self.digit(hypothesis >> self.segments.count, segment) + half_turns * self.half
    }

    pub fn rotations(&self, hypothesis: Hypothesis) -> impl Iterator<Item = usize> {
        (0..self.segments.count).map(move |segment| self.rotation(hypothesis, segment))
    }

    /// A coded bit's LLR under a rotation. `passes` has those of each rotation below a half turn.
    fn llr<T: Number>(&self, passes: &[Vec<T>], bit: usize, rotation: usize) -> T {
        let llr = passes[rotation & (self.half - 1)][bit];
        if rotation >= self.half && self.is_flipped[bit] { -llr } else { llr }
    }

    /// The whole codeword's LLRs under a hypothesis. `segments` has each coded bit's.
    pub fn llrs<T: Number>(&self, passes: &[Vec<T>], segments: &[u8], hypothesis: Hypothesis) -> Vec<T> {
        let rotations: Vec<_> = self.rotations(hypothesis).collect();
        let llr = |(bit, &segment): (usize, &u8)| self.llr(passes, bit, rotations[usize::from(segment)]);
        segments.iter().enumerate().map(llr).collect()
    }

    /// The bin of each check: the XOR of the pattern bits that flip it.
    pub fn bins(&self, segments: &[u8]) -> impl Iterator<Item = usize> {
        let of_bit =
            move |bit: usize| usize::from(self.is_flipped[bit]) * self.pattern_bits(segments[bit].into());
        self.checks.each().map(move |check| check.fold(0, |bin, bit| bin ^ of_bit(bit)))
    }

    /// Of every hypothesis: the sum of its checks' values.
    pub fn scores<T: Number>(&self, passes: &[Vec<T>], segments: &[u8]) -> Vec<T> {
        let bins: Vec<_> = self.bins(segments).collect();
        let mut scores = vec![T::default(); self.choices() * self.patterns()];
        for (choice, sums) in scores.chunks_mut(self.patterns()).enumerate() {
            let llrs = self.llrs(passes, segments, choice * self.patterns());
            for (check, &bin) in self.checks.each().zip(&bins) {
                sums[bin] = sums[bin] + check_value(check.map(|bit| llrs[bit]));
            }
            walsh_hadamard(sums);
        }
        scores
    }

    /// The segments without a subcarrier. They rotate as the last one does, which always has some.
    fn empty_segments(cuts: &[usize]) -> impl Iterator<Item = usize> + Clone {
        (1..cuts.len()).filter(|&next| cuts[next - 1] == cuts[next]).map(|next| next - 1)
    }

    /// The choices that differ in more than empty segments, rising.
    pub fn distinct_choices(&self, cuts: &[usize]) -> impl Iterator<Item = usize> {
        let (empty, last) = (Self::empty_segments(cuts), self.segments.count - 1);
        let follows = move |choice, segment| self.digit(choice, segment) == self.digit(choice, last);
        (0..self.choices()).filter(move |&choice| empty.clone().all(|segment| follows(choice, segment)))
    }

    /// The hypotheses with the highest scores, the best first. The earlier one wins a tie. Where the segments
    /// allow too few, hypothesis 0 fills the list.
    pub fn candidates<T: Copy + PartialOrd>(
        &self,
        scores: &[T],
        cuts: &[usize],
        mut reverses: impl FnMut(Tie) -> bool,
    ) -> Vec<Hypothesis> {
        let count = self.candidate_count();
        let idle_bits: usize = Self::empty_segments(cuts).map(|segment| 2 << segment).sum();
        let mut best: Vec<Hypothesis> = Vec::with_capacity(count + 1);
        for choice in self.distinct_choices(cuts) {
            for pattern in (0..self.patterns()).filter(|pattern| pattern & idle_bits == 0) {
                let hypothesis = choice * self.patterns() + pattern;
                let own = scores[hypothesis];
                let is_beaten = |other: &&Hypothesis| {
                    own > scores[**other] || (own == scores[**other] && reverses(Tie::BestTurn))
                };
                let rank = best.len() - best.iter().rev().take_while(is_beaten).count();
                if rank < count {
                    best.insert(rank, hypothesis);
                    best.truncate(count);
                }
            }
        }
        best.resize(count, 0);
        best
    }

    /// Takes the candidate with the most evidence; the earlier one wins a tie. A retry passes over hypothesis 0,
    /// which has just failed. The phase is resolved if no rotation of the winner as a whole comes within `margin`.
    pub fn choose<T: Copy + PartialOrd + Sub<Output = T>>(
        &self,
        candidates: &[Hypothesis],
        evidence: &[T],
        is_retry: bool,
        margin: T,
        mut reverses: impl FnMut(Tie) -> bool,
    ) -> Choice {
        let eligible = candidates.iter().zip(evidence).filter(|&(&own, _)| !is_retry || own != 0);
        let (&winner, &most) = (eligible.clone())
            .reduce(|best, next| {
                let wins =
                    next.1 > best.1 || (next.1 == best.1 && next.0 != best.0 && reverses(Tie::Evidence));
                if wins { next } else { best }
            })
            .expect("the whole band has two rotations at least");

        let mut rivals =
            eligible.filter(|&(&own, _)| own != winner && self.relative(own).eq(self.relative(winner)));
        let resolved = rivals
            .all(|(_, &own)| most - own > margin || (most - own == margin && !reverses(Tie::Threshold)));
        Choice {
            phase: Phase { rotation: self.rotation(winner, 0), resolved },
            relative: self.relative(winner).filter(|_| self.segments.count > 1).collect(),
        }
    }

    fn relative(&self, hypothesis: Hypothesis) -> impl Iterator<Item = usize> {
        let (ambiguities, first) = (2 * self.half, self.rotation(hypothesis, 0));
        self.rotations(hypothesis).map(move |own| (own + ambiguities - first) % ambiguities)
    }
}

/// The product of the LLRs' signs, times their least magnitude.
fn check_value<T: Number>(llrs: impl Iterator<Item = T> + Clone) -> T {
    let magnitude = |llr: T| if llr < T::default() { -llr } else { llr };
    let least = llrs.clone().map(magnitude).reduce(|least, next| if next < least { next } else { least });
    let least = least.expect("a check has bits");
    if llrs.filter(|&llr| llr < T::default()).count() % 2 == 1 { -least } else { least }
}

/// In place, in natural order.
#[inline(always)]
pub(crate) fn walsh_hadamard<T: Copy + Add<Output = T> + Sub<Output = T>>(values: &mut [T]) {
    for stage in 0..values.len().ilog2() {
        for pair in values.chunks_exact_mut(2 << stage) {
            let (lower, upper) = pair.split_at_mut(1 << stage);
            for (a, b) in lower.iter_mut().zip(upper) {
                (*a, *b) = (*a + *b, *a - *b);
            }
        }
    }
}

#[cfg(test)]
mod tests;
