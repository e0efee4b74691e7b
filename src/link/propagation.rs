//! OFDM symbols through paths between samples, which stand still or fade.

use fearless_simd::dispatch;
use num_complex::Complex64;

use super::FrameKey;
use super::channel::Paths;
use super::fading::Fading;
use super::random::{Purpose, side_rng};
use super::waveform::{Clock, Waveform};
use crate::air::LinkConfig;
use crate::config::Settings;
use crate::number::mean_power;

/// The means of a fading channel are taken at this many times in a symbol, and at most so many in all.
const TIMES_IN_A_SYMBOL: u64 = 4;
const MOST_TIMES: u64 = 256;

pub(super) struct Propagation {
    link: LinkConfig,
    /// In cycles a sample.
    doppler: f64,
    /// One for all the paths, or one for each path that fades.
    waveforms: Vec<Waveform>,
    /// Each path's, and its response on every bin at unit gain. Empty if the paths stand still.
    fading: Vec<(Fading, Vec<Complex64>)>,
    /// Each fading path's, over the whole transmission.
    mean_gains: Vec<Complex64>,
    clock: Clock,
    /// The index of the next sample.
    position: u64,
    one_path: Vec<Complex64>,
}

impl Propagation {
    pub fn new(Settings { link, channel, .. }: &Settings) -> Self {
        let count = if channel.doppler > 0.0 { channel.length } else { 1 };
        Self {
            link: link.clone(),
            doppler: channel.doppler / link.fft_size as f64,
            waveforms: (0..count).map(|_| Waveform::new(link)).collect(),
            fading: Vec::new(),
            mean_gains: Vec::new(),
            clock: Clock::default(),
            position: 0,
            one_path: Vec::new(),
        }
    }

    /// Starts again after silence. Over so many `frames`, H has unit mean power.
    pub fn begin(&mut self, paths: &mut Paths, clock: Clock, key: FrameKey, frames: u64) {
        (self.clock, self.position) = (clock, clock.samples_before(0.0));
        if self.doppler == 0.0 {
            return self.waveforms[0].begin(paths, clock);
        }
        let mut rng = side_rng(key, Purpose::Fading);
        let middle = (self.link.frame_samples() - 1) as f64 / 2.0;
        self.fading.clear();
        for (path, waveform) in self.waveforms.iter_mut().enumerate() {
            waveform.begin(&mut paths.alone(path), clock);
            let mut response = Vec::new();
            waveform.response(&mut response);
            let fading =
                Fading::through(paths.gains[path], middle, paths.variances[path], self.doppler, &mut rng);
            self.fading.push((fading, response));
        }
        self.normalise(frames);
    }

    /// Appends the samples that fall within the next symbol. `bins` is in the FFT's order.
    pub fn send(&mut self, bins: &[Complex64], samples: &mut Vec<Complex64>) {
        if self.fading.is_empty() {
            return self.waveforms[0].send(bins, samples);
        }
        let (before, Clock { first, period }) = (samples.len(), self.clock);
        let time = first + self.position as f64 * period;
        for (waveform, (fading, _)) in self.waveforms.iter_mut().zip(&self.fading) {
            let one_path = &mut self.one_path;
            one_path.clear();
            waveform.send(bins, one_path);
            samples.resize(before + one_path.len(), Complex64::ZERO);
            dispatch!(crate::simd::level(), _ => add_faded(fading, time, period, one_path, &mut samples[before..]));
        }
        self.position += (samples.len() - before) as u64;
    }

    /// Appends the last echoes, and then silence, until there are `count` samples.
    pub fn end(&mut self, count: usize, samples: &mut Vec<Complex64>) {
        if samples.len() < count {
            self.send(&vec![Complex64::ZERO; self.link.fft_size], samples);
        }
        samples.resize(count, Complex64::ZERO);
    }

    /// The mean H on each bin, in the FFT's order.
    pub fn response(&self, response: &mut Vec<Complex64>) {
        match self.fading.is_empty() {
            true => self.waveforms[0].response(response),
            false => *response = self.response_to(&self.mean_gains),
        }
    }

    /// The mean of H times `weights`, over the samples from `first` on. `None` if the paths stand still.
    pub fn faded_response(&self, first: f64, weights: &[Complex64]) -> Option<Vec<Complex64>> {
        let mean = |(fading, _): &(Fading, _)| {
            let gains = fading.gains(self.clock.first + first * self.clock.period, self.clock.period);
            gains.zip(weights).map(|(gain, weight)| gain * weight).sum::<Complex64>() / weights.len() as f64
        };
        (!self.fading.is_empty()).then(|| self.response_to(&self.fading.iter().map(mean).collect::<Vec<_>>()))
    }

    /// Also finds the mean gains.
    fn normalise(&mut self, frames: u64) {
        let count = (frames * self.link.symbols as u64 * TIMES_IN_A_SYMBOL).clamp(1, MOST_TIMES) as usize;
        let period = frames as f64 * self.link.frame_samples() as f64 / count as f64;
        let mut each: Vec<_> =
            self.fading.iter().map(|(own, _)| own.gains((period - 1.0) / 2.0, period)).collect();
        let (bins, mut power, mut sums) = (self.link.bins(), 0.0, vec![Complex64::ZERO; each.len()]);
        for _ in 0..count {
            let gains: Vec<_> = each.iter_mut().filter_map(Iterator::next).collect();
            let response = self.response_to(&gains);
            power += mean_power(&bins.iter().map(|&bin| response[bin]).collect::<Vec<_>>()) / count as f64;
            sums.iter_mut().zip(gains).for_each(|(sum, gain)| *sum += gain);
        }
        let gain = power.sqrt().recip();
        self.fading.iter_mut().for_each(|(fading, _)| fading.scale(gain));
        self.mean_gains = sums.iter().map(|sum| sum * gain / count as f64).collect();
    }

    fn response_to(&self, gains: &[Complex64]) -> Vec<Complex64> {
        let mut response = vec![Complex64::ZERO; self.link.fft_size];
        for ((_, own), gain) in self.fading.iter().zip(gains) {
            response.iter_mut().zip(own).for_each(|(sum, own)| *sum += own * gain);
        }
        response
    }
}

#[inline(always)]
fn add_faded(fading: &Fading, first: f64, period: f64, one_path: &[Complex64], sums: &mut [Complex64]) {
    for ((sum, sample), gain) in sums.iter_mut().zip(one_path).zip(fading.gains(first, period)) {
        *sum += sample * gain;
    }
}
