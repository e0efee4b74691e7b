//! The bit-true estimator, as whole packets go through its ports.

mod e_step;
pub(crate) mod em;
pub(crate) mod walk;

use num_complex::Complex64;

use crate::blocks::common::{Context, Phase, Start};
use crate::blocks::demapper::bittrue::Symbol;
use crate::blocks::phase_select::segments::{Segments, rotations_of};
use crate::config::{Init, Settings};
use crate::number::{ComplexWord, Quantizer, Signal, Word, product_conj};
use em::Em;
use walk::Walk;

pub(crate) struct Estimator {
    pub em: Em,
    walk: Option<Walk>,
    segments: Option<Segments>,
    /// For a reference receiver: H, in the units of the spectrum.
    pub given_channel: Vec<Complex64>,
    /// The first subcarrier of each segment. Empty without segments.
    pub cuts: Vec<usize>,
}

impl Estimator {
    pub fn new(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        Self {
            em: Em::new(settings, quantizer),
            walk: (settings.receiver.init == Init::Walk).then(|| Walk::new(settings)),
            segments: Segments::of(settings),
            given_channel: Vec::new(),
            cuts: Vec::new(),
        }
    }

    /// Forgets the frame before.
    pub fn load(&mut self, spectrum: Vec<ComplexWord>, inv_noise: Word, context: &mut Context) {
        context.trace.record("estimator.spectrum", &spectrum);
        context.trace.record("estimator.inv_noise", [inv_noise]);
        context.quantizer.probe("estimator.basis", &self.em.tables.basis.values);
        context.quantizer.probe("estimator.walk_gain", &self.em.tables.walk_gains);
        self.em.spectrum = spectrum;
        self.em.inv_noise = inv_noise;
        self.drop_priors();
    }

    pub fn drop_priors(&mut self) {
        self.em.priors.fill(Word::ZERO);
    }

    pub fn start(&mut self, start: Start, Context { quantizer, trace, .. }: &mut Context) {
        let mut given =
            |signal| self.given_channel.iter().map(|&h| quantizer.complex_float(signal, h)).collect();
        match (start, &mut self.walk) {
            (Start::Blind, None) => self.em.start(quantizer),
            (Start::Blind, Some(walk)) => {
                self.em.start(quantizer);
                walk.run(&mut self.em, quantizer);
                trace.record("estimator.lone", &walk.per_subcarrier);
                trace.record("estimator.misfits", &walk.misfits);
            }
            (Start::OtherWalk, walk) => {
                walk.as_ref().expect("a restart needs walks").take(1, &mut self.em, quantizer)
            }
            (Start::Given, _) => self.em.channel = given(Signal::Channel),
            (Start::GivenAndProjected, _) => {
                self.em.update = given(Signal::Update);
                self.em.project(quantizer);
            }
        }
        trace.record("estimator.start", &self.em.channel);
    }

    pub fn iterate(&mut self, Context { quantizer, trace, .. }: &mut Context) {
        self.em.iterate(quantizer);
        trace.record("estimator.taps", &self.em.taps);
    }

    /// The schedule acts on it.
    pub fn take_crc(&self, crc_ok: bool, context: &mut Context) {
        context.trace.record("estimator.crc", [u8::from(crc_ok)]);
    }

    pub fn take_priors(&mut self, priors: Vec<Word>, context: &mut Context) {
        context.trace.record("estimator.prior", &priors);
        self.em.priors = priors;
    }

    /// Readies the estimate for the demapper.
    pub fn publish(&mut self, Context { quantizer, trace, .. }: &mut Context) {
        self.em.weigh(quantizer);
        trace.record("estimator.estimates", &self.em.channel);
        trace.record("estimator.weight", self.em.weights.iter().map(|weight| weight.axial));
    }

    /// One pass over the cells, with the estimate as it was last published.
    pub fn symbols(&self, rotation: usize, context: &mut Context) -> Vec<Symbol> {
        let cells = self.em.spectrum.iter().zip(self.em.weights.iter().cycle());
        let symbols: Vec<_> = cells.map(|(&y, &weight)| Symbol { rotation, weight, y }).collect();
        context.trace.record("estimator.symbol", &symbols);
        symbols
    }

    /// Cuts the band where |H|² is least.
    pub fn cut(&mut self, Context { quantizer, trace, .. }: &mut Context) {
        if let Some(segments) = &self.segments {
            let powers: Vec<_> = self.em.channel.iter().map(|&h| product_conj(h, h).re).collect();
            self.cuts = segments.cuts(&powers, |tie| quantizer.reverses(tie, (0, 0)));
            trace.record("estimator.cuts", &self.cuts);
        }
    }

    /// Rotates the whole band by `phase`, and each segment further by its own of the `relative` rotations.
    pub fn rotate(
        &mut self,
        phase: Phase,
        relative: &[usize],
        Context { quantizer, trace, .. }: &mut Context,
    ) {
        let rotations = rotations_of(self.segments.as_ref(), &self.cuts, phase.rotation, relative);
        let rotations: Vec<_> = rotations.take(self.em.channel.len()).collect();
        self.em.rotate(&rotations, quantizer);
        trace.record("estimator.phase", [phase]);
        trace.record("estimator.turns", relative);
    }

    /// After the schedule's last step.
    pub fn finish(&self, context: &mut Context) {
        context.trace.record("estimator.channel", &self.em.channel);
    }
}
