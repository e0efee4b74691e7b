//! The size and the speed of the synchroniser's RTL.

use super::bittrue::{CFO_FRAC_BITS, DC_EXTRA_BITS, OSCILLATOR_BITS, fft_shape};
use super::sizes::{BLOCKER_SHIFT, Sizes};
use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::blocks::common::fft::FftShape;
use crate::config::Settings;
use crate::number::Signal;

/// Of each part of what a pair of samples adds to the correlation.
pub(super) const TERM_BITS: i64 = 5;
const TIME_BITS: i64 = 32;
/// From one pass over a frame to the next: the pipelines, and the serial division.
const PAUSE: i64 = 24;
/// For each peak.
const DECISION: i64 = 10;

/// Of the exact sums.
pub(super) struct Widths {
    pub level: i64,
    pub correlation: i64,
    pub bin_level: i64,
}

impl Widths {
    pub fn of(settings: &Settings) -> Self {
        let Sizes { fft_size, symbols, prefix, smoothing, .. } = Sizes::of(settings);
        let width = |signal| i64::from(settings.formats[signal].width);
        Self {
            level: width(Signal::Adc) + 1 + index_bits(fft_size as i64),
            correlation: TERM_BITS + index_bits((symbols * prefix * smoothing) as i64),
            bin_level: width(Signal::SyncFft) + index_bits(symbols as i64),
        }
    }
}

pub(super) fn count(design: &Design, parts: &mut Parts) {
    let (sizes, widths) = (Sizes::of(design.settings), Widths::of(design.settings));
    detector(design, &sizes, &widths, parts);
    flywheel(design, &sizes, parts);
    corrector(design, &sizes, parts);
    integer_cfo(design, &widths, parts);
}

fn detector(design: &Design, sizes: &Sizes, widths: &Widths, parts: &mut Parts) {
    let (blocked, symbol) = (design.width.adc + 1, sizes.symbol_samples);
    let comb = TERM_BITS + index_bits(design.symbols);
    let histories = [
        (blocked, sizes.fft_size),
        (TERM_BITS, sizes.correlation_lag),
        (TERM_BITS, sizes.fft_size),
        (TERM_BITS, sizes.frame_samples),
        (2 * comb, symbol),
        (2 * comb, sizes.prefix),
        (2 * widths.correlation, sizes.smoothing),
        (widths.level, symbol),
        (1, sizes.frame_samples),
        (1, symbol),
    ];
    for (width, length) in histories {
        parts.ram(width, length as i64 + 1);
        parts.control(2 * index_bits(length as i64 + 1));
        parts.choices(width);
    }
    parts.sums(2 * (2 * blocked + i64::from(BLOCKER_SHIFT)) + 12 * blocked + 4 * comb + 6 * widths.level);
    parts.sums(14 * widths.correlation);
    parts.choices(4 * blocked + 4 * widths.correlation);
    parts.table(4 * TERM_BITS, 32);
    parts.registers(8 * widths.correlation + 4 * widths.level + 2 * TIME_BITS);
    parts.control(TIME_BITS + 2 * index_bits(sizes.frame_samples as i64) + widths.level);

    let cordic = 2 * (widths.correlation + 2) + i64::from(CFO_FRAC_BITS);
    parts.sums(cordic);
    parts.adders(2 * cordic);
    parts.choices(6 * cordic);
    let peak = TIME_BITS + index_bits(sizes.buffer_samples() as i64) + 2 * widths.correlation + 8;
    parts.registers(3 * peak);
    parts.fifo(peak, (2 * sizes.buffer_samples() / symbol) as i64);
}

fn flywheel(design: &Design, sizes: &Sizes, parts: &mut Parts) {
    let (cfo, symbol) = (i64::from(CFO_FRAC_BITS) + index_bits(design.fft_size), index_bits(design.symbols));
    parts.sums(3 * TIME_BITS + 4 * index_bits(sizes.most_credit as i64) + 3 * cfo);
    parts.registers(5 * (cfo + symbol + 1) + TIME_BITS);
    parts.control(2 * symbol + cfo + 30);
    parts.output(TIME_BITS + cfo + 10, 1);
}

fn corrector(design: &Design, sizes: &Sizes, parts: &mut Parts) {
    let (w, buffer) = (design.width, sizes.buffer_samples() as i64);
    let fine = w.adc + 1 + i64::from(DC_EXTRA_BITS);
    let (sum, shifts) =
        (fine + index_bits(sizes.frame_samples as i64), w.adc + index_bits(design.fft_size) + 3);
    parts.ram(2 * w.adc, buffer);
    parts.control(5 * index_bits(buffer) + 20);
    parts.sums(4 * sum + 2 * fine + i64::from(CFO_FRAC_BITS) + index_bits(design.fft_size));
    parts.choices(2 * sum + index_bits(shifts) * (fine + shifts));
    parts.registers(2 * (fine + shifts));
    let frac_bits = shifts + 1 - index_bits(design.fft_size);
    parts.quantize(2, Signal::Centred, fine + shifts, frac_bits);
    parts.rom(2 * w.oscillator, 1 << OSCILLATOR_BITS, 1);
    let product = parts.complex_product(w.centred, w.oscillator);
    parts.quantize(
        2,
        Signal::Adc,
        product,
        design.frac_bits(Signal::Centred) + design.frac_bits(Signal::Oscillator),
    );
    parts.output(2 * w.adc, 9);
}

fn integer_cfo(design: &Design, widths: &Widths, parts: &mut Parts) {
    let (w, stages) = (design.width, index_bits(design.fft_size));
    parts.quantize(2, Signal::SyncFft, w.adc, design.frac_bits(Signal::Adc));
    fft_shape(design.settings).count(design, w.sync_fft, w.sync_twiddle, parts);
    parts.sums(4 * w.sync_fft + widths.bin_level + 6 * (widths.bin_level + stages));
    parts.choices(2 * w.sync_fft + 2 * (widths.bin_level + stages));
    parts.ram(widths.bin_level, design.fft_size);
    parts.table(1, design.fft_size);
    parts.control(8 * stages + index_bits(design.symbols) + 20);
}

/// For a guess whose integer CFO must be found, until the receiver has taken its frame at `symbol_cycles` a symbol.
pub(crate) fn guess_cycles(design: &Design, symbol_cycles: i64) -> i64 {
    let sizes = Sizes::of(design.settings);
    let mean = sizes.frame_samples as i64 + 32;
    let transform = sizes.symbol_samples as i64 + FftShape::cycles(design) + design.fft_size + 4;
    let scores = (2 * sizes.carrier_range as i64 + 1) * design.fft_size;
    mean + design.symbols * (transform + symbol_cycles + DECISION) + scores + 3 * PAUSE
}
