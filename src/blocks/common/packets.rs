//! How a block declares its ports, and the packets that several blocks exchange.

use super::{Direction, Field, Port};
use crate::config::Settings;
use crate::number::Signal;

/// What a port carries in one run of its block.
#[derive(Debug, Clone)]
pub(crate) struct Packets {
    fields: Vec<Field>,
    words: usize,
    count: usize,
}

impl Packets {
    /// One packet of `words` words.
    pub fn new(fields: Vec<Field>, words: usize) -> Self {
        Self { fields, words, count: 1 }
    }

    pub fn times(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// One word, with a field for each signal.
    pub fn word(settings: &Settings, signals: &[Signal]) -> Self {
        Self::new(signals.iter().map(|&signal| Field::of(signal.name(), signal, settings)).collect(), 1)
    }

    pub fn complex(settings: &Settings, signal: Signal, words: usize) -> Self {
        Self::new(Field::complex("", signal, settings), words)
    }

    /// A word for each cell, in the order sent.
    pub fn sent_llrs(settings: &Settings, signal: Signal) -> Self {
        Self::llrs(settings, signal, settings.link.bits_per_symbol(), settings.link.cells())
    }

    /// A word for each trellis step, in the code's order.
    pub fn coded_llrs(settings: &Settings, signal: Signal) -> Self {
        Self::llrs(settings, signal, 2, settings.link.trellis_steps())
    }

    pub fn payload(settings: &Settings) -> Self {
        Self::new(vec![Field::unsigned("bit", 1)], settings.link.payload_bits())
    }

    pub fn phase(settings: &Settings) -> Self {
        Self::new(vec![Field::unsigned("resolved", 1), Field::rotation(settings)], 1)
    }

    fn llrs(settings: &Settings, signal: Signal, per_word: usize, words: usize) -> Self {
        Self::new((0..per_word).map(|bit| Field::of(format!("llr{bit}"), signal, settings)).collect(), words)
    }
}

/// Collects one block's ports.
pub(crate) struct Ports {
    block: &'static str,
    runs_per_frame: usize,
    pub list: Vec<Port>,
}

impl Ports {
    pub fn new(block: &'static str, runs_per_frame: usize) -> Self {
        Self { block, runs_per_frame, list: Vec::new() }
    }

    pub fn input(&mut self, name: &'static str, packets: Packets) {
        self.add(name, Direction::Input, packets);
    }

    pub fn output(&mut self, name: &'static str, packets: Packets) {
        self.add(name, Direction::Output, packets);
    }

    pub fn probe(&mut self, name: &'static str, packets: Packets) {
        self.add(name, Direction::Probe, packets);
    }

    fn add(&mut self, name: &'static str, direction: Direction, Packets { fields, words, count }: Packets) {
        self.list.push(Port {
            block: self.block,
            name,
            direction,
            fields,
            packet_words: words,
            packets_per_run: count,
            packets_per_frame: count * self.runs_per_frame,
        });
    }
}
