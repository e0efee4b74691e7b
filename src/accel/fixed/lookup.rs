//! The E-step's tables, on lanes. Short ones stay in registers and are read by byte shuffles.

use fearless_simd::prelude::*;

use super::lanes::{Int, Ints, Lanes};
use crate::blocks::estimator::tables;
use crate::number::{Format, Rounding};

/// A power of two, so that a mask stands in for the check of bounds.
const ROOM: usize = tables::Table::MAX_ENTRIES.next_power_of_two();

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// Entries are bytes, and fill one vector at most.
    OneShuffle,
    /// Entries are bytes, and fill two vectors at most.
    WideShuffle,
    /// Entries are two bytes, and fill two vectors at most.
    TwoShuffles,
    LaneByLane,
}

pub(super) struct Table<S: Simd> {
    simd: S,
    method: Method,
    /// How many bits finer than the table's step its input is.
    shift: u32,
    last: i32,
    /// The entries' low and high bytes, each over two vectors.
    planes: [[S::u8s; 2]; 2],
    entries: Box<[i32; ROOM]>,
    fits_signed_bytes: bool,
}

/// A table in registers, for the length of one kernel.
pub(super) struct Lookup<'a, S: Simd> {
    simd: S,
    method: Method,
    shift: u32,
    last: i32,
    planes: [[S::u8s; 2]; 2],
    entries: &'a [i32; ROOM],
    is_odd: bool,
}

impl<S: Simd> Table<S> {
    pub fn new(simd: S, table: &tables::Table, input: Format, output: Format) -> Self {
        let entries: Vec<i32> = table.entries.iter().map(|&entry| output.raw(entry)).collect();
        let bytes = S::u8s::LEN;
        let fits = |vectors, most| {
            entries.len() <= vectors * bytes && entries.iter().all(|entry| (0..=most).contains(entry))
        };
        let method = match (fits(1, 0xff), fits(2, 0xff), fits(2, 0xffff)) {
            // The shuffles take a lane's first byte for its lowest.
            _ if cfg!(target_endian = "big") => Method::LaneByLane,
            (true, _, _) => Method::OneShuffle,
            (_, true, _) => Method::WideShuffle,
            (_, _, true) => Method::TwoShuffles,
            _ => Method::LaneByLane,
        };
        let plane = |shift: u32, first: usize| {
            S::u8s::from_fn(simd, |index| {
                entries.get(first + index).map_or(0, |entry| (entry >> shift) as u8)
            })
        };
        Self {
            simd,
            method,
            shift: (input.frac_bits() - table.frac_bits).max(0) as u32,
            last: entries.len() as i32 - 1,
            planes: [0, 8].map(|shift| [plane(shift, 0), plane(shift, bytes)]),
            fits_signed_bytes: entries.iter().all(|&entry| i8::try_from(entry).is_ok()),
            entries: Box::new(std::array::from_fn(|index| entries.get(index).copied().unwrap_or(0))),
        }
    }

    /// Whether one shuffle reads it, at the input's own step, and gives a signed byte.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.method == Method::OneShuffle && self.shift == 0 && self.fits_signed_bytes
    }

    /// `is_plain` is as a `specialised!` kernel knows it.
    #[inline(always)]
    pub fn lookup(&self, is_plain: bool) -> Lookup<'_, S> {
        let (method, shift) = if is_plain { (Method::OneShuffle, 0) } else { (self.method, self.shift) };
        let Self { simd, last, planes, .. } = *self;
        Lookup { simd, method, shift, last, planes, entries: &self.entries, is_odd: false }
    }
}

impl<S: Simd> Lookup<'_, S> {
    /// Makes it give each entry with its input's sign. Entry 0 must be zero.
    #[inline(always)]
    pub fn odd(self) -> Self {
        Self { is_odd: true, ..self }
    }

    /// The entry nearest to |x|.
    #[inline(always)]
    pub fn at<V: Ints<S, ByteVector = S::u8s>>(&self, x: V) -> V {
        if self.is_odd {
            let sign = x.sign();
            (self.read(x, -1) ^ sign) - sign
        } else {
            self.read(x, 0xff)
        }
    }

    /// `low_byte` masks what a shuffle gives a lane's other bytes, which is entry 0.
    #[inline(always)]
    fn read<V: Ints<S, ByteVector = S::u8s>>(&self, x: V, low_byte: i32) -> V {
        let simd = self.simd;
        let mut index = x.abs();
        if self.shift > 0 {
            index = ((index >> (self.shift - 1).min(V::WIDTH - 1)) + V::all(simd, 1)) >> 1u32;
        }
        index = index.min(V::all(simd, self.last));
        let [low, high] = &self.planes;
        let low_byte = V::all(simd, low_byte);
        match self.method {
            Method::OneShuffle => V::from_bytes(low[0].swizzle_dyn(index.to_bytes())) & low_byte,
            Method::WideShuffle => {
                V::from_bytes(low[0].concat_swizzle_dyn(low[1], index.to_bytes())) & low_byte
            }
            Method::TwoShuffles => {
                let low = V::from_bytes(low[0].concat_swizzle_dyn(low[1], index.to_bytes()));
                let high = V::from_bytes(high[0].concat_swizzle_dyn(high[1], index.to_bytes()));
                (low & low_byte) | (high & low_byte) << (8 % V::WIDTH)
            }
            Method::LaneByLane => {
                for place in index.as_mut_slice() {
                    *place = Int::of(self.entries[Into::<i32>::into(*place) as usize % ROOM]);
                }
                index
            }
        }
    }
}

/// The table of 1/x, which is too long for shuffles. A division gives its entries sooner than a lane at a time.
#[derive(Clone, Copy)]
pub(super) struct Reciprocal {
    shift: u32,
    last: i32,
    numerator: f32,
    bias: f32,
    most: f32,
}

impl Reciprocal {
    /// `None` unless the division gives every entry. `format` is that of x and of the entries.
    pub fn new(table: &tables::Table, format: Format) -> Option<Self> {
        let reciprocal = Self {
            shift: (format.frac_bits() - table.frac_bits) as u32,
            last: table.entries.len() as i32 - 1,
            numerator: 2f32.powi(format.frac_bits() + table.frac_bits),
            bias: if format.rounding == Rounding::Floor { 0.0 } else { 0.5 },
            most: format.raw(table.entries[0]) as f32,
        };
        let Self { shift, numerator, bias, most, .. } = reciprocal;
        let quotient = |index: usize| (numerator / index as f32 + bias).min(most) as i32;
        let is_right =
            table.entries.iter().enumerate().all(|(index, &entry)| quotient(index) == format.raw(entry));
        (is_right && shift < i16::BITS).then_some(reciprocal)
    }

    /// The entry nearest to `x`, which is short and not negative.
    #[inline(always)]
    pub fn at<S: Simd>(&self, x: Lanes<S>) -> Lanes<S> {
        let index = ((x + (1 << self.shift >> 1)) >> self.shift).min(self.last);
        let quotient = S::f32s::splat(x.token(), self.numerator) / index.to_float::<S::f32s>();
        (quotient + self.bias).min(self.most).to_int()
    }
}
