//! The modem on a recording: from samples of any scale to the frames that are worth reporting.

use fearless_simd::Level;
use num_complex::Complex64;

use super::converter::Converter;
use super::{Attempt, Modem};
use crate::air::LinkConfig;
use crate::blocks::common::{Received, check_samples};
use crate::blocks::synchroniser::Reason;
use crate::chains::receiver::{Decoded, Model};
use crate::config::Settings;
use crate::error::Result;

/// A DC offset is reported from so many times the RMS that the data's own mean has.
const LEAST_DC: f64 = 5.0;

/// A packet, or a frame that stood out and yet failed its CRC.
pub(crate) struct Delivery {
    /// As the receiver was given it.
    pub frame: Received,
    pub decoded: Decoded,
    pub first_sample: u64,
    pub carrier_offset: f64,
    /// From the recording's scale to the frame's.
    pub gain: f64,
    /// At the recording's scale.
    pub dc_offset: Option<Complex64>,
}

pub(crate) struct StreamReceiver {
    link: LinkConfig,
    converter: Converter,
    modem: Modem,
    /// Of the recording.
    samples_taken: u64,
    /// The mean of its last symbol or so.
    rest_level: Complex64,
    /// A failure, until no later guess can turn out to be the same frame.
    failure: Option<Attempt>,
    /// Where the last packet began.
    last_packet: Option<u64>,
    /// If asked for, every sample that the ADC has given.
    pub adc_words: Option<Vec<Complex64>>,
}

impl StreamReceiver {
    /// Without a `gain`, one is chosen that suits the ADC.
    pub fn new(settings: &Settings, model: Model, simd: Option<Level>, gain: Option<f64>) -> Self {
        Self {
            link: settings.link.clone(),
            converter: Converter::new(settings, gain),
            modem: Modem::new(settings, model, simd),
            samples_taken: 0,
            rest_level: Complex64::ZERO,
            failure: None,
            last_packet: None,
            adc_words: None,
        }
    }

    /// Only detects. Decoding waits for [`Self::decode`], which is quicker with many frames at once.
    pub fn push(&mut self, samples: &[Complex64]) -> Result<()> {
        check_samples(samples, self.samples_taken as i64)?;
        if let (0, Some(&first)) = (self.samples_taken, samples.first()) {
            self.convert(&vec![first; self.padding() as usize], false);
        }
        self.samples_taken += samples.len() as u64;
        let weight = (self.link.symbol_samples() as f64).recip();
        samples.iter().for_each(|sample| self.rest_level += (sample - self.rest_level) * weight);
        self.convert(samples, false);
        Ok(())
    }

    pub fn decode(&mut self) -> Vec<Delivery> {
        let mut reported = Vec::new();
        for attempt in self.modem.attempts() {
            let start = attempt.guess.start;
            reported.extend(self.failure_before(start));
            if attempt.decoded.packet.is_some() {
                (self.failure, self.last_packet) = (None, Some(start));
                reported.push(attempt);
            } else if matches!(attempt.guess.reason, Reason::Edge | Reason::Predicted)
                && self.last_packet.is_none_or(|packet| self.is_after(start, packet))
            {
                self.failure.get_or_insert(attempt);
            }
        }
        reported.extend(self.failure_before(self.modem.earliest_start()));
        let deliveries = reported.into_iter().map(|attempt| self.delivery(attempt)).collect();
        let oldest = self.failure.as_ref().map_or(self.modem.earliest_start(), |failure| failure.guess.start);
        self.converter.gain_at(oldest);
        deliveries
    }

    /// A pause follows the recording, since hardware reports a frame only after the symbols behind it.
    pub fn end(&mut self) -> Vec<Delivery> {
        self.convert(&vec![self.rest_level; 3 * self.link.symbol_samples()], true);
        let mut deliveries = self.decode();
        deliveries.extend(self.failure.take().map(|attempt| self.delivery(attempt)));
        // A frame that the recording's end cuts short is not a lost packet.
        let end = self.samples_taken + self.padding();
        let frame_samples = self.link.frame_samples() as u64;
        deliveries.retain(|own| own.decoded.packet.is_some() || own.first_sample + frame_samples <= end);
        deliveries
    }

    /// Samples that are put before the recording. A guess begins a little before its frame, but never before the stream.
    fn padding(&self) -> u64 {
        self.link.prefix as u64
    }

    fn convert(&mut self, samples: &[Complex64], is_the_end: bool) {
        let mut converted = self.converter.convert(samples, is_the_end);
        self.modem.front.push(&mut converted);
        self.adc_words.iter_mut().for_each(|words| words.extend(&converted));
    }

    fn is_after(&self, later: u64, earlier: u64) -> bool {
        later >= earlier + (self.link.frame_samples() - self.link.symbol_samples() / 2) as u64
    }

    fn failure_before(&mut self, start: u64) -> Option<Attempt> {
        let is_over = self.is_after(start, self.failure.as_ref()?.guess.start);
        self.failure.take_if(|_| is_over)
    }

    fn delivery(&mut self, Attempt { guess, frame, dc_offset, decoded }: Attempt) -> Delivery {
        let (adc_gain, frame_gain) =
            (self.converter.gain_at(guess.start), libm::scalbn(1.0, -guess.exponent));
        let stands_out = (dc_offset * frame_gain).norm() > LEAST_DC / (frame.samples.len() as f64).sqrt();
        Delivery {
            frame,
            decoded,
            first_sample: guess.start.saturating_sub(self.padding()),
            carrier_offset: guess.carrier_offset,
            gain: adc_gain * frame_gain,
            dc_offset: stands_out.then_some(dc_offset / adc_gain),
        }
    }
}
