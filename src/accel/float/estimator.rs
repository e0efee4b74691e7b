//! The EM iteration, with a kernel for each step that has one.

use fearless_simd::Level;
use num_complex::Complex64;

use super::gray_qpsk::EStep;
use super::projection::Projection;
use crate::air::{Constellation, Modulation};
use crate::blocks::estimator::basis::Basis;
use crate::blocks::estimator::float::Estimator;
use crate::config::Settings;

pub(crate) struct EstimatorKernels {
    e_step: Option<EStep>,
    projection: Projection,
}

impl EstimatorKernels {
    pub fn new(level: Level, settings: &Settings) -> Self {
        let is_gray_qpsk = Constellation::new(&settings.link).modulation == Modulation::GrayQpsk;
        Self {
            e_step: is_gray_qpsk.then(|| EStep::new(level, settings.link.used_subcarriers())),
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

    /// For [`Estimator::iterate`].
    pub fn iterate(&mut self, estimator: &mut Estimator, spectrum: &[Complex64]) {
        match &self.e_step {
            Some(e_step) => e_step.maximise(estimator.inv_noise, &mut estimator.channel),
            None => estimator.iterate_without_projection(spectrum),
        }
        self.projection.run(&mut estimator.channel, &mut estimator.taps);
    }
}
