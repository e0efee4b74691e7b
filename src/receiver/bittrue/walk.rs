//! The walk start: estimates each subcarrier up to a rotation, then makes the rotations agree.

use num_complex::Complex;

use super::demapper::{Weight, likelihoods};
use super::estimator::{Estimator, mean};
use super::tables::Tables;
use crate::air::Modulation;
use crate::number::{
    ComplexWide, ComplexWord, Narrower, Signal, Wide, Word, product, product_conj, total, widen,
};
use crate::receiver::walk::{LONE_ITERATIONS, NOISE_MARGIN, starts};

pub(super) struct Walk {
    /// Z: H up to a rotation of each subcarrier's own.
    pub lone: Vec<ComplexWord>,
    /// How far each walk's result is from Z.
    pub misfits: Vec<Wide>,
    taps: Vec<ComplexWord>,
}

impl Walk {
    pub fn new(walks: usize, taps: usize) -> Self {
        Self { lone: Vec::new(), misfits: vec![Wide::ZERO; walks], taps: vec![ComplexWord::default(); taps] }
    }

    /// Follows the paper's start, and replaces its estimate. `priors` are still zero.
    pub fn run(
        &mut self,
        estimator: &mut Estimator,
        spectrum: &[ComplexWord],
        priors: &[Word],
        tables: &Tables,
        narrow: &mut Narrower,
    ) {
        keep_stronger_of_two_starts(&mut estimator.channel, spectrum, tables, narrow);
        let inv_noise = estimator.inv_noise;
        estimator.inv_noise = narrow.real(Signal::InvNoise, inv_noise.wide_mul(Word::from_num(NOISE_MARGIN)));
        for _ in 0..LONE_ITERATIONS {
            estimator.iterate_without_projection(spectrum, priors, tables, narrow);
        }
        estimator.inv_noise = inv_noise;
        self.lone.clone_from(&estimator.channel);

        // The first walk wins a tie. `estimator.taps` holds the best so far.
        let (size, mut best) = (self.lone.len(), (Wide::MAX, 0));
        for (walk, start) in starts(self.misfits.len(), size).enumerate() {
            self.misfits[walk] = self.walk_from(start, tables, narrow);
            if self.misfits[walk] < best.0 {
                best = (self.misfits[walk], start);
                estimator.taps.clone_from(&self.taps);
            }
        }
        for step in 0..size {
            estimator.channel[(best.1 + step) % size] =
                narrow.complex(Signal::Channel, tables.response(&estimator.taps, step));
        }
    }

    /// One lap with the Kalman filter, and a second to add up |re| + |im| of what its result misses.
    fn walk_from(&mut self, start: usize, tables: &Tables, narrow: &mut Narrower) -> Wide {
        self.taps.fill(ComplexWord::default());
        for (step, gains) in tables.walk_gains.chunks(self.taps.len()).enumerate() {
            let error = self.error(start, step, tables, narrow);
            for (tap, &gain) in self.taps.iter_mut().zip(gains) {
                *tap =
                    narrow.complex(Signal::WalkTap, total([widen(*tap), product(gain, error)].into_iter()));
            }
        }
        let errors = (0..self.lone.len()).map(|step| self.error(start, step, tables, narrow));
        errors.map(|error| Wide::from(error.re.abs() + error.im.abs())).sum()
    }

    /// The rotation of Z that is nearest to the taps' prediction, less that prediction.
    fn error(&self, start: usize, step: usize, tables: &Tables, narrow: &mut Narrower) -> ComplexWord {
        let z = self.lone[(start + step) % self.lone.len()];
        let prediction = narrow.complex(Signal::WalkPrediction, tables.response(&self.taps, step));
        let nearness = likelihoods(
            tables.constellation,
            z,
            &Weight::new(prediction, Signal::WalkPrediction, tables, narrow),
        );
        let turned = product_conj(z, tables.points[tables.constellation.best_point(|point| nearness[point])]);
        narrow.complex(
            Signal::WalkError,
            Complex::new(turned.re - Wide::from(prediction.re), turned.im - Wide::from(prediction.im)),
        )
    }
}

/// The paper's start cancels itself where H lies between two points. So fold Y again, onto the
/// middle between points 0 and 1, and keep whichever mean is larger; a tie keeps the paper's.
fn keep_stronger_of_two_starts(
    channel: &mut [ComplexWord],
    spectrum: &[ComplexWord],
    tables: &Tables,
    narrow: &mut Narrower,
) {
    let (size, order) = (channel.len(), tables.points.len());
    let fold = |&y: &ComplexWord| -> ComplexWide {
        let turned = |point: usize| product_conj(y, tables.points[point % order]);
        let nearness = |point: usize| match tables.constellation.modulation {
            Modulation::Bpsk => turned(point).im,
            Modulation::GrayQpsk | Modulation::NaturalQpsk | Modulation::Psk8 => {
                turned(point).re + turned(point + 1).re
            }
        };
        turned(tables.constellation.best_point(nearness))
    };
    for (m, first) in channel.iter_mut().enumerate() {
        let mean = mean(total(spectrum[m..].iter().step_by(size).map(fold)), tables, narrow);
        let second = narrow.complex(Signal::Channel, mean);
        if product_conj(second, second).re > product_conj(*first, *first).re {
            *first = second;
        }
    }
}
