//! The floating-point model: the ideal that word lengths are measured against.

use num_complex::Complex64;

use super::datapath::Datapath;
use crate::accel::float::walk::Walk;
use crate::air::{Constellation, Interleaver};
use crate::blocks::bcjr::float::Bcjr;
use crate::blocks::common::{Decoded, FinalLlrs, Phase, Stages, Trace};
use crate::blocks::demapper::float::Demapper;
use crate::blocks::demod::float::Demodulator;
use crate::blocks::estimator::float::Estimator;
use crate::blocks::phase_select::float::SegmentSearch;
use crate::blocks::phase_select::segments::SegmentPhases;
use crate::config::{FloatDecoding, Init, Settings};

pub(crate) struct FloatDatapath {
    constellation: Constellation,
    decoding: FloatDecoding,
    phase_margin: f64,
    interleaver: Interleaver,
    demodulator: Demodulator,
    /// With the fixed-point front end, which cells it compares.
    level_lag: Option<usize>,
    /// What it found. 1 without it.
    gain: f64,
    estimator: Estimator,
    walk: Option<Walk>,
    segment_search: Option<SegmentSearch>,
    demapper: Demapper,
    bcjr: Bcjr,
    priors: Vec<f64>,
    llrs: Vec<f64>,
    deinterleaved: Vec<f64>,
    /// The same under four rotations.
    rotated: [Vec<f64>; 4],
    phase: Option<Phase>,
    trace: Trace,
}

impl FloatDatapath {
    pub fn new(settings: &Settings) -> Self {
        let (link, decoding) = (&settings.link, settings.receiver.float_decoding);
        let (constellation, llrs) = (Constellation::new(link), vec![0.0; link.codeword_bits()]);
        Self {
            constellation,
            decoding,
            phase_margin: libm::log(settings.receiver.phase_threshold),
            interleaver: Interleaver::new(link),
            demodulator: Demodulator::new(link),
            level_lag: settings.has_level().then(|| crate::blocks::level::shares::lag(link)),
            gain: 1.0,
            estimator: Estimator::new(settings),
            walk: (settings.receiver.init == Init::Walk).then(|| Walk::new(settings)),
            segment_search: SegmentSearch::of(settings),
            demapper: Demapper::new(constellation),
            bcjr: Bcjr::new(link.code, decoding),
            priors: llrs.clone(),
            deinterleaved: llrs.clone(),
            rotated: std::array::from_fn(|_| llrs.clone()),
            llrs,
            phase: None,
            trace: Trace::default(),
        }
    }

    fn publish_estimate(&mut self) {
        self.estimator.weigh();
        self.trace.record("estimator.estimates", &self.estimator.channel);
        self.trace.record("estimator.weight", &self.estimator.weights);
    }

    fn demap_and_deinterleave(&mut self, rotation: usize) {
        let (spectrum, weights) = (&self.demodulator.spectrum, &self.estimator.weights);
        self.demapper.demap(self.decoding, spectrum, weights, rotation, &self.priors, &mut self.llrs);
        self.interleaver.deinterleave(&self.llrs, &mut self.deinterleaved);
        self.trace.record("demapper.llr", &self.llrs);
        self.trace.record("deinterleaver.coded", &self.deinterleaved);
    }

    fn select_for_the_band(&mut self) -> Phase {
        let evidence = &mut [0.0; Constellation::MAX_AMBIGUITIES][..self.constellation.ambiguities()];
        let is_max_log = self.decoding == FloatDecoding::MaxLog;
        let half_turn = self.constellation.ambiguities() / 2;
        // A trace wants every rotation's LLRs in the order sent too.
        let negates = is_max_log && self.constellation.modulation.half_turn_inverts_every_bit() && false;
        for (four, evidence) in evidence.chunks_mut(4).enumerate() {
            for (place, evidence) in evidence.iter_mut().enumerate() {
                if negates && place >= half_turn {
                    let (earlier, later) = self.rotated.split_at_mut(place);
                    later[0]
                        .iter_mut()
                        .zip(&earlier[place - half_turn])
                        .for_each(|(llr, opposite)| *llr = -opposite);
                    continue;
                }
                self.demap_and_deinterleave(4 * four + place);
                if is_max_log {
                    std::mem::swap(&mut self.rotated[place], &mut self.deinterleaved);
                } else {
                    *evidence = self.bcjr.forward(&self.deinterleaved);
                }
            }
            if is_max_log {
                let all = self.bcjr.evidence_of_four(crate::simd::level(), &self.rotated);
                evidence.copy_from_slice(&all[..evidence.len()]);
            }
        }
        self.trace.record("phase_select.evidence", &*evidence);
        let phase = Phase::decide(evidence, self.phase_margin);
        let turn = self.constellation.point(phase.rotation).conj();
        self.estimator.channel.iter_mut().for_each(|channel| *channel *= turn);
        phase
    }

    fn select_by_segment(&mut self, search: &mut SegmentSearch) -> Phase {
        search.cut(&self.estimator.channel);
        for rotation in 0..self.constellation.ambiguities() {
            self.demap_and_deinterleave(rotation);
            search.load(rotation, &self.deinterleaved);
        }
        let SegmentPhases { relative, evidence } = search.search();
        let phase = Phase::decide(&evidence, self.phase_margin as f32);
        search.turn(&mut self.estimator.channel, &relative, phase.rotation, &self.demapper.points);
        self.trace.record("estimator.cuts", &search.cuts);
        self.trace.record("estimator.turns", &relative);
        self.trace.record("phase_select.evidence", evidence.into_iter().map(f64::from));
        phase
    }
}

impl Stages for FloatDatapath {
    fn start(&mut self) {
        self.estimator.start(&self.demodulator.spectrum);
        if let Some(walk) = &mut self.walk {
            walk.run(&mut self.estimator, &self.demodulator.spectrum);
            self.trace.record("estimator.lone", &walk.lone);
            self.trace.record("estimator.misfits", &walk.misfits);
        }
        self.trace.record("estimator.start", &self.estimator.channel);
    }

    fn em_iteration(&mut self) {
        self.estimator.iterate(&self.demodulator.spectrum);
        self.trace.record("estimator.taps", &self.estimator.taps);
    }

    fn select_phase(&mut self) {
        self.publish_estimate();
        let mut search = self.segment_search.take();
        self.phase = Some(match &mut search {
            Some(search) => self.select_by_segment(search),
            None => self.select_for_the_band(),
        });
        self.segment_search = search;
    }

    fn decode(&mut self) {
        self.publish_estimate();
        self.demap_and_deinterleave(0);
        self.bcjr.decode(&self.deinterleaved);
        self.trace.record("bcjr.extrinsic", &self.bcjr.extrinsic);
        self.trace.record("bcjr.bits", &self.bcjr.bits);
    }

    fn feed_back(&mut self) {
        self.interleaver.interleave(&self.bcjr.extrinsic, &mut self.priors);
        self.estimator.take_priors(&self.priors);
        self.trace.record("interleaver.sent", &self.priors);
    }
}

impl Datapath for FloatDatapath {
    fn load(&mut self, samples: &[Complex64], noise_variance: f64) {
        self.demodulator.run(samples);
        (self.gain, self.estimator.inv_noise) = match self.level_lag {
            Some(lag) => crate::blocks::level::float::level(&mut self.demodulator.spectrum, lag),
            None => (1.0, 2.0 / noise_variance),
        };
        self.priors.fill(0.0);
        self.phase = None;
        self.trace.record("demod.adc", samples);
        self.trace.record("estimator.inv_noise", [self.estimator.inv_noise]);
        self.trace.record("estimator.spectrum", &self.demodulator.spectrum);
    }

    fn channel(&self, estimate: &mut Vec<Complex64>) {
        estimate.clone_from(&self.estimator.channel);
        if self.level_lag.is_some() {
            estimate.iter_mut().for_each(|channel| *channel /= self.gain);
        }
    }

    fn report(&self, decoded: &mut Decoded) {
        decoded.bits.clone_from(&self.bcjr.bits);
        decoded.phase = self.phase;
        decoded.overflows.fill(0);
    }

    fn final_llrs(&mut self, llrs: &mut FinalLlrs) {
        llrs.with_priors.clone_from(&self.deinterleaved);
        self.priors.fill(0.0);
        self.demap_and_deinterleave(0);
        llrs.plain.clone_from(&self.deinterleaved);
    }

    fn trace(&mut self) -> &mut Trace {
        &mut self.trace
    }
}
