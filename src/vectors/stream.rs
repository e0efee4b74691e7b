//! The words of a set for the whole modem: packets into the transmitter, and a stream into the synchroniser.

use num_complex::Complex64;

use super::stimulus::Feed;
use super::{Driven, Recipe, Stimulus};
use crate::air::packet;
use crate::blocks::common::{Streams, Words};
use crate::chains::block::{Block, BlockKind};
use crate::chains::modem::Modem;
use crate::chains::receiver::Model;
use crate::config::Settings;
use crate::error::{Result, refuse};
use crate::experiment::found_frames::FoundFrames;
use crate::link::{Channel, FrameKey, payload_of};
use crate::number::Signal;

/// Keeps a set within some hundred megabytes.
const MOST_SAMPLES: usize = 1 << 24;

/// The words of every block, for two packets at an SNR at which any link finds them.
pub(crate) fn simulated_words(settings: &Settings) -> Result<Streams> {
    let recipe = Recipe::new(Stimulus::Stream, BlockKind::of(settings).collect());
    let recipe = Recipe { seed: 1, snr_db: vec![30.0], indices: vec![1, 2], ..recipe };
    let mut all = Vec::new();
    for (block, inputs) in Traffic::simulated(settings, &recipe)?.inputs(settings) {
        all.extend(Block::of(settings, block).trace(&inputs.as_inputs())?.0);
    }
    Ok(Streams(all))
}

/// What goes into a modem.
#[derive(Default)]
pub(crate) struct Traffic {
    /// One packet after another.
    bytes: Vec<u8>,
    samples: Vec<Complex64>,
}

impl Traffic {
    /// A stream for each SNR and each run of indices, one after another.
    pub fn simulated(settings: &Settings, recipe: &Recipe) -> Result<Self> {
        let mut traffic = Self::default();
        for &snr_db in &recipe.snr_db {
            for indices in recipe.indices.chunk_by(|&index, &next| index.wrapping_add(1) == next) {
                let key = FrameKey { seed: recipe.seed, index: indices[0], snr_db };
                let mut channel = Channel::of(settings, key, indices.len() as u64);
                for _ in indices {
                    let payload = payload_of(&settings.link, channel.next_key());
                    channel.modulator.map(&payload);
                    traffic.bytes.extend(packet::unframe(&payload).expect("it was sealed"));
                    traffic.extend(channel.send_mapped().0, "ask for fewer --frames")?;
                }
            }
        }
        Ok(traffic)
    }

    /// From the recording's start until so many `frames` have been found, or to its end. The packets are those in it.
    pub fn recorded(found: &mut FoundFrames, frames: u64) -> Result<(Self, u64)> {
        let (mut traffic, mut count) = (Self::default(), 0);
        found.take_adc_words();
        while count < frames && found.ending.is_none() {
            found.read_on()?;
            traffic
                .extend(found.take_adc_words(), "ask for fewer --frames, or skip its start with --offset")?;
            while let Some(frame) = found.next_ready() {
                traffic.bytes.extend(frame.decoded.and_then(|decoded| decoded.packet).unwrap_or_default());
                count += 1;
            }
        }
        Ok((traffic, count))
    }

    fn extend(&mut self, samples: Vec<Complex64>, remedy: &str) -> Result<()> {
        self.samples.extend(samples);
        if self.samples.len() > MOST_SAMPLES {
            refuse!("a set's stream has at most {MOST_SAMPLES} samples; {remedy}");
        }
        Ok(())
    }

    /// The blocks inside the receiver need its inputs, so the recipe gains that.
    pub fn feed(self, settings: &Settings, mut recipe: Recipe) -> Result<(Recipe, Feed<'static>)> {
        if recipe.blocks.iter().any(|block| block.is_in_receiver())
            && !recipe.blocks.contains(&BlockKind::RECEIVER)
        {
            recipe.blocks.push(BlockKind::RECEIVER);
        }
        let mut feeds = self.inputs(settings);
        feeds.retain(|(block, _)| recipe.blocks.contains(block));
        for &(block, ref inputs) in &feeds {
            if inputs.iter().any(Words::is_empty) {
                refuse!(
                    "the stream has no frame for the {}; raise --snr or --frames, see that `decode --sync` gets a \
                     recording's packets, or leave that block out of --blocks",
                    block.name()
                );
            }
            recipe.covered.push(Driven { block, runs: inputs.runs().len() });
        }
        Ok((Recipe { stimulus: Stimulus::Stream, ..recipe }, Feed::Words(feeds)))
    }

    /// Those of the transmitter, the synchroniser and the receiver.
    fn inputs(mut self, settings: &Settings) -> Vec<(BlockKind, Streams)> {
        let mut modem = Modem::new(settings, Model::Fixed, Some(crate::simd::level()));
        modem.front.push(&mut self.samples);
        let attempts = modem.attempts();

        let step = settings.formats[Signal::Adc].step();
        let words = |samples: &[Complex64]| -> Vec<i64> {
            samples
                .iter()
                .flat_map(|sample| [sample.re, sample.im])
                .map(|part| (part / step) as i64)
                .collect()
        };
        let verdicts = attempts.iter().map(|attempt| attempt.decoded.packet.is_some().into()).collect();
        let frames = attempts.iter().flat_map(|attempt| words(&attempt.frame.samples)).collect();
        let of = |block: BlockKind, values: Vec<Vec<i64>>| {
            let ports = block.inputs(settings).into_iter().zip(values);
            (block, Streams(ports.map(|(port, own)| Words::new(port, own)).collect()))
        };
        vec![
            of(BlockKind::TRANSMITTER, vec![self.bytes.into_iter().map(i64::from).collect()]),
            of(BlockKind::SYNCHRONISER, vec![words(&self.samples), verdicts]),
            of(BlockKind::RECEIVER, vec![frames]),
        ]
    }
}
