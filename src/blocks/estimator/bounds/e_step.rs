//! What the E-step's quantisations can be given, and how large an expected symbol can be.

use crate::air::Modulation;
use crate::blocks::common::bounds::{Inventory, Obstacle, Product, Quantization};
use crate::blocks::demapper::bounds::log_ratio;
use crate::blocks::estimator::tables::{Table, Tables};
use crate::number::{Interval, Quantizer, Signal, Tie, Word};

/// A bound on |re| + |im| of a complex word, and the fraction bits of its parts.
#[derive(Debug, Clone, Copy)]
pub(super) struct L1Bound {
    pub radius: Word,
    pub frac_bits: i32,
}

impl L1Bound {
    /// A part of the product with a word whose parts are in `interval`.
    pub fn times(self, interval: Interval) -> Interval {
        let radius = Interval { frac_bits: self.frac_bits, ..Interval::constant(self.radius) };
        interval.times(radius).either_sign()
    }
}

/// Gives the expected symbol. `priors` is zero in a schedule without feedback.
pub(super) fn add(inventory: &mut Inventory, tables: &Tables, weight: Interval, priors: Interval) -> L1Bound {
    let ratio = log_ratio(inventory, &tables.points, weight);
    let constellation = tables.points.constellation;
    match constellation.modulation {
        Modulation::Bpsk | Modulation::GrayQpsk => add_soft_bits(inventory, tables, ratio.plus(priors)),
        Modulation::Qam => {
            let bits = add_soft_bits(
                inventory,
                tables,
                ratio.plus(priors.either_sign().summed(constellation.bits / 2)),
            );
            add_levels(inventory, bits.radius)
        }
        Modulation::NaturalQpsk | Modulation::Psk8 => {
            let gap = ratio.plus(priors.either_sign().summed(constellation.bits));
            add_softmax(inventory, tables, Interval { high: Interval::ZERO.high, ..gap })
        }
    }
}

fn add_soft_bits(inventory: &mut Inventory, tables: &Tables, llrs: Interval) -> L1Bound {
    let tanh = &tables.tanh;
    let read = reader(tanh);
    let soft_bit = move |posterior: Word| if posterior < 0 { -read(posterior) } else { read(posterior) };
    let posteriors =
        inventory.add(Quantization::new(Signal::Posterior, llrs).read_by("the tanh table", soft_bit));
    let magnitudes = add_table(inventory, tables, |tables| &tables.tanh, posteriors);
    add_table_tie(inventory, &[(tanh, posteriors)]);

    // Gray QPSK halves the sum and the difference of two soft bits.
    let halvings = tables.points.constellation.bits as i32 - 1;
    L1Bound { radius: Word::from_num(magnitudes.peak()), frac_bits: magnitudes.frac_bits + halvings }
}

/// QAM's products of a soft bit and a magnitude, and its mean squares.
fn add_levels(inventory: &mut Inventory, largest_bit: Word) -> L1Bound {
    let (soft, one) = (inventory.port(Signal::Soft).either_sign(), Interval::constant(Word::ONE));
    let bit = Interval::constant(largest_bit).either_sign().with_frac_bits(soft.frac_bits);
    let level = inventory.quantize(Signal::Soft, bit.times(one.plus(soft).scaled(-1)));
    // The first mean square is 1/4.
    let earlier_power = soft.or(one.scaled(-2));
    inventory.quantize(Signal::Soft, one.plus(level.summed(2)).plus(earlier_power).scaled(-2));
    L1Bound { radius: Word::from_num(level.peak()) * 2, frac_bits: level.frac_bits }
}

fn add_softmax(inventory: &mut Inventory, tables: &Tables, gaps: Interval) -> L1Bound {
    let step = Quantization::new(Signal::Posterior, gaps).read_by("the exp table", reader(&tables.exp));
    let posteriors = inventory.add(step);
    let shares = add_table(inventory, tables, |tables| &tables.exp, posteriors);
    let totals = shares.summed(tables.points.constellation.order);
    let normalisers = add_table(inventory, tables, |tables| &tables.reciprocal, totals);
    add_table_tie(inventory, &[(&tables.exp, posteriors), (&tables.reciprocal, totals)]);

    let probabilities = inventory.quantize(Signal::Soft, shares.times(normalisers));
    let weighed = |part: fn(Word, Word) -> Word| {
        let mut weights: Vec<_> = tables.points.values.iter().map(|point| part(point.re, point.im)).collect();
        weights.sort_unstable_by(|a, b| b.cmp(a));
        greatest_mean(inventory, tables, &weights, probabilities)
    };
    let greatest_part = weighed(|re, _| re);
    let greatest_sum = weighed(|re, im| re + im);

    let terms = tables.points.values.iter().map(|point| probabilities.times(Interval::constant(point.re)));
    let mean = terms.fold(Interval::ZERO, Interval::plus).within(greatest_part);
    let mut step = Quantization::new(Signal::Soft, mean);
    if tables.points.constellation.modulation.has_diagonals() {
        // The points on an axis add whole LSBs, so the four diagonal ones alone decide the rounding.
        let weights = [Word::ONE, Word::ONE, -Word::ONE, -Word::ONE];
        let offsets = probabilities.plus(probabilities.negated());
        let words = offsets.summed(2).within(greatest_mean(inventory, tables, &weights, probabilities));
        step = step.made_of(Product { words, gain: tables.points.values[1].re, offsets });
    }
    let parts = inventory.add(step);

    let soft = inventory.settings.formats[Signal::Soft];
    let rounding = if mean.frac_bits > soft.frac_bits() { 2.0 * soft.step() } else { 0.0 };
    let radius = parts.summed(2).within(greatest_sum + rounding).peak();
    L1Bound { radius: Word::from_num(radius), frac_bits: parts.frac_bits }
}

/// A bound on the sum of each point's probability times its weight. `weights` falls.
fn greatest_mean(inventory: &Inventory, tables: &Tables, weights: &[Word], probabilities: Interval) -> f64 {
    let Tables { exp, reciprocal, .. } = tables;
    let falls = |table: &Table| table.entries.is_sorted_by(|a, b| a >= b && *b >= 0);
    if !falls(exp) || !falls(reciprocal) {
        return weights.iter().map(|weight| weight.abs().to_num::<f64>() * probabilities.peak_f64()).sum();
    }
    // Points of no positive weight only take from the others.
    let positive: Vec<f64> = weights.iter().filter(|&&weight| weight > 0).map(|w| w.to_num()).collect();
    let mut shares = exp.entries.clone();
    shares.dedup();
    let soft = inventory.settings.formats[Signal::Soft];
    let normaliser = reader(reciprocal);

    // With a long table, each share is known only to lie in one of this many classes.
    let classes = if positive.len() > 2 { 64 } else { 512 };
    let classes: Vec<_> = shares.chunks(shares.len().div_ceil(classes)).collect();
    let mut greatest: f64 = 0.0;
    for mut choice in 0..classes.len().pow(positive.len() as u32) {
        let mut chosen = [&shares[..]; 3];
        for class in &mut chosen[..positive.len()] {
            *class = classes[choice % classes.len()];
            choice /= classes.len();
        }
        let chosen = &chosen[..positive.len()];
        let least_total: Word = chosen.iter().map(|class| class[class.len() - 1]).sum();
        let normaliser = normaliser(least_total);
        let probability = |class: &[Word]| soft.quantize(class[0].wide_mul(normaliser), 0).0.to_num::<f64>();
        let mean = chosen.iter().zip(&positive).map(|(class, weight)| probability(class) * weight).sum();
        greatest = greatest.max(mean);
    }
    greatest
}

/// Adds the constants that `pick` takes from the estimator's tables.
pub(super) fn add_constants(
    inventory: &mut Inventory,
    signal: Signal,
    pick: impl Fn(&Tables) -> Vec<Word> + 'static,
) {
    inventory
        .add_constants(signal, move |settings, quantizer| pick(&Tables::quantized_by(settings, quantizer)));
}

fn reader(table: &Table) -> impl Fn(Word) -> Word + use<> {
    let table = table.clone();
    let quantizer = std::cell::RefCell::new(Quantizer::new(Default::default()));
    move |x| table.at(x, &mut quantizer.borrow_mut())
}

/// Adds the entries that these addresses reach as constants, and gives their interval.
fn add_table(
    inventory: &mut Inventory,
    tables: &Tables,
    table: fn(&Tables) -> &Table,
    addresses: Interval,
) -> Interval {
    let count = reached_entries(table(tables), addresses);
    let entries = move |tables: &Tables| -> Vec<Word> {
        let entries = &table(tables).entries;
        (0..count).map(|index| entries[index.min(entries.len() - 1)]).collect()
    };
    let interval = Interval::any_of(entries(tables).into_iter().map(Interval::constant));
    add_constants(inventory, Signal::Soft, entries);
    interval
}

fn add_table_tie(inventory: &mut Inventory, lookups: &[(&Table, Interval)]) {
    let mut finer =
        lookups.iter().filter(|(table, addresses)| addresses.frac_bits > table.frac_bits).peekable();
    let varies = |(table, addresses): &(&Table, Interval)| {
        let reached = &table.entries[..reached_entries(table, *addresses).min(table.entries.len())];
        reached.iter().any(|&entry| entry != reached[0])
    };
    let obstacle = match finer.peek() {
        None => Some(Obstacle::no_bits_dropped("each address has an entry of its own")),
        Some(_) => {
            (!finer.any(varies)).then(|| Obstacle::out_of_reach("the entries in reach are all the same"))
        }
    };
    inventory.add_tie(Tie::TableEntry, obstacle);
}

/// As if the table went on beyond its end.
fn reached_entries(table: &Table, addresses: Interval) -> usize {
    let furthest = (addresses.peak_f64() * libm::exp2(table.frac_bits.into()) + 0.5) as usize;
    furthest.min(Table::MAX_ENTRIES - 1) + 1
}
