//! The max-log demapper, and the symbol likelihoods that it shares with the E-step.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use crate::air::{Constellation, Modulation, QamAxis};
use crate::blocks::common::Context;
use crate::config::Settings;
use crate::number::{ComplexWord, Quantizer, Signal, Traced, Wide, Word, product, product_conj, scale};

/// The constellation in words. Those on the axes are exact, since they need no multiplier.
#[derive(Debug, Clone)]
pub(crate) struct Points {
    pub constellation: Constellation,
    /// Empty for QAM, which takes one axis at a time.
    pub values: Vec<ComplexWord>,
    /// exp(j2π·rotation/ambiguities) for each rotation.
    pub phasors: Vec<ComplexWord>,
}

impl Points {
    pub fn new(settings: &Settings) -> Self {
        Self::quantized_by(settings, &mut Quantizer::new(settings.formats))
    }

    pub fn quantized_by(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let constellation = Constellation::new(&settings.link);
        let has_diagonals = constellation.modulation.has_diagonals();
        let diagonal = if has_diagonals { quantizer.float(Signal::Basis, FRAC_1_SQRT_2) } else { Word::ZERO };
        let part = |x: f64| if x.fract() == 0.0 { Word::from_num(x) } else { diagonal * x.signum() as i64 };
        let word = |s: Complex64| ComplexWord::new(part(s.re), part(s.im));
        let count = if constellation.is_qam() { 0 } else { constellation.order };
        Self {
            constellation,
            values: (0..count).map(|index| word(constellation.point(index))).collect(),
            phasors: constellation.phasors().into_iter().map(word).collect(),
        }
    }

    /// 1/√2, where some points lie off the axes.
    pub fn diagonal_part(&self) -> Option<Word> {
        self.constellation.modulation.has_diagonals().then(|| self.phasors[1].re)
    }
}

/// H·2/σ².
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Weight {
    pub axial: ComplexWord,
    /// For 8PSK, `axial` rotated by 45 degrees, so that no wide product meets a second multiplier.
    pub diagonal: ComplexWord,
    /// For QAM, |H|²·2/σ².
    pub energy: Option<Word>,
}

impl Weight {
    /// `signal` is the format of `axial`, which the diagonal takes too.
    pub fn new(axial: ComplexWord, signal: Signal, points: &Points, quantizer: &mut Quantizer) -> Self {
        let has_diagonals = points.constellation.modulation.has_diagonals();
        let diagonal = has_diagonals.then(|| quantizer.complex(signal, product(axial, points.phasors[1])));
        Self { axial, diagonal: diagonal.unwrap_or_default(), energy: None }
    }

    pub fn of_channel(
        channel: ComplexWord,
        inv_noise: Word,
        points: &Points,
        quantizer: &mut Quantizer,
    ) -> Self {
        let axial = quantizer.complex(Signal::Weight, scale(channel, inv_noise));
        let is_qam = points.constellation.is_qam();
        let energy = is_qam.then(|| quantizer.real(Signal::Likelihood, product_conj(channel, axial).re));
        Self { energy, ..Self::new(axial, Signal::Weight, points, quantizer) }
    }

    /// Records the words that this constellation has.
    pub fn probe(&self, name: &str, constellation: Constellation, quantizer: &mut Quantizer) {
        let parts = 1 + usize::from(constellation.modulation.has_diagonals());
        quantizer.probe(name, &[self.axial, self.diagonal][..parts]);
        quantizer.probe(name, self.energy);
    }
}

/// One cell on its way from the estimator to the demapper.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Symbol {
    pub rotation: usize,
    pub weight: Weight,
    pub y: ComplexWord,
}

impl Traced for Symbol {
    fn add_fields(&self, packet: &mut Vec<f64>) {
        self.rotation.add_fields(packet);
        self.weight.axial.add_fields(packet);
        self.y.add_fields(packet);
        self.weight.energy.iter().for_each(|energy| energy.add_fields(packet));
    }
}

/// One pass over a frame's cells. Nothing is kept from one cell to the next.
pub(crate) fn demap(
    constellation: Constellation,
    symbols: &[Symbol],
    priors: &[Word],
    context: &mut Context,
) -> Vec<Word> {
    let mut llrs = vec![Word::ZERO; priors.len()];
    let bits = priors.chunks(constellation.bits).zip(llrs.chunks_mut(constellation.bits));
    for (symbol, (priors, llrs)) in symbols.iter().zip(bits) {
        match constellation.qam_axis() {
            None => demap_psk(constellation, symbol, priors, llrs, &mut context.quantizer),
            Some(axis) => demap_qam(axis, symbol, priors, llrs, &mut context.quantizer),
        }
    }
    context.trace.record("demapper.symbol", symbols);
    context.trace.record("demapper.prior", priors);
    context.trace.record("demapper.llr", &llrs);
    llrs
}

/// Re(Y·conj(weight·phasor)) for each rotation. For PSK, that is each point's log-likelihood up to a constant.
#[inline]
pub(crate) fn likelihoods(
    constellation: Constellation,
    y: ComplexWord,
    weight: &Weight,
) -> [Wide; Constellation::MAX_PSK_ORDER] {
    let (a, unused) = (product_conj(y, weight.axial), Wide::ZERO);
    match constellation.modulation {
        Modulation::Bpsk => [a.re, -a.re, unused, unused, unused, unused, unused, unused],
        Modulation::GrayQpsk | Modulation::NaturalQpsk | Modulation::Qam => {
            [a.re, a.im, -a.re, -a.im, unused, unused, unused, unused]
        }
        Modulation::Psk8 => {
            let d = product_conj(y, weight.diagonal);
            [a.re, d.re, a.im, d.im, -a.re, -d.re, -a.im, -d.im]
        }
    }
}

/// Minus a point's log prior, up to a constant: the sum of the LLRs of its one bits.
#[inline]
pub(crate) fn prior_penalty(constellation: Constellation, point: usize, priors: &[Word]) -> Wide {
    (0..constellation.bits).filter(|&b| constellation.bit(point, b) == 1).map(|b| Wide::from(priors[b])).sum()
}

/// One cell's extrinsic LLRs, as if H were rotated back by `rotation`. That only permutes the likelihoods.
fn demap_psk(
    constellation: Constellation,
    &Symbol { rotation, weight, y }: &Symbol,
    priors: &[Word],
    llrs: &mut [Word],
    quantizer: &mut Quantizer,
) {
    let likelihoods = likelihoods(constellation, y, &weight);
    let metrics = &mut [Wide::ZERO; Constellation::MAX_PSK_ORDER][..constellation.order];
    for (point, metric) in metrics.iter_mut().enumerate() {
        let likelihood = likelihoods[constellation.before_rotation(point, rotation)];
        *metric = likelihood - prior_penalty(constellation, point, priors);
    }
    for (position, llr) in llrs.iter_mut().enumerate() {
        let mut best = [Wide::MIN; 2];
        for (point, &metric) in metrics.iter().enumerate() {
            let bit = constellation.bit(point, position);
            best[bit] = best[bit].max(metric);
        }
        *llr = quantizer.real(Signal::Llr, best[0] - best[1] - Wide::from(priors[position]));
    }
}

fn demap_qam(
    axis: QamAxis,
    &Symbol { rotation, weight, y }: &Symbol,
    priors: &[Word],
    llrs: &mut [Word],
    quantizer: &mut Quantizer,
) {
    let z = quantizer.complex(Signal::Likelihood, product_conj(y, weight.axial));
    let parts = (0..rotation).fold([z.re, z.im], |[re, im], _| [-im, re]);
    for (part, (priors, llrs)) in
        parts.into_iter().zip(priors.chunks(axis.bits).zip(llrs.chunks_mut(axis.bits)))
    {
        for (llr, ratio) in llrs.iter_mut().zip(qam_llrs(axis, part, &weight, priors)) {
            *llr = quantizer.real(Signal::Llr, ratio);
        }
    }
}

/// The extrinsic LLRs of one axis, whose part of Y·conj(weight) is `z`. A level v has the log-likelihood
/// z·v - energy·v²/2.
pub(crate) fn qam_llrs(
    axis: QamAxis,
    z: Word,
    weight: &Weight,
    priors: &[Word],
) -> [Wide; QamAxis::MAX_BITS] {
    let energy = weight.energy.expect("a weight of QAM has an energy");
    let mut best = [[Wide::MIN; 2]; QamAxis::MAX_BITS];
    for level in 0..axis.levels() {
        let value = Word::from_num(axis.odd_integer(level)) >> axis.bits;
        let ones = (0..axis.bits).filter(|&position| axis.bit(level, position) == 1);
        let penalty: Wide = ones.map(|position| Wide::from(priors[position])).sum();
        let metric = z.wide_mul(value) - energy.wide_mul((value * value) >> 1) - penalty;
        for (position, best) in best[..axis.bits].iter_mut().enumerate() {
            let best = &mut best[axis.bit(level, position)];
            *best = metric.max(*best);
        }
    }
    let llr = |position: usize, &prior: &Word| best[position][0] - best[position][1] - Wide::from(prior);
    std::array::from_fn(|position| priors.get(position).map_or(Wide::ZERO, |prior| llr(position, prior)))
}
