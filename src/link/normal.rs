//! `rand_distr`'s normal numbers, faster.
//!
//! Its ziggurat settles 99% of its draws with one product and one comparison, but the call around those
//! costs more than they do. So that case is repeated here, and every other goes to the library.

use std::convert::Infallible;
use std::sync::LazyLock;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng, TryRng};
use rand_distr::StandardNormal;

const LAYERS: usize = 256;

/// Each layer's half width, and a zero. The library keeps them private, but a draw this near the middle
/// is always taken, and is the width times a power of two.
static WIDTHS: LazyLock<[f64; LAYERS + 1]> = LazyLock::new(|| {
    let near_the_middle = 1 << 63 | 1 << 12;
    let width = |layer: usize| {
        let word = near_the_middle | layer as u64;
        finish_draw(word, Xoshiro256PlusPlus::seed_from_u64(0)).0 / position(word)
    };
    std::array::from_fn(|layer| if layer < LAYERS { width(layer) } else { 0.0 })
});

pub(super) fn fill_with_normals(rng: &mut Xoshiro256PlusPlus, normals: &mut [f64]) {
    // A local copy stays in registers.
    let (widths, mut local) = (&*WIDTHS, rng.clone());
    for normal in normals {
        let word = local.next_u64();
        let layer = word as usize % LAYERS;
        *normal = position(word) * widths[layer];
        if normal.abs() >= widths[layer + 1] {
            (*normal, local) = finish_draw(word, local.clone());
        }
    }
    *rng = local;
}

/// Where in its layer a word falls, from -1 to 1.
#[inline(always)]
fn position(word: u64) -> f64 {
    f64::from_bits(2f64.to_bits() | word >> 12) - 3.0
}

#[cold]
#[inline(never)]
fn finish_draw(first_word: u64, rest: Xoshiro256PlusPlus) -> (f64, Xoshiro256PlusPlus) {
    let mut words = Replay { first: Some(first_word), rest };
    (words.sample(StandardNormal), words.rest)
}

/// A generator with one word put back.
struct Replay {
    first: Option<u64>,
    rest: Xoshiro256PlusPlus,
}

impl TryRng for Replay {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.first.take().unwrap_or_else(|| self.rest.next_u64()))
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.rest.try_next_u32()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.rest.try_fill_bytes(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_the_librarys_and_leave_the_generator_where_it_does() {
        let mut ours = Xoshiro256PlusPlus::seed_from_u64(5);
        let mut theirs = ours.clone();
        let mut normals = vec![0.0; 500_000];
        fill_with_normals(&mut ours, &mut normals);
        assert!(normals.iter().all(|&normal| normal == theirs.sample::<f64, _>(StandardNormal)));
        assert_eq!(ours, theirs);
        assert!(normals.iter().any(|normal| normal.abs() > WIDTHS[1]), "the tail was never drawn");
    }
}
