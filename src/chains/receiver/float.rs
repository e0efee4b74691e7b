//! The floating-point model: the ideal that word lengths are measured against.

use fearless_simd::Level;
use num_complex::Complex64;

use super::datapath::Datapath;
use crate::accel::float::{CheckKernels, EstimatorKernels, MaxLogDecoder, SegmentSearch};
use crate::air::{Constellation, Interleaver, packet};
use crate::blocks::bcjr::float::Bcjr;
use crate::blocks::common::{Decoded, FinalLlrs, GivenChannel, Phase, Received, Stages, Start, Trace};
use crate::blocks::demapper::float::Demapper;
use crate::blocks::demod::float::Demodulator;
use crate::blocks::estimator::float::Estimator;
use crate::blocks::estimator::float::gradient::Gradient;
use crate::blocks::estimator::float::walk::Walk;
use crate::blocks::level;
use crate::blocks::phase_select::checks::{CheckSearch, Choice};
use crate::blocks::phase_select::float::{OneByOne, weigh_candidates};
use crate::blocks::phase_select::segments::{SegmentPhases, Segments, rotations_of};
use crate::config::{FloatDecoding, Init, Settings};

/// Each stands in for a step of the scalar model.
#[derive(Default)]
struct Kernels {
    estimator: Option<EstimatorKernels>,
    segment_search: Option<SegmentSearch>,
    check_search: Option<CheckKernels>,
    decoder: Option<MaxLogDecoder>,
}

pub(crate) struct FloatDatapath {
    settings: Settings,
    kernels: Kernels,
    demodulator: Demodulator,
    /// The AGC's gain, or 1 without the block `level`.
    gain: f64,
    given_channel: GivenChannel,
    estimator: Estimator,
    gradient: Option<Gradient>,
    walk: Option<Walk>,
    segments: Option<Segments>,
    checks: Option<CheckSearch>,
    demapper: Demapper,
    interleaver: Interleaver,
    bcjr: Bcjr,
    /// The demapper's last output.
    sent: Vec<f64>,
    /// The LLRs of each demapped rotation, in the code's order.
    passes: Vec<Vec<f64>>,
    evidence: Vec<f64>,
    phase: Option<Phase>,
    decodes: usize,
    packet: Option<Vec<u8>>,
    trace: Trace,
}

impl FloatDatapath {
    /// Without a `level`, every step is the scalar reference's.
    pub fn new(settings: &Settings, level: Option<Level>) -> Self {
        let (link, decoding) = (&settings.link, settings.receiver.float_decoding);
        let checks = CheckSearch::of(settings);
        let kernels = |level| Kernels {
            estimator: Some(EstimatorKernels::new(level, settings)),
            segment_search: SegmentSearch::over(level, settings, link.codeword_bits())
                .filter(|_| checks.is_none()),
            check_search: checks.as_ref().map(|search| CheckKernels::new(level, search, link.code)),
            decoder: (decoding == FloatDecoding::MaxLog).then(|| MaxLogDecoder::new(level, link.code)),
        };
        Self {
            settings: settings.clone(),
            kernels: level.map(kernels).unwrap_or_default(),
            demodulator: Demodulator::new(link),
            gain: 1.0,
            given_channel: GivenChannel::default(),
            estimator: Estimator::new(settings),
            gradient: Gradient::of(settings),
            walk: (settings.receiver.init == Init::Walk).then(|| Walk::new(settings)),
            segments: Segments::of(settings),
            checks,
            demapper: Demapper::new(Constellation::new(link)),
            interleaver: Interleaver::new(link),
            bcjr: Bcjr::new(link.code, decoding),
            sent: vec![0.0; link.transmitted_bits()],
            passes: vec![vec![0.0; link.codeword_bits()]; settings.demapped_rotations()],
            evidence: Vec::new(),
            phase: None,
            decodes: 0,
            packet: None,
            trace: Trace::default(),
        }
    }

    /// From the units of the samples to the estimate's.
    fn scale(&self) -> f64 {
        self.gain / self.demapper.constellation.grid_scale()
    }

    fn publish_estimate(&mut self) {
        self.estimator.weigh();
        self.trace.record("estimator.estimates", &self.estimator.channel);
        self.trace.record("estimator.weight", &self.estimator.weights);
    }

    /// From the estimator, through the demapper and the deinterleaver.
    fn pass(&mut self, rotation: usize) {
        let Estimator { weights, energies, priors, .. } = &self.estimator;
        let decoding = self.settings.receiver.float_decoding;
        self.demapper.demap(
            decoding,
            &self.demodulator.spectrum,
            (weights, energies),
            rotation,
            priors,
            &mut self.sent,
        );
        self.interleaver.deinterleave(&self.sent, &mut self.passes[rotation]);
        self.trace.record("demapper.llr", &self.sent);
    }

    /// Empty without segments.
    fn cuts(&self) -> Vec<usize> {
        let powers: Vec<_> = self.estimator.channel.iter().map(Complex64::norm_sqr).collect();
        self.segments.as_ref().map_or_else(Vec::new, |segments| segments.cuts(&powers, |_| false))
    }

    fn margin(&self) -> f64 {
        libm::log(self.settings.receiver.phase_threshold)
    }

    /// Sets the evidence, and gives the cuts too.
    fn search_on_checks(&mut self, is_retry: bool) -> Option<(Vec<usize>, Choice)> {
        let (search, cuts) = (self.checks.as_ref()?, self.cuts());
        let candidates;
        (candidates, self.evidence) = match &mut self.kernels.check_search {
            Some(kernels) => kernels.weigh_candidates(search, &self.passes, &cuts),
            None => weigh_candidates(search, self.settings.link.code, &self.passes, &cuts),
        };
        Some((cuts, search.choose(&candidates, &self.evidence, is_retry, self.margin(), |_| false)))
    }

    /// Sets the evidence, and gives the cuts too.
    fn search_on_the_trellis(&mut self) -> (Vec<usize>, Choice) {
        self.evidence.clear();
        let by_segment = self.search_by_segment();
        match (&by_segment, &self.kernels.decoder) {
            (Some(_), _) => {}
            (None, Some(kernel)) => self.evidence.extend(kernel.evidence(&self.passes)),
            (None, None) => self.evidence.extend(self.passes.iter().map(|llrs| self.bcjr.forward(llrs))),
        }
        let (cuts, relative) = by_segment.unwrap_or_default();
        (cuts, Choice { phase: Phase::decide(&self.evidence, self.margin()), relative })
    }

    fn start_blind(&mut self) {
        let (estimator, spectrum) = (&mut self.estimator, &mut self.demodulator.spectrum);
        if let Some(gradient) = &mut self.gradient {
            gradient.start(estimator, spectrum);
            return self.take_the_best_walk();
        }
        estimator.start(spectrum);
        match (&self.walk, &self.kernels.estimator) {
            (Some(walk), Some(kernels)) => kernels.estimate_each_subcarrier(walk, estimator, spectrum),
            (Some(walk), None) => walk.estimate_each_subcarrier(estimator, spectrum),
            (None, _) => {}
        }
        self.take_the_best_walk();
    }

    fn restart(&mut self) {
        if let Some(gradient) = &mut self.gradient {
            gradient.restart(&mut self.estimator, &mut self.demodulator.spectrum);
            if gradient.recipe.has_slope() {
                return self.take_the_best_walk();
            }
        }
        self.walk.as_ref().expect("a restart needs walks").take(1, &mut self.estimator.channel);
    }

    fn take_the_best_walk(&mut self) {
        match (&mut self.walk, &self.kernels.estimator) {
            (Some(walk), Some(kernels)) => kernels.walk(walk, &mut self.estimator),
            (Some(walk), None) => walk.run(&mut self.estimator),
            (None, _) => {}
        }
    }

    /// Sets the evidence. Gives the cuts, and each segment's rotation against the first one's.
    fn search_by_segment(&mut self) -> Option<(Vec<usize>, Vec<usize>)> {
        let segments = self.segments.as_ref()?;
        if let Some(kernel) = &mut self.kernels.segment_search {
            kernel.cut(&self.estimator.channel);
            self.passes.iter().enumerate().for_each(|(rotation, llrs)| kernel.load(rotation, llrs));
            let SegmentPhases { relative, evidence } = kernel.search();
            self.evidence.extend(evidence.into_iter().map(f64::from));
            return Some((kernel.cuts.clone(), relative));
        }
        let cuts = self.cuts();
        let (code, passes) = (self.settings.link.code, &self.passes);
        let found = segments.search(OneByOne { code, passes, segments: segments.of_coded_bits(&cuts) });
        self.evidence = found.evidence;
        Some((cuts, found.relative))
    }
}

impl Stages for FloatDatapath {
    fn start(&mut self, start: Start) {
        match start {
            Start::Blind => self.start_blind(),
            Start::Again => self.restart(),
            Start::Given => self.estimator.take_channel(&self.given_channel),
            Start::GivenAndProjected => {
                self.estimator.take_channel(&self.given_channel);
                self.estimator.project();
            }
        }
        self.trace.record("estimator.start", &self.estimator.channel);
    }

    fn em_iteration(&mut self) {
        let (estimator, spectrum) = (&mut self.estimator, &mut self.demodulator.spectrum);
        match (&mut self.gradient, &mut self.kernels.estimator) {
            (Some(gradient), kernels) => {
                gradient.step(estimator, spectrum);
                estimator.project_both(|estimator| match kernels {
                    Some(kernels) => kernels.project(estimator),
                    None => estimator.project(),
                });
            }
            (None, Some(kernels)) => kernels.iterate(estimator, spectrum),
            (None, None) => estimator.iterate(spectrum),
        }
        self.trace.record("estimator.taps", &self.estimator.taps);
    }

    fn select_phase(&mut self, mut is_retry: bool) {
        if let Some(gradient) = &mut self.gradient {
            is_retry =
                gradient.prepare_selection(is_retry, &mut self.estimator, &mut self.demodulator.spectrum);
        }
        self.publish_estimate();
        (0..self.passes.len()).for_each(|rotation| self.pass(rotation));
        let (cuts, Choice { phase, relative }) =
            self.search_on_checks(is_retry).unwrap_or_else(|| self.search_on_the_trellis());
        self.estimator.rotate(rotations_of(self.segments.as_ref(), &cuts, phase.rotation, &relative));
        self.phase = Some(phase);
        self.trace.record("phase_select.evidence", &self.evidence);
        self.trace.record("estimator.turns", relative);
    }

    fn decode(&mut self) {
        self.publish_estimate();
        self.pass(0);
        match &mut self.kernels.decoder {
            Some(kernel) => kernel.decode(&mut self.bcjr, &self.passes[0]),
            None => self.bcjr.decode(&self.passes[0]),
        }
        self.trace.record("bcjr.extrinsic", &self.bcjr.extrinsic);
        self.decodes += 1;
    }

    fn passes_crc(&mut self) -> bool {
        self.packet = packet::unframe(&self.bcjr.bits);
        self.packet.is_some()
    }

    fn drop_priors(&mut self) {
        self.estimator.priors.fill(0.0);
        self.kernels.estimator.iter_mut().for_each(|kernels| kernels.take_priors(&self.estimator.priors));
    }

    fn feed_back(&mut self) {
        self.interleaver.interleave(&self.bcjr.extrinsic, &mut self.estimator.priors);
        self.kernels.estimator.iter_mut().for_each(|kernels| kernels.take_priors(&self.estimator.priors));
    }
}

impl Datapath for FloatDatapath {
    fn load(&mut self, Received { samples, noise_variance, given_channel }: &Received) {
        self.demodulator.run(samples);
        let spectrum = &mut self.demodulator.spectrum;
        (self.gain, self.estimator.inv_noise) = match self.settings.has_level() {
            true => level::float::level(spectrum, &self.settings.link),
            false => (1.0, 2.0 / noise_variance),
        };
        self.estimator.reset_priors(spectrum.len());
        self.estimator.hold_still();
        self.gradient.iter_mut().for_each(|gradient| gradient.noise_variance = None);
        self.kernels.estimator.iter_mut().for_each(|kernels| kernels.load(spectrum));
        self.given_channel.clone_from(given_channel);
        self.given_channel.values_mut().for_each(|h| *h *= self.gain);
        (self.phase, self.decodes) = (None, 0);
        self.trace.record("demod.adc", samples);
        self.trace.record("estimator.spectrum", &*spectrum);
    }

    fn channel(&self, estimate: &mut Vec<Complex64>) {
        estimate.clone_from(&self.estimator.channel);
        let scale = self.scale();
        if scale != 1.0 {
            estimate.iter_mut().for_each(|channel| *channel /= scale);
        }
    }

    fn report(&self, decoded: &mut Decoded) {
        decoded.bits.clone_from(&self.bcjr.bits);
        decoded.packet.clone_from(&self.packet);
        (decoded.phase, decoded.decodes) = (self.phase, self.decodes);
        decoded.overflows = Default::default();
        decoded.motion.factors = self.gradient.as_ref().map_or_else(Vec::new, Gradient::factors);
        decoded.motion.slope = self.estimator.slope.iter().map(|slope| slope / self.scale()).collect();
        let variance = self.gradient.as_ref().and_then(|gradient| gradient.noise_variance);
        decoded.noise_variance = variance.map(|variance| variance / (self.gain * self.gain));
    }

    fn final_llrs(&mut self, llrs: &mut FinalLlrs) {
        llrs.with_priors.clone_from(&self.passes[0]);
        self.estimator.priors.fill(0.0);
        self.pass(0);
        llrs.plain.clone_from(&self.passes[0]);
    }

    fn trace(&mut self) -> &mut Trace {
        &mut self.trace
    }
}
