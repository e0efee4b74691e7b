//! Expectation maximisation: the start, the M-step and the projection on the taps.

use super::e_step::soft_symbol;
use crate::blocks::demapper::bittrue::Weight;
use crate::blocks::estimator::tables::Tables;
use crate::config::Settings;
use crate::number::{
    ComplexWide, ComplexWord, Quantizer, Signal, Tie, Word, product_conj, scale, total, widen,
};

pub(crate) struct Em {
    pub tables: Tables,
    /// Y, in the order sent: cell t is subcarrier t mod U.
    pub spectrum: Vec<ComplexWord>,
    /// In the order sent. Zero until the first feedback.
    pub priors: Vec<Word>,
    pub inv_noise: Word,
    pub channel: Vec<ComplexWord>,
    /// H's change from the frame's middle to its end, and each symbol's 2/σ². Empty where they do not vary.
    pub slope: Vec<ComplexWord>,
    pub symbol_inv_noises: Vec<Word>,
    /// Each cell's H, from the slope or as given. Empty where it does not vary.
    pub cell_channels: Vec<ComplexWord>,
    /// For each subcarrier, or for each cell if they vary.
    pub weights: Vec<Weight>,
    pub taps: Vec<ComplexWord>,
    /// The M-step's estimate of each subcarrier.
    pub update: Vec<ComplexWord>,
}

impl Em {
    pub fn new(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let size = settings.link.used_subcarriers();
        Self {
            tables: Tables::quantized_by(settings, quantizer),
            spectrum: Vec::new(),
            priors: vec![Word::ZERO; settings.link.transmitted_bits()],
            inv_noise: Word::ZERO,
            channel: vec![ComplexWord::default(); size],
            slope: Vec::new(),
            symbol_inv_noises: Vec::new(),
            cell_channels: Vec::new(),
            weights: vec![Weight::default(); size],
            taps: vec![ComplexWord::default(); settings.taps()],
            update: vec![ComplexWord::default(); size],
        }
    }

    /// H = the mean of Y·conj(the point nearest to Y).
    pub fn start(&mut self, quantizer: &mut Quantizer) {
        let (size, tables) = (self.channel.len(), &self.tables);
        for (m, channel) in self.channel.iter_mut().enumerate() {
            let cells = self.spectrum[m..].iter().step_by(size);
            let sum = total(cells.map(|&y| fold_onto_nearest_point(y, tables, quantizer)));
            let mean = mean(sum, tables, quantizer);
            *channel = quantizer.complex(Signal::Channel, mean);
        }
    }

    /// H = the mean of Y·conj(the expected symbol), projected on the taps.
    pub fn iterate(&mut self, quantizer: &mut Quantizer) {
        self.weigh(quantizer);
        self.maximise(Signal::Update, quantizer);
        self.project(quantizer);
    }

    /// The same on each subcarrier alone.
    pub fn iterate_without_projection(&mut self, quantizer: &mut Quantizer) {
        self.weigh(quantizer);
        self.maximise(Signal::Channel, quantizer);
        self.channel.copy_from_slice(&self.update);
    }

    /// Makes H and σ² the same for every symbol.
    pub fn hold_still(&mut self) {
        self.slope.clear();
        self.symbol_inv_noises.clear();
        self.cell_channels.clear();
    }

    /// As of the last `weigh`.
    pub fn channel_at(&self, cell: usize) -> ComplexWord {
        self.cell_channels.get(cell).copied().unwrap_or_else(|| self.channel[cell % self.channel.len()])
    }

    /// Brings the weights, H·2/σ², up to date.
    pub fn weigh(&mut self, quantizer: &mut Quantizer) {
        let size = self.channel.len();
        if !self.slope.is_empty() {
            self.cell_channels.clear();
            for &time in self.tables.times() {
                for (&channel, &slope) in self.channel.iter().zip(&self.slope) {
                    let sum = total([widen(channel), scale(slope, time)].into_iter());
                    self.cell_channels.push(quantizer.complex(Signal::Channel, sum));
                }
            }
        }
        let varies = !(self.cell_channels.is_empty() && self.symbol_inv_noises.is_empty());
        self.weights.clear();
        for cell in 0..if varies { self.spectrum.len() } else { size } {
            let inv_noise = self.symbol_inv_noises.get(cell / size).copied().unwrap_or(self.inv_noise);
            self.weights.push(Weight::of_channel(
                self.channel_at(cell),
                inv_noise,
                &self.tables.points,
                quantizer,
            ));
        }
    }

    /// E-step and M-step, into `update` in the format of `signal`.
    pub fn maximise(&mut self, signal: Signal, quantizer: &mut Quantizer) {
        let (size, tables) = (self.channel.len(), &self.tables);
        let bits = tables.points.constellation.bits;
        for (m, (update, weight)) in self.update.iter_mut().zip(&self.weights).enumerate() {
            weight.probe("estimator.weight", tables.points.constellation, quantizer);
            let sum = total((m..self.spectrum.len()).step_by(size).map(|cell| {
                let (y, priors) = (self.spectrum[cell], &self.priors[cell * bits..][..bits]);
                let symbol = soft_symbol(y, weight, priors, tables, quantizer);
                quantizer.probe("estimator.soft", [symbol]);
                product_conj(y, symbol)
            }));
            let mean = mean(sum, tables, quantizer);
            *update = quantizer.complex(signal, mean);
        }
    }

    /// From the update to H.
    pub fn project(&mut self, quantizer: &mut Quantizer) {
        quantizer.probe("estimator.update", &self.update);
        self.channel = self.projected(quantizer);
        quantizer.probe("estimator.response", &self.channel);
    }

    /// The update's share in each column of the basis, which are the taps. Gives the sum of those columns.
    pub fn projected(&mut self, quantizer: &mut Quantizer) -> Vec<ComplexWord> {
        let tables = &self.tables;
        for (l, tap) in self.taps.iter_mut().enumerate() {
            let terms = self
                .update
                .iter()
                .enumerate()
                .map(|(m, &update)| product_conj(update, tables.basis.factor(m, l)));
            *tap = quantizer.complex_scaled(Signal::Tap, total(terms), tables.basis.analysis_exponent);
        }
        let responses = (0..self.update.len()).map(|m| tables.response(&self.taps, m));
        responses
            .map(|own| quantizer.complex_scaled(Signal::Channel, own, tables.basis.synthesis_exponent))
            .collect()
    }

    /// Takes each subcarrier's own rotation out of H. Quantised, because the most negative word has no negative.
    pub fn rotate(&mut self, rotations: &[usize], quantizer: &mut Quantizer) {
        for (channel, &rotation) in
            self.channel.iter_mut().chain(&mut self.slope).zip(rotations.iter().cycle())
        {
            // Each part has a negation of its own, so each is a place for a cover set to reach.
            let rotated = product_conj(*channel, self.tables.points.phasors[rotation]);
            channel.re = quantizer.real(Signal::Channel, rotated.re);
            channel.im = quantizer.real(Signal::Channel, rotated.im);
        }
    }
}

/// Y·conj(s) for the point s that makes its real part largest.
fn fold_onto_nearest_point(y: ComplexWord, tables: &Tables, quantizer: &mut Quantizer) -> ComplexWide {
    let rotated = |rotation: usize| product_conj(y, tables.points.phasors[rotation]);
    let tie = |rivals| quantizer.reverses(Tie::NearestPoint, rivals);
    rotated(tables.points.constellation.best_rotation_with(|rotation| rotated(rotation).re, tie))
}

/// Divides by N: a shift, then a constant multiplier on the quantised sum.
pub(super) fn mean(sum: ComplexWide, tables: &Tables, quantizer: &mut Quantizer) -> ComplexWide {
    let sum = quantizer.complex_scaled(Signal::Sum, sum, tables.mean_exponent);
    quantizer.probe("estimator.sum", [sum]);
    scale(sum, tables.mean_gain)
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
    fn rotating_the_most_negative_word_follows_the_overflow_mode() {
        let top = 4.0 - 2f64.powi(-11);
        for (mode, negated) in [("saturate", top), ("wrap", -4.0)] {
            let settings = Settings::of(&format!("formats.channel.overflow={mode}"));
            let expected = [word(-4.0, 1.0), word(1.0, negated), word(negated, -1.0), word(-1.0, -4.0)];
            for (rotation, expected) in expected.into_iter().enumerate() {
                let mut quantizer = Quantizer::new(settings.formats);
                let mut estimator = Em::new(&settings, &mut quantizer);
                estimator.channel[0] = word(-4.0, 1.0);
                estimator.rotate(&[rotation], &mut quantizer);
                assert_eq!(estimator.channel[0], expected);
                assert_eq!(quantizer.overflows[Signal::Channel], [0, 1, 1, 0][rotation]);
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
