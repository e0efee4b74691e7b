//! Runs a block with and without a fault.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use crate::blocks::common::patterns::{Patterns, Simulator};
use crate::blocks::common::{Direction, InputRange, Port, Streams, Words};
use crate::chains::block::{Block, BlockKind};
use crate::config::{Config, Settings};
use crate::link::Transmitter;
use crate::number::{Change, Fault, Mistake, Quantizer, Signal, Watch};

pub(super) struct Trial<'a> {
    settings: &'a Settings,
    pub kind: BlockKind,
    block: Block,
}

/// One run of the right design.
pub(super) struct Observation {
    pub inputs: Streams,
    /// With the probes.
    outputs: Streams,
    pub watch: Watch,
    /// Each fault in one place that would have changed a word there, and how often.
    pub effects: BTreeMap<Fault, u64>,
}

/// How far a fault's effect goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Spread {
    Nowhere,
    /// It changes words inside the block, and this many packets of its probes.
    Inside {
        probe_packets: usize,
    },
    Shown,
}

impl Observation {
    /// How many words inside the block a fault would change. If none, it cannot show.
    pub fn changed_words(&self, fault: Fault) -> u64 {
        let own =
            |other: &Fault| other.mistake == fault.mistake && (fault.place.is_none() || *other == fault);
        self.effects.iter().filter(|(other, _)| own(other)).map(|(_, count)| count).sum()
    }
}

impl<'a> Trial<'a> {
    pub fn new(settings: &'a Settings, kind: BlockKind) -> Self {
        Self { settings, kind, block: Block::of(settings, kind) }
    }

    pub fn patterns(&self, allowed: InputRange, seed: u64) -> Patterns<'_> {
        Patterns::new(self.settings, self, self.kind.inputs(self.settings), allowed, seed)
    }

    /// Watches for `mistakes`, except in the places that are `settled`.
    pub fn observe(&self, inputs: Streams, mistakes: &[Mistake], settled: &BTreeSet<Fault>) -> Observation {
        let watch = Watch::new(mistakes.to_vec(), settled.clone());
        let (outputs, quantizer) = self.run(&inputs, Quantizer::watched(self.settings.formats, watch));
        let watch = *quantizer.watch.expect("it was given one");
        Observation { inputs, outputs, effects: watch.effects(), watch }
    }

    pub fn spread(&self, observation: &Observation, fault: Fault) -> Spread {
        if observation.changed_words(fault) == 0 {
            return Spread::Nowhere;
        }
        let (faulty, _) = self.run(&observation.inputs, Quantizer::faulty(self.settings.formats, fault));
        let mut probe_packets = 0;
        for (right, wrong) in observation.outputs.iter().zip(faulty.iter()).filter(|(a, b)| a != b) {
            let port = right.port();
            if port.direction() == Direction::Output {
                return Spread::Shown;
            }
            let length = port.packet_words() * port.fields().len();
            let packets = right.values().chunks(length).zip(wrong.values().chunks(length));
            probe_packets += packets.filter(|(right, wrong)| right != wrong).count();
        }
        Spread::Inside { probe_packets }
    }

    /// Whether the block's outputs differ with this fault.
    pub fn shows(&self, observation: &Observation, fault: Fault) -> bool {
        self.spread(observation, fault) == Spread::Shown
    }

    /// The probe on which the fault changes the most words, if it changes any.
    pub fn probe_that_shows(&self, inputs: &Streams, fault: Fault) -> Option<String> {
        let probed = Self { block: self.block.with_probes(&["all"]).ok()?, ..*self };
        let formats = self.settings.formats;
        let [right, wrong] =
            [Quantizer::new(formats), Quantizer::faulty(formats, fault)].map(|own| probed.run(inputs, own).0);
        let changes = |(right, wrong): &(&Words, &Words)| {
            right.values().iter().zip(wrong.values()).filter(|(a, b)| a != b).count()
        };
        let differing = right.iter().zip(wrong.iter()).filter(|(right, wrong)| right != wrong);
        differing.max_by_key(changes).map(|(words, _)| words.port().full_name())
    }

    /// Those of the `faults` that one run shows.
    pub fn shown_by(&self, inputs: &Streams, faults: &BTreeSet<Fault>) -> BTreeSet<Fault> {
        let mistakes: Vec<_> = faults.iter().map(|fault| fault.mistake).collect();
        let observation = self.observe(inputs.clone(), &mistakes, &BTreeSet::new());
        faults.par_iter().copied().filter(|&fault| self.shows(&observation, fault)).collect()
    }

    fn run(&self, inputs: &Streams, mut quantizer: Quantizer) -> (Streams, Quantizer) {
        let taken = Streams(inputs.iter().map(|words| take(words, &mut quantizer)).collect());
        self.block.run_with(&taken.as_inputs(), quantizer).expect("the inputs are whole runs of valid words")
    }
}

impl Simulator for Trial<'_> {
    fn first_run(&self, seed: u64, snr_db: f64) -> Streams {
        let config = Config(self.settings.clone());
        let frame = Transmitter::new(&config).frame(seed, 0, snr_db);
        let words = frame.and_then(|frame| frame.input_words(&config)).expect("the frame is of this config");
        if self.kind == BlockKind::RECEIVER {
            return words;
        }
        let trace = Trial::new(self.settings, BlockKind::RECEIVER).trace(&words);
        let first_run = |port: Port| {
            let values = trace[&port.full_name()].values().iter().copied().take(port.run_values()).collect();
            Words::new(port, values)
        };
        // The search varies runs of one length, so a frame that stopped early goes on.
        Streams(self.kind.inputs(self.settings).into_iter().map(first_run).collect()).ending_after(usize::MAX)
    }

    fn trace(&self, run: &Streams) -> Streams {
        self.block.trace(&run.as_inputs()).expect("the inputs are whole runs of valid words")
    }
}

/// The signals that no block quantises to. Only a port that is too narrow can get those wrong.
fn outer_signal(port: &Port) -> Option<Signal> {
    [Signal::Adc, Signal::InvNoise].into_iter().find(|signal| signal.name() == port.name())
}

/// An input's words as the design takes them.
fn take(words: &Words, quantizer: &mut Quantizer) -> Words {
    let Some(signal) = outer_signal(words.port()) else { return words.clone() };
    let format = quantizer.formats[signal];
    let is_short = |fault: Fault| matches!(fault.mistake, Mistake::Format(own, Change::NoLastBit | Change::NoTopBit) if own == signal);
    let has_short_port = quantizer.fault.is_some_and(is_short);
    let most_negative = *words.port().fields()[0].range().start();
    let taken = words.values().iter().map(|&value| {
        // A port of the right width takes this word too, which a symmetric quantisation would change.
        if value == most_negative && !has_short_port {
            return value;
        }
        format.raw(quantizer.real(signal, format.word(value as i32).into())).into()
    });
    Words::new(words.port().clone(), taken.collect())
}
