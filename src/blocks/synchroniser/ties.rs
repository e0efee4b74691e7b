//! A stream for a cover set that brings the detector's comparisons to a tie. It must come first after a reset.
//!
//! It is drawn as the DC blocker's output, in LSBs. The ADC's words follow from that.

use num_complex::Complex;

use super::sizes::{BLOCKER_SHIFT, Sizes, UNIT};
use crate::blocks::common::patterns::{Dice, Limits, Patterns};
use crate::number::Signal;

type Sample = Complex<i64>;

/// On each border between the sectors of a quadrant, and zero.
const BORDERS: [[i64; 2]; 6] = [[32, 0], [32, 13], [26, 26], [13, 32], [0, 32], [0, 0]];

/// The I and Q words, in turn.
pub(super) fn adc_words(patterns: &mut Patterns) -> Vec<i64> {
    let (sizes, limits) = (Sizes::of(patterns.settings), patterns.limits_of(Signal::Adc));
    let (dice, pause) = (&mut patterns.dice, vec![Sample::ZERO; 3 * sizes.symbol_samples]);
    let mut blocked = least_steps(dice, sizes);
    let pairs_at_the_threshold = sizes.threshold as usize / (UNIT as usize * sizes.smoothing * sizes.symbols);
    let bursts = [
        on_the_borders(dice, sizes),
        flat_peaks(dice, sizes, sizes.symbols, sizes.prefix - 1),
        flat_peaks(dice, sizes, sizes.symbols, pairs_at_the_threshold),
        slipping(dice, sizes),
    ];
    for burst in bursts {
        blocked.extend(&pause);
        blocked.extend(burst);
    }
    blocked.extend(&pause);
    before_the_blocker(&blocked, limits)
}

/// A frame that stands exactly 3 to 2 above the noise, which is just short of an edge.
fn least_steps(dice: &mut Dice, sizes: Sizes) -> Vec<Sample> {
    let mut samples = of_magnitude(dice, 16, 3 * sizes.symbol_samples);
    for _ in 0..sizes.symbols {
        let symbol = of_magnitude(dice, 24, sizes.fft_size);
        samples.extend(&symbol[sizes.fft_size - sizes.prefix..]);
        samples.extend(symbol);
    }
    samples.extend(of_magnitude(dice, 16, 3 * sizes.symbol_samples));
    samples
}

/// The cyclic prefixes lie a little off the borders. Otherwise a wrong sector would cancel in each pair.
fn on_the_borders(dice: &mut Dice, sizes: Sizes) -> Vec<Sample> {
    let mut samples = Vec::new();
    for _ in 0..sizes.symbols {
        let on_a_border = |_| {
            let [re, im] = BORDERS[dice.below(BORDERS.len())];
            in_any_quadrant(dice, Sample::new(re, im))
        };
        let symbol: Vec<_> = (0..sizes.fft_size).map(on_a_border).collect();
        let originals = &symbol[sizes.fft_size - sizes.prefix..];
        samples.extend(originals.iter().map(|original| original + in_any_quadrant(dice, Sample::new(1, 1))));
        samples.extend(symbol);
    }
    samples
}

/// A symbol is zero but for so many `pairs` of a prefix's sample and its original. So each peak has a flat top.
/// The CFO is exactly 1/4.
fn flat_peaks(dice: &mut Dice, sizes: Sizes, symbols: usize, pairs: usize) -> Vec<Sample> {
    let mut samples = Vec::new();
    for _ in 0..symbols {
        let mut symbol = vec![Sample::ZERO; sizes.symbol_samples];
        for place in 0..pairs {
            symbol[place] = in_any_quadrant(dice, Sample::new(20, 4));
            symbol[place + sizes.fft_size] = symbol[place] * Sample::I;
        }
        samples.extend(symbol);
    }
    samples
}

/// Half a symbol is put in. In a stream of short frames, two peaks are then just too far apart.
fn slipping(dice: &mut Dice, sizes: Sizes) -> Vec<Sample> {
    let [before, after] =
        [1, 2].map(|frames| flat_peaks(dice, sizes, frames * sizes.symbols + 1, sizes.prefix - 1));
    [before, vec![Sample::ZERO; sizes.symbol_samples / 2], after].concat()
}

/// By the hardware's measure: the larger part, and half of the other.
fn of_magnitude(dice: &mut Dice, magnitude: usize, count: usize) -> Vec<Sample> {
    let sample = |_| {
        let half_of_smaller = dice.below(magnitude / 3) as i64;
        in_any_quadrant(dice, Sample::new(magnitude as i64 - half_of_smaller, 2 * half_of_smaller))
    };
    (0..count).map(sample).collect()
}

fn in_any_quadrant(dice: &mut Dice, sample: Sample) -> Sample {
    sample * Sample::I.powu(dice.below(4) as u32)
}

/// An ADC that is too narrow for these words clips them, and so has fewer ties.
fn before_the_blocker(blocked: &[Sample], Limits { least, most }: Limits) -> Vec<i64> {
    let (mut words, mut scaled_means) = (Vec::new(), [0; 2]);
    for sample in blocked {
        for (part, scaled_mean) in [sample.re, sample.im].into_iter().zip(&mut scaled_means) {
            let mean = *scaled_mean >> BLOCKER_SHIFT;
            let word = (part + mean).clamp(least, most);
            *scaled_mean += word - mean;
            words.push(word);
        }
    }
    words
}
