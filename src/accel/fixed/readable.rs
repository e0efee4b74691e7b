//! The readable model's blocks, run a frame at a time, for the stages whose words are too wide for a lane.

use fearless_simd::prelude::*;

use super::cells::Weight;
use super::lanes::{Lanes, Pair};
use super::plan::Plan;
use super::quantizer::{Counts, ShiftPlan};
use crate::blocks::common::{Context, Received, Start};
use crate::blocks::demapper::bittrue::demap;
use crate::blocks::demod::bittrue::Demodulator;
use crate::blocks::estimator::bittrue::Estimator;
use crate::blocks::level::bittrue::{Agc, Level};
use crate::config::Settings;
use crate::number::{ComplexWide, ComplexWord, Format, Quantizer, Signal, Wide, Word, scale};

/// One frame's words, from one lane, shifted right by `shift`.
fn words_of<'a, S: Simd>(
    pairs: impl IntoIterator<Item = &'a Pair<S>>,
    lane: usize,
    format: Format,
    shift: u32,
) -> Vec<ComplexWord> {
    let word = |part: Lanes<S>| format.word(part[lane] >> shift);
    pairs.into_iter().map(|pair| ComplexWord::new(word(pair.re), word(pair.im))).collect()
}

fn store<'a, S: Simd>(
    words: impl IntoIterator<Item = ComplexWord>,
    pairs: impl IntoIterator<Item = &'a mut Pair<S>>,
    lane: usize,
    format: Format,
) {
    for (pair, word) in pairs.into_iter().zip(words) {
        (pair.re[lane], pair.im[lane]) = (format.raw(word.re), format.raw(word.im));
    }
}

/// Transposes a row-major matrix. The lanes hold cells by subcarrier, and the blocks by symbol.
pub(super) fn transposed<T: Copy>(items: &[T], columns: usize) -> impl Iterator<Item = T> {
    (0..columns).flat_map(move |column| items[column..].iter().step_by(columns).copied())
}

fn spectrum_of<S: Simd>(plan: &Plan, spectrum: &[Pair<S>], lane: usize, signal: Signal) -> Vec<ComplexWord> {
    transposed(&words_of(spectrum, lane, plan.formats[signal], 0), plan.symbols).collect()
}

/// What the E-step and the demapper read.
pub(super) struct Operands<'a, S: Simd> {
    pub spectrum: &'a [Pair<S>],
    pub weights: &'a [Weight<S>],
    /// A vector for each bit. Empty while they are uniform.
    pub priors: &'a [Lanes<S>],
}

pub(super) struct Readable {
    /// The lanes that hold a frame.
    pub frames: usize,
    settings: Settings,
    /// Built when a stage first falls back.
    blocks: Option<Blocks>,
}

struct Blocks {
    demodulator: Demodulator,
    estimator: Estimator,
}

impl Blocks {
    fn new(settings: &Settings) -> Self {
        let quantizer = &mut Quantizer::new(settings.formats);
        let demodulator = Demodulator::new(settings, quantizer);
        Self { demodulator, estimator: Estimator::new(settings, quantizer) }
    }

    fn load<S: Simd>(&mut self, plan: &Plan, operands: &Operands<S>, lane: usize) {
        let (em, format) = (&mut self.estimator.em, plan.formats[Signal::Weight]);
        em.spectrum = spectrum_of(plan, operands.spectrum, lane, Signal::Spectrum);
        let axial = words_of(operands.weights.iter().map(|own| &own.axial), lane, format, plan.weight_shift);
        let diagonal =
            words_of(operands.weights.iter().map(|own| &own.diagonal), lane, format, plan.weight_shift);
        for (weight, parts) in em.weights.iter_mut().zip(axial.into_iter().zip(diagonal)) {
            (weight.axial, weight.diagonal) = parts;
        }
        em.priors.fill(Word::ZERO);
        let (bits, extrinsic) = (plan.constellation().bits, plan.formats[Signal::Extrinsic]);
        for (m, column) in operands.priors.chunks(plan.symbols * bits).enumerate() {
            for (n, cell) in column.chunks(bits).enumerate() {
                for (word, prior) in em.priors[(n * plan.subcarriers + m) * bits..].iter_mut().zip(cell) {
                    *word = extrinsic.word(prior[lane] >> plan.prior_shift);
                }
            }
        }
    }
}

impl Readable {
    pub fn new(settings: &Settings) -> Self {
        Self { frames: 0, settings: settings.clone(), blocks: None }
    }

    fn each_frame(
        &mut self,
        plan: &Plan,
        counts: &mut Counts,
        mut step: impl FnMut(&mut Blocks, usize, &mut Context),
    ) {
        let blocks = self.blocks.get_or_insert_with(|| Blocks::new(&self.settings));
        for lane in 0..self.frames {
            let mut context = Context::new(Quantizer::new(plan.formats));
            step(blocks, lane, &mut context);
            counts.add_to_lane(lane, &context.quantizer.overflows);
        }
    }

    pub fn demodulate<S: Simd>(
        &mut self,
        plan: &Plan,
        frames: &[Received],
        spectrum: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        self.each_frame(plan, counts, |own, lane, context| {
            let adc: Vec<_> = frames[lane]
                .samples
                .iter()
                .map(|&x| context.quantizer.complex_float(Signal::Adc, x))
                .collect();
            let cells = own.demodulator.run(&adc, context);
            store(transposed(&cells, plan.subcarriers), &mut *spectrum, lane, plan.demod.spectrum.format);
        });
    }

    /// The fixed-point front end, whose sums are always too wide.
    pub fn level<S: Simd>(&self, plan: &Plan, spectrum: &mut [Pair<S>], counts: &mut Counts) -> Vec<Level> {
        let agc = Agc::new(&self.settings);
        let level = |lane| {
            let mut context = Context::new(Quantizer::new(plan.formats));
            let mut cells = spectrum_of(plan, spectrum, lane, Signal::Bin);
            let level = agc.run(&mut cells, &mut context);
            store(transposed(&cells, plan.subcarriers), &mut *spectrum, lane, plan.formats[Signal::Spectrum]);
            counts.add_to_lane(lane, &context.quantizer.overflows);
            level
        };
        (0..self.frames).map(level).collect()
    }

    pub fn start<S: Simd>(
        &mut self,
        plan: &Plan,
        spectrum: &[Pair<S>],
        inv_noise: Lanes<S>,
        rank: usize,
        channel: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        self.each_frame(plan, counts, |Blocks { estimator, .. }, lane, context| {
            let inv_noise = plan.formats[Signal::InvNoise].word(inv_noise[lane]);
            estimator.load(spectrum_of(plan, spectrum, lane, Signal::Spectrum), inv_noise, context);
            estimator.start(Start::Blind, context);
            if rank > 0 {
                context.quantizer.overflows = Default::default();
                estimator.start(Start::Again, context);
            }
            store(estimator.em.channel.iter().copied(), &mut *channel, lane, plan.formats[Signal::Channel]);
        });
    }

    /// Does not apply `weight_shift`.
    pub fn weigh<S: Simd>(
        &mut self,
        plan: &Plan,
        channel: &[Pair<S>],
        inv_noise: Lanes<S>,
        weights: &mut [Weight<S>],
        counts: &mut Counts,
    ) {
        self.each_frame(plan, counts, |own, lane, context| {
            let (em, format) = (&mut own.estimator.em, plan.formats[Signal::Weight]);
            em.channel = words_of(channel, lane, plan.formats[Signal::Channel], 0);
            em.inv_noise = plan.formats[Signal::InvNoise].word(inv_noise[lane]);
            em.weigh(&mut context.quantizer);
            store(
                em.weights.iter().map(|own| own.axial),
                weights.iter_mut().map(|own| &mut own.axial),
                lane,
                format,
            );
            store(
                em.weights.iter().map(|own| own.diagonal),
                weights.iter_mut().map(|own| &mut own.diagonal),
                lane,
                format,
            );
        });
    }

    /// The E-step and the M-step, into the format of `signal`.
    pub fn maximise<S: Simd>(
        &mut self,
        plan: &Plan,
        operands: &Operands<S>,
        signal: Signal,
        update: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        self.each_frame(plan, counts, |own, lane, context| {
            own.load(plan, operands, lane);
            own.estimator.em.maximise(signal, &mut context.quantizer);
            store(own.estimator.em.update.iter().copied(), &mut *update, lane, plan.formats[signal]);
        });
    }

    /// Takes sums through the quantisations `sum` and `mean`, in place.
    pub fn average<S: Simd>(
        &mut self,
        plan: &Plan,
        [sum, mean]: [ShiftPlan; 2],
        values: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        self.each_frame(plan, counts, |_, lane, Context { quantizer, .. }| {
            let exponent = -(sum.dropped + sum.format.frac_bits());
            for value in &mut *values {
                let total = ComplexWide::new(Wide::from_num(value.re[lane]), Wide::from_num(value.im[lane]));
                let scaled =
                    scale(quantizer.complex_scaled(sum.signal, total, exponent), plan.tables.mean_gain);
                store([quantizer.complex(mean.signal, scaled)], [value], lane, mean.format);
            }
        });
    }

    /// `channel` comes as the update, and leaves as H.
    pub fn project<S: Simd>(
        &mut self,
        plan: &Plan,
        channel: &mut [Pair<S>],
        taps: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        self.each_frame(plan, counts, |own, lane, context| {
            let em = &mut own.estimator.em;
            em.update = words_of(&*channel, lane, plan.formats[Signal::Update], 0);
            em.project(&mut context.quantizer);
            store(em.taps.iter().copied(), &mut *taps, lane, plan.formats[Signal::Tap]);
            store(em.channel.iter().copied(), &mut *channel, lane, plan.formats[Signal::Channel]);
        });
    }

    pub fn rotate<S: Simd>(
        &mut self,
        plan: &Plan,
        rotations: &[Vec<usize>],
        channel: &mut [Pair<S>],
        counts: &mut Counts,
    ) {
        self.each_frame(plan, counts, |own, lane, context| {
            let (em, format) = (&mut own.estimator.em, plan.formats[Signal::Channel]);
            em.channel = words_of(&*channel, lane, format, 0);
            em.rotate(&rotations[lane], &mut context.quantizer);
            store(em.channel.iter().copied(), &mut *channel, lane, format);
        });
    }

    /// Gives each frame's LLRs as integers, cell by cell as the lanes have them.
    pub fn demap<S: Simd>(
        &mut self,
        plan: &Plan,
        operands: &Operands<S>,
        rotation: usize,
        rounds_again: bool,
        counts: &mut Counts,
    ) -> Vec<Vec<i32>> {
        let mut frames = Vec::new();
        self.each_frame(plan, counts, |own, lane, context| {
            own.load(plan, operands, lane);
            let symbols = own.estimator.symbols(rotation, context);
            let llrs = demap(plan.constellation(), &symbols, &own.estimator.em.priors, context);
            let mut integer = |&llr: &Word| match rounds_again {
                true => plan.metric.format.raw(context.quantizer.real(Signal::Metric, llr.into())),
                false => plan.llr.format.raw(llr),
            };
            let by_cell: Vec<_> = llrs.chunks(plan.constellation().bits).collect();
            frames.push(transposed(&by_cell, plan.subcarriers).flatten().map(&mut integer).collect());
        });
        frames
    }
}
