//! Random words of the kinds that reach an arithmetic's corners: short, sparse, repeated and extreme.

use num_complex::Complex64;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::number::unit_root;

/// The integers that a field may take.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub least: i64,
    pub most: i64,
}

impl Limits {
    pub fn clamp(self, value: i64) -> i64 {
        value.clamp(self.least, self.most)
    }

    /// Without a sign.
    pub fn bits(self) -> u32 {
        (self.most + 1).ilog2()
    }
}

pub(crate) struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count as u64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).expect("there is a choice")
    }

    pub fn fraction(&mut self) -> f64 {
        self.0.random()
    }

    /// From 0 to `bits`.
    pub fn bit_count(&mut self, bits: u32) -> u32 {
        self.0.random_range(0..=bits)
    }

    pub fn uniform(&mut self, limits: Limits) -> i64 {
        self.0.random_range(limits.least..=limits.most)
    }

    /// At most 2^`bits` in magnitude, with the low `zeros` bits clear.
    pub fn short(&mut self, limits: Limits, bits: u32, zeros: u32) -> i64 {
        let reach = 1 << (bits - zeros);
        let value = self.0.random_range(-reach..=reach) << zeros;
        limits.clamp(if limits.least == 0 { i64::abs(value) } else { value })
    }

    /// Of any size, and half the time with few bits set, which makes rounding ties common.
    fn of_any_size(&mut self, limits: Limits) -> i64 {
        let bits = self.bit_count(limits.bits());
        let zeros = if self.one_in(2) { 0 } else { self.bit_count(bits) };
        self.short(limits, bits, zeros)
    }

    /// An end of the range, a power of two or its neighbour, or a word of any size.
    pub fn special(&mut self, limits: Limits) -> i64 {
        let sign = if limits.least < 0 { self.pick(&[-1, 1]) } else { 1 };
        let power = sign << self.bit_count(limits.bits());
        limits.clamp(match self.below(10) {
            0 => 0,
            1 => limits.least,
            2 => limits.most,
            3 | 4 => power,
            5 => power + self.pick(&[-1, 1]),
            6 => self.uniform(limits),
            _ => self.of_any_size(limits),
        })
    }

    /// Values that all have one character.
    pub fn texture(&mut self, limits: Limits, count: usize) -> Vec<i64> {
        let bits = if self.one_in(2) { limits.bits() } else { self.bit_count(limits.bits()) };
        let zeros = if self.one_in(2) { 0 } else { self.bit_count(bits) };
        let palette: Vec<_> = (0..=self.below(4)).map(|_| self.special(limits)).collect();
        let rarity = 2 << self.below(5);
        let kind = self.below(9);
        let draw = |_| match kind {
            0..=2 => self.short(limits, bits, zeros),
            3 => self.of_any_size(limits),
            4 => self.special(limits),
            5 => self.pick(&palette),
            6 => limits.clamp(self.pick(&palette) * self.pick(&[-1, 1])),
            7 => self.pick(&[limits.least, limits.most, limits.least, limits.most, 0]),
            _ if self.one_in(rarity) => self.short(limits, bits, zeros),
            _ => 0,
        };
        (0..count).map(draw).collect()
    }

    /// `count` complex words, of which a DFT makes something extreme in its first `bins` bins.
    pub fn wave(&mut self, limits: Limits, count: usize, bins: usize) -> Vec<[i64; 2]> {
        let period = match self.below(8) {
            0 | 1 => 1,
            2 => count >> self.bit_count(count.ilog2()),
            3 => count,
            _ => return self.tones(limits, count, bins),
        };
        let values = if period == 1 {
            vec![self.special(limits), self.special(limits)]
        } else {
            self.texture(limits, 2 * period)
        };
        values.as_chunks().0.iter().copied().cycle().take(count).collect()
    }

    fn tones(&mut self, limits: Limits, count: usize, bins: usize) -> Vec<[i64; 2]> {
        let first = self.below(bins);
        let tones: Vec<(usize, Complex64)> = match self.below(3) {
            0 => vec![(first, self.phase())],
            // All in phase at one place.
            1 => {
                let (phase, place) = (self.phase(), self.below(count));
                (0..bins.min(64)).map(|bin| (bin, phase * unit_root(bin * place, count))).collect()
            }
            _ => (0..bins.min(8)).map(|k| ((first + k) % bins, self.phase() * self.fraction())).collect(),
        };
        let at =
            |time: usize| tones.iter().map(|&(bin, gain)| gain * unit_root(bin * time, count).conj()).sum();
        let samples: Vec<Complex64> = (0..count).map(at).collect();

        let peak = samples.iter().map(|sample| sample.norm()).fold(f64::MIN_POSITIVE, f64::max);
        // Clipping makes a square wave, which is the most that words of a range can put into a bin.
        let drive = self.pick(&[1.0, 1.0, 2.0, 1e9, 1e9]) / peak;
        let full_scale = (limits.most + 1) as f64;
        let amplitude = full_scale * if self.one_in(2) { 1.0 } else { libm::exp2(-4.0 * self.fraction()) };
        let word = |part: f64| limits.clamp(((part * drive).clamp(-1.0, 1.0) * amplitude).round() as i64);
        samples.iter().map(|sample| [word(sample.re), word(sample.im)]).collect()
    }

    fn phase(&mut self) -> Complex64 {
        let steps = self.pick(&[4, 8, 1024]);
        unit_root(self.below(steps), steps)
    }
}
