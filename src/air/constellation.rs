//! PSK points, their bit labels, and the rotations that map them onto each other.

use num_complex::Complex64;

use super::{Labelling, LinkConfig};
use crate::number::unit_root;

/// The constellations that need arithmetic of their own. Match on it without a wildcard, so that a
/// new one cannot be forgotten.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Modulation {
    Bpsk,
    /// Two independent BPSK symbols, which the E-step and the demapper exploit.
    GrayQpsk,
    NaturalQpsk,
    Psk8,
}

/// The smallest rotation that maps a constellation onto itself. Its multiples are the phase ambiguities.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symmetry {
    Degrees180,
    Degrees90,
    Degrees45,
}

impl Modulation {
    pub fn symmetry(self) -> Symmetry {
        match self {
            Self::Bpsk => Symmetry::Degrees180,
            Self::GrayQpsk | Self::NaturalQpsk => Symmetry::Degrees90,
            Self::Psk8 => Symmetry::Degrees45,
        }
    }

    /// Whether some points lie off the axes, and so need a multiplier.
    pub fn has_diagonals(self) -> bool {
        match self {
            Self::Bpsk | Self::GrayQpsk | Self::NaturalQpsk => false,
            Self::Psk8 => true,
        }
    }

    /// Whether a cell's bits are independent, so that no bit's LLR depends on another's prior.
    pub fn has_independent_bits(self) -> bool {
        match self {
            Self::Bpsk | Self::GrayQpsk => true,
            Self::NaturalQpsk | Self::Psk8 => false,
        }
    }

    pub fn half_turn_inverts_every_bit(self) -> bool {
        match self {
            Self::Bpsk | Self::GrayQpsk => true,
            Self::NaturalQpsk | Self::Psk8 => false,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Constellation {
    pub modulation: Modulation,
    /// The number of points.
    pub order: usize,
    pub bits: usize,
    labelling: Labelling,
}

impl Constellation {
    pub const MAX_ORDER: usize = 8;

    pub fn new(link: &LinkConfig) -> Self {
        let modulation = match (link.order, link.labelling) {
            (2, _) => Modulation::Bpsk,
            (4, Labelling::Gray) => Modulation::GrayQpsk,
            (4, Labelling::Natural) => Modulation::NaturalQpsk,
            (8, _) => Modulation::Psk8,
            (order, _) => unreachable!("a valid config has no order {order}"),
        };
        Self { modulation, order: link.order, bits: link.bits_per_symbol(), labelling: link.labelling }
    }

    pub fn point(self, index: usize) -> Complex64 {
        unit_root(index, self.order)
    }

    pub fn points_by_label(self) -> Vec<Complex64> {
        let mut points = vec![Complex64::ZERO; self.order];
        (0..self.order).for_each(|index| points[self.label(index)] = self.point(index));
        points
    }

    #[inline]
    pub fn label(self, index: usize) -> usize {
        match self.labelling {
            Labelling::Gray => index ^ (index >> 1),
            Labelling::Natural => index,
        }
    }

    /// Bit `position` of point `index`; position 0 is sent first and is the label's top bit.
    #[inline]
    pub fn bit(self, index: usize, position: usize) -> usize {
        self.label(index) >> (self.bits - 1 - position) & 1
    }

    /// Whether a half turn flips this bit of every label. It leaves the others alone.
    pub fn half_turn_flips(self, position: usize) -> bool {
        self.bit(self.order / 2, position) == 1
    }

    pub fn symmetry(self) -> Symmetry {
        self.modulation.symmetry()
    }

    pub fn ambiguities(self) -> usize {
        self.tie_order().len()
    }

    /// exp(j2π·`rotation`/ambiguities).
    pub fn phasor(self, rotation: usize) -> Complex64 {
        unit_root(rotation, self.ambiguities())
    }

    pub fn phasors(self) -> Vec<Complex64> {
        (0..self.ambiguities()).map(|rotation| self.phasor(rotation)).collect()
    }

    /// The point that `rotation` carries onto point `index`.
    #[inline]
    pub fn before_rotation(self, index: usize, rotation: usize) -> usize {
        (index + self.order - rotation) & (self.order - 1)
    }

    /// The rotation with the largest `score`. It takes no branch, since the winner is as good as random.
    #[inline(always)]
    pub fn best_rotation(self, score: impl Fn(usize) -> f64) -> usize {
        let better = |best: (usize, f64), &rotation: &usize| {
            let next = (rotation, score(rotation));
            std::hint::select_unpredictable(next.1 > best.1, next, best)
        };
        self.tie_order()[1..].iter().fold((0, score(0)), better).0
    }

    /// The same for any score. At each tie, `later_wins` is asked about the earlier and the later one of the [`Self::tie_order`].
    #[inline]
    pub fn best_rotation_with<T: PartialOrd>(
        self,
        score: impl Fn(usize) -> T,
        mut later_wins: impl FnMut((usize, usize)) -> bool,
    ) -> usize {
        let mut best = (0, score(0));
        for &rotation in &self.tie_order()[1..] {
            let next = score(rotation);
            if next > best.1 || (next == best.1 && later_wins((best.0, rotation))) {
                best = (rotation, next);
            }
        }
        best.0
    }

    /// The rotations in the order that wins a tie: the real axis, the imaginary axis, then the diagonals.
    pub fn tie_order(self) -> &'static [usize] {
        match self.symmetry() {
            Symmetry::Degrees180 => &[0, 1],
            Symmetry::Degrees90 => &[0, 2, 1, 3],
            Symmetry::Degrees45 => &[0, 4, 2, 6, 1, 3, 5, 7],
        }
    }
}

impl LinkConfig {
    /// How many rotations map the constellation onto itself. A blind estimate cannot tell them apart.
    pub fn ambiguities(&self) -> usize {
        Constellation::new(self).ambiguities()
    }
}
