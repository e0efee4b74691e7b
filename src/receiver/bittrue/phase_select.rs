//! Phase selection: the decoder's evidence for each rotation of the estimate.

use super::BitTrueDatapath;
use crate::air::Constellation;
use crate::number::Wide;
use crate::receiver::{Phase, Probe};

impl BitTrueDatapath {
    pub(super) fn weigh_rotations(&mut self) -> Phase {
        let evidence = &mut [Wide::ZERO; Constellation::MAX_ORDER][..self.tables.constellation.order];
        for (rotation, evidence) in evidence.iter_mut().enumerate() {
            self.demap_and_deinterleave(rotation);
            *evidence = self.bcjr.forward(&self.deinterleaved, &mut self.narrow);
        }
        self.trace.real(Probe::Evidence, evidence.iter().map(|value| value.to_num()));
        Phase::decide(evidence, self.tables.phase_margin)
    }
}
