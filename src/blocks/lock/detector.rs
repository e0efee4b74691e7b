//! Whether a frame's bits are data, by the receiver's own evidence.
//!
//! Three things must be true: the LLRs come from a codeword, no other rotation of the estimate
//! would give one as well, and every OFDM symbol fits what was decoded. With packet framing, the CRC decides instead.

use num_complex::Complex64;

use super::bittrue::Lock;
use super::fit::Fit;
use super::float::{THRESHOLD, Trellis};
use crate::air::{Constellation, Framing, Interleaver};
use crate::blocks::common::{Decoded, FinalLlrs, Received};
use crate::blocks::demapper::float::Demapper;
use crate::blocks::demod::float::Demodulator;
use crate::config::{FloatDecoding, ROTATION_ODDS, Settings};
use crate::number::{Quantizer, Word};

pub(crate) struct LockDetector {
    /// The caller fills them in.
    pub llrs: FinalLlrs,
    framing: Framing,
    /// Whether a resolved phase already has [`ROTATION_ODDS`] behind it.
    trusts_selection: bool,
    /// The block whose verdict stands in place of the three tests, where the datapath has it.
    block: Option<(Lock, Quantizer)>,
    trellis: Trellis,
    fit: Fit,
    demodulator: Demodulator,
    demapper: Demapper,
    interleaver: Interleaver,
}

impl LockDetector {
    pub fn new(settings: &Settings, is_bit_true: bool) -> Self {
        let link = &settings.link;
        let has_block = settings.has_lock() && is_bit_true;
        Self {
            llrs: FinalLlrs::default(),
            framing: link.framing,
            trusts_selection: settings.receiver.phase_threshold >= ROTATION_ODDS,
            block: has_block.then(|| (Lock::new(link.code), Quantizer::new(settings.formats))),
            trellis: Trellis::new(link.code),
            fit: Fit::new(link),
            demodulator: Demodulator::new(link),
            demapper: Demapper::new(Constellation::new(link)),
            interleaver: Interleaver::new(link),
        }
    }

    pub fn judge(&mut self, frame: &Received, decoded: &mut Decoded) {
        decoded.expected_bit_errors = self.trellis.expected_errors(&self.llrs.with_priors, &decoded.bits);
        decoded.misfit_symbol = None;
        // Without phase selection the block has nothing to say of the rotation.
        if let (Some((lock, quantizer)), Some(phase)) = (&mut self.block, decoded.phase) {
            let words: Vec<_> = self.llrs.plain.iter().copied().map(Word::from_num).collect();
            let verdict = lock.judge(&words, phase.resolved, quantizer);
            decoded.lock_score = verdict.score.to_num();
            decoded.locked = verdict.locked;
            return;
        }
        decoded.lock_score = self.trellis.score(&self.llrs.plain);
        if self.framing == Framing::Packet {
            decoded.locked = decoded.packet.is_some();
            return;
        }
        decoded.locked = false;
        if decoded.lock_score > THRESHOLD {
            self.demodulator.run(&frame.samples);
            decoded.misfit_symbol =
                self.fit.first_misfit(&self.demodulator.spectrum, &self.interleaver, decoded);
            decoded.locked = decoded.misfit_symbol.is_none() && self.is_rotation_sure(frame, decoded);
        }
    }

    /// With a transparent code, the inverted bits score nearly as well as the right ones.
    fn is_rotation_sure(&mut self, frame: &Received, decoded: &Decoded) -> bool {
        match decoded.phase {
            Some(phase) if !phase.resolved => false,
            Some(_) if self.trusts_selection => true,
            _ => self.lead_over_other_rotations(frame, decoded) >= libm::log(ROTATION_ODDS),
        }
    }

    fn lead_over_other_rotations(&mut self, frame: &Received, decoded: &Decoded) -> f64 {
        let (cells, channels) = decoded.motion.cells(&self.demodulator.spectrum, &decoded.channel);
        let variance = decoded.noise_variance.unwrap_or(frame.noise_variance);
        let constellation = self.demapper.constellation;
        let weights: Vec<_> =
            channels.iter().map(|h| h * 2.0 / variance / constellation.grid_scale()).collect();
        let energy = |weight: &Complex64| constellation.is_qam().then(|| weight.norm_sqr() * variance / 2.0);
        let energies: Vec<_> = weights.iter().filter_map(energy).collect();
        let [priors, mut sent] = std::array::from_fn(|_| vec![0.0; self.interleaver.table.len()]);
        let mut coded = vec![0.0; self.llrs.plain.len()];
        let rotations = self.demapper.constellation.ambiguities();
        let mut score = |rotation| {
            self.demapper.demap(
                FloatDecoding::MaxLog,
                &cells,
                (&weights, &energies),
                rotation,
                &priors,
                &mut sent,
            );
            self.interleaver.deinterleave(&sent, &mut coded);
            self.trellis.score(&coded)
        };
        let own = score(0);
        own - (1..rotations).map(score).fold(f64::MIN, f64::max)
    }
}
