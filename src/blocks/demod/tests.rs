//! The FFT's scale and its behaviour at full scale.

use num_complex::Complex64;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{bittrue, float};
use crate::blocks::common::Context;
use crate::config::Settings;
use crate::number::{Quantizer, Signal, to_complex64, unit_root};

fn one_symbol(size: usize, keys: &str) -> Settings {
    Settings::of(&format!("link.subcarriers={size} link.symbols=1 link.prefix=0 {keys}"))
}

/// The spectrum, and the overflows on the way to it.
fn bit_true(settings: &Settings, samples: &[Complex64]) -> (Vec<Complex64>, u64) {
    let mut context = Context::new(Quantizer::new(settings.formats));
    let adc: Vec<_> = samples.iter().map(|&x| context.quantizer.complex_float(Signal::Adc, x)).collect();
    let spectrum =
        bittrue::Demodulator::new(settings, &mut Quantizer::new(settings.formats)).run(&adc, &mut context);
    (spectrum.into_iter().map(to_complex64).collect(), context.quantizer.overflows.0.iter().sum())
}

fn ideal(settings: &Settings, samples: &[Complex64]) -> Vec<Complex64> {
    let mut demodulator = float::Demodulator::new(&settings.link);
    demodulator.run(samples);
    demodulator.spectrum
}

fn largest_error(a: &[Complex64], b: &[Complex64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max)
}

#[test]
fn impulses_and_tones_keep_unitary_scale_at_every_size() {
    let wide = "formats.adc.width=24 formats.twiddle.width=24 formats.fft.width=32 formats.fft.int_bits=9 formats.spectrum.width=24";
    let cases = [
        ("", "alternate", 0.02),
        (wide, "alternate", 1e-4),
        (wide, "every-stage", 1e-4),
        (wide, "none", 1e-4),
    ];
    for size in (4..=12).map(|stages| 1usize << stages) {
        let level = 2.0 / (size as f64).sqrt();
        let spike = |at: usize| {
            (0..size).map(|k| Complex64::from(if k == at { 2.0 } else { 0.0 })).collect::<Vec<_>>()
        };
        let wave = |turns: usize| (0..size).map(|k| unit_root(turns * k, size) * level).collect::<Vec<_>>();
        for (formats, scaling, tolerance) in cases {
            let settings = one_symbol(size, &format!("{formats} receiver.fft_scaling={scaling}"));
            for (samples, expected) in [(spike(1), wave(size - 1)), (wave(3), spike(3))] {
                let (spectrum, overflows) = bit_true(&settings, &samples);
                assert!(largest_error(&spectrum, &expected) < tolerance, "{size} {scaling}");
                assert!(largest_error(&ideal(&settings, &samples), &expected) < 1e-12);
                assert_eq!(overflows, 0);
            }
        }
    }
}

#[test]
fn full_scale_input_is_right_or_counted() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(6);
    let (least, most) = (-4.0, 4.0 - 1.0 / 512.0);
    let roomy = "receiver.fft_scaling=every-stage formats.fft.width=20 formats.spectrum.width=20 formats.spectrum.int_bits=9";
    for size in [16, 128, 256] {
        let mut end = || if rng.random() { least } else { most };
        let random = (0..size).map(|_| Complex64::new(end(), end())).collect();
        let square = |x: f64| if x < 0.0 { least } else { most };
        let worst =
            (0..size).map(|k| unit_root(k, 8)).map(|w| Complex64::new(square(w.re), square(w.im))).collect();
        for samples in [vec![Complex64::new(least, least); size], random, worst] {
            for (keys, fits) in [
                ("", false),
                ("formats.fft.overflow=wrap formats.spectrum.overflow=wrap", false),
                (roomy, true),
            ] {
                let settings = one_symbol(size, keys);
                let (spectrum, overflows) = bit_true(&settings, &samples);
                let error = largest_error(&spectrum, &ideal(&settings, &samples));
                assert_eq!((error < 0.05, overflows == 0), (fits, fits), "{size} {keys}: {error}");
            }
        }
    }
}
