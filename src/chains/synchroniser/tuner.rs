//! Takes OFDM symbols out of the stream, at any time and carrier.

use std::ops::Range;
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::buffer::Buffer;
use crate::air::LinkConfig;
use crate::number::{phasor, phasors};

/// No estimate of the clock goes beyond this.
const MOST_CLOCK_OFFSET: f64 = 600e-6;

/// Where one frame is thought to lie.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Tuning {
    /// The time of the frame's middle, in samples of the stream.
    pub centre: f64,
    /// The carrier's phase there, in cycles.
    pub phase: f64,
    pub offsets: Offsets,
    pub dc: Complex64,
}

/// How the two ends' oscillators differ.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Offsets {
    /// The CFO, in subcarrier spacings.
    pub carrier: f64,
    /// The stream has 1 + `clock` samples for each one sent.
    pub clock: f64,
}

impl Offsets {
    /// The phase that they add to a subcarrier from one symbol to the next, in cycles.
    pub fn phase_step(self, link: &LinkConfig, frequency: f64) -> f64 {
        (self.carrier - self.clock * frequency) * link.symbol_samples() as f64 / link.fft_size as f64
    }
}

impl Tuning {
    /// Keeps the carrier phase continuous, so that the channel only gains or loses delay.
    pub fn later_by(self, samples: f64, link: &LinkConfig) -> Self {
        let phase = self.phase + self.offsets.carrier * samples / link.fft_size as f64;
        Self { centre: self.centre + samples, phase: phase.fract(), ..self }
    }

    /// The frame that begins `symbols` symbols later, through the same channel.
    pub fn symbols_on(self, symbols: isize, link: &LinkConfig) -> Self {
        self.later_by(symbols as f64 * link.symbol_samples() as f64 * (1.0 + self.offsets.clock), link)
    }

    /// The time of a sample of the frame.
    pub fn time_of(self, sample: f64, link: &LinkConfig) -> f64 {
        self.centre + (sample - link.frame_samples() as f64 / 2.0) * (1.0 + self.offsets.clock)
    }

    pub fn correct(&mut self, residual: Offsets) {
        self.offsets.carrier += residual.carrier;
        self.offsets.clock =
            (self.offsets.clock + residual.clock).clamp(-MOST_CLOCK_OFFSET, MOST_CLOCK_OFFSET);
    }
}

pub(super) struct Tuner {
    link: LinkConfig,
    bins: Vec<usize>,
    /// The FFT's window begins this many samples into a symbol, as far from both neighbours as it can be.
    window_start: f64,
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
}

impl Tuner {
    /// For a channel whose delays lie from 0 to `span`.
    pub fn new(link: &LinkConfig, span: f64) -> Self {
        let mut planner = FftPlanner::new();
        Self {
            link: link.clone(),
            bins: link.bins(),
            window_start: (link.prefix as f64 + span) / 2.0,
            forward: planner.plan_fft_forward(link.fft_size),
            inverse: planner.plan_fft_inverse(link.fft_size),
        }
    }

    /// All M bins of each of these symbols, counted from the frame's first.
    /// Fractional delay and clock drift are removed, as if each window began `timing_offset` after the cyclic
    /// prefix.
    pub fn grid(
        &self,
        buffer: &Buffer,
        tuning: Tuning,
        symbols: Range<isize>,
        timing_offset: f64,
    ) -> Vec<Complex64> {
        let link = &self.link;
        let size = link.fft_size;
        let carrier = tuning.offsets.carrier / size as f64;
        let mixer: Vec<_> = phasors(0.0, -carrier).take(size).collect();
        let mut grid = Vec::with_capacity(symbols.len() * size);
        let mut corrections = Vec::new();
        for symbol in symbols {
            let start = tuning.time_of((symbol * link.symbol_samples() as isize) as f64, link);
            let window = (start + self.window_start).round();
            buffer.read(window as i64, size, tuning.dc, &mut grid);
            grid.iter_mut().rev().zip(mixer.iter().rev()).for_each(|(sample, turn)| *sample *= turn);
            let phase = tuning.phase + carrier * (window - tuning.centre);
            corrections.push((phase, start + link.prefix as f64 + timing_offset - window));
        }
        self.forward.process(&mut grid);

        for (bins, (phase, earliness)) in grid.chunks_mut(size).zip(corrections) {
            let (upper, lower) = bins.split_at_mut(size / 2);
            let to_lower = phasor(-earliness / 2.0);
            let gain = (size as f64).sqrt().recip();
            for ((upper, lower), turn) in
                upper.iter_mut().zip(lower).zip(phasors(-phase, earliness / size as f64))
            {
                *upper *= turn * gain;
                *lower *= turn * gain * to_lower;
            }
        }
        grid
    }

    /// The used bins of those, in the order sent.
    pub fn cells(&self, buffer: &Buffer, tuning: Tuning, symbols: Range<isize>) -> Vec<Complex64> {
        let mut cells = Vec::with_capacity(symbols.len() * self.bins.len());
        for symbol in self.grid(buffer, tuning, symbols, 0.0).chunks(self.link.fft_size) {
            cells.extend(self.bins.iter().map(|&bin| symbol[bin]));
        }
        cells
    }

    /// The frame as samples again. Each cyclic prefix is a copy of its symbol's end.
    pub fn aligned_samples(&self, buffer: &Buffer, tuning: Tuning, timing_offset: f64) -> Vec<Complex64> {
        let LinkConfig { fft_size, prefix, symbols, .. } = self.link;
        let mut grid = self.grid(buffer, tuning, 0..symbols as isize, timing_offset);
        self.inverse.process(&mut grid);
        let gain = (fft_size as f64).sqrt().recip();
        let mut samples = Vec::with_capacity(self.link.frame_samples());
        for symbol in grid.chunks(fft_size) {
            samples.extend(symbol[fft_size - prefix..].iter().chain(symbol).map(|sample| sample * gain));
        }
        samples
    }
}
