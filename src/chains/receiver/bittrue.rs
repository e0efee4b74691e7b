//! The readable bit-true model: the specification that the RTL and the fast engine equal.
//!
//! All arithmetic is exact except where a `Quantizer` is called.

use num_complex::Complex64;

use super::blocks::{self, BcjrBlock, Core, DemodBlock, EstimatorBlock, LevelBlock, LockBlock};
use super::lock::FinalLlrs;
use super::{Datapath, Decoded};
use crate::air::Interleaver;
use crate::blocks::common::{Probe, Stages, Trace};
use crate::blocks::phase_select::bittrue::PhaseSelectBlock;
use crate::blocks::phase_select::decision::Phase;
use crate::config::Settings;
use crate::number::{ComplexWord, Signal, Word, to_complex64};

/// The blocks, wired as in the hardware.
pub(crate) struct BitTrueDatapath {
    pub core: Core,
    demod: DemodBlock,
    level: Option<LevelBlock>,
    estimator: EstimatorBlock,
    interleaver: Interleaver,
    phase_select: PhaseSelectBlock,
    bcjr: BcjrBlock,
    lock: Option<LockBlock>,
    has_plain_pass: bool,
    /// From the estimate's units to those of the samples.
    channel_scale: f64,
    /// The last decode's input.
    decoder_llrs: Vec<Word>,
    phase: Option<Phase>,
}

impl BitTrueDatapath {
    pub fn new(settings: &Settings) -> Self {
        Self {
            core: Core::new(settings),
            demod: DemodBlock::new(settings),
            level: settings.has_level().then(|| LevelBlock::new(settings)),
            estimator: EstimatorBlock::new(settings),
            interleaver: Interleaver::new(&settings.link),
            phase_select: PhaseSelectBlock::new(settings),
            bcjr: BcjrBlock::new(settings),
            lock: settings.has_lock().then(|| LockBlock::new(settings)),
            has_plain_pass: settings.has_plain_pass(),
            channel_scale: 1.0,
            decoder_llrs: Vec::new(),
            phase: None,
        }
    }

    /// Demodulates a frame that is in words already, and forgets the one before. `told_inv_noise` is asked
    /// only by a receiver that does not find its own.
    pub fn load_words(&mut self, adc: &[ComplexWord], told_inv_noise: impl FnOnce(&mut Core) -> Word) {
        self.core.record_complex(Probe::Adc, adc);
        let mut spectrum = self.demod.run(adc, &mut self.core);
        let level = self.level.as_ref().map(|block| block.run(&mut spectrum, &mut self.core));
        let inv_noise = level.map_or_else(|| told_inv_noise(&mut self.core), |level| level.inv_noise);
        self.core.record(Probe::InvNoise, &[inv_noise]);
        self.channel_scale = level.map_or(1.0, crate::blocks::level::bittrue::Level::undoing);
        self.estimator.load(spectrum, inv_noise);
        self.phase = None;
    }

    /// From the estimator, through the demapper and the deinterleaver.
    fn pass(&mut self, rotation: usize) -> Vec<Word> {
        let symbols = self.estimator.symbols(rotation, &mut self.core);
        let sent = blocks::demap(&symbols, &self.estimator.priors, &mut self.core);
        blocks::deinterleave(&self.interleaver, &sent, &mut self.core)
    }
}

impl Stages for BitTrueDatapath {
    fn start(&mut self) {
        self.estimator.start(&mut self.core);
    }

    fn em_iteration(&mut self) {
        self.estimator.iterate(&mut self.core);
    }

    fn select_phase(&mut self) {
        self.estimator.publish(&mut self.core);
        self.estimator.cut(&mut self.core);
        let rotations = 0..self.core.tables.constellation.ambiguities();
        let passes: Vec<_> = rotations.map(|rotation| self.pass(rotation)).collect();
        let (phase, turns) = self.phase_select.run(&passes, &self.estimator.cuts, &mut self.core);
        self.estimator.rotate(phase.rotation, &turns, &mut self.core);
        self.phase = Some(phase);
    }

    fn decode(&mut self) {
        self.estimator.publish(&mut self.core);
        self.decoder_llrs = self.pass(0);
        self.bcjr.run(&self.decoder_llrs, &mut self.core);
    }

    fn feed_back(&mut self) {
        self.estimator.priors = blocks::interleave(&self.interleaver, self.bcjr.extrinsic(), &mut self.core);
    }

    fn finish(&mut self) {
        self.estimator.finish(&mut self.core);
        self.core.record_bits(Probe::FinalBits, self.bcjr.bits());

        // Asking for a verdict changes no count of overflows.
        let overflows = self.core.quantizer.overflows;
        let own_pass = self.has_plain_pass.then(|| {
            self.estimator.priors.fill(Word::ZERO);
            self.pass(0)
        });
        if let Some(lock) = &self.lock {
            let is_resolved = self.phase.is_some_and(|phase| phase.resolved);
            lock.run(own_pass.as_ref().unwrap_or(&self.decoder_llrs), is_resolved, &mut self.core);
        }
        self.core.quantizer.overflows = overflows;
    }
}

impl Datapath for BitTrueDatapath {
    fn load(&mut self, samples: &[Complex64], noise_variance: f64) {
        let quantizer = &mut self.core.quantizer;
        quantizer.overflows = self.core.tables.overflows;
        let adc: Vec<_> =
            samples.iter().map(|&sample| quantizer.complex_float(Signal::Adc, sample)).collect();
        self.load_words(&adc, |core| core.quantizer.float(Signal::InvNoise, 2.0 / noise_variance));
    }

    fn channel(&self, estimate: &mut Vec<Complex64>) {
        estimate.clear();
        estimate.extend(self.estimator.channel().iter().map(|&word| to_complex64(word) * self.channel_scale));
    }

    fn report(&self, decoded: &mut Decoded) {
        decoded.bits = self.bcjr.bits().to_vec();
        decoded.phase = self.phase;
        decoded.overflows = self.core.quantizer.overflows;
    }

    fn final_llrs(&mut self, llrs: &mut FinalLlrs) {
        let values = |words: &[Word]| words.iter().map(|word| word.to_num()).collect();
        llrs.with_priors = values(&self.decoder_llrs);
        self.estimator.priors.fill(Word::ZERO);
        llrs.plain = values(&self.pass(0));
    }

    fn trace(&mut self) -> &mut Trace {
        &mut self.core.trace
    }
}
