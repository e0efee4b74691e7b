//! Each OFDM symbol's common phase and gain.

use std::f64::consts::{LN_2, TAU};

use num_complex::Complex64;

use super::pooled_powers;
use crate::blocks::estimator::gradient::acquisition::{Acquisition, MOVING_RATIO, SWEEPS};
use crate::blocks::estimator::gradient::{CYCLE, LOG_GAINS, OCTAVE, Recipe, ideal_factor};
use crate::blocks::level::float::SILENCE;
use crate::number::{mean_power, phasor};

#[derive(Default)]
pub(super) struct Tracker {
    /// Y as it came.
    received: Vec<Complex64>,
    acquisition: Acquisition,
    /// In the steps of `CYCLE` and `OCTAVE`, but not rounded to them.
    angles: Vec<f64>,
    log_gains: Vec<f64>,
}

impl Tracker {
    pub fn acquire(&mut self, recipe: &Recipe, spectrum: &mut [Complex64]) {
        self.received = spectrum.to_vec();
        let log_power = |symbol| (f64::from(OCTAVE) * libm::log2(mean_power(symbol).max(SILENCE))) as i32;
        let log_powers: Vec<_> = spectrum.chunks(recipe.subcarriers).map(log_power).collect();
        self.acquisition = Acquisition::of_powers(recipe, &log_powers);
        self.go_back(recipe, None, spectrum);

        let (angles, are_moving) = stripped_angles(recipe, &stripped(recipe, spectrum));
        if are_moving {
            let rate = angle_of(angles.windows(2).map(|pair| phasor_of(pair[1] - pair[0])).sum());
            self.acquisition.follow(&angles, rate);
        } else {
            self.acquisition.drift(recipe, &angles);
        }
        self.go_back(recipe, None, spectrum);
    }

    pub fn restart(&mut self, recipe: &Recipe, spectrum: &mut [Complex64]) {
        let slip = self.acquisition.next_slip();
        self.go_back(recipe, slip, spectrum);
    }

    /// Says whether there was a cycle slip to repair.
    pub fn repair(&mut self, recipe: &Recipe, spectrum: &mut [Complex64]) -> bool {
        let slip = self.acquisition.next_slip();
        slip.inspect(|_| self.go_back(recipe, slip, spectrum)).is_some()
    }

    /// What the `pulls` have in common is left to H.
    pub fn update(
        &mut self,
        recipe: &Recipe,
        pulls: &[Complex64],
        channel: &[Complex64],
        spectrum: &mut [Complex64],
    ) {
        let power = mean_power(channel) * channel.len() as f64 * recipe.constellation.grid_power();
        let common = pulls.iter().sum::<Complex64>() / pulls.len() as f64;
        for ((angle, log_gain), pull) in self.angles.iter_mut().zip(&mut self.log_gains).zip(pulls) {
            let error = (pull - common) / power.max(SILENCE);
            *angle += error.im.clamp(-1.0, 1.0) * f64::from(CYCLE) / TAU;
            if recipe.constellation.is_qam() {
                *log_gain += error.re * f64::from(OCTAVE) / LN_2;
                *log_gain = log_gain.clamp(LOG_GAINS.0.into(), LOG_GAINS.1.into());
            }
        }
        self.derotate(spectrum);
    }

    /// To what the acquisition found.
    fn go_back(&mut self, recipe: &Recipe, slip: Option<usize>, spectrum: &mut [Complex64]) {
        self.angles = self.acquisition.angles(recipe, slip).into_iter().map(f64::from).collect();
        self.log_gains = self.acquisition.log_gains.iter().copied().map(f64::from).collect();
        self.derotate(spectrum);
    }

    pub fn factors(&self) -> impl Iterator<Item = Complex64> {
        self.angles.iter().zip(&self.log_gains).map(|(&angle, &log_gain)| ideal_factor(angle, log_gain))
    }

    fn derotate(&self, spectrum: &mut [Complex64]) {
        let size = spectrum.len() / self.angles.len();
        for ((symbol, received), factor) in
            spectrum.chunks_mut(size).zip(self.received.chunks(size)).zip(self.factors())
        {
            symbol.iter_mut().zip(received).for_each(|(y, received)| *y = received * factor);
        }
    }
}

/// The cells without their data. Those of QAM that lie off the diagonals are zero.
fn stripped(recipe: &Recipe, spectrum: &[Complex64]) -> Vec<Complex64> {
    let doubled = |y: Complex64, _| {
        let (re, im) = (y.re.abs(), y.im.abs());
        Complex64::new(re - im, (2.0 * re.min(im)).copysign(y.re * y.im))
    };
    let strip = |&y: &Complex64| (0..recipe.constellation.ambiguities().ilog2()).fold(y, doubled);
    let Some((inner, outer)) = recipe.rings() else { return spectrum.iter().map(strip).collect() };

    let means = pooled_powers(recipe, recipe.whole_frame(), spectrum);
    let weighed = |(y, mean): (&Complex64, &f64)| match 8.0 * y.norm_sqr() {
        power if power > f64::from(outer) * mean => strip(y),
        power if power < f64::from(inner) * mean => strip(y) * 2.0,
        _ => Complex64::ZERO,
    };
    spectrum.iter().zip(means.iter().cycle()).map(weighed).collect()
}

/// Each symbol's angle against the sum of the others, and whether those fit much better than still ones.
fn stripped_angles(recipe: &Recipe, cells: &[Complex64]) -> (Vec<i32>, bool) {
    let size = recipe.subcarriers;
    let add = |sums: &mut [Complex64], n: usize, factor: Complex64| {
        sums.iter_mut().zip(&cells[n * size..]).for_each(|(sum, cell)| *sum += cell * factor);
    };
    let (mut angles, mut aligned) = (vec![0; recipe.symbols], vec![Complex64::ZERO; size]);
    for sweep in 0..SWEEPS {
        for n in recipe.symbols_outwards() {
            if sweep > 0 {
                add(&mut aligned, n, -phasor_of(-angles[n]));
            }
            angles[n] =
                angle_of(aligned.iter().zip(&cells[n * size..]).map(|(sum, cell)| cell * sum.conj()).sum());
            add(&mut aligned, n, phasor_of(-angles[n]));
        }
    }
    let mut still = vec![Complex64::ZERO; size];
    (0..recipe.symbols).for_each(|n| add(&mut still, n, Complex64::ONE));
    let ratio = MOVING_RATIO.0 as f64 / MOVING_RATIO.1 as f64;
    (angles, mean_power(&aligned) > ratio * mean_power(&still))
}

fn phasor_of(angle: i32) -> Complex64 {
    phasor(f64::from(angle) / f64::from(CYCLE))
}

fn angle_of(value: Complex64) -> i32 {
    (libm::atan2(value.im, value.re) * f64::from(CYCLE) / TAU).round() as i32
}
