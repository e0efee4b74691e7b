//! The fixed-point front end: automatic gain control and the noise estimate.

pub(crate) mod bittrue;
mod bounds;
pub(crate) mod cost;
pub(crate) mod float;
pub(crate) mod shares;

use super::common::bounds::Inventory;
use super::common::cost::{Design, Parts};
use super::common::patterns::Patterns;
use super::common::{Axis, BlockSpec, Field, Packets, Parameter, Ports, Rom, Runner, Streams};
use crate::config::Settings;
use crate::number::{Quantizer, Signal};
use bittrue::Agc;

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "level"
    }

    fn missing_setting(&self, settings: &Settings) -> Option<&'static str> {
        (!settings.has_level()).then_some("receiver.front_end=fixed")
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        ports.input("bins", Packets::complex(settings, Signal::Bin, &Axis::cells(settings)));
        let power = vec![Field::of("power", Signal::Power, settings)];
        ports.optional_probe("power", Packets::new(power, &Axis::cells(settings)));
        ports.output("level", Packets::word(settings, &[Signal::Gain, Signal::InvNoise]));
        ports.output("spectrum", Packets::complex(settings, Signal::Spectrum, &Axis::cells(settings)));
    }

    fn runner(&self, settings: &Settings, _: &mut Quantizer) -> Runner {
        let agc = Agc::new(settings);
        Box::new(move |inputs, context| _ = agc.run(&mut inputs.complex("bins"), context))
    }

    fn roms(&self, settings: &Settings) -> Vec<Rom> {
        let agc = Agc::new(settings);
        let field = |signal: Signal| Field::of(signal.name(), signal, settings);
        let quantized = |signal, value| Quantizer::new(settings.formats).float(signal, value).to_num::<f64>();
        let logarithms = agc.logarithm.rom.iter().copied().map(f64::from);
        let noise = (0..agc.noise_entries()).map(|index| agc.noise_entry(index));
        let noise = noise.flat_map(|(inv_noise, lift)| [quantized(Signal::InvNoise, inv_noise), lift.into()]);
        let gains = (0..agc.gain_entries()).map(|index| quantized(Signal::Gain, agc.gain_entry(index)));
        vec![
            Rom::new("logarithm", vec![Field::unsigned("steps", 5)], logarithms),
            Rom::new("noise", vec![field(Signal::InvNoise), Field::unsigned("lift", 6)], noise),
            Rom::new("gain", vec![field(Signal::Gain)], gains),
        ]
    }

    fn parameters(&self, settings: &Settings) -> Vec<Parameter> {
        let agc = Agc::new(settings);
        vec![
            Parameter::integer("NOISE_OFFSET", agc.noise_offset)
                .with_comment("Added to the addresses of NOISE and GAIN, in sixteenths of an octave."),
            Parameter::integer("POWER_OFFSET", agc.power_offset),
        ]
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        cost::count(design, parts);
    }

    fn bounds(&self, inventory: &mut Inventory) {
        bounds::add(inventory);
    }

    /// At any level, and with any scatter: each later symbol repeats the first, but for a few cells.
    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        let (link, limits) = (&patterns.settings.link, patterns.limits_of(Signal::Bin));
        let attenuation = patterns.dice.below(patterns.settings.formats[Signal::Bin].width as usize);
        let rarity = 1 << patterns.dice.below(8);
        let first_symbol = patterns.dice.texture(limits, 2 * link.used_subcarriers());
        let parts = first_symbol.iter().cycle().take(2 * link.cells());
        let part =
            |&own: &i64| if patterns.dice.one_in(rarity) { patterns.dice.uniform(limits) } else { own };
        let bins = parts.map(part).map(|part| part >> attenuation).collect();
        patterns.assemble(vec![bins])
    }
}
