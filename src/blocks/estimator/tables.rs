//! The datapath's constants. They come from `libm`, so they are the same on every platform.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex;

use super::basis::SpanBasis;
use super::walk;
use crate::air::Constellation;
use crate::blocks::phase_select::segments::MOST_LLR;
use crate::config::{Init, Settings};
use crate::number::{
    ComplexWide, ComplexWord, OverflowCounts, Quantizer, Signal, Tie, Wide, Word, product, total, unit_root,
};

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
        function: fn(f64) -> f64,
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
    pub constellation: Constellation,
    /// exp(-j2πk/M) for k below M/2.
    pub twiddles: Vec<ComplexWord>,
    /// With `fft_exponent`, what makes the FFT unitary: 1/√2 for an odd number of stages, else 1.
    pub fft_gain: Word,
    pub fft_exponent: i32,
    /// exp(-j2πk/M) for k below M. With a span of delays, each subcarrier's taps together instead.
    pub basis: Vec<ComplexWord>,
    pub span_taps: Option<usize>,
    /// The powers of two on a tap's sum, and on H's.
    pub analysis_exponent: i32,
    pub synthesis_exponent: i32,
    /// 1/N is `mean_gain`·2^`mean_exponent`, with the gain in (1/2, 1].
    pub mean_gain: Word,
    pub mean_exponent: i32,
    /// The constellation. Points on the axes are exact, since they need no multiplier.
    pub points: Vec<ComplexWord>,
    /// exp(j2π·rotation/ambiguities) for each rotation, as exact as the points.
    pub phasors: Vec<ComplexWord>,
    /// tanh(x/2), for BPSK and Gray QPSK.
    pub tanh: Table,
    /// exp(-x) and 1/x, for the other constellations.
    pub exp: Table,
    pub reciprocal: Table,
    /// The Kalman gains, a step's taps together. Empty without the walk.
    pub walk_gains: Vec<ComplexWord>,
    /// ln of the phase threshold, rounded up to the metric's LSB.
    pub phase_margin: Wide,
    /// What the search by segment clips LLRs to: a word of both `llr` and `metric`, range aside.
    pub segment_llr_limit: Word,
    /// Constants that did not fit their formats.
    pub overflows: OverflowCounts,
}

impl Tables {
    pub fn new(settings: &Settings) -> Self {
        Self::quantized_by(settings, &mut Quantizer::new(settings.formats))
    }

    pub fn quantized_by(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let (link, formats) = (&settings.link, &settings.formats);
        let (size, constellation) = (link.fft_size, Constellation::new(link));

        let roots = |count| (0..count).map(|k| unit_root(k, size).conj());
        let twiddles = roots(size / 2).map(|root| quantizer.complex_float(Signal::Twiddle, root)).collect();
        let span = SpanBasis::of(settings);
        let basis = span.as_ref().map_or_else(|| roots(size).collect(), |span| span.rows.clone());
        let basis = basis.into_iter().map(|value| quantizer.complex_float(Signal::Basis, value)).collect();

        let stages = size.ilog2() as i32;
        let halvings: i32 = settings.receiver.fft_scaling.shifts(size).into_iter().map(i32::from).sum();
        let fft_gain =
            if stages % 2 == 1 { quantizer.float(Signal::Twiddle, FRAC_1_SQRT_2) } else { Word::ONE };

        let mean_shift = link.symbols.ilog2();
        let mean_gain = quantizer.float(Signal::Basis, f64::from(1 << mean_shift) / link.symbols as f64);

        let diagonal = if constellation.modulation.has_diagonals() {
            quantizer.float(Signal::Basis, FRAC_1_SQRT_2)
        } else {
            Word::ZERO
        };
        let part = |x: f64| {
            if x.fract() == 0.0 {
                Word::from_num(x)
            } else if x > 0.0 {
                diagonal
            } else {
                -diagonal
            }
        };
        let word = |s: Complex<f64>| Complex::new(part(s.re), part(s.im));

        let posterior = formats[Signal::Posterior];
        let (frac_bits, limit) = (posterior.frac_bits(), libm::exp2(f64::from(posterior.int_bits - 1)));
        let (mut tanh, mut exp, mut reciprocal) = Default::default();
        if constellation.modulation.has_independent_bits() {
            tanh = Table::new(frac_bits, limit, quantizer, |x| libm::tanh(x / 2.0));
        } else {
            exp = Table::new(frac_bits, limit, quantizer, |x| libm::exp(-x));
            reciprocal = Table::new(formats[Signal::Soft].frac_bits(), link.order as f64, quantizer, |x| {
                1.0 / x.max(1.0)
            });
        }

        let gains = (settings.receiver.init == Init::Walk).then(|| walk::gains(settings));
        let walk_gains =
            gains.into_iter().flatten().map(|gain| quantizer.complex_float(Signal::WalkGain, gain)).collect();

        let metric_step = formats[Signal::Metric].step();
        let margin = (libm::log(settings.receiver.phase_threshold) / metric_step).ceil() * metric_step;
        Self {
            constellation,
            twiddles,
            fft_gain,
            fft_exponent: halvings - stages / 2,
            basis,
            span_taps: span.as_ref().map(|span| span.taps),
            analysis_exponent: span.as_ref().map_or(-stages, |span| span.analysis_exponent),
            synthesis_exponent: span.as_ref().map_or(0, |span| span.synthesis_exponent),
            mean_gain,
            mean_exponent: -(mean_shift as i32),
            points: (0..constellation.order).map(|index| word(constellation.point(index))).collect(),
            phasors: constellation.phasors().into_iter().map(word).collect(),
            tanh,
            exp,
            reciprocal,
            walk_gains,
            phase_margin: Wide::from_num(margin),
            segment_llr_limit: Word::saturating_from_num(
                MOST_LLR.max(metric_step).max(formats[Signal::Llr].step()),
            ),
            overflows: quantizer.overflows,
        }
    }

    /// Where `basis` has the factor of tap `l` on subcarrier `m`.
    #[inline(always)]
    pub fn basis_index(&self, m: usize, l: usize) -> usize {
        match self.span_taps {
            Some(taps) => m * taps + l,
            None => (m * l) & (self.basis.len() - 1),
        }
    }

    #[inline]
    pub fn factor(&self, m: usize, l: usize) -> ComplexWord {
        self.basis[self.basis_index(m, l)]
    }

    /// H of `taps` at subcarrier `m`, before `synthesis_exponent`.
    #[inline]
    pub fn response(&self, taps: &[ComplexWord], m: usize) -> ComplexWide {
        total(taps.iter().enumerate().map(|(l, &tap)| product(tap, self.factor(m, l))))
    }
}
