//! The recent part of a stream.

use std::ops::Range;

use num_complex::Complex64;

#[derive(Default)]
pub(super) struct Buffer {
    samples: Vec<Complex64>,
    /// The place of `samples[0]` in the stream.
    first: i64,
    pub has_ended: bool,
}

impl Buffer {
    pub fn push(&mut self, samples: &[Complex64]) {
        self.samples.extend_from_slice(samples);
    }

    /// How many samples the stream has had.
    pub fn end(&self) -> i64 {
        self.first + self.samples.len() as i64
    }

    /// Whether every sample before `time` has arrived, or the stream has ended.
    pub fn reaches(&self, time: f64) -> bool {
        self.has_ended || time <= self.end() as f64
    }

    pub fn forget_before(&mut self, time: f64) {
        let count = ((time as i64 - self.first).max(0) as usize).min(self.samples.len());
        // Draining only a quarter or more keeps the cost of copying linear in the stream's length.
        if 4 * count > self.samples.len() {
            self.samples.drain(..count);
            self.first += count as i64;
        }
    }

    /// Appends `count` samples from `first` on, less `dc`. Beyond the stream's ends they are zero.
    pub fn read(&self, first: i64, count: usize, dc: Complex64, samples: &mut Vec<Complex64>) {
        debug_assert!(first >= self.first || self.first == 0, "sample {first} has been forgotten");
        debug_assert!(self.reaches((first + count as i64) as f64), "sample {first} is read too soon");
        let length = samples.len() + count;
        let before = (self.first - first).clamp(0, count as i64) as usize;
        samples.resize(samples.len() + before, Complex64::ZERO);
        samples.extend(self.held(first, count).iter().map(|sample| sample - dc));
        samples.resize(length, Complex64::ZERO);
    }

    /// A copy of what the stream has between these times.
    pub fn excerpt(&self, times: Range<f64>) -> Self {
        let first = (times.start as i64).max(0);
        debug_assert!(first >= self.first, "sample {first} has been forgotten");
        debug_assert!(self.reaches(times.end), "sample {} is read too soon", times.end);
        let samples = self.held(first, (times.end as i64 - first).max(0) as usize).to_vec();
        Self { samples, first, has_ended: times.end >= self.end() as f64 }
    }

    pub fn samples(&mut self) -> &mut [Complex64] {
        &mut self.samples
    }

    pub fn mean(&self, first: i64, count: usize) -> Complex64 {
        let held = self.held(first, count);
        held.iter().sum::<Complex64>() / held.len().max(1) as f64
    }

    fn held(&self, first: i64, count: usize) -> &[Complex64] {
        let place = |time: i64| (time - self.first).clamp(0, self.samples.len() as i64) as usize;
        &self.samples[place(first)..place(first + count as i64)]
    }
}
