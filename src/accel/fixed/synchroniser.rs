//! The synchroniser's work on each guess, on lanes. A step whose words would overflow one runs the readable model's.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use num_complex::{Complex, Complex64};

use super::demod::butterfly_stage;
use super::lanes::{Lanes, Pair};
use super::quantizer::{Counts, ShiftPlan};
use super::word_pair::factor;
use crate::blocks::common::fft::bit_reversed;
use crate::blocks::synchroniser::bittrue::{DC_EXTRA_BITS, Steps};
use crate::blocks::synchroniser::{Arithmetic, Corrected, Peak, PeakFinder, Synchroniser};
use crate::config::Settings;
use crate::number::{ComplexWord, Format, Formats, Quantizer, Signal};

/// A value of so many bits leaves room in a lane for a rounding's bias.
const MOST_BITS: i32 = 31;

/// Equals [`Synchroniser::bit_true`] on every word and overflow count.
pub(crate) fn fast_synchroniser(
    level: Level,
    settings: &Settings,
    quantizer: &mut Quantizer,
) -> Synchroniser {
    let readable = Steps::new(settings, quantizer);
    let steps =
        dispatch!(level, simd => Box::new(FastSteps::new(simd, settings, readable)) as Box<dyn Arithmetic>);
    Synchroniser::over(settings, steps)
}

/// Quantises integers within ±2^(`bits` - 1), unless that could overflow a lane.
fn shift_plan(formats: Formats, signal: Signal, bits: i32, frac_bits: i32) -> Option<ShiftPlan> {
    let format = formats[signal];
    let dropped = frac_bits - format.frac_bits();
    let fits = bits - dropped.min(0) <= MOST_BITS && dropped < MOST_BITS && format.width <= MOST_BITS;
    fits.then_some(ShiftPlan { signal, format, dropped, always_fits: false })
}

fn integers(format: Format, words: &[ComplexWord]) -> Vec<[i32; 2]> {
    words.iter().map(|word| [format.raw(word.re), format.raw(word.im)]).collect()
}

struct FftPlan {
    load: ShiftPlan,
    /// Aligns a butterfly's upper input with the product.
    upper_shift: u32,
    stages: Vec<ShiftPlan>,
    twiddles: Vec<[[i32; 2]; 2]>,
}

impl FftPlan {
    fn new<S: Simd>(formats: Formats, readable: &Steps) -> Option<Self> {
        let [adc, fft, twiddle] = [Signal::Adc, Signal::SyncFft, Signal::SyncTwiddle].map(|own| formats[own]);
        let butterfly_bits = fft.width + twiddle.width.max(twiddle.frac_bits()) + 1;
        let stage = |&shift: &u8| {
            let frac_bits = fft.frac_bits() + twiddle.frac_bits() + i32::from(shift);
            shift_plan(formats, Signal::SyncFft, butterfly_bits, frac_bits)
        };
        Some(Self {
            load: shift_plan(formats, Signal::SyncFft, adc.width, adc.frac_bits())?,
            upper_shift: twiddle.frac_bits().try_into().ok()?,
            stages: readable.fft.shape.shifts.iter().map(stage).collect::<Option<_>>()?,
            twiddles: integers(twiddle, &readable.fft.twiddles)
                .into_iter()
                .map(factor::<S, Pair<S>>)
                .collect(),
        })
    }
}

struct FastSteps<S: Simd> {
    simd: S,
    readable: Steps,
    formats: Formats,
    oscillator: Vec<[i32; 2]>,
    fft: Option<FftPlan>,
}

impl<S: Simd> FastSteps<S> {
    fn new(simd: S, &Settings { formats, .. }: &Settings, readable: Steps) -> Self {
        let oscillator = integers(formats[Signal::Oscillator], &readable.oscillator);
        Self { simd, formats, oscillator, fft: FftPlan::new::<S>(formats, &readable), readable }
    }

    /// To `centred`, and from there back to `adc`.
    fn correction_plans(&self, exponent: i32) -> Option<[ShiftPlan; 2]> {
        let [adc, centred, phasor] =
            [Signal::Adc, Signal::Centred, Signal::Oscillator].map(|own| self.formats[own]);
        let (difference_bits, product_bits) = (adc.width + DC_EXTRA_BITS + 1, centred.width + phasor.width);
        Some([
            shift_plan(
                self.formats,
                Signal::Centred,
                difference_bits,
                adc.frac_bits() + DC_EXTRA_BITS + exponent,
            )?,
            shift_plan(self.formats, Signal::Adc, product_bits, centred.frac_bits() + phasor.frac_bits())?,
        ])
    }

    /// A sample to a lane. Lanes beyond the last hold zero, which never overflows.
    #[inline(always)]
    fn turn(
        &self,
        samples: &[Complex64],
        dc_offset: Complex<i64>,
        cfo: f64,
        plans: [ShiftPlan; 2],
        counts: &mut Counts,
    ) -> Vec<Complex64> {
        let (mut centred, mut turned) = (plans[0].on(self.simd), plans[1].on(self.simd));
        let (step, mut addresses) =
            (self.formats[Signal::Adc].step(), self.readable.oscillator_addresses(cfo));
        let mut corrected = Vec::with_capacity(samples.len());
        for run in samples.chunks(Lanes::<S>::LEN) {
            let (mut differences, mut phasors) = (Pair::zero(self.simd), Pair::zero(self.simd));
            for (lane, (&sample, address)) in run.iter().zip(&mut addresses).enumerate() {
                let Complex { re, im } = self.readable.integer(sample) * (1 << DC_EXTRA_BITS) - dc_offset;
                [differences.re[lane], differences.im[lane]] = [re as i32, im as i32];
                [phasors.re[lane], phasors.im[lane]] = self.oscillator[address];
            }
            let words = turned.complex(centred.complex(differences).times(phasors));
            for lane in 0..run.len() {
                corrected.push(Complex64::new(words.re[lane].into(), words.im[lane].into()) * step);
            }
        }
        centred.finish(counts);
        turned.finish(counts);
        corrected
    }

    /// A symbol to a lane.
    #[inline(always)]
    fn add_levels(&self, plan: &FftPlan, symbols: &[Complex64], levels: &mut [f64], counts: &mut Counts) {
        let (simd, sizes) = (self.simd, self.readable.sizes);
        let mut memory = vec![Pair::zero(simd); sizes.fft_size];
        for (lane, symbol) in symbols.chunks(sizes.symbol_samples).enumerate() {
            for (time, &sample) in symbol[sizes.prefix..].iter().enumerate() {
                let Complex { re, im } = self.readable.integer(sample);
                let word = &mut memory[bit_reversed(time, sizes.fft_size)];
                [word.re[lane], word.im[lane]] = [re as i32, im as i32];
            }
        }
        let mut load = plan.load.on(simd);
        for word in &mut memory {
            *word = load.complex(*word);
        }
        load.finish(counts);
        for (stage, quantization) in plan.stages.iter().enumerate() {
            let quantizer = quantization.on(simd);
            butterfly_stage(simd, &mut memory, &plan.twiddles, plan.upper_shift, stage, quantizer, counts);
        }
        for (level, bin) in levels.iter_mut().zip(&memory) {
            let (re, im) = (bin.re.abs(), bin.im.abs());
            let magnitudes = re.max(im) + (re.min(im) >> 1u32);
            *level += magnitudes.as_slice().iter().map(|&own| i64::from(own)).sum::<i64>() as f64;
        }
    }
}

impl<S: Simd> Arithmetic for FastSteps<S> {
    fn find_peaks(
        &mut self,
        samples: &[Complex64],
        finder: &mut PeakFinder,
        quantizer: &mut Quantizer,
    ) -> Vec<Peak> {
        self.readable.find_peaks(samples, finder, quantizer)
    }

    fn angle(&self, correlation: Complex64) -> f64 {
        self.readable.angle(correlation)
    }

    fn exponent(&self, level: f64) -> i32 {
        self.readable.exponent(level)
    }

    fn correct(
        &self,
        samples: &[Complex64],
        cfo: f64,
        exponent: i32,
        quantizer: &mut Quantizer,
    ) -> Corrected {
        let Some(plans) = self.correction_plans(exponent) else {
            return self.readable.correct(samples, cfo, exponent, quantizer);
        };
        let (dc_offset, mut counts) = (self.readable.dc_offset(samples), Counts::default());
        let samples = self.simd.vectorize(
            #[inline(always)]
            || self.turn(samples, dc_offset, cfo, plans, &mut counts),
        );
        quantizer.overflows += counts.total();
        Corrected { samples, dc_offset: self.readable.dc_value(dc_offset) }
    }

    fn bin_levels(&mut self, frame: &[Complex64], quantizer: &mut Quantizer) -> Vec<f64> {
        let Some(plan) = &self.fft else { return self.readable.bin_levels(frame, quantizer) };
        let sizes = self.readable.sizes;
        let (mut levels, mut counts) = (vec![0.0; sizes.fft_size], Counts::default());
        for symbols in frame.chunks(Lanes::<S>::LEN * sizes.symbol_samples) {
            self.simd.vectorize(
                #[inline(always)]
                || self.add_levels(plan, symbols, &mut levels, &mut counts),
            );
        }
        quantizer.overflows += counts.total();
        levels
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::config::random_modem_settings;
    use crate::number::{Overflow, Rounding};

    /// Up to the widths at which a step leaves the lanes, and beyond.
    fn with_any_formats(mut settings: Settings, rng: &mut Xoshiro256PlusPlus) -> Settings {
        for signal in [Signal::Adc, Signal::Centred, Signal::Oscillator, Signal::SyncFft, Signal::SyncTwiddle]
        {
            let (rounding, overflow) =
                (Rounding::ALL.choose(rng).unwrap(), Overflow::ALL.choose(rng).unwrap());
            let width = *[rng.random_range(2..=16), rng.random_range(13..=17), rng.random_range(2..=28)]
                .choose(rng)
                .unwrap();
            settings.formats[signal] =
                Format::new(width, rng.random_range(-1..=6), *rounding, *overflow).unwrap();
        }
        settings
    }

    /// Many are at the ends of the ADC's range.
    fn any_samples(settings: &Settings, rng: &mut Xoshiro256PlusPlus) -> Vec<Complex64> {
        let adc = settings.formats[Signal::Adc];
        let (most, weakening) = (adc.raw_range().1, rng.random_range(0..2) * rng.random_range(0..adc.width));
        let mut part = || {
            let word = *[-most - 1, most, rng.random_range(-most..=most)].choose(rng).unwrap();
            f64::from(word >> weakening) * adc.step()
        };
        (0..settings.link.frame_samples()).map(|_| Complex64::new(part(), part())).collect()
    }

    /// Says whether each of the two steps was on the lanes.
    fn assert_equal<S: Simd>(simd: S, seed: u64) -> [bool; 2] {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let settings = with_any_formats(random_modem_settings(seed % 16, 64), &mut rng);
        let new = || Steps::new(&settings, &mut Quantizer::new(settings.formats));
        let (mut readable, mut fast) = (new(), FastSteps::new(simd, &settings, new()));
        let (samples, cfo) = (any_samples(&settings, &mut rng), rng.random_range(-8.0..8.0));
        let exponent = readable
            .exponent(rng.random_range(0.0..f64::from(settings.formats[Signal::Adc].width + 6)).exp2());
        let is_on_lanes = [fast.correction_plans(exponent).is_some(), fast.fft.is_some()];

        let [expected, actual] = [&mut readable as &mut dyn Arithmetic, &mut fast].map(|steps| {
            let mut quantizer = Quantizer::new(settings.formats);
            let Corrected { samples: frame, dc_offset } =
                steps.correct(&samples, cfo, exponent, &mut quantizer);
            (frame, dc_offset, steps.bin_levels(&samples, &mut quantizer), quantizer.overflows)
        });
        assert!(actual == expected, "seed {seed}");
        is_on_lanes
    }

    /// `BLINDRX_CASES` lengthens the run.
    #[test]
    fn the_steps_equal_the_readable_ones_in_any_formats() {
        let cases = std::env::var("BLINDRX_CASES").map_or(400, |count| count.parse().unwrap());
        let levels = crate::simd::available_levels();
        let on_lanes: Vec<_> = (0..cases)
            .zip(levels.iter().cycle())
            .map(|(seed, &level)| dispatch!(level, simd => assert_equal(simd, seed)))
            .collect();
        for step in 0..2 {
            let count = on_lanes.iter().filter(|own| own[step]).count() as u64;
            assert!((cases / 4..cases).contains(&count), "{count}");
        }
    }
}
