//! Moves a recording's signal to the centre, and to the link's sample rate.

use num_complex::Complex64;
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{
    Async, FixedAsync, Resampler, SincInterpolationParameters, SincInterpolationType, WindowFunction,
};

use crate::config::within;
use crate::error::Result;
use crate::number::phasors;

/// The filter's length in samples of the lower rate. It is flat over 90% of that rate's band.
const FILTER_SAMPLES: f64 = 64.0;
const CUTOFF: f32 = 0.985;
/// The samples that the resampler takes at once.
const PIECE: usize = 1024;

/// All in Hz.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tuning {
    pub recording_rate: f64,
    pub link_rate: f64,
    /// Where the link's carrier lies in the recording.
    pub centre: f64,
}

impl Tuning {
    /// The recording's samples for each of the link's.
    pub fn ratio(self) -> f64 {
        self.recording_rate / self.link_rate
    }
}

pub(super) struct Retuner {
    /// In cycles a sample.
    step: f64,
    resampler: Option<Async<f64>>,
    ratio: f64,
    taken: u64,
    given: u64,
    waiting: Vec<Complex64>,
    /// Of the filter's output, the samples that still come before the recording's first.
    delay_left: usize,
}

impl Retuner {
    pub fn new(tuning: Tuning) -> Result<Self> {
        let (ratio, edge) = (tuning.ratio(), tuning.recording_rate / 2.0);
        within("the recording's sample rate over the link's", ratio, 0.25..=128.0)?;
        within("--centre, in Hz,", tuning.centre, -edge..=edge)?;
        let filter = SincInterpolationParameters {
            sinc_len: (FILTER_SAMPLES * ratio.max(1.0)) as usize,
            f_cutoff: Some(CUTOFF),
            oversampling_factor: 128,
            interpolation: SincInterpolationType::Linear,
            window: WindowFunction::Blackman,
        };
        let new = || Async::new_sinc(ratio.recip(), 1.0, &filter, PIECE, 2, FixedAsync::Input);
        let resampler = (ratio != 1.0).then(|| new().expect("the ratio is in range"));
        let delay_left = resampler.as_ref().map_or(0, Resampler::output_delay);
        let step = -tuning.centre / tuning.recording_rate;
        Ok(Self { step, resampler, ratio, taken: 0, given: 0, waiting: Vec::new(), delay_left })
    }

    /// Replaces the recording's next `samples` with those at the link's rate.
    pub fn retune(&mut self, samples: &mut Vec<Complex64>, is_the_end: bool) {
        let oscillator = phasors((self.taken as f64 * self.step).fract(), self.step);
        samples.iter_mut().zip(oscillator).for_each(|(sample, phasor)| *sample *= phasor);
        self.taken += samples.len() as u64;
        let Some(resampler) = &mut self.resampler else { return };

        self.waiting.append(samples);
        if is_the_end {
            let filter = (FILTER_SAMPLES * self.ratio.max(1.0)) as usize;
            self.waiting.resize((self.waiting.len() + filter).next_multiple_of(PIECE), Complex64::ZERO);
        }
        let mut output = vec![Complex64::ZERO; resampler.output_frames_max()];
        for piece in self.waiting.as_chunks::<PIECE>().0 {
            // I and Q are its two channels.
            let room = output.len();
            let from =
                InterleavedSlice::new(bytemuck::cast_slice(piece), 2, PIECE).expect("a piece is whole");
            let mut to = InterleavedSlice::new_mut(bytemuck::cast_slice_mut(&mut output), 2, room)
                .expect("it has room");
            let (_, count) =
                resampler.process_into_buffer(&from, &mut to, None).expect("the sizes are its own");
            let early = self.delay_left.min(count);
            self.delay_left -= early;
            samples.extend(&output[early..count]);
        }
        self.waiting.drain(..self.waiting.len() / PIECE * PIECE);
        samples.truncate(((self.taken as f64 / self.ratio).ceil() as u64 - self.given) as usize);
        self.given += samples.len() as u64;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_in_the_band_is_kept_and_one_outside_is_not() {
        for (recording_rate, centre) in [(2.4e6, 1e5), (10e6, -2.5e6), (2e6, 3e5)] {
            let level_after = |hertz: f64| {
                let tuning = Tuning { recording_rate, link_rate: 2e6, centre };
                let (mut retuner, mut output) = (Retuner::new(tuning).unwrap(), Vec::new());
                let tone: Vec<_> = phasors(0.0, (centre + hertz) / recording_rate).take(12_000).collect();
                for piece in tone.chunks(777).chain([&[][..]]) {
                    let mut samples = piece.to_vec();
                    retuner.retune(&mut samples, piece.is_empty());
                    output.extend(samples);
                }
                assert_eq!(output.len(), (12_000.0 / tuning.ratio()).ceil() as usize);
                let back =
                    output.iter().zip(phasors(0.0, -hertz / 2e6)).map(|(sample, phasor)| sample * phasor);
                back.skip(100).take(2000).sum::<Complex64>().norm() / 2000.0
            };
            for hertz in [-0.88e6, 0.1e6, 0.88e6] {
                assert!((level_after(hertz) - 1.0).abs() < 0.01, "{recording_rate} {hertz}");
            }
            assert!(recording_rate == 2e6 || level_after(1.12e6) < 1e-3, "{recording_rate}");
        }
    }
}
