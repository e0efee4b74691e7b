//! The EM channel estimator.

mod alone;
pub(crate) mod basis;
pub(crate) mod bittrue;
mod bounds;
pub(crate) mod cost;
pub(crate) mod float;
pub(crate) mod gradient;
pub(crate) mod kalman;
pub(crate) mod patterns;
mod ports;
mod rotations;
pub(crate) mod tables;
pub(crate) mod walk;

use super::common::bounds::Inventory;
use super::common::cost::{Area, Design, Parts};
use super::common::patterns::Patterns;
use super::common::{BlockSpec, Field, Parameter, Ports, Rom, Runner, StepCounts, Streams};
use crate::config::{Init, Settings};
use crate::number::{Quantizer, Signal};
use tables::{Table, Tables};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "estimator"
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        ports::declare(settings, ports);
    }

    fn runner(&self, settings: &Settings, quantizer: &mut Quantizer) -> Runner {
        alone::runner(settings, quantizer)
    }

    fn roms(&self, settings: &Settings) -> Vec<Rom> {
        let tables = Tables::new(settings);
        let function = |name, table: &Table| Rom {
            address_frac_bits: Some(table.frac_bits),
            ..Rom::new(name, vec![Field::of("value", Signal::Soft, settings)], &table.entries)
        };
        let mut roms = vec![
            Rom::complex(settings, Signal::Basis, &tables.basis.values),
            Rom::complex(settings, Signal::WalkGain, &tables.walk_gains),
            function("tanh", &tables.tanh),
            function("exp", &tables.exp),
            function("reciprocal", &tables.reciprocal),
        ];
        roms.extend(tables.gradient.iter().flat_map(|constants| ports::gradient::roms(constants, settings)));
        roms
    }

    fn parameters(&self, settings: &Settings) -> Vec<Parameter> {
        let tables = Tables::new(settings);
        let mut parameters = vec![
            Parameter::integer("MEAN_GAIN", settings.formats[Signal::Basis].raw(tables.mean_gain))
                .with_comment("1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC)."),
            Parameter::integer("MEAN_EXPONENT", tables.mean_exponent),
        ];
        if settings.receiver.init == Init::Walk {
            parameters.push(Parameter::count("WALKS", settings.walks()));
        }
        if !tables.basis.is_dft {
            parameters.extend([
                Parameter::integer("ANALYSIS_EXPONENT", tables.basis.analysis_exponent).with_comment(
                    "BASIS has TAPS words for each subcarrier. These scale a tap's sum, and H's.",
                ),
                Parameter::integer("SYNTHESIS_EXPONENT", tables.basis.synthesis_exponent),
            ]);
        }
        parameters.extend(tables.gradient.iter().flat_map(|own| ports::gradient::parameters(own, settings)));
        parameters
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        parts.within(Area::Estimator, |parts| cost::count(design, parts));
    }

    fn bounds(&self, inventory: &mut Inventory) {
        bounds::add(inventory);
    }

    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        vec![rotations::rotated(patterns.simulated(6.0), 1)]
    }

    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        let inputs = patterns::inputs(patterns);
        patterns.assemble(inputs)
    }

    fn last_runs(&self, patterns: &mut Patterns, found: &[&Streams], runs: &mut Vec<Streams>, room: usize) {
        rotations::negate_the_most_negative_word(patterns, found, runs);
        rotations::take_every_rotation(patterns, runs, room);
        if patterns.settings.has_packets() {
            // The search's runs all go to the schedule's end. These stop at each decode in turn.
            let decodes = 1..=StepCounts::of(patterns.settings).decodes;
            runs.extend(decodes.map(|decodes| self.random_run(patterns).ending_after(decodes)));
        }
    }

    fn work(&self, settings: &Settings) -> usize {
        let sweeps = StepCounts::of(settings).em_iterations + 8;
        let sweeps = if settings.takes_gradient_steps() { 2 * (sweeps + 8) } else { sweeps };
        let sweep = settings.link.symbols + 3 + settings.taps() / 2;
        let walks = 2 * settings.walks() * (3 + settings.taps());
        settings.link.used_subcarriers() * (sweeps * sweep + walks)
    }

    fn cover_bytes(&self) -> usize {
        3_500_000
    }
}
