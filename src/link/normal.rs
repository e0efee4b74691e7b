//! `rand_distr`'s normal numbers, faster.
//!
//! Its ziggurat settles 99% of its draws with one product and one comparison, but the call around those
//! costs more than they do. So that case is repeated here, and every other goes to the library.

use std::convert::Infallible;
use std::sync::LazyLock;

use fearless_simd::dispatch;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng, TryRng};
use rand_distr::StandardNormal;

const LAYERS: usize = 256;
/// This many words are drawn one by one, and then converted with SIMD.
const RUN: usize = 256;

struct Layers {
    /// Each layer's half-width. The library keeps them private, so they are recovered from a draw near the
    /// middle.
    /// Such a draw is always accepted, and equals the half-width times a power of two.
    widths: [f64; LAYERS],
    /// The words that fall well within the next layer's width, and are accepted at once: the first, and the
    /// count.
    first_easy_words: [u64; LAYERS],
    easy_words: [u64; LAYERS],
}

static EACH_LAYER: LazyLock<Layers> = LazyLock::new(|| {
    const MIDDLE: u64 = 1 << 63;
    let widths: [f64; LAYERS] = std::array::from_fn(|layer| {
        let word = MIDDLE | 1 << 12 | layer as u64;
        finish_draw(word, &mut Xoshiro256PlusPlus::seed_from_u64(0)) / position(word)
    });
    let reach = |layer: usize| {
        let share = widths.get(layer + 1).map_or(0.0, |next| next / widths[layer]);
        (share * (1.0 - 1e-9) * MIDDLE as f64) as u64
    };
    Layers {
        widths,
        first_easy_words: std::array::from_fn(|layer| MIDDLE - reach(layer)),
        easy_words: std::array::from_fn(|layer| 2 * reach(layer)),
    }
});

/// Adds `deviation` times a draw to each value.
pub(super) fn add_normals(rng: &mut Xoshiro256PlusPlus, deviation: f64, values: &mut [f64]) {
    let (mut words, mut widths) = ([0; RUN], [0.0; RUN]);
    for values in values.chunks_mut(RUN) {
        let mut drawn = 0;
        while let Some(place) = draw_easily(rng, &mut words[drawn..values.len()], &mut widths[drawn..]) {
            drawn += place;
            // A word of zero falls at -1.
            (words[drawn], widths[drawn]) = (0, -finish_draw(words[drawn], rng));
            drawn += 1;
        }
        dispatch!(crate::simd::level(), _ => add_draws(&words, &widths, deviation, values));
    }
}

/// Draws words, and finds their layers' widths. Stops at a word that the library must finish, and gives its place.
#[inline(never)]
fn draw_easily(rng: &mut Xoshiro256PlusPlus, words: &mut [u64], widths: &mut [f64]) -> Option<usize> {
    // A local copy stays in registers.
    let (layers, mut local) = (&*EACH_LAYER, rng.clone());
    let hard_draw = words.iter_mut().zip(widths).position(|(word, width)| {
        *word = local.next_u64();
        let layer = *word as usize % LAYERS;
        *width = layers.widths[layer];
        word.wrapping_sub(layers.first_easy_words[layer]) >= layers.easy_words[layer]
    });
    *rng = local;
    hard_draw
}

#[inline(always)]
fn add_draws(words: &[u64], widths: &[f64], deviation: f64, values: &mut [f64]) {
    for (value, (&word, width)) in values.iter_mut().zip(words.iter().zip(widths)) {
        *value += position(word) * width * deviation;
    }
}

/// Where in its layer a word falls, from -1 to 1.
#[inline(always)]
fn position(word: u64) -> f64 {
    f64::from_bits(2f64.to_bits() | word >> 12) - 3.0
}

fn finish_draw(first_word: u64, rest: &mut Xoshiro256PlusPlus) -> f64 {
    Replay { first: Some(first_word), rest }.sample(StandardNormal)
}

/// A generator with one word put back.
struct Replay<'a> {
    first: Option<u64>,
    rest: &'a mut Xoshiro256PlusPlus,
}

impl TryRng for Replay<'_> {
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
        add_normals(&mut ours, 1.0, &mut normals);
        assert!(normals.iter().all(|&normal| normal == theirs.sample::<f64, _>(StandardNormal)));
        assert_eq!(ours, theirs);
        assert!(normals.iter().any(|normal| normal.abs() > EACH_LAYER.widths[1]), "the tail was never drawn");
    }
}
