//! The walk start: estimates each subcarrier up to a rotation, then makes the rotations agree.

use num_complex::Complex;

use super::em::{Em, mean};
use crate::air::Symmetry;
use crate::blocks::demapper::bittrue::{Weight, likelihoods};
use crate::blocks::estimator::tables::Tables;
use crate::blocks::estimator::walk::{NOISE_MARGIN, Route, SUBCARRIER_ITERATIONS};
use crate::config::Settings;
use crate::number::{
    ComplexWide, ComplexWord, Quantizer, Signal, Tie, Wide, Word, product, product_conj, total, widen,
};

pub(crate) struct Walk {
    /// Z: H up to a rotation of each subcarrier's own.
    pub per_subcarrier: Vec<ComplexWord>,
    /// How far each walk's result is from Z.
    pub misfits: Vec<Wide>,
    routes: Vec<Route>,
    taps: Vec<ComplexWord>,
    /// The best walk, and the second best if a retry may need it.
    kept: Vec<Fit>,
    kept_count: usize,
}

struct Fit {
    route: Route,
    taps: Vec<ComplexWord>,
    misfit: Wide,
}

impl Walk {
    pub fn new(settings: &Settings) -> Self {
        Self {
            per_subcarrier: Vec::new(),
            misfits: vec![Wide::ZERO; settings.walks()],
            routes: Route::all(settings),
            taps: vec![ComplexWord::default(); settings.taps()],
            kept: Vec::new(),
            kept_count: 1 + usize::from(settings.restarts()),
        }
    }

    /// Replaces Z, which is in the estimator's H, by the best walk's H.
    pub fn run(&mut self, em: &mut Em, quantizer: &mut Quantizer) {
        self.per_subcarrier.clone_from(&em.channel);

        // The first walk wins a tie.
        self.kept.clear();
        for walk in 0..self.routes.len() {
            let route = self.routes[walk];
            let misfit = self.walk_along(route, &em.tables, quantizer);
            self.misfits[walk] = misfit;
            let is_beaten = |other: &Fit| {
                misfit < other.misfit || (misfit == other.misfit && quantizer.reverses(Tie::BestWalk, (0, 0)))
            };
            let rank = self.kept.iter().position(is_beaten).unwrap_or(self.kept.len());
            self.kept.insert(rank, Fit { route, taps: self.taps.clone(), misfit });
            self.kept.truncate(self.kept_count);
        }
        self.take(0, em, quantizer);
    }

    /// Sets H to the response of a walk's taps. The best walk has rank 0.
    pub fn take(&self, rank: usize, em: &mut Em, quantizer: &mut Quantizer) {
        let (Fit { route, taps, .. }, tables) = (&self.kept[rank], &em.tables);
        em.taps.clone_from(taps);
        for step in 0..self.per_subcarrier.len() {
            let response = route.view(tables.response(taps, route.row(step)));
            em.channel[route.subcarrier(step)] =
                quantizer.complex_scaled(Signal::Channel, response, tables.basis.synthesis_exponent);
        }
    }

    /// One pass with the Kalman filter, and a second to add up |re| + |im| of what its result misses.
    fn walk_along(&mut self, route: Route, tables: &Tables, quantizer: &mut Quantizer) -> Wide {
        self.taps.fill(ComplexWord::default());
        for (step, gains) in tables.walk_gains.chunks(self.taps.len()).enumerate() {
            let error = self.error(route, step, tables, quantizer);
            for (tap, &gain) in self.taps.iter_mut().zip(gains) {
                *tap = quantizer
                    .complex(Signal::WalkTap, total([widen(*tap), product(gain, error)].into_iter()));
            }
            quantizer.probe("estimator.walk_tap", &self.taps);
        }
        let errors = (0..self.per_subcarrier.len()).map(|step| self.error(route, step, tables, quantizer));
        errors.map(|error| Wide::from(error.re.abs() + error.im.abs())).sum()
    }

    /// The rotation of Z that is nearest to the taps' prediction, less that prediction.
    fn error(&self, route: Route, step: usize, tables: &Tables, quantizer: &mut Quantizer) -> ComplexWord {
        let z = route.view(self.per_subcarrier[route.subcarrier(step)]);
        let response = tables.response(&self.taps, route.row(step));
        let prediction =
            quantizer.complex_scaled(Signal::WalkPrediction, response, tables.basis.synthesis_exponent);
        let nearness = likelihoods(
            tables.points.constellation,
            z,
            &Weight::new(prediction, Signal::WalkPrediction, &tables.points, quantizer),
        );
        let tie = |rivals| quantizer.reverses(Tie::NearestPoint, rivals);
        let nearest = tables.points.constellation.best_rotation_with(|rotation| nearness[rotation], tie);
        let rotated = product_conj(z, tables.points.phasors[nearest]);
        let error = quantizer.complex(
            Signal::WalkError,
            Complex::new(rotated.re - Wide::from(prediction.re), rotated.im - Wide::from(prediction.im)),
        );
        quantizer.probe("estimator.walk_prediction", [prediction]);
        quantizer.probe("estimator.walk_error", [error]);
        error
    }
}

/// Follows the paper's start, and replaces its estimate by Z. The priors are still zero.
pub(super) fn estimate_each_subcarrier(em: &mut Em, quantizer: &mut Quantizer) {
    keep_stronger_of_two_starts(em, quantizer);
    let inv_noise = em.inv_noise;
    em.inv_noise = quantizer.real(Signal::InvNoise, inv_noise.wide_mul(Word::from_num(NOISE_MARGIN)));
    for _ in 0..SUBCARRIER_ITERATIONS {
        em.iterate_without_projection(quantizer);
    }
    em.inv_noise = inv_noise;
}

/// The paper's start cancels itself where H lies between two points. So fold Y again, onto the
/// middle between points 0 and 1, and keep whichever mean is larger; a tie keeps the paper's.
fn keep_stronger_of_two_starts(Em { channel, spectrum, tables, .. }: &mut Em, quantizer: &mut Quantizer) {
    let (size, ambiguities) = (channel.len(), tables.points.phasors.len());
    let fold = |y: ComplexWord, quantizer: &mut Quantizer| -> ComplexWide {
        let rotated = |rotation: usize| product_conj(y, tables.points.phasors[rotation % ambiguities]);
        let nearness = |rotation: usize| match tables.points.constellation.symmetry() {
            Symmetry::Degrees180 => rotated(rotation).im,
            Symmetry::Degrees90 | Symmetry::Degrees45 => rotated(rotation).re + rotated(rotation + 1).re,
        };
        let tie = |rivals| quantizer.reverses(Tie::NearestPoint, rivals);
        rotated(tables.points.constellation.best_rotation_with(nearness, tie))
    };
    for (m, first) in channel.iter_mut().enumerate() {
        let sum = total(spectrum[m..].iter().step_by(size).map(|&y| fold(y, quantizer)));
        let mean = mean(sum, tables, quantizer);
        let second = quantizer.complex(Signal::Channel, mean);
        let lead = product_conj(second, second).re - product_conj(*first, *first).re;
        if lead > 0 || (lead == 0 && quantizer.reverses(Tie::StrongerStart, (0, 1))) {
            *first = second;
        }
    }
}
