//! Makes simulated frames: each has a payload, a channel and noise of its own, and silence around it.

use std::sync::Arc;

use fearless_simd::dispatch;
use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::channel::{self, Paths};
use super::impairments::Impairments;
use super::modulator::Modulator;
use super::phase_noise::PhaseNoise;
use super::propagation::Propagation;
use super::random::{FrameKey, draw_payload, frame_rng};
use super::reference::{PilotSymbol, TrueChannel};
use super::waveform::Clock;
use super::{Frame, Truth, check_snr};
use crate::air::noise_variance;
use crate::blocks::common::{Algorithm, Received};
use crate::config::{ChannelKind, Config, Settings};
use crate::error::Result;

/// The transmitter and the channel of a configuration.
#[non_exhaustive]
pub struct Transmitter {
    settings: Settings,
    pub(crate) modulator: Modulator,
    impairments: Impairments,
    propagation: Propagation,
    bins: Vec<usize>,
    forward: Arc<dyn Fft<f64>>,
    scratch: Vec<Complex64>,
    paths: Paths,
    response: Vec<Complex64>,
    /// For a reference receiver, one of these.
    tells_the_channel: bool,
    pilot: Option<PilotSymbol>,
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
        self.settings.link.check_payload(payload)?;
        self.checked(FrameKey { seed, index, snr_db }, Some(payload))
    }

    fn checked(&mut self, key: FrameKey, payload: Option<&[u8]>) -> Result<Frame> {
        check_snr(key.snr_db)?;
        let (mut received, mut truth) = Default::default();
        self.send(key, payload, &mut received, &mut truth);
        Ok(Frame::new(received, truth))
    }

    pub(crate) fn of(settings: &Settings) -> Self {
        let Settings { link, channel, .. } = settings;
        let forward = FftPlanner::new().plan_fft_forward(link.fft_size);
        Self {
            settings: settings.clone(),
            modulator: Modulator::new(settings),
            impairments: Impairments::new(channel, link),
            propagation: Propagation::new(settings),
            bins: link.bins(),
            scratch: vec![Complex64::ZERO; forward.get_inplace_scratch_len()],
            forward,
            paths: Paths::default(),
            response: Vec::new(),
            tells_the_channel: false,
            pilot: None,
        }
    }

    /// Has each frame come with the channel that a reference receiver is given. Its noise stays the same.
    pub(crate) fn serve(&mut self, algorithm: Algorithm) {
        self.tells_the_channel = algorithm == Algorithm::KnownChannel;
        self.pilot = (algorithm == Algorithm::Pilots).then(|| PilotSymbol::new(&self.settings.link));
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
        let Settings { link, channel, .. } = &self.settings;
        let mut rng = frame_rng(key.seed, key.index);
        draw_payload(&mut rng, link, payload, &mut truth.payload);
        self.modulator.map(&truth.payload);
        self.paths.draw(channel, link, &mut rng);

        if channel.kind == ChannelKind::Multipath || channel.clock_offset_ppm != 0.0 {
            self.propagate_between_samples(key, &mut frame.samples);
        } else {
            self.propagate_on_samples(&mut frame.samples);
        }
        self.impairments.on_received(&mut frame.samples, &mut self.response);
        truth.channel.clear();
        truth.channel.extend(self.bins.iter().map(|&bin| self.response[bin]));

        let Settings { link, .. } = &self.settings;
        let lead = link.symbol_samples();
        let phase_noise = PhaseNoise::new(&self.settings, key)
            .map_or_else(Vec::new, |oscillator| oscillator.around_a_frame(lead, link.frame_samples()));
        frame.samples.iter_mut().zip(phase_noise.iter().skip(lead)).for_each(|(own, noise)| *own *= noise);

        let true_channel = TrueChannel {
            settings: &self.settings,
            mean: &truth.channel,
            propagation: &self.propagation,
            phase_noise: &phase_noise,
        };
        if self.tells_the_channel {
            frame.given_channel = true_channel.as_given();
        }
        if let Some(pilot) = &mut self.pilot {
            pilot.estimate(
                &true_channel,
                &frame.samples[..lead],
                self.modulator.labels(),
                &mut frame.given_channel.of_subcarriers,
            );
        }
        frame.noise_variance = noise_variance(key.snr_db);
        channel::add_noise(frame.noise_variance, &mut rng, &mut frame.samples);
        if self.pilot.is_some() {
            channel::add_noise(frame.noise_variance, &mut rng, &mut frame.given_channel.of_subcarriers);
        }
        self.impairments.on_level(frame, truth);
    }

    /// The label of the point in each cell of the last frame.
    pub(crate) fn labels(&self) -> impl Iterator<Item = usize> {
        self.modulator.labels()
    }

    /// Also sets the response of every bin.
    fn propagate_on_samples(&mut self, samples: &mut Vec<Complex64>) {
        self.modulator.symbols().for_each(|bins| self.impairments.apply_fractional_delay(bins));
        let sent = self.modulator.samples();
        samples.resize(sent.len(), Complex64::ZERO);
        dispatch!(crate::simd::level(), simd => channel::convolve(simd, &self.paths.gains, sent, samples));
        self.impairments.apply_integer_delay(samples);

        self.response.clone_from(&self.paths.gains);
        self.response.resize(self.settings.link.fft_size, Complex64::ZERO);
        self.forward.process_with_scratch(&mut self.response, &mut self.scratch);
    }

    /// The clocks agree at the frame's middle, so that the true channel is also the mean one.
    fn propagate_between_samples(&mut self, key: FrameKey, samples: &mut Vec<Complex64>) {
        let Settings { link, channel, .. } = &self.settings;
        let propagation = &mut self.propagation;
        let period = Clock::period_at(channel.clock_offset_ppm);
        let middle = (link.frame_samples() - 1) as f64 / 2.0;
        let clock = Clock { first: middle * (1.0 - period) - channel.timing_offset, period };

        samples.clear();
        samples.resize(clock.samples_before(0.0) as usize, Complex64::ZERO);
        propagation.begin(&mut self.paths, clock, key, 1);
        self.modulator.spectra().for_each(|bins| propagation.send(bins, samples));
        propagation.end(link.frame_samples(), samples);
        propagation.response(&mut self.response);
    }
}
