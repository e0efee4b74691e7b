//! From a decode's bits to a packet's bytes: the descrambler and the CRC.

use super::common::cost::{Area, Design, Parts, index_bits};
use super::common::patterns::Patterns;
use super::common::{Axis, BlockSpec, Context, Field, Packets, Ports, Runner, StepCounts, Streams};
use crate::air::packet;
use crate::config::Settings;
use crate::number::Quantizer;

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "deframer"
    }

    fn missing_setting(&self, settings: &Settings) -> Option<&'static str> {
        (!settings.has_packets()).then_some("link.framing=packet")
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        ports.input("bits", Packets::payload(settings));
        ports.output("bytes", byte_packets(settings));
        ports.output("crc", Packets::crc());
    }

    fn runs_per_frame(&self, _: &Settings, steps: StepCounts) -> Option<usize> {
        Some(steps.decodes)
    }

    fn runner(&self, _: &Settings, _: &mut Quantizer) -> Runner {
        Box::new(|inputs, context| {
            let bits: Vec<_> = inputs.indices("bits").into_iter().map(|bit| bit as u8).collect();
            deframe(&bits, context);
        })
    }

    /// Registers for the scrambler, the CRC and a byte.
    fn cost(&self, design: &Design, parts: &mut Parts) {
        parts.within(Area::Decoder, |parts| {
            parts.registers(7 + 32 + 8);
            parts.control(index_bits(design.steps) + 30);
            parts.output(8, 1);
        });
    }

    /// A good packet, and the same with one wrong bit: the first and last of its bytes, each of its CRC, and the
    /// frame's last, which may be padding.
    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        let length = patterns.settings.link.payload_bits();
        let mut good: Vec<_> = (0..length).map(|_| patterns.dice.below(2) as u8).collect();
        packet::seal(&mut good);
        let crc = 8 * packet::capacity(length);
        let wrong_bits = [0, length - 1].into_iter().chain(crc - 1..crc + 8 * packet::CRC_BYTES);
        let run = |wrong: Option<usize>| {
            let bits =
                good.iter().enumerate().map(|(place, &bit)| i64::from(bit) ^ i64::from(wrong == Some(place)));
            patterns.assemble(vec![bits.collect()])
        };
        std::iter::once(None).chain(wrong_bits.map(Some)).map(run).collect()
    }
}

/// A packet's bytes, without its CRC.
pub(crate) fn byte_packets(settings: &Settings) -> Packets {
    let bytes = packet::capacity(settings.link.payload_bits());
    Packets::new(vec![Field::unsigned("byte", 8)], &[Axis::new("byte", bytes)])
}

/// The bytes, and whether they pass their CRC.
pub(crate) fn deframe(bits: &[u8], Context { trace, .. }: &mut Context) -> (Vec<u8>, bool) {
    let mut bytes = Vec::new();
    let crc_ok = packet::unframe_into(bits, &mut bytes);
    trace.record("deframer.bits", bits);
    trace.record("deframer.bytes", &bytes);
    trace.record("deframer.crc", [u8::from(crc_ok)]);
    (bytes, crc_ok)
}
