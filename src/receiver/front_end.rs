//! What comes before the datapath: the gain stage, and the σ² that the datapath is told.
//!
//! Both stand for an analogue stage and its controller, so they are in floating point for either model.

use num_complex::Complex64;

use super::dc_offset;
use super::float::Demodulator;
use super::level::{LEAST_SIGNAL, Shares};
use crate::air::{LinkConfig, noise_variance};
use crate::config::{Gain, Noise, Settings};
use crate::number::mean_power;
use crate::receiver::Received;

/// A frame with less power than this is silence, and is not amplified.
pub(super) const SILENCE: f64 = 1e-200;
/// Prefixes that raise a frame's power by more than this hold something other than the signal.
const WILD_PREFIX: f64 = 1.25;

/// What the user knows of a recording's level and noise. The rest is estimated for each frame.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Levels {
    pub gain: Option<f64>,
    pub snr_db: Option<f64>,
}

/// What the front end found in a recorded frame, and did to it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Conditioning {
    pub gain: f64,
    /// In the recording's units. It was removed, unless the gain was given.
    pub dc_offset: Option<Complex64>,
}

/// What is known of a frame's noise.
#[derive(Debug, Clone, Copy)]
enum NoiseLevel {
    /// In the units of the samples.
    Variance(f64),
    /// Relative to the signal, whatever its level.
    SnrDb(f64),
    Unknown,
}

pub(crate) struct FrontEnd {
    demodulator: Demodulator,
    link: LinkConfig,
    noise: Noise,
    misstatement: f64,
    gain: Gain,
}

impl FrontEnd {
    pub fn new(settings: &Settings) -> Self {
        let receiver = &settings.receiver;
        Self {
            demodulator: Demodulator::new(&settings.link),
            link: settings.link.clone(),
            noise: receiver.noise,
            misstatement: noise_variance(-receiver.noise_error_db),
            gain: receiver.gain,
        }
    }

    /// For a frame that comes with its σ², which the config may say to ignore. Gives the gain.
    pub fn condition(&mut self, frame: &mut Received) -> f64 {
        let level = if self.noise == Noise::Known {
            NoiseLevel::Variance(frame.noise_variance)
        } else {
            NoiseLevel::Unknown
        };
        let power = (self.gain == Gain::Auto).then(|| match self.link.used {
            None => mean_power(&frame.samples),
            Some(_) => {
                self.demodulator.run(&frame.samples);
                mean_power(&self.demodulator.spectrum)
            }
        });
        self.level(frame, power, level)
    }

    /// For a frame whose level and noise do not come with it, whatever the config says of them.
    pub fn condition_recorded(&mut self, frame: &mut Received, levels: Levels) -> Conditioning {
        let noise = levels.snr_db.map_or(NoiseLevel::Unknown, NoiseLevel::SnrDb);
        self.demodulator.run(&frame.samples);
        let dc_offset = match self.link.used {
            None => dc_offset::find(&self.demodulator.spectrum, self.link.fft_size),
            Some(_) => dc_offset::find_in_empty_bin(&frame.samples, &self.demodulator.spectrum, &self.link),
        };
        if let Some(gain) = levels.gain {
            frame.samples.iter_mut().for_each(|sample| *sample *= gain);
            self.level(frame, None, noise);
            return Conditioning { gain, dc_offset };
        }
        if let Some(offset) = dc_offset {
            frame.samples.iter_mut().for_each(|sample| *sample -= offset);
            self.demodulator.run(&frame.samples);
        }
        let with_prefixes = mean_power(&frame.samples);
        let without = mean_power(&self.demodulator.spectrum);
        // Where subcarriers are empty, only the cells tell a cell's power.
        let takes_cells = self.link.used.is_some() || with_prefixes > WILD_PREFIX * without;
        let power = if takes_cells { without } else { with_prefixes };
        Conditioning { gain: self.level(frame, Some(power), noise), dc_offset }
    }

    /// Given the frame's power, brings its signal to unit power.
    /// Either way, sets the frame's σ² to what the datapath is to believe. Gives the gain.
    fn level(&mut self, frame: &mut Received, power: Option<f64>, level: NoiseLevel) -> f64 {
        let automatic = power.is_some();
        let power = power.unwrap_or(0.0);
        let variance = match level {
            NoiseLevel::Variance(variance) => variance,
            NoiseLevel::SnrDb(snr_db) if automatic => power / (1.0 + 1.0 / noise_variance(snr_db)),
            NoiseLevel::SnrDb(snr_db) => noise_variance(snr_db),
            NoiseLevel::Unknown => {
                self.demodulator.run(&frame.samples);
                estimate_variance(&self.demodulator.spectrum, self.link.used_subcarriers())
            }
        };
        let signal =
            if automatic && power > SILENCE { (power - variance).max(LEAST_SIGNAL * power) } else { 1.0 };
        let gain = signal.sqrt().recip();
        if automatic {
            frame.samples.iter_mut().for_each(|value| *value *= gain);
        }
        frame.noise_variance = if variance > SILENCE { variance / signal * self.misstatement } else { 1.0 };
        gain
    }
}

/// From how much each subcarrier's |Y|² varies.
pub(crate) fn estimate_variance(spectrum: &[Complex64], size: usize) -> f64 {
    let power = mean_power(spectrum);
    if power <= SILENCE {
        return 0.0;
    }
    let (symbols, relative) = (spectrum.len() / size, |y: &Complex64| y.norm_sqr() / power);
    let scatter = if symbols > 1 {
        let of_subcarrier = |m: usize| {
            let cells = spectrum[m..].iter().step_by(size).map(relative);
            let mean = cells.clone().sum::<f64>() / symbols as f64;
            cells.map(|cell| (cell - mean) * (cell - mean)).sum::<f64>()
        };
        (0..size).map(of_subcarrier).sum::<f64>() / (size * (symbols - 1)) as f64
    } else {
        // With one symbol, a subcarrier's two neighbours stand in for its other cells.
        let bends = spectrum.windows(3).map(|y| relative(&y[0]) - 2.0 * relative(&y[1]) + relative(&y[2]));
        bends.map(|bend| bend * bend).sum::<f64>() / (6 * (size - 2)).max(1) as f64
    };
    power * Shares::of_scatter(scatter).noise
}
