//! What the fast engine made of a batch on the way. A receiver that differs only further on starts from there.

use super::lanes::MAX_LANES;
use crate::config::{ReceiverConfig, Settings};
use crate::number::{Formats, Signal};
use crate::simd::Aligned;

/// For each subcarrier, the frames' real parts and then their imaginary parts.
pub(crate) type EstimateWords = Vec<Aligned<[[i32; MAX_LANES]; 2]>>;

/// The demodulator's output.
pub(crate) struct Spectra {
    /// Vector by vector, with a word's two parts in the halves of a lane.
    pub words: Vec<i32>,
    pub noise_variances: Vec<f64>,
}

impl Spectra {
    pub const MAX_WIDTH: i32 = 16;
}

/// Of one batch of frames. The overflows on the way to them are not kept.
#[derive(Default)]
pub(crate) struct Intermediates {
    /// Of the receiver that made them.
    made_by: Option<(Formats, ReceiverConfig)>,
    pub(crate) spectra: Option<Spectra>,
    /// H, just before phase selection.
    pub(crate) estimates: Option<EstimateWords>,
}

impl Intermediates {
    /// About the most that they take for a frame.
    pub fn bytes_a_frame(settings: &Settings) -> usize {
        4 * settings.link.cells() + 8 * settings.link.used_subcarriers()
    }

    /// Drops what this receiver would compute otherwise. The link must be the same as before.
    pub fn prepare_for(&mut self, settings: &Settings) {
        let Settings { formats, receiver, .. } = settings;
        let Some((old_formats, old)) = self.made_by.replace((*formats, receiver.clone())) else { return };
        let mut changed = Signal::ALL.into_iter().filter(|&signal| formats[signal] != old_formats[signal]);

        let ReceiverConfig { turbo_iterations, em_per_turbo, segments, .. } = *receiver;
        let old_until_selection = ReceiverConfig { turbo_iterations, em_per_turbo, segments, ..old };
        let ReceiverConfig { init, walks, initial_iterations, .. } = *receiver;
        let old_until_start =
            ReceiverConfig { init, walks, initial_iterations, ..old_until_selection.clone() };

        let demodulator = [Signal::Adc, Signal::Twiddle, Signal::Fft, settings.demodulated()];
        if old_until_start != *receiver || changed.clone().any(|signal| demodulator.contains(&signal)) {
            self.spectra = None;
        }
        let decoder = [Signal::Llr, Signal::Metric, Signal::Extrinsic, Signal::Score];
        if old_until_selection != *receiver || !changed.all(|signal| decoder.contains(&signal)) {
            self.estimates = None;
        }
    }
}
