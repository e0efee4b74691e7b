//! Makes simulated frames: payload, encoder, interleaver, mapper, OFDM, channel.

use std::sync::Arc;

use fearless_simd::{Level, dispatch};
use num_complex::Complex64;
use rand::Rng;
use rustfft::{Fft, FftPlanner};

use super::impairments::Impairments;
use super::random::frame_rng;
use super::{Frame, Truth, channel, check_snr};
use crate::air::{Constellation, Interleaver, Modulation, noise_variance};
use crate::config::{Config, Settings};
use crate::error::{Result, refuse};
use crate::receiver::Received;

/// All that a frame's random payload, channel and noise depend on.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FrameKey {
    pub seed: u64,
    pub index: u64,
    pub snr_db: f64,
}

/// The transmitter and the channel of a configuration.
#[non_exhaustive]
pub struct Transmitter {
    settings: Settings,
    interleaver: Interleaver,
    impairments: Impairments,
    /// Indexed by label, and scaled to make the inverse FFT unitary.
    points: Vec<Complex64>,
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
    scratch: Vec<Complex64>,
    coded: Vec<u8>,
    cells: Vec<Complex64>,
    sent: Vec<Complex64>,
    taps: Vec<Complex64>,
}

impl Transmitter {
    /// Prepares the link that `config` describes.
    pub fn new(config: &Config) -> Self {
        Self::of(&config.0)
    }

    /// Frame `index` of the run `seed`: the same frame that the command line simulates.
    ///
    /// # Errors
    /// Unless `snr_db` is between -50 and 150.
    pub fn frame(&mut self, seed: u64, index: u64, snr_db: f64) -> Result<Frame> {
        self.checked(FrameKey { seed, index, snr_db }, None)
    }

    /// The same frame, channel and noise, with your own bits.
    ///
    /// ```
    /// use blindrx::{Algorithm, Config, Model, Receiver, Transmitter};
    ///
    /// let config = Config::default();
    /// let payload: Vec<u8> = (0..config.sizes().payload_bits).map(|k| (k % 3 == 0).into()).collect();
    /// let frame = Transmitter::new(&config).frame_with_payload(1, 0, 25.0, &payload)?;
    ///
    /// let mut receiver = Receiver::new(&config, Model::Float, Algorithm::PhaseAware);
    /// assert_eq!(receiver.decode(&frame.samples, frame.noise_variance)?.bits, payload);
    /// # Ok::<(), blindrx::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Transmitter::frame`], or unless `payload` has a 0 or a 1 for each payload bit.
    pub fn frame_with_payload(
        &mut self,
        seed: u64,
        index: u64,
        snr_db: f64,
        payload: &[u8],
    ) -> Result<Frame> {
        let length = self.settings.link.payload_bits();
        if payload.len() != length {
            refuse!("the payload has {} bits; give {length}", payload.len());
        }
        if let Some(place) = payload.iter().position(|&bit| bit > 1) {
            refuse!("payload bit {place} is {}; give one bit, 0 or 1, to an element", payload[place]);
        }
        self.checked(FrameKey { seed, index, snr_db }, Some(payload))
    }

    fn checked(&mut self, key: FrameKey, payload: Option<&[u8]>) -> Result<Frame> {
        check_snr(key.snr_db)?;
        let (mut received, mut truth) = Default::default();
        self.send(key, payload, &mut received, &mut truth);
        Ok(Frame::new(received, truth))
    }

    pub(crate) fn of(settings: &Settings) -> Self {
        let link = &settings.link;
        let mut points = Constellation::new(link).points_by_label();
        points.iter_mut().for_each(|point| *point /= (link.fft_size as f64).sqrt());
        let mut planner = FftPlanner::new();
        let forward = planner.plan_fft_forward(link.fft_size);
        let inverse = planner.plan_fft_inverse(link.fft_size);
        let scratch = forward.get_inplace_scratch_len().max(inverse.get_inplace_scratch_len());
        Self {
            settings: settings.clone(),
            interleaver: Interleaver::new(link),
            impairments: Impairments::new(&settings.channel, link.fft_size, link.frame_samples()),
            points,
            forward,
            inverse,
            scratch: vec![Complex64::ZERO; scratch],
            coded: vec![0; link.coded_bits()],
            cells: vec![Complex64::ZERO; link.cells()],
            sent: Vec::new(),
            taps: Vec::new(),
        }
    }

    /// Overwrites `frame` and `truth`, reusing their buffers. A `payload` takes the place of the
    /// random bits, through the same channel and noise.
    pub(crate) fn send(
        &mut self,
        key: FrameKey,
        payload: Option<&[u8]>,
        frame: &mut Received,
        truth: &mut Truth,
    ) {
        let mut rng = frame_rng(key.seed, key.index);
        truth.payload.resize(self.settings.link.payload_bits(), 0);
        dispatch!(Level::new(), _ => draw_bits(&mut rng, &mut truth.payload));
        if let Some(payload) = payload {
            truth.payload.copy_from_slice(payload);
        }
        self.modulate(&truth.payload);
        self.impairments.on_sent(&mut self.sent);

        channel::draw_taps(&self.settings.channel, &mut rng, &mut self.taps);
        truth.channel.clone_from(&self.taps);
        truth.channel.resize(self.settings.link.fft_size, Complex64::ZERO);
        self.forward.process_with_scratch(&mut truth.channel, &mut self.scratch);

        frame.noise_variance = noise_variance(key.snr_db);
        frame.samples.resize(self.sent.len(), Complex64::ZERO);
        dispatch!(Level::new(), _ => channel::convolve(&self.taps, &self.sent, &mut frame.samples));
        self.impairments.on_received(&mut frame.samples, &mut truth.channel);
        channel::add_noise(frame.noise_variance, &mut rng, &mut frame.samples);
        self.impairments.on_level(frame, truth);
    }

    /// The label of the point in each cell of the last frame.
    pub(crate) fn labels(&self) -> impl Iterator<Item = usize> {
        self.interleaver
            .table
            .chunks(self.settings.link.bits_per_symbol())
            .map(|places| label(&self.coded, places))
    }

    fn modulate(&mut self, payload: &[u8]) {
        let link = &self.settings.link;
        link.code.encode_into(payload, &mut self.coded);
        match Constellation::new(link).modulation {
            Modulation::Bpsk => self.map::<1>(),
            Modulation::GrayQpsk | Modulation::NaturalQpsk => self.map::<2>(),
            Modulation::Psk8 => self.map::<3>(),
        }
        let link = &self.settings.link;
        self.impairments.on_cells(&mut self.cells);
        self.inverse.process_with_scratch(&mut self.cells, &mut self.scratch);
        self.sent.clear();
        for symbol in self.cells.chunks_exact(link.fft_size) {
            self.sent.extend_from_slice(&symbol[link.fft_size - link.prefix..]);
            self.sent.extend_from_slice(symbol);
        }
    }

    /// Interleaves and maps in one pass.
    fn map<const BITS: usize>(&mut self) {
        let (coded, points) = (&self.coded[..], &self.points[..]);
        for (cell, places) in self.cells.iter_mut().zip(self.interleaver.table.as_chunks::<BITS>().0) {
            *cell = points[label(coded, places)];
        }
    }
}

#[inline(always)]
fn label(coded: &[u8], places: &[u32]) -> usize {
    places.iter().fold(0, |label, &place| label << 1 | usize::from(coded[place as usize]))
}

#[inline(always)]
fn draw_bits(rng: &mut impl Rng, bits: &mut [u8]) {
    for bits in bits.chunks_mut(64) {
        let word = rng.next_u64();
        for (place, bit) in bits.iter_mut().enumerate() {
            *bit = (word >> place & 1) as u8;
        }
    }
}
