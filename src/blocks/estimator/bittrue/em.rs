//! The EM channel estimator: start, M-step and projection. The E-step is in `soft_symbol`.

pub(crate) mod e_step;
pub(crate) mod walk;

use super::tables::Tables;
use crate::blocks::demapper::bittrue::Weight;
use crate::config::Settings;
use crate::number::{ComplexWide, ComplexWord, Quantizer, Signal, Tie, Word, product_conj, scale, total};
use e_step::soft_symbol;

pub(crate) struct Estimator {
    pub inv_noise: Word,
    pub channel: Vec<ComplexWord>,
    pub weights: Vec<Weight>,
    pub taps: Vec<ComplexWord>,
    update: Vec<ComplexWord>,
}

impl Estimator {
    pub fn new(settings: &Settings) -> Self {
        let size = settings.link.used_subcarriers();
        Self {
            inv_noise: Word::ZERO,
            channel: vec![ComplexWord::default(); size],
            weights: vec![Weight::default(); size],
            taps: vec![ComplexWord::default(); settings.taps()],
            update: vec![ComplexWord::default(); size],
        }
    }

    /// H = the mean of Y·conj(the point nearest to Y).
    pub fn start(&mut self, spectrum: &[ComplexWord], tables: &Tables, quantizer: &mut Quantizer) {
        let size = self.channel.len();
        for (m, channel) in self.channel.iter_mut().enumerate() {
            let cells = spectrum[m..].iter().step_by(size);
            let sum = total(cells.map(|&y| fold_onto_nearest_point(y, tables, quantizer)));
            let mean = mean(sum, tables, quantizer);
            *channel = quantizer.complex(Signal::Channel, mean);
        }
    }

    /// H = the mean of Y·conj(the expected symbol), projected on the taps.
    pub fn iterate(
        &mut self,
        spectrum: &[ComplexWord],
        priors: &[Word],
        tables: &Tables,
        quantizer: &mut Quantizer,
    ) {
        self.maximise(Signal::Update, spectrum, priors, tables, quantizer);
        self.project(tables, quantizer);
    }

    /// The same on each subcarrier alone.
    pub fn iterate_without_projection(
        &mut self,
        spectrum: &[ComplexWord],
        priors: &[Word],
        tables: &Tables,
        quantizer: &mut Quantizer,
    ) {
        self.maximise(Signal::Channel, spectrum, priors, tables, quantizer);
        self.channel.copy_from_slice(&self.update);
    }

    /// E-step and M-step, into `update` in the format of `signal`.
    fn maximise(
        &mut self,
        signal: Signal,
        spectrum: &[ComplexWord],
        priors: &[Word],
        tables: &Tables,
        quantizer: &mut Quantizer,
    ) {
        self.weigh(tables, quantizer);
        let (size, bits) = (self.channel.len(), tables.constellation.bits);
        for (m, (update, weight)) in self.update.iter_mut().zip(&self.weights).enumerate() {
            let sum = total((m..spectrum.len()).step_by(size).map(|cell| {
                let (y, priors) = (spectrum[cell], &priors[cell * bits..][..bits]);
                product_conj(y, soft_symbol(y, weight, priors, tables, quantizer))
            }));
            let mean = mean(sum, tables, quantizer);
            *update = quantizer.complex(signal, mean);
        }
    }

    /// The update's share in each column of the basis, then the sum of those columns.
    fn project(&mut self, tables: &Tables, quantizer: &mut Quantizer) {
        for (l, tap) in self.taps.iter_mut().enumerate() {
            let terms =
                self.update.iter().enumerate().map(|(m, &update)| product_conj(update, tables.factor(m, l)));
            *tap = quantizer.complex_scaled(Signal::Tap, total(terms), tables.analysis_exponent);
        }
        for (m, channel) in self.channel.iter_mut().enumerate() {
            *channel = quantizer.complex_scaled(
                Signal::Channel,
                tables.response(&self.taps, m),
                tables.synthesis_exponent,
            );
        }
    }

    /// Brings the weights, H·2/σ², up to date.
    pub fn weigh(&mut self, tables: &Tables, quantizer: &mut Quantizer) {
        for (weight, &channel) in self.weights.iter_mut().zip(&self.channel) {
            let axial = quantizer.complex(Signal::Weight, scale(channel, self.inv_noise));
            *weight = Weight::new(axial, Signal::Weight, tables, quantizer);
        }
    }

    /// H·exp(-j2π·rotation/C), with each subcarrier's own rotation. Quantised, because the most negative
    /// word has no negative.
    pub fn rotate(&mut self, rotations: &[usize], tables: &Tables, quantizer: &mut Quantizer) {
        for (channel, &rotation) in self.channel.iter_mut().zip(rotations) {
            // Each part has a negation of its own, so each is a place for a cover set to reach.
            let turned = product_conj(*channel, tables.phasors[rotation]);
            channel.re = quantizer.real(Signal::Channel, turned.re);
            channel.im = quantizer.real(Signal::Channel, turned.im);
        }
    }
}

/// Y·conj(s) for the point s that makes its real part largest.
fn fold_onto_nearest_point(y: ComplexWord, tables: &Tables, quantizer: &mut Quantizer) -> ComplexWide {
    let turned = |point: usize| product_conj(y, tables.phasors[point]);
    let tie = |rivals| quantizer.reverses(Tie::NearestPoint, rivals);
    turned(tables.constellation.best_rotation_with(|point| turned(point).re, tie))
}

/// Divides by N: a shift, then a constant multiplier on the quantised sum.
pub(crate) fn mean(sum: ComplexWide, tables: &Tables, quantizer: &mut Quantizer) -> ComplexWide {
    scale(quantizer.complex_scaled(Signal::Sum, sum, tables.mean_exponent), tables.mean_gain)
}

#[cfg(test)]
mod tests {
    use num_complex::Complex;

    use super::*;
    use crate::number::widen;

    fn word(re: f64, im: f64) -> ComplexWord {
        Complex::new(Word::from_num(re), Word::from_num(im))
    }

    #[test]
    fn turning_the_most_negative_word_follows_the_overflow_mode() {
        let top = 4.0 - 2f64.powi(-11);
        for (mode, negated) in [("saturate", top), ("wrap", -4.0)] {
            let settings = Settings::of(&format!("formats.channel.overflow={mode}"));
            let expected = [word(-4.0, 1.0), word(1.0, negated), word(negated, -1.0), word(-1.0, -4.0)];
            for (rotation, expected) in expected.into_iter().enumerate() {
                let (mut estimator, mut quantizer) =
                    (Estimator::new(&settings), Quantizer::new(settings.formats));
                estimator.channel[0] = word(-4.0, 1.0);
                estimator.rotate(&[rotation], &Tables::new(&settings), &mut quantizer);
                assert_eq!(estimator.channel[0], expected);
                assert_eq!(quantizer.overflows[Signal::Channel as usize], [0, 1, 1, 0][rotation]);
            }
        }
    }

    #[test]
    fn a_tie_for_the_nearest_point_goes_to_the_real_axis() {
        let settings = Settings::default();
        let tables = Tables::new(&settings);
        let fold = |y| fold_onto_nearest_point(y, &tables, &mut Quantizer::new(settings.formats));
        assert_eq!(fold(word(-1.0, 1.0)), widen(word(1.0, -1.0)));
        assert_eq!(fold(word(-4.0, -4.0)), widen(word(4.0, 4.0)));
        assert_eq!(fold(word(0.5, -1.0)), widen(word(1.0, 0.5)));
    }
}
