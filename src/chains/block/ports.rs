//! The one declaration of every block's ports. Vectors, the bindings, `diff` and the bench all read it.

use crate::air::Constellation;
use crate::blocks::common::{Algorithm, BlockKind, Direction, Field, Port, Probe, Schedule, StepCounts};
use crate::config::{Init, Settings};
use crate::number::{Shape, Signal};

/// The evidence is a sum of at most one |LLR| for each coded bit, at the metric's LSB.
pub(crate) fn evidence_field(settings: &Settings) -> Field {
    let formats = &settings.formats;
    let term =
        Shape { int_bits: formats[Signal::Llr].int_bits, frac_bits: formats[Signal::Metric].frac_bits() };
    Field::signed("evidence", term.summed(settings.link.codeword_bits()))
}

/// Of every block, in signal order.
pub(crate) fn all_ports(settings: &Settings) -> Vec<Port> {
    BlockKind::of(settings).flat_map(|block| ports(settings, block)).collect()
}

pub(crate) fn ports(settings: &Settings, block: BlockKind) -> Vec<Port> {
    use Direction::{Input, Output};
    let steps = Schedule::new(&settings.receiver, Algorithm::PhaseAware).step_counts();
    let StepCounts { em_iterations, selections, decodes, feedbacks } = steps;
    let rotations = settings.link.ambiguities();
    let passes = selections * rotations + decodes + usize::from(settings.has_plain_pass());
    let runs_per_frame = match block {
        BlockKind::Demod
        | BlockKind::Level
        | BlockKind::Estimator
        | BlockKind::Lock
        | BlockKind::Receiver => 1,
        BlockKind::Demapper | BlockKind::Deinterleaver => passes,
        BlockKind::PhaseSelect => selections,
        BlockKind::Bcjr => decodes,
        BlockKind::Interleaver => feedbacks,
    };
    let port = |name, direction, probe, packets_per_run| {
        let (fields, packet_words) = packet(settings, probe);
        let packets_per_frame = runs_per_frame * packets_per_run;
        Some(Port { block, name, direction, fields, packet_words, packets_per_run, packets_per_frame, probe })
    };
    let walks = settings.receiver.init == Init::Walk;
    let has_segments = settings.receiver.segments > 1;
    let needs_priors = !Constellation::new(&settings.link).modulation.has_independent_bits();

    // A row is a port's name, its direction, what it carries, and its packets in one run of the block.
    let rows = match block {
        BlockKind::Demod => {
            let output = if settings.has_level() { Probe::Bins } else { Probe::Spectrum };
            vec![port("adc", Input, Probe::Adc, 1), port("spectrum", Output, output, 1)]
        }
        BlockKind::Level => vec![
            port("bins", Input, Probe::Bins, 1),
            port("level", Output, Probe::Level, 1),
            port("spectrum", Output, Probe::Spectrum, 1),
        ],
        BlockKind::Estimator => vec![
            port("spectrum", Input, Probe::Spectrum, 1),
            port("inv_noise", Input, Probe::InvNoise, 1),
            port("lone", Direction::Probe, Probe::Lone, 1).filter(|_| walks),
            port("misfits", Direction::Probe, Probe::Misfits, 1).filter(|_| walks),
            port("start", Direction::Probe, Probe::Start, 1),
            port("taps", Direction::Probe, Probe::Taps, em_iterations),
            port("estimates", Direction::Probe, Probe::Channel, selections + decodes),
            port("cuts", Output, Probe::Cuts, selections).filter(|_| has_segments),
            port("phase", Input, Probe::Phase, selections),
            port("turns", Input, Probe::Turns, selections).filter(|_| has_segments),
            port("prior", Input, Probe::Prior, feedbacks),
            port("symbol", Output, Probe::Symbol, passes),
            port("channel", Output, Probe::FinalChannel, 1),
        ],
        BlockKind::Demapper => vec![
            port("symbol", Input, Probe::Symbol, 1),
            port("prior", Input, Probe::DemapperPrior, 1).filter(|_| needs_priors),
            port("llr", Output, Probe::Llr, 1),
        ],
        BlockKind::Deinterleaver => {
            vec![port("sent", Input, Probe::Llr, 1), port("coded", Output, Probe::Deinterleaved, 1)]
        }
        BlockKind::PhaseSelect => vec![
            port("llr", Input, Probe::SelectorLlr, rotations),
            port("cuts", Input, Probe::Cuts, 1).filter(|_| has_segments),
            port("turns", Output, Probe::Turns, 1).filter(|_| has_segments),
            port("evidence", Output, Probe::Evidence, 1),
            port("phase", Output, Probe::Phase, 1),
        ],
        BlockKind::Bcjr => vec![
            port("llr", Input, Probe::DecoderLlr, 1),
            port("extrinsic", Output, Probe::Extrinsic, 1),
            port("bits", Output, Probe::Bits, 1),
        ],
        BlockKind::Interleaver => {
            vec![port("coded", Input, Probe::FedBack, 1), port("sent", Output, Probe::Prior, 1)]
        }
        BlockKind::Lock => vec![
            port("llr", Input, Probe::PlainLlr, 1),
            port("phase", Input, Probe::Phase, 1),
            port("verdict", Output, Probe::Verdict, 1),
        ],
        BlockKind::Receiver => vec![
            port("adc", Input, Probe::Adc, 1),
            port("inv_noise", Input, Probe::InvNoise, 1).filter(|_| !settings.has_level()),
            port("level", Output, Probe::Level, 1).filter(|_| settings.has_level()),
            port("phase", Output, Probe::Phase, selections),
            port("channel", Output, Probe::FinalChannel, 1),
            port("bits", Output, Probe::FinalBits, 1),
            port("verdict", Output, Probe::Verdict, 1).filter(|_| settings.has_lock()),
        ],
    };
    rows.into_iter().flatten().collect()
}

/// The word that a probe carries, and how many of them make a packet.
fn packet(settings: &Settings, probe: Probe) -> (Vec<Field>, usize) {
    let Settings { link, receiver, formats, .. } = settings;
    let real = |signal: Signal| Field::signed(signal.name(), formats[signal]);
    let complex = |signal| Field::complex("", formats[signal]);
    let llrs =
        |signal, count| (0..count).map(|i| Field::signed(format!("llr{i}"), formats[signal])).collect();
    let rotation = Field::unsigned("rotation", link.ambiguities().ilog2() as usize);
    let trellis_steps = link.trellis_steps();
    match probe {
        Probe::Adc => (complex(Signal::Adc), link.frame_samples()),
        Probe::Bins => (complex(Signal::Bin), link.cells()),
        Probe::Level => (vec![real(Signal::Gain), real(Signal::InvNoise)], 1),
        Probe::InvNoise => (vec![real(Signal::InvNoise)], 1),
        Probe::Spectrum => (complex(Signal::Spectrum), link.cells()),
        Probe::Lone | Probe::Start | Probe::Channel | Probe::FinalChannel => {
            (complex(Signal::Channel), link.used_subcarriers())
        }
        Probe::Misfits => {
            let sum = Shape::from(formats[Signal::WalkError]).summed(2 * link.used_subcarriers());
            (vec![Field { signed: false, ..Field::signed("misfit", sum) }], settings.walks())
        }
        Probe::Taps => (complex(Signal::Tap), settings.taps()),
        Probe::Weight => (complex(Signal::Weight), link.used_subcarriers()),
        Probe::Symbol => {
            let weight = Field::complex("weight_", formats[Signal::Weight]);
            let y = Field::complex("y_", formats[Signal::Spectrum]);
            ([vec![rotation], weight, y].concat(), link.cells())
        }
        Probe::Llr => (llrs(Signal::Llr, link.bits_per_symbol()), link.cells()),
        Probe::Prior | Probe::DemapperPrior => {
            (llrs(Signal::Extrinsic, link.bits_per_symbol()), link.cells())
        }
        Probe::Deinterleaved | Probe::SelectorLlr | Probe::DecoderLlr | Probe::PlainLlr => {
            (llrs(Signal::Llr, 2), trellis_steps)
        }
        Probe::Extrinsic | Probe::FedBack => (llrs(Signal::Extrinsic, 2), trellis_steps),
        Probe::Cuts => {
            let width = link.used_subcarriers().next_power_of_two().ilog2() as usize;
            (vec![Field::unsigned("subcarrier", width)], receiver.segments)
        }
        Probe::Turns => (vec![rotation], receiver.segments),
        Probe::Evidence => (vec![evidence_field(settings)], link.ambiguities()),
        Probe::Phase => (vec![Field::unsigned("resolved", 1), rotation], 1),
        Probe::Verdict => (vec![Field::unsigned("locked", 1), real(Signal::Score)], 1),
        Probe::Bits | Probe::FinalBits => (vec![Field::unsigned("bit", 1)], link.payload_bits()),
    }
}
