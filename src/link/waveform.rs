//! OFDM symbols as a signal in continuous time, through paths of any delay, sampled by any clock.
//!
//! Within a symbol the signal is a sum of tones, so it is known exactly between samples too.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use fearless_simd::{Simd, dispatch};
use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::channel::Paths;
use crate::air::LinkConfig;
use crate::number::{AT_ONCE, Several, phasor, phasors};

/// The series for a clock's drift ends at terms of this size.
const NEGLIGIBLE: f64 = 1e-9;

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
}

impl Waveform {
    pub fn new(link: &LinkConfig) -> Self {
        let silence = vec![Complex64::ZERO; link.fft_size];
        Self {
            prefix: link.prefix,
            inverse: FftPlanner::new().plan_fft_inverse(link.fft_size),
            clock: Clock::default(),
            delays: Vec::new(),
            responses: Vec::new(),
            current: silence.clone(),
            earlier: silence,
            symbols_sent: 0,
        }
    }

    /// Starts again after silence. Samples from before the first symbol are left to the caller.
    pub fn begin(&mut self, paths: &Paths, clock: Clock) {
        let mut response = vec![Complex64::ZERO; self.current.len()];
        self.responses.clear();
        for path in 0..paths.gains.len() {
            paths.add_response(path, &mut response);
            self.responses.push(response.clone());
        }
        self.delays.clone_from(&paths.delays);
        self.current.fill(Complex64::ZERO);
        self.clock = clock;
        self.symbols_sent = 0;
    }

    /// Appends the samples that fall within the next symbol. `bins` is in the FFT's order.
    pub fn send(&mut self, bins: &[Complex64], samples: &mut Vec<Complex64>) {
        std::mem::swap(&mut self.current, &mut self.earlier);
        self.current.copy_from_slice(bins);
        self.current.rotate_left(bins.len() / 2);

        let length = (bins.len() + self.prefix) as f64;
        let start = self.symbols_sent as f64 * length;
        self.symbols_sent += 1;
        let first = self.clock.samples_before(start);
        let count = (self.clock.samples_before(start + length) - first) as usize;
        let first_time = (self.clock.first + first as f64 * self.clock.period - start).max(0.0);

        let mut own = self.without_echoes(first_time, count);
        let time_of = |index: usize| first_time + index as f64 * self.clock.period;
        let longest_delay = self.delays[self.delays.len() - 1];
        let echoes = (0..count).take_while(|&index| time_of(index) < longest_delay).count();
        for (block, own) in own[..echoes].chunks_mut(AT_ONCE).enumerate() {
            let times = std::array::from_fn(|k| time_of(block * AT_ONCE + k.min(own.len() - 1)));
            let echoed = dispatch!(crate::simd::level(), simd => self.with_echoes(simd, times));
            own.copy_from_slice(&echoed[..own.len()]);
        }
        samples.append(&mut own);
    }

    /// Appends the last echoes, and then silence, until there are `count` samples.
    pub fn end(&mut self, count: usize, samples: &mut Vec<Complex64>) {
        self.send(&vec![Complex64::ZERO; self.current.len()], samples);
        samples.resize(count, Complex64::ZERO);
    }

    /// As if every path carried the current symbol. The clock's drift from the middle sample on enters
    /// as a Taylor series, each of whose terms is an inverse FFT.
    fn without_echoes(&self, first_time: f64, count: usize) -> Vec<Complex64> {
        let size = self.current.len();
        let middle = count as f64 / 2.0;
        let drift = self.clock.period - 1.0;
        let shift = first_time + middle * drift - self.prefix as f64;

        let received = self.current.iter().zip(&self.responses[self.responses.len() - 1]);
        let ramp = phasors(-shift / 2.0, shift / size as f64);
        let mut derivative: Vec<_> = received.zip(ramp).map(|((x, h), turn)| x * h * turn).collect();
        let mut weights = vec![1.0; count];
        let mut samples = vec![Complex64::ZERO; count];
        let mut term_size = 1.0;
        for order in (1..).map(f64::from) {
            let mut term = derivative.clone();
            term.rotate_left(size / 2);
            self.inverse.process(&mut term);
            for ((sample, weight), value) in samples.iter_mut().zip(&weights).zip(term.iter().cycle()) {
                *sample += value * weight;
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
        samples
    }

    /// At times when the later paths still carry the symbol before.
    #[inline(always)]
    fn with_echoes<S: Simd>(&self, simd: S, times: [f64; AT_ONCE]) -> [Complex64; AT_ONCE] {
        let size = self.current.len() as f64;
        let all = &self.responses[self.responses.len() - 1];
        let arrived = times.map(|time| {
            &self.responses[self.delays.partition_point(|&delay| delay <= time) - 1][..all.len()]
        });
        let times = [times.map(|time| time - self.prefix as f64), times];
        let turns = [
            Several::of(simd, times[0].map(|time| phasor(time / size))),
            Several::of(simd, times[1].map(|time| phasor(time / size))),
        ];

        let mut sums = [Several::all(simd, Complex64::ZERO); 2];
        for k in (0..all.len()).rev() {
            let early = Several::of(simd, [arrived[0][k], arrived[1][k], arrived[2][k], arrived[3][k]]);
            let late = Several::all(simd, all[k]).minus(early);
            sums[0] = sums[0].times(turns[0]).plus(Several::all(simd, self.current[k]).times(early));
            sums[1] = sums[1].times(turns[1]).plus(Several::all(simd, self.earlier[k]).times(late));
        }
        let sums = [sums[0].lanes(), sums[1].lanes()];
        let part = |symbol: usize, lane: usize| sums[symbol][lane] * phasor(-times[symbol][lane] / 2.0);
        std::array::from_fn(|lane| part(0, lane) + part(1, lane))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
        let paths =
            Paths { gains: vec![phasor(0.1), phasor(0.7) * 0.5, phasor(0.4)], delays: vec![0.0, 1.3, 4.6] };
        for clock in [Clock { first: 0.0, period: 1.0 }, Clock { first: 20.45, period: 0.997 }] {
            let mut waveform = Waveform::new(&link);
            let mut samples = Vec::new();
            waveform.begin(&paths, clock);
            (0..3).for_each(|symbol| waveform.send(&bins(symbol), &mut samples));
            waveform.end(90, &mut samples);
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
