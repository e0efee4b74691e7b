//! PSK and QAM points, their bit labels, and the rotations that map them onto each other.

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
    /// Square, with 16 or 64 points. Its two axes are independent.
    Qam,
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
            Self::GrayQpsk | Self::NaturalQpsk | Self::Qam => Symmetry::Degrees90,
            Self::Psk8 => Symmetry::Degrees45,
        }
    }

    /// Whether some rotations are odd multiples of 45 degrees, and so need a multiplier.
    pub fn has_diagonals(self) -> bool {
        match self {
            Self::Bpsk | Self::GrayQpsk | Self::NaturalQpsk | Self::Qam => false,
            Self::Psk8 => true,
        }
    }

    /// Whether a cell's bits are independent, so that no bit's LLR depends on another's prior.
    pub fn has_independent_bits(self) -> bool {
        match self {
            Self::Bpsk | Self::GrayQpsk => true,
            Self::NaturalQpsk | Self::Psk8 | Self::Qam => false,
        }
    }

    /// Whether the E-step goes by each bit's posterior, rather than by each point's.
    pub fn has_soft_bits(self) -> bool {
        self.has_independent_bits() || self == Self::Qam
    }

    pub fn half_turn_inverts_every_bit(self) -> bool {
        match self {
            Self::Bpsk | Self::GrayQpsk => true,
            Self::NaturalQpsk | Self::Psk8 | Self::Qam => false,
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
    pub const MAX_ORDER: usize = 64;
    /// The most points of PSK, which are also the most levels on an axis of QAM.
    pub const MAX_PSK_ORDER: usize = 8;

    pub fn new(link: &LinkConfig) -> Self {
        let modulation = match (link.order, link.labelling) {
            (2, _) => Modulation::Bpsk,
            (4, Labelling::Gray) => Modulation::GrayQpsk,
            (4, Labelling::Natural) => Modulation::NaturalQpsk,
            (8, _) => Modulation::Psk8,
            (16 | 64, _) => Modulation::Qam,
            (order, _) => unreachable!("a valid config has no order {order}"),
        };
        Self { modulation, order: link.order, bits: link.bits_per_symbol(), labelling: link.labelling }
    }

    /// At unit mean power. PSK's are counted round the circle. QAM's index is its I level's, then its Q level's.
    pub fn point(self, index: usize) -> Complex64 {
        let Some(axis) = self.qam_axis() else { return unit_root(index, self.order) };
        Complex64::new(axis.value(index >> axis.bits), axis.value(index % axis.levels()))
            / axis.power().sqrt()
    }

    pub fn is_qam(self) -> bool {
        self.modulation == Modulation::Qam
    }

    pub fn qam_axis(self) -> Option<QamAxis> {
        self.is_qam().then_some(QamAxis { bits: self.bits / 2 })
    }

    /// The mean power of the points as the estimator takes them.
    pub fn grid_power(self) -> f64 {
        self.qam_axis().map_or(1.0, QamAxis::power)
    }

    /// The true H over the estimator's.
    pub fn grid_scale(self) -> f64 {
        self.grid_power().sqrt()
    }

    /// QAM's blind estimate settles only if its decisions start out soft. So it first takes the SNR to be at most
    /// 15 dB for 16 points, and 21 dB for 64.
    pub fn most_inv_noise_at_start(self) -> f64 {
        if self.is_qam() { 4.0 * self.order as f64 } else { f64::INFINITY }
    }

    pub fn points_by_label(self) -> Vec<Complex64> {
        let mut points = vec![Complex64::ZERO; self.order];
        (0..self.order).for_each(|index| points[self.label(index)] = self.point(index));
        points
    }

    #[inline]
    pub fn label(self, index: usize) -> usize {
        match (self.qam_axis(), self.labelling) {
            (Some(axis), _) => gray(index >> axis.bits) << axis.bits | gray(index % axis.levels()),
            (None, Labelling::Gray) => gray(index),
            (None, Labelling::Natural) => index,
        }
    }

    /// Bit `position` of point `index`; position 0 is sent first and is the label's top bit.
    #[inline]
    pub fn bit(self, index: usize, position: usize) -> usize {
        self.label(index) >> (self.bits - 1 - position) & 1
    }

    /// Whether a half turn flips this bit of every label. It leaves the others alone.
    pub fn half_turn_flips(self, position: usize) -> bool {
        match self.qam_axis() {
            Some(axis) => position.is_multiple_of(axis.bits),
            None => self.bit(self.order / 2, position) == 1,
        }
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

    /// The PSK point that `rotation` carries onto point `index`.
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

/// The I or the Q of square QAM. The estimator takes its levels as the odd integers over their count, such as
/// ±1/4 and ±3/4, which need no multiplier.
#[derive(Debug, Clone, Copy)]
pub(crate) struct QamAxis {
    pub bits: usize,
}

impl QamAxis {
    pub const MAX_BITS: usize = 3;

    #[inline]
    pub const fn levels(self) -> usize {
        1 << self.bits
    }

    /// Level 0 is the lowest.
    #[inline]
    pub const fn odd_integer(self, level: usize) -> i32 {
        2 * level as i32 + 1 - self.levels() as i32
    }

    #[inline]
    pub fn value(self, level: usize) -> f64 {
        f64::from(self.odd_integer(level)) / self.levels() as f64
    }

    /// Of both axes together.
    pub fn power(self) -> f64 {
        let squared = (self.levels() * self.levels()) as f64;
        2.0 * (squared - 1.0) / (3.0 * squared)
    }

    /// The E-step multiplies each bit's LLR by this. It takes an axis's bits as independent, which overstates a
    /// level's variance. Left alone, that would raise the noise estimate, and so the variance, without end.
    pub fn sharpening(self) -> f64 {
        1.0 + (self.bits - 1) as f64 / 8.0
    }

    /// Position 0 is sent first, and gives the sign.
    #[inline]
    pub const fn bit(self, level: usize, position: usize) -> usize {
        gray(level) >> (self.bits - 1 - position) & 1
    }
}

#[inline]
const fn gray(index: usize) -> usize {
    index ^ (index >> 1)
}

impl LinkConfig {
    /// How many rotations map the constellation onto itself. A blind estimate cannot tell them apart.
    pub fn ambiguities(&self) -> usize {
        Constellation::new(self).ambiguities()
    }
}
