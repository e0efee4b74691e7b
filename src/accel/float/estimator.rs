//! The start and the EM iteration, with a kernel for each step that has one.

use fearless_simd::{Level, dispatch};
use num_complex::Complex64;

use super::gray_qpsk::EStep;
use super::projection::Projection;
use super::walk::walk_every_route;
use crate::air::{Constellation, Modulation};
use crate::blocks::estimator::basis::Basis;
use crate::blocks::estimator::float::Estimator;
use crate::blocks::estimator::float::walk::Walk;
use crate::config::Settings;

pub(crate) struct EstimatorKernels {
    level: Level,
    e_step: Option<EStep>,
    projection: Projection,
}

impl EstimatorKernels {
    pub fn new(level: Level, settings: &Settings) -> Self {
        let is_gray_qpsk = Constellation::new(&settings.link).modulation == Modulation::GrayQpsk;
        Self {
            level,
            e_step: (is_gray_qpsk && !settings.takes_gradient_steps())
                .then(|| EStep::new(level, settings.link.used_subcarriers())),
            projection: Projection::new(level, &Basis::of(settings)),
        }
    }

    /// Must come before the iterations on a new spectrum. It makes the priors uniform.
    pub fn load(&mut self, spectrum: &[Complex64]) {
        self.e_step.iter_mut().for_each(|e_step| e_step.load(spectrum));
    }

    pub fn take_priors(&mut self, priors: &[f64]) {
        self.e_step.iter_mut().for_each(|e_step| e_step.take_priors(priors));
    }

    /// Replaces [`Walk::estimate_each_subcarrier`].
    pub fn estimate_each_subcarrier(&self, walk: &Walk, estimator: &mut Estimator, spectrum: &[Complex64]) {
        dispatch!(self.level, _ => walk.estimate_each_subcarrier(estimator, spectrum));
    }

    /// Replaces [`Walk::run`].
    pub fn walk(&self, walk: &mut Walk, estimator: &mut Estimator) {
        walk.per_subcarrier.clone_from(&estimator.channel);
        let fits = dispatch!(self.level, simd => walk_every_route(simd, walk, estimator.taps.len()));
        walk.keep_best(fits, &mut estimator.channel);
    }

    /// Replaces [`Estimator::project`].
    pub fn project(&mut self, estimator: &mut Estimator) {
        self.projection.run(&mut estimator.channel, &mut estimator.taps);
    }

    /// Replaces [`Estimator::iterate`].
    pub fn iterate(&mut self, estimator: &mut Estimator, spectrum: &[Complex64]) {
        match &self.e_step {
            Some(e_step) => e_step.maximise(estimator.inv_noise, &mut estimator.channel),
            None => estimator.iterate_without_projection(spectrum),
        }
        self.project(estimator);
    }
}
