//! The synchroniser's control, over either arithmetic: it keeps the samples and the peaks that are still needed.

use std::collections::VecDeque;

use num_complex::Complex64;

use super::arithmetic::{Arithmetic, Corrected};
use super::flywheel::{Candidate, Flywheel, Guess, Shifts};
use super::peaks::{Peak, PeakFinder};
use super::sizes::Sizes;
use super::{bittrue, float};
use crate::config::Settings;
use crate::number::Quantizer;

/// How far the decisions have come. A copy can run ahead on verdicts that are only assumed.
#[derive(Debug, Clone)]
pub(crate) struct Cursor {
    pub flywheel: Flywheel,
    peaks_taken: u64,
}

pub(crate) struct Synchroniser {
    pub sizes: Sizes,
    arithmetic: Box<dyn Arithmetic>,
    finder: PeakFinder,
    null_bins: Vec<usize>,
    samples: Vec<Complex64>,
    samples_dropped: u64,
    /// Each with its integer CFOs, once they have been asked for.
    peaks: VecDeque<(Peak, Option<Shifts>)>,
    peaks_dropped: u64,
}

impl Synchroniser {
    pub fn float(settings: &Settings) -> Self {
        Self::over(settings, Box::new(float::Steps::new(settings)))
    }

    /// Its constants go through `quantizer`.
    pub fn bit_true(settings: &Settings, quantizer: &mut Quantizer) -> Self {
        Self::over(settings, Box::new(bittrue::Steps::new(settings, quantizer)))
    }

    pub fn over(settings: &Settings, arithmetic: Box<dyn Arithmetic>) -> Self {
        let (sizes, is_used) = (Sizes::of(settings), settings.link.used_bins());
        Self {
            sizes,
            arithmetic,
            finder: PeakFinder::new(sizes),
            null_bins: (0..sizes.fft_size).filter(|&bin| !is_used[bin]).collect(),
            samples: Vec::new(),
            samples_dropped: 0,
            peaks: VecDeque::new(),
            peaks_dropped: 0,
        }
    }

    /// At the stream's start.
    pub fn cursor(&self) -> Cursor {
        Cursor { flywheel: Flywheel::new(self.sizes), peaks_taken: 0 }
    }

    pub fn push(&mut self, samples: &[Complex64], quantizer: &mut Quantizer) {
        self.samples.extend_from_slice(samples);
        let peaks = self.arithmetic.find_peaks(samples, &mut self.finder, quantizer);
        self.peaks.extend(peaks.into_iter().map(|peak| (peak, None)));
    }

    /// `None` until there are more samples, or until the flywheel has the verdict that it awaits.
    pub fn next_guess(&mut self, cursor: &mut Cursor, quantizer: &mut Quantizer) -> Option<Guess> {
        if cursor.flywheel.awaits_verdict() {
            return None;
        }
        let mut guess = cursor.flywheel.take_rival();
        while guess.is_none() {
            let place = (cursor.peaks_taken - self.peaks_dropped) as usize;
            let &(Peak { start, correlation, level, edges }, known) = self.peaks.get(place)?;
            cursor.peaks_taken += 1;
            let (fraction, exponent) = (self.arithmetic.angle(correlation), self.arithmetic.exponent(level));
            let candidate = Candidate { start, fraction, exponent, edges };
            guess = cursor.flywheel.take_peak(candidate, || {
                let shifts = known.unwrap_or_else(|| self.find_shifts(candidate, quantizer));
                *self.peaks[place].1.insert(shifts)
            });
        }
        guess
    }

    pub fn frame(&self, guess: Guess, quantizer: &mut Quantizer) -> Corrected {
        self.arithmetic.correct(
            self.samples_from(guess.start),
            guess.carrier_offset,
            guess.exponent,
            quantizer,
        )
    }

    /// No guess after those of `cursor` begins before this sample.
    pub fn earliest_start(&self, cursor: &Cursor) -> u64 {
        let end = self.samples_dropped + self.samples.len() as u64;
        let unseen = end.saturating_sub(self.sizes.detection_delay() as u64);
        let next_peak = self.peaks.get((cursor.peaks_taken - self.peaks_dropped) as usize);
        cursor.flywheel.rival_start().or(next_peak.map(|(peak, _)| peak.start)).unwrap_or(unseen)
    }

    /// Frees what no later guess can need.
    pub fn forget_before(&mut self, cursor: &Cursor) {
        let earliest = self.earliest_start(cursor);
        self.samples.drain(..(earliest - self.samples_dropped) as usize);
        self.samples_dropped = earliest;
        self.peaks.drain(..(cursor.peaks_taken - self.peaks_dropped) as usize);
        self.peaks_dropped = cursor.peaks_taken;
    }

    fn samples_from(&self, start: u64) -> &[Complex64] {
        &self.samples[(start - self.samples_dropped) as usize..][..self.sizes.frame_samples]
    }

    /// The lower shift wins a tie.
    fn find_shifts(&mut self, peak: Candidate, quantizer: &mut Quantizer) -> Shifts {
        let frame =
            self.arithmetic.correct(self.samples_from(peak.start), peak.fraction, peak.exponent, quantizer);
        let levels = self.arithmetic.bin_levels(&frame.samples, quantizer);
        let (size, range) = (self.sizes.fft_size as i32, self.sizes.carrier_range as i32);
        let score = |shift: i32| -> f64 {
            self.null_bins.iter().map(|&bin| levels[(bin as i32 + shift).rem_euclid(size) as usize]).sum()
        };
        let mut scores: Vec<_> = (-range..=range).map(|shift| (score(shift), shift)).collect();
        scores.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (least, best) = scores[0];
        let rival =
            scores.get(1).filter(|(next, _)| (next - least) * (self.sizes.rival_ratio as f64) < least);
        Shifts { best, rival: rival.map(|&(_, shift)| shift) }
    }
}
