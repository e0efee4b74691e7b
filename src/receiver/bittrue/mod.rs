//! The readable bit-true model: the specification that the RTL and the fast engine equal.
//!
//! All arithmetic is exact except where a [`Narrower`] is called.

pub(crate) mod bcjr;
mod demapper;
pub(crate) mod demod;
mod estimator;
mod phase_select;
mod soft_symbol;
pub(crate) mod tables;
mod walk;

use num_complex::Complex64;

use super::{Datapath, Decoded, FinalLlrs, Phase, Probe, Stages, Trace};
use crate::air::Interleaver;
use crate::config::{Init, Settings};
use crate::number::{ComplexWord, Narrower, Signal, Word, to_complex64};
use bcjr::Bcjr;
use demod::Demodulator;
use estimator::Estimator;
use tables::Tables;
use walk::Walk;

pub(crate) struct BitTrueDatapath {
    tables: Tables,
    interleaver: Interleaver,
    pub narrow: Narrower,
    demodulator: Demodulator,
    estimator: Estimator,
    walk: Option<Walk>,
    bcjr: Bcjr,
    adc: Vec<ComplexWord>,
    /// Y, in the order sent: cell t is subcarrier t mod M.
    spectrum: Vec<ComplexWord>,
    priors: Vec<Word>,
    llrs: Vec<Word>,
    deinterleaved: Vec<Word>,
    phase: Option<Phase>,
    trace: Trace,
}

impl BitTrueDatapath {
    pub fn new(settings: &Settings) -> Self {
        let Settings { link, receiver, .. } = settings;
        let llrs = vec![Word::ZERO; link.coded_bits()];
        Self {
            tables: Tables::new(settings),
            interleaver: Interleaver::new(link),
            narrow: Narrower::new(settings.formats),
            demodulator: Demodulator::new(settings),
            estimator: Estimator::new(settings),
            walk: (receiver.init == Init::Walk).then(|| Walk::new(receiver.walks, receiver.taps)),
            bcjr: Bcjr::new(link.code),
            adc: Vec::new(),
            spectrum: Vec::new(),
            priors: llrs.clone(),
            deinterleaved: llrs.clone(),
            llrs,
            phase: None,
            trace: Trace::default(),
        }
    }

    /// Readies the estimate for the demapper.
    fn publish_estimate(&mut self) {
        self.estimator.weigh(&self.tables, &mut self.narrow);
        self.trace.complex(Probe::Channel, complex(&self.estimator.channel));
        self.trace.complex(Probe::Weight, self.estimator.weights.iter().map(|w| to_complex64(w.axial)));
    }

    fn demap_and_deinterleave(&mut self, rotation: usize) {
        let constellation = self.tables.constellation;
        let cells = self.spectrum.iter().zip(self.estimator.weights.iter().cycle());
        let bits = self.priors.chunks(constellation.bits).zip(self.llrs.chunks_mut(constellation.bits));
        for ((&y, weight), (priors, llrs)) in cells.zip(bits) {
            demapper::demap(constellation, y, weight, rotation, priors, llrs, &mut self.narrow);
        }
        self.interleaver.deinterleave(&self.llrs, &mut self.deinterleaved);
        self.trace.real(Probe::Llr, real(&self.llrs));
        self.trace.real(Probe::Deinterleaved, real(&self.deinterleaved));
    }
}

impl Stages for BitTrueDatapath {
    fn start(&mut self) {
        self.estimator.start(&self.spectrum, &self.tables, &mut self.narrow);
        if let Some(walk) = &mut self.walk {
            walk.run(&mut self.estimator, &self.spectrum, &self.priors, &self.tables, &mut self.narrow);
            self.trace.complex(Probe::Lone, complex(&walk.lone));
            self.trace.real(Probe::Misfits, walk.misfits.iter().map(|misfit| misfit.to_num()));
        }
        self.trace.complex(Probe::Start, complex(&self.estimator.channel));
    }

    fn em_iteration(&mut self) {
        self.estimator.iterate(&self.spectrum, &self.priors, &self.tables, &mut self.narrow);
        self.trace.complex(Probe::Taps, complex(&self.estimator.taps));
    }

    fn select_phase(&mut self) {
        self.publish_estimate();
        let phase = self.weigh_rotations();
        self.estimator.rotate(phase.rotation, &self.tables, &mut self.narrow);
        self.phase = Some(phase);
    }

    fn decode(&mut self) {
        self.publish_estimate();
        self.demap_and_deinterleave(0);
        self.bcjr.decode(&self.deinterleaved, &mut self.narrow);
        self.trace.real(Probe::Extrinsic, real(&self.bcjr.extrinsic));
        self.trace.real(Probe::Bits, self.bcjr.bits.iter().map(|&bit| bit.into()));
    }

    fn feed_back(&mut self) {
        self.interleaver.interleave(&self.bcjr.extrinsic, &mut self.priors);
        self.trace.real(Probe::Prior, real(&self.priors));
    }
}

impl Datapath for BitTrueDatapath {
    fn load(&mut self, samples: &[Complex64], noise_variance: f64) {
        self.narrow.overflows = self.tables.overflows;
        self.adc.clear();
        self.adc.extend(samples.iter().map(|&sample| self.narrow.complex_float(Signal::Adc, sample)));
        self.estimator.inv_noise = self.narrow.float(Signal::InvNoise, 2.0 / noise_variance);
        self.demodulator.run(&self.adc, &self.tables, &mut self.narrow, &mut self.spectrum);
        self.priors.fill(Word::ZERO);
        self.phase = None;
        self.trace.complex(Probe::Adc, complex(&self.adc));
        self.trace.real(Probe::InvNoise, real(&[self.estimator.inv_noise]));
        self.trace.complex(Probe::Spectrum, complex(&self.spectrum));
    }

    fn channel(&self, estimate: &mut Vec<Complex64>) {
        estimate.clear();
        estimate.extend(complex(&self.estimator.channel));
    }

    fn report(&self, decoded: &mut Decoded) {
        decoded.bits.clone_from(&self.bcjr.bits);
        decoded.phase = self.phase;
        decoded.overflows = self.narrow.overflows;
    }

    fn final_llrs(&mut self, llrs: &mut FinalLlrs) {
        llrs.with_priors = real(&self.deinterleaved).collect();
        self.priors.fill(Word::ZERO);
        self.demap_and_deinterleave(0);
        llrs.plain = real(&self.deinterleaved).collect();
    }

    fn trace(&mut self) -> &mut Trace {
        &mut self.trace
    }
}

fn real(words: &[Word]) -> impl Iterator<Item = f64> {
    words.iter().map(|word| word.to_num())
}

fn complex(words: &[ComplexWord]) -> impl Iterator<Item = Complex64> {
    words.iter().copied().map(to_complex64)
}
