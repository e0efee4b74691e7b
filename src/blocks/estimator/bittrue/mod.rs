//! The bit-true estimator, as whole packets go through its ports.

mod e_step;
pub(crate) mod em;
mod gradient;
pub(crate) mod walk;

use num_complex::Complex64;

use crate::blocks::common::{Context, GivenChannel, Phase, Start};
use crate::blocks::demapper::bittrue::Symbol;
use crate::blocks::phase_select::segments::{Segments, rotations_of};
use crate::config::{Init, Settings};
use crate::number::{ComplexWord, Quantizer, Signal, Word, product_conj};
use em::Em;
use gradient::Gradient;
use walk::Walk;

pub(crate) struct Estimator {
    pub em: Em,
    gradient: Option<Gradient>,
    walk: Option<Walk>,
    segments: Option<Segments>,
    /// For a reference receiver: the channel that came with the frame, in the units of the estimate.
    pub given_channel: GivenChannel,
    /// The first subcarrier of each segment. Empty without segments.
    pub cuts: Vec<usize>,
}

impl Estimator {
    pub fn new(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let em = Em::new(settings, quantizer);
        Self {
            gradient: em.tables.gradient.clone().map(Gradient::new),
            em,
            walk: (settings.receiver.init == Init::Walk).then(|| Walk::new(settings)),
            segments: Segments::of(settings),
            given_channel: GivenChannel::default(),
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
        self.em.hold_still();
        self.gradient.iter_mut().for_each(|gradient| gradient.noise_variance = None);
        self.drop_priors();
    }

    /// Each symbol's derotation. Empty without tracking.
    pub fn factors(&self) -> Vec<Complex64> {
        self.gradient.as_ref().map_or_else(Vec::new, |gradient| gradient.tracker.ideal_factors())
    }

    /// σ² in the units of the spectrum, where the estimator finds its own.
    pub fn noise_variance(&self) -> Option<f64> {
        self.gradient.as_ref()?.noise_variance
    }

    pub fn drop_priors(&mut self) {
        self.em.priors.fill(Word::ZERO);
    }

    pub fn start(&mut self, start: Start, context: &mut Context) {
        match start {
            Start::Blind => self.start_blind(context),
            Start::Again => self.restart(context),
            Start::Given => self.em.channel = self.take_given(Signal::Channel, &mut context.quantizer),
            Start::GivenAndProjected => {
                self.em.update = self.take_given(Signal::Update, &mut context.quantizer);
                self.em.project(&mut context.quantizer);
            }
        }
        context.trace.record("estimator.start", &self.em.channel);
    }

    fn start_blind(&mut self, context: &mut Context) {
        if let Some(gradient) = &mut self.gradient {
            gradient.start(&mut self.em, context);
        } else {
            self.em.start(&mut context.quantizer);
            if self.walk.is_some() {
                walk::estimate_each_subcarrier(&mut self.em, &mut context.quantizer);
            }
        }
        self.take_the_best_walk(context);
    }

    fn restart(&mut self, context: &mut Context) {
        if let Some(gradient) = &mut self.gradient {
            gradient.restart(&mut self.em, &mut context.quantizer);
            if gradient.constants.recipe.has_slope() {
                return self.take_the_best_walk(context);
            }
        }
        self.walk.as_ref().expect("a restart needs walks").take(1, &mut self.em, &mut context.quantizer);
    }

    fn take_the_best_walk(&mut self, Context { quantizer, trace, .. }: &mut Context) {
        if let Some(walk) = &mut self.walk {
            walk.run(&mut self.em, quantizer);
            trace.record("estimator.lone", &walk.per_subcarrier);
            trace.record("estimator.misfits", &walk.misfits);
        }
    }

    /// Keeps each cell's H, if that was given too. Gives each subcarrier's.
    fn take_given(&mut self, signal: Signal, quantizer: &mut Quantizer) -> Vec<ComplexWord> {
        let mut words =
            |values: &[Complex64]| values.iter().map(|&h| quantizer.complex_float(signal, h)).collect();
        self.em.cell_channels = words(&self.given_channel.of_cells);
        words(&self.given_channel.of_subcarriers)
    }

    pub fn iterate(&mut self, context: &mut Context) {
        match &mut self.gradient {
            Some(gradient) => gradient.iterate(&mut self.em, context),
            None => self.em.iterate(&mut context.quantizer),
        }
        context.trace.record("estimator.taps", &self.em.taps);
    }

    /// Says whether the estimate is still the one that has just failed. The repair of a cycle slip makes another.
    pub fn prepare_selection(&mut self, mut is_retry: bool, context: &mut Context) -> bool {
        if let Some(gradient) = &mut self.gradient {
            is_retry = gradient.prepare_selection(is_retry, &mut self.em, &mut context.quantizer);
        }
        context.trace.record("estimator.retry", [is_retry]);
        self.publish(context);
        self.cut(context);
        is_retry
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
    fn cut(&mut self, Context { quantizer, trace, .. }: &mut Context) {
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
