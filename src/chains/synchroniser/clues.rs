//! What a stream without a frame holds instead, from its mean spectrum.

use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::air::LinkConfig;

/// FFT bins for each subcarrier spacing.
const LINES_IN_A_BIN: usize = 16;
/// Lags from M / `LAG_RANGE` to M · `LAG_RANGE` are searched.
const LAG_RANGE: usize = 4;
/// A repeat's correlation has this many times the power of the median lag's. Noise passes once in e^20.
const LEAST_PEAK: f64 = 30.0;
/// No line counts for more than this times its surroundings, so that a tone is not taken for a repeat.
const MOST_CONTRAST: f64 = 3.0;
/// Those surroundings, in subcarrier spacings.
const SURROUNDINGS: usize = 8;
/// A signal is narrow if this many subcarrier spacings hold half of the stream's power.
const NARROW: usize = 3;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Clues {
    /// The lag at which the samples repeat, as a cyclic prefix does after M of them.
    pub repeat: Option<usize>,
    /// The frequency, in subcarrier spacings, of a narrow signal that has most of the power.
    pub tone: Option<f64>,
}

pub(crate) struct MeanSpectrum {
    fft_size: usize,
    fft: Arc<dyn Fft<f64>>,
    block: Vec<Complex64>,
    /// The sum over the whole blocks so far.
    powers: Vec<f64>,
}

impl MeanSpectrum {
    pub fn new(link: &LinkConfig) -> Self {
        let size = LINES_IN_A_BIN * link.fft_size;
        let fft = FftPlanner::new().plan_fft_forward(size);
        Self { fft_size: link.fft_size, fft, block: Vec::new(), powers: vec![0.0; size] }
    }

    pub fn push(&mut self, samples: &[Complex64]) {
        self.block.extend_from_slice(samples);
        let size = self.powers.len();
        let whole = self.block.len() / size * size;
        for block in self.block[..whole].chunks(size) {
            add_powers(self.fft.as_ref(), block, &mut self.powers);
        }
        self.block.drain(..whole);
    }

    pub fn clues(&self) -> Clues {
        let mut powers = self.powers.clone();
        add_powers(self.fft.as_ref(), &self.block, &mut powers);
        let tone = self.tone(&powers);
        // A strong tone's skirts ripple too, and would pass for a repeat.
        Clues { repeat: self.repeat(&powers).filter(|_| tone.is_none()), tone }
    }

    /// From the autocorrelation, with the spectrum's shape taken out. The link's own lag comes first.
    fn repeat(&self, powers: &[f64]) -> Option<usize> {
        let (mut ripple, mut levels) = (Vec::new(), Vec::new());
        for lines in powers.chunks(SURROUNDINGS * LINES_IN_A_BIN) {
            let level = median(lines.to_vec()).max(f64::MIN_POSITIVE);
            ripple.extend(lines.iter().map(|power| Complex64::from((power / level).min(MOST_CONTRAST))));
            levels.push(level);
        }
        self.fft.process(&mut ripple);
        // An oversampled signal is like itself at short lags anyway.
        let shortest = if is_oversampled(levels) { self.fft_size } else { self.fft_size / LAG_RANGE };
        let lags = shortest..=self.fft_size * LAG_RANGE;
        let strength = |lag: usize| ripple[lag].norm_sqr();
        // Rounding alone must not make a peak in a spectrum that is flat.
        let floor = median(lags.clone().map(strength).collect()).max(1e-9 * strength(0));
        let strongest = lags.max_by(|&a, &b| strength(a).total_cmp(&strength(b)))?;
        let is_clear = |&lag: &usize| strength(lag) > (LEAST_PEAK * floor).max(strength(strongest) / 4.0);
        [self.fft_size, strongest].into_iter().find(is_clear)
    }

    fn tone(&self, powers: &[f64]) -> Option<f64> {
        let (size, width) = (powers.len(), NARROW * LINES_IN_A_BIN);
        let peak = (0..size).max_by(|&a, &b| powers[a].total_cmp(&powers[b]))?;
        let around: f64 = (0..width).map(|step| powers[(peak + size + step - width / 2) % size]).sum();
        let line = if 2 * peak < size { peak as f64 } else { peak as f64 - size as f64 };
        (2.0 * around > powers.iter().sum::<f64>()).then_some(line / LINES_IN_A_BIN as f64)
    }
}

/// A short block is padded with zeros.
fn add_powers(fft: &dyn Fft<f64>, block: &[Complex64], powers: &mut [f64]) {
    let mut lines = block.to_vec();
    lines.resize(powers.len(), Complex64::ZERO);
    fft.process(&mut lines);
    powers.iter_mut().zip(lines).for_each(|(power, line)| *power += line.norm_sqr());
}

/// Whether half of the band holds nearly all of the power.
fn is_oversampled(mut levels: Vec<f64>) -> bool {
    levels.sort_by(f64::total_cmp);
    levels[..levels.len() / 2].iter().sum::<f64>() < 0.05 * levels.iter().sum::<f64>()
}

fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}
