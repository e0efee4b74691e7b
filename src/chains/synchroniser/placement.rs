//! Fine timing: puts the channel's delays where the receiver's projection keeps them.

use num_complex::Complex64;

use super::offsets::{around, delay_of};
use crate::accel::float::Columns;
use crate::air::LinkConfig;
use crate::blocks::estimator::basis::Basis;
use crate::config::{Init, Settings};
use crate::number::phasors;

/// Whole-sample taps need their paths on the samples, so the search starts this fine and halves its step.
const FIRST_STEP: f64 = 0.25;
const HALVINGS: i32 = 5;
/// Among timings that fit equally well, a quadratic penalty pulls the mean delay to the preferred one.
/// At an error of that delay plus one sample, the penalty is `PULL` of the power, plus `PULL_OVER_NOISE`
/// times the noise in one tap.
const PULL: f64 = 1e-4;
const PULL_OVER_NOISE: f64 = 20.0;

pub(super) struct Placement {
    link: LinkConfig,
    frequencies: Vec<f64>,
    /// The receiver's, orthonormal.
    basis: Columns,
    taps: Vec<Complex64>,
    /// The receiver's longest delay.
    pub span: f64,
    /// The best mean delay. The span's middle leaves the most margin.
    /// But the paper's initialisation cannot follow the phase slope of an extra delay, so it prefers 0.
    preferred_delay: f64,
}

impl Placement {
    pub fn new(settings: &Settings) -> Self {
        let (link, taps) = (&settings.link, settings.taps());
        let basis = Basis::of(settings);
        let exponent = basis.analysis_exponent + basis.synthesis_exponent;
        let span = settings.receiver.delay_span.unwrap_or((taps - 1) as f64);
        Self {
            link: link.clone(),
            frequencies: link.frequencies(),
            basis: Columns::new(
                crate::simd::level(),
                &basis.rows(),
                taps,
                [libm::exp2(f64::from(exponent) / 2.0); 2],
            ),
            taps: vec![Complex64::ZERO; taps],
            span,
            preferred_delay: if settings.receiver.init == Init::Paper { 0.0 } else { span / 2.0 },
        }
    }

    /// How much later the frame should be taken: within `reach` of `near`. `channel` has unit power, and
    /// is the mean of N cells of this σ².
    pub fn best_timing_offset(
        &mut self,
        channel: &[Complex64],
        noise_variance: f64,
        near: f64,
        reach: f64,
    ) -> f64 {
        let mean_delay = delay_of(&self.link, &self.frequencies, channel, near + self.span / 2.0);
        let (preferred, scale) = (mean_delay - self.preferred_delay, self.preferred_delay + 1.0);
        let pull = PULL + PULL_OVER_NOISE * noise_variance / self.link.cells() as f64;
        let mut with_merit = |timing_offset: f64| {
            let miss = (timing_offset - preferred) / scale;
            (self.kept_power(channel, timing_offset) - pull * miss * miss, timing_offset)
        };
        let better = |best: (f64, f64), next: (f64, f64)| if next.0 > best.0 { next } else { best };
        let coarse: Vec<_> = around(near, reach, FIRST_STEP).map(&mut with_merit).collect();

        // Whole-sample taps have a peak at each whole sample, and the coarse steps may miss the highest.
        let mut best = (f64::MIN, near);
        for (place, &(mut peak)) in coarse.iter().enumerate() {
            let around_it = &coarse[place.saturating_sub(1)..coarse.len().min(place + 2)];
            if around_it.iter().all(|other| other.0 <= peak.0) {
                for halvings in 1..=HALVINGS {
                    let step = FIRST_STEP * 0.5f64.powi(halvings);
                    peak = [peak.1 - step, peak.1 + step].map(&mut with_merit).into_iter().fold(peak, better);
                }
                best = better(best, peak);
            }
        }
        best.1
    }

    /// The channel as it is seen when the frame is taken later.
    pub fn advance(&self, channel: &mut [Complex64], timing_offset: f64) {
        let size = self.link.fft_size;
        let turns: Vec<_> = phasors(-timing_offset / 2.0, timing_offset / size as f64).take(size).collect();
        for (value, frequency) in channel.iter_mut().zip(&self.frequencies) {
            *value *= turns[(frequency + size as f64 / 2.0) as usize];
        }
    }

    fn kept_power(&mut self, channel: &[Complex64], timing_offset: f64) -> f64 {
        let mut seen = channel.to_vec();
        self.advance(&mut seen, timing_offset);
        self.basis.analyse(&seen, &mut self.taps);
        self.taps.iter().map(Complex64::norm_sqr).sum::<f64>() / channel.len() as f64
    }
}
