//! The E-step's tables, on lanes. Short ones stay in registers and are read by byte shuffles.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, splat};
use crate::number::Format;
use crate::receiver::bittrue::tables::Table;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// Entries are bytes, and fill one vector at most.
    OneShuffle,
    /// Entries are two bytes, and fill two vectors at most.
    TwoShuffles,
    LaneByLane,
}

pub(super) struct Lookup<S: Simd> {
    simd: S,
    method: Method,
    /// How many bits finer than the table's step its input is.
    shift: u32,
    last: Lanes<S>,
    /// The entries' low and high bytes, each over two vectors.
    planes: [[Lanes<S>; 2]; 2],
    entries: Vec<i32>,
}

impl<S: Simd> Lookup<S> {
    pub fn new(simd: S, table: &Table, input: Format, output: Format) -> Self {
        let entries: Vec<i32> = table.entries.iter().map(|&entry| output.raw(entry)).collect();
        let bytes = 4 * <Lanes<S>>::LEN;
        let fits = |vectors, most| {
            entries.len() <= vectors * bytes && entries.iter().all(|entry| (0..=most).contains(entry))
        };
        let method = match (fits(1, 0xff), fits(2, 0xffff)) {
            // The shuffles take a lane's first byte for its lowest.
            _ if cfg!(target_endian = "big") => Method::LaneByLane,
            (true, _) => Method::OneShuffle,
            (_, true) => Method::TwoShuffles,
            _ => Method::LaneByLane,
        };
        let plane = |shift: u32, first: usize| {
            let byte = |index: usize| entries.get(first + index).map_or(0, |entry| (entry >> shift) as u8);
            Lanes::<S>::from_fn(simd, |lane| i32::from_le_bytes(std::array::from_fn(|k| byte(4 * lane + k))))
        };
        Self {
            simd,
            method,
            shift: (input.frac_bits() - table.frac_bits).max(0) as u32,
            last: splat(simd, entries.len() as i32 - 1),
            planes: [0, 8].map(|shift| [plane(shift, 0), plane(shift, bytes)]),
            entries,
        }
    }

    /// The entry nearest to |x|.
    #[inline(always)]
    pub fn at(&self, x: Lanes<S>) -> Lanes<S> {
        let mut index = x.abs();
        if self.shift > 0 {
            index = ((index >> (self.shift - 1)) + 1) >> 1u32;
        }
        index = index.min(self.last);
        let [low, high] = &self.planes;
        match self.method {
            Method::OneShuffle => low[0].swizzle_dyn(index.to_bytes()) & 0xff,
            Method::TwoShuffles => {
                let low = low[0].concat_swizzle_dyn(low[1], index.to_bytes());
                let high = high[0].concat_swizzle_dyn(high[1], index.to_bytes());
                (low & 0xff) | (high & 0xff) << 8u32
            }
            Method::LaneByLane => {
                let mut values = splat(self.simd, 0);
                for lane in 0..<Lanes<S>>::LEN {
                    values[lane] = self.entries[index[lane] as usize];
                }
                values
            }
        }
    }
}
