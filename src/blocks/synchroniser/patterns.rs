//! Streams for a cover set. Each begins and ends in a pause, so that one does not change the next.

use num_complex::Complex64;

use super::ties;
use crate::blocks::common::Streams;
use crate::blocks::common::patterns::Patterns;
use crate::number::{Signal, phasor, phasors};

/// The noise's peak, relative to a burst's RMS.
const NOISE: f64 = 0.3;
/// They repeat. Enough pass to confirm a stream, and enough fail to lose it.
const VERDICTS: [i64; 16] = [1, 1, 1, 1, 1, 1, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0];
/// The long stream's frames: enough for all of that wherever it begins, and then those with steps of gain.
const STEADY_FRAMES: usize = 30;
const STEPPING_FRAMES: usize = 14;

/// Ties, bursts, a stream that is followed and lost and searched, steps of gain, and a tone.
pub(super) fn first_runs(patterns: &mut Patterns) -> Vec<Streams> {
    let link = &patterns.settings.link;
    let (symbols, symbol, frame) = (link.symbols, link.symbol_samples(), link.frame_samples());
    let ties = ties::adc_words(patterns);
    let mut runs = vec![with_verdicts(patterns, ties)];
    for shift in [-1.0, 0.0, 1.0] {
        let cfo = shift * patterns.settings.carrier_range() as f64 + patterns.dice.fraction() - 0.5;
        let burst = ofdm(patterns, symbols, cfo, false);
        runs.push(between_pauses(patterns, burst, 0.5 * (1.0 + shift).exp2()));
    }
    let faded = ofdm(patterns, symbols, 0.2, true);
    runs.push(between_pauses(patterns, faded, 1.0));

    // The level falls just where a frame ends, and yet the frames go on.
    let mut stream = ofdm(patterns, 4 * symbols, -0.3, false);
    stream[2 * frame..].iter_mut().for_each(|sample| *sample *= 0.4);
    runs.push(between_pauses(patterns, stream, 1.0));

    // The CFO is on the border between two shifts. Its integer keeps changing, which shows when an earlier one is used.
    let mut stream = ofdm(patterns, 1, 0.5, false);
    for own in 0..STEADY_FRAMES + STEPPING_FRAMES {
        stream.extend(ofdm(patterns, symbols, if own % 3 == 0 { -0.5 } else { 0.5 }, false));
    }
    let stepping = &mut stream[STEADY_FRAMES * frame + symbol..];
    // These rise and fall within one frame, so neither step counts as an edge.
    for own in [0, 6] {
        stepping[own * frame..][..symbols / 2 * symbol].iter_mut().for_each(|sample| *sample *= 2.5);
    }
    stepping[9 * frame + symbol / 2..].iter_mut().for_each(|sample| *sample *= 2.5);
    stepping[11 * frame..].iter_mut().for_each(|sample| *sample *= 0.4);
    runs.push(between_pauses(patterns, stream, 1.0));

    let tone = phasors(0.0, 0.13).take(2 * frame).collect();
    runs.push(between_pauses(patterns, tone, 1.0));

    // The verdicts are shared by all runs, in the order that the guesses take them.
    let count = 2 * (STEADY_FRAMES + STEPPING_FRAMES) + patterns.settings.sync_guesses();
    let verdicts = VERDICTS.into_iter().cycle().take(count);
    runs[0] = runs[0].clone().with("verdict", verdicts.collect());
    runs
}

/// True cyclic prefixes on symbols that reach the corners of the arithmetic.
pub(super) fn extreme_burst(patterns: &mut Patterns) -> Streams {
    let (link, limits) = (&patterns.settings.link, patterns.limits_of(Signal::Adc));
    let pause = vec![0; 2 * 2 * link.symbol_samples()];
    let mut values = pause.clone();
    for symbol in 1..=link.symbols {
        let wave = match patterns.dice.one_in(3) {
            true => patterns.dice.wave(limits, link.fft_size, link.fft_size),
            false => (0..link.fft_size).map(|_| [0; 2].map(|_| patterns.dice.uniform(limits))).collect(),
        };
        // A weak last symbol raises the gain of all the others.
        let weakening = if symbol == link.symbols { patterns.dice.below(6) } else { 0 };
        let samples = wave[link.fft_size - link.prefix..].iter().chain(&wave);
        values.extend(samples.flatten().map(|part| part >> weakening));
    }
    values.extend(pause.iter().chain(&pause));
    with_verdicts(patterns, values)
}

/// At unit power. In a `faded` one, the subcarriers beside the null ones are empty too, so two shifts fit.
fn ofdm(patterns: &mut Patterns, symbols: usize, cfo: f64, faded: bool) -> Vec<Complex64> {
    let link = &patterns.settings.link;
    let (size, is_used) = (link.fft_size, link.used_bins());
    let bins: Vec<_> = link.bins().into_iter().filter(|bin| !faded || is_used[(bin + 1) % size]).collect();
    let mut samples = Vec::new();
    for _ in 0..symbols {
        let mut symbol = vec![Complex64::ZERO; link.symbol_samples()];
        for &bin in &bins {
            let tone = phasors(patterns.dice.fraction(), bin as f64 / size as f64);
            symbol.iter_mut().zip(tone).for_each(|(sample, own)| *sample += own / (size as f64).sqrt());
        }
        samples.extend(symbol);
    }
    samples.iter().zip(phasors(0.0, cfo / size as f64)).map(|(sample, turn)| sample * turn).collect()
}

/// With noise and a DC offset throughout.
fn between_pauses(patterns: &mut Patterns, signal: Vec<Complex64>, gain: f64) -> Streams {
    let (symbol, adc) = (patterns.settings.link.symbol_samples(), patterns.settings.formats[Signal::Adc]);
    let pause = |length| std::iter::repeat_n(Complex64::ZERO, length);
    let dc_offset = 0.2 * phasor(patterns.dice.fraction());
    let mut values = Vec::new();
    for sample in pause(3 * symbol + patterns.dice.below(symbol)).chain(signal).chain(pause(3 * symbol)) {
        let noise = NOISE * patterns.dice.fraction() * phasor(patterns.dice.fraction());
        let received = gain * (sample + noise) + dc_offset;
        values.extend([received.re, received.im].map(|part| i64::from(adc.quantize_real(part).0)));
    }
    with_verdicts(patterns, values)
}

/// More verdicts than the samples can earn guesses.
fn with_verdicts(patterns: &mut Patterns, samples: Vec<i64>) -> Streams {
    let count = samples.len() / patterns.settings.link.frame_samples() + 2;
    let verdicts = (0..count).map(|_| i64::from(patterns.dice.one_in(2))).collect();
    patterns.assemble(vec![samples, verdicts])
}
