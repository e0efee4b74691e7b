//! What the reference receivers are given beside the samples.

use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::waveform::Clock;
use crate::air::{Constellation, LinkConfig};
use crate::blocks::demod::float::Demodulator;
use crate::config::Settings;
use crate::number::phasor;

/// How a CFO and a clock offset turn H from one OFDM symbol to the next.
struct Drift {
    link: LinkConfig,
    carrier_offset: f64,
    clock_error: f64,
}

impl Drift {
    fn of(Settings { link, channel, .. }: &Settings) -> Self {
        let clock_error = Clock::period_at(channel.clock_offset_ppm) - 1.0;
        Self { link: link.clone(), carrier_offset: channel.carrier_offset, clock_error }
    }

    /// Over so many samples.
    fn rotation(&self, bin: usize, samples: f64) -> Complex64 {
        let offset = self.carrier_offset + self.link.frequency_of(bin) * self.clock_error;
        phasor(offset * samples / self.link.fft_size as f64)
    }
}

/// For `known-channel`. A datapath holds one H for the frame, so each OFDM symbol is turned back onto that H.
/// The LLRs are then those of the symbol's own mean H.
pub(super) struct Derotator {
    drift: Drift,
    transforms: [Arc<dyn Fft<f64>>; 2],
}

impl Derotator {
    pub fn new(settings: &Settings) -> Self {
        let (mut planner, size) = (FftPlanner::new(), settings.link.fft_size);
        Self {
            drift: Drift::of(settings),
            transforms: [planner.plan_fft_forward(size), planner.plan_fft_inverse(size)],
        }
    }

    pub fn run(&self, samples: &mut [Complex64]) {
        let Self { drift: drift @ Drift { link, .. }, transforms: [forward, inverse] } = self;
        if drift.carrier_offset == 0.0 && drift.clock_error == 0.0 {
            return;
        }
        for (index, symbol) in samples.chunks_mut(link.symbol_samples()).enumerate() {
            let body_start = index * link.symbol_samples() + link.prefix;
            let since_the_middle = body_start as f64 - (link.frame_samples() - link.fft_size) as f64 / 2.0;
            let body = &mut symbol[link.prefix..];
            forward.process(body);
            for (bin, value) in body.iter_mut().enumerate() {
                *value *= drift.rotation(bin, -since_the_middle) / link.fft_size as f64;
            }
            inverse.process(body);
        }
    }
}

/// For `pilots`. The known symbol has the cells of the frame's first symbol, so it suffers what that one does.
/// It comes one symbol earlier, and has noise of its own.
pub(super) struct PilotSymbol {
    demodulator: Demodulator,
    points: Vec<Complex64>,
    /// The drift back from the first symbol, on each used subcarrier.
    earlier: Vec<Complex64>,
}

impl PilotSymbol {
    pub fn new(settings: &Settings) -> Self {
        let (link, drift) = (&settings.link, Drift::of(settings));
        let earlier = |bin| drift.rotation(bin, -(link.symbol_samples() as f64));
        Self {
            demodulator: Demodulator::new(&LinkConfig { symbols: 1, ..link.clone() }),
            points: Constellation::new(link).points_by_label(),
            earlier: link.bins().into_iter().map(earlier).collect(),
        }
    }

    /// The least-squares estimate without its noise, from the first symbol's samples and `labels`.
    pub fn estimate(
        &mut self,
        samples: &[Complex64],
        labels: impl Iterator<Item = usize>,
        estimate: &mut Vec<Complex64>,
    ) {
        self.demodulator.run(samples);
        let cells = self.demodulator.spectrum.iter().zip(labels).zip(&self.earlier);
        estimate.clear();
        estimate.extend(cells.map(|((y, label), earlier)| y / self.points[label] * earlier));
    }
}
