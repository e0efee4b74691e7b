//! The estimator for one group of frames. Each step takes its kernel, or else the readable model.

use fearless_simd::prelude::*;

use super::cells::{Cells, Inputs, Weight};
use super::fold::fold;
use super::lanes::{Lanes, Pair, splat};
use super::plan::{Plan, Stage};
use super::projection::Projection;
use super::quantizer::{Counts, ShiftPlan, specialised};
use super::readable::{Operands, Readable};
use super::soft_bytes::SoftBytes;
use super::soft_symbol::SoftSymbols;
use super::word_pair::Packed;
use crate::config::Settings;

enum Projector<S: Simd> {
    Short(Projection<S, Packed<S>>),
    Long(Projection<S, Pair<S>>),
    Readable,
}

pub(super) struct Estimator<S: Simd> {
    pub simd: S,
    pub readable: Readable,
    pub soft_symbols: Option<SoftSymbols<S>>,
    soft_bytes: Option<SoftBytes<S>>,
    projector: Projector<S>,
    pub cells: Cells<S>,
    /// Whether the weights fit 16 bits. Their format seldom does, but they fill it only at high SNR.
    pub has_short_weights: bool,
    /// Y, subcarrier by subcarrier.
    pub spectrum: Vec<Pair<S>>,
    /// A vector for each bit, at the likelihoods' binary point. Empty while they are uniform.
    pub priors: Vec<Lanes<S>>,
    pub inv_noise: Lanes<S>,
    /// H. In the middle of an iteration it holds the sums, and then the update.
    pub channel: Vec<Pair<S>>,
    /// As in the readable model, these three are empty where they do not vary.
    pub slope: Vec<Pair<S>>,
    pub symbol_inv_noises: Vec<Lanes<S>>,
    pub cell_channels: Vec<Pair<S>>,
    /// For each subcarrier, or for each cell. Only QAM has energies.
    pub weights: Vec<Weight<S>>,
    pub energies: Vec<Lanes<S>>,
    pub taps: Vec<Pair<S>>,
}

impl<S: Simd> Estimator<S> {
    pub fn new(simd: S, settings: &Settings, plan: &Plan) -> Self {
        let zero = Pair::zero(simd);
        Self {
            simd,
            readable: Readable::new(settings),
            soft_symbols: plan.is_on_lanes(Stage::EStep).then(|| SoftSymbols::new(simd, plan)),
            // That kernel takes the subcarriers in pairs.
            soft_bytes: (plan.estimator.has_short_e_step && plan.subcarriers.is_multiple_of(2))
                .then(|| SoftBytes::new(simd, plan))
                .flatten(),
            projector: match (plan.is_on_lanes(Stage::Projection), plan.estimator.has_short_projection) {
                (true, true) => Projector::Short(Projection::new(simd, plan)),
                (true, false) => Projector::Long(Projection::new(simd, plan)),
                (false, _) => Projector::Readable,
            },
            cells: Cells::new(simd),
            has_short_weights: false,
            spectrum: vec![zero; plan.subcarriers * plan.symbols],
            priors: Vec::new(),
            inv_noise: splat(simd, 0),
            channel: vec![zero; plan.subcarriers],
            weights: vec![Weight { axial: zero, diagonal: zero }; plan.subcarriers],
            slope: Vec::new(),
            symbol_inv_noises: Vec::new(),
            cell_channels: Vec::new(),
            energies: Vec::new(),
            taps: vec![zero; plan.taps],
        }
    }

    /// With the weights as they are now.
    pub fn takes_short_cells(&self, plan: &Plan) -> bool {
        self.has_short_weights && plan.estimator.has_short_e_step
    }

    /// H = the mean of Y, each cell derotated by its nearest of `directions`. The paper's start takes the phasors themselves.
    pub fn start(&mut self, plan: &Plan, directions: &[[i32; 2]], counts: &mut Counts) {
        fold(self.simd, plan, directions, &self.spectrum, &mut self.channel);
        self.average(plan, plan.estimator.start_sum, plan.estimator.start, counts);
    }

    pub fn iterate(&mut self, plan: &Plan, counts: &mut Counts) {
        self.maximise(plan, plan.estimator.update, counts);
        self.project(plan, counts);
    }

    /// From the update in `channel` to the taps, and their H.
    pub fn project(&mut self, plan: &Plan, counts: &mut Counts) {
        let Self { channel, taps, .. } = self;
        match &mut self.projector {
            Projector::Short(projection) => projection.run(plan, channel, taps, counts),
            Projector::Long(projection) => projection.run(plan, channel, taps, counts),
            Projector::Readable => self.readable.project(plan, channel, taps, counts),
        }
    }

    /// The E-step and the M-step, which ends in the quantisation `mean`.
    pub fn maximise(&mut self, plan: &Plan, mean: ShiftPlan, counts: &mut Counts) {
        self.weigh(plan, counts);
        let (spectrum, weights, priors) = (&self.spectrum, &self.weights, &self.priors);
        let Some(soft_symbols) = &self.soft_symbols else {
            let operands = Operands { spectrum, weights, priors };
            return self.readable.maximise(plan, &operands, mean.signal, &mut self.channel, counts);
        };
        if self.takes_short_cells(plan) {
            let inputs = Inputs::new(plan, self.cells.short(plan, spectrum), weights, priors);
            match &self.soft_bytes {
                Some(soft_bytes) => soft_bytes.sum(&inputs, &mut self.channel, counts),
                None => soft_symbols.sum(&inputs, &mut self.channel, counts),
            }
        } else {
            let inputs = Inputs::new(plan, self.cells.long(plan, spectrum), weights, priors);
            soft_symbols.sum(&inputs, &mut self.channel, counts);
        }
        self.average(plan, plan.estimator.sum, mean, counts);
    }

    /// From the sums in `channel` to their means.
    fn average(&mut self, plan: &Plan, sum: ShiftPlan, mean: ShiftPlan, counts: &mut Counts) {
        if !plan.is_on_lanes(Stage::Mean) {
            return self.readable.average(plan, [sum, mean], &mut self.channel, counts);
        }
        let simd = self.simd;
        specialised!(simd, sum.is_plain() && mean.is_plain(), known => {
            let (mut sum, mut mean) = (sum.on(simd).knowing(known), mean.on(simd).knowing(known));
            let gain = splat(simd, plan.estimator.mean_gain);
            for value in &mut self.channel {
                *value = mean.complex(sum.complex_within_range(*value).scaled(gain));
            }
            sum.finish(counts);
            mean.finish(counts);
        });
    }

    /// Makes H and σ² the same for every symbol.
    pub fn hold_still(&mut self) {
        self.slope.clear();
        self.symbol_inv_noises.clear();
        self.cell_channels.clear();
    }

    /// Has `step` take the slope in H's place, if there is one.
    pub fn on_the_slope(&mut self, step: impl FnOnce(&mut Self)) {
        if !self.slope.is_empty() {
            std::mem::swap(&mut self.channel, &mut self.slope);
            step(self);
            std::mem::swap(&mut self.channel, &mut self.slope);
        }
    }

    /// `rotations` has each frame's, for each subcarrier.
    pub fn rotate(&mut self, plan: &Plan, rotations: &[Vec<usize>], counts: &mut Counts) {
        if !plan.is_on_lanes(Stage::Rotation) {
            return self.readable.rotate(plan, rotations, &mut self.channel, counts);
        }
        self.simd.vectorize(
            #[inline(always)]
            || {
                let mut quantizer = plan.estimator.rotated.on(self.simd);
                for (m, channel) in self.channel.iter_mut().enumerate() {
                    let mut phasor = Pair::zero(self.simd);
                    for (lane, rotations) in rotations.iter().enumerate() {
                        [phasor.re[lane], phasor.im[lane]] = plan.phasors[rotations[m]];
                    }
                    *channel = quantizer.complex(channel.times_conj(phasor));
                }
                quantizer.finish(counts);
            },
        );
    }
}
