//! The OFDM demodulator.

pub(crate) mod bittrue;
mod bounds;
pub(crate) mod cost;
pub(crate) mod float;

use super::common::bounds::Inventory;
use super::common::cost::{Design, Parts};
use super::common::patterns::Patterns;
use super::common::{Axis, BlockSpec, Field, Packets, Parameter, Ports, Rom, Runner, Streams, Value};
use crate::config::Settings;
use crate::number::{Quantizer, Signal};
use bittrue::{Demodulator, FftTables, STAGE_PROBES};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "demod"
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        let (size, symbol) = (settings.link.fft_size, Axis::symbol(settings));
        let stages = size.ilog2() as usize;
        let memory = Packets::complex(settings, Signal::Fft, &[Axis::new("address", size)]);
        ports.input("adc", Packets::complex(settings, Signal::Adc, &Axis::samples(settings)));
        ports.optional_probe(
            "twiddle",
            Packets::complex(settings, Signal::Twiddle, &[Axis::new("address", size / 2)]),
        );
        ports.optional_probe("fft", memory.clone().for_each(Axis::new("stage", stages + 1)).for_each(symbol));
        for full_name in &STAGE_PROBES[..stages] {
            ports.optional_probe(full_name.trim_start_matches("demod."), memory.clone().for_each(symbol));
        }
        ports.output("spectrum", Packets::complex(settings, settings.demodulated(), &Axis::cells(settings)));
    }

    fn runner(&self, settings: &Settings, quantizer: &mut Quantizer) -> Runner {
        let mut demodulator = Demodulator::new(settings, quantizer);
        Box::new(move |inputs, context| _ = demodulator.run(&inputs.complex("adc"), context))
    }

    fn roms(&self, settings: &Settings) -> Vec<Rom> {
        let link = &settings.link;
        let listed_bins = link.bins().into_iter().filter(|_| link.carriers.is_some()).map(|bin| bin as f64);
        vec![
            Rom::complex(settings, Signal::Twiddle, &FftTables::new(settings).twiddles),
            Rom::new("carriers", vec![Field::index("bin", link.fft_size)], listed_bins),
        ]
    }

    fn parameters(&self, settings: &Settings) -> Vec<Parameter> {
        let (tables, twiddle) = (FftTables::new(settings), settings.formats[Signal::Twiddle]);
        let has_odd_stages = tables.shifts.len() % 2 == 1;
        let (gain, gain_frac) =
            if has_odd_stages { (twiddle.raw(tables.gain), twiddle.frac_bits()) } else { (1, 0) };
        vec![
            Parameter::new("FFT_HALVING", Value::Bits(tables.shifts.into_iter().rev().collect()))
                .with_comment("Bit s is set where FFT stage s halves its outputs."),
            Parameter::integer("FFT_GAIN", gain).with_comment(
                "The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC).",
            ),
            Parameter::integer("FFT_GAIN_FRAC", gain_frac),
            Parameter::integer("FFT_EXPONENT", tables.exponent),
        ]
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        cost::count(design, parts);
    }

    fn bounds(&self, inventory: &mut Inventory) {
        bounds::add(inventory);
    }

    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        let samples = random_samples(patterns);
        patterns.assemble(vec![samples])
    }

    fn work(&self, Settings { link, .. }: &Settings) -> usize {
        link.cells() * link.fft_size.ilog2() as usize / 2
    }
}

/// Each OFDM symbol has a wave of its own. The cyclic prefix is random, so RTL that reads it fails.
pub(crate) fn random_samples(patterns: &mut Patterns) -> Vec<i64> {
    let (link, limits) = (&patterns.settings.link, patterns.limits_of(Signal::Adc));
    let mut values = Vec::new();
    for _ in 0..link.symbols {
        values.extend(patterns.dice.texture(limits, 2 * link.prefix));
        values.extend(patterns.dice.wave(limits, link.fft_size, link.fft_size).as_flattened());
    }
    values
}

#[cfg(test)]
mod tests;
