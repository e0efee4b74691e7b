//! How a block declares its ports, and the packets that several blocks exchange.

use super::axis::volume;
use super::{Axis, Direction, Field, Port, StepCounts};
use crate::config::Settings;
use crate::number::Signal;

/// What a port carries in one run of its block.
#[derive(Debug, Clone)]
pub(crate) struct Packets {
    fields: Vec<Field>,
    /// These count the packets.
    outer: Vec<Axis>,
    /// These count the words of one packet.
    inner: Vec<Axis>,
    streams: Option<&'static str>,
}

impl Packets {
    /// One packet.
    pub fn new(fields: Vec<Field>, axes: &[Axis]) -> Self {
        Self { fields, outer: Vec::new(), inner: axes.to_vec(), streams: None }
    }

    /// The same again for each place on `axis`.
    pub fn for_each(mut self, axis: Axis) -> Self {
        self.outer.insert(0, axis);
        self
    }

    /// Any number of them, one for each `item`.
    pub fn streaming(self, item: &'static str) -> Self {
        Self { streams: Some(item), ..self }
    }

    /// One word, with a field for each signal.
    pub fn word(settings: &Settings, signals: &[Signal]) -> Self {
        Self::new(signals.iter().map(|&signal| Field::of(signal.name(), signal, settings)).collect(), &[])
    }

    pub fn complex(settings: &Settings, signal: Signal, axes: &[Axis]) -> Self {
        Self::new(Field::complex("", signal, settings), axes)
    }

    /// A word for each cell, in the order sent.
    pub fn sent_llrs(settings: &Settings, signal: Signal) -> Self {
        let fields = Field::numbered("llr", settings.link.bits_per_symbol(), signal, settings);
        Self::new(fields, &Axis::cells(settings))
    }

    /// A word for each trellis step, in the code's order.
    pub fn coded_llrs(settings: &Settings, signal: Signal) -> Self {
        Self::new(Field::numbered("llr", 2, signal, settings), &[Axis::trellis_step(settings)])
    }

    pub fn payload(settings: &Settings) -> Self {
        Self::new(vec![Field::unsigned("bit", 1)], &[Axis::new("bit", settings.link.payload_bits())])
    }

    pub fn phase(settings: &Settings) -> Self {
        Self::new(vec![Field::unsigned("resolved", 1), Field::rotation(settings)], &[])
    }

    /// Whether a decode passes its CRC.
    pub fn crc() -> Self {
        Self::new(vec![Field::unsigned("crc_ok", 1)], &[])
    }
}

/// Collects one block's ports.
pub(crate) struct Ports {
    block: &'static str,
    /// Of the frame that the ports are sized for.
    pub steps: StepCounts,
    runs_per_frame: Option<usize>,
    pub list: Vec<Port>,
}

impl Ports {
    pub fn new(block: &'static str, steps: StepCounts, runs_per_frame: Option<usize>) -> Self {
        Self { block, steps, runs_per_frame, list: Vec::new() }
    }

    pub fn input(&mut self, name: &'static str, packets: Packets) {
        self.add(name, Direction::Input, false, packets);
    }

    pub fn output(&mut self, name: &'static str, packets: Packets) {
        self.add(name, Direction::Output, false, packets);
    }

    /// A probe that every set has. Its words come from the trace.
    pub fn probe(&mut self, name: &'static str, packets: Packets) {
        self.add(name, Direction::Probe, false, packets);
    }

    /// A probe that is recorded only on request. Its words come from `Quantizer::probe`.
    pub fn optional_probe(&mut self, name: &'static str, packets: Packets) {
        self.add(name, Direction::Probe, true, packets);
    }

    fn add(&mut self, name: &'static str, direction: Direction, is_optional: bool, packets: Packets) {
        let Packets { fields, outer, inner, streams } = packets;
        self.list.push(Port {
            block: self.block,
            name,
            direction,
            is_optional,
            fields,
            packet_words: volume(&inner),
            packets_per_run: volume(&outer),
            packets_per_frame: volume(&outer) * self.runs_per_frame.unwrap_or(1),
            packets_by_decodes: Vec::new(),
            run_is_a_frame: self.runs_per_frame.is_none(),
            streams,
            axes: [outer, inner].concat(),
        });
    }
}
