//! Each quantisation as an integer shift, and each constant as an integer. `planner` makes a plan.

pub(super) mod gradient;

use super::quantizer::ShiftPlan;
use crate::air::Constellation;
use crate::blocks::estimator::gradient::constants::Constants;
use crate::blocks::estimator::tables::Tables;
use crate::blocks::estimator::walk::Route;
use crate::number::{Formats, Interval, OverflowCounts, Signal};
use gradient::{GradientPlan, QamPlan};

/// A step that takes the readable model's code, a frame at a time, where its words are too wide for a lane.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Demodulator,
    /// Includes the walk.
    Start,
    Weights,
    EStep,
    /// The division by the number of OFDM symbols.
    Mean,
    Projection,
    Rotation,
    Demapper,
    /// Includes phase selection.
    Decoder,
    /// Has no fallback of its own. See [`Plan::too_wide_for_cells`].
    Gradient,
}

pub(super) struct Plan {
    /// Each value that outgrows a lane, and its stage. The rest of that stage's plan means nothing.
    pub too_wide: Vec<(Stage, &'static str)>,
    pub formats: Formats,
    pub tables: Tables,
    pub constant_overflows: OverflowCounts,
    pub fft_size: usize,
    /// The used ones.
    pub subcarriers: usize,
    pub bins: Vec<usize>,
    pub symbols: usize,
    /// For each bit of each cell, its place in the codeword.
    pub places: Vec<u32>,
    /// The coded bits that no cell carries.
    pub unsent: Vec<u32>,
    pub codeword_bits: usize,
    pub payload_bits: usize,
    pub prefix: usize,
    pub taps: usize,
    pub largest_inv_noise: i64,
    pub demod: DemodPlan,
    pub estimator: EstimatorPlan,
    pub walk: Option<WalkPlan>,
    pub gradient: Option<GradientPlan>,
    /// With enough fraction bits for the diagonals.
    pub points: Vec<[i32; 2]>,
    pub phasors: Vec<[i32; 2]>,
    pub weight: ShiftPlan,
    pub diagonal_weight: ShiftPlan,
    /// The shifts that bring weights and priors to the likelihoods' binary point.
    pub weight_shift: u32,
    pub prior_shift: u32,
    pub llr: ShiftPlan,
    /// Drops nothing where the metric is at least as fine as the LLRs.
    pub metric: ShiftPlan,
    pub decoder: DecoderPlan,
    pub demapped_rotations: usize,
    pub phase_margin: i64,
    pub segment_llr_limit: i32,
}

impl Plan {
    pub fn is_on_lanes(&self, stage: Stage) -> bool {
        self.too_wide.iter().all(|&(own, _)| own != stage)
    }

    pub fn constellation(&self) -> Constellation {
        self.tables.points.constellation
    }

    /// The value of the LSB of H, in the units of the spectrum.
    pub fn channel_step(&self) -> f64 {
        self.formats[Signal::Channel].step() * self.constellation().grid_scale()
    }

    /// Gradient steps, and a weight for each cell, need all these stages on lanes. Gives what stands in the way.
    pub fn too_wide_for_cells(&self) -> Option<&'static str> {
        let needed = [Stage::Start, Stage::Weights, Stage::EStep, Stage::Demapper, Stage::Gradient];
        self.too_wide.iter().find(|(stage, _)| needed.contains(stage)).map(|&(_, what)| what)
    }

    #[inline(always)]
    pub fn gradient(&self) -> &GradientPlan {
        self.gradient.as_ref().expect("only gradient steps ask")
    }

    pub fn constants(&self) -> &Constants {
        self.tables.gradient.as_ref().expect("only gradient steps ask")
    }

    #[inline(always)]
    pub fn qam(&self) -> QamPlan {
        self.gradient().qam.expect("only QAM asks")
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct DecoderPlan {
    /// Whether 16-bit lanes are enough.
    pub is_short: bool,
    /// The steps from one normalisation to the next.
    pub window: usize,
    /// The metric of the states that a frame does not start or end in. No best path takes them.
    pub unreached: i32,
    pub extrinsic: ShiftPlan,
}

pub(super) struct DemodPlan {
    /// Whether the FFT's words and constants fit 16 bits.
    pub is_short: bool,
    /// Its input has a guard bit and a sticky bit.
    pub adc: ShiftPlan,
    pub load: ShiftPlan,
    /// Aligns a butterfly's upper input with the product.
    pub upper_shift: u32,
    pub stages: Vec<ShiftPlan>,
    pub twiddles: Vec<[i32; 2]>,
    pub gain: i32,
    pub spectrum: ShiftPlan,
}

pub(super) struct EstimatorPlan {
    /// Whether the words of these steps fit 16 bits. The weights are checked while running.
    pub has_short_e_step: bool,
    pub has_short_projection: bool,
    /// In Gray QPSK's 8-bit kernel, how many cells a lane can sum without overflow.
    pub cells_of_bytes: usize,
    /// Bounds |re| + |im| of an expected symbol.
    pub symbol: Interval,
    pub posterior: ShiftPlan,
    pub probability: ShiftPlan,
    pub soft: ShiftPlan,
    pub start_sum: ShiftPlan,
    pub sum: ShiftPlan,
    pub mean_gain: i32,
    pub start: ShiftPlan,
    pub update: ShiftPlan,
    /// A subcarrier's taps together.
    pub rows: Vec<[i32; 2]>,
    /// How many of a tap's terms a lane can add up.
    pub terms_per_lane: usize,
    /// `None` if a tap's whole sum can overflow a lane.
    pub tap: Option<ShiftPlan>,
    pub channel: ShiftPlan,
    pub rotated: ShiftPlan,
}

pub(super) struct WalkPlan {
    /// Whether the walk's words and constants fit 16 bits.
    pub is_short: bool,
    pub routes: Vec<Route>,
    /// In quarters.
    pub noise_margin: i32,
    pub inv_noise: ShiftPlan,
    pub gains: Vec<[i32; 2]>,
    pub prediction: ShiftPlan,
    pub diagonal: ShiftPlan,
    /// These align the two terms of the error, and the two of a new tap.
    pub rotated_shift: u32,
    pub prediction_shift: u32,
    pub error: ShiftPlan,
    pub tap_shift: u32,
    pub increment_shift: u32,
    pub tap: ShiftPlan,
    pub channel: ShiftPlan,
}
