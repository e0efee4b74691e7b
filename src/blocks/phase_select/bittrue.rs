//! Weighs the decoder's evidence for each rotation of the estimate, or of each of its segments.

use super::decision::Phase;
use super::segments::{Judge, Segments, Trial, Turns};
use crate::blocks::bcjr::bittrue::Bcjr;
use crate::blocks::common::Probe;
use crate::chains::receiver::Core;
use crate::config::Settings;
use crate::number::{Quantizer, Tie, Wide, Word};

pub(crate) struct PhaseSelectBlock {
    bcjr: Bcjr,
    segments: Option<Segments>,
}

impl PhaseSelectBlock {
    pub fn new(settings: &Settings) -> Self {
        Self { bcjr: Bcjr::new(settings.link.code), segments: Segments::of(settings) }
    }

    /// `passes` has the LLRs of each rotation, in the code's order. Gives the whole band's phase, and each
    /// segment's turn beyond it. Without segments, there are no `cuts` and no turns.
    pub fn run(&mut self, passes: &[Vec<Word>], cuts: &[usize], core: &mut Core) -> (Phase, Vec<usize>) {
        passes.iter().for_each(|llrs| core.record(Probe::SelectorLlr, llrs));
        let Turns { relative, evidence } = match &self.segments {
            None => Turns {
                relative: Vec::new(),
                evidence: passes.iter().map(|llrs| self.bcjr.forward(llrs, &mut core.quantizer)).collect(),
            },
            Some(segments) => {
                let turns = segments.search(OneByOne {
                    passes,
                    segments: segments.of_coded_bits(cuts),
                    limit: core.tables.segment_llr_limit,
                    bcjr: &mut self.bcjr,
                    quantizer: &mut core.quantizer,
                });
                core.record_indices(Probe::Turns, &turns.relative);
                turns
            }
        };
        let phase = Phase::decide_with(&evidence, core.tables.phase_margin, |tie| {
            core.quantizer.reverses(tie, (0, 0))
        });
        core.trace.real(Probe::Evidence, evidence.iter().map(|value| value.to_num()));
        core.trace.real(Probe::Phase, [phase.resolved.into(), phase.rotation as f64]);
        (phase, relative)
    }
}

/// A forward pass for each hypothesis.
struct OneByOne<'a> {
    passes: &'a [Vec<Word>],
    /// Of each coded bit.
    segments: Vec<u8>,
    limit: Word,
    bcjr: &'a mut Bcjr,
    quantizer: &'a mut Quantizer,
}

impl Judge<Wide> for OneByOne<'_> {
    fn weigh(&mut self, trial: &Trial) -> Vec<Wide> {
        let evidence = |hypothesis: usize| {
            let turns: Vec<_> =
                (0..trial.turns.len()).map(|segment| trial.turn(segment, hypothesis)).collect();
            let llr = |(bit, &segment): (usize, &u8)| self.passes[turns[usize::from(segment)]][bit];
            let clipped =
                self.segments.iter().enumerate().map(llr).map(|llr| llr.clamp(-self.limit, self.limit));
            self.bcjr.forward(&clipped.collect::<Vec<_>>(), self.quantizer)
        };
        (0..trial.ambiguities * trial.ambiguities).map(evidence).collect()
    }

    fn reverses(&mut self, tie: Tie) -> bool {
        self.quantizer.reverses(tie, (0, 0))
    }
}
