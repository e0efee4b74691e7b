//! For every other link: each start is decoded blind, with phase tracking.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::super::acquisition::{LEAST_SCORE, SEGMENTS};
use super::super::buffer::Buffer;
use super::super::offsets::{PowerLaw, clock_can_spoil, offsets_by_decisions};
use super::super::prefix::Run;
use super::super::tuner::{Offsets, Tuning};
use super::{Finder, Findings, Judge, Track};
use crate::air::Interleaver;
use crate::blocks::common::{Algorithm, Decoded};
use crate::chains::receiver::{Model, Receiver};
use crate::config::{
    Arithmetic, FloatDecoding, Gain, Init, Noise, ReceiverConfig, Search, Settings, Tracking,
};
use crate::number::mean_power;

/// Enough to tell a codeword from random bits.
const QUICK_ITERATIONS: usize = 5;

pub(super) struct TrialReceivers {
    /// With the config's schedule, for the likeliest start. The others get one decode.
    thorough: Receiver,
    quick: Receiver,
    interleaver: Interleaver,
    /// Whether only the right start can pass, so that the first one that does ends the search.
    has_crc: bool,
}

impl TrialReceivers {
    /// For the link of `settings`, and any delay up to `span`.
    pub fn new(settings: &Settings, span: f64) -> Self {
        let given = &settings.receiver;
        let thorough = ReceiverConfig {
            delay_span: Some(span),
            init: Init::Walk,
            walks: 2,
            segments: if given.search == Search::Trellis {
                given.segments.max(SEGMENTS)
            } else {
                given.segments
            },
            tracking: if given.tracking.is_on() { given.tracking } else { Tracking::Phase },
            gain: Gain::Auto,
            noise: Noise::Estimated,
            noise_error_db: 0.0,
            front_end: Arithmetic::Float,
            phase_threshold: 1.0,
            float_decoding: FloatDecoding::MaxLog,
            ..given.clone()
        };
        let quick = ReceiverConfig {
            initial_iterations: QUICK_ITERATIONS,
            turbo_iterations: 1,
            em_per_turbo: 1,
            retries: 0,
            ..thorough.clone()
        };
        let receiver = |receiver| {
            Receiver::of(&Settings { receiver, ..settings.clone() }, Model::Float, Algorithm::PhaseAware)
        };
        Self {
            thorough: receiver(thorough),
            quick: receiver(quick),
            interleaver: Interleaver::new(&settings.link),
            has_crc: settings.has_packets(),
        }
    }
}

/// `None` unless the samples hold a codeword.
fn decode(receiver: &mut Receiver, samples: &[Complex64]) -> Option<Decoded> {
    // The receiver estimates σ², and ignores this one.
    let decoded = receiver.decode(samples, 1.0).ok()?;
    (decoded.packet.is_some() || decoded.lock_score > LEAST_SCORE).then_some(decoded)
}

impl Finder {
    /// Tries each symbol within a frame's length from `time` as the first, those nearest to the run first.
    pub(super) fn decode_each_start(
        &mut self,
        stream: &Buffer,
        buffer: &Buffer,
        mut tuning: Tuning,
        run: Run,
        time: f64,
    ) -> Option<Track> {
        if clock_can_spoil(&self.link) {
            let (cells, _) = self.normalised_cells(buffer, tuning)?;
            tuning.correct(PowerLaw::new(&self.link, &cells).offsets(run.carrier_reach()));
        }
        let first = ((time - self.start(tuning)) / self.link.symbol_samples() as f64).ceil() as isize;
        let mut shifts: Vec<_> = (first..first + self.link.symbols as isize).collect();
        shifts.sort_by_key(|shift| shift.abs());
        let starts = shifts.into_iter().map(|shift| tuning.symbols_on(shift, &self.link));
        let starts: Vec<_> = starts.filter(|&start| self.is_whole(stream, start)).collect();

        let Judge::Decoding(trial) = &mut self.judge else { return None };
        let mut best: Option<(f64, Tuning)> = None;
        for (rank, start) in starts.into_iter().enumerate() {
            let receiver = if rank == 0 { &mut trial.thorough } else { &mut trial.quick };
            let Some(decoded) = decode(receiver, &self.tuner.aligned_samples(buffer, start, 0.0)) else {
                continue;
            };
            if best.is_none_or(|(score, _)| decoded.lock_score > score) || decoded.packet.is_some() {
                best = Some((decoded.lock_score, start));
            }
            // Without a CRC, the tests of the start that follow can begin from any that holds a codeword.
            if decoded.packet.is_some() || !trial.has_crc {
                break;
            }
        }
        best.map(|(_, start)| Track::new(start, self.link.symbols))
    }

    /// `cells` are the frame's, at unit power. `None` unless they hold a codeword.
    pub(super) fn examine_by_decoding(
        &mut self,
        buffer: &Buffer,
        cells: &[Complex64],
        tuning: Tuning,
    ) -> Option<Findings> {
        let Judge::Decoding(trial) = &mut self.judge else { return None };
        let samples = self.tuner.aligned_samples(buffer, tuning, 0.0);
        let decoded = decode(&mut trial.thorough, &samples)?;
        self.sent.resize(self.link.transmitted_bits(), 0.0);
        trial.interleaver.interleave(trial.thorough.plain_llrs(), &mut self.sent);

        let (derotated, mut channels) = decoded.motion.cells(cells, &decoded.channel);
        let scale = (mean_power(&derotated) / (1.0 + self.noise_variance) / mean_power(&channels)).sqrt();
        channels.iter_mut().for_each(|channel| *channel *= scale);
        let mut residual = offsets_by_decisions(&self.link, &derotated, &channels);
        let unit_step = Offsets { carrier: 1.0, clock: 0.0 }.phase_step(&self.link, 0.0);
        residual.carrier += mean_step(&decoded.motion.factors) / unit_step;
        let gain = mean_power(&decoded.channel).sqrt().recip();
        let channel = decoded.channel.iter().map(|channel| channel * gain).collect();
        (scale.is_finite() && gain.is_finite()).then_some(Findings {
            residual,
            channel,
            passes_crc: decoded.packet.is_some(),
        })
    }
}

/// The step from symbol to symbol, in cycles, of the straight line nearest to the phases that `factors` take out.
fn mean_step(factors: &[Complex64]) -> f64 {
    let count = factors.len() as f64;
    let weighed = |(place, pair): (usize, &[Complex64])| {
        let (step, before) = (pair[0] * pair[1].conj(), place as f64 + 1.0);
        libm::atan2(step.im, step.re) / TAU * 6.0 * before * (count - before)
            / (count * (count * count - 1.0))
    };
    factors.windows(2).enumerate().map(weighed).sum()
}
