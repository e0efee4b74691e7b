//! The search for each segment's rotation, in single precision.

use fearless_simd::Level;
use num_complex::Complex64;

use crate::accel::hypotheses::PairForward;
use crate::blocks::phase_select::segments::{MOST_LLR, SegmentPhases, Segments, rotations_of};
use crate::config::Settings;

pub(crate) struct SegmentSearch {
    segments: Segments,
    pub cuts: Vec<usize>,
    forward: PairForward<f32>,
}

impl SegmentSearch {
    /// Weighs only the first `coded_bits`.
    pub fn over(level: Level, settings: &Settings, coded_bits: usize) -> Option<Self> {
        Some(Self {
            segments: Segments::of(settings)?.truncated(coded_bits),
            cuts: Vec::new(),
            forward: PairForward::over(level, &settings.link, coded_bits),
        })
    }

    pub fn cut(&mut self, channel: &[Complex64]) {
        let powers: Vec<_> = channel.iter().map(Complex64::norm_sqr).collect();
        self.cuts = self.segments.cuts(&powers, |_| false);
        self.forward.segments = self.segments.of_coded_bits(&self.cuts);
    }

    /// Takes one rotation's LLRs, in the code's order.
    pub fn load(&mut self, rotation: usize, llrs: &[f64]) {
        self.forward.load(rotation, 0, llrs.iter().map(|llr| llr.clamp(-MOST_LLR, MOST_LLR) as f32));
    }

    pub fn search(&self) -> SegmentPhases<f32> {
        self.segments.search(&self.forward)
    }

    /// Of each rotation, with no segment turned against another.
    pub fn whole_band_evidence(&self) -> Vec<f32> {
        self.segments.whole_band_evidence(&self.forward)
    }

    /// The segment of each coded bit that is weighed.
    pub fn segments_of_coded_bits(&self) -> &[u8] {
        &self.forward.segments
    }

    /// The rotation of each subcarrier: the whole band's, and its segment's own.
    pub fn rotations<'a>(
        &'a self,
        rotation: usize,
        relative: &'a [usize],
    ) -> impl Iterator<Item = usize> + 'a {
        rotations_of(Some(&self.segments), &self.cuts, rotation, relative)
    }
}
