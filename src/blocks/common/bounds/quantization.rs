//! One quantisation of a block, and whether a wrong format can change what comes of it.

use std::ops::RangeInclusive;

use crate::number::Interval;
use crate::number::{Change, Format, Overflow, Signal, Wide, Word};

/// A proof may try this many values.
const MOST_VALUES: i128 = 1 << 23;

pub(crate) struct Quantization {
    pub signal: Signal,
    pub values: Interval,
    /// The values are the words of an input port, so the block does not quantise them at all.
    pub is_input: bool,
    product: Option<Product>,
    reader: Option<Reader>,
}

/// The values are just these words times this constant, plus an offset. That leaves wide gaps between them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Product {
    pub words: Interval,
    pub gain: Word,
    pub offsets: Interval,
}

impl Product {
    /// Unless they are too many.
    fn values(self) -> Option<impl Iterator<Item = Wide>> {
        let is_few = self.words.count().saturating_mul(self.offsets.count()) <= MOST_VALUES;
        let products = self.words.values().map(move |word| Word::from_num(word).wide_mul(self.gain));
        is_few.then(|| {
            products.flat_map(move |product| self.offsets.values().map(move |offset| product + offset))
        })
    }
}

/// The only user of a quantisation's word, where that is a function of this word alone.
struct Reader {
    name: &'static str,
    read: Box<dyn Fn(Word) -> Word>,
}

/// What a wrong format does at a quantisation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effect {
    None,
    /// It changes words, but the reader of this name takes the wrong ones for the right ones.
    HiddenBy(&'static str),
    Possible,
}

impl Quantization {
    pub fn new(signal: Signal, values: Interval) -> Self {
        Self { signal, values, is_input: false, product: None, reader: None }
    }

    pub fn input(signal: Signal, words: Interval) -> Self {
        Self { is_input: true, ..Self::new(signal, words) }
    }

    pub fn product(signal: Signal, words: Interval, gain: Word) -> Self {
        let product = Product { words, gain, offsets: Interval::ZERO };
        Self::new(signal, words.times(Interval::constant(gain))).made_of(product)
    }

    pub fn made_of(self, product: Product) -> Self {
        Self { product: Some(product), ..self }
    }

    pub fn read_by(self, name: &'static str, read: impl Fn(Word) -> Word + 'static) -> Self {
        Self { reader: Some(Reader { name, read: Box::new(read) }), ..self }
    }

    pub fn effect(&self, format: Format, change: Change) -> Effect {
        if self.is_input && matches!(change, Change::Rounding(_) | Change::Overflow(_)) {
            return Effect::None;
        }
        let right = if self.is_input { Format { overflow: Overflow::Saturate, ..format } } else { format };
        let wrong = change.apply(format);
        let words = |value: Wide| (right.quantize(value, 0).0, wrong.quantize(value, 0).0);
        let is_same = |value: Wide| words(value).0 == words(value).1;

        let lattice = Lattice::new(self.values, format);
        if lattice.landmarks(format).all(is_same) {
            return Effect::None;
        }
        if self.every_value(&lattice).is_some_and(|mut values| values.all(is_same)) {
            return Effect::None;
        }
        let Some(Reader { name, read }) = &self.reader else { return Effect::Possible };
        let reads_the_same = |value: Wide| {
            let (right, wrong) = words(value);
            right == wrong || read(right) == read(wrong)
        };
        let is_hidden = self.every_value(&lattice).is_some_and(|mut values| values.all(reads_the_same));
        if is_hidden { Effect::HiddenBy(name) } else { Effect::Possible }
    }

    /// One of each kind of value that quantises differently, unless they are too many.
    fn every_value<'a>(&self, lattice: &'a Lattice) -> Option<Box<dyn Iterator<Item = Wide> + 'a>> {
        if let Some(values) = self.product.and_then(Product::values) {
            let interval = self.values.low..=self.values.high;
            return Some(Box::new(values.filter(move |value| interval.contains(value))));
        }
        let (first, last) = lattice.indices.clone().into_inner();
        (last - first < MOST_VALUES).then(|| Box::new(lattice.values(first..=last)) as _)
    }
}

/// An interval's values, thinned to those that quantisations near some format can tell apart.
///
/// Rounding sees no more than quarters of the LSB. Beyond the format's range a quantisation is
/// constant or periodic, so one whole period on each side stands for the rest.
struct Lattice {
    ends: [Wide; 2],
    /// A value is its index times 2^`spare_bits` of a [`Wide`].
    spare_bits: i32,
    indices: RangeInclusive<i128>,
}

impl Lattice {
    fn new(interval: Interval, format: Format) -> Self {
        let frac_bits = interval.frac_bits.min(format.frac_bits() + 2);
        let spare_bits = (Wide::FRAC_NBITS as i32 - frac_bits).min(126);
        let furthest = 1 << (format.int_bits + 1 + frac_bits).max(1);
        let first = -(-interval.low.to_bits() >> spare_bits);
        let last = interval.high.to_bits() >> spare_bits;
        Self {
            ends: [interval.low, interval.high],
            spare_bits,
            indices: first.max(-furthest)..=last.min(furthest),
        }
    }

    fn values(&self, indices: RangeInclusive<i128>) -> impl Iterator<Item = Wide> {
        let own = *indices.start().max(self.indices.start())..=*indices.end().min(self.indices.end());
        own.map(|index| Wide::from_bits(index << self.spare_bits)).chain(self.ends)
    }

    /// The values near each place where a quantisation changes its behaviour. Between those it repeats
    /// itself, so two quantisations that agree here agree everywhere.
    fn landmarks(&self, format: Format) -> impl Iterator<Item = Wide> {
        const REACH: i128 = 64;
        let limit = Wide::from_num(libm::exp2((format.int_bits - 1).into()));
        let places = [self.ends[0], -limit, -limit / 2, Wide::ZERO, limit / 2, limit, self.ends[1]];
        places.into_iter().flat_map(|place| {
            let index = place.to_bits() >> self.spare_bits;
            self.values(index - REACH..=index + REACH)
        })
    }
}
