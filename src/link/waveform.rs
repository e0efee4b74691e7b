//! OFDM symbols as a signal in continuous time, through paths of any delay, sampled by any clock.
//!
//! Within a symbol the signal is a sum of tones, so it is known exactly between samples too.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use fearless_simd::dispatch;
use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::channel::Paths;
use super::echoes::Echoes;
use crate::air::LinkConfig;
use crate::number::{COMPLEX_LANES, phasors};

/// The series for a clock's drift ends at terms of this size.
const NEGLIGIBLE: f64 = 1e-9;
/// Without clock drift, every symbol has its echoes at the same times. This many blocks of them are cached.
const KEPT_ECHOES: usize = 8;

/// When the receiver takes its samples, in the transmitter's samples from the first symbol's start.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Clock {
    pub first: f64,
    pub period: f64,
}

impl Clock {
    pub fn period_at(offset_ppm: f64) -> f64 {
        1.0 / (1.0 + offset_ppm * 1e-6)
    }

    /// How many samples come before `time`.
    pub fn samples_before(self, time: f64) -> u64 {
        ((time - self.first) / self.period).ceil() as u64
    }
}

/// Every spectrum in here rises from the frequency -M/2.
pub(super) struct Waveform {
    prefix: usize,
    inverse: Arc<dyn Fft<f64>>,
    clock: Clock,
    delays: Vec<f64>,
    /// The response of the first path, of the first two, and so on.
    responses: Vec<Vec<Complex64>>,
    current: Vec<Complex64>,
    earlier: Vec<Complex64>,
    symbols_sent: u64,
    echoes: [Echoes; KEPT_ECHOES],
    /// The last time shift, and its phase ramp over the bins.
    shift: Option<f64>,
    ramp: Vec<Complex64>,
    /// Buffers for the Taylor series of the clock drift.
    derivative: Vec<Complex64>,
    term: Vec<Complex64>,
    weights: Vec<f64>,
    scratch: Vec<Complex64>,
}

impl Waveform {
    pub fn new(link: &LinkConfig) -> Self {
        let silence = vec![Complex64::ZERO; link.fft_size];
        let inverse = FftPlanner::new().plan_fft_inverse(link.fft_size);
        Self {
            prefix: link.prefix,
            scratch: vec![Complex64::ZERO; inverse.get_inplace_scratch_len()],
            inverse,
            clock: Clock::default(),
            delays: Vec::new(),
            responses: Vec::new(),
            current: silence.clone(),
            earlier: silence.clone(),
            symbols_sent: 0,
            echoes: Default::default(),
            shift: None,
            ramp: Vec::new(),
            derivative: silence.clone(),
            term: silence,
            weights: Vec::new(),
        }
    }

    /// Starts again after silence. Samples from before the first symbol are left to the caller.
    pub fn begin(&mut self, paths: &mut Paths, clock: Clock) {
        let mut response = vec![Complex64::ZERO; self.current.len()];
        self.responses.resize(paths.gains.len(), Vec::new());
        for (path, so_far) in self.responses.iter_mut().enumerate() {
            paths.add_response(path, &mut response);
            so_far.clone_from(&response);
        }
        self.echoes.iter_mut().for_each(|echoes| echoes.times = None);
        self.delays.clone_from(&paths.delays);
        self.current.fill(Complex64::ZERO);
        self.clock = clock;
        self.symbols_sent = 0;
    }

    /// H on each bin, in the FFT's order.
    pub fn response(&self, response: &mut Vec<Complex64>) {
        response.resize(self.current.len(), Complex64::ZERO);
        swap_halves(&self.responses[self.responses.len() - 1], response);
    }

    /// Appends the samples that fall within the next symbol. `bins` is in the FFT's order.
    pub fn send(&mut self, bins: &[Complex64], samples: &mut Vec<Complex64>) {
        std::mem::swap(&mut self.current, &mut self.earlier);
        swap_halves(bins, &mut self.current);

        let length = (bins.len() + self.prefix) as f64;
        let start = self.symbols_sent as f64 * length;
        self.symbols_sent += 1;
        let first = self.clock.samples_before(start);
        let count = (self.clock.samples_before(start + length) - first) as usize;
        let first_time = (self.clock.first + first as f64 * self.clock.period - start).max(0.0);

        let before = samples.len();
        samples.resize(before + count, Complex64::ZERO);
        let own = &mut samples[before..];
        dispatch!(crate::simd::level(), _ => self.without_echoes(first_time, own));
        self.mend_echoes(first_time, own);
    }

    /// Computes the samples as if every path carried the current symbol. `samples` must be zero.
    /// The clock's drift from the middle sample enters as a Taylor series, with an inverse FFT for each term.
    #[inline(always)]
    fn without_echoes(&mut self, first_time: f64, samples: &mut [Complex64]) {
        let size = self.current.len();
        let middle = samples.len() as f64 / 2.0;
        let drift = self.clock.period - 1.0;
        let shift = first_time + middle * drift - self.prefix as f64;
        if self.shift.replace(shift) != Some(shift) {
            self.ramp.clear();
            self.ramp.extend(phasors(-shift / 2.0, shift / size as f64).take(size));
        }

        let Self { derivative, term, weights, .. } = self;
        let received = self.current.iter().zip(&self.responses[self.responses.len() - 1]);
        for ((value, (x, h)), rotation) in derivative.iter_mut().zip(received).zip(&self.ramp) {
            *value = x * h * rotation;
        }
        weights.clear();
        weights.resize(samples.len(), 1.0);
        let mut term_size = 1.0;
        for order in (1..).map(f64::from) {
            swap_halves(derivative, term);
            self.inverse.process_with_scratch(term, &mut self.scratch);
            for (samples, weights) in samples.chunks_mut(size).zip(weights.chunks(size)) {
                for ((sample, weight), value) in samples.iter_mut().zip(weights).zip(&*term) {
                    *sample += value * weight;
                }
            }
            term_size *= PI * middle * drift.abs() / order;
            if term_size < NEGLIGIBLE {
                break;
            }
            for (index, weight) in weights.iter_mut().enumerate() {
                *weight *= (index as f64 - middle) * drift / order;
            }
            for (index, value) in derivative.iter_mut().enumerate() {
                *value *= Complex64::new(0.0, TAU * (index as f64 / size as f64 - 0.5));
            }
        }
    }

    /// Replaces the samples that come before the last path has arrived.
    fn mend_echoes(&mut self, first_time: f64, samples: &mut [Complex64]) {
        let time_of = |index: usize| first_time + index as f64 * self.clock.period;
        let longest_delay = self.delays[self.delays.len() - 1];
        let count = (0..samples.len()).take_while(|&index| time_of(index) < longest_delay).count();
        for (block, own) in samples[..count].chunks_mut(COMPLEX_LANES).enumerate() {
            let times = std::array::from_fn(|k| time_of(block * COMPLEX_LANES + k.min(own.len() - 1)));
            let echoes = &mut self.echoes[block.min(KEPT_ECHOES - 1)];
            if echoes.times != Some(times) {
                let arrived =
                    |time| &self.responses[self.delays.partition_point(|&delay| delay <= time) - 1][..];
                let (arrived, all) = (times.map(arrived), arrived(longest_delay));
                dispatch!(crate::simd::level(), simd => echoes.prepare(simd, times, self.prefix, arrived, all));
            }
            let echoed =
                dispatch!(crate::simd::level(), simd => echoes.samples(simd, &self.current, &self.earlier));
            own.copy_from_slice(&echoed[..own.len()]);
        }
    }
}

/// From the FFT's order to rising frequencies, or back.
#[inline(always)]
fn swap_halves(spectrum: &[Complex64], swapped: &mut [Complex64]) {
    let (lower, upper) = spectrum.split_at(spectrum.len() / 2);
    swapped[..upper.len()].copy_from_slice(upper);
    swapped[upper.len()..].copy_from_slice(lower);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::phasor;

    #[test]
    fn every_sample_is_the_sum_of_delayed_tones() {
        let link = LinkConfig { fft_size: 16, prefix: 3, ..LinkConfig::default() };
        let bins = |symbol: usize| -> Vec<_> {
            (0..16).map(|k| phasor((k * k * (symbol + 2)) as f64 * 0.37)).collect()
        };
        let sent = |time: f64| -> Complex64 {
            if !(0.0..57.0).contains(&time) {
                return Complex64::ZERO;
            }
            let tone = |k: usize| phasor(link.frequency_of(k) * (time % 19.0 - 3.0) / 16.0);
            bins(time as usize / 19).iter().enumerate().map(|(k, bin)| bin * tone(k)).sum()
        };
        let mut paths = Paths::of(&[phasor(0.1), phasor(0.7) * 0.5, phasor(0.4)], &[0.0, 1.3, 4.6]);
        for clock in [Clock { first: 0.0, period: 1.0 }, Clock { first: 20.45, period: 0.997 }] {
            let mut waveform = Waveform::new(&link);
            let mut samples = Vec::new();
            waveform.begin(&mut paths, clock);
            (0..3).for_each(|symbol| waveform.send(&bins(symbol), &mut samples));
            waveform.send(&[Complex64::ZERO; 16], &mut samples);
            samples.resize(90, Complex64::ZERO);
            for (index, sample) in samples.iter().enumerate() {
                let time = clock.first + index as f64 * clock.period;
                let expected: Complex64 = paths
                    .gains
                    .iter()
                    .zip(&paths.delays)
                    .map(|(gain, delay)| gain * sent(time - delay))
                    .sum();
                assert!((sample - expected).norm() < 1e-7, "{index} at {clock:?}");
            }
        }
    }
}
