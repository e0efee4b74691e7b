//! The trellis as butterflies, grouped so that a group's branch metrics stay in registers.
//!
//! Butterfly j joins states 2j and 2j+1 to states j and j + states/2. The code is linear, so the
//! label of its first branch, which is its group, fixes the labels of the other three.

use std::ops::Add;

use fearless_simd::prelude::*;
use fearless_simd::{f64x2, f64x4, i16x16, i32x16};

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
score_on_lanes!(i16x16 i32x16 f64x2 f64x4);

/// A label is a branch's two coded bits, as a number.
pub(crate) trait Butterflies: Copy {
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

    /// Fills `alphas` from its first step's metrics on, with a step for each of `gammas`.
    #[inline(always)]
    fn run_forward<V: Score>(self, alphas: &mut [V], gammas: impl Iterator<Item = [V; 4]>) {
        let (mut alpha, later) = alphas.split_at_mut(self.states());
        if Self::HAS_FOUR_STATES {
            let mut held = [alpha[0], alpha[1], alpha[2], alpha[3]];
            for (next, gammas) in later.as_chunks_mut::<4>().0.iter_mut().zip(gammas) {
                self.forward(&{ held }, &gammas, &mut held);
                *next = held;
            }
            return;
        }
        for (next, gammas) in later.chunks_exact_mut(self.states()).zip(gammas) {
            self.forward(alpha, &gammas, next);
            alpha = next;
        }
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

    /// Sets the `earlier` backward metrics, and gives the best paths through the step. `none` is below every metric.
    #[inline(always)]
    fn backward<V: Score>(
        &self,
        alpha: &[V],
        gammas: &[V; 4],
        beta: &[V],
        earlier: &mut [V],
        none: V,
    ) -> Best<V> {
        let states = self.states();
        let mut step =
            BackStep { alpha: &alpha[..states], beta: &beta[..states], earlier: &mut earlier[..states] };
        let (mut by_label, mut by_input) = ([None; 4], [None; 2]);
        self.group_backward(0, &mut step, gammas, &mut by_label, &mut by_input);
        self.group_backward(1, &mut step, gammas, &mut by_label, &mut by_input);
        self.group_backward(2, &mut step, gammas, &mut by_label, &mut by_input);
        self.group_backward(3, &mut step, gammas, &mut by_label, &mut by_input);
        let ([a, b, c, d], [zero, one]) = (by_label, by_input);
        Best {
            by_label: [a.unwrap_or(none), b.unwrap_or(none), c.unwrap_or(none), d.unwrap_or(none)],
            by_input: [zero.unwrap_or(none), one.unwrap_or(none)],
        }
    }

    #[inline(always)]
    fn group_backward<V: Score>(
        &self,
        group: usize,
        step: &mut BackStep<V>,
        gammas: &[V; 4],
        by_label: &mut [Option<V>; 4],
        by_input: &mut [Option<V>; 2],
    ) {
        let labels @ [a, b, c, d] = self.labels(group);
        let gammas = [gammas[a], gammas[b], gammas[c], gammas[d]];
        let Some((&first, others)) = self.of_group(group).split_first() else { return };
        let mut best = step.butterfly(first, gammas);
        for &j in others {
            for (best, path) in best.iter_mut().zip(step.butterfly(j, gammas)) {
                *best = path.larger(*best);
            }
        }
        for (branch, path) in best.into_iter().enumerate() {
            keep_best(&mut by_label[labels[branch]], path);
            keep_best(&mut by_input[branch / 2], path);
        }
    }
}

/// The metrics around one step of the backward recursion.
pub(crate) struct BackStep<'a, V> {
    alpha: &'a [V],
    beta: &'a [V],
    earlier: &'a mut [V],
}

impl<V: Score> BackStep<'_, V> {
    /// Gives the best whole path through each of its branches.
    #[inline(always)]
    fn butterfly(&mut self, j: u8, [a, b, c, d]: [V; 4]) -> [V; 4] {
        let half = self.alpha.len() / 2;
        let j = usize::from(j) & (half - 1);
        let (low, high) = (self.beta[j], self.beta[j + half]);
        let onward = [low + a, low + b, high + c, high + d];
        self.earlier[2 * j] = onward[0].larger(onward[2]);
        self.earlier[2 * j + 1] = onward[1].larger(onward[3]);
        let (even, odd) = (self.alpha[2 * j], self.alpha[2 * j + 1]);
        [even + onward[0], odd + onward[1], even + onward[2], odd + onward[3]]
    }
}

/// Where the shape is known, so is whether there is a best yet, and the first path costs nothing.
#[inline(always)]
fn keep_best<V: Score>(best: &mut Option<V>, path: V) {
    *best = Some(match *best {
        Some(best) => path.larger(best),
        None => path,
    });
}

/// The best whole path with each label at one step, and with each input.
pub(crate) struct Best<V> {
    pub by_label: [V; 4],
    pub by_input: [V; 2],
}

impl<V: Score> Best<V> {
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

#[derive(Clone, Copy)]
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

/// With a copy of the groups, which a loop then need not read again after each store.
#[derive(Clone, Copy)]
pub(crate) struct Regular<const STATES: usize>([[u8; 8]; 4]);

impl<const STATES: usize> Regular<STATES> {
    #[inline(always)]
    pub fn of(trellis: &AnyTrellis) -> Self {
        Self(trellis.groups.map(|group| std::array::from_fn(|place| group[place])))
    }
}

impl<const STATES: usize> Butterflies for Regular<STATES> {
    #[inline(always)]
    fn states(&self) -> usize {
        STATES
    }

    #[inline(always)]
    fn of_group(&self, group: usize) -> &[u8] {
        &self.0[group][..STATES / 8]
    }

    #[inline(always)]
    fn flips(&self) -> [usize; 4] {
        USUAL_FLIPS
    }
}

#[derive(Clone, Copy)]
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
        use $crate::accel::butterflies::{FourStates, Regular, Shape};
        match $any.shape {
            Shape::FourStates(1) => with_shape!(@bind $trellis = FourStates::<1>, $body),
            Shape::FourStates(2) if const { $every_shape } => with_shape!(@bind $trellis = FourStates::<2>, $body),
            Shape::Regular(8) if const { $every_shape } => with_shape!(@bind $trellis = Regular::<8>::of($any), $body),
            Shape::Regular(16) if const { $every_shape } => with_shape!(@bind $trellis = Regular::<16>::of($any), $body),
            Shape::Regular(32) if const { $every_shape } => with_shape!(@bind $trellis = Regular::<32>::of($any), $body),
            Shape::Regular(64) if const { $every_shape } => with_shape!(@bind $trellis = Regular::<64>::of($any), $body),
            _ => with_shape!(@bind $trellis = *$any, $body),
        }
    }};
    (@bind $trellis:ident = $value:expr, $body:expr) => {{
        let $trellis = $value;
        $body
    }};
}
pub(crate) use with_shape;
