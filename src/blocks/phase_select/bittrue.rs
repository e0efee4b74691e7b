//! Weighs the decoder's evidence for each rotation of the estimate, or of each of its segments.

use super::checks::{CheckSearch, Choice};
use super::segments::{Hypotheses, MOST_LLR, Scorer, SegmentPhases, Segments, clipped};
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
    checks: Option<CheckSearch>,
    thresholds: Thresholds,
}

impl PhaseSelector {
    pub fn new(settings: &Settings) -> Self {
        let bcjr = Bcjr::new(settings.link.code);
        Self {
            bcjr,
            segments: Segments::of(settings),
            checks: CheckSearch::of(settings),
            thresholds: Thresholds::of(settings),
        }
    }

    /// `passes` has the LLRs of each demapped rotation, in the code's order. Without segments, `cuts` is empty.
    pub fn run(
        &mut self,
        passes: &[Vec<Word>],
        cuts: &[usize],
        is_retry: bool,
        context: &mut Context,
    ) -> Choice {
        let (choice, evidence) = match self.checks {
            Some(_) => self.search_on_checks(passes, cuts, is_retry, context),
            None => self.search_on_the_trellis(passes, cuts, &mut context.quantizer),
        };
        let trace = &mut context.trace;
        passes.iter().for_each(|llrs| trace.record("phase_select.llr", llrs));
        trace.record("phase_select.cuts", cuts);
        trace.record("phase_select.retry", [u8::from(is_retry)]);
        trace.record("phase_select.turns", &choice.relative);
        trace.record("phase_select.evidence", evidence);
        trace.record("phase_select.phase", [choice.phase]);
        choice
    }

    /// Also gives each candidate's evidence.
    fn search_on_checks(
        &mut self,
        passes: &[Vec<Word>],
        cuts: &[usize],
        is_retry: bool,
        Context { quantizer, trace, .. }: &mut Context,
    ) -> (Choice, Vec<Wide>) {
        let search = self.checks.as_ref().expect("the config has this search");
        let Thresholds { margin, llr_limit } = self.thresholds;
        let mut word =
            |&llr: &Word| Wide::from(quantizer.real(Signal::Metric, clipped(llr, llr_limit).into()));
        let passes: Vec<Vec<_>> = passes.iter().map(|llrs| llrs.iter().map(&mut word).collect()).collect();
        let segments = search.segments.of_coded_bits(cuts);

        let scores = search.scores(&passes, &segments);
        quantizer.probe("phase_select.scores", &scores);
        let candidates = search.candidates(&scores, cuts, |tie| quantizer.reverses(tie, (0, 0)));

        let weigh = |&candidate: &usize| {
            trace.record("phase_select.candidates", search.rotations(candidate));
            let llrs: Vec<_> =
                search.llrs(&passes, &segments, candidate).into_iter().map(Word::from_num).collect();
            let evidence = self.bcjr.forward(&llrs, quantizer);
            self.bcjr.probe_alphas("phase_select.alpha", quantizer);
            evidence
        };
        let evidence: Vec<_> = candidates.iter().map(weigh).collect();
        (
            search.choose(&candidates, &evidence, is_retry, margin, |tie| quantizer.reverses(tie, (0, 0))),
            evidence,
        )
    }

    /// Also gives the evidence for each rotation of the whole band.
    fn search_on_the_trellis(
        &mut self,
        passes: &[Vec<Word>],
        cuts: &[usize],
        quantizer: &mut Quantizer,
    ) -> (Choice, Vec<Wide>) {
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
        (Choice { phase, relative }, evidence)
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
