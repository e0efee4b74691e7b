//! Simulated frames as they leave the modem's synchroniser.
//!
//! Each frame has a stream of its own, with other frames before and after it. So frames stay independent, as
//! the confidence intervals need, and any of them can be run alone.

use std::collections::VecDeque;

use fearless_simd::Level;
use num_complex::Complex64;

use crate::air::noise_variance;
use crate::blocks::common::Received;
use crate::blocks::demod::float::Demodulator;
use crate::blocks::synchroniser::Guess;
use crate::chains::modem::{self, FrontHalf};
use crate::chains::receiver::{Engine, Model};
use crate::config::Settings;
use crate::link::{Arrival, Channel, FrameKey, Truth, payload_of};
use crate::number::{Quantizer, phasor};

pub(super) struct StreamSource {
    settings: Settings,
    pub model: Model,
    /// The fast engine's instruction set, or `None` for the scalar model.
    pub simd: Option<Level>,
    pub channel: Channel,
    demodulator: Demodulator,
    /// For verdicts on the earlier frames. A short stream needs none.
    engine: Option<Engine>,
}

impl StreamSource {
    pub fn new(settings: &Settings) -> Self {
        Self {
            settings: settings.clone(),
            model: Model::Fixed,
            simd: None,
            channel: Channel::of(settings, FrameKey { seed: 0, index: 0, snr_db: 0.0 }, 1),
            demodulator: Demodulator::new(&settings.link),
            engine: None,
        }
    }

    /// The frame is that of the guess with the right start and integer CFO, since no other can pass the CRC.
    /// If there is none, it is silence.
    pub fn send(&mut self, key: FrameKey, frame: &mut Received, truth: &mut Truth) {
        let (mut samples, arrival) = self.stream(key, truth);
        let quantizer =
            std::mem::replace(&mut self.channel.modulator.quantizer, Quantizer::new(self.settings.formats));
        let mut front = FrontHalf::new(&self.settings, self.model, self.simd, quantizer);
        front.push(&mut samples);
        let guess = self.right_guess(&mut front, &arrival);

        let link = &self.settings.link;
        frame.samples =
            guess.map_or_else(|| vec![Complex64::ZERO; link.frame_samples()], |own| front.frame(own).samples);
        frame.noise_variance = noise_variance(key.snr_db);
        truth.channel = link.bins().into_iter().map(|bin| arrival.response[bin]).collect();
        truth.is_missed = guess.is_none();
        truth.overflows = std::mem::take(&mut front.quantizer.overflows);
        self.channel.modulator.quantizer = front.quantizer;
        if let Some(guess) = guess {
            self.as_the_frame_has_it(arrival.time - guess.start as f64, &frame.samples, truth);
        }
    }

    /// The energy of the frame that the float arithmetic makes of the bit-true guess, and that of their difference.
    pub fn frame_energies(&mut self, key: FrameKey) -> [f64; 2] {
        let (mut samples, arrival) = self.stream(key, &mut Truth::default());
        let [mut ideal, mut actual] = [Model::Float, Model::Fixed].map(|model| {
            let mut front =
                FrontHalf::new(&self.settings, model, self.simd, Quantizer::new(self.settings.formats));
            front.push(&mut samples);
            front
        });
        let Some(guess) = self.right_guess(&mut actual, &arrival) else { return [0.0; 2] };
        let pairs = ideal.frame(guess).samples.into_iter().zip(actual.frame(guess).samples);
        pairs.fold([0.0; 2], |[signal, error], (ideal, actual)| {
            [signal + ideal.norm_sqr(), error + (actual - ideal).norm_sqr()]
        })
    }

    /// Up to where the frame `key` has been detected. Only that frame comes from the bit-true transmitter.
    fn stream(&mut self, key: FrameKey, truth: &mut Truth) -> (Vec<Complex64>, Arrival) {
        let Settings { link, stream, .. } = &self.settings;
        let (earlier, channel) = (stream.earlier_frames, &mut self.channel);
        channel.restart(key.after(earlier.wrapping_neg()), earlier + 2);
        let (mut samples, mut arrival) = (Vec::new(), Arrival::default());
        for place in 0..earlier + 2 {
            let payload = payload_of(link, channel.next_key());
            channel.modulator.is_ideal = place != earlier || self.model == Model::Float;
            channel.modulator.map(&payload);
            let (own_samples, own_arrival) = channel.send_mapped();
            samples.extend(own_samples);
            if place == earlier {
                (arrival, truth.payload) = (own_arrival, payload);
            }
        }
        samples
            .truncate(arrival.time as usize + link.frame_samples() + 2 * link.symbol_samples() + link.prefix);
        (samples, arrival)
    }

    fn right_guess(&mut self, front: &mut FrontHalf, arrival: &Arrival) -> Option<Guess> {
        let reach = self.settings.link.symbol_samples() as f64 / 2.0;
        let (mut cursor, mut in_flight) = (front.synchroniser.cursor(), VecDeque::new());
        loop {
            if let Some(oldest) = in_flight.pop_front_if(|_| cursor.flywheel.awaits_verdict()) {
                cursor.flywheel.take_verdict(self.passes(front.frame(oldest).samples));
            }
            let guess = front.next_guess(&mut cursor)?;
            let is_near = (guess.start as f64 - arrival.time).abs() < reach;
            if is_near && (guess.carrier_offset - arrival.carrier_offset).abs() < 0.5 {
                return Some(guess);
            }
            in_flight.push_back(guess);
        }
    }

    fn passes(&mut self, samples: Vec<Complex64>) -> bool {
        let new = || modem::engine(&self.settings, self.model, self.simd);
        let frame = Received { samples, noise_variance: 1.0, ..Received::default() };
        self.engine.get_or_insert_with(new).receive(&[frame], None)[0].packet.is_some()
    }

    /// Delays the true channel as the frame is, and fits its gain and phase to the cells that were sent.
    fn as_the_frame_has_it(&mut self, delay: f64, samples: &[Complex64], truth: &mut Truth) {
        let (link, modulator) = (&self.settings.link, &mut self.channel.modulator);
        for (channel, frequency) in truth.channel.iter_mut().zip(link.frequencies()) {
            *channel *= phasor(-frequency * delay / link.fft_size as f64);
        }
        modulator.is_ideal = true;
        modulator.map(&truth.payload);
        self.demodulator.run(modulator.samples());
        let sent = self.demodulator.spectrum.iter().zip(truth.channel.iter().cycle());
        let expected: Vec<_> = sent.map(|(cell, channel)| cell * channel).collect();
        self.demodulator.run(samples);

        // Tracking reports the channel at the symbols' mean phase and gain.
        let used = link.used_subcarriers();
        let symbols = self.demodulator.spectrum.chunks(used).zip(expected.chunks(used));
        let factors: Vec<_> = symbols.map(|(received, expected)| least_squares(received, expected)).collect();
        let gain = factors.iter().map(|factor| factor.norm_sqr().sqrt()).sum::<f64>() / factors.len() as f64;
        let sum: Complex64 = factors.iter().sum();
        let factor = sum * gain / sum.norm_sqr().sqrt().max(f64::MIN_POSITIVE);
        truth.channel.iter_mut().for_each(|channel| *channel *= factor);
    }
}

/// The factor that brings `expected` nearest to `received`.
fn least_squares(received: &[Complex64], expected: &[Complex64]) -> Complex64 {
    let correlation: Complex64 = received.iter().zip(expected).map(|(y, x)| y * x.conj()).sum();
    correlation / expected.iter().map(Complex64::norm_sqr).sum::<f64>().max(f64::MIN_POSITIVE)
}
