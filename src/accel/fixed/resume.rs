//! Takes a batch up from its intermediates, or computes them and keeps them.

use fearless_simd::prelude::*;

use super::Batch;
use super::intermediates::{EstimateWords, Intermediates, Spectra};
use super::lanes::{Lanes, Pair};
use crate::blocks::common::Received;
use crate::simd::Aligned;

impl<S: Simd> Batch<S> {
    pub(super) fn take_up_spectra(&mut self, frames: &[Received], kept: &mut Intermediates) {
        if let Some(spectra) = &kept.spectra {
            self.begin(spectra.noise_variances.len());
            self.unpack_spectra(&spectra.words);
            self.find_levels(spectra.noise_variances.iter().copied());
            return;
        }
        self.demodulate(frames);
        let noise_variances = frames.iter().map(|frame| frame.noise_variance);
        if self.plan.demod.spectrum.format.width <= Spectra::MAX_WIDTH {
            let words = self.packed_spectra();
            kept.spectra = Some(Spectra { words, noise_variances: noise_variances.clone().collect() });
        }
        self.find_levels(noise_variances);
    }

    pub(super) fn take_up_estimates(&mut self, kept: &mut Intermediates) {
        let Some(estimates) = &kept.estimates else {
            let schedule = self.schedule;
            schedule.run_until_selection(self, |_| ());
            // Gradient steps leave more behind than H.
            kept.estimates = self.plan.gradient.is_none().then(|| self.estimate_words());
            return;
        };
        for group in &mut self.groups {
            let lanes = group.index * Self::LANES..(group.index + 1) * Self::LANES;
            for (estimate, Aligned(parts)) in group.estimator.channel.iter_mut().zip(estimates) {
                let [re, im] =
                    parts.each_ref().map(|part| Lanes::<S>::from_slice(self.simd, &part[lanes.clone()]));
                *estimate = Pair { re, im };
            }
        }
    }

    fn estimate_words(&self) -> EstimateWords {
        let mut words: EstimateWords = vec![Aligned::default(); self.plan.subcarriers];
        for group in &self.groups {
            let lanes = group.index * Self::LANES..(group.index + 1) * Self::LANES;
            for (Aligned([re, im]), estimate) in words.iter_mut().zip(&group.estimator.channel) {
                re[lanes.clone()].copy_from_slice(estimate.re.as_slice());
                im[lanes.clone()].copy_from_slice(estimate.im.as_slice());
            }
        }
        words
    }

    fn packed_spectra(&self) -> Vec<i32> {
        let cells = self.plan.subcarriers * self.plan.symbols;
        let mut words = vec![0; self.groups.len() * cells * Self::LANES];
        self.simd.vectorize(
            #[inline(always)]
            || {
                for (group, words) in self.groups.iter().zip(words.chunks_exact_mut(cells * Self::LANES)) {
                    for (cell, words) in
                        group.estimator.spectrum.iter().zip(words.chunks_exact_mut(Self::LANES))
                    {
                        ((cell.re << 16u32) | (cell.im & 0xffff)).store_slice(words);
                    }
                }
            },
        );
        words
    }

    fn unpack_spectra(&mut self, words: &[i32]) {
        let (simd, cells) = (self.simd, self.plan.subcarriers * self.plan.symbols);
        simd.vectorize(
            #[inline(always)]
            || {
                for (group, words) in self.groups.iter_mut().zip(words.chunks_exact(cells * Self::LANES)) {
                    for (cell, words) in
                        group.estimator.spectrum.iter_mut().zip(words.chunks_exact(Self::LANES))
                    {
                        let both = Lanes::<S>::from_slice(simd, words);
                        *cell = Pair { re: both >> 16u32, im: (both << 16u32) >> 16u32 };
                    }
                }
            },
        );
    }
}
