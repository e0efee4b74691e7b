//! Brings a recording of any scale into the ADC's range. It stands for a radio's analogue gain.
//!
//! The gain is a power of two, and changes seldom: just before a signal that would clip, and where all is
//! about to be quiet for long.

use std::collections::VecDeque;

use num_complex::Complex64;

use crate::config::Settings;
use crate::number::{Signal, mean_power};

/// OFDM symbols by which the gain drops ahead of a loud one.
const WARNING_SYMBOLS: usize = 3;

pub(super) struct Converter {
    symbol_samples: usize,
    /// OFDM symbols that are looked at before the gain rises.
    window: usize,
    /// The RMS of the loudest symbol is kept between these, and is set to the one in the middle.
    limits: [f64; 3],
    is_automatic: bool,
    waiting: VecDeque<Complex64>,
    /// The RMS of each whole symbol among them.
    levels: VecDeque<f64>,
    released: u64,
    /// Each gain, with the first sample that has it. The last is the present one.
    gains: VecDeque<(u64, f64)>,
}

impl Converter {
    /// A given `gain` never changes.
    pub fn new(settings: &Settings, gain: Option<f64>) -> Self {
        let adc = settings.formats[Signal::Adc];
        let highest = adc.largest().to_num::<f64>() / 4.0;
        let lowest = (highest / 256.0).max((16.0 * adc.step()).min(highest / 8.0));
        Self {
            symbol_samples: settings.link.symbol_samples(),
            window: 2 * settings.link.symbols,
            limits: [lowest, (highest / 32.0).max(3.0 * lowest), highest],
            is_automatic: gain.is_none(),
            waiting: VecDeque::new(),
            levels: VecDeque::new(),
            released: 0,
            gains: gain.map(|gain| (0, gain)).into_iter().collect(),
        }
    }

    /// Gives the samples whose gain is now known. At the stream's end, that is all of them.
    pub fn convert(&mut self, samples: &[Complex64], is_the_end: bool) -> Vec<Complex64> {
        if !self.is_automatic {
            return samples.iter().map(|sample| sample * self.gains[0].1).collect();
        }
        self.waiting.extend(samples);
        let unmeasured = &self.waiting.make_contiguous()[self.levels.len() * self.symbol_samples..];
        let symbols = unmeasured
            .chunks(self.symbol_samples)
            .filter(|own| is_the_end || own.len() == self.symbol_samples);
        self.levels.extend(symbols.map(|symbol| mean_power(symbol).sqrt()));

        let mut converted = Vec::new();
        while self.levels.len() >= if is_the_end { 1 } else { self.window } {
            let (gain, count) = (self.next_gain(), self.symbol_samples.min(self.waiting.len()));
            converted.extend(self.waiting.drain(..count).map(|sample| sample * gain));
            self.released += count as u64;
            self.levels.pop_front();
        }
        converted
    }

    /// Each call must name a sample no earlier than the one before.
    pub fn gain_at(&mut self, sample: u64) -> f64 {
        while self.gains.get(1).is_some_and(|&(first, _)| first <= sample) {
            self.gains.pop_front();
        }
        self.gains.front().map_or(1.0, |&(_, gain)| gain)
    }

    fn next_gain(&mut self) -> f64 {
        let loudest = |symbols: usize| self.levels.iter().take(symbols).copied().fold(0.0, f64::max);
        let ([lowest, middle, highest], ahead) = (self.limits, loudest(self.window));
        let present = self.gains.back().map(|&(_, gain)| gain);
        let fits = |gain: &f64| gain * loudest(WARNING_SYMBOLS) <= highest && gain * ahead >= lowest;
        if ahead == 0.0 || present.filter(fits).is_some() {
            return present.unwrap_or(1.0);
        }
        let gain = libm::exp2(libm::log2(middle / ahead).round());
        self.gains.push_back((self.released, gain));
        gain
    }
}
