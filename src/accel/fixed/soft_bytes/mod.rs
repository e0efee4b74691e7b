//! The E-step where posteriors and table entries are bytes, as they are by default from AVX2 up. It equals `soft_symbol`.

mod gray_qpsk;
mod posteriors;
mod softmax;

use fearless_simd::prelude::*;

use super::cells::Inputs;
use super::lanes::Pair;
use super::lookup::{Reciprocal, Table};
use super::plan::Plan;
use super::quantizer::Counts;
use super::word_pair::Packed;
use crate::air::Modulation;
use crate::number::Signal;

enum Kernel {
    GrayQpsk,
    NaturalQpsk(Reciprocal),
    Psk8(Reciprocal),
}

pub(super) struct SoftBytes<S: Simd> {
    simd: S,
    kernel: Kernel,
    /// tanh or exp.
    table: Table<S>,
}

impl<S: Simd> SoftBytes<S> {
    /// `None` for other formats, and for BPSK, which has too few words in a cell to gain.
    pub fn new(simd: S, plan: &Plan) -> Option<Self> {
        let Plan { formats, tables, estimator, .. } = plan;
        let (posterior, soft) = (formats[Signal::Posterior], formats[Signal::Soft]);
        let has_plain_softmax = estimator.probability.always_fits
            && estimator.probability.is_plain()
            && estimator.soft.is_plain();
        let reciprocal = || Reciprocal::new(&tables.reciprocal, soft).filter(|_| has_plain_softmax);
        let (kernel, entries) = match tables.points.constellation.modulation {
            Modulation::Bpsk | Modulation::Qam => return None,
            Modulation::GrayQpsk => (Kernel::GrayQpsk, &tables.tanh),
            Modulation::NaturalQpsk => (Kernel::NaturalQpsk(reciprocal()?), &tables.exp),
            Modulation::Psk8 => (Kernel::Psk8(reciprocal()?), &tables.exp),
        };
        let table = Table::new(simd, entries, posterior, soft);
        // A value that saturates at a byte must still be beyond the format.
        let takes_bytes = estimator.posterior.is_plain() && posterior.width < 8 && table.is_plain();
        takes_bytes.then_some(Self { simd, kernel, table })
    }

    pub fn sum(&self, inputs: &Inputs<S, Packed<S>>, sums: &mut [Pair<S>], counts: &mut Counts) {
        match &self.kernel {
            Kernel::GrayQpsk => self.simd.vectorize(
                #[inline(always)]
                || gray_qpsk::sum(self.simd, &self.table, inputs, sums, counts),
            ),
            Kernel::NaturalQpsk(reciprocal) => self.simd.vectorize(
                #[inline(always)]
                || softmax::sum::<S, 2, 1>(self.simd, &self.table, *reciprocal, inputs, sums, counts),
            ),
            Kernel::Psk8(reciprocal) => self.simd.vectorize(
                #[inline(always)]
                || softmax::sum::<S, 3, 2>(self.simd, &self.table, *reciprocal, inputs, sums, counts),
            ),
        }
    }
}
