//! Makes up inputs for one run of a block, and varies those that came close.

mod dice;
mod vary;

use super::{Field, InputRange, Port, Streams, Words};
use crate::config::Settings;
use crate::number::Signal;
pub(crate) use dice::{Dice, Limits};

/// What patterns need of the layers above the blocks.
pub(crate) trait Simulator {
    /// The block's inputs in its first run, while the receiver decodes a simulated frame.
    fn first_run(&self, seed: u64, snr_db: f64) -> Streams;
    /// All of the block's ports in one run.
    fn trace(&self, run: &Streams) -> Streams;
}

pub(crate) struct Patterns<'a> {
    pub settings: &'a Settings,
    pub simulator: &'a dyn Simulator,
    pub dice: Dice,
    inputs: Vec<Port>,
    allowed: InputRange,
}

impl<'a> Patterns<'a> {
    pub fn new(
        settings: &'a Settings,
        simulator: &'a dyn Simulator,
        inputs: Vec<Port>,
        allowed: InputRange,
        seed: u64,
    ) -> Self {
        Self { settings, simulator, dice: Dice::new(seed), inputs, allowed }
    }

    /// A run from the values of each input.
    pub fn assemble(&self, values: Vec<Vec<i64>>) -> Streams {
        Streams(self.inputs.iter().cloned().zip(values).map(|(port, own)| Words::new(port, own)).collect())
    }

    /// What the block sees on a working link.
    pub fn simulated(&mut self, snr_db: f64) -> Streams {
        self.simulator.first_run(self.dice.below(1 << 30) as u64, snr_db)
    }

    pub fn uniform(&mut self) -> Streams {
        let mut values = Vec::new();
        for port in &self.inputs {
            let limits = self.limits(port).into_iter().cycle().take(port.run_values());
            values.push(limits.map(|limits| self.dice.uniform(limits)).collect());
        }
        self.assemble(values)
    }

    /// Each field has its own character, and changes it now and then.
    pub fn textures(&mut self) -> Streams {
        const STRETCH: usize = 16;
        let mut inputs = Vec::new();
        for port in &self.inputs {
            let limits = self.limits(port);
            let mut values = Vec::new();
            while values.len() < port.run_values() {
                let columns: Vec<_> =
                    limits.iter().map(|&limits| self.dice.texture(limits, STRETCH)).collect();
                values.extend((0..STRETCH).flat_map(|word| columns.iter().map(move |column| column[word])));
            }
            values.truncate(port.run_values());
            inputs.push(values);
        }
        self.assemble(inputs)
    }

    pub fn limits_of(&self, signal: Signal) -> Limits {
        let (least, most) = self.allowed.raw_range(signal, self.settings.formats[signal]);
        Limits { least: least.into(), most: most.into() }
    }

    /// Of each field.
    fn limits(&self, port: &Port) -> Vec<Limits> {
        let limits = |field: &Field| match field.signal {
            Some(signal) => self.limits_of(signal),
            None => Limits { least: *field.range().start(), most: *field.range().end() },
        };
        port.fields().iter().map(limits).collect()
    }
}
