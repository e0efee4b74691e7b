//! Makes up inputs for one run of a block, and varies those that came close.

mod decoder;
mod estimator;
mod texture;
mod vary;

use super::legal::Inputs;
use crate::blocks::common::{BlockKind, Direction, Port, Streams, Words};
use crate::chains::block::{Block, ports};
use crate::config::{Config, Settings};
use crate::link::Transmitter;
use crate::number::Signal;
pub(super) use texture::Dice;
use texture::Limits;

pub(super) struct Patterns<'a> {
    settings: &'a Settings,
    block: BlockKind,
    inputs: Vec<Port>,
    allowed: Inputs,
    pub dice: Dice,
}

impl<'a> Patterns<'a> {
    pub fn new(settings: &'a Settings, block: BlockKind, allowed: Inputs, seed: u64) -> Self {
        let mut inputs = ports(settings, block);
        inputs.retain(|port| port.direction() == Direction::Input);
        Self { settings, block, inputs, allowed, dice: Dice::new(seed) }
    }

    /// The runs that every set has: what the block sees on a working link, and what no mistake in a format asks for.
    pub fn openers(&mut self) -> Vec<Streams> {
        match self.block {
            BlockKind::Estimator => vec![self.link_run(6.0, 1)],
            BlockKind::Receiver => vec![self.link_run(6.0, 0), self.link_run(20.0, 0)],
            BlockKind::Deinterleaver | BlockKind::Interleaver => vec![self.uniform(), self.uniform()],
            BlockKind::PhaseSelect => {
                let last = self.settings.link.ambiguities() - 1;
                let just_unresolved = self.close_race(last, -1);
                let just_unresolved = self.with_cuts(just_unresolved);
                vec![self.link_run(6.0, 0), self.assemble(just_unresolved)]
            }
            BlockKind::Demod | BlockKind::Level | BlockKind::Demapper | BlockKind::Bcjr | BlockKind::Lock => {
                vec![self.link_run(6.0, 0), self.uniform()]
            }
        }
    }

    /// The block's first run in a simulated frame. The estimator is told to turn H by `rotation`.
    pub fn link_run(&mut self, snr_db: f64, rotation: usize) -> Streams {
        let config = Config(self.settings.clone());
        let frame = Transmitter::new(&config).frame(self.dice.below(1 << 30) as u64, 0, snr_db);
        let words = frame.and_then(|frame| frame.input_words(&config)).expect("the frame is of this config");
        if self.block == BlockKind::Receiver {
            return words;
        }
        let receiver = Block::of(self.settings, BlockKind::Receiver);
        let trace = receiver.trace(&words.as_inputs()).expect("these are the receiver's inputs");
        let first_run = |port: &Port| match port.name() {
            "phase" => vec![1, rotation as i64],
            _ => trace[&port.full_name()].values()[..value_count(port)].to_vec(),
        };
        self.assemble(self.inputs.iter().map(first_run).collect())
    }

    pub fn fresh(&mut self) -> Streams {
        let values = match self.block {
            BlockKind::Demod => vec![self.samples()],
            BlockKind::Estimator => self.estimator_inputs(),
            BlockKind::Level => vec![self.bins()],
            BlockKind::Demapper => (0..self.inputs.len()).map(|input| self.field_textures(input)).collect(),
            BlockKind::Deinterleaver | BlockKind::Interleaver => return self.uniform(),
            BlockKind::PhaseSelect => {
                let llrs = self.rotations();
                self.with_cuts(llrs)
            }
            BlockKind::Bcjr => vec![self.llrs()],
            BlockKind::Lock => vec![self.llrs(), vec![(!self.dice.one_in(4)).into(), 0]],
            BlockKind::Receiver if self.dice.one_in(2) => vec![self.samples(), vec![self.inv_noise()]],
            BlockKind::Receiver => {
                let snr_db = 30.0 * self.dice.fraction();
                let frame = self.link_run(snr_db, 0);
                return self.vary(&frame);
            }
        };
        self.assemble(values)
    }

    fn assemble(&self, values: Vec<Vec<i64>>) -> Streams {
        Streams(self.inputs.iter().cloned().zip(values).map(|(port, own)| Words::new(port, own)).collect())
    }

    fn limits_of(&self, signal: Signal) -> Limits {
        let (least, most) = self.allowed.raw_range(signal, self.settings.formats[signal]);
        Limits { least: least.into(), most: most.into() }
    }

    /// Of each field.
    fn limits(&self, port: &Port) -> Vec<Limits> {
        let signal = |field: &str| match (port.block, port.name()) {
            (_, "adc") => Signal::Adc,
            (_, "bins") => Signal::Bin,
            (_, "inv_noise") => Signal::InvNoise,
            _ if field.starts_with("weight") => Signal::Weight,
            (_, "spectrum" | "symbol") => Signal::Spectrum,
            (BlockKind::Interleaver, _) | (_, "prior") => Signal::Extrinsic,
            _ => Signal::Llr,
        };
        let fields = port.fields().iter();
        fields
            .map(|field| match field.is_signed() {
                true => self.limits_of(signal(field.name())),
                false => Limits { least: 0, most: *field.range().end() },
            })
            .collect()
    }

    fn uniform(&mut self) -> Streams {
        let mut values = Vec::new();
        for port in &self.inputs {
            let limits = self.limits(port).into_iter().cycle().take(value_count(port));
            values.push(limits.map(|limits| self.dice.uniform(limits)).collect());
        }
        self.assemble(values)
    }

    /// Each field has its own character, and changes it now and then.
    fn field_textures(&mut self, input: usize) -> Vec<i64> {
        const STRETCH: usize = 16;
        let port = &self.inputs[input];
        let limits = self.limits(port);
        let mut values = Vec::new();
        while values.len() < value_count(port) {
            let columns: Vec<_> = limits.iter().map(|&limits| self.dice.texture(limits, STRETCH)).collect();
            values.extend((0..STRETCH).flat_map(|word| columns.iter().map(move |column| column[word])));
        }
        values.truncate(value_count(port));
        values
    }

    /// Each OFDM symbol has a wave of its own. A prefix is no copy, so that using it shows.
    fn samples(&mut self) -> Vec<i64> {
        let (link, limits) = (&self.settings.link, self.limits_of(Signal::Adc));
        let mut values = Vec::new();
        for _ in 0..link.symbols {
            values.extend(self.dice.texture(limits, 2 * link.prefix));
            values.extend(self.dice.wave(limits, link.fft_size, link.fft_size).as_flattened());
        }
        values
    }

    /// At any level, and with any scatter: each later symbol repeats the first, but for a few cells.
    fn bins(&mut self) -> Vec<i64> {
        let (link, limits) = (&self.settings.link, self.limits_of(Signal::Bin));
        let attenuation = self.dice.below(self.settings.formats[Signal::Bin].width as usize);
        let rarity = 1 << self.dice.below(8);
        let first_symbol = self.dice.texture(limits, 2 * link.used_subcarriers());
        let parts = first_symbol.iter().cycle().take(2 * link.cells());
        let part = |&own: &i64| if self.dice.one_in(rarity) { self.dice.uniform(limits) } else { own };
        parts.map(part).map(|part| part >> attenuation).collect()
    }

    fn inv_noise(&mut self) -> i64 {
        let limits = self.limits_of(Signal::InvNoise);
        if self.dice.one_in(4) { self.dice.uniform(limits) } else { self.dice.special(limits) }
    }
}

/// In one run.
fn value_count(port: &Port) -> usize {
    port.run_words() * port.fields().len()
}
