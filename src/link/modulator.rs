//! From a payload to OFDM symbols: encoder, interleaver, mapper, inverse FFT and amplifier.

use std::ops::Range;
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::air::{Constellation, Interleaver, LinkConfig, Modulation};
use crate::blocks::transmitter::bittrue::Transmitter;
use crate::config::Settings;
use crate::number::{Quantizer, to_complex64};

pub(crate) struct Modulator {
    link: LinkConfig,
    interleaver: Interleaver,
    /// Indexed by label, and scaled to make the inverse FFT unitary.
    points: [Complex64; Constellation::MAX_ORDER],
    /// The used bins, as runs of neighbours.
    runs: Vec<Range<usize>>,
    clip_level: Option<f64>,
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
    scratch: Vec<Complex64>,
    /// The codeword, and a zero for a spare bit.
    coded: Vec<u8>,
    /// For each OFDM symbol, room for its cyclic prefix and then its M bins.
    grid: Vec<Complex64>,
    /// With `receiver.sync=fixed`, the frames come from its DAC words, unless `is_ideal`.
    bit_true: Option<Transmitter>,
    pub is_ideal: bool,
    pub quantizer: Quantizer,
}

impl Modulator {
    pub fn new(settings: &Settings) -> Self {
        let Settings { link, channel, .. } = settings;
        let mut quantizer = Quantizer::new(settings.formats);
        let size = link.fft_size;
        let points = Constellation::new(link).points_by_label();
        let point = |label: usize| points[label % points.len()] / (size as f64).sqrt();
        let bins = link.bins();
        let runs = bins.chunk_by(|&bin, &next| bin + 1 == next).map(|run| run[0]..run[0] + run.len());
        let mut planner = FftPlanner::new();
        let forward = planner.plan_fft_forward(size);
        let inverse = planner.plan_fft_inverse(size);
        let scratch = forward.get_inplace_scratch_len().max(inverse.get_inplace_scratch_len());
        let amplitude = (link.used_subcarriers() as f64 / size as f64).sqrt();
        Self {
            link: link.clone(),
            interleaver: Interleaver::new(link),
            points: std::array::from_fn(point),
            runs: runs.collect(),
            clip_level: channel.clip_db.map(|db| amplitude * libm::exp10(db / 20.0)),
            forward,
            inverse,
            scratch: vec![Complex64::ZERO; scratch],
            coded: vec![0; link.codeword_bits() + 1],
            grid: vec![Complex64::ZERO; link.frame_samples()],
            bit_true: settings.has_modem().then(|| Transmitter::new(settings, &mut quantizer)),
            is_ideal: false,
            quantizer,
        }
    }

    /// Fills the grid.
    pub fn map(&mut self, payload: &[u8]) {
        self.link.code.encode_into(payload, &mut self.coded);
        if let Some(transmitter) = self.bit_true.as_mut().filter(|_| !self.is_ideal) {
            let words = transmitter.run(payload, &mut self.quantizer);
            return self.load(&words.into_iter().map(to_complex64).collect::<Vec<_>>());
        }
        if !self.link.fills_every_bin() {
            self.grid.fill(Complex64::ZERO);
        }
        match Constellation::new(&self.link).modulation {
            Modulation::Bpsk => self.interleave_and_map::<1>(),
            Modulation::GrayQpsk | Modulation::NaturalQpsk => self.interleave_and_map::<2>(),
            Modulation::Psk8 => self.interleave_and_map::<3>(),
            Modulation::Qam if self.link.order == 16 => self.interleave_and_map::<4>(),
            Modulation::Qam => self.interleave_and_map::<6>(),
        }
    }

    /// Fills the grid from a frame's samples. Their cyclic prefixes are not read.
    pub fn load(&mut self, samples: &[Complex64]) {
        self.grid.copy_from_slice(samples);
        self.transform_back();
    }

    /// The bins of each symbol, as they were mapped.
    pub fn symbols(&mut self) -> impl Iterator<Item = &mut [Complex64]> {
        bins_of(&mut self.grid, &self.link)
    }

    /// Transforms the grid in place, and returns its samples with their cyclic prefixes.
    pub fn samples(&mut self) -> &[Complex64] {
        self.transform_and_clip();
        let size = self.link.fft_size;
        self.grid.chunks_exact_mut(self.link.prefix + size).for_each(|symbol| symbol.copy_within(size.., 0));
        &self.grid
    }

    /// The bins of each symbol, as they leave the amplifier.
    pub fn spectra(&mut self) -> impl Iterator<Item = &[Complex64]> {
        if self.clip_level.is_some() {
            self.transform_and_clip();
            self.transform_back();
        }
        self.symbols().map(|bins| &*bins)
    }

    /// The label of the point in each cell of the last frame.
    pub fn labels(&self) -> impl Iterator<Item = usize> {
        self.interleaver.table.chunks(self.link.bits_per_symbol()).map(|places| label(&self.coded, places))
    }

    /// The amplifier limits the envelope.
    fn transform_and_clip(&mut self) {
        for symbol in bins_of(&mut self.grid, &self.link) {
            self.inverse.process_with_scratch(symbol, &mut self.scratch);
            if let Some(level) = self.clip_level {
                symbol.iter_mut().for_each(|sample| *sample *= (level / sample.norm_sqr().sqrt()).min(1.0));
            }
        }
    }

    fn transform_back(&mut self) {
        for bins in bins_of(&mut self.grid, &self.link) {
            self.forward.process_with_scratch(bins, &mut self.scratch);
            bins.iter_mut().for_each(|bin| *bin /= self.link.fft_size as f64);
        }
    }

    fn interleave_and_map<const BITS: usize>(&mut self) {
        let (coded, points) = (&self.coded[..], &self.points);
        let mut cells = self.interleaver.table.as_chunks::<BITS>().0;
        for bins in bins_of(&mut self.grid, &self.link) {
            for run in &self.runs {
                for (bin, places) in bins[run.clone()].iter_mut().zip(cells) {
                    *bin = points[label(coded, places) % Constellation::MAX_ORDER];
                }
                cells = &cells[run.len()..];
            }
        }
    }
}

fn bins_of<'a>(
    grid: &'a mut [Complex64],
    link: &LinkConfig,
) -> impl Iterator<Item = &'a mut [Complex64]> + use<'a> {
    let prefix = link.prefix;
    grid.chunks_exact_mut(prefix + link.fft_size).map(move |symbol| &mut symbol[prefix..])
}

#[inline(always)]
fn label(coded: &[u8], places: &[u32]) -> usize {
    places.iter().fold(0, |label, &place| label << 1 | usize::from(coded[place as usize]))
}
