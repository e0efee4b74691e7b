//! A recording's frames, as a source of frames with a known truth.
//!
//! Given its payload, a frame splits into a signal and the rest, which is called its noise here. Rotating each
//! OFDM symbol's noise against the signal gives a frame with other errors. It keeps the channel, the payload,
//! and the level and spectrum of all that disturbed them.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, PoisonError};

use num_complex::{Complex32, Complex64};
use rand::RngExt;

use super::channel::add_noise;
use super::least_squares::LeastSquares;
use super::modulator::Modulator;
use super::random::frame_rng;
use super::{FrameKey, Truth};
use crate::air::{Constellation, LinkConfig, noise_variance};
use crate::blocks::common::Received;
use crate::blocks::demod::float::Demodulator;
use crate::config::{ChannelConfig, Settings};
use crate::number::{mean_power, phasor};

/// Keeps the SNR of a frame without noise finite.
const LEAST_NOISE: f64 = 1e-10;
/// A frame with this many times the median SNR is left out of the mean. Fading alone hardly ever gives that.
const OUTLIER: f64 = 10.0;

/// What is kept in memory of one frame.
#[derive(Clone, Copy)]
struct Noise {
    /// The σ² that the receiver is told.
    told: f64,
    measured: f64,
}

/// Splits frames, and keeps them in a temporary file, since a recording may be larger than the memory.
pub(crate) struct FrameStore {
    link: LinkConfig,
    demodulator: Demodulator,
    modulator: Modulator,
    fit: LeastSquares,
    file: File,
    noises: Vec<Noise>,
    /// As ratios.
    snrs: Vec<f64>,
}

impl FrameStore {
    pub fn new(settings: &Settings) -> io::Result<Self> {
        Ok(Self {
            link: settings.link.clone(),
            demodulator: Demodulator::new(&settings.link),
            modulator: Modulator::new(&Settings { channel: ChannelConfig::default(), ..settings.clone() }),
            fit: LeastSquares::new(settings),
            file: tempfile::tempfile()?,
            noises: Vec::new(),
            snrs: Vec::new(),
        })
    }

    pub fn frames(&self) -> u64 {
        self.noises.len() as u64
    }

    /// `frame` has passed the front end.
    pub fn push(&mut self, frame: &Received, payload: &[u8]) -> io::Result<()> {
        self.modulator.map(payload);
        self.demodulator.run(&frame.samples);
        // The modulator's cells are scaled for its inverse FFT.
        let (bins, scale) = (self.link.bins(), (self.link.fft_size as f64).sqrt());
        let sent = self
            .modulator
            .symbols()
            .flat_map(|symbol| bins.iter().map(|&bin| symbol[bin] * scale).collect::<Vec<_>>());
        let (channel, cell_channels) =
            self.fit.channel(&self.demodulator.spectrum, &sent.collect::<Vec<_>>());
        for (symbol, channel) in self.modulator.symbols().zip(cell_channels.chunks(bins.len())) {
            bins.iter().zip(channel).for_each(|(&bin, channel)| symbol[bin] *= channel);
        }
        let signal = self.modulator.samples();
        let noise: Vec<_> =
            frame.samples.iter().zip(signal).map(|(sample, signal)| sample - signal).collect();
        self.demodulator.run(&noise);
        let measured = mean_power(&self.demodulator.spectrum).max(LEAST_NOISE);
        self.snrs.push(mean_power(&channel) / measured);
        // The front end can only guess QAM's σ².
        let told = if Constellation::new(&self.link).is_qam() { measured } else { frame.noise_variance };
        self.noises.push(Noise { told, measured });

        let single = |value: &Complex64| Complex32::new(value.re as f32, value.im as f32);
        let values: Vec<_> = signal.iter().chain(&noise).chain(&channel).map(single).collect();
        self.file.write_all(&[bytemuck::cast_slice(&values), payload].concat())
    }

    /// The mean over the frames, to a tenth of a dB. There must be at least one.
    pub fn snr_db(&self) -> f64 {
        let mut snrs = self.snrs.clone();
        snrs.sort_by(f64::total_cmp);
        let most = OUTLIER * snrs[snrs.len() / 2];
        snrs.retain(|&snr| snr <= most);
        let mean = snrs.iter().sum::<f64>() / snrs.len() as f64;
        (100.0 * libm::log10(mean.max(LEAST_NOISE))).round() / 10.0
    }

    /// The frames of `unrotated_seed` are as they were recorded. There must be at least one.
    pub fn finish(self, snr_db: f64, unrotated_seed: Option<u64>) -> RecordedFrames {
        RecordedFrames {
            link: self.link,
            file: Mutex::new(self.file),
            noises: self.noises,
            snr_db,
            unrotated_seed,
        }
    }
}

pub(crate) struct RecordedFrames {
    link: LinkConfig,
    /// Each frame's signal, noise, channel and payload.
    file: Mutex<File>,
    noises: Vec<Noise>,
    pub snr_db: f64,
    unrotated_seed: Option<u64>,
}

impl RecordedFrames {
    pub fn frames(&self) -> u64 {
        self.noises.len() as u64
    }

    /// Indices go round the recording. An SNR below its own is reached by adding white noise.
    pub fn send(&self, key: FrameKey, frame: &mut Received, truth: &mut Truth) {
        let place = key.index % self.frames();
        let values = self.read(place, &mut truth.payload).expect("the temporary file has every frame");
        let (signal, rest) = values.split_at(self.link.frame_samples());
        let (noise, channel) = rest.split_at(self.link.frame_samples());
        truth.channel = channel.to_vec();

        let mut rng = frame_rng(key.seed, key.index);
        let length = self.link.symbol_samples();
        frame.samples.clear();
        for (signal, noise) in signal.chunks(length).zip(noise.chunks(length)) {
            let cycles = if self.unrotated_seed == Some(key.seed) { 0.0 } else { rng.random::<f64>() };
            let rotation = phasor(cycles);
            frame.samples.extend(signal.iter().zip(noise).map(|(signal, noise)| signal + rotation * noise));
        }
        let Noise { told, measured } = self.noises[place as usize];
        let added = measured * (noise_variance(key.snr_db - self.snr_db) - 1.0).max(0.0);
        if added > 0.0 {
            add_noise(added, &mut rng, &mut frame.samples);
        }
        frame.noise_variance = told + added;
    }

    fn read(&self, place: u64, payload: &mut Vec<u8>) -> io::Result<Vec<Complex64>> {
        let mut values = vec![Complex32::ZERO; 2 * self.link.frame_samples() + self.link.used_subcarriers()];
        payload.resize(self.link.payload_bits(), 0);
        let record_bytes = size_of_val(&values[..]) + payload.len();
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(place * record_bytes as u64))?;
        file.read_exact(bytemuck::cast_slice_mut(&mut values))?;
        file.read_exact(payload)?;
        drop(file);
        Ok(values.iter().map(|value| Complex64::new(value.re.into(), value.im.into())).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::Transmitter;
    use crate::number::mean_squared_error;

    #[test]
    fn a_frame_comes_back_as_recorded_or_with_other_noise_of_the_power_asked_for() {
        for link in ["", "link.used_subcarriers=200 link.prefix=32 link.order=8"] {
            let settings = Settings::of(link);
            let key = |seed, snr_db| FrameKey { seed, index: 0, snr_db };
            let sent = |snr_db| {
                let mut sent = (Received::default(), Truth::default());
                Transmitter::of(&settings).send(key(7, snr_db), None, &mut sent.0, &mut sent.1);
                sent
            };
            let ((recorded, truth), (clean, _)) = (sent(15.0), sent(100.0));
            let mut store = FrameStore::new(&settings).unwrap();
            store.push(&recorded, &truth.payload).unwrap();
            let snr_db = store.snr_db();
            assert!((snr_db - 15.0 - 10.0 * mean_power(&truth.channel).log10()).abs() < 0.3, "{snr_db}");

            let frames = store.finish(15.0, Some(1));
            let cells = |seed, snr_db| {
                let (mut frame, mut found) = Default::default();
                frames.send(key(seed, snr_db), &mut frame, &mut found);
                assert!(found.payload == truth.payload && found.error_of(&truth.channel) < 1e-3);
                spectrum(&settings, &frame)
            };
            let distance =
                |cells: Vec<Complex64>, other| mean_squared_error(&cells, &spectrum(&settings, other));
            let is_near = |power: f64, snr_db| (power / noise_variance(snr_db) - 1.0).abs() < 0.12;
            assert!(distance(cells(1, 15.0), &recorded) < 1e-12);
            assert!(distance(cells(2, 15.0), &recorded) > noise_variance(15.0));
            assert!(is_near(distance(cells(2, 15.0), &clean), 15.0));
            assert!(is_near(distance(cells(1, 6.0), &clean), 6.0));
        }
    }

    fn spectrum(settings: &Settings, frame: &Received) -> Vec<Complex64> {
        let mut demodulator = Demodulator::new(&settings.link);
        demodulator.run(&frame.samples);
        demodulator.spectrum.to_vec()
    }
}
