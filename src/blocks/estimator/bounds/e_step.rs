//! What the E-step's quantisations can be given, and how large an expected symbol can be.

use super::decoder::log_ratio;
use super::inventory::{Inventory, Obstacle};
use super::site::{Product, Site};
use super::span::Span;
use crate::air::Modulation;
use crate::blocks::estimator::tables::{Table, Tables};
use crate::number::{Quantizer, Signal, Tie, Word};

/// A bound on |re| + |im| of a complex word, and the fraction bits of its parts.
#[derive(Debug, Clone, Copy)]
pub(super) struct Diamond {
    pub radius: Word,
    pub frac_bits: i32,
}

impl Diamond {
    /// A part of the product with a word whose parts are in `span`.
    pub fn times(self, span: Span) -> Span {
        let radius = Span { frac_bits: self.frac_bits, ..Span::constant(self.radius) };
        span.times(radius).either_sign()
    }
}

/// Gives the expected symbol. `priors` is zero in a schedule without feedback.
pub(super) fn add(inventory: &mut Inventory, weight: Span, priors: Span) -> Diamond {
    let ratio = log_ratio(inventory, weight);
    let constellation = inventory.tables.constellation;
    match constellation.modulation {
        Modulation::Bpsk | Modulation::GrayQpsk => add_soft_bits(inventory, ratio.plus(priors)),
        Modulation::NaturalQpsk | Modulation::Psk8 => {
            let gap = ratio.plus(priors.either_sign().summed(constellation.bits));
            add_softmax(inventory, Span { high: Span::ZERO.high, ..gap })
        }
    }
}

fn add_soft_bits(inventory: &mut Inventory, llrs: Span) -> Diamond {
    let tanh = &inventory.tables.tanh;
    let read = reader(tanh);
    let soft_bit = move |posterior: Word| if posterior < 0 { -read(posterior) } else { read(posterior) };
    let posteriors = inventory.add(Site::new(Signal::Posterior, llrs).read_by("the tanh table", soft_bit));
    let magnitudes = add_table(inventory, |tables| &tables.tanh, posteriors);
    add_table_tie(inventory, &[(tanh, posteriors)]);

    // Gray QPSK halves the sum and the difference of two soft bits.
    let halvings = inventory.tables.constellation.bits as i32 - 1;
    Diamond { radius: Word::from_num(magnitudes.peak()), frac_bits: magnitudes.frac_bits + halvings }
}

fn add_softmax(inventory: &mut Inventory, gaps: Span) -> Diamond {
    let tables = inventory.tables;
    let site = Site::new(Signal::Posterior, gaps).read_by("the exp table", reader(&tables.exp));
    let posteriors = inventory.add(site);
    let shares = add_table(inventory, |tables| &tables.exp, posteriors);
    let totals = shares.summed(tables.constellation.order);
    let normalisers = add_table(inventory, |tables| &tables.reciprocal, totals);
    add_table_tie(inventory, &[(&tables.exp, posteriors), (&tables.reciprocal, totals)]);

    let probabilities = inventory.quantize(Signal::Soft, shares.times(normalisers));
    let weighed = |part: fn(Word, Word) -> Word| {
        let mut weights: Vec<_> = tables.points.iter().map(|point| part(point.re, point.im)).collect();
        weights.sort_unstable_by(|a, b| b.cmp(a));
        greatest_mean(inventory, &weights, probabilities)
    };
    let greatest_part = weighed(|re, _| re);
    let greatest_sum = weighed(|re, im| re + im);

    let terms = tables.points.iter().map(|point| probabilities.times(Span::constant(point.re)));
    let mean = terms.fold(Span::ZERO, Span::plus).within(greatest_part);
    let mut site = Site::new(Signal::Soft, mean);
    if tables.constellation.modulation.has_diagonals() {
        // The points on an axis add whole LSBs, so the four diagonal ones alone decide the rounding.
        let weights = [Word::ONE, Word::ONE, -Word::ONE, -Word::ONE];
        let offsets = probabilities.plus(probabilities.negated());
        let words = offsets.summed(2).within(greatest_mean(inventory, &weights, probabilities));
        site = site.made_of(Product { words, gain: tables.points[1].re, offsets });
    }
    let parts = inventory.add(site);

    let soft = inventory.settings.formats[Signal::Soft];
    let rounding = if mean.frac_bits > soft.frac_bits() { 2.0 * soft.step() } else { 0.0 };
    let radius = parts.summed(2).within(greatest_sum + rounding).peak();
    Diamond { radius: Word::from_num(radius), frac_bits: parts.frac_bits }
}

/// A bound on the sum of each point's probability times its weight. `weights` falls.
fn greatest_mean(inventory: &Inventory, weights: &[Word], probabilities: Span) -> f64 {
    let Tables { exp, reciprocal, .. } = inventory.tables;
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

fn reader(table: &Table) -> impl Fn(Word) -> Word + use<> {
    let table = table.clone();
    let quantizer = std::cell::RefCell::new(Quantizer::new(Default::default()));
    move |x| table.at(x, &mut quantizer.borrow_mut())
}

/// Adds the entries that these addresses reach as constants, and gives their span.
fn add_table(inventory: &mut Inventory, table: fn(&Tables) -> &Table, addresses: Span) -> Span {
    let count = reached_entries(table(inventory.tables), addresses);
    let entries = move |tables: &Tables| -> Vec<Word> {
        let entries = &table(tables).entries;
        (0..count).map(|index| entries[index.min(entries.len() - 1)]).collect()
    };
    let span = Span::any_of(entries(inventory.tables).into_iter().map(Span::constant));
    inventory.add_constants(Signal::Soft, entries);
    span
}

fn add_table_tie(inventory: &mut Inventory, lookups: &[(&Table, Span)]) {
    let mut finer =
        lookups.iter().filter(|(table, addresses)| addresses.frac_bits > table.frac_bits).peekable();
    let varies = |(table, addresses): &(&Table, Span)| {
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
fn reached_entries(table: &Table, addresses: Span) -> usize {
    let furthest = (addresses.peak_f64() * libm::exp2(table.frac_bits.into()) + 0.5) as usize;
    furthest.min(Table::MAX_ENTRIES - 1) + 1
}
