//! Finds steady tones among some samples, and subtracts them.
//!
//! A subcarrier has a constant modulus, so its data makes no line stronger than the subcarrier itself.
//! A line well above the subcarriers around it is therefore a spur, unless they all have such lines,
//! as they do when the OFDM symbols repeat.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::FftPlanner;
use serde::Serialize;

use crate::air::LinkConfig;
use crate::number::phasors;

const MOST_SPURS: usize = 8;
/// A spur has this many times the power of a subcarrier near it,
const LEAST_RATIO: f64 = 1.5;
/// and this many times that of an average line there, which noise reaches once in 5·10^8 lines.
const LEAST_PEAK: f64 = 20.0;
/// Where the symbols repeat, it has this many times the power of the lines around it.
const LEAST_OVER_LINES: f64 = 8.0;
/// A tone below this share of a typical subcarrier's power does no harm.
const HARMLESS: f64 = 0.25;
/// A spur is compared with so many subcarriers on each side.
const NEIGHBOURS: usize = 5;
/// A narrower band has too few subcarriers for that.
const LEAST_SUBCARRIERS: usize = 24;
/// A tone between two lines of the spectrum shows with at least this share of its power.
const SCALLOPING: f64 = 0.65;

/// A steady tone.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct Spur {
    /// In subcarrier spacings from the carrier.
    pub frequency: f64,
    /// Against the link's signal.
    pub level_dbc: f64,
}

/// The spectrum of a stretch of samples, and what can be told from it.
pub(crate) struct Spectrum {
    link: LinkConfig,
    planner: FftPlanner<f64>,
    scratch: Vec<Complex64>,
    mean: Complex64,
    /// The samples last measured, less that mean.
    centred: Vec<Complex64>,
    /// The DFT of those, padded with zeros.
    lines: Vec<Complex64>,
    /// The mean power within half a subcarrier spacing of each of the M bins.
    pub powers: Vec<f64>,
    /// The strongest line there, and the power of a tone that would make it.
    peaks: Vec<(usize, f64)>,
}

impl Spectrum {
    pub fn new(link: &LinkConfig) -> Self {
        Self {
            link: link.clone(),
            planner: FftPlanner::new(),
            scratch: Vec::new(),
            mean: Complex64::ZERO,
            centred: Vec::new(),
            lines: Vec::new(),
            powers: vec![0.0; link.fft_size],
            peaks: vec![(0, 0.0); link.fft_size],
        }
    }

    /// Subtracts each spur, the clearest first. The spectrum is then that of what is left, less its mean.
    /// The mean stays in the samples, since a DC offset is estimated in better ways.
    pub fn cancel_spurs(&mut self, samples: &mut [Complex64]) -> Vec<Spur> {
        let mut tones = Vec::new();
        self.measure(samples);
        while tones.len() < MOST_SPURS
            && let Some(tone) = self.clearest_tone()
        {
            let wave = phasors(0.0, tone.frequency);
            samples.iter_mut().zip(wave).for_each(|(sample, turn)| *sample -= tone.amplitude * turn);
            tones.push(tone);
            self.measure(samples);
        }
        let signal = self.link.bins().iter().map(|&bin| self.powers[bin]).sum::<f64>().max(f64::MIN_POSITIVE);
        let spur = |tone: &Tone| Spur {
            frequency: tone.frequency * self.link.fft_size as f64,
            level_dbc: 10.0 * (libm::log10(tone.amplitude.norm_sqr()) - libm::log10(signal)),
        };
        tones.iter().map(spur).collect()
    }

    /// Replaces the samples last measured by their filtered form. `gains` has one for each of the M bins.
    pub fn filter(&mut self, gains: &[f64], samples: &mut [Complex64]) {
        let (size, width) = (self.lines.len(), self.lines_in_a_bin());
        for (bin, lines) in self.lines.chunks_mut(width).enumerate() {
            let (own, next) = (gains[bin], gains[(bin + 1) % gains.len()]);
            for (step, line) in lines.iter_mut().enumerate() {
                *line *= (own + (next - own) * step as f64 / width as f64) / size as f64;
            }
        }
        self.planner.plan_fft_inverse(size).process(&mut self.lines);
        samples.iter_mut().zip(&self.lines).for_each(|(sample, filtered)| *sample = filtered + self.mean);
    }

    fn measure(&mut self, samples: &[Complex64]) {
        let size = (3 * samples.len() / 2).next_power_of_two().max(2 * self.link.fft_size);
        self.mean = samples.iter().sum::<Complex64>() / samples.len().max(1) as f64;
        self.centred.clear();
        self.centred.extend(samples.iter().map(|sample| sample - self.mean));
        self.lines.clone_from(&self.centred);
        self.lines.resize(size, Complex64::ZERO);
        let fft = self.planner.plan_fft_forward(size);
        self.scratch.resize(fft.get_inplace_scratch_len(), Complex64::ZERO);
        fft.process_with_scratch(&mut self.lines, &mut self.scratch);

        let (count, width) = (samples.len().max(1) as f64, self.lines_in_a_bin());
        for (bin, (power, peak)) in self.powers.iter_mut().zip(&mut self.peaks).enumerate() {
            let (mut total, mut most) = (0.0, (0, 0.0));
            for line in (0..width).map(|step| (bin * width + step + size - width / 2) & (size - 1)) {
                let own = self.lines[line].norm_sqr();
                total += own;
                most = if own > most.1 { (line, own) } else { most };
            }
            *power = total / (size as f64 * count);
            *peak = (most.0, most.1 / (count * count));
        }
    }

    fn lines_in_a_bin(&self) -> usize {
        self.lines.len() / self.link.fft_size
    }

    /// The median of the U strongest bins.
    fn typical_power(&self) -> f64 {
        let mut powers = self.powers.clone();
        *powers.select_nth_unstable_by(self.link.used_subcarriers() / 2, |a, b| b.total_cmp(a)).1
    }

    /// The least power of a spur in this bin. `power` is that of the line in question.
    fn least_spur(&self, bin: usize, power: f64) -> f64 {
        let size = self.powers.len();
        let sides = [bin + 2, bin + size - 1 - NEIGHBOURS];
        let bins = sides.map(|first| std::array::from_fn::<_, NEIGHBOURS, _>(|step| (first + step) % size));
        // The stronger side counts, since the other may lie beyond the band's edge.
        let beside = bins.map(|bins| third_strongest(&mut bins.map(|bin| self.powers[bin])));
        let own: f64 = [size - 1, 0, 1].iter().map(|step| self.powers[(bin + step) % size]).sum();
        let subcarrier = beside[0].max(beside[1]).max((own - power) / 3.0);

        let line = third_strongest(bins.map(|bins| bins.map(|bin| self.peaks[bin].1)).as_flattened_mut());
        let ratio = LEAST_RATIO.max(LEAST_PEAK * size as f64 / self.centred.len() as f64);
        // This is about 1 where the symbols repeat, and under a half for random data.
        let share_in_lines = (line / subcarrier).min(1.0);
        (ratio * subcarrier).max(LEAST_OVER_LINES * share_in_lines * line)
    }

    fn clearest_tone(&self) -> Option<Tone> {
        if self.link.used_subcarriers() < LEAST_SUBCARRIERS {
            return None;
        }
        let harmless = HARMLESS * self.typical_power();
        let clearness = |bin: usize, power: f64| power / self.least_spur(bin, power).max(harmless);
        let peak_clearness = |bin: usize| clearness(bin, self.peaks[bin].1);
        // Most bins fail at once, since no one line has much of their power.
        let has_a_line = |&bin: &usize| self.peaks[bin].1 > 0.5 * SCALLOPING * self.powers[bin];
        let bins = (0..self.powers.len()).filter(has_a_line).filter(|&bin| peak_clearness(bin) > SCALLOPING);
        let bin = bins.max_by(|&a, &b| peak_clearness(a).total_cmp(&peak_clearness(b)))?;
        let tone = Tone::fit(&self.centred, self.peaks[bin].0 as f64 / self.lines.len() as f64);
        (clearness(bin, tone.amplitude.norm_sqr()) > 1.0).then_some(tone)
    }
}

fn third_strongest(powers: &mut [f64]) -> f64 {
    *powers.select_nth_unstable_by(2, |a, b| b.total_cmp(a)).1
}

#[derive(Clone, Copy)]
struct Tone {
    /// In cycles a sample, from -½ to ½.
    frequency: f64,
    /// At the first sample.
    amplitude: Complex64,
}

impl Tone {
    /// The least-squares fit, by Newton's method on the periodogram from a frequency near its peak.
    fn fit(samples: &[Complex64], mut frequency: f64) -> Self {
        const STEPS: usize = 3;
        let count = samples.len() as f64;
        // The DFT's sum, and the same with each term times its time and times its time squared.
        let moments = |frequency: f64| {
            let mut sums = [Complex64::ZERO; 3];
            for (index, (sample, turn)) in samples.iter().zip(phasors(0.0, -frequency)).enumerate() {
                let (term, time) = (sample * turn, index as f64 - count / 2.0);
                sums = [sums[0] + term, sums[1] + term * time, sums[2] + term * time * time];
            }
            sums
        };
        for _ in 0..STEPS {
            let [sum, first, second] = moments(frequency);
            let curvature = (second * sum.conj()).re - first.norm_sqr();
            if curvature > 0.0 {
                frequency += ((first * sum.conj()).im / curvature / TAU).clamp(-0.3 / count, 0.3 / count);
            }
        }
        Self { frequency: frequency - frequency.round(), amplitude: moments(frequency)[0] / count }
    }
}
