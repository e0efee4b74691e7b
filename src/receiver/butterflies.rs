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
    /// Whether a sum is the same in any order.
    const IS_INTEGER: bool;

    fn larger(self, other: Self) -> Self;
}

impl Score for f64 {
    const IS_INTEGER: bool = false;

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
}

macro_rules! score_on_lanes {
    ($($vector:ident)*) => {$(
        impl<S: Simd> Score for $vector<S> {
            const IS_INTEGER: bool = true;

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

    #[inline(always)]
    fn backward<V: Score>(&self, beta: &[V], gammas: &[V; 4], earlier: &mut [V]) {
        let (beta, earlier) = (&beta[..self.states()], &mut earlier[..self.states()]);
        self.group_backward(0, beta, gammas, earlier);
        self.group_backward(1, beta, gammas, earlier);
        self.group_backward(2, beta, gammas, earlier);
        self.group_backward(3, beta, gammas, earlier);
    }

    #[inline(always)]
    fn group_backward<V: Score>(&self, group: usize, beta: &[V], gammas: &[V; 4], earlier: &mut [V]) {
        let (half, [a, b, c, d]) = (self.states() / 2, self.labels(group));
        for &j in self.of_group(group) {
            let j = usize::from(j) & (half - 1);
            let (low, high) = (beta[j], beta[j + half]);
            earlier[2 * j] = (low + gammas[a]).larger(high + gammas[c]);
            earlier[2 * j + 1] = (low + gammas[b]).larger(high + gammas[d]);
        }
    }

    /// The best paths through one step. `none` is below every metric.
    #[inline(always)]
    fn best<V: Score>(&self, alpha: &[V], gammas: &[V; 4], beta: &[V], none: V) -> Best<V> {
        let (alpha, beta) = (&alpha[..self.states()], &beta[..self.states()]);
        // A label's metric can wait for the label's best path. With four states, `backward` adds it anyway.
        let (early, late) =
            if V::IS_INTEGER && !Self::HAS_FOUR_STATES { (None, Some(gammas)) } else { (Some(gammas), None) };
        let mut paths = [[None; 2]; 4];
        self.group_paths(0, alpha, early, beta, &mut paths);
        self.group_paths(1, alpha, early, beta, &mut paths);
        self.group_paths(2, alpha, early, beta, &mut paths);
        self.group_paths(3, alpha, early, beta, &mut paths);

        let (mut by_label, mut by_input) = ([None; 4], [None; 2]);
        for (label, paths) in paths.into_iter().enumerate() {
            for (input, path) in paths.into_iter().enumerate() {
                if let Some(path) = path {
                    let path = plus_gamma(path, late, label);
                    keep_best(&mut by_label[label], path);
                    keep_best(&mut by_input[input], path);
                }
            }
        }
        let ([a, b, c, d], [zero, one]) = (by_label, by_input);
        Best {
            by_label: [a.unwrap_or(none), b.unwrap_or(none), c.unwrap_or(none), d.unwrap_or(none)],
            by_input: [zero.unwrap_or(none), one.unwrap_or(none)],
        }
    }

    /// `paths` has the best so far with each label and input.
    #[inline(always)]
    fn group_paths<V: Score>(
        &self,
        group: usize,
        alpha: &[V],
        gammas: Option<&[V; 4]>,
        beta: &[V],
        paths: &mut [[Option<V>; 2]; 4],
    ) {
        let labels = self.labels(group);
        let Some((&first, others)) = self.of_group(group).split_first() else { return };
        let mut best = butterfly_paths(first, labels, alpha, gammas, beta);
        for &j in others {
            for (best, path) in best.iter_mut().zip(butterfly_paths(j, labels, alpha, gammas, beta)) {
                *best = path.larger(*best);
            }
        }
        for (branch, path) in best.into_iter().enumerate() {
            keep_best(&mut paths[labels[branch]][branch / 2], path);
        }
    }
}

#[inline(always)]
fn butterfly_paths<V: Score>(
    j: u8,
    [a, b, c, d]: [usize; 4],
    alpha: &[V],
    gammas: Option<&[V; 4]>,
    beta: &[V],
) -> [V; 4] {
    let half = alpha.len() / 2;
    let j = usize::from(j) & (half - 1);
    let (even, odd, low, high) = (alpha[2 * j], alpha[2 * j + 1], beta[j], beta[j + half]);
    [
        even + plus_gamma(low, gammas, a),
        odd + plus_gamma(low, gammas, b),
        even + plus_gamma(high, gammas, c),
        odd + plus_gamma(high, gammas, d),
    ]
}

#[inline(always)]
fn plus_gamma<V: Score>(metric: V, gammas: Option<&[V; 4]>, label: usize) -> V {
    match gammas {
        Some(gammas) => metric + gammas[label],
        None => metric,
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
