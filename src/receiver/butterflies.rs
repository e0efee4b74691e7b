//! The trellis as butterflies, grouped so that a group's branch metrics stay in registers.
//!
//! Butterfly j joins states 2j and 2j+1 to states j and j + states/2. The code is linear, so the
//! label of its first branch, which is its group, fixes the labels of the other three.

use fearless_simd::prelude::*;

use crate::air::Code;

/// A label is a branch's two coded bits, as a number.
pub(crate) trait Trellis {
    fn states(&self) -> usize;
    fn butterflies(&self, group: usize) -> &[u8];
    /// What the labels of these branches differ from the first one's by: even to low, odd to low,
    /// even to high, odd to high. The high state follows an input of one.
    fn flips(&self) -> [usize; 4];

    #[inline(always)]
    fn gammas<V: Copy>(&self, group: usize, by_label: &[V; 4]) -> [V; 4] {
        let [a, b, c, d] = self.flips();
        [
            by_label[(group ^ a) % 4],
            by_label[(group ^ b) % 4],
            by_label[(group ^ c) % 4],
            by_label[(group ^ d) % 4],
        ]
    }

    #[inline(always)]
    fn forward<S: Simd, V: SimdInt<S>>(&self, alpha: &[V], by_label: &[V; 4], next: &mut [V]) {
        let half = self.states() / 2;
        for group in 0..4 {
            let gamma = self.gammas(group, by_label);
            for &j in self.butterflies(group) {
                let j = usize::from(j);
                let (even, odd) = (alpha[2 * j], alpha[2 * j + 1]);
                next[j] = (even + gamma[0]).max(odd + gamma[1]);
                next[j + half] = (even + gamma[2]).max(odd + gamma[3]);
            }
        }
    }

    /// Steps back from `beta`, and gives the best whole path with each label and with each input.
    #[inline(always)]
    fn backward<S: Simd, V: SimdInt<S>>(
        &self,
        alpha: &[V],
        by_label: &[V; 4],
        beta: &[V],
        earlier: &mut [V],
        none: V,
    ) -> ([V; 4], [V; 2]) {
        let (half, mut best_by_label, mut best_by_input) = (self.states() / 2, [none; 4], [none; 2]);
        for group in 0..4 {
            let (gamma, mut best) = (self.gammas(group, by_label), [none; 4]);
            for &j in self.butterflies(group) {
                let j = usize::from(j);
                let (even, odd, low, high) = (alpha[2 * j], alpha[2 * j + 1], beta[j], beta[j + half]);
                let onward = [low + gamma[0], low + gamma[1], high + gamma[2], high + gamma[3]];
                earlier[2 * j] = onward[0].max(onward[2]);
                earlier[2 * j + 1] = onward[1].max(onward[3]);
                best = [
                    best[0].max(even + onward[0]),
                    best[1].max(odd + onward[1]),
                    best[2].max(even + onward[2]),
                    best[3].max(odd + onward[3]),
                ];
            }
            if !self.butterflies(group).is_empty() {
                for (branch, flip) in self.flips().into_iter().enumerate() {
                    best_by_label[(group ^ flip) % 4] = best_by_label[(group ^ flip) % 4].max(best[branch]);
                    best_by_input[branch / 2] = best_by_input[branch / 2].max(best[branch]);
                }
            }
        }
        (best_by_label, best_by_input)
    }
}

pub(crate) struct AnyTrellis {
    states: usize,
    groups: [Vec<u8>; 4],
    flips: [usize; 4],
}

impl AnyTrellis {
    pub fn new(code: Code) -> Self {
        let labels = code.labels();
        let label = |from: usize, input: usize| labels[input * code.states() + from];
        let group =
            |group| (0..code.states() as u8 / 2).filter(|&j| label(2 * usize::from(j), 0) == group).collect();
        Self {
            states: code.states(),
            groups: std::array::from_fn(group),
            flips: [0, label(1, 0), label(0, 1), label(1, 1)],
        }
    }
}

impl Trellis for AnyTrellis {
    #[inline(always)]
    fn states(&self) -> usize {
        self.states
    }

    #[inline(always)]
    fn butterflies(&self, group: usize) -> &[u8] {
        &self.groups[group]
    }

    #[inline(always)]
    fn flips(&self) -> [usize; 4] {
        self.flips
    }
}

/// The code (5,7), known when compiling, since loops would cost as much as its two butterflies.
pub(crate) struct PaperTrellis;

impl Trellis for PaperTrellis {
    #[inline(always)]
    fn states(&self) -> usize {
        4
    }

    #[inline(always)]
    fn butterflies(&self, group: usize) -> &[u8] {
        match group {
            0 => &[0],
            1 => &[1],
            _ => &[],
        }
    }

    #[inline(always)]
    fn flips(&self) -> [usize; 4] {
        [0, 3, 3, 0]
    }
}
