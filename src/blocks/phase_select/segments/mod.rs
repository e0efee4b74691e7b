//! A rotation for each segment of the band: where to cut it, and how to search.
//!
//! Every model shares this control, and brings its own arithmetic.

use std::ops::{Neg, Range};

use crate::air::Interleaver;
use crate::blocks::common::{Axis, Field, Packets};
use crate::config::Settings;
use crate::number::Tie;

/// The evidence takes no LLR beyond this, so that a confident wrong segment cannot drown the rest.
pub(crate) const MOST_LLR: f64 = 4.0;
/// How often the search tries each run of segments, at most.
const ROUNDS: usize = 2;
/// No cut lies within this share of the band from an edge, where it would set too few cells apart.
const EDGE_SHARE: usize = 64;

#[derive(Debug, Clone)]
pub(crate) struct Segments {
    pub count: usize,
    ambiguities: usize,
    subcarriers: usize,
    /// The band's lowest subcarrier, unless the band is a ring.
    edge: Option<usize>,
    /// The subcarrier that carries each coded bit, in the code's order.
    pub carriers: Vec<u16>,
}

/// The rotation of each subcarrier in turn, without end: the whole band's, plus its segment's `relative` one.
pub(crate) fn rotations_of<'a>(
    segments: Option<&'a Segments>,
    cuts: &'a [usize],
    rotation: usize,
    relative: &'a [usize],
) -> impl Iterator<Item = usize> + 'a {
    let own = move |segments: &Segments, m| {
        (rotation + relative[segments.of_subcarrier(cuts, m)]) % segments.ambiguities
    };
    (0..).map(move |m| segments.map_or(rotation, |segments| own(segments, m)))
}

impl Segments {
    /// `None` where the whole band rotates as one.
    pub fn of(settings: &Settings) -> Option<Self> {
        (settings.receiver.segments > 1).then(|| Self::new(settings))
    }

    pub fn new(Settings { link, receiver, .. }: &Settings) -> Self {
        let subcarriers = link.used_subcarriers();
        let carrier = |&sent: &u32| (sent as usize / link.bits_per_symbol() % subcarriers) as u16;
        Self {
            count: receiver.segments,
            ambiguities: link.ambiguities(),
            subcarriers,
            edge: receiver.delay_span.map(|_| link.lowest_subcarrier()),
            carriers: Interleaver::new(link).inverse.iter().map(carrier).collect(),
        }
    }

    /// For a search that weighs only the first `coded_bits`.
    pub fn truncated(mut self, coded_bits: usize) -> Self {
        self.carriers.truncate(coded_bits);
        self
    }

    /// The first subcarrier of each segment, rising: the band's edge, and the deepest minima of `powers`.
    /// Where those are too few, the first cut repeats. `reverses` is asked at each tie.
    pub fn cuts<T: Copy + PartialOrd>(
        &self,
        powers: &[T],
        mut reverses: impl FnMut(Tie) -> bool,
    ) -> Vec<usize> {
        let size = self.subcarriers;
        let margin = size / EDGE_SHARE + 1;
        let is_clear_of_edges = |m: usize| {
            self.edge.is_none_or(|edge| (margin..size - margin).contains(&((m + size - edge) % size)))
        };
        // Of two equal powers, the earlier subcarrier's counts as the lower.
        let mut is_lower = |later: usize, earlier: usize| {
            powers[later] < powers[earlier]
                || (powers[later] == powers[earlier] && reverses(Tie::DeepestFade))
        };

        let room = self.count - usize::from(self.edge.is_some());
        let mut cuts: Vec<usize> = Vec::new();
        for m in (0..size).filter(|&m| is_clear_of_edges(m)) {
            if is_lower(m, (m + size - 1) % size) && !is_lower((m + 1) % size, m) {
                let rank = cuts.iter().position(|&earlier| is_lower(m, earlier)).unwrap_or(cuts.len());
                cuts.insert(rank, m);
                cuts.truncate(room);
            }
        }
        cuts.extend(self.edge);
        cuts.resize(self.count, cuts.iter().copied().min().unwrap_or(0));
        cuts.sort_unstable();
        cuts
    }

    /// The segment of subcarrier `m`. Those below the first cut belong to the last.
    fn of_subcarrier(&self, cuts: &[usize], m: usize) -> usize {
        let passed = cuts.iter().filter(|&&cut| cut <= m).count();
        (passed + self.count - 1) % self.count
    }

    pub fn of_subcarriers(&self, cuts: &[usize]) -> Vec<u8> {
        (0..self.subcarriers).map(|m| self.of_subcarrier(cuts, m) as u8).collect()
    }

    /// The segment of each coded bit, in the code's order.
    pub fn of_coded_bits(&self, cuts: &[usize]) -> Vec<u8> {
        let segments = self.of_subcarriers(cuts);
        self.carriers.iter().map(|&m| segments[usize::from(m)]).collect()
    }

    /// Of each rotation, with no segment rotated against another.
    pub fn whole_band_evidence<T>(&self, mut scorer: impl Scorer<T>) -> Vec<T> {
        let mut evidence = scorer.weigh(&Hypotheses {
            rotations: vec![0; self.count],
            run: 0..0,
            ambiguities: self.ambiguities,
        });
        evidence.truncate(self.ambiguities);
        evidence
    }

    /// Rotates each run of neighbouring segments against the rest, and keeps what has the most evidence.
    /// The first hypothesis wins a tie.
    pub fn search<T: Copy + PartialOrd>(&self, mut scorer: impl Scorer<T>) -> SegmentPhases<T> {
        let runs = (0..self.count).flat_map(|first| (first + 1..self.count).map(move |end| first..end));
        let runs: Vec<_> = runs.collect();
        let mut hypotheses =
            Hypotheses { rotations: vec![0; self.count], run: 0..0, ambiguities: self.ambiguities };
        let mut evidence = Vec::new();
        let mut settled_runs = 0;
        for run in runs.iter().cycle().take(ROUNDS * runs.len()) {
            hypotheses.run = run.clone();
            let weights = scorer.weigh(&hypotheses);
            let mut best = 0;
            for (hypothesis, &own) in weights.iter().enumerate().skip(1) {
                if own > weights[best] || (own == weights[best] && scorer.reverses(Tie::BestTurn)) {
                    best = hypothesis;
                }
            }
            // The first segment's rotation stays with the whole band, whose rotations are hypotheses too.
            let chosen: Vec<_> = (0..self.count).map(|segment| hypotheses.rotation(segment, best)).collect();
            let whole_band = |rotation: usize| {
                weights[hypotheses.rotated_as_one(best, rotation + self.ambiguities - chosen[0])]
            };
            evidence = (0..self.ambiguities).map(whole_band).collect();
            hypotheses.rotations = chosen;

            // Once every run has left the rotations alone, the remaining trials would too.
            settled_runs = if best == 0 { settled_runs + 1 } else { 1 };
            if settled_runs == runs.len() {
                break;
            }
        }
        let relative = |own: &usize| (own + self.ambiguities - hypotheses.rotations[0]) % self.ambiguities;
        SegmentPhases { relative: hypotheses.rotations.iter().map(relative).collect(), evidence }
    }
}

/// The first subcarrier of each segment.
pub(crate) fn cut_packets(Settings { link, receiver, .. }: &Settings) -> Packets {
    Packets::new(
        vec![Field::index("subcarrier", link.used_subcarriers())],
        &[Axis::new("segment", receiver.segments)],
    )
}

/// Each segment's rotation against the first one's.
pub(crate) fn turn_packets(settings: &Settings) -> Packets {
    Packets::new(vec![Field::rotation(settings)], &[Axis::new("segment", settings.receiver.segments)])
}

/// The most forward passes that phase selection makes, if each hypothesis has its own.
pub(crate) fn selection_passes(Settings { link, receiver, .. }: &Settings) -> usize {
    match receiver.segments {
        1 => link.ambiguities(),
        count => ROUNDS * count * (count - 1) / 2 * link.ambiguities() * link.ambiguities(),
    }
}

/// To ±`limit`.
pub(crate) fn clipped<T: Copy + PartialOrd + Neg<Output = T>>(llr: T, limit: T) -> T {
    if llr > limit {
        limit
    } else if llr < -limit {
        -limit
    } else {
        llr
    }
}

/// A model's part in the search.
pub(crate) trait Scorer<T> {
    /// The evidence of each of the C² hypotheses.
    fn weigh(&mut self, hypotheses: &Hypotheses) -> Vec<T>;

    /// Whether a tie goes the wrong way.
    fn reverses(&mut self, _tie: Tie) -> bool {
        false
    }
}

/// One pass over the LLRs. Hypothesis a·C + b rotates the run by a more, and the other segments by b more.
#[derive(Debug, Clone)]
pub(crate) struct Hypotheses {
    pub rotations: Vec<usize>,
    pub run: Range<usize>,
    pub ambiguities: usize,
}

impl Hypotheses {
    /// A segment's rotation under a hypothesis.
    pub fn rotation(&self, segment: usize, hypothesis: usize) -> usize {
        let more = if self.run.contains(&segment) { hypothesis / self.ambiguities } else { hypothesis };
        (self.rotations[segment] + more) % self.ambiguities
    }

    /// The LLRs under each hypothesis, clipped to `limit`. `passes` has those of each rotation, and `segments`
    /// each coded bit's segment.
    pub fn each_llrs<T: Copy + PartialOrd + Neg<Output = T>>(
        &self,
        passes: &[Vec<T>],
        segments: &[u8],
        limit: T,
    ) -> impl Iterator<Item = Vec<T>> {
        (0..self.ambiguities * self.ambiguities).map(move |hypothesis| {
            let rotations: Vec<_> =
                (0..self.rotations.len()).map(|segment| self.rotation(segment, hypothesis)).collect();
            let llrs = segments
                .iter()
                .enumerate()
                .map(|(bit, &segment)| passes[rotations[usize::from(segment)]][bit]);
            llrs.map(|llr| clipped(llr, limit)).collect()
        })
    }

    /// The hypothesis that rotates every segment by `rotation` more than this one does.
    fn rotated_as_one(&self, hypothesis: usize, rotation: usize) -> usize {
        (hypothesis / self.ambiguities + rotation) % self.ambiguities * self.ambiguities
            + (hypothesis + rotation) % self.ambiguities
    }
}

/// What the search found.
#[derive(Debug, Clone)]
pub(crate) struct SegmentPhases<T> {
    /// Each segment's rotation against the first one's.
    pub relative: Vec<usize>,
    /// With those, the evidence for each rotation of the whole band.
    pub evidence: Vec<T>,
}

#[cfg(test)]
mod tests;
