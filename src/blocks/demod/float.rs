//! Prefix removal and a unitary FFT.

use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::air::LinkConfig;

pub(crate) struct Demodulator {
    prefix: usize,
    fft: Arc<dyn Fft<f64>>,
    scratch: Vec<Complex64>,
    /// The used bins, where those are not all.
    bins: Option<Vec<usize>>,
    /// Y, in the order sent: cell t is subcarrier t mod U.
    pub spectrum: Vec<Complex64>,
}

impl Demodulator {
    pub fn new(link: &LinkConfig) -> Self {
        let fft = FftPlanner::new().plan_fft_forward(link.fft_size);
        let scratch = vec![Complex64::ZERO; fft.get_inplace_scratch_len()];
        Self {
            prefix: link.prefix,
            fft,
            scratch,
            bins: (!link.fills_every_bin()).then(|| link.bins()),
            spectrum: Vec::new(),
        }
    }

    pub fn run(&mut self, samples: &[Complex64]) {
        let size = self.fft.len();
        let gain = (size as f64).sqrt().recip();
        self.spectrum.clear();
        for symbol in samples.chunks_exact(self.prefix + size) {
            self.spectrum.extend(symbol[self.prefix..].iter().map(|sample| sample * gain));
        }
        self.fft.process_with_scratch(&mut self.spectrum, &mut self.scratch);
        if let Some(bins) = &self.bins {
            let used = self.spectrum.chunks(size).flat_map(|symbol| bins.iter().map(|&bin| symbol[bin]));
            self.spectrum = used.collect();
        }
    }
}
