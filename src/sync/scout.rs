//! A small floating-point receiver, which tells whether some cells are a frame, and through which channel.

use num_complex::Complex64;

use crate::air::{Constellation, Interleaver};
use crate::config::{FloatDecoding, Init, Settings};
use crate::number::mean_power;
use crate::receiver::float::{Demapper, Estimator, SegmentSearch, Walk};
use crate::receiver::{Trellis, estimate_variance};

/// Random bits pass this score at one try in e^20, which is 5·10^8. A search makes some thousands.
const LEAST_SCORE: f64 = 20.0;
/// What is left of the offsets acts as noise of about this much (25 dB).
const LEAST_VARIANCE: f64 = 0.003;
const SEGMENTS: usize = 5;
const EM_ITERATIONS: usize = 3;

pub(super) struct Scout {
    estimator: Estimator,
    walk: Walk,
    search: SegmentSearch,
    demapper: Demapper,
    interleaver: Interleaver,
    trellis: Trellis,
    no_priors: Vec<f64>,
    sent: Vec<f64>,
    llrs: Vec<f64>,
}

impl Scout {
    /// For the link of `settings`, and any delay up to `span`.
    pub fn new(settings: &Settings, span: f64) -> Self {
        let mut own = settings.clone();
        own.receiver.delay_span = Some(span);
        own.receiver.init = Init::Walk;
        own.receiver.walks = 2;
        own.receiver.segments = own.receiver.segments.max(SEGMENTS);
        let llrs = vec![0.0; own.link.coded_bits()];
        Self {
            estimator: Estimator::new(&own),
            walk: Walk::new(&own),
            search: SegmentSearch::of(&own).expect("it has several segments"),
            demapper: Demapper::new(Constellation::new(&own.link)),
            interleaver: Interleaver::new(&own.link),
            trellis: Trellis::new(own.link.code),
            no_priors: llrs.clone(),
            sent: llrs.clone(),
            llrs,
        }
    }

    pub fn channel(&mut self) -> &mut Vec<Complex64> {
        &mut self.estimator.channel
    }

    /// Of the cells last levelled.
    pub fn noise_variance(&self) -> f64 {
        2.0 / self.estimator.inv_noise
    }

    /// Brings a frame's cells to unit signal power, and takes their σ². Gives the gain, or `None` for silence.
    pub fn level(&mut self, cells: &mut [Complex64]) -> Option<f64> {
        let power = mean_power(cells);
        let variance = estimate_variance(cells, self.estimator.channel.len());
        let signal = (power - variance).max(power / 4.0);
        (variance > 0.0).then(|| {
            self.estimator.inv_noise = 2.0 / (variance / signal).max(LEAST_VARIANCE);
            let gain = signal.sqrt().recip();
            cells.iter_mut().for_each(|cell| *cell *= gain);
            gain
        })
    }

    /// A first estimate. It needs N symbols, but no frame's boundary.
    pub fn start(&mut self, cells: &[Complex64]) {
        self.estimator.start(cells);
        self.walk.run(&mut self.estimator, cells);
    }

    pub fn improve(&mut self, cells: &[Complex64]) {
        self.estimator.load(cells);
        (0..EM_ITERATIONS).for_each(|_| self.estimator.iterate(cells));
    }

    /// H as each subcarrier has it alone, which no span has shaped.
    pub fn unprojected(&mut self, cells: &[Complex64]) -> Vec<Complex64> {
        let projected = self.estimator.channel.clone();
        self.estimator.load(cells);
        self.estimator.iterate_without_projection(cells);
        std::mem::replace(&mut self.estimator.channel, projected)
    }

    /// The evidence of a codeword, under the whole band's best rotation.
    pub fn evidence(&mut self, cells: &[Complex64]) -> f32 {
        self.load_rotations(cells);
        self.search.whole_band_evidence().into_iter().fold(f32::MIN, f32::max)
    }

    /// Gives each segment of the estimate the rotation with the most evidence.
    pub fn mend(&mut self, cells: &[Complex64]) {
        self.search.cut(&self.estimator.channel);
        self.load_rotations(cells);
        let turns = self.search.search();
        let rotations = 0..turns.evidence.len();
        let best = rotations.max_by(|&a, &b| turns.evidence[a].total_cmp(&turns.evidence[b])).unwrap_or(0);
        self.search.turn(&mut self.estimator.channel, &turns.relative, best, &self.demapper.points);
    }

    pub fn holds_a_codeword(&mut self, cells: &[Complex64]) -> bool {
        self.demap(cells, 0);
        self.trellis.score(&self.llrs) > LEAST_SCORE
    }

    fn load_rotations(&mut self, cells: &[Complex64]) {
        for rotation in 0..self.demapper.points.len() {
            self.demap(cells, rotation);
            self.search.load(rotation, &self.llrs);
        }
    }

    fn demap(&mut self, cells: &[Complex64], rotation: usize) {
        self.estimator.weigh();
        let weights = &self.estimator.weights;
        self.demapper.demap(FloatDecoding::MaxLog, cells, weights, rotation, &self.no_priors, &mut self.sent);
        self.interleaver.deinterleave(&self.sent, &mut self.llrs);
    }
}
