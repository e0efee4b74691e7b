//! The estimator's constants. They come from `libm`, so they are the same on every platform.

use super::basis::Basis;
use super::gradient::constants::{Constants, Gain};
use super::walk;
use crate::air::QamAxis;
use crate::blocks::demapper::bittrue::Points;
use crate::config::{Init, Settings};
use crate::number::{ComplexWide, ComplexWord, Quantizer, Signal, Tie, Word, product, total};

/// A function of |x|, sampled at even steps. The last entry serves every larger |x|.
#[derive(Debug, Clone, Default)]
pub(crate) struct Table {
    /// The step is 2^-`frac_bits`.
    pub frac_bits: i32,
    pub entries: Vec<Word>,
}

impl Table {
    /// These two bound a table's size, however wide its input is.
    const MAX_FRAC_BITS: i32 = 6;
    const MAX_INPUT: f64 = 16.0;
    pub const MAX_ENTRIES: usize = ((Self::MAX_INPUT as usize) << Self::MAX_FRAC_BITS) + 1;

    fn new(
        input_frac_bits: i32,
        input_limit: f64,
        quantizer: &mut Quantizer,
        function: impl Fn(f64) -> f64,
    ) -> Self {
        let frac_bits = input_frac_bits.min(Self::MAX_FRAC_BITS);
        let step = libm::exp2(-f64::from(frac_bits));
        let last = (input_limit.min(Self::MAX_INPUT) / step).ceil() as usize;
        let mut entries: Vec<Word> =
            (0..=last).map(|index| quantizer.float(Signal::Soft, function(index as f64 * step))).collect();
        while entries.len() > 2 && entries[entries.len() - 1] == entries[entries.len() - 2] {
            entries.pop();
        }
        Self { frac_bits, entries }
    }

    /// The entry nearest to |x|; a tie takes the further one.
    #[inline]
    #[track_caller]
    pub fn at(&self, x: Word, quantizer: &mut Quantizer) -> Word {
        let dropped = Word::FRAC_NBITS as i32 - self.frac_bits;
        let half = 1 << (dropped - 1);
        let below = x.abs().to_bits() >> dropped;
        let rest = x.abs().to_bits() - (below << dropped);
        let is_further = rest > half || (rest == half && !quantizer.reverses(Tie::TableEntry, (0, 1)));
        self.entries[(below as usize + usize::from(is_further)).min(self.entries.len() - 1)]
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Tables {
    pub points: Points,
    pub basis: Basis<ComplexWord>,
    /// 1/N is `mean_gain`·2^`mean_exponent`, with the gain in (1/2, 1].
    pub mean_gain: Word,
    pub mean_exponent: i32,
    /// tanh(x/2), for BPSK and Gray QPSK. QAM's is a little steeper.
    pub tanh: Table,
    /// exp(-x) and 1/x, for the other constellations.
    pub exp: Table,
    pub reciprocal: Table,
    /// The Kalman gains, a step's taps together. Empty without the walk.
    pub walk_gains: Vec<ComplexWord>,
    pub gradient: Option<Constants>,
}

impl Tables {
    pub fn new(settings: &Settings) -> Self {
        Self::quantized_by(settings, &mut Quantizer::new(settings.formats))
    }

    pub fn quantized_by(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let (link, formats) = (&settings.link, &settings.formats);
        let points = Points::quantized_by(settings, quantizer);
        let basis = Basis::of(settings).map(|value| quantizer.complex_float(Signal::Basis, value));

        let Gain { word: mean_gain, exponent: mean_exponent } =
            Gain::new(1.0 / link.symbols as f64, quantizer);

        let posterior = formats[Signal::Posterior];
        let (frac_bits, limit) = (posterior.frac_bits(), libm::exp2(f64::from(posterior.int_bits - 1)));
        let (mut tanh, mut exp, mut reciprocal) = Default::default();
        if points.constellation.modulation.has_soft_bits() {
            let sharpening = points.constellation.qam_axis().map_or(1.0, QamAxis::sharpening);
            tanh = Table::new(frac_bits, limit, quantizer, |x| libm::tanh(sharpening * x / 2.0));
        } else {
            exp = Table::new(frac_bits, limit, quantizer, |x| libm::exp(-x));
            reciprocal = Table::new(formats[Signal::Soft].frac_bits(), link.order as f64, quantizer, |x| {
                1.0 / x.max(1.0)
            });
        }

        let gains = (settings.receiver.init == Init::Walk).then(|| walk::gains(settings));
        let walk_gains =
            gains.into_iter().flatten().map(|gain| quantizer.complex_float(Signal::WalkGain, gain)).collect();

        Self {
            points,
            basis,
            mean_gain,
            mean_exponent,
            tanh,
            exp,
            reciprocal,
            walk_gains,
            gradient: Constants::quantized_by(settings, quantizer),
        }
    }

    /// Each symbol's place in the frame. Empty unless H has a slope.
    pub fn times(&self) -> &[Word] {
        self.gradient.as_ref().map_or(&[], |gradient| &gradient.times)
    }

    /// H of `taps` at subcarrier `m`, before `synthesis_exponent`.
    #[inline]
    pub fn response(&self, taps: &[ComplexWord], m: usize) -> ComplexWide {
        total(taps.iter().enumerate().map(|(l, &tap)| product(tap, self.basis.factor(m, l))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_stay_within_their_stated_error() {
        let widest = "formats.soft.width=32 formats.posterior.width=32";
        let [qpsk, eight] =
            [4, 8].map(|order| Tables::new(&Settings::of(&format!("link.order={order} {widest}"))));
        let error = |table: &Table, range: std::ops::Range<i32>, exact: fn(f64) -> f64| {
            let inputs = range.map(|k| f64::from(k) / 4096.0);
            inputs
                .map(|x| {
                    (table.at(Word::from_num(x), &mut Quantizer::new(Default::default())).to_num::<f64>()
                        - exact(x))
                    .abs()
                })
                .fold(0.0, f64::max)
        };
        assert!(error(&qpsk.tanh, 0..100_000, |x| (x / 2.0).tanh()) < 0.004);
        assert!(error(&eight.exp, 0..100_000, |x| (-x).exp()) < 0.008);
        assert!(error(&eight.reciprocal, 4096..8 * 4096, f64::recip) < 0.008);
    }
}
