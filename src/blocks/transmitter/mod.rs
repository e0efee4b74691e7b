//! The transmitter, from a packet's bytes to DAC words. Its float twin is the simulated link's modulator.

pub(crate) mod bittrue;

use super::common::bounds::Inventory;
use super::common::cost::{Area, Design, Parts, index_bits};
use super::common::fft::FftShape;
use super::common::patterns::Patterns;
use super::common::{Axis, BlockSpec, Field, Packets, Parameter, Ports, Rom, Runner, Streams};
use super::deframer::byte_packets;
use crate::air::packet;
use crate::config::Settings;
use crate::number::{Interval, Quantizer, Signal, Word};
use bittrue::{Transmitter, fft_shape, points};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "transmitter"
    }

    fn missing_setting(&self, settings: &Settings) -> Option<&'static str> {
        (!settings.has_modem()).then_some("receiver.sync=fixed")
    }

    fn is_in_receiver(&self) -> bool {
        false
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        let size = settings.link.fft_size;
        let label = Field::index("label", settings.link.order);
        let twiddles = Packets::complex(settings, Signal::TxTwiddle, &[Axis::new("address", size / 2)]);
        let memory = Packets::complex(settings, Signal::TxFft, &[Axis::new("address", size)]);
        let stages = Axis::new("stage", size.ilog2() as usize + 1);
        ports.input("bytes", byte_packets(settings));
        ports.optional_probe("bits", Packets::payload(settings));
        ports.optional_probe("labels", Packets::new(vec![label], &Axis::cells(settings)));
        ports.optional_probe("tx_twiddle", twiddles);
        ports.optional_probe("tx_fft", memory.for_each(stages).for_each(Axis::symbol(settings)));
        ports.output("dac", Packets::complex(settings, Signal::Dac, &Axis::samples(settings)));
    }

    fn runner(&self, settings: &Settings, quantizer: &mut Quantizer) -> Runner {
        let (mut transmitter, payload_bits) =
            (Transmitter::new(settings, quantizer), settings.link.payload_bits());
        Box::new(move |inputs, context| {
            let bytes: Vec<_> = inputs.indices("bytes").into_iter().map(|byte| byte as u8).collect();
            let dac = transmitter.run(&packet::frame(&bytes, payload_bits), &mut context.quantizer);
            context.trace.record("transmitter.bytes", bytes);
            context.trace.record("transmitter.dac", dac);
        })
    }

    fn roms(&self, settings: &Settings) -> Vec<Rom> {
        let quantizer = &mut Quantizer::new(settings.formats);
        vec![
            Rom::complex(settings, Signal::TxTwiddle, &fft_shape(settings).twiddles(quantizer)),
            Rom::new("points", Field::complex("", Signal::TxFft, settings), points(settings, quantizer)),
            Rom::new("used_bins", vec![Field::unsigned("is_used", 1)], settings.link.used_bins()),
        ]
    }

    fn parameters(&self, settings: &Settings) -> Vec<Parameter> {
        let link = &settings.link;
        let first_bin = if link.fills_every_bin() { 0 } else { link.fft_size / 2 };
        vec![
            Parameter::count("FIRST_BIN", first_bin)
                .with_comment("Cells fill the used bins from this one up."),
        ]
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        let (w, index, stages) = (design.width, design.permutation_bits(), index_bits(design.fft_size));
        let symbol_samples = design.settings.link.symbol_samples() as i64;
        parts.within(Area::Decoder, |parts| {
            // The framer and the encoder, and then the interleaver.
            parts.control(7 + 32 + 6 + index_bits(design.steps) + 4);
            parts.rom(index, design.cells * design.cell_bits, design.cell_bits);
            parts.times(design.cell_bits, |parts| parts.ram(2, 2 * design.steps));
            parts.control(2 * index + 12);
            parts.output(design.cell_bits, 4);
        });
        parts.table(2 * w.tx_fft, design.order);
        parts.table(1, design.fft_size);
        parts.control(3 * stages + index_bits(design.symbols) + 4);
        fft_shape(design.settings).count(design, w.tx_fft, w.tx_twiddle, parts);
        parts.quantize(2, Signal::Dac, w.tx_fft, design.frac_bits(Signal::TxFft));
        parts.fifo(2 * w.dac + 1, symbol_samples + 8);
    }

    fn bounds(&self, inventory: &mut Inventory) {
        let parts = |settings: &Settings, quantizer: &mut Quantizer| -> Vec<Word> {
            points(settings, quantizer).iter().flat_map(|point| [point.re, point.im]).collect()
        };
        let (settings, shape) = (inventory.settings, fft_shape(inventory.settings));
        shape.add_twiddles(inventory);
        inventory.add_constants(Signal::TxFft, parts);
        let loaded = parts(settings, &mut Quantizer::new(settings.formats)).into_iter().chain([Word::ZERO]);
        let dac = settings.formats[Signal::Dac];
        let samples = shape.add_stages(inventory, Interval::any_of(loaded.map(Interval::constant)), |last| {
            last.read_by("dac", move |word| dac.quantize(word.into(), 0).0)
        });
        inventory.quantize(Signal::Dac, samples);
    }

    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        let silence = unscrambled(patterns, &[0]);
        vec![patterns.uniform(), silence]
    }

    /// Payloads that repeat put most cells on a few points, which gives the peaks that overflow.
    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        if patterns.dice.one_in(2) {
            return patterns.uniform();
        }
        let period = 1 + patterns.dice.below(8);
        let bits: Vec<_> = (0..period).map(|_| patterns.dice.below(2) as u8).collect();
        unscrambled(patterns, &bits)
    }

    fn work(&self, Settings { link, .. }: &Settings) -> usize {
        link.frame_samples() * link.fft_size.ilog2() as usize
    }
}

/// The packet that the scrambler turns into these `bits`, over and over.
fn unscrambled(patterns: &Patterns, bits: &[u8]) -> Streams {
    let payload: Vec<_> = bits.iter().copied().cycle().take(patterns.settings.link.payload_bits()).collect();
    let mut bytes = Vec::new();
    packet::unframe_into(&payload, &mut bytes);
    patterns.assemble(vec![bytes.into_iter().map(i64::from).collect()])
}

/// From one frame to the next, at best.
pub(crate) fn frame_cycles(design: &Design) -> i64 {
    let samples = design.settings.link.symbol_samples() as i64;
    design.symbols
        * (design.fft_size + design.latency("REGISTER_LATENCY") + FftShape::cycles(design) + samples)
}
