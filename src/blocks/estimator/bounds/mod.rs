//! What the estimator's quantisations can be given.

mod e_step;
mod filter;
mod gradient;
mod projection;
mod walk;

use num_complex::Complex;

use crate::air::Modulation;
use crate::blocks::common::bounds::{Inventory, Obstacle, Quantization};
use crate::blocks::estimator::tables::Tables;
use crate::blocks::estimator::walk::NOISE_MARGIN;
use crate::config::{Init, Settings};
use crate::number::{ComplexWord, Interval, Signal, Tie, Word};
use e_step::add_constants;
use projection::Projection;

pub(super) fn add(inventory: &mut Inventory) {
    // H depends on the H before it. Each iteration starts from a true bound, and so ends in one.
    let tables = &Tables::new(inventory.settings);
    let mut channel = inventory.port(Signal::Channel);
    for _ in 0..2 {
        channel = add_iteration(&mut Inventory::new(inventory.settings, inventory.inputs), tables, channel);
    }
    add_iteration(inventory, tables, channel);
}

/// Adds every quantisation once, and gives every H that they make.
fn add_iteration(inventory: &mut Inventory, tables: &Tables, channel: Interval) -> Interval {
    let settings = inventory.settings;
    let walks = settings.receiver.init == Init::Walk;
    let is_one_word = settings.taps() == 1 && tables.basis.is_dft;
    let used_words = if is_one_word { 1 } else { tables.basis.values.len() };
    add_constants(inventory, Signal::Basis, move |tables| {
        let complex = tables.basis.values[..used_words].iter().chain(&tables.points.phasors);
        let mean_gain = tables.gradient.is_none().then_some(tables.mean_gain);
        complex.flat_map(|word| [word.re, word.im]).chain(mean_gain).collect()
    });
    if settings.receiver.segments > 1 {
        inventory.add_tie(Tie::DeepestFade, obstacle_to_a_fade(settings, tables));
    }
    if let Some(constants) = &tables.gradient {
        return gradient::add(inventory, tables, constants);
    }
    let y = inventory.port(Signal::Spectrum);
    let [along, across] = boundary_between_points(tables);
    let fits = along.max(across) as f64 * settings.formats[Signal::Spectrum].step() <= y.peak_f64();
    let off_the_boundary = Obstacle::out_of_reach("no Y but zero lies exactly between two points");
    inventory.add_tie(Tie::NearestPoint, (!fits && !walks).then_some(off_the_boundary));

    let inv_noise = inventory.add(Quantization::input(Signal::InvNoise, inventory.port(Signal::InvNoise)));
    if walks {
        inventory.add(Quantization::product(Signal::InvNoise, inv_noise, Word::from_num(NOISE_MARGIN)));
    }
    let weight = inventory.quantize(Signal::Weight, channel.times(inv_noise));
    let has_feedback = settings.receiver.turbo_iterations > 1;
    let priors = if has_feedback { inventory.port(Signal::Extrinsic) } else { Interval::ZERO };
    let symbol = e_step::add(inventory, tables, weight, priors);

    let mut start = add_mean(inventory, tables, folded(tables, y, walks), Signal::Channel);
    if walks {
        let per_subcarrier = start.or(add_mean(inventory, tables, symbol.times(y), Signal::Channel));
        start = per_subcarrier.or(walk::add(inventory, tables, per_subcarrier));
    }
    let update = add_mean(inventory, tables, symbol.times(y), Signal::Update);
    let projected = add_projection(inventory, tables, update);
    let rotated =
        Interval::any_of(tables.points.phasors.iter().flat_map(|&point| projected.times_complex(point)));
    start.or(projected).or(inventory.quantize(Signal::Channel, rotated))
}

fn obstacle_to_a_fade(settings: &Settings, Tables { basis, .. }: &Tables) -> Option<Obstacle> {
    let size = settings.link.used_subcarriers();
    if settings.receiver.delay_span.is_some() && size == 2 {
        return Some(Obstacle::out_of_reach("the band is too narrow to cut"));
    }
    let is_flat = basis.taps == 1 && (0..size).all(|m| basis.factor(m, 0) == basis.factor(0, 0));
    is_flat.then(|| Obstacle::out_of_reach("one tap gives a flat H, which has no fade"))
}

/// The least integers (re, im) that are as near to point 0 as to the next.
pub(super) fn boundary_between_points(tables: &Tables) -> [i64; 2] {
    match usable_diagonal(tables) {
        // There re = d·(re + im).
        Some(d) => [d, Word::ONE - d].map(|part| part.to_bits() >> d.trailing_zeros()),
        None if tables.points.constellation.modulation == Modulation::Bpsk => [0, 1],
        None => [1, 1],
    }
}

/// A part of 8PSK's diagonal points, unless its format has left them nearest to nothing or to everything.
fn usable_diagonal(tables: &Tables) -> Option<Word> {
    tables.points.diagonal_part().filter(|&d| d > 0.5 && d < 1)
}

/// Either part of Y·conj(the nearest point). The real part is never negative.
fn folded(tables: &Tables, y: Interval, walks: bool) -> Interval {
    let any = Interval::any_of(tables.points.phasors.iter().flat_map(|&point| y.times_complex(point)));
    let low = match (tables.points.constellation.modulation, usable_diagonal(tables)) {
        // The most negative word ends in the imaginary part only after a tie, and then as a positive one.
        (Modulation::GrayQpsk | Modulation::NaturalQpsk | Modulation::Qam, _) => -y.high,
        (Modulation::Psk8, Some(d)) if !walks => {
            let d = d.to_num::<f64>();
            any.within(y.peak_f64() * (1.0 / d - 1.0).max(2.0 * d - 1.0)).low
        }
        (Modulation::Bpsk | Modulation::Psk8, _) => any.low,
    };
    Interval { low, ..any }
}

/// The mean of each OFDM symbol's `term`, as words of `signal`.
fn add_mean(inventory: &mut Inventory, tables: &Tables, term: Interval, signal: Signal) -> Interval {
    let (format, gain) = (inventory.settings.formats[signal], tables.mean_gain);
    let total = term.summed(inventory.settings.link.symbols).scaled(tables.mean_exponent);
    let read = move |sum: Word| format.quantize(sum.wide_mul(gain), 0).0;
    let sum = inventory.add(Quantization::new(Signal::Sum, total).read_by(signal.name(), read));
    inventory.add(Quantization::product(signal, sum, gain))
}

fn add_projection(inventory: &mut Inventory, tables: &Tables, update: Interval) -> Interval {
    let settings = inventory.settings;
    let (basis, taps) = (&tables.basis.values, settings.taps());
    let analysed = |l: usize| {
        let column = (0..settings.link.used_subcarriers()).map(|m| tables.basis.factor(m, l));
        let terms = column.map(|factor| (update, Complex::new(factor.re, -factor.im)));
        weighed_sum(terms).scaled(tables.basis.analysis_exponent)
    };
    let totals: Vec<_> = (0..taps).map(analysed).collect();

    let mut step = Quantization::new(Signal::Tap, Interval::any_of(totals.iter().copied()));
    if taps == 1 && tables.basis.is_dft {
        let (channel, one) = (settings.formats[Signal::Channel], basis[0].re);
        step = step.read_by("channel", move |tap| channel.quantize(tap.wide_mul(one), 0).0);
        let tap = inventory.add(step);
        return inventory.add(Quantization::product(Signal::Channel, tap, one));
    }
    let [tap, channel] = [Signal::Tap, Signal::Channel].map(|signal| settings.formats[signal]);
    let projection = Projection::new(settings, tables, update.peak_f64(), step.values.peak_f64());
    let quick_bound = projection.quick_bound(step.values.overflows(tap));
    inventory.add(step);

    let words: Vec<_> = totals.iter().map(|&total| inventory.quantized(Signal::Tap, total)).collect();
    let mut values = response(settings, tables, &words).within(quick_bound);
    // The bounds that decide a case: the format's range and half of it, before and after a rotation.
    let top = channel.largest().to_num::<f64>();
    let growth = tables.points.diagonal_part().map(|part| 2.0 * part.to_num::<f64>());
    let limits = [top, (top - channel.step()) / 2.0].into_iter().flat_map(|limit| {
        let before_rotation = growth.map(|growth| limit / growth - channel.step());
        [limit].into_iter().chain(before_rotation)
    });
    for limit in limits {
        if values.peak_f64() > limit && projection.stays_below(limit) {
            values = values.within(limit);
        }
    }
    inventory.quantize(Signal::Channel, values)
}

/// Either part of a sum of complex words, each with its parts in an interval, times constants.
fn weighed_sum(terms: impl Iterator<Item = (Interval, ComplexWord)>) -> Interval {
    let add = |[re, im]: [Interval; 2], (words, factor): (Interval, ComplexWord)| {
        let [more_re, more_im] = words.times_complex(factor);
        [re.plus(more_re), im.plus(more_im)]
    };
    Interval::any_of(terms.fold([Interval::ZERO; 2], add))
}

/// H of taps that are independent of each other.
fn response(settings: &Settings, tables: &Tables, taps: &[Interval]) -> Interval {
    let at =
        |m: usize| weighed_sum(taps.iter().enumerate().map(|(l, &tap)| (tap, tables.basis.factor(m, l))));
    Interval::any_of((0..settings.link.used_subcarriers()).map(at)).scaled(tables.basis.synthesis_exponent)
}
