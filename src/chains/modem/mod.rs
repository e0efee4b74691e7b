//! The receiving side of the bit-true modem: the synchroniser, and the receiver whose verdicts it needs.

mod converter;
mod stream;
mod timing;

use std::collections::VecDeque;

use fearless_simd::Level;
use num_complex::Complex64;

use super::receiver::{Decoded, Engine, EngineChoice, Model};
use crate::accel::fixed::{MAX_LANES, fast_synchroniser};
use crate::blocks::common::{Algorithm, Received};
use crate::blocks::synchroniser::{Corrected, Cursor, Guess, Reason, Synchroniser};
use crate::config::Settings;
use crate::number::{Quantizer, Signal};
pub(crate) use stream::{Delivery, StreamReceiver};
pub(crate) use timing::{frame_cycles, sample_cycles};

/// A guess, and what came of it.
pub(crate) struct Attempt {
    pub guess: Guess,
    pub frame: Received,
    pub dc_offset: Complex64,
    pub decoded: Decoded,
}

/// The synchroniser of either model, behind its ADC.
pub(crate) struct FrontHalf {
    pub synchroniser: Synchroniser,
    pub quantizer: Quantizer,
    has_adc: bool,
}

impl FrontHalf {
    /// On lanes, `quantizer` counts the overflows, but does not see the values.
    pub fn new(settings: &Settings, model: Model, simd: Option<Level>, mut quantizer: Quantizer) -> Self {
        let synchroniser = match (model, simd) {
            (Model::Float, _) => Synchroniser::float(settings),
            (Model::Fixed, None) => Synchroniser::bit_true(settings, &mut quantizer),
            (Model::Fixed, Some(level)) => fast_synchroniser(level, settings, &mut quantizer),
        };
        Self { synchroniser, quantizer, has_adc: model == Model::Fixed }
    }

    /// The bit-true model leaves its ADC's words in `samples`.
    pub fn push(&mut self, samples: &mut [Complex64]) {
        if self.has_adc {
            self.quantizer.in_place(Signal::Adc, samples);
        }
        self.synchroniser.push(samples, &mut self.quantizer);
    }

    pub fn next_guess(&mut self, cursor: &mut Cursor) -> Option<Guess> {
        self.synchroniser.next_guess(cursor, &mut self.quantizer)
    }

    pub fn frame(&mut self, guess: Guess) -> Corrected {
        self.synchroniser.frame(guess, &mut self.quantizer)
    }
}

/// The CRC is the only verdict, as in the hardware. The lock detector would take longer than all the rest.
pub(crate) fn engine(settings: &Settings, model: Model, simd: Option<Level>) -> Engine {
    let algorithm = Algorithm::PhaseAware;
    Engine::new(settings, EngineChoice { model, algorithm, simd, least_variance: 0.0, judges_locks: false })
}

/// Decodes every guess, as the hardware does.
///
/// The fast engine wants more frames at once than the synchroniser has in flight. So a copy of the flywheel runs
/// ahead on the likely verdicts, and its guesses are decoded together. The true flywheel then takes those that
/// it makes too. A wrong assumption costs only time.
pub(crate) struct Modem {
    pub front: FrontHalf,
    cursor: Cursor,
    engine: Engine,
    /// Of the guesses whose verdicts the flywheel has yet to take.
    verdicts: VecDeque<bool>,
    decoded_ahead: Vec<Attempt>,
}

impl Modem {
    pub fn new(settings: &Settings, model: Model, simd: Option<Level>) -> Self {
        let front = FrontHalf::new(settings, model, simd, Quantizer::new(settings.formats));
        let (cursor, engine) = (front.synchroniser.cursor(), engine(settings, model, simd));
        Self { front, cursor, engine, verdicts: VecDeque::new(), decoded_ahead: Vec::new() }
    }

    /// All that the samples so far lead to.
    pub fn attempts(&mut self) -> Vec<Attempt> {
        let mut attempts = Vec::new();
        while let Some(guess) = next_guess(&mut self.front, &mut self.cursor, &mut self.verdicts) {
            let known = self.decoded_ahead.iter().position(|attempt| attempt.guess == guess);
            if known.is_none() {
                self.decode_from(guess);
            }
            let attempt = self.decoded_ahead.remove(known.unwrap_or(0));
            self.verdicts.push_back(attempt.decoded.packet.is_some());
            attempts.push(attempt);
        }
        self.decoded_ahead.clear();
        self.front.synchroniser.forget_before(&self.cursor);
        attempts
    }

    /// No later attempt begins before this sample.
    pub fn earliest_start(&self) -> u64 {
        self.front.synchroniser.earliest_start(&self.cursor)
    }

    fn decode_from(&mut self, first: Guess) {
        let (mut cursor, mut verdicts) = (self.cursor.clone(), self.verdicts.clone());
        let following = |guess: &Guess| {
            verdicts.push_back(matches!(guess.reason, Reason::Edge | Reason::Predicted));
            next_guess(&mut self.front, &mut cursor, &mut verdicts)
        };
        let guesses: Vec<_> = std::iter::successors(Some(first), following).take(MAX_LANES).collect();
        let correct = |&guess: &Guess| {
            let Corrected { samples, dc_offset } = self.front.frame(guess);
            (Received { samples, noise_variance: 1.0, ..Received::default() }, dc_offset)
        };
        let (frames, dc_offsets): (Vec<_>, Vec<_>) = guesses.iter().map(correct).unzip();
        let decoded = self.engine.receive(&frames, None).iter();
        let decoded = decoded.map(|own| Decoded { locked: own.packet.is_some(), ..own.clone() });
        let all = guesses.into_iter().zip(frames).zip(dc_offsets).zip(decoded);
        self.decoded_ahead = all
            .map(|(((guess, frame), dc_offset), decoded)| Attempt { guess, frame, dc_offset, decoded })
            .collect();
    }
}

fn next_guess(front: &mut FrontHalf, cursor: &mut Cursor, verdicts: &mut VecDeque<bool>) -> Option<Guess> {
    if let Some(crc_ok) = verdicts.pop_front_if(|_| cursor.flywheel.awaits_verdict()) {
        cursor.flywheel.take_verdict(crc_ok);
    }
    front.next_guess(cursor)
}

#[cfg(test)]
mod tests;
