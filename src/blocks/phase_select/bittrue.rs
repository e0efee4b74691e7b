//! Weighs the decoder's evidence for each rotation of the estimate, or of each of its segments.

use super::segments::{Hypotheses, MOST_LLR, Scorer, SegmentPhases, Segments};
use crate::blocks::bcjr::bittrue::Bcjr;
use crate::blocks::common::{Context, Field, Phase};
use crate::config::Settings;
use crate::number::{Quantizer, Shape, Signal, Tie, Wide, Word};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Thresholds {
    /// ln of `receiver.phase_threshold`, rounded up to the metric's LSB.
    pub margin: Wide,
    /// What the search by segment clips LLRs to. It is a whole number of LSBs of both `llr` and `metric`.
    pub llr_limit: Word,
}

impl Thresholds {
    pub fn of(Settings { receiver, formats, .. }: &Settings) -> Self {
        let [metric_lsb, llr_lsb] = [Signal::Metric, Signal::Llr].map(|signal| formats[signal].step());
        Self {
            margin: Wide::from_num((libm::log(receiver.phase_threshold) / metric_lsb).ceil() * metric_lsb),
            llr_limit: Word::saturating_from_num(MOST_LLR.max(metric_lsb).max(llr_lsb)),
        }
    }
}

/// The evidence is a sum of at most one |LLR| for each coded bit, at the metric's LSB.
pub(super) fn evidence_field(settings: &Settings) -> Field {
    let formats = &settings.formats;
    let term =
        Shape { int_bits: formats[Signal::Llr].int_bits, frac_bits: formats[Signal::Metric].frac_bits() };
    Field::signed("evidence", term.summed(settings.link.codeword_bits()))
}

pub(crate) struct PhaseSelector {
    bcjr: Bcjr,
    segments: Option<Segments>,
    thresholds: Thresholds,
}

impl PhaseSelector {
    pub fn new(settings: &Settings) -> Self {
        let bcjr = Bcjr::new(settings.link.code);
        Self { bcjr, segments: Segments::of(settings), thresholds: Thresholds::of(settings) }
    }

    /// `passes` has the LLRs of each rotation, in the code's order. Gives the whole band's phase, and each
    /// segment's rotation beyond it. Without segments, those and `cuts` are empty.
    pub fn run(
        &mut self,
        passes: &[Vec<Word>],
        cuts: &[usize],
        context: &mut Context,
    ) -> (Phase, Vec<usize>) {
        let Context { quantizer, trace, .. } = context;
        let SegmentPhases { relative, evidence } = match &self.segments {
            None => {
                let weigh = |llrs: &Vec<Word>| {
                    let evidence = self.bcjr.forward(llrs, quantizer);
                    self.bcjr.probe_alphas("phase_select.alpha", quantizer);
                    evidence
                };
                SegmentPhases { relative: Vec::new(), evidence: passes.iter().map(weigh).collect() }
            }
            Some(segments) => segments.search(OneByOne {
                passes,
                segments: segments.of_coded_bits(cuts),
                limit: self.thresholds.llr_limit,
                bcjr: &mut self.bcjr,
                quantizer,
            }),
        };
        let phase =
            Phase::decide_with(&evidence, self.thresholds.margin, |tie| quantizer.reverses(tie, (0, 0)));
        passes.iter().for_each(|llrs| trace.record("phase_select.llr", llrs));
        trace.record("phase_select.cuts", cuts);
        trace.record("phase_select.turns", &relative);
        trace.record("phase_select.evidence", evidence);
        trace.record("phase_select.phase", [phase]);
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

impl Scorer<Wide> for OneByOne<'_> {
    fn weigh(&mut self, hypotheses: &Hypotheses) -> Vec<Wide> {
        let each = hypotheses.each_llrs(self.passes, &self.segments, self.limit);
        each.map(|llrs| self.bcjr.forward(&llrs, self.quantizer)).collect()
    }

    fn reverses(&mut self, tie: Tie) -> bool {
        self.quantizer.reverses(tie, (0, 0))
    }
}
