//! The synchroniser's arithmetic, bit-true. Detection takes no multiplier, and works at any level.

use std::f64::consts::TAU;

use num_complex::{Complex, Complex64};

use super::arithmetic::{Arithmetic, Corrected};
use super::history::{History, MovingSum, PrefixSum};
use super::peaks::{Peak, PeakFinder, Reading};
use super::sizes::{BLOCKER_SHIFT, Sizes, UNIT};
use crate::blocks::common::fft::{Fft, FftShape};
use crate::config::Settings;
use crate::number::{
    ComplexWord, Format, Quantizer, Signal, Wide, magnitude, product, to_complex64, unit_root, widen,
};

/// A sample's phase is known to one of so many sectors.
const SECTORS: usize = 16;
/// The fraction bits of a CFO, which are also the bits of the correlation's angle.
pub(super) const CFO_FRAC_BITS: i32 = 12;
const CORDIC_STEPS: i32 = 10;
/// The oscillator's ROM has 2 to this power of phasors.
pub(super) const OSCILLATOR_BITS: i32 = 9;
/// A DC offset has so many more fraction bits than a sample.
pub(crate) const DC_EXTRA_BITS: i32 = 3;

pub(super) fn fft_shape(settings: &Settings) -> FftShape {
    FftShape::alternating(Signal::SyncFft, Signal::SyncTwiddle, settings.link.fft_size)
}

/// What a pair of samples adds to the correlation, by the difference of their sectors.
pub(super) fn sector_phasors() -> [Complex<i32>; SECTORS] {
    let rounded = |part: f64| (UNIT * part).round() as i32;
    std::array::from_fn(|step| unit_root(step, SECTORS))
        .map(|root| Complex::new(rounded(root.re), rounded(root.im)))
}

/// Of each CORDIC step.
pub(super) fn arctangents() -> Vec<i32> {
    let cycles = |step: i32| libm::atan(libm::scalbn(1.0, -step)) / TAU;
    (0..CORDIC_STEPS).map(|step| libm::scalbn(cycles(step), CFO_FRAC_BITS).round() as i32).collect()
}

/// They turn clockwise.
pub(super) fn oscillator(quantizer: &mut Quantizer) -> Vec<ComplexWord> {
    let roots = (0..1 << OSCILLATOR_BITS).map(|step| unit_root(step, 1 << OSCILLATOR_BITS).conj());
    roots.map(|root| quantizer.complex_float(Signal::Oscillator, root)).collect()
}

pub(crate) struct Steps {
    pub sizes: Sizes,
    adc: Format,
    /// The DC blocker's mean, times 2^BLOCKER_SHIFT.
    scaled_mean: Complex<i64>,
    level: MovingSum<i64>,
    /// Of each sample's sector.
    lagging: History<Option<u8>>,
    earlier: History<Option<u8>>,
    sector_phasors: [Complex<i32>; SECTORS],
    correlation: PrefixSum<Complex<i64>>,
    arctangents: Vec<i32>,
    pub oscillator: Vec<ComplexWord>,
    pub fft: Fft,
}

impl Steps {
    pub fn new(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        let (sizes, shape) = (Sizes::of(settings), fft_shape(settings));
        let twiddles = shape.twiddles(quantizer);
        Self {
            sizes,
            adc: settings.formats[Signal::Adc],
            scaled_mean: Complex::default(),
            level: MovingSum::new(sizes.fft_size),
            lagging: History::new(sizes.correlation_lag),
            earlier: History::new(sizes.fft_size),
            sector_phasors: sector_phasors(),
            correlation: PrefixSum::new(&sizes),
            arctangents: arctangents(),
            oscillator: oscillator(quantizer),
            fft: Fft::new(shape, twiddles),
        }
    }

    /// In LSBs.
    #[inline]
    pub fn integer(&self, sample: Complex64) -> Complex<i64> {
        let lsbs = sample * self.adc.step().recip();
        Complex::new(lsbs.re as i64, lsbs.im as i64)
    }

    #[inline]
    fn read(&mut self, sample: Complex<i64>) -> Reading {
        let mean = Complex::new(self.scaled_mean.re >> BLOCKER_SHIFT, self.scaled_mean.im >> BLOCKER_SHIFT);
        let blocked = sample - mean;
        self.scaled_mean += blocked;
        let now = self.lagging.push(sector(blocked));
        let term = match (now, self.earlier.push(now)) {
            (Some(now), Some(earlier)) => {
                self.sector_phasors[usize::from(now.wrapping_sub(earlier)) % SECTORS]
            }
            _ => Complex::default(),
        };
        let correlation = self.correlation.push(Complex::new(term.re.into(), term.im.into()));
        Reading {
            correlation: Complex::new(correlation.re as f64, correlation.im as f64),
            strength: magnitude(correlation) as f64,
            level: self.level.push(magnitude(blocked)) as f64,
        }
    }

    /// The frame's mean, with `DC_EXTRA_BITS`: its sum times the nearest multiple of 2^-32 to 1/length, rounded half up.
    pub fn dc_offset(&self, samples: &[Complex64]) -> Complex<i64> {
        let sum: Complex<i64> = samples.iter().map(|&sample| self.integer(sample)).sum();
        let length = samples.len() as i128;
        let reciprocal = ((1 << 32) + length / 2) / length;
        let mean = |part: i64| ((i128::from(part << DC_EXTRA_BITS) * reciprocal + (1 << 31)) >> 32) as i64;
        Complex::new(mean(sum.re), mean(sum.im))
    }

    pub fn dc_value(&self, dc_offset: Complex<i64>) -> Complex64 {
        Complex::new(dc_offset.re as f64, dc_offset.im as f64) * libm::scalbn(self.adc.step(), -DC_EXTRA_BITS)
    }

    /// One for each sample, from a frame's first on.
    #[inline]
    pub fn oscillator_addresses(&self, cfo: f64) -> impl Iterator<Item = usize> + use<> {
        let step = libm::scalbn(cfo, CFO_FRAC_BITS) as i64;
        let unused_phase_bits = CFO_FRAC_BITS + self.sizes.fft_size.ilog2() as i32 - OSCILLATOR_BITS;
        (0..).map(move |time: i64| ((time * step) >> unused_phase_bits) as usize % (1 << OSCILLATOR_BITS))
    }
}

/// Counted anticlockwise from the real axis. 13/32 stands for the tangent of 22.5 degrees. Zero has no sector.
#[inline]
fn sector(sample: Complex<i64>) -> Option<u8> {
    let (across, up) = (sample.re.abs(), sample.im.abs());
    let within = u8::from(32 * up > 13 * across) + u8::from(up > across) + u8::from(13 * up > 32 * across);
    let in_upper_half = if sample.re < 0 { 7 - within } else { within };
    (across | up != 0).then_some(if sample.im < 0 { 15 - in_upper_half } else { in_upper_half })
}

impl Arithmetic for Steps {
    fn find_peaks(
        &mut self,
        samples: &[Complex64],
        finder: &mut PeakFinder,
        quantizer: &mut Quantizer,
    ) -> Vec<Peak> {
        let mut peaks = Vec::new();
        for &sample in samples {
            let reading = self.read(self.integer(sample));
            quantizer.probe("synchroniser.correlation", [reading.correlation]);
            quantizer.probe("synchroniser.level", [reading.level]);
            peaks.extend(finder.push(reading));
        }
        peaks
    }

    /// By CORDIC, after a half turn into the right half-plane.
    fn angle(&self, correlation: Complex64) -> f64 {
        let mut rest = Complex::new(correlation.re as i64, correlation.im as i64);
        let mut angle = 0;
        if rest.re < 0 {
            (rest, angle) = (-rest, 1 << (CFO_FRAC_BITS - 1));
        }
        for (step, arctangent) in self.arctangents.iter().enumerate() {
            let turn = Complex::new(rest.im >> step, -(rest.re >> step));
            (rest, angle) = if rest.im < 0 {
                (rest - turn, angle - arctangent)
            } else {
                (rest + turn, angle + arctangent)
            };
        }
        let spare = i32::BITS as i32 - CFO_FRAC_BITS;
        libm::scalbn(f64::from(angle << spare >> spare), -CFO_FRAC_BITS)
    }

    fn exponent(&self, level: f64) -> i32 {
        let top_bit = (3 * level as i64).max(1).ilog2() as i32;
        top_bit - 1 - self.sizes.fft_size.ilog2() as i32 - self.adc.frac_bits()
    }

    fn correct(
        &self,
        samples: &[Complex64],
        cfo: f64,
        exponent: i32,
        quantizer: &mut Quantizer,
    ) -> Corrected {
        let dc_offset = self.dc_offset(samples);
        let frac_bits = self.adc.frac_bits() + DC_EXTRA_BITS;
        let mut corrected = Vec::with_capacity(samples.len());
        for (&sample, address) in samples.iter().zip(self.oscillator_addresses(cfo)) {
            let Complex { re, im } = self.integer(sample) * (1 << DC_EXTRA_BITS) - dc_offset;
            let difference = Complex::new(Wide::from_num(re), Wide::from_num(im));
            let centred = quantizer.complex_scaled(Signal::Centred, difference, -frac_bits - exponent);
            let phasor = self.oscillator[address];
            quantizer.probe("synchroniser.centred", [centred]);
            quantizer.probe("synchroniser.oscillator", [phasor]);
            corrected.push(to_complex64(quantizer.complex(Signal::Adc, product(centred, phasor))));
        }
        Corrected { samples: corrected, dc_offset: self.dc_value(dc_offset) }
    }

    fn bin_levels(&mut self, frame: &[Complex64], quantizer: &mut Quantizer) -> Vec<f64> {
        let (format, mut levels) = (quantizer.formats[Signal::SyncFft], vec![0.0; self.sizes.fft_size]);
        for symbol in frame.chunks(self.sizes.symbol_samples) {
            let word = |sample: &Complex64| {
                let Complex { re, im } = *sample * self.adc.step().recip();
                Complex::new(self.adc.word(re as i32), self.adc.word(im as i32))
            };
            let words = symbol[self.sizes.prefix..].iter().map(word);
            self.fft.load(words.map(|word| quantizer.complex(Signal::SyncFft, widen(word))));
            self.fft.transform(quantizer, "synchroniser.sync_fft", &[]);
            for (level, &bin) in levels.iter_mut().zip(&self.fft.memory) {
                *level += magnitude(format.raw_complex(bin)) as f64;
            }
        }
        quantizer.probe("synchroniser.sync_twiddle", &self.fft.twiddles);
        quantizer.probe("synchroniser.bin_levels", &levels);
        levels
    }
}
