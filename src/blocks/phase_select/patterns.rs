//! LLRs for the decoder and for phase selection.

use super::Patterns;
use crate::blocks::estimator::tables::Tables;
use crate::config::Settings;
use crate::number::Signal;

impl Patterns<'_> {
    /// One packet for the decoder: a texture, or a codeword with some bits replaced by one.
    pub(super) fn llrs(&mut self) -> Vec<i64> {
        let (link, limits) = (&self.settings.link, self.limits_of(Signal::Llr));
        let mut values = self.dice.texture(limits, link.codeword_bits());
        if self.dice.one_in(2) {
            return values;
        }
        let sparseness = self.dice.pick(&[1, 2, 2, 4, 16]);
        let payload: Vec<u8> =
            (0..link.payload_bits()).map(|_| self.dice.one_in(sparseness).into()).collect();
        let mut coded = vec![0; link.codeword_bits()];
        link.code.encode_into(&payload, &mut coded);

        let strength = if self.dice.one_in(3) { self.dice.special(limits).abs() } else { -limits.least };
        let soundness = self.dice.pick(&[2, 4, 16, 1 << 20]);
        for (value, bit) in values.iter_mut().zip(coded) {
            if !self.dice.one_in(soundness) {
                *value = limits.clamp(if bit == 0 { strength } else { -strength });
            }
        }
        values
    }

    /// Phase selection's inputs: these LLRs, and cuts if it takes any.
    pub(super) fn with_cuts(&mut self, llrs: Vec<i64>) -> Vec<Vec<i64>> {
        let Settings { link, receiver, .. } = self.settings;
        if receiver.segments == 1 {
            return vec![llrs];
        }
        let mut cuts: Vec<_> =
            (0..receiver.segments).map(|_| self.dice.below(link.used_subcarriers()) as i64).collect();
        cuts.sort_unstable();
        vec![llrs, cuts]
    }

    /// A packet for each rotation.
    pub(super) fn rotations(&mut self) -> Vec<i64> {
        let ambiguities = self.settings.link.ambiguities();
        if self.dice.one_in(3) {
            let (winner, beyond) = (self.dice.below(ambiguities), self.dice.pick(&[-1, 0, 0, 1]));
            return self.close_race(winner, beyond);
        }
        let packets: Vec<_> = (0..ambiguities).map(|_| self.llrs()).collect();
        let repeats = self.dice.one_in(3);
        let mut packet = |own: usize| packets[if repeats { self.dice.below(2) } else { own }].clone();
        (0..ambiguities).flat_map(&mut packet).collect()
    }

    /// The winner leads all others by the threshold and `beyond` LSBs. Each packet is the all-zero
    /// codeword at full strength, whose evidence is the sum of its few negative LLRs.
    pub(super) fn close_race(&mut self, winner: usize, beyond: i64) -> Vec<i64> {
        let Settings { link, formats, .. } = self.settings;
        let limits = self.limits_of(Signal::Llr);
        let llr_step = formats[Signal::Llr].step();
        let last_place = (formats[Signal::Metric].step() / llr_step).max(1.0) as i64;
        let tables = Tables::new(self.settings);
        let margin = (tables.phase_margin.to_num::<f64>() / llr_step).ceil() as i64;
        let mut largest = limits.most / last_place * last_place;
        if self.settings.receiver.segments > 1 {
            largest = largest.min((tables.segment_llr_limit.to_num::<f64>() / llr_step) as i64);
        }

        let packet = |rotation: usize| {
            let mut owed = if rotation == winner { 0 } else { (margin + beyond * last_place).max(0) };
            let mut llrs = vec![limits.most; link.codeword_bits()];
            for llr in llrs.iter_mut().step_by(4 * link.code.memory() + 2) {
                *llr = -owed.min(largest);
                owed += *llr;
            }
            llrs
        };
        (0..link.ambiguities()).flat_map(packet).collect()
    }
}
