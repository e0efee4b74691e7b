//! ADC patterns that drive the arithmetic into its corners.

use num_complex::Complex64;

use crate::air::SplitMix64;
use crate::config::Settings;
use crate::number::{Signal, unit_root};

/// Frame i of a corner set has pattern i mod their number.
pub(crate) const CORNERS: [&str; 10] = [
    "zero",
    "most-negative",
    "alternating-full-scale",
    "full-scale-tone",
    "impulse",
    "random-full-scale",
    "random-words",
    "last-bits",
    "overdriven",
    "coarse",
];

/// Replaces a simulated frame's samples, and names the pattern.
pub(super) fn distort(settings: &Settings, seed: u64, index: u64, samples: &mut [Complex64]) -> &'static str {
    let (adc, link) = (settings.formats[Signal::Adc], &settings.link);
    let (least, most) = (f64::from(adc.raw_range().0) * adc.step(), adc.largest().to_num::<f64>());
    let name = CORNERS[(index % CORNERS.len() as u64) as usize];
    let mut random = SplitMix64(seed ^ index.rotate_left(32));
    let mut draw = |part: &dyn Fn(u64) -> f64| Complex64::new(part(random.next()), part(random.next()));
    for (time, sample) in samples.iter_mut().enumerate() {
        let place = time % (link.fft_size + link.prefix);
        *sample = match name {
            // Every LLR is zero, so every metric and every rotation ties.
            "zero" => Complex64::ZERO,
            "most-negative" => Complex64::new(least, least),
            "alternating-full-scale" if place % 2 == 0 => Complex64::new(most, least),
            "alternating-full-scale" => Complex64::new(least, most),
            "full-scale-tone" => unit_root(3 * place, link.fft_size) * most,
            "impulse" if place == link.prefix + 1 => Complex64::new(least, most),
            "impulse" => Complex64::ZERO,
            "random-full-scale" => draw(&|r| if r & 1 == 0 { least } else { most }),
            "random-words" => draw(&|r| (r as i64 >> (64 - adc.width)) as f64 * adc.step()),
            "last-bits" => draw(&|r| (r as i64 >> 61) as f64 * adc.step()),
            "overdriven" => *sample * most,
            // Short words make rounding ties common.
            _ => Complex64::new((sample.re * 2.0).round(), (sample.im * 2.0).round()) / 2.0,
        };
    }
    name
}
