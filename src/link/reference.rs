//! What the reference receivers are given beside the samples.

use num_complex::Complex64;

use super::propagation::Propagation;
use super::waveform::Clock;
use crate::air::{Constellation, LinkConfig};
use crate::blocks::common::GivenChannel;
use crate::blocks::demod::float::Demodulator;
use crate::config::Settings;
use crate::number::{phasor, phasors};

/// The channel that one frame went through.
pub(super) struct TrueChannel<'a> {
    pub settings: &'a Settings,
    /// The frame's mean H on each used subcarrier.
    pub mean: &'a [Complex64],
    pub propagation: &'a Propagation,
    /// From one symbol before the frame. Empty for a perfect oscillator.
    pub phase_noise: &'a [Complex64],
}

impl TrueChannel<'_> {
    /// For `known-channel`.
    pub fn as_given(&self) -> GivenChannel {
        let symbols = if self.settings.channel.varies() { self.settings.link.symbols } else { 0 };
        GivenChannel {
            of_subcarriers: self.mean.to_vec(),
            of_cells: (0..symbols).flat_map(|n| self.of_symbol(n as isize)).collect(),
        }
    }

    /// The mean H over one symbol's FFT window. Symbol -1 is the one before the frame.
    fn of_symbol(&self, symbol: isize) -> Vec<Complex64> {
        let Settings { link, channel, .. } = self.settings;
        let size = link.fft_size as f64;
        let first = symbol * link.symbol_samples() as isize + link.prefix as isize;
        let middle = (link.frame_samples() - 1) as f64 / 2.0;

        let step = channel.carrier_offset / size;
        let mut carrier: Vec<_> = phasors(step * (first as f64 - middle), step).take(link.fft_size).collect();
        let noise = self.phase_noise.iter().skip(link.symbol_samples().strict_add_signed(first));
        carrier.iter_mut().zip(noise).for_each(|(own, noise)| *own *= noise);

        let clock_error = Clock::period_at(channel.clock_offset_ppm) - 1.0;
        let drift = clock_error * (first as f64 + (size - 1.0) / 2.0 - middle);
        let advanced = |bin: usize, samples: f64| phasor(link.frequency_of(bin) / size * samples);
        let bins = link.bins().into_iter();
        match self.propagation.faded_response(first as f64, &carrier) {
            Some(faded) => {
                bins.map(|bin| faded[bin] * advanced(bin, drift - channel.timing_offset)).collect()
            }
            None => {
                let common = carrier.iter().sum::<Complex64>() / size;
                bins.zip(self.mean).map(|(bin, mean)| mean * common * advanced(bin, drift)).collect()
            }
        }
    }
}

/// For `pilots`. The known symbol comes before the frame, with a constant modulus and noise of its own.
/// It takes the interference and the distortion that the frame's first symbol suffers.
pub(super) struct PilotSymbol {
    demodulator: Demodulator,
    points: Vec<Complex64>,
}

impl PilotSymbol {
    pub fn new(link: &LinkConfig) -> Self {
        Self {
            demodulator: Demodulator::new(&LinkConfig { symbols: 1, ..link.clone() }),
            points: Constellation::new(link).points_by_label(),
        }
    }

    /// The least-squares estimate without its noise, from the first symbol's samples and `labels`.
    pub fn estimate(
        &mut self,
        truth: &TrueChannel,
        samples: &[Complex64],
        labels: impl Iterator<Item = usize>,
        estimate: &mut Vec<Complex64>,
    ) {
        self.demodulator.run(samples);
        *estimate = truth.of_symbol(-1);
        let cells = self.demodulator.spectrum.iter().zip(labels).zip(truth.of_symbol(0));
        for (estimate, ((y, label), first)) in estimate.iter_mut().zip(cells) {
            let point = self.points[label];
            *estimate += (y - first * point) * point.conj() / point.norm_sqr().sqrt();
        }
    }
}
