//! Each block's ports, and which traced values pass through them.

use serde::{Deserialize, Serialize};

use super::hex::{self, Field};
use super::manifest::{FileEntry, Role};
use crate::air::Constellation;
use crate::config::{Init, Settings};
use crate::number::Signal;
use crate::receiver::{Phase, Probe, Trace};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
#[value(rename_all = "snake_case")]
pub(crate) enum Block {
    Demod,
    Estimator,
    Demapper,
    Deinterleaver,
    PhaseSelect,
    Bcjr,
    Interleaver,
    Receiver,
}

impl Block {
    fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self).map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

/// Where a stream's values are in a frame's trace.
#[derive(Debug, Clone, Copy)]
enum Origin {
    /// Consecutive packets of a probe, from this one on.
    Trace(Probe, usize),
    Phase,
    /// The rotation, weight and Y of each cell of each demapper pass.
    Symbols,
    /// The priors of each demapper pass, which are zero before the first feedback.
    DemapperPriors,
}

#[derive(Debug, Clone)]
struct Stream {
    fields: Vec<Field>,
    packet_words: usize,
    packets_per_frame: usize,
    origin: Origin,
}

#[derive(Debug, Clone)]
pub(super) struct Port {
    pub block: Block,
    name: &'static str,
    role: Role,
    stream: Stream,
}

/// The evidence is a sum of at most one |LLR| for each coded bit, at the metric's last place.
pub(super) fn evidence_field(settings: &Settings) -> Field {
    let growth = settings.link.coded_bits().next_power_of_two().ilog2() as i32;
    let int_bits = settings.formats[Signal::Llr].int_bits + growth;
    Field {
        name: "evidence".into(),
        width: int_bits + settings.formats[Signal::Metric].frac_bits(),
        int_bits,
        signed: true,
    }
}

pub(super) fn ports(settings: &Settings) -> Vec<Port> {
    use Role::{Input, Output};
    let Settings { link, receiver, formats, .. } = settings;
    let (size, cells, bits, steps) =
        (link.used_subcarriers(), link.cells(), link.bits_per_symbol(), link.coded_bits() / 2);
    let (rotations, decodes) = (link.order, receiver.turbo_iterations);
    let passes = rotations + decodes;
    let iterations = receiver.initial_iterations + decodes * receiver.em_per_turbo;

    let stream = |fields, packet_words, packets_per_frame, origin| Stream {
        fields,
        packet_words,
        packets_per_frame,
        origin,
    };
    let complex = |signal| Field::complex("", formats[signal]);
    let llrs =
        |signal, count| (0..count).map(|i| Field::signed(format!("llr{i}"), formats[signal])).collect();
    let from = Origin::Trace;
    let rotation = Field::unsigned("rotation", bits);

    let adc = stream(complex(Signal::Adc), link.frame_samples(), 1, from(Probe::Adc, 0));
    let inv_noise =
        stream(vec![Field::signed("inv_noise", formats[Signal::InvNoise])], 1, 1, from(Probe::InvNoise, 0));
    let spectrum = stream(complex(Signal::Spectrum), cells, 1, from(Probe::Spectrum, 0));
    let phase = stream(vec![Field::unsigned("resolved", 1), rotation.clone()], 1, 1, Origin::Phase);
    let prior = stream(llrs(Signal::Extrinsic, bits), cells, decodes - 1, from(Probe::Prior, 0));
    let channel =
        |first, packets| stream(complex(Signal::Channel), size, packets, from(Probe::Channel, first));
    let symbol_fields = [
        vec![rotation],
        Field::complex("weight_", formats[Signal::Weight]),
        Field::complex("y_", formats[Signal::Spectrum]),
    ];
    let symbol = stream(symbol_fields.concat(), cells, passes, Origin::Symbols);
    let sent = stream(llrs(Signal::Llr, bits), cells, passes, from(Probe::Llr, 0));
    let coded =
        |first, packets| stream(llrs(Signal::Llr, 2), steps, packets, from(Probe::Deinterleaved, first));
    let extrinsic = |packets| stream(llrs(Signal::Extrinsic, 2), steps, packets, from(Probe::Extrinsic, 0));
    let payload = |first, packets| {
        stream(vec![Field::unsigned("bit", 1)], link.payload_bits(), packets, from(Probe::Bits, first))
    };

    let mut demapper = vec![("symbol", Input, symbol.clone()), ("llr", Output, sent.clone())];
    if !Constellation::new(link).modulation.has_independent_bits() {
        demapper
            .insert(1, ("prior", Input, stream(prior.fields.clone(), cells, passes, Origin::DemapperPriors)));
    }
    let mut blocks = [
        (Block::Demod, vec![("adc", Input, adc.clone()), ("spectrum", Output, spectrum.clone())]),
        (
            Block::Estimator,
            vec![
                ("spectrum", Input, spectrum),
                ("inv_noise", Input, inv_noise.clone()),
                ("start", Role::Probe, stream(complex(Signal::Channel), size, 1, from(Probe::Start, 0))),
                (
                    "taps",
                    Role::Probe,
                    stream(complex(Signal::Tap), receiver.taps, iterations, from(Probe::Taps, 0)),
                ),
                ("estimates", Role::Probe, channel(0, decodes + 1)),
                ("phase", Input, phase.clone()),
                ("prior", Input, prior.clone()),
                ("symbol", Output, symbol),
                ("channel", Output, channel(decodes, 1)),
            ],
        ),
        (Block::Demapper, demapper),
        (Block::Deinterleaver, vec![("sent", Input, sent), ("coded", Output, coded(0, passes))]),
        (
            Block::PhaseSelect,
            vec![
                ("llr", Input, coded(0, rotations)),
                (
                    "evidence",
                    Output,
                    stream(vec![evidence_field(settings)], rotations, 1, from(Probe::Evidence, 0)),
                ),
                ("phase", Output, phase.clone()),
            ],
        ),
        (
            Block::Bcjr,
            vec![
                ("llr", Input, coded(rotations, decodes)),
                ("extrinsic", Output, extrinsic(decodes)),
                ("bits", Output, payload(0, decodes)),
            ],
        ),
        (Block::Interleaver, vec![("coded", Input, extrinsic(decodes - 1)), ("sent", Output, prior)]),
        (
            Block::Receiver,
            vec![
                ("adc", Input, adc),
                ("inv_noise", Input, inv_noise),
                ("phase", Output, phase),
                ("channel", Output, channel(decodes, 1)),
                ("bits", Output, payload(decodes - 1, 1)),
            ],
        ),
    ];
    if receiver.init == Init::Walk {
        let error = formats[Signal::WalkError];
        let growth = size.ilog2() as i32 + 1;
        let misfit = Field {
            name: "misfit".into(),
            width: error.width + growth,
            int_bits: error.int_bits + growth,
            signed: false,
        };
        let probes = [
            ("lone", Role::Probe, stream(complex(Signal::Channel), size, 1, from(Probe::Lone, 0))),
            ("misfits", Role::Probe, stream(vec![misfit], receiver.walks, 1, from(Probe::Misfits, 0))),
        ];
        blocks[Block::Estimator as usize].1.splice(2..2, probes);
    }
    let of_block = |(block, ports): (Block, Vec<_>)| {
        ports.into_iter().map(move |(name, role, stream)| Port { block, name, role, stream })
    };
    blocks.into_iter().flat_map(of_block).collect()
}

impl Port {
    /// The manifest's entry and the file's header.
    pub fn file(&self, frames: usize) -> (FileEntry, String) {
        let Stream { fields, packet_words, packets_per_frame, .. } = &self.stream;
        let (stem, count) =
            (format!("{}.{}", self.block.name(), self.name), frames * packets_per_frame * packet_words);
        let entry = FileEntry::new(format!("{stem}.hex"), self.role, self.name, fields, count);
        (
            FileEntry { block: Some(self.block), packet_words: *packet_words, ..entry },
            hex::header(&stem, fields, count),
        )
    }

    /// One frame's words.
    pub fn lines(&self, settings: &Settings, trace: &Trace, phase: Phase) -> String {
        let (rotations, packets) = (settings.link.order, self.stream.packets_per_frame);
        let values = match self.stream.origin {
            Origin::Trace(probe, first) => trace.packets(probe)[first..first + packets].concat(),
            Origin::Phase => vec![phase.resolved.into(), phase.rotation as f64],
            Origin::Symbols => (0..packets).flat_map(|pass| symbols(trace, pass, rotations)).collect(),
            Origin::DemapperPriors => [
                vec![0.0; (rotations + 1) * settings.link.coded_bits()],
                trace.packets(Probe::Prior).concat(),
            ]
            .concat(),
        };
        hex::lines(&self.stream.fields, &values)
    }
}

fn symbols(trace: &Trace, pass: usize, rotations: usize) -> impl Iterator<Item = f64> {
    let (rotation, estimate) = if pass < rotations { (pass, 0) } else { (0, pass + 1 - rotations) };
    let weights = trace.packets(Probe::Weight)[estimate].chunks(2).cycle();
    let cells = trace.packets(Probe::Spectrum)[0].chunks(2).zip(weights);
    cells.flat_map(move |(y, weight)| [rotation as f64, weight[0], weight[1], y[0], y[1]])
}
