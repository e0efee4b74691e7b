//! The trellis as butterflies, grouped so that a group's branch metrics stay in registers.
//!
//! Butterfly j joins states 2j and 2j+1 to states j and j + states/2. The code is linear, so the
//! label of its first branch, which is its group, fixes the labels of the other three.

use std::ops::Add;

use fearless_simd::prelude::*;
use fearless_simd::{i16x16, i32x16};

use crate::air::Code;

/// A path's metric, for one frame or for several.
pub(crate) trait Score: Copy + Add<Output = Self> {
    fn larger(self, other: Self) -> Self;
}

impl Score for f64 {
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
}

macro_rules! score_on_lanes {
    ($($vector:ident)*) => {$(
        impl<S: Simd> Score for $vector<S> {
            #[inline(always)]
            fn larger(self, other: Self) -> Self {
                self.max(other)
            }
        }
    )*};
}
score_on_lanes!(i16x16 i32x16);

/// A label is a branch's two coded bits, as a number.
pub(crate) trait Butterflies {
    /// Whether the metrics are few enough to stay in registers.
    const HAS_FOUR_STATES: bool = false;

    fn states(&self) -> usize;
    fn of_group(&self, group: usize) -> &[u8];
    /// What the labels of these branches differ from the first one's by: even to low, odd to low,
    /// even to high, odd to high. The high state follows an input of one.
    fn flips(&self) -> [usize; 4];

    #[inline(always)]
    fn labels(&self, group: usize) -> [usize; 4] {
        let [a, b, c, d] = self.flips();
        [(group ^ a) % 4, (group ^ b) % 4, (group ^ c) % 4, (group ^ d) % 4]
    }

    #[inline(always)]
    fn forward<V: Score>(&self, alpha: &[V], gammas: &[V; 4], next: &mut [V]) {
        let (alpha, next) = (&alpha[..self.states()], &mut next[..self.states()]);
        // Written out, so that each group's labels are constants where the flips are.
        self.group_forward(0, alpha, gammas, next);
        self.group_forward(1, alpha, gammas, next);
        self.group_forward(2, alpha, gammas, next);
        self.group_forward(3, alpha, gammas, next);
    }

    #[inline(always)]
    fn group_forward<V: Score>(&self, group: usize, alpha: &[V], gammas: &[V; 4], next: &mut [V]) {
        let (half, [a, b, c, d]) = (self.states() / 2, self.labels(group));
        for &j in self.of_group(group) {
            let j = usize::from(j) & (half - 1);
            let (even, odd) = (alpha[2 * j], alpha[2 * j + 1]);
            next[j] = (even + gammas[a]).larger(odd + gammas[b]);
            next[j + half] = (even + gammas[c]).larger(odd + gammas[d]);
        }
    }

    /// Steps back from `beta`. `none` is below every metric.
    #[inline(always)]
    fn backward<V: Score>(
        &self,
        alpha: &[V],
        gammas: &[V; 4],
        beta: &[V],
        earlier: &mut [V],
        none: V,
    ) -> Best<V> {
        let (alpha, beta, earlier) =
            (&alpha[..self.states()], &beta[..self.states()], &mut earlier[..self.states()]);
        let mut best =
            Best { by_label: [none; 4], by_input: [none; 2], has_label: [false; 4], has_input: [false; 2] };
        best.add(self.labels(0), self.group_backward(0, alpha, gammas, beta, earlier));
        best.add(self.labels(1), self.group_backward(1, alpha, gammas, beta, earlier));
        best.add(self.labels(2), self.group_backward(2, alpha, gammas, beta, earlier));
        best.add(self.labels(3), self.group_backward(3, alpha, gammas, beta, earlier));
        best
    }

    /// Gives the best whole path through each of the four kinds of branch, unless the group is empty.
    #[inline(always)]
    fn group_backward<V: Score>(
        &self,
        group: usize,
        alpha: &[V],
        gammas: &[V; 4],
        beta: &[V],
        earlier: &mut [V],
    ) -> Option<[V; 4]> {
        let [a, b, c, d] = self.labels(group);
        let gammas = [gammas[a], gammas[b], gammas[c], gammas[d]];
        let (&first, others) = self.of_group(group).split_first()?;
        let mut best = butterfly_backward(first, alpha, gammas, beta, earlier);
        for &j in others {
            let paths = butterfly_backward(j, alpha, gammas, beta, earlier);
            for (best, path) in best.iter_mut().zip(paths) {
                *best = path.larger(*best);
            }
        }
        Some(best)
    }
}

#[inline(always)]
fn butterfly_backward<V: Score>(j: u8, alpha: &[V], gammas: [V; 4], beta: &[V], earlier: &mut [V]) -> [V; 4] {
    let half = alpha.len() / 2;
    let j = usize::from(j) & (half - 1);
    let (even, odd, low, high) = (alpha[2 * j], alpha[2 * j + 1], beta[j], beta[j + half]);
    let onward = [low + gammas[0], low + gammas[1], high + gammas[2], high + gammas[3]];
    earlier[2 * j] = onward[0].larger(onward[2]);
    earlier[2 * j + 1] = onward[1].larger(onward[3]);
    [even + onward[0], odd + onward[1], even + onward[2], odd + onward[3]]
}

/// The best whole path with each label at one step, and with each input.
pub(crate) struct Best<V> {
    pub by_label: [V; 4],
    pub by_input: [V; 2],
    /// Which have a path yet. Where the shape is known, so are these.
    has_label: [bool; 4],
    has_input: [bool; 2],
}

impl<V: Score> Best<V> {
    pub fn of(by_label: [V; 4], by_input: [V; 2]) -> Self {
        Self { by_label, by_input, has_label: [true; 4], has_input: [true; 2] }
    }

    #[inline(always)]
    fn add(&mut self, labels: [usize; 4], paths: Option<[V; 4]>) {
        let Some(paths) = paths else { return };
        for (branch, path) in paths.into_iter().enumerate() {
            let (label, input) = (labels[branch], branch / 2);
            self.by_label[label] =
                if self.has_label[label] { path.larger(self.by_label[label]) } else { path };
            self.by_input[input] =
                if self.has_input[input] { path.larger(self.by_input[input]) } else { path };
            (self.has_label[label], self.has_input[input]) = (true, true);
        }
    }

    /// For each coded bit, the best path on which it is zero, and the best on which it is one.
    #[inline(always)]
    pub fn by_coded_bit(&self) -> [[V; 2]; 2] {
        let [p00, p01, p10, p11] = self.by_label;
        [[p00.larger(p01), p10.larger(p11)], [p00.larger(p10), p01.larger(p11)]]
    }
}

/// Both generators tap both ends of the register, as in every good code.
const USUAL_FLIPS: [usize; 4] = [0, 3, 3, 0];

/// What is known of a trellis when compiling.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// (5,7) or (7,5), with the group of its second butterfly.
    FourStates(usize),
    /// The usual flips and four equal groups, with so many states.
    Regular(usize),
    Other,
}

pub(crate) struct AnyTrellis {
    pub shape: Shape,
    states: usize,
    groups: [[u8; 32]; 4],
    sizes: [usize; 4],
    flips: [usize; 4],
}

impl AnyTrellis {
    pub fn new(code: Code) -> Self {
        let (labels, states) = (code.labels(), code.states());
        let label = |from: usize, input: usize| labels[input * states + from];
        let (mut groups, mut sizes) = ([[0; 32]; 4], [0; 4]);
        for j in 0..states / 2 {
            let group = label(2 * j, 0);
            groups[group][sizes[group]] = j as u8;
            sizes[group] += 1;
        }
        let flips = [0, label(1, 0), label(0, 1), label(1, 1)];
        let shape = match sizes {
            _ if flips != USUAL_FLIPS => Shape::Other,
            [1, 1, 0, 0] | [1, 0, 1, 0] => Shape::FourStates(label(2, 0)),
            _ if sizes == [states / 8; 4] => Shape::Regular(states),
            _ => Shape::Other,
        };
        Self { shape, states, groups, sizes, flips }
    }
}

impl Butterflies for AnyTrellis {
    #[inline(always)]
    fn states(&self) -> usize {
        self.states
    }

    #[inline(always)]
    fn of_group(&self, group: usize) -> &[u8] {
        &self.groups[group][..self.sizes[group]]
    }

    #[inline(always)]
    fn flips(&self) -> [usize; 4] {
        self.flips
    }
}

pub(crate) struct Regular<'a, const STATES: usize>(pub &'a AnyTrellis);

impl<const STATES: usize> Butterflies for Regular<'_, STATES> {
    #[inline(always)]
    fn states(&self) -> usize {
        STATES
    }

    #[inline(always)]
    fn of_group(&self, group: usize) -> &[u8] {
        &self.0.groups[group][..STATES / 8]
    }

    #[inline(always)]
    fn flips(&self) -> [usize; 4] {
        USUAL_FLIPS
    }
}

pub(crate) struct FourStates<const SECOND_GROUP: usize>;

impl<const SECOND_GROUP: usize> Butterflies for FourStates<SECOND_GROUP> {
    const HAS_FOUR_STATES: bool = true;

    #[inline(always)]
    fn states(&self) -> usize {
        4
    }

    #[inline(always)]
    fn of_group(&self, group: usize) -> &[u8] {
        match group {
            0 => &[0],
            _ if group == SECOND_GROUP => &[1],
            _ => &[],
        }
    }

    #[inline(always)]
    fn flips(&self) -> [usize; 4] {
        USUAL_FLIPS
    }
}

/// Evaluates `$body` with `$trellis` as the type that knows most about `$any`. Unless the constant
/// `$every_shape` is true, only (5,7) has code of its own, which saves compile time.
macro_rules! with_shape {
    ($any:expr, $every_shape:expr, $trellis:ident => $body:expr) => {{
        use $crate::receiver::butterflies::{FourStates, Regular, Shape};
        match $any.shape {
            Shape::FourStates(1) => with_shape!(@bind $trellis = &FourStates::<1>, $body),
            Shape::FourStates(2) if const { $every_shape } => with_shape!(@bind $trellis = &FourStates::<2>, $body),
            Shape::Regular(8) if const { $every_shape } => with_shape!(@bind $trellis = &Regular::<8>($any), $body),
            Shape::Regular(16) if const { $every_shape } => with_shape!(@bind $trellis = &Regular::<16>($any), $body),
            Shape::Regular(32) if const { $every_shape } => with_shape!(@bind $trellis = &Regular::<32>($any), $body),
            Shape::Regular(64) if const { $every_shape } => with_shape!(@bind $trellis = &Regular::<64>($any), $body),
            _ => with_shape!(@bind $trellis = $any, $body),
        }
    }};
    (@bind $trellis:ident = $value:expr, $body:expr) => {{
        let $trellis = $value;
        $body
    }};
}
pub(crate) use with_shape;
