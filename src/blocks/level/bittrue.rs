//! The fixed-point front end: a frame's gain and 2/σ², from its spectrum alone.
//!
//! Two sums become logarithms, and ROMs do the rest, so there is no divider and no square root.

use super::shares::{Shares, lag};
use crate::air::Constellation;
use crate::blocks::common::Context;
use crate::config::Settings;
use crate::number::{ComplexWord, Format, Logarithm, Signal, Word, product_conj, scale};

/// A logarithm counts this many steps to the octave.
const OCTAVE: i32 = 16;
/// The bits after an integer's leading one that its logarithm looks at.
const MANTISSA_BITS: u32 = 5;
/// The octaves of scatter that reach 60 dB of SNR.
const SCATTER_OCTAVES: i32 = 19;

/// What the block found in a frame.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Level {
    pub gain: Word,
    pub inv_noise: Word,
}

impl Level {
    /// What brings a channel estimate back to the units of the samples.
    pub fn inverse_gain(self) -> f64 {
        if self.gain == 0 { 1.0 } else { self.gain.to_num::<f64>().recip() }
    }
}

pub(crate) struct Agc {
    constellation: Constellation,
    lag: usize,
    power: Format,
    pub logarithm: Logarithm,
    /// These two make logarithms of the sums into logarithms of means.
    pub noise_offset: i32,
    pub power_offset: i32,
}

impl Agc {
    pub fn new(settings: &Settings) -> Self {
        let lag = lag(&settings.link);
        let cells = settings.link.cells() as f64;
        let pairs = cells - lag as f64;
        Self {
            constellation: Constellation::new(&settings.link),
            lag,
            power: settings.formats[Signal::Power],
            logarithm: Logarithm::new(OCTAVE, MANTISSA_BITS),
            noise_offset: nearest_logarithm(2.0 * pairs / (cells * cells)),
            power_offset: -nearest_logarithm(cells),
        }
    }

    /// QAM makes no use of the scatter.
    pub fn noise_entries(&self) -> i32 {
        if self.constellation.is_qam() { 1 } else { SCATTER_OCTAVES * OCTAVE + 1 }
    }

    /// For a scatter of minus this logarithm: 2/σ², and minus the logarithm of the signal's share of the power.
    pub fn noise_entry(&self, index: i32) -> (f64, i32) {
        let shares = Shares::of_scatter(antilogarithm(-index), self.constellation);
        (shares.inv_noise(), -nearest_logarithm(shares.signal))
    }

    pub fn gain_entries(&self) -> i32 {
        (self.power.width - 1) * OCTAVE + 1
    }

    /// For a signal whose power, in LSBs, has this logarithm.
    pub fn gain_entry(&self, index: i32) -> f64 {
        (antilogarithm(index) * self.power.step()).sqrt().recip()
    }

    /// Turns the demodulator's bins into Y.
    pub fn run(&self, cells: &mut [ComplexWord], Context { quantizer, trace, .. }: &mut Context) -> Level {
        trace.record("level.bins", &*cells);
        let mut power_of = |bin: ComplexWord| quantizer.real(Signal::Power, product_conj(bin, bin).re);
        let powers: Vec<_> = cells.iter().map(|&bin| power_of(bin)).collect();
        quantizer.probe("level.power", &powers);
        let powers: Vec<_> = powers.into_iter().map(|power| i128::from(self.power.raw(power))).collect();
        let changes = powers.iter().zip(&powers[self.lag..]).map(|(earlier, later)| later - earlier);
        let log_changes = self.logarithm.of(changes.map(|change| change * change).sum());
        let log_powers = self.logarithm.of(powers.iter().sum());

        let noise_index = 2 * log_powers - log_changes + self.noise_offset;
        let (inv_noise, lift) = self.noise_entry(noise_index.clamp(0, self.noise_entries() - 1));
        let gain_index = log_powers + self.power_offset - lift;
        let gain = self.gain_entry(gain_index.clamp(0, self.gain_entries() - 1));
        let level = Level {
            gain: quantizer.float(Signal::Gain, gain),
            inv_noise: quantizer.float(Signal::InvNoise, inv_noise),
        };
        cells
            .iter_mut()
            .for_each(|cell| *cell = quantizer.complex(Signal::Spectrum, scale(*cell, level.gain)));
        trace.record("level.level", [level.gain, level.inv_noise]);
        trace.record("level.spectrum", &*cells);
        level
    }
}

fn nearest_logarithm(value: f64) -> i32 {
    Logarithm::nearest(OCTAVE, value)
}

fn antilogarithm(steps: i32) -> f64 {
    libm::exp2(f64::from(steps) / f64::from(OCTAVE))
}

#[cfg(test)]
mod tests {
    use crate::blocks::common::Algorithm;
    use crate::chains::receiver::{Model, Receiver};
    use crate::config::Config;
    use crate::config::Settings;
    use crate::link::Transmitter;

    #[test]
    fn gain_and_noise_are_found_across_30_db() {
        for (gain_db, snr_db) in [(-15.0, 4.0), (-15.0, 20.0), (0.0, 12.0), (15.0, 4.0), (15.0, 20.0)] {
            let settings = Settings::of(&format!("receiver.front_end=fixed channel.gain_db={gain_db}"));
            let mut frame =
                Transmitter::new(&Config(settings.clone())).frame(1, 0, snr_db).unwrap().received();
            frame.noise_variance = 1e9;
            let (_, trace) = Receiver::of(&settings, Model::Fixed, Algorithm::PhaseAware).traced(&frame);
            let [gain, inv_noise] = trace.packets("level.level")[0][..] else { unreachable!() };
            assert!((20.0 * gain.log10() + gain_db).abs() < 0.6, "{gain} at {gain_db} dB");
            assert!((10.0 * (inv_noise / 2.0).log10() - snr_db).abs() < 0.8, "{inv_noise} at {snr_db} dB");
        }
    }
}
