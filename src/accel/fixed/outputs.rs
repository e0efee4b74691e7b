//! Takes each frame's results out of the lanes, at the decode that is its last.

use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::Batch;
use super::decoder::Llrs;
use super::lanes::{Pair, frames_in};
use crate::air::packet;
use crate::blocks::common::FinalLlrs;
use crate::number::Signal;

impl<S: Simd> Batch<S> {
    pub(super) fn take_bits(&mut self, frame: usize) {
        let (rows, bits) = (&self.decoder.bits()[..self.plan.payload_bits], &mut self.outputs[frame].bits);
        bits.clear();
        bits.extend(rows.iter().map(|row| (row >> frame & 1) as u8));
    }

    /// Takes the bits too. Says whether they pass their CRC.
    pub(super) fn deframe(&mut self, frame: usize) -> bool {
        self.take_bits(frame);
        let decoded = &mut self.outputs[frame];
        let mut bytes = decoded.packet.take().unwrap_or_default();
        decoded.packet = packet::unframe_into(&decoded.bits, &mut bytes).then_some(bytes);
        decoded.packet.is_some()
    }

    /// Takes all but the bits of the frames in `mask`, which are then no longer live.
    pub(super) fn retire(&mut self, mask: u16) {
        for frame in frames_in(mask) {
            let (group, lane) = (&self.groups[frame / Self::LANES], frame % Self::LANES);
            let value =
                |h: &Pair<S>| Complex64::new(h.re[lane].into(), h.im[lane].into()) * group.steps[lane];
            let decoded = &mut self.outputs[frame];
            decoded.channel.clear();
            decoded.channel.extend(group.estimator.channel.iter().map(value));
            decoded.motion.factors = group.gradient.as_ref().map_or_else(Vec::new, |own| own.factors(lane));
            decoded.motion.slope = group.estimator.slope.iter().map(value).collect();
            (decoded.phase, decoded.decodes) = (self.phases[frame], self.decodes);
            decoded.noise_variance = group.noise_variance(lane);
            decoded.overflows = self.counts.of_lane(frame);
            decoded.overflows += group.counts.of_lane(lane);
        }
        if mask != 0 {
            self.take_final_llrs(mask);
        }
        self.live &= !mask;
    }

    /// Demaps again, with and without priors. The frames that run on see no trace of it.
    fn take_final_llrs(&mut self, mask: u16) {
        let Some(kept) = &mut self.final_llrs else { return };
        // With a row for a spare bit.
        let mut with_priors = vec![i32x16::splat(self.simd, 0); self.plan.codeword_bits + 1];
        let mut plain = with_priors.clone();
        for group in &mut self.groups {
            let counts = group.counts.clone();
            group.demap(&self.plan, 0, Llrs::Long(&mut with_priors), Signal::Llr);
            let priors = std::mem::take(&mut group.estimator.priors);
            group.demap(&self.plan, 0, Llrs::Long(&mut plain), Signal::Llr);
            (group.estimator.priors, group.counts) = (priors, counts);
        }

        let (step, bits) = (self.plan.formats[Signal::Llr].step(), self.plan.codeword_bits);
        for frame in frames_in(mask) {
            let values =
                |rows: &[i32x16<S>]| rows[..bits].iter().map(|row| f64::from(row[frame]) * step).collect();
            kept[frame] = FinalLlrs { with_priors: values(&with_priors), plain: values(&plain) };
        }
    }
}
