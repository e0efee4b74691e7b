//! The readable bit-true model: the specification that the RTL and the fast engine equal.
//!
//! All arithmetic is exact except where a `Quantizer` is called.

use num_complex::Complex64;

use super::datapath::Datapath;
use crate::air::{Constellation, Interleaver};
use crate::blocks::bcjr::bittrue::Bcjr;
use crate::blocks::common::{Context, Decoded, FinalLlrs, Phase, Received, Stages, Start, Trace};
use crate::blocks::deframer::deframe;
use crate::blocks::deinterleaver::deinterleave;
use crate::blocks::demapper::bittrue::demap;
use crate::blocks::demod::bittrue::Demodulator;
use crate::blocks::estimator::bittrue::Estimator;
use crate::blocks::interleaver::interleave;
use crate::blocks::level::bittrue::{Agc, Level};
use crate::blocks::lock::bittrue::Lock;
use crate::blocks::phase_select::bittrue::PhaseSelector;
use crate::blocks::phase_select::checks::Choice;
use crate::config::Settings;
use crate::number::{ComplexWord, OverflowCounts, Quantizer, Signal, Word, to_complex64};

/// The blocks, wired as in the hardware.
pub(crate) struct BitTrueDatapath {
    pub context: Context,
    /// Constants that did not fit their formats. They count in every frame.
    constant_overflows: OverflowCounts,
    constellation: Constellation,
    demodulator: Demodulator,
    agc: Option<Agc>,
    estimator: Estimator,
    interleaver: Interleaver,
    phase_selector: PhaseSelector,
    bcjr: Bcjr,
    lock: Option<Lock>,
    has_lock_pass: bool,
    demapped_rotations: usize,
    /// From the units of the spectrum to those of the samples.
    inverse_gain: f64,
    /// The last decode's input.
    decoder_llrs: Vec<Word>,
    phase: Option<Phase>,
    decodes: usize,
    /// The last decode's bytes, and whether they pass their CRC.
    packet: Option<(Vec<u8>, bool)>,
}

impl BitTrueDatapath {
    pub fn new(settings: &Settings) -> Self {
        Self::quantized_by(settings, &mut Quantizer::new(settings.formats))
    }

    /// Only the constants go through `quantizer`.
    pub fn quantized_by(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let demodulator = Demodulator::new(settings, quantizer);
        let estimator = Estimator::new(settings, quantizer);
        Self {
            context: Context::new(Quantizer::new(settings.formats)),
            constant_overflows: quantizer.overflows,
            constellation: Constellation::new(&settings.link),
            demodulator,
            agc: settings.has_level().then(|| Agc::new(settings)),
            estimator,
            interleaver: Interleaver::new(&settings.link),
            phase_selector: PhaseSelector::new(settings),
            bcjr: Bcjr::new(settings.link.code),
            lock: settings.has_lock().then(|| Lock::new(settings.link.code)),
            has_lock_pass: settings.has_lock_pass(),
            demapped_rotations: settings.demapped_rotations(),
            inverse_gain: 1.0,
            decoder_llrs: Vec::new(),
            phase: None,
            decodes: 0,
            packet: None,
        }
    }

    /// Demodulates a frame that is in words already, and forgets the one before. `given_inv_noise` is asked
    /// only by a receiver that does not estimate its own.
    pub fn load_words(&mut self, adc: &[ComplexWord], given_inv_noise: impl FnOnce(&mut Quantizer) -> Word) {
        let context = &mut self.context;
        let mut spectrum = self.demodulator.run(adc, context);
        let level = self.agc.as_ref().map(|agc| agc.run(&mut spectrum, context));
        let inv_noise =
            level.map_or_else(|| given_inv_noise(&mut context.quantizer), |level| level.inv_noise);
        self.estimator.load(spectrum, inv_noise, context);
        self.inverse_gain = level.map_or(1.0, Level::inverse_gain);
        (self.phase, self.decodes) = (None, 0);
        context.trace.record("receiver.adc", adc);
        match level {
            Some(level) => context.trace.record("receiver.level", [level.gain, inv_noise]),
            None => context.trace.record("receiver.inv_noise", [inv_noise]),
        }
    }

    /// From the estimate's units to those of the samples.
    fn channel_scale(&self) -> f64 {
        self.inverse_gain * self.constellation.grid_scale()
    }

    /// From the estimator, through the demapper and the deinterleaver.
    fn pass(&mut self, rotation: usize) -> Vec<Word> {
        let symbols = self.estimator.symbols(rotation, &mut self.context);
        let sent = demap(self.constellation, &symbols, &self.estimator.em.priors, &mut self.context);
        deinterleave(&self.interleaver, &sent, &mut self.context)
    }

    /// Its LLRs owe nothing to the code, as the lock detector needs.
    fn pass_without_priors(&mut self) -> Vec<Word> {
        self.estimator.drop_priors();
        self.pass(0)
    }
}

impl Stages for BitTrueDatapath {
    fn start(&mut self, start: Start) {
        self.estimator.start(start, &mut self.context);
    }

    fn em_iteration(&mut self) {
        self.estimator.iterate(&mut self.context);
    }

    fn select_phase(&mut self, is_retry: bool) {
        let is_retry = self.estimator.prepare_selection(is_retry, &mut self.context);
        let passes: Vec<_> = (0..self.demapped_rotations).map(|rotation| self.pass(rotation)).collect();
        let Choice { phase, relative } =
            self.phase_selector.run(&passes, &self.estimator.cuts, is_retry, &mut self.context);
        self.estimator.rotate(phase, &relative, &mut self.context);
        self.phase = Some(phase);
    }

    fn decode(&mut self) {
        self.estimator.publish(&mut self.context);
        self.decoder_llrs = self.pass(0);
        self.bcjr.run(&self.decoder_llrs, &mut self.context);
        self.decodes += 1;
    }

    fn passes_crc(&mut self) -> bool {
        let (bytes, crc_ok) = deframe(&self.bcjr.bits, &mut self.context);
        self.estimator.take_crc(crc_ok, &mut self.context);
        self.packet = Some((bytes, crc_ok));
        crc_ok
    }

    fn drop_priors(&mut self) {
        self.estimator.drop_priors();
    }

    fn feed_back(&mut self) {
        let priors = interleave(&self.interleaver, &self.bcjr.extrinsic, &mut self.context);
        self.estimator.take_priors(priors, &mut self.context);
    }

    fn finish(&mut self) {
        self.estimator.finish(&mut self.context);
        self.context.trace.record("receiver.phase", self.phase);
        self.context.trace.record("receiver.channel", &self.estimator.em.channel);
        self.context.trace.record("receiver.bits", &self.bcjr.bits);
        if let Some((bytes, crc_ok)) = &self.packet {
            self.context.trace.record("receiver.bytes", bytes);
            self.context.trace.record("receiver.verdict", [usize::from(*crc_ok), self.decodes]);
        }

        // Asking for a verdict changes no count of overflows.
        let overflows = self.context.quantizer.overflows;
        let own_pass = self.has_lock_pass.then(|| self.pass_without_priors());
        if let Some(lock) = &self.lock {
            let llrs = own_pass.as_ref().unwrap_or(&self.decoder_llrs);
            let decision = lock.run(llrs, self.phase.unwrap_or_default(), &mut self.context);
            self.context.trace.record("receiver.verdict", [decision]);
        }
        self.context.quantizer.overflows = overflows;
    }
}

impl Datapath for BitTrueDatapath {
    fn load(&mut self, Received { samples, noise_variance, given_channel }: &Received) {
        let quantizer = &mut self.context.quantizer;
        quantizer.overflows = self.constant_overflows;
        let adc: Vec<_> =
            samples.iter().map(|&sample| quantizer.complex_float(Signal::Adc, sample)).collect();
        self.load_words(&adc, |quantizer| quantizer.float(Signal::InvNoise, 2.0 / noise_variance));
        let scale = self.channel_scale();
        self.estimator.given_channel.clone_from(given_channel);
        self.estimator.given_channel.values_mut().for_each(|h| *h /= scale);
    }

    fn channel(&self, estimate: &mut Vec<Complex64>) {
        estimate.clear();
        estimate
            .extend(self.estimator.em.channel.iter().map(|&word| to_complex64(word) * self.channel_scale()));
    }

    fn report(&self, decoded: &mut Decoded) {
        decoded.bits.clone_from(&self.bcjr.bits);
        decoded.packet = self.packet.clone().filter(|&(_, crc_ok)| crc_ok).map(|(bytes, _)| bytes);
        (decoded.phase, decoded.decodes) = (self.phase, self.decodes);
        decoded.overflows = self.context.quantizer.overflows;
        decoded.motion.factors = self.estimator.factors();
        decoded.motion.slope =
            self.estimator.em.slope.iter().map(|&word| to_complex64(word) * self.channel_scale()).collect();
        decoded.noise_variance = self.estimator.noise_variance().map(|own| own * self.inverse_gain.powi(2));
    }

    fn final_llrs(&mut self, llrs: &mut FinalLlrs) {
        let values = |words: &[Word]| words.iter().map(|word| word.to_num()).collect();
        llrs.with_priors = values(&self.decoder_llrs);
        llrs.plain = values(&self.pass_without_priors());
    }

    fn trace(&mut self) -> &mut Trace {
        &mut self.context.trace
    }
}
