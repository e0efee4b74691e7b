//! What comes before the datapath: the gain stage, and the σ² that the datapath is told.
//!
//! Both stand for an analogue stage and its controller, so they are in floating point for either model.

use num_complex::Complex64;
use serde::Serialize;

use super::dc_offset;
use super::spurs::{Spectrum, Spur};
use crate::air::{Constellation, LinkConfig, noise_variance};
use crate::blocks::common::Received;
use crate::blocks::demod::float::Demodulator;
use crate::blocks::level::float::SILENCE;
use crate::blocks::level::shares::{LEAST_SIGNAL, Shares};
use crate::config::{Gain, Noise, Settings, Tracking};
use crate::number::mean_power;

/// Prefixes that raise a frame's power by more than this hold something other than the signal.
const WILD_PREFIX: f64 = 1.25;
/// The default ADC's full scale. At unit power, hardly a symbol of random data reaches it.
const PULSE: f64 = 4.0;
const LOWERED_PULSE: f64 = 3.6;

/// What is known of a recording's level and noise. The rest is estimated for each frame.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Levels {
    pub gain: Option<f64>,
    pub snr_db: Option<f64>,
    /// Of the whole recording, which tells the DC offset where one frame cannot.
    pub mean: Complex64,
}

/// What the front end found in a recorded frame, and did to it.
#[derive(Debug, Clone)]
pub(crate) struct Conditioning {
    pub gain: f64,
    /// The signal's amplitude after that gain. It is 1, unless the frame is a train of pulses.
    pub amplitude: f64,
    pub disturbances: Disturbances,
}

/// What a frame held beside its signal and noise. It was removed, unless the gain was given.
#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Disturbances {
    /// In the recording's units.
    pub dc_offset: Option<Complex64>,
    pub spurs: Vec<Spur>,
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
    spectrum: Spectrum,
    link: LinkConfig,
    tracking: Tracking,
    noise: Noise,
    misstatement: f64,
    gain: Gain,
}

impl FrontEnd {
    pub fn new(settings: &Settings) -> Self {
        let receiver = &settings.receiver;
        Self {
            demodulator: Demodulator::new(&settings.link),
            spectrum: Spectrum::new(&settings.link),
            link: settings.link.clone(),
            tracking: receiver.tracking,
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
        if self.noise != Noise::Known || (self.gain == Gain::Auto && !self.link.fills_every_bin()) {
            self.demodulator.run(&frame.samples);
        }
        let power = (self.gain == Gain::Auto).then(|| match self.link.fills_every_bin() {
            true => mean_power(&frame.samples),
            false => mean_power(&self.demodulator.spectrum),
        });
        self.level(frame, power, level)
    }

    /// For a frame whose level and noise do not come with it, whatever the config says of them.
    pub fn condition_recorded(&mut self, frame: &mut Received, levels: Levels) -> Conditioning {
        let noise = levels.snr_db.map_or(NoiseLevel::Unknown, NoiseLevel::SnrDb);
        let mut cleaned = frame.samples.clone();
        let spurs = self.spectrum.cancel_spurs(&mut cleaned);
        self.demodulator.run(&cleaned);
        let cells = &self.demodulator.spectrum;
        let dc_offset = match self.link.fills_every_bin() {
            true => dc_offset::find(
                cells,
                self.link.fft_size,
                levels.mean,
                estimate_variance(cells, &self.link, self.tracking),
            ),
            false if self.link.carriers.as_ref().is_some_and(|carriers| carriers.contains(&0)) => None,
            false => dc_offset::find_in_empty_bin(&cleaned, cells, &self.link),
        };
        let disturbances = Disturbances { dc_offset, spurs };
        if let Some(gain) = levels.gain {
            frame.samples.iter_mut().for_each(|sample| *sample *= gain);
            self.demodulator.run(&frame.samples);
            self.level(frame, None, noise);
            return Conditioning { gain, amplitude: 1.0, disturbances };
        }
        frame.samples = cleaned;
        if let Some(offset) = dc_offset {
            frame.samples.iter_mut().for_each(|sample| *sample -= offset);
            self.demodulator.run(&frame.samples);
        }
        let with_prefixes = mean_power(&frame.samples);
        let without = mean_power(&self.demodulator.spectrum);
        // Where subcarriers are empty, only the cells tell a cell's power.
        let takes_cells = !self.link.fills_every_bin() || with_prefixes > WILD_PREFIX * without;
        let power = if takes_cells { without } else { with_prefixes };
        let gain = self.level(frame, Some(power), noise);
        let amplitude = self.back_off(frame);
        Conditioning { gain: gain * amplitude, amplitude, disturbances }
    }

    /// For a frame that goes to the datapath as it is: sets its σ², and gives its signal's amplitude.
    pub fn measure(&mut self, frame: &mut Received) -> f64 {
        self.demodulator.run(&frame.samples);
        self.level(frame, None, NoiseLevel::Unknown);
        let power = mean_power(&self.demodulator.spectrum);
        (power - frame.noise_variance).max(LEAST_SIGNAL * power).max(SILENCE).sqrt()
    }

    /// A payload that is mostly zeros has a pulse in every symbol, which the ADC would clip. Lowers such a
    /// frame until they fit, and gives the factor. A stray impulse is better clipped.
    fn back_off(&self, frame: &mut Received) -> f64 {
        let peak = |symbol: &[Complex64]| {
            symbol[self.link.prefix..].iter().map(|x| x.re.abs().max(x.im.abs())).fold(0.0, f64::max)
        };
        let mut peaks: Vec<_> = frame.samples.chunks(self.link.symbol_samples()).map(peak).collect();
        peaks.sort_by(f64::total_cmp);
        let usual_peak = peaks[(peaks.len() - 1) / 2];
        if usual_peak <= PULSE {
            return 1.0;
        }
        let factor = LOWERED_PULSE / usual_peak;
        frame.samples.iter_mut().for_each(|sample| *sample *= factor);
        frame.noise_variance *= factor * factor;
        factor
    }

    /// Given the frame's power, brings its signal to unit power.
    /// Either way, sets the frame's σ² to what the datapath is to believe. Gives the gain.
    /// To estimate the noise, it needs the frame's spectrum in the demodulator.
    fn level(&self, frame: &mut Received, power: Option<f64>, level: NoiseLevel) -> f64 {
        let automatic = power.is_some();
        let power = power.unwrap_or(0.0);
        let variance = match level {
            NoiseLevel::Variance(variance) => variance,
            NoiseLevel::SnrDb(snr_db) if automatic => power / (1.0 + 1.0 / noise_variance(snr_db)),
            NoiseLevel::SnrDb(snr_db) => noise_variance(snr_db),
            NoiseLevel::Unknown => estimate_variance(&self.demodulator.spectrum, &self.link, self.tracking),
        };
        let signal =
            if automatic && power > SILENCE { (power - variance).max(LEAST_SIGNAL * power) } else { 1.0 };
        let gain = signal.sqrt().recip();
        if automatic {
            frame.scale(gain);
        }
        frame.noise_variance = if variance > SILENCE { variance / signal * self.misstatement } else { 1.0 };
        gain
    }
}

/// From how much each subcarrier's |Y|² varies. For QAM it is only a first guess.
pub(crate) fn estimate_variance(spectrum: &[Complex64], link: &LinkConfig, tracking: Tracking) -> f64 {
    let (power, size) = (mean_power(spectrum), link.used_subcarriers());
    if power <= SILENCE {
        return 0.0;
    }
    let symbols = spectrum.len() / size;
    // A step of gain is the tracker's to follow, and no noise.
    let level = |symbol| if tracking.is_on() { mean_power(symbol).max(SILENCE) } else { power };
    let mut relative = Vec::with_capacity(spectrum.len());
    for symbol in spectrum.chunks(size) {
        let level = level(symbol);
        relative.extend(symbol.iter().map(|y| y.norm_sqr() / level));
    }
    let bends = |lag: usize| {
        let bend = |first: usize| relative[first] - 2.0 * relative[first + lag] + relative[first + 2 * lag];
        let count = spectrum.len() - 2 * lag;
        (0..count).map(bend).map(|bend| bend * bend).sum::<f64>() / (6 * count).max(1) as f64
    };
    let scatter = if tracking.has_slope() && symbols > 2 {
        // A fade changes |Y|² too, but nearly along a straight line.
        bends(size)
    } else if symbols > 1 {
        let of_subcarrier = |m: usize| {
            let cells = relative[m..].iter().step_by(size).copied();
            let mean = cells.clone().sum::<f64>() / symbols as f64;
            cells.map(|cell| (cell - mean) * (cell - mean)).sum::<f64>()
        };
        (0..size).map(of_subcarrier).sum::<f64>() / (size * (symbols - 1)) as f64
    } else {
        // With one symbol, a subcarrier's two neighbours stand in for its other cells.
        bends(1)
    };
    power * Shares::of_scatter(scatter, Constellation::new(link)).noise
}
