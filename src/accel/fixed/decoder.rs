//! The decoder on 16-bit lanes where the plan allows them, and otherwise on 32-bit ones.

use fearless_simd::prelude::*;
use fearless_simd::{i16x16, i32x16};

use super::bcjr::Bcjr;
use super::lanes::{Ints, Lanes, MAX_LANES, splat};
use super::plan::{DecoderPlan, Plan, Stage};
use super::quantizer::Counts;
use crate::air::{Code, LinkConfig};
use crate::blocks::bcjr::bittrue;
use crate::number::{Quantizer, Signal, Word};

pub(super) enum Decoder<S: Simd> {
    Short(Bcjr<S, i16x16<S>>),
    Long(Bcjr<S, i32x16<S>>),
}

/// Evaluates `$body` with `$bcjr` bound to whichever it is.
macro_rules! either {
    ($decoder:expr, $bcjr:ident => $body:expr) => {
        match $decoder {
            $crate::accel::fixed::decoder::Decoder::Short($bcjr) => $body,
            $crate::accel::fixed::decoder::Decoder::Long($bcjr) => $body,
        }
    };
}
pub(super) use either;

impl<S: Simd> Decoder<S> {
    pub fn new(simd: S, link: &LinkConfig, plan: DecoderPlan) -> Self {
        let steps = link.trellis_steps();
        if plan.is_short {
            Self::Short(Bcjr::new(simd, link.code, steps, plan))
        } else {
            Self::Long(Bcjr::new(simd, link.code, steps, plan))
        }
    }

    pub fn evidence(&mut self) -> [i64; MAX_LANES] {
        either!(self, bcjr => bcjr.evidence())
    }

    pub fn decode(&mut self, plan: &Plan, code: Code, frames: usize, counts: &mut Counts) {
        if plan.is_on_lanes(Stage::Decoder) {
            return either!(self, bcjr => bcjr.decode(counts));
        }
        let mut readable = bittrue::Bcjr::new(code);
        for frame in 0..frames {
            let mut quantizer = Quantizer::new(plan.formats);
            readable.decode(&self.words_of(plan, frame), &mut quantizer);
            counts.add_to_lane(frame, &quantizer.overflows);
            let Self::Long(Bcjr { llrs, bits, .. }) = self else { unreachable!("short words fit the lanes") };
            for (row, &word) in llrs.iter_mut().zip(&readable.extrinsic) {
                row[frame] = plan.formats[Signal::Extrinsic].raw(word);
            }
            for (row, &bit) in bits.iter_mut().zip(&readable.bits) {
                *row = *row & !(1 << frame) | u16::from(bit) << frame;
            }
        }
    }

    /// One frame's input, for the readable model.
    pub fn words_of(&self, plan: &Plan, frame: usize) -> Vec<Word> {
        let format = if plan.metric.dropped > 0 { plan.metric.format } else { plan.llr.format };
        let Self::Long(bcjr) = self else { unreachable!("short words fit the lanes") };
        bcjr.llrs.iter().map(|row| format.word(row[frame])).collect()
    }

    /// Each step's decisions, a bit to a frame. The tail's are the last.
    pub fn bits(&self) -> &[u16] {
        either!(self, bcjr => &bcjr.bits)
    }

    /// Has `demap` write the sent bits' LLRs, and makes the others zero.
    pub fn load(&mut self, plan: &Plan, demap: impl FnOnce(&mut Self)) {
        // A spare bit's LLR lands just past the codeword.
        either!(&mut *self, bcjr => bcjr.llrs.push(bcjr.llrs[0]));
        demap(self);
        either!(self, bcjr => {
            bcjr.llrs.pop();
            plan.unsent.iter().for_each(|&bit| bcjr.llrs[bit as usize].as_mut_slice().fill(0));
        });
    }

    pub fn llrs_mut(&mut self) -> Llrs<'_, S> {
        match self {
            Self::Short(bcjr) => Llrs::Short(&mut bcjr.llrs),
            Self::Long(bcjr) => Llrs::Long(&mut bcjr.llrs),
        }
    }
}

/// A row of the batch's frames for each coded bit.
pub(super) enum Llrs<'a, S: Simd> {
    Short(&'a mut [i16x16<S>]),
    Long(&'a mut [i32x16<S>]),
}

impl<S: Simd> Llrs<'_, S> {
    #[inline(always)]
    pub fn set(&mut self, place: u32, group: usize, words: Lanes<S>) {
        match self {
            Self::Short(rows) => {
                let short = words.saturating_narrow(words);
                share_of(&mut rows[place as usize], group)
                    .copy_from_slice(&short.as_slice()[..Lanes::<S>::LEN]);
            }
            Self::Long(rows) => share_of(&mut rows[place as usize], group).copy_from_slice(words.as_slice()),
        }
    }
}

#[inline(always)]
pub(super) fn share_of<S: Simd, V: Ints<S>>(row: &mut V, group: usize) -> &mut [V::Element] {
    &mut row.as_mut_slice()[group * Lanes::<S>::LEN % MAX_LANES..][..Lanes::<S>::LEN]
}

/// One group's words of a row.
#[inline(always)]
pub(super) fn group_of<S: Simd, V: Ints<S>>(row: &V, group: usize) -> Lanes<S> {
    let mut words = splat(row.token(), 0);
    let own = &row.as_slice()[group * Lanes::<S>::LEN % MAX_LANES..][..Lanes::<S>::LEN];
    for (word, &own) in words.as_mut_slice().iter_mut().zip(own) {
        *word = own.into();
    }
    words
}
