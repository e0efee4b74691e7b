//! The whole receiver as a block: the others, wired together.

use super::bittrue::BitTrueDatapath;
use crate::air::packet;
use crate::blocks::common::cost::{Design, Parts, index_bits};
use crate::blocks::common::patterns::Patterns;
use crate::blocks::common::{
    Algorithm, Axis, BlockSpec, Field, Packets, Parameter, Ports, Runner, Schedule, StepCounts, Streams,
};
use crate::blocks::estimator::patterns::random_inv_noise;
use crate::blocks::{bcjr, deframer, demod, estimator, lock, phase_select};
use crate::config::{HardwareConfig, Settings};
use crate::number::{Quantizer, Signal};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "receiver"
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        ports.input("adc", Packets::complex(settings, Signal::Adc, &Axis::samples(settings)));
        if settings.has_level() {
            ports.output("level", Packets::word(settings, &[Signal::Gain, Signal::InvNoise]));
        } else {
            ports.input("inv_noise", Packets::word(settings, &[Signal::InvNoise]));
        }
        // After retries, the last one.
        ports.output("phase", Packets::phase(settings).for_each(Axis::new("selection", 1)));
        ports.output("channel", Packets::complex(settings, Signal::Channel, &[Axis::subcarrier(settings)]));
        ports.output("bits", Packets::payload(settings));
        if settings.has_lock() {
            ports.output("verdict", lock::verdict_packets(settings));
        }
        if settings.has_packets() {
            let decodes = Field::index("decodes", StepCounts::of(settings).decodes + 1);
            ports.output("bytes", deframer::byte_packets(settings));
            ports.output("verdict", Packets::new(vec![Field::unsigned("crc_ok", 1), decodes], &[]));
        }
    }

    fn runner(&self, settings: &Settings, quantizer: &mut Quantizer) -> Runner {
        let schedule = Schedule::new(settings, Algorithm::PhaseAware);
        let mut datapath = BitTrueDatapath::quantized_by(settings, quantizer);
        Box::new(move |inputs, context| {
            std::mem::swap(&mut datapath.context, context);
            datapath.load_words(&inputs.complex("adc"), |_| inputs.real("inv_noise")[0]);
            schedule.run_until(&mut datapath, |datapath| datapath.context.has_enough());
            std::mem::swap(&mut datapath.context, context);
        })
    }

    fn parameters(&self, settings: &Settings) -> Vec<Parameter> {
        let link = &settings.link;
        let used =
            (!link.fills_every_bin()).then(|| Parameter::count("USED_SUBCARRIERS", link.used_subcarriers()));
        let transmitted =
            link.has_unmatched_bits().then(|| Parameter::count("TRANSMITTED_BITS", link.transmitted_bits()));
        let packet = link.packet_bytes().map(|bytes| Parameter::count("PACKET_BYTES", bytes));
        let retries = settings.has_packets().then(|| Parameter::count("RETRIES", settings.receiver.retries));
        [used, transmitted, packet, retries].into_iter().flatten().chain(parallelism(settings)).collect()
    }

    /// Only the frame aligner is its own.
    fn cost(&self, design: &Design, parts: &mut Parts) {
        parts.times(design.settings.hardware.frame_marker, |parts| {
            parts.fifo(2 * design.width.adc, 16);
            parts.control(40);
        });
        // Each slot keeps its latest bits and bytes, until its CRC passes or its last decode fails.
        parts.times(design.settings.has_packets(), |parts| {
            let bits = design.settings.link.payload_bits();
            for (width, words) in [(1, bits), (8, packet::capacity(bits))] {
                let address = index_bits(words as i64);
                parts.ram(width, design.frames << address);
                parts.control(2 * address + 2);
                parts.output(width + 1, 2);
            }
            parts.control(design.frames * 12 + 30);
        });
    }

    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        vec![patterns.simulated(6.0), patterns.simulated(20.0)]
    }

    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        if patterns.dice.one_in(2) {
            let inputs = vec![demod::random_samples(patterns), vec![random_inv_noise(patterns)]];
            return patterns.assemble(inputs);
        }
        let snr_db = 30.0 * patterns.dice.fraction();
        let frame = patterns.simulated(snr_db);
        patterns.vary(&frame, &|patterns| self.random_run(patterns))
    }

    fn work(&self, settings: &Settings) -> usize {
        let attempts = settings.receiver.retries + 1;
        estimator::Spec.work(settings)
            + attempts * (phase_select::Spec.work(settings) + bcjr::Spec.work(settings))
    }
}

/// Only what is not the default, so that the package of a released config stays as it was.
fn parallelism(settings: &Settings) -> impl Iterator<Item = Parameter> {
    let keys = |hardware: HardwareConfig| {
        [
            ("HARDWARE_LANES", hardware.lanes),
            ("HARDWARE_TAP_LANES", hardware.tap_lanes),
            ("HARDWARE_TRELLISES", hardware.trellises),
            ("HARDWARE_FFT_UNITS", hardware.fft_units),
            ("HARDWARE_FRAMES", hardware.frames),
            ("HARDWARE_STATES", hardware.states),
            ("HARDWARE_CHECKPOINT_STEPS", hardware.checkpoint_steps.unwrap_or(0)),
            ("HARDWARE_SHARED_TRELLIS", hardware.shared_trellis.into()),
            ("HARDWARE_SHARED_MULTIPLIERS", hardware.shared_multipliers.into()),
            ("HARDWARE_CHECK_LANES", hardware.check_lanes),
        ]
    };
    let pairs = keys(settings.hardware).into_iter().zip(keys(HardwareConfig::default()));
    pairs.filter(|(own, default)| own != default).map(|((name, value), _)| Parameter::count(name, value))
}
