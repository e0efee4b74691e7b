//! A small floating-point receiver, which tells whether some cells are a frame, and through which channel.

use std::ops::RangeInclusive;

use num_complex::Complex64;

use crate::accel::float::{EstimatorKernels, SegmentSearch};
use crate::air::{Constellation, Interleaver, LinkConfig};
use crate::blocks::demapper::float::Demapper;
use crate::blocks::estimator::float::Estimator;
use crate::blocks::estimator::float::walk::Walk;
use crate::blocks::lock::float::Trellis;
use crate::chains::receiver::estimate_variance;
use crate::config::{FloatDecoding, Init, Settings, Tracking};
use crate::number::mean_power;

/// Random bits reach this score once in e^20 tries, or 5·10^8. A search makes a few thousand.
pub(super) const LEAST_SCORE: f64 = 20.0;
/// Residual offsets act as noise of about this variance (an SNR of 25 dB).
const LEAST_VARIANCE: f64 = 0.003;
pub(super) const SEGMENTS: usize = 5;
const EM_ITERATIONS: usize = 3;
/// A start is first judged on the head of its codeword, so that N starts take a time in proportion to N.
/// The head has as many bits as this many OFDM symbols, within these bounds.
const HEAD_SYMBOLS: usize = 16;
const HEAD_BITS: RangeInclusive<usize> = 1024..=5120;

/// Brings a frame's cells to unit signal power. Gives the gain and their σ², or `None` for silence.
pub(super) fn normalise(
    link: &LinkConfig,
    tracking: Tracking,
    cells: &mut [Complex64],
) -> Option<(f64, f64)> {
    let power = mean_power(cells);
    let variance = estimate_variance(cells, link, tracking);
    let signal = (power - variance).max(power / 4.0);
    (variance > 0.0).then(|| {
        let gain = signal.sqrt().recip();
        cells.iter_mut().for_each(|cell| *cell *= gain);
        (gain, (variance / signal).max(LEAST_VARIANCE))
    })
}

/// The LLRs of some OFDM symbols in the order sent, under each phase candidate.
pub(super) struct Rotations(Vec<Vec<f32>>);

pub(super) struct AcquisitionReceiver {
    estimator: Estimator,
    kernels: EstimatorKernels,
    walk: Walk,
    search: SegmentSearch,
    demapper: Demapper,
    interleaver: Interleaver,
    trellis: Trellis,
    ambiguities: usize,
    bits_in_a_symbol: usize,
    /// The LLRs of the cells last demapped, in the order sent.
    pub sent: Vec<f64>,
    llrs: Vec<f64>,
    head: Vec<f64>,
}

impl AcquisitionReceiver {
    /// For the link of `settings`, and any delay up to `span`.
    pub fn new(settings: &Settings, span: f64) -> Self {
        let mut own = settings.clone();
        own.receiver.delay_span = Some(span);
        own.receiver.init = Init::Walk;
        own.receiver.walks = 2;
        own.receiver.segments = own.receiver.segments.max(SEGMENTS);
        let bits_in_a_symbol = own.link.transmitted_bits() / own.link.symbols;
        let head_bits = (HEAD_SYMBOLS * bits_in_a_symbol).clamp(*HEAD_BITS.start(), *HEAD_BITS.end());
        let head = vec![0.0; head_bits.min(own.link.transmitted_bits())];
        Self {
            estimator: Estimator::new(&own),
            kernels: EstimatorKernels::new(crate::simd::level(), &own),
            walk: Walk::new(&own),
            search: SegmentSearch::over(crate::simd::level(), &own, head.len())
                .expect("it has several segments"),
            demapper: Demapper::new(Constellation::new(&own.link)),
            interleaver: Interleaver::new(&own.link),
            trellis: Trellis::new(own.link.code),
            ambiguities: own.link.ambiguities(),
            bits_in_a_symbol,
            sent: Vec::new(),
            llrs: vec![0.0; own.link.transmitted_bits()],
            head,
        }
    }

    pub fn channel(&mut self) -> &mut Vec<Complex64> {
        &mut self.estimator.channel
    }

    pub fn take_noise_variance(&mut self, variance: f64) {
        self.estimator.inv_noise = 2.0 / variance;
    }

    /// A first estimate. It needs N symbols, but no frame's boundary.
    pub fn start(&mut self, cells: &[Complex64]) {
        self.estimator.reset_priors(cells.len());
        self.estimator.start(cells);
        self.kernels.estimate_each_subcarrier(&self.walk, &mut self.estimator, cells);
        self.kernels.walk(&mut self.walk, &mut self.estimator);
    }

    pub fn improve(&mut self, cells: &[Complex64]) {
        self.estimator.reset_priors(cells.len());
        self.kernels.load(cells);
        (0..EM_ITERATIONS).for_each(|_| self.kernels.iterate(&mut self.estimator, cells));
    }

    /// The per-subcarrier estimate of H, without the projection onto the delay span.
    pub fn unprojected(&mut self, cells: &[Complex64]) -> Vec<Complex64> {
        let projected = self.estimator.channel.clone();
        self.estimator.reset_priors(cells.len());
        self.estimator.iterate_without_projection(cells);
        std::mem::replace(&mut self.estimator.channel, projected)
    }

    pub fn rotations(&mut self, cells: &[Complex64]) -> Rotations {
        let rotations = 0..self.ambiguities;
        let under = |rotation| {
            self.demap(cells, rotation);
            self.sent.iter().map(|&llr| llr as f32).collect()
        };
        Rotations(rotations.map(under).collect())
    }

    /// The evidence of a codeword from this symbol on, under the whole band's best phase candidate.
    pub fn evidence(&mut self, rotations: &Rotations, first_symbol: usize) -> f32 {
        self.load_head(rotations, first_symbol);
        self.search.whole_band_evidence().into_iter().fold(f32::MIN, f32::max)
    }

    /// Gives each segment of the estimate the phase candidate with the most evidence.
    /// Returns whether the head is then more likely a codeword's than random.
    pub fn resolve_phases(&mut self, rotations: &Rotations, first_symbol: usize) -> bool {
        self.search.cut(&self.estimator.channel);
        self.load_head(rotations, first_symbol);
        let turns = self.search.search();
        let best = (0..self.ambiguities)
            .max_by(|&a, &b| turns.evidence[a].total_cmp(&turns.evidence[b]))
            .unwrap_or(0);
        self.estimator.rotate(self.search.rotations(best, &turns.relative));

        let places = self.interleaver.inverse.iter().zip(self.search.segments_of_coded_bits());
        for (llr, (&sent, &segment)) in self.head.iter_mut().zip(places) {
            let rotation = (best + turns.relative[usize::from(segment)]) % self.ambiguities;
            *llr = rotations.0[rotation][first_symbol * self.bits_in_a_symbol + sent as usize].into();
        }
        self.trellis.score(&self.head) > 0.0
    }

    pub fn holds_a_codeword(&mut self, cells: &[Complex64]) -> bool {
        self.demap(cells, 0);
        self.interleaver.deinterleave(&self.sent, &mut self.llrs);
        self.trellis.score(&self.llrs) > LEAST_SCORE
    }

    fn load_head(&mut self, rotations: &Rotations, first_symbol: usize) {
        for (rotation, sent) in rotations.0.iter().enumerate() {
            let sent = &sent[first_symbol * self.bits_in_a_symbol..];
            for (llr, &place) in self.head.iter_mut().zip(&self.interleaver.inverse) {
                *llr = sent[place as usize].into();
            }
            self.search.load(rotation, &self.head);
        }
    }

    fn demap(&mut self, cells: &[Complex64], rotation: usize) {
        let bits = cells.len() * self.demapper.constellation.bits;
        self.sent.resize(bits, 0.0);
        self.estimator.priors.resize(bits, 0.0);
        self.estimator.weigh();
        let Estimator { weights, energies, priors, .. } = &self.estimator;
        self.demapper.demap(
            FloatDecoding::MaxLog,
            cells,
            (weights, energies),
            rotation,
            priors,
            &mut self.sent,
        );
    }
}
