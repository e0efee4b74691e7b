//! How far the bit-true transmitter is from the float one.

use serde::Serialize;

use crate::blocks::demod::float::Demodulator;
use crate::blocks::transmitter::bittrue::Transmitter;
use crate::config::Settings;
use crate::link::{FrameKey, Modulator, payload_of};
use crate::number::{Quantizer, Signal, mean_power, to_complex64};

/// About so many samples are measured, from packets that are always the same.
const SAMPLES: usize = 100_000;
/// In place of an error of zero.
const LEAST_ERROR: f64 = 1e-30;

/// No gain or phase is fitted first, so those errors count too.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct TransmitterQuality {
    /// The error vector magnitude: the RMS error of the cells over their RMS.
    pub evm_db: f64,
    /// The same for the samples. It includes what leaks into the null subcarriers.
    pub sample_error_db: f64,
    /// The share of the DAC's I and Q words that clip.
    pub clipped: f64,
    /// In the inverse FFT, for each such word.
    pub fft_overflows: f64,
    pub frames: u64,
}

impl TransmitterQuality {
    /// `None` without the bit-true transmitter.
    pub fn of(settings: &Settings) -> Option<Self> {
        settings.has_modem().then(|| Self::measure(settings))
    }

    pub fn worst_db(self) -> f64 {
        self.evm_db.max(self.sample_error_db)
    }

    pub fn text(self) -> String {
        format!(
            "Transmitter: EVM {:.1} dB; error against float {:.1} dB; {:.3}% of the DAC's words clip\n",
            self.evm_db,
            self.sample_error_db,
            100.0 * self.clipped
        )
    }

    fn measure(settings: &Settings) -> Self {
        let (link, mut quantizer) = (&settings.link, Quantizer::new(settings.formats));
        let mut transmitter = Transmitter::new(settings, &mut Quantizer::new(settings.formats));
        let mut without_amplifier = settings.clone();
        without_amplifier.channel.clip_db = None;
        let (mut modulator, mut demodulator) = (Modulator::new(&without_amplifier), Demodulator::new(link));
        modulator.is_ideal = true;

        let frames = SAMPLES.div_ceil(link.frame_samples()) as u64;
        // The powers of the signal and of the error: first of the samples, then of the cells.
        let mut powers = [[0.0; 2]; 2];
        for index in 0..frames {
            let payload = payload_of(link, FrameKey { seed: 0, index, snr_db: 0.0 });
            modulator.map(&payload);
            let (ideal, words) = (modulator.samples(), transmitter.run(&payload, &mut quantizer));
            let error: Vec<_> =
                words.into_iter().zip(ideal).map(|(word, own)| to_complex64(word) - own).collect();
            for (kind, samples) in [ideal, &error].into_iter().enumerate() {
                demodulator.run(samples);
                powers[0][kind] += mean_power(samples);
                powers[1][kind] += mean_power(&demodulator.spectrum);
            }
        }
        let [sample_error_db, evm_db] =
            powers.map(|[signal, error]| 10.0 * libm::log10((error / signal).max(LEAST_ERROR)));
        let words = (2 * frames * link.frame_samples() as u64) as f64;
        let [clipped, fft_overflows] =
            [Signal::Dac, Signal::TxFft].map(|own| quantizer.overflows[own] as f64 / words);
        Self { evm_db, sample_error_db, clipped, fft_overflows, frames }
    }
}
