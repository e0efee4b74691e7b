//! What the estimator's quantisations can be given.

use num_complex::Complex;

use super::decoder::with_diagonal;
use super::e_step;
use super::inventory::{Inventory, Obstacle};
use super::projection::Projection;
use super::site::Site;
use super::span::Span;
use crate::air::Modulation;
use crate::blocks::estimator::tables::Tables;
use crate::blocks::estimator::walk::NOISE_MARGIN;
use crate::config::Init;
use crate::number::{ComplexWord, Signal, Tie, Word};

pub(super) fn add(inventory: &mut Inventory) {
    // H depends on the H before it. Each lap starts from a true bound, and so ends in one.
    let mut channel = inventory.port(Signal::Channel);
    for _ in 0..2 {
        channel =
            add_lap(&mut Inventory::new(inventory.settings, inventory.tables, inventory.inputs), channel);
    }
    add_lap(inventory, channel);
}

/// Adds every quantisation once, and gives every H that they make.
fn add_lap(inventory: &mut Inventory, channel: Span) -> Span {
    let (settings, tables) = (inventory.settings, inventory.tables);
    let walks = settings.receiver.init == Init::Walk;
    let is_one_word = settings.taps() == 1 && tables.span_taps.is_none();
    let used_words = if is_one_word { 1 } else { tables.basis.len() };
    inventory.add_constants(Signal::Basis, move |tables| {
        let complex = tables.basis[..used_words].iter().chain(&tables.phasors);
        complex.flat_map(|word| [word.re, word.im]).chain([tables.mean_gain]).collect()
    });
    if settings.receiver.segments > 1 {
        let is_all_edge = settings.receiver.delay_span.is_some() && settings.link.used_subcarriers() == 2;
        let no_room = Obstacle::out_of_reach("the band is too quantizer to cut");
        inventory.add_tie(Tie::DeepestFade, is_all_edge.then_some(no_room));
    }
    let y = inventory.port(Signal::Spectrum);
    let [along, across] = boundary_between_points(tables);
    let fits = along.max(across) as f64 * settings.formats[Signal::Spectrum].step() <= y.peak_f64();
    let off_the_boundary = Obstacle::out_of_reach("no Y but zero lies exactly between two points");
    inventory.add_tie(Tie::NearestPoint, (!fits && !walks).then_some(off_the_boundary));

    let inv_noise = inventory.add(Site::input(Signal::InvNoise, inventory.port(Signal::InvNoise)));
    if walks {
        inventory.add(Site::product(Signal::InvNoise, inv_noise, Word::from_num(NOISE_MARGIN)));
    }
    let weight = inventory.quantize(Signal::Weight, channel.times(inv_noise));
    let has_feedback = settings.receiver.turbo_iterations > 1;
    let priors = if has_feedback { inventory.port(Signal::Extrinsic) } else { Span::ZERO };
    let symbol = e_step::add(inventory, weight, priors);

    let mut start = add_mean(inventory, folded(tables, y, walks), Signal::Channel);
    if walks {
        let lone = start.or(add_mean(inventory, symbol.times(y), Signal::Channel));
        start = lone.or(add_walk(inventory, lone));
    }
    let update = add_mean(inventory, symbol.times(y), Signal::Update);
    let projected = add_projection(inventory, update);
    let turned = Span::any_of(tables.phasors.iter().flat_map(|&point| projected.times_complex(point)));
    start.or(projected).or(inventory.quantize(Signal::Channel, turned))
}

/// The least integers (re, im) that are as near to point 0 as to the next.
pub(in crate::cover) fn boundary_between_points(tables: &Tables) -> [i64; 2] {
    match sound_diagonal(tables) {
        // There re = d·(re + im).
        Some(d) => [d, Word::ONE - d].map(|part| part.to_bits() >> d.trailing_zeros()),
        None if tables.constellation.modulation == Modulation::Bpsk => [0, 1],
        None => [1, 1],
    }
}

/// A part of 8PSK's diagonal points, unless its format has left them nearest to nothing or to everything.
fn sound_diagonal(tables: &Tables) -> Option<Word> {
    let d = tables.constellation.modulation.has_diagonals().then(|| tables.phasors[1].re)?;
    (d > 0.5 && d < 1).then_some(d)
}

/// Either part of Y·conj(the nearest point). The real part is never negative.
fn folded(tables: &Tables, y: Span, walks: bool) -> Span {
    let any = Span::any_of(tables.phasors.iter().flat_map(|&point| y.times_complex(point)));
    let low = match (tables.constellation.modulation, sound_diagonal(tables)) {
        // The most negative word ends in the imaginary part only after a tie, and then as a positive one.
        (Modulation::GrayQpsk | Modulation::NaturalQpsk, _) => -y.high,
        (Modulation::Psk8, Some(d)) if !walks => {
            let d = d.to_num::<f64>();
            any.within(y.peak_f64() * (1.0 / d - 1.0).max(2.0 * d - 1.0)).low
        }
        (Modulation::Bpsk | Modulation::Psk8, _) => any.low,
    };
    Span { low, ..any }
}

/// The mean of each OFDM symbol's `term`, as words of `signal`.
fn add_mean(inventory: &mut Inventory, term: Span, signal: Signal) -> Span {
    let (format, gain) = (inventory.settings.formats[signal], inventory.tables.mean_gain);
    let total = term.summed(inventory.settings.link.symbols).scaled(inventory.tables.mean_exponent);
    let read = move |sum: Word| format.quantize(sum.wide_mul(gain), 0).0;
    let sum = inventory.add(Site::new(Signal::Sum, total).read_by(signal.name(), read));
    inventory.add(Site::product(signal, sum, gain))
}

fn add_projection(inventory: &mut Inventory, update: Span) -> Span {
    let (settings, tables) = (inventory.settings, inventory.tables);
    let (basis, taps) = (&tables.basis, settings.taps());
    let analysed = |l: usize| {
        let column = (0..settings.link.used_subcarriers()).map(|m| tables.factor(m, l));
        let terms = column.map(|factor| (update, Complex::new(factor.re, -factor.im)));
        weighed_sum(terms).scaled(tables.analysis_exponent)
    };
    let totals: Vec<_> = (0..taps).map(analysed).collect();

    let mut site = Site::new(Signal::Tap, Span::any_of(totals.iter().copied()));
    if taps == 1 && tables.span_taps.is_none() {
        let (channel, one) = (settings.formats[Signal::Channel], basis[0].re);
        site = site.read_by("channel", move |tap| channel.quantize(tap.wide_mul(one), 0).0);
        let tap = inventory.add(site);
        return inventory.add(Site::product(Signal::Channel, tap, one));
    }
    let [tap, channel] = [Signal::Tap, Signal::Channel].map(|signal| settings.formats[signal]);
    let projection = Projection::new(settings, tables, update.peak_f64(), site.values.peak_f64());
    let quick_bound = projection.quick_bound(site.values.overflows(tap));
    inventory.add(site);

    let words: Vec<_> = totals.iter().map(|&total| inventory.quantized(Signal::Tap, total)).collect();
    let mut values = response(inventory, &words).within(quick_bound);
    // The two bounds that decide a case: the format's range, and half of it.
    let top = channel.largest().to_num::<f64>();
    for limit in [top, (top - channel.step()) / 2.0] {
        if values.peak_f64() > limit && projection.stays_below(limit) {
            values = values.within(limit);
        }
    }
    inventory.quantize(Signal::Channel, values)
}

/// Either part of a sum of complex words, each with its parts in a span, times constants.
fn weighed_sum(terms: impl Iterator<Item = (Span, ComplexWord)>) -> Span {
    let add = |[re, im]: [Span; 2], (words, factor): (Span, ComplexWord)| {
        let [more_re, more_im] = words.times_complex(factor);
        [re.plus(more_re), im.plus(more_im)]
    };
    Span::any_of(terms.fold([Span::ZERO; 2], add))
}

/// H of taps that are independent of each other.
fn response(Inventory { settings, tables, .. }: &Inventory, taps: &[Span]) -> Span {
    let at = |m: usize| weighed_sum(taps.iter().enumerate().map(|(l, &tap)| (tap, tables.factor(m, l))));
    Span::any_of((0..settings.link.used_subcarriers()).map(at)).scaled(tables.synthesis_exponent)
}

/// Gives the H that the walk ends with.
fn add_walk(inventory: &mut Inventory, lone: Span) -> Span {
    let (settings, tables) = (inventory.settings, inventory.tables);
    inventory.add_constants(Signal::WalkGain, |tables| {
        tables.walk_gains.iter().flat_map(|gain| [gain.re, gain.im]).collect()
    });
    inventory.add_tie(Tie::StrongerStart, None);
    let alone = Obstacle::out_of_reach("there is only one walk");
    inventory.add_tie(Tie::BestWalk, (settings.walks() == 1).then_some(alone));

    let response = response(inventory, &vec![inventory.port(Signal::WalkTap); settings.taps()]);
    // A downward walk takes the conjugate of Z, and gives that of its response.
    let is_mirrored = tables.span_taps.is_some() && settings.walks() > 1;
    let (lone, result) =
        if is_mirrored { (lone.either_sign(), response.either_sign()) } else { (lone, response) };
    let prediction = inventory.quantize(Signal::WalkPrediction, response);
    with_diagonal(inventory, Signal::WalkPrediction, prediction);

    let turned = Span::any_of(tables.phasors.iter().flat_map(|&point| lone.times_complex(point)));
    let mut miss = turned.plus(prediction.negated());
    if matches!(tables.constellation.modulation, Modulation::GrayQpsk | Modulation::NaturalQpsk) {
        // The two are within 45 degrees. So two parts of opposite sign are small: their sum is at most one peak.
        miss = miss.within(lone.or(prediction).peak_f64());
    }
    let error = inventory.quantize(Signal::WalkError, miss);

    let step = Span::any_of(tables.walk_gains.iter().flat_map(|&gain| error.times_complex(gain)));
    inventory.quantize(Signal::WalkTap, inventory.port(Signal::WalkTap).plus(step));
    inventory.quantize(Signal::Channel, result)
}
